//! The definition as an algorithm: a cell is the intersection of n - 1 half-planes, one for each
//! *rival* site.
//!
//! The rivals are sorted by direction, and so are their half-planes. Going round once, a half-plane
//! is dropped when those before and after it meet at a point that it does not cut off. That is
//! O(n log n) for a cell and O(n² log n) for the diagram: a way to get one cell alone, or a second
//! opinion, and not a way to get a big diagram.

use std::cmp::Ordering;
use std::collections::HashMap;

use voronoi_diagram::construct::{HalfEdge, Sites};
use voronoi_diagram::{Diagram, Site, Threads};
use voronoi_geom::{
    Error, Kernel, Location, Orientation, Point, compare_distance, in_circle, orientation,
};

/// The Voronoi diagram of `sites`, one cell after another.
///
/// # Errors
///
/// If a site is not finite, or there are more than 2^28.
pub fn diagram<S: Site>(sites: &[S], threads: Threads) -> Result<Diagram<S::Point>, Error> {
    threads.run(sites.len().saturating_pow(2), |workers| {
        let sites = Sites::sorted(sites, Kernel::compare_xy, workers)?;
        let points = sites.points();
        let rings = workers.map(points, |site| neighbours(site, points, |_| ()));
        let half_edges = pair_up(&rings, points);
        Ok(Diagram::from_half_edges(sites, &half_edges, threads, workers))
    })
}

/// The cell of `sites[index]` alone, in O(n log n) time.
///
/// # Errors
///
/// If a site is not finite, or there are more than 2^28.
///
/// # Panics
///
/// If there is no such site.
pub fn cell<S: Site>(sites: &[S], index: usize) -> Result<LoneCell<S::Point>, Error> {
    watch_cell(sites, index, |_, _| ())
}

/// [`cell`], which shows `watch` the ranks of the rivals that it has kept, each time that it takes one.
#[doc(hidden)]
pub fn watch_cell<S: Site>(
    sites: &[S],
    index: usize,
    mut watch: impl FnMut(&Sites<S::Point>, &[u32]),
) -> Result<LoneCell<S::Point>, Error> {
    let sites = Threads::ONE.run(0, |workers| Sites::sorted(sites, Kernel::compare_xy, workers))?;
    let point = |rank: u32| &sites.points()[rank as usize];
    let site = point(sites.rank(index));
    let mut ring = neighbours(site, sites.points(), |kept| watch(&sites, kept));

    let meet = |&(a, b): &(u32, u32)| turns_left(site, point(a), point(b));
    let first = pairs(&ring).min_by_key(|pair| (meet(pair), sites.index(pair.1)));
    let start = ring.iter().position(|&rank| first.is_some_and(|(_, first)| rank == first));
    ring.rotate_left(start.unwrap_or(0));
    let vertex = |(a, b)| Kernel::circumcentre(site, point(a), point(b));
    Ok(LoneCell {
        neighbours: ring.iter().map(|&rank| sites.index(rank)).collect(),
        vertices: pairs(&ring).filter(meet).filter_map(vertex).collect(),
    })
}

/// One cell, with its neighbours and vertices in the order that a [`Diagram`] would give them.
#[derive(Clone, Debug, PartialEq)]
pub struct LoneCell<P = Point> {
    neighbours: Vec<usize>,
    vertices: Vec<P>,
}

impl<P> LoneCell<P> {
    /// The indices of the sites across its edges, counter-clockwise.
    pub fn neighbours(&self) -> &[usize] {
        &self.neighbours
    }

    /// Its vertices. Number k is where the edge with neighbour k ends and the next one starts.
    pub fn vertices(&self) -> &[P] {
        &self.vertices
    }

    /// Whether it has finite area, and so is the polygon of its vertices.
    pub fn is_bounded(&self) -> bool {
        !self.vertices.is_empty() && self.vertices.len() == self.neighbours.len()
    }
}

/// The ranks of the rivals whose half-planes give the cell of `site` an edge, counter-clockwise.
fn neighbours<P: Kernel>(site: &P, points: &[P], mut watch: impl FnMut(&[u32])) -> Vec<u32> {
    let point = |rank: u32| &points[rank as usize];
    let nearer = |&a: &u32, &b: &u32| compare_distance(site, point(a), point(b));
    let mut rivals: Vec<u32> =
        (0..points.len() as u32).filter(|&rank| point(rank) != site).collect();

    // Of parallel half-planes, only the nearest rival's counts.
    let direction = |a: u32, b: u32| compare_direction(site, point(a), point(b));
    rivals.sort_unstable_by(|a, b| direction(*a, *b).then_with(|| nearer(a, b)));
    rivals.dedup_by(|a, b| direction(*a, *b).is_eq());

    // The nearest rival of all is sure to be a neighbour, so the round starts and ends with it.
    let nearest = (0..rivals.len()).min_by(|&i, &j| nearer(&rivals[i], &rivals[j]));
    rivals.rotate_left(nearest.unwrap_or(0));
    let mut kept: Vec<u32> = Vec::new();
    for &next in rivals.iter().chain(rivals.first()) {
        while let [.., before, last] = kept[..]
            && is_redundant(site, [before, last, next].map(point))
        {
            kept.pop();
        }
        kept.push(next);
        watch(&kept);
    }
    kept.pop();
    kept
}

/// Whether the half-plane of `middle` cuts nothing off the wedge that the other two leave.
///
/// If there is such a wedge, its tip is the centre of the circle through `site`, `before` and
/// `after`. The tip is nearer to `middle` than to `site` just if `middle` is inside that circle.
fn is_redundant<P: Kernel>(site: &P, [before, middle, after]: [&P; 3]) -> bool {
    turns_left(site, before, after) && in_circle(site, before, after, middle) != Location::Inside
}

/// Orders the directions from `site` counter-clockwise, from just after straight down.
#[inline]
fn compare_direction<P: Kernel>(site: &P, a: &P, b: &P) -> Ordering {
    site.compare_xy(a).cmp(&site.compare_xy(b)).then_with(|| match orientation(site, a, b) {
        Orientation::CounterClockwise => Ordering::Less,
        Orientation::Collinear => Ordering::Equal,
        Orientation::Clockwise => Ordering::Greater,
    })
}

/// Whether `b` is less than half a turn on from `a`, so that their edges meet.
fn turns_left<P: Kernel>(site: &P, a: &P, b: &P) -> bool {
    orientation(site, a, b) == Orientation::CounterClockwise
}

/// Each member of a ring with the next.
fn pairs(ring: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Numbers the edges, each of which two cells have found.
fn pair_up<P: Kernel>(rings: &[Vec<u32>], points: &[P]) -> Vec<HalfEdge> {
    let mut edges = HashMap::new();
    let mut number = |left: u32, right: u32| {
        let fresh = edges.len() as u32;
        2 * *edges.entry([left.min(right), left.max(right)]).or_insert(fresh)
            + u32::from(left > right)
    };
    let mut numbered = Vec::new();
    for (site, ring) in (0..).zip(rings) {
        for (a, b) in pairs(ring) {
            let ends = turns_left(&points[site as usize], &points[a as usize], &points[b as usize]);
            numbered.push((number(site, a), HalfEdge { site, next: number(site, b), ends }));
        }
    }
    numbered.sort_unstable_by_key(|&(number, _)| number);
    numbered.into_iter().map(|(_, half_edge)| half_edge).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_cell_is_the_one_in_the_diagram() {
        let lattice = (0..30).map(|at| [f64::from(at * 7 % 5), f64::from(at * at % 7)]).collect();
        let line = vec![[1.0, 1.0], [3.0, 3.0], [0.0, 0.0], [1.0, 1.0]];
        for sites in [lattice, line, vec![[2.0, 3.0]]] {
            let whole = diagram(&sites, Threads::ONE).unwrap();
            for index in 0..sites.len() {
                let (lone, expected) = (cell(&sites, index).unwrap(), whole.cell(index));
                assert_eq!(lone.neighbours(), expected.neighbours().collect::<Vec<_>>());
                assert_eq!(lone.is_bounded(), expected.is_bounded());
                assert_eq!(lone.vertices().len(), expected.vertices().count());
                for (found, vertex) in lone.vertices().iter().zip(expected.vertices()) {
                    assert!(found.distance(*vertex.position()) < 1e-12);
                }
            }
        }
    }
}
