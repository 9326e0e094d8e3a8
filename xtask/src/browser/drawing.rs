//! What a page or a still has drawn, and whether that is right.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// Paths are rounded to a tenth of a page unit.
const SLACK: f64 = 0.3;

type Point = [f64; 2];

/// By pen, the numbers in its path.
#[derive(Debug)]
pub(super) struct Drawing(BTreeMap<String, Vec<f64>>);

impl Drawing {
    pub(super) fn from_svg(svg: &str) -> Result<Self> {
        let mut layers = BTreeMap::new();
        for element in svg.split("<path data-pen=\"").skip(1) {
            let pen = element.split('"').next().unwrap_or_default();
            let path = element.split(" d=\"").nth(1).and_then(|rest| rest.split('"').next());
            let path = path.context("a layer has no path")?.replace("h.01", "");
            let words = path.split([' ', 'M', 'L', 'Q', 'Z', 'a']).filter(|word| !word.is_empty());
            if !pen.is_empty() && !path.is_empty() {
                let number = |word: &str| word.parse().ok().filter(|it: &f64| it.is_finite());
                let numbers = words.map(number).collect::<Option<_>>();
                layers.insert(pen.to_owned(), numbers.with_context(|| format!("{pen}: {path}"))?);
            }
        }
        Ok(Self(layers))
    }

    pub(super) fn layer(&self, pen: &str) -> &[f64] {
        self.0.get(pen).map_or(&[], Vec::as_slice)
    }

    pub(super) fn check_same(&self, still: &Self) -> Result<()> {
        for pen in self.0.keys().chain(still.0.keys()) {
            let (ours, theirs) = (self.layer(pen), still.layer(pen));
            let is_close = ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() < SLACK);
            ensure!(
                ours.len() == theirs.len() && is_close,
                "{pen}: {ours:?}, but a still has {theirs:?}"
            );
        }
        Ok(())
    }

    /// Checks the edges against the output of `voronoi diagram`: all, or those of one cell. `first`
    /// has the sites in their order.
    pub(super) fn check_edges(
        &self,
        first: &Self,
        diagram: &Value,
        cell: Option<usize>,
    ) -> Result<()> {
        let read = |name: &str| serde_json::from_value::<Vec<Point>>(diagram[name].clone());
        let (sites, vertices) = (read("sites")?, read("vertices")?);
        let dots = [first.layer("site"), first.layer("site to come")].concat();
        let (dots, _) = dots.as_chunks::<2>();
        let far = (0..sites.len())
            .max_by(|&a, &b| distance(sites[0], sites[a]).total_cmp(&distance(sites[0], sites[b])));
        let far = far.context("there are no sites")?;
        let scale = distance(dots[0], dots[far]) / distance(sites[0], sites[far]);
        let place = |[x, y]: Point| {
            [dots[0][0] + (x - sites[0][0]) * scale, dots[0][1] - (y - sites[0][1]) * scale]
        };

        let mut drawn = self.layer("edge").as_chunks::<2>().0.as_chunks::<2>().0.to_vec();
        for edge in diagram["edges"].as_array().context("there are no edges")? {
            let pair: [usize; 2] = serde_json::from_value(edge["sites"].clone())?;
            let ends: [Option<usize>; 2] = serde_json::from_value(edge["vertices"].clone())?;
            if cell.is_some_and(|cell| !pair.contains(&cell)) {
                continue;
            }
            let [a, b] = pair.map(|site| place(sites[site]));
            let fits = |point: Point, end: Option<usize>| {
                let is_near = |point: Point| distance(point, a) < 1000.0;
                match end.map(|vertex| place(vertices[vertex])).filter(|&vertex| is_near(vertex)) {
                    Some(vertex) => distance(point, vertex) < SLACK,
                    None => {
                        !is_near(point) && (distance(point, a) - distance(point, b)).abs() < SLACK
                    }
                }
            };
            let is_it = |&[p, q]: &[Point; 2]| {
                [[p, q], [q, p]].iter().any(|&[p, q]| fits(p, ends[0]) && fits(q, ends[1]))
            };
            drawn.swap_remove(
                drawn.iter().position(is_it).with_context(|| format!("{edge} is not drawn"))?,
            );
        }
        ensure!(drawn.is_empty(), "{drawn:?} are no edges of the diagram");
        Ok(())
    }
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}
