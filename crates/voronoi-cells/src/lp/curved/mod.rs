//! Cells with curved edges, for 1 < p < ∞: first the [vertices](growth), then a polyline for each edge.

mod bisector;
mod growth;

use voronoi_diagram::Workers;
use voronoi_diagram::construct::Sites;
use voronoi_geom::{Point, Rect};

pub(super) use self::bisector::Bisector;
use self::growth::{GUARDS, Growth, Vertex};
use super::Norm;
use crate::Tiling;
use crate::bounds::{Bounds, coarsen};
use crate::crop::crop;
use crate::surface::Surface;
use crate::tiling::Pen;
use crate::tree::Tree;

pub(super) fn cells(
    sites: &Sites<Point>,
    norm: Norm,
    rect: &Rect,
    tolerance: f64,
    workers: Workers,
) -> Tiling {
    // All the work is done in the square from -1 to 1.
    let corners = sites.points().iter().copied().chain([rect.min(), rect.max()]);
    let largest = corners.fold(0.0, |most: f64, at| most.max(at.x.abs()).max(at.y.abs()));
    let exponent = largest.log2().floor() as i32 + 1;
    let scale = |value: f64, by: i32| value * 2.0_f64.powi(by / 2) * 2.0_f64.powi(by - by / 2);
    let scale_point =
        |at: Point, by| Point::new(scale(at.x, by), scale(at.y, by)).with_unsigned_zeros();
    let frame = Bounds::from(*rect);
    let small =
        Bounds::between(scale_point(frame.min, -exponent), scale_point(frame.max, -exponent));

    let (mut growth, mut order) = (Growth::new(norm), Vec::new());
    let mut points: Vec<(Point, u32)> =
        sites.points().iter().map(|&site| scale_point(site, -exponent)).zip(0..).collect();
    points.dedup_by_key(|(point, _)| *point);
    for (point, rank) in in_rounds(points) {
        growth.insert(point);
        order.push(sites.index(rank) as u32);
    }

    let plotter = Plotter { frame: small, tolerance: scale(tolerance, -exponent) };
    let draw = |place: usize, (): &mut (), pen: &mut Pen| {
        let site = (place + GUARDS) as u32;
        for (vertex, k) in growth.round(site) {
            let end = growth.vertex(vertex);
            let (other, start) = (end.sites[(k + 1) % 3], growth.vertex(end.neighbours[k]));
            let (first, edge) = (pen.ring.len(), growth.bisector(site.min(other), site.max(other)));
            let ends = if site < other { [start, end] } else { [end, start] };
            plotter.divide(&edge, ends.map(corner), None, &mut pen.ring);
            if site > other {
                pen.ring[first..].reverse();
            }
            pen.ring.push(corner(end));
        }
        crop(&mut pen.ring, small);
        // The sides of the box are put back as they were, whatever scaling did to them.
        let restore = |value: f64, [low, high]: [f64; 2], limits: [f64; 2]| match value {
            _ if value == low => limits[0],
            _ if value == high => limits[1],
            _ => scale(value, exponent).clamp(limits[0], limits[1]) + 0.0,
        };
        for Point { x, y } in &mut pen.ring {
            *x = restore(*x, [small.min.x, small.max.x], [frame.min.x, frame.max.x]);
            *y = restore(*y, [small.min.y, small.max.y], [frame.min.y, frame.max.y]);
        }
        pen.close(scale_point(growth.sites[site as usize], exponent));
    };
    Tiling::draw(*rect, Surface::Plane, (sites.input_len(), &order), workers, draw)
}

/// Random rounds of growing size, in each of which a site mostly lies near the one before.
fn in_rounds(points: Vec<(Point, u32)>) -> Vec<(Point, u32)> {
    let items = points.into_iter().map(|(point, rank)| (point.into(), rank)).collect();
    let mut items = Tree::<f64, 2>::new(items, 2).items;
    let luck =
        |rank: u32| u64::from(rank + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).leading_zeros() / 2;
    items.sort_by_key(|&(_, rank)| std::cmp::Reverse(luck(rank)));
    items.into_iter().map(|(point, rank)| (point.into(), rank)).collect()
}

/// A vertex, rounded to just above its error, so that those in one square of a lattice become one.
fn corner(vertex: &Vertex) -> Point {
    let round = |value| coarsen(value, vertex.radius * 1e-10);
    Point::new(round(vertex.at.x), round(vertex.at.y))
}

struct Plotter {
    frame: Bounds,
    tolerance: f64,
}

impl Plotter {
    /// Adds the corners between two points of an edge. `middle` is its point halfway, if that is known.
    fn divide(
        &self,
        edge: &Bisector,
        [a, b]: [Point; 2],
        middle: Option<Point>,
        out: &mut Vec<Point>,
    ) {
        // An edge is monotone, so it stays in the box that its ends span.
        let length = a.distance(b);
        let is_resolved = length > self.tolerance / 8.0 && length > 1e-14 * (a.x.abs() + a.y.abs());
        if !is_resolved || !self.frame.meets(Bounds::between(a, b)) {
            return;
        }
        let [from, to] = [a, b].map(|end| edge.local(end));
        let between = |k: usize, share: f64| from[k] + share * (to[k] - from[k]);
        let middle = middle.unwrap_or_else(|| edge.at(between(1, 0.5)));
        let [first, last] = [0.25, 0.75].map(|share| edge.at(between(1, share)));
        // Short edges are drawn more finely than they must be, lest small cells lose their shape.
        let allowed = (self.tolerance / 2.0).min(length / 16.0);
        let strays = |(at, share)| (edge.local(at)[0] - between(0, share)).abs() > allowed;
        let is_graph = (to[1] - from[1]).abs() > length / 2.0;
        if is_graph && [(first, 0.25), (middle, 0.5), (last, 0.75)].into_iter().any(strays) {
            self.divide(edge, [a, middle], Some(first), out);
            out.push(middle);
            self.divide(edge, [middle, b], Some(last), out);
        }
    }
}
