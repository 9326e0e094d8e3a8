//! The picture of a layer, as SVG.
//!
//! Everything is drawn in page units, worked out here in doubles, because viewers compute in single
//! precision and would make nothing of sites near 1e-200 or a metre apart at 6,000,000.

use std::io::{self, Write};
use std::ops::Range;

use voronoi_geom::{Point, Rect};

use super::colouring::{COLOURS, colour};
use crate::layer::{Geometry, Layer};
use crate::shortest::push_float;

const PALETTE: [&str; COLOURS] =
    ["#a9cce8", "#f6c896", "#b4dba6", "#f0aeb0", "#c9b8e2", "#f4e49b", "#98d4cc", "#d9c6b4"];
const INK: &str = "#24303f";
const LINE: &str = "#3d6c9e";
const WASH: &str = "#e3eef8";

/// The longer side of the page and its margin, in page units.
const PAGE: f64 = 1000.0;
const MARGIN: f64 = 10.0;
/// Shapes in one piece of the picture.
const PIECE: usize = 4096;

/// The map from the plane, y up, to the page, y down.
struct View {
    rect: Rect,
    /// Halving keeps differences finite in a box wider than the largest double.
    shrink: f64,
    longer_side: f64,
}

impl View {
    fn new(rect: Rect) -> Self {
        let (min, max) = (rect.min(), rect.max());
        let longer_side = |by: f64| (max.x * by - min.x * by).max(max.y * by - min.y * by);
        let shrink = if longer_side(1.0).is_finite() { 1.0 } else { 0.5 };
        Self { rect, shrink, longer_side: longer_side(shrink) }
    }

    fn place(&self, point: Point) -> [f64; 2] {
        let along = |from: f64, to: f64| {
            let share = (to * self.shrink - from * self.shrink) / self.longer_side;
            MARGIN + share * (PAGE - 2.0 * MARGIN)
        };
        [along(self.rect.min().x, point.x), along(point.y, self.rect.max().y)]
    }

    fn shows(&self, point: Point) -> bool {
        let (min, max) = (self.rect.min(), self.rect.max());
        (min.x..=max.x).contains(&point.x) && (min.y..=max.y).contains(&point.y)
    }

    fn page(&self) -> [f64; 2] {
        let far_corner = Point::new(self.rect.max().x, self.rect.min().y);
        self.place(far_corner).map(|extent| rounded(extent + MARGIN))
    }
}

pub(super) struct Picture<'a, 'data> {
    layer: &'a Layer<'data>,
    view: View,
    pub(super) pixels: [u32; 2],
    colours: Option<Vec<u8>>,
    /// About how far apart the sites on show are. Dots and lines are sized by it.
    spacing: f64,
}

impl<'a, 'data> Picture<'a, 'data> {
    pub(super) fn new(layer: &'a Layer<'data>, size: u32) -> Self {
        let view =
            View::new(layer.frame.unwrap_or_else(|| Rect::around(layer.sites.iter().copied())));
        let pixels = view.page().map(|side| (side / PAGE * f64::from(size)).ceil() as u32);
        let colours = layer.neighbours.as_ref().map(|neighbours| colour(layer.len, neighbours));
        let spacing = spacing(&view, layer.sites);
        Self { layer, view, pixels, colours, spacing }
    }

    pub(super) fn write(&self, progress: &dyn Fn(usize), out: &mut impl Write) -> io::Result<()> {
        out.write_all(self.head().as_bytes())?;
        self.draw(progress, |piece| out.write_all(piece.as_bytes()))?;
        out.write_all(b"</svg>\n")
    }

    pub(super) fn head(&self) -> String {
        let ([width, height], [right, bottom]) = (self.pixels, self.view.page());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {right} {bottom}\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"
        )
    }

    /// Hands over the picture from back to front, in pieces that each stand alone.
    pub(super) fn draw(
        &self,
        progress: &dyn Fn(usize),
        mut take: impl FnMut(&str) -> io::Result<()>,
    ) -> io::Result<()> {
        take("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n")?;
        for start in (0..self.layer.len).step_by(PIECE) {
            let end = self.layer.len.min(start + PIECE);
            take(&self.features(start..end))?;
            progress(end);
        }
        if let Some(frame) = self.layer.frame {
            let mut path = String::from("<path fill=\"none\" stroke=\"#8792a0\" d=\"");
            self.push_path(&mut path, &frame.corners());
            take(&(path + "Z\"/>\n"))?;
        }
        self.layer.sites.chunks(PIECE).try_for_each(|sites| take(&self.dots(sites)))
    }

    fn features(&self, features: Range<usize>) -> String {
        let stroke = if self.colours.is_some() { "#fff" } else { LINE };
        let width = rounded((self.spacing / 20.0).clamp(0.05, 1.8));
        let mut out = format!("<g fill=\"{WASH}\" stroke=\"{stroke}\" stroke-width=\"{width}\">\n");
        for feature in features {
            let geometry = (self.layer.geometry)(feature);
            let (points, close) = match &geometry {
                // A lone point is a site, and so has its dot.
                Geometry::Empty | Geometry::Point(_) => continue,
                Geometry::Line(ends) => (&ends[..], ""),
                Geometry::Polygon(corners) => (&corners[..], "Z"),
            };
            out.push_str("<path ");
            if let Some(colours) = &self.colours {
                out.extend(["fill=\"", PALETTE[usize::from(colours[feature])], "\" "]);
            }
            out.push_str("d=\"");
            self.push_path(&mut out, points);
            out.extend([close, "\"/>\n"]);
        }
        out + "</g>\n"
    }

    fn dots(&self, sites: &[[f64; 2]]) -> String {
        let radius = rounded((self.spacing / 9.0).min(self.spacing.sqrt() / 2.7).clamp(0.1, 5.0));
        let mut out = format!("<g fill=\"{INK}\">\n");
        for site in sites.iter().map(|&site| site.into()).filter(|&site| self.view.shows(site)) {
            let [x, y] = self.view.place(site).map(rounded);
            out.push_str(&format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>\n"));
        }
        out + "</g>\n"
    }

    fn push_path(&self, out: &mut String, points: &[Point]) {
        for (index, &point) in points.iter().enumerate() {
            let [x, y] = self.view.place(point).map(rounded);
            out.push(if index == 0 { 'M' } else { 'L' });
            push_float(out, x);
            out.push(' ');
            push_float(out, y);
        }
    }
}

/// The spacing that the sites would have if spread evenly over the part of the page that they use.
fn spacing(view: &View, sites: &[[f64; 2]]) -> f64 {
    let shown = || sites.iter().map(|&site| site.into()).filter(|&site| view.shows(site));
    let count = shown().count().max(1) as f64;
    // A grid with about four sites to a square, were they spread over the whole page.
    let across = (count / 4.0).sqrt().ceil();
    let side = PAGE / across;
    let mut is_used = vec![false; (across * across) as usize];
    for site in shown() {
        let [column, row] = view.place(site).map(|along| (along / side).floor());
        is_used[(row * across + column) as usize] = true;
    }
    side * (is_used.iter().filter(|&&used| used).count().max(1) as f64 / count).sqrt()
}

/// To a hundredth of a page unit, which is a tenth of a pixel in the largest picture.
fn rounded(length: f64) -> f64 {
    (length * 100.0).round() / 100.0
}
