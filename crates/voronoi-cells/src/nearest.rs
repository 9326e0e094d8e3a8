//! The nearest site by a distance that is not Euclid's.
//!
//! A search of a k-d tree passes over the sites that are surely farther than the best so far. The
//! rest are compared with care, and a tie goes to the lowest index.

use std::cmp::Ordering;

use voronoi_diagram::Threads;
use voronoi_diagram::construct::CHUNK;
use voronoi_geom::globe::{self, Vector};
use voronoi_geom::{Point, Weighted};

use crate::lp::Norm;
use crate::tree::{Item, Tree};

/// More than the relative error of any estimate here.
const SLACK: f64 = 1e-14;

/// How distance is measured.
#[derive(Clone, Copy, Debug)]
pub enum Gauge {
    /// Along great circles.
    Globe,
    /// By an Lp norm.
    Norm(Norm),
    /// The square of the distance, less the weight.
    Power,
}

/// Some distinct sites, ready to be searched.
#[derive(Clone, Debug)]
pub struct Finder {
    gauge: Gauge,
    /// Unit vectors on the globe; otherwise x, y and the weight. The numbers are places in `sites`.
    tree: Tree<f64, 3>,
    /// In order of index.
    sites: Vec<(usize, Weighted)>,
}

impl Finder {
    /// From sites with their indices, in order.
    pub fn new(gauge: Gauge, sites: Vec<(usize, Weighted)>) -> Self {
        let items = sites.iter().map(|&(_, site)| embed(gauge, site)).zip(0..).collect();
        let axes = if matches!(gauge, Gauge::Globe) { 3 } else { 2 };
        Self { gauge, tree: Tree::new(items, axes), sites }
    }

    /// The index of the site nearest to each valid point. There must be a site.
    pub fn nearest_to_each(&self, points: &[[f64; 2]], threads: Threads) -> Vec<usize> {
        threads.run(points.len(), |workers| {
            let nearest = |point: &[f64; 2]| self.nearest(point.into());
            workers
                .map(points.chunks(CHUNK), |run| Vec::from_iter(run.iter().map(nearest)))
                .concat()
        })
    }

    fn nearest(&self, point: Point) -> usize {
        let site = |number: u32| self.sites[number as usize].1;
        let number = match self.gauge {
            Gauge::Globe => {
                let point = globe::canonical(point);
                let from = Vector::to(point).0;
                let chord = |extent: [&[f64; 3]; 2]| Vector(gaps(from, extent)).length();
                // The distance between two places may underflow.
                let distance = |number| match site(number).at {
                    at if at == point => -1.0,
                    at => globe::distance(point, at),
                };
                self.search(
                    |extent| [-SLACK, SLACK].map(|slack| chord(extent) + slack),
                    |a, b| distance(a).total_cmp(&distance(b)),
                )
            }
            Gauge::Norm(norm) => self.search(
                |extent| {
                    let [x, y, _] = gaps([point.x, point.y, 0.0], extent);
                    widen(norm.length([x, y]), 0.0)
                },
                |a, b| norm.compare(point, site(a).at, site(b).at),
            ),
            Gauge::Power => self.search(
                |extent| {
                    let [x, y, _] = gaps([point.x, point.y, 0.0], extent);
                    widen(x * x + y * y, extent[1][2])
                },
                |a, b| Weighted::compare_power(point, site(a), site(b)),
            ),
        };
        self.sites[number as usize].0
    }

    /// `estimate` encloses the least distance to anything in an extent.
    #[inline]
    fn search(
        &self,
        estimate: impl Fn([&[f64; 3]; 2]) -> [f64; 2],
        compare: impl Fn(u32, u32) -> Ordering,
    ) -> u32 {
        let (mut best, mut range) = (None, [f64::INFINITY; 2]);
        let visit = |(at, number): &Item<f64, 3>| {
            let [low, high] = estimate([at, at]);
            let wins = |best| compare(*number, best).then(number.cmp(&best)).is_lt();
            if high < range[0] || low <= range[1] && best.is_none_or(wins) {
                (best, range) = (Some(*number), [low, high]);
            }
            range[1]
        };
        self.tree.search(f64::INFINITY, |[low, high]| estimate([low, high])[0], visit);
        best.unwrap_or(0)
    }
}

fn embed(gauge: Gauge, Weighted { at, weight }: Weighted) -> [f64; 3] {
    if matches!(gauge, Gauge::Globe) { Vector::to(at).0 } else { [at.x, at.y, weight] }
}

/// How far `point` is from an extent along each axis.
#[inline(always)]
pub(crate) fn gaps(point: [f64; 3], [low, high]: [&[f64; 3]; 2]) -> [f64; 3] {
    let most = |a: f64, b: f64| if a > b { a } else { b };
    [0, 1, 2].map(|axis| most(most(low[axis] - point[axis], point[axis] - high[axis]), 0.0))
}

/// An interval round `length - weight`, where the length has been rounded or has overflowed.
#[inline(always)]
fn widen(length: f64, weight: f64) -> [f64; 2] {
    let least = length.min(f64::MAX);
    let slack = least * SLACK + weight.abs() * SLACK + 1e-320;
    [(least - slack - weight).min(f64::MAX), (length + slack - weight).max(f64::MIN)]
}
