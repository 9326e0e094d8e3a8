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

/// An end of an arc.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub(super) at: Point,
    /// Of the latitude; NaN at a pole and outside the box.
    sin: f32,
    cos: f32,
}

/// A place, both ways.
#[derive(Clone, Copy)]
struct Place {
    at: Point,
    vector: Vector,
}

impl Place {
    fn is_pole(&self) -> bool {
        self.at.y.abs() == 90.0
    }
}

/// The corner for a vertex whose empty circle has about this radius.
///
/// It is rounded to 0.2 µm, or finer if the circle is tiny. That is just coarser than its error, so the
/// two vertices in each square of a lattice nearly always become one corner.
#[inline]
pub(super) fn corner_at((vector, radius): (Vector, f64)) -> Point {
    if vector.out() <= AT_POLE * radius {
        return Point::new(0.0, 90.0_f64.copysign(vector.0[2]));
    }
    let (Point { x, y }, step) = (vector.place(), (radius / 64.0).min(2e-12));
    canonical(Point::new(coarsen(x, step), coarsen(y, step)))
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

    /// The mark of a place, given by its canonical name and its vector.
    #[inline]
    pub(super) fn mark(&self, at: Point, vector: Vector) -> Mark {
        let is_plain = self.shows(at) && at.y.abs() < 90.0;
        let [sin, cos] =
            if is_plain { [vector.0[2] as f32, vector.out() as f32] } else { [f32::NAN; 2] };
        Mark { at, sin, cos }
    }

    #[inline]
    fn shows(&self, Point { x, y }: Point) -> bool {
        [x, x + 360.0, x - 360.0].into_iter().any(|x| self.frame.contains(Point::new(x, y)))
    }

    /// Adds the corners after `start`, up to `end`, of the arc that turns left about `axis` by at most
    /// half a turn. They are the same both ways.
    ///
    /// A short arc is a parabola in degrees: along a great circle, λ'' = 2 tan φ λ' φ' and
    /// φ'' = -sin φ cos φ λ'².
    #[inline(always)]
    pub(super) fn arc(
        &self,
        [start, end]: [&Mark; 2],
        axis: impl Fn() -> Vector,
        out: &mut Vec<Point>,
    ) {
        let step = [end.at.x - start.at.x, end.at.y - start.at.y];
        let (east, north) = (step[0].to_radians(), step[1].to_radians());
        let (sin, cos) =
            (f64::from(start.sin + end.sin) / 2.0, f64::from(start.cos + end.cos) / 2.0);
        if (east.abs() < 0.02) & (north.abs() < 0.02 * cos) {
            // Both are squared, and times the squared length.
            let squared = east * east * cos * cos + north * north;
            let deviation = (east * sin * (squared + north * north) / 8.0).powi(2);
            let allowed =
                CAUTION * CAUTION * (SHARE * SHARE * squared).max(self.finest.powi(2)) * squared;
            if deviation > allowed {
                // From the middle, each corner comes out the same whichever end is the start.
                let pieces = (deviation / allowed).sqrt().sqrt() as i32 + 1;
                let (middle, unit) = (start.at.midpoint(end.at), 0.5 / f64::from(pieces));
                let bend = [sin / cos * (east * north), -sin * cos * (east * east) / 2.0]
                    .map(f64::to_degrees);
                out.extend((1..pieces).map(|piece| {
                    let share = f64::from(2 * piece - pieces) * unit;
                    let shift =
                        |axis: usize| share * step[axis] - (0.25 - share * share) * bend[axis];
                    Point::new(middle.x + shift(0), middle.y + shift(1))
                }));
            }
        } else {
            self.long_either_way([start.at, end.at], &axis, out);
        }
        if start.at != end.at {
            out.push(end.at);
        }
    }

    #[inline(never)]
    fn long_either_way(&self, ends: [Point; 2], axis: &dyn Fn() -> Vector, out: &mut Vec<Point>) {
        let ([start, end], first) =
            (ends.map(|at| Place { at, vector: Vector::to(at) }), out.len());
        if start.at < end.at {
            self.long(&start, &end, axis(), out);
        } else if end.at < start.at {
            self.long(&end, &start, -axis(), out);
            out[first..].reverse();
        }
    }

    fn long(&self, a: &Place, b: &Place, axis: Vector, out: &mut Vec<Point>) {
        let chord = (b.vector - a.vector).length();
        let climb = |place: &Place| axis.cross(place.vector).0[2];
        if a.is_pole() || b.is_pole() {
            // It is a meridian, and one corner off the poles says which.
            out.extend((a.is_pole() && b.is_pole()).then(|| halfway(a, b, axis).at));
        } else if axis.0[2].abs() <= AT_POLE * chord && climb(a) * climb(b) < 0.0 {
            out.push(Point::new(0.0, 90.0_f64.copysign(climb(a))));
        } else {
            // Of an arc that leaves the box, it may be that only a short part is seen.
            let is_seen = self.shows_all(a, b, axis, if chord < 0.05 { 0 } else { 3 });
            let coarse = (SHARE * chord).max(self.finest);
            self.halve([a, b], axis, [if is_seen { coarse } else { self.finest }, coarse], 60, out);
        }
    }

    /// Whether the box holds the ends of an arc, and the places that halve it so many times.
    fn shows_all(&self, a: &Place, b: &Place, axis: Vector, depth: u32) -> bool {
        let Some(depth) = depth.checked_sub(1) else { return self.shows(a.at) && self.shows(b.at) };
        let middle = halfway(a, b, axis);
        self.shows_all(a, &middle, axis, depth) && self.shows_all(&middle, b, axis, depth)
    }

    /// The tolerances are for parts that may be in the box, and for the others.
    fn halve(
        &self,
        [a, b]: [&Place; 2],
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
        // Near the equator or a pole, a side need not stray most at its middle.
        let is_uneven = 8.0 * (b.at.y - a.at.y).abs() > a.at.y.abs().min(90.0 - a.at.y.abs());
        // A side that spans little longitude sets off in nearly the right direction, even by a pole.
        let is_wide = east.abs() > 3.0 || along.length() > 1.0;
        if depth > 0 && (is_wide || strays(0.5) || is_uneven && (strays(0.25) || strays(0.75))) {
            let middle = halfway(a, b, axis);
            self.halve([a, &middle], axis, tolerances, depth - 1, out);
            out.push(middle.at);
            self.halve([&middle, b], axis, tolerances, depth - 1, out);
        }
    }
}

fn halfway(a: &Place, b: &Place, axis: Vector) -> Place {
    let is_acute = a.vector.dot(b.vector) > 0.0;
    let vector =
        if is_acute { a.vector + b.vector } else { (b.vector - a.vector).cross(axis) }.unit();
    Place { at: vector.place(), vector }
}
