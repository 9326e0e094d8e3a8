//! Awkward inputs, and their right answers in rationals, for this crate's tests.

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::arithmetic::Number;
use crate::{Point, RationalPoint};

/// Groups of points on or near a lattice, a circle or a line, at every scale and at mixed scales.
pub(crate) fn awkward_points<const N: usize>(count: u64) -> impl Iterator<Item = [Point; N]> {
    (0..count).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let any_scale = |rng: &mut Rng| 2f64.powi(rng.i32(-535..505)).powi(2);
        let (shape, nudge, mixed) = (rng.u8(..5), rng.bool(), rng.u8(..8) == 0);
        let shift = [0.0, 0.0, 0.1, 52.3, 470_121.0][rng.usize(..5)] / 1024.0;
        let scale = if rng.u8(..3) == 0 { any_scale(rng) } else { 1.0 };
        let (sin, cos) = if rng.bool() { rng.f64().sin_cos() } else { (0.0, 1.0) };
        std::array::from_fn(|_| {
            let (x, y) = match shape {
                0 => (f64::from(rng.i8(-2..3)), f64::from(rng.i8(-2..3))),
                1 => (0.1 * f64::from(rng.u8(..3)), 0.3 * f64::from(rng.u8(..3))),
                2 => (rng.f64() * 7.0).sin_cos(),
                3 => (rng.f64(), 0.25),
                _ => (rng.f64() - 0.5, rng.f64() - 0.5),
            };
            let place = |value: f64| {
                let value = (value + shift) * if mixed { any_scale(rng) } else { scale };
                [value, value.next_up(), value.next_down()][if nudge { rng.usize(..3) } else { 0 }]
            };
            [x * cos - y * sin, x * sin + y * cos].map(place).into()
        })
    })
}

/// A formula with every operation in it, and cancellation on the inputs above.
pub(crate) fn sample_formula<T: Number>(points: [[T; 2]; 4]) -> T {
    let [[ax, ay], [bx, by], [cx, cy], [dx, dy]] = points;
    let turn = (bx - ax.clone()) * (cy - ay.clone()) - (by - ay) * (cx - ax);
    turn.clone() * (dx + dy) + turn.clone() * turn
}

pub(crate) fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

pub(crate) fn rational(point: Point) -> RationalPoint {
    RationalPoint::new(exact(point.x), exact(point.y)).unwrap()
}

pub(crate) fn sign(value: &BigRational) -> i8 {
    i8::from(value.is_positive()) - i8::from(value.is_negative())
}

pub(crate) fn saturated(value: BigRational) -> BigRational {
    value.clamp(exact(f64::MIN), exact(f64::MAX))
}

pub(crate) fn ulp(value: f64) -> BigRational {
    let value = value.abs().min(f64::MAX.next_down());
    exact(value.next_up() - value)
}

pub(crate) fn true_turn([a, b, c]: [Point; 3]) -> BigRational {
    let term = |p: Point, q: Point, r: Point| exact(p.x) * (exact(q.y) - exact(r.y));
    term(a, b, c) + term(b, c, a) + term(c, a, b)
}

/// The square of the distance.
pub(crate) fn true_distance(a: Point, b: Point) -> BigRational {
    (exact(a.x) - exact(b.x)).pow(2) + (exact(a.y) - exact(b.y)).pow(2)
}

/// Positive if the last point is inside the circle through the other three, counter-clockwise.
pub(crate) fn true_depth([a, b, c, d]: [Point; 4]) -> BigRational {
    let term = |p, q, r| true_distance(p, d) * true_turn([q, r, d]);
    term(a, b, c) + term(b, c, a) + term(c, a, b)
}

pub(crate) fn true_centre(points @ [a, b, c]: [Point; 3]) -> Option<[BigRational; 2]> {
    let weight = true_turn(points) * exact(2.0);
    let sum = |axis: fn(Point) -> f64| {
        let term = |p, q, r| true_distance(p, Point::default()) * (exact(axis(q)) - exact(axis(r)));
        (term(a, b, c) + term(b, c, a) + term(c, a, b)) / &weight
    };
    (!weight.is_zero()).then(|| [sum(|p| p.y), -sum(|p| p.x)])
}
