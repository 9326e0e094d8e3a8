//! From coordinates to the page.
//!
//! Everything is drawn in page units, worked out here in doubles, because viewers compute in single
//! precision and would make nothing of sites near 1e-200 or a metre apart at 6,000,000.

use voronoi_geom::{Location, Point, Rect};

use super::map::{Map, along};
use crate::layer::Look;
use crate::shortest::push_float;

/// The longer side of the page and its margin, in page units.
pub(super) const PAGE: f64 = 1000.0;
pub(super) const MARGIN: f64 = 10.0;

/// The map from the plane or the globe, y up, to the page, y down.
pub(super) struct View {
    pub(super) map: Option<Map>,
    rect: Rect,
    /// Halving keeps differences finite in a box wider than the largest double.
    shrink: f64,
    longer_side: f64,
}

impl View {
    pub(super) fn new(look: &Look) -> Self {
        let sites = look.sites.iter().map(Point::from);
        let (map, rect) = match look.region {
            None if look.is_on_globe => {
                let map = Map::showing(sites.clone(), 0.0);
                let flat = sites.map(|site| map.project(site));
                (Some(map), if matches!(map, Map::World(_)) { world() } else { Rect::around(flat) })
            }
            None => (None, Rect::around(sites)),
            Some(region) if look.is_on_globe => {
                let border =
                    Vec::from_iter(region.shape().sides().flat_map(|it| along(it.start, it.end)));
                let inner = (-17..18)
                    .flat_map(|y| (-36..37).map(move |x| [x, y].map(|it| f64::from(5 * it))));
                let inner: Vec<Point> = inner.map(Point::from).collect();
                let inner =
                    inner.iter().zip(region.locate(&inner)).filter(|it| it.1 == Location::Inside);
                let (rect, places) = (region.rect(), border.iter().chain(inner.map(|it| it.0)));
                let meridian =
                    if rect.width() < 360.0 { rect.min().x.midpoint(rect.max().x) } else { 0.0 };
                let map = Map::showing(places.copied(), meridian);
                let flat = border.iter().map(|&place| map.project(place));
                (Some(map), tightly_around(flat))
            }
            Some(region) => (None, region.rect()),
        };
        let (min, max) = (rect.min(), rect.max());
        let longer_side = |by: f64| (max.x * by - min.x * by).max(max.y * by - min.y * by);
        let shrink = if longer_side(1.0).is_finite() { 1.0 } else { 0.5 };
        Self { map, rect, shrink, longer_side: longer_side(shrink) }
    }

    fn flatten(&self, point: Point) -> Point {
        self.map.map_or(point, |map| map.project(point))
    }

    /// Where a point is on the page.
    pub(super) fn place(&self, point: Point) -> [f64; 2] {
        self.place_flat(self.flatten(point))
    }

    /// The same, if it is in view.
    pub(super) fn show(&self, point: Point) -> Option<[f64; 2]> {
        Some(self.flatten(point))
            .filter(|&flat| self.rect.contains(flat))
            .map(|it| self.place_flat(it))
    }

    fn place_flat(&self, Point { x, y }: Point) -> [f64; 2] {
        let along = |from: f64, to: f64| {
            MARGIN + self.length(to * self.shrink - from * self.shrink) / self.shrink
        };
        [along(self.rect.min().x, x), along(y, self.rect.max().y)]
    }

    /// A length in the plane, in page units.
    pub(super) fn length(&self, length: f64) -> f64 {
        length / self.longer_side * self.shrink * (PAGE - 2.0 * MARGIN)
    }

    /// Its width and height, margins included.
    pub(super) fn size(&self) -> [f64; 2] {
        let far_corner = Point::new(self.rect.max().x, self.rect.min().y);
        self.place_flat(far_corner).map(|extent| rounded(extent + MARGIN))
    }

    /// Appends path data through some corners. It lifts the pen over the sides that `skips` picks.
    pub(super) fn push_path<'p>(
        &self,
        out: &mut String,
        corners: impl IntoIterator<Item = &'p Point>,
        skips: impl Fn(Point, Point) -> bool,
    ) {
        let mut push = |command: char, point: Point| {
            let [x, y] = self.place(point).map(rounded);
            out.push(command);
            push_float(out, x);
            out.push(' ');
            push_float(out, y);
        };
        let mut before = None;
        for &corner in corners {
            match before.replace(corner).filter(|&before| !skips(before, corner)) {
                None => push('M', corner),
                Some(before) if self.map.is_some() => {
                    along(before, corner).for_each(|it| push('L', it));
                }
                Some(_) => push('L', corner),
            }
        }
    }
}

fn world() -> Rect {
    let sides = [[-180.0, 0.0], [0.0, -90.0], [180.0, 0.0], [0.0, 90.0]];
    tightly_around(sides.into_iter().map(|place| Map::World(0.0).project(place.into())))
}

fn tightly_around(points: impl Iterator<Item = Point> + Clone) -> Rect {
    let extreme = |pick: fn(f64, f64) -> f64| {
        points.clone().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
    };
    Rect::new(extreme(f64::min), extreme(f64::max)).unwrap_or_else(|_| Rect::around(points))
}

/// To a hundredth of a page unit, which is a tenth of a pixel in the largest picture.
pub(super) fn rounded(length: f64) -> f64 {
    ((length * 100.0).round() / 100.0).clamp(-1e6, 1e6)
}
