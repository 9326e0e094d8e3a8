//! An arc of a great circle, as sides that are straight in degrees.

use voronoi_geom::Point;
use voronoi_geom::globe::{RADIUS, Vector, canonical, longitude_between};

use crate::bounds::{Bounds, coarsen};

/// Sides stay within a metre of their arc, or this share of its length if that is more.
const SHARE: f64 = 1e-4;

/// The part of the tolerance that an estimate of the deviation may use up.
const CAUTION: f64 = 0.8;

/// Within this share of its size, something that passes by a pole is drawn through it.
const AT_POLE: f64 = 1e-9;

/// A place, both ways.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub(super) at: Point,
    pub(super) vector: Vector,
}

impl Mark {
    pub(super) fn at(place: Point) -> Self {
        Self { at: canonical(place), vector: Vector::to(place) }
    }

    fn towards(vector: Vector) -> Self {
        let vector = vector.unit();
        Self { at: vector.place(), vector }
    }

    /// The corner for a vertex whose empty circle has about this radius.
    ///
    /// It is rounded to 0.2 µm, or finer if the circle is tiny. That is just coarser than its error, so
    /// the two vertices in each square of a lattice nearly always become one corner.
    #[inline]
    pub(super) fn vertex(vector: Vector, radius: f64) -> Self {
        if vector.out() <= AT_POLE * radius {
            return Self::at(Point::new(0.0, 90.0_f64.copysign(vector.0[2])));
        }
        let Point { x, y } = vector.place();
        let round = |value| coarsen(value, (radius / 64.0).min(2e-12));
        Self { at: canonical(Point::new(round(x), round(y))), vector }
    }

    fn is_pole(&self) -> bool {
        self.at.y.abs() == 90.0
    }
}

/// Draws arcs finely enough for a box, which may reach beyond the antimeridian.
pub(super) struct Plotter {
    frame: Bounds,
    /// The box is within `reach` of `centre`.
    centre: Vector,
    reach: f64,
    /// A metre in radians, or less for a small box.
    finest: f64,
}

impl Plotter {
    pub(super) fn new(frame: Bounds) -> Self {
        let reach = frame.half_size().iter().sum::<f64>().to_radians();
        let finest = (SHARE * reach).clamp(1e-4 / RADIUS, 1.0 / RADIUS);
        Self { frame, centre: Vector::to(frame.min.midpoint(frame.max)), reach, finest }
    }

    #[inline]
    fn shows(&self, &Mark { at: Point { x, y }, .. }: &Mark) -> bool {
        [x, x + 360.0, x - 360.0].into_iter().any(|x| self.frame.contains(Point::new(x, y)))
    }

    /// Adds the corners after `start`, up to `end`, of the arc that turns left about `axis` by at most
    /// half a turn. They are the same both ways.
    #[inline]
    pub(super) fn arc(&self, ends: [&Mark; 2], axis: impl Fn() -> Vector, out: &mut Vec<Point>) {
        let ([start, end], first) = (ends, out.len());
        if start.at == end.at {
            return;
        }
        let is_forward = start.at < end.at;
        let [a, b] = if is_forward { [start, end] } else { [end, start] };
        if !self.short(a, b, out) {
            self.long(a, b, if is_forward { axis() } else { -axis() }, out);
        }
        if !is_forward {
            out[first..].reverse();
        }
        out.push(end.at);
    }

    /// Draws an arc that is short enough to be a parabola in degrees. Along a great circle,
    /// λ'' = 2 tan φ λ' φ' and φ'' = -sin φ cos φ λ'².
    #[inline]
    fn short(&self, a: &Mark, b: &Mark, out: &mut Vec<Point>) -> bool {
        let step = [longitude_between(a.at.x, b.at.x), b.at.y - a.at.y];
        let [east, north] = step.map(f64::to_radians);
        let middle = (a.vector + b.vector) * 0.5;
        let (sin, cos) = (middle.0[2], middle.out());
        let is_inside = |mark: &Mark| self.shows(mark) & !mark.is_pole();
        if !(is_inside(a) & is_inside(b) & (east.abs() < 0.02) & (north.abs() < 0.02 * cos)) {
            return false;
        }
        let squared = east * east * cos * cos + north * north;
        let length = squared.sqrt();
        let deviation = (east * sin).abs() * (squared + north * north) / 8.0;
        let allowed = CAUTION * (SHARE * length).max(self.finest) * length;
        if deviation > allowed {
            let pieces = (deviation / allowed).sqrt() as u32 + 1;
            let bend =
                [sin / cos * east * north, -sin * cos * east * east / 2.0].map(f64::to_degrees);
            out.extend((1..pieces).map(|piece| {
                let share = f64::from(piece) / f64::from(pieces);
                let [x, y] = [0, 1].map(|axis| share * (step[axis] - (1.0 - share) * bend[axis]));
                canonical(Point::new(a.at.x + x, a.at.y + y))
            }));
        }
        true
    }

    fn long(&self, a: &Mark, b: &Mark, axis: Vector, out: &mut Vec<Point>) {
        let chord = (b.vector - a.vector).length();
        let climb = |mark: &Mark| axis.cross(mark.vector).0[2];
        if a.is_pole() || b.is_pole() {
            // It is a meridian, and one corner off the poles says which.
            out.extend((a.is_pole() && b.is_pole()).then(|| halfway(a, b, axis).at));
        } else if axis.0[2].abs() <= AT_POLE * chord && climb(a) * climb(b) < 0.0 {
            out.push(Point::new(0.0, 90.0_f64.copysign(climb(a))));
        } else {
            // Of an arc that leaves the box, it may be that only a short part is seen.
            let is_seen = self.shows(a) && self.shows(b);
            let coarse = (SHARE * chord).max(self.finest);
            self.halve([a, b], axis, [if is_seen { coarse } else { self.finest }, coarse], 60, out);
        }
    }

    /// The tolerances are for parts that may be in the box, and for the others.
    fn halve(
        &self,
        [a, b]: [&Mark; 2],
        axis: Vector,
        tolerances: [f64; 2],
        depth: u32,
        out: &mut Vec<Point>,
    ) {
        let along = b.vector - a.vector;
        let is_far = (a.vector - self.centre).length() > self.reach + 2.0 * along.length();
        let tolerance = CAUTION * tolerances[usize::from(is_far)];
        let (east, normal) = (longitude_between(a.at.x, b.at.x), a.vector.cross(along).unit());
        let strays = |share: f64| {
            let drawn = Point::new(a.at.x + share * east, a.at.y + share * (b.at.y - a.at.y));
            normal.dot(Vector::to(drawn) - a.vector).abs() > tolerance
        };
        let is_wide = east.abs() > 45.0 || along.length() > 1.0;
        if depth > 0 && (is_wide || [0.5, 0.25, 0.75].into_iter().any(strays)) {
            let middle = halfway(a, b, axis);
            self.halve([a, &middle], axis, tolerances, depth - 1, out);
            out.push(middle.at);
            self.halve([&middle, b], axis, tolerances, depth - 1, out);
        }
    }
}

fn halfway(a: &Mark, b: &Mark, axis: Vector) -> Mark {
    let is_acute = a.vector.dot(b.vector) > 0.0;
    Mark::towards(if is_acute { a.vector + b.vector } else { (b.vector - a.vector).cross(axis) })
}
