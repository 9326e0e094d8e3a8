//! Whether a point is inside the circle through three others.

use std::cmp::Ordering;

use super::{Lifted, coord};
use crate::arithmetic::integer::short_offsets;
use crate::arithmetic::scale::normalise;
use crate::arithmetic::{Number, Polynomial, cross, dot, offset, sign_beyond};
use crate::kernel::{Exact, compare};
use crate::weighted::power_test;
use crate::{Kernel, Point, Weighted};

/// Where a point is, seen from a closed curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// Strictly outside.
    Outside = -1,
    /// Exactly on it.
    Boundary = 0,
    /// Strictly inside.
    Inside = 1,
}

/// Where `point` is, seen from the circle through the counter-clockwise `a`, `b` and `c`. Exact.
///
/// If they are clockwise, inside and outside change places.
#[inline(always)]
pub fn in_circle<P: Kernel>(a: &P, b: &P, c: &P, point: &P) -> Location {
    let sign = match P::doubles([a, b, c, point]) {
        _ if P::IS_WEIGHTED && [a, b, c].iter().any(|site| site.weight() != point.weight()) => {
            power_test([a, b, c, point].map(Weighted::of))
        }
        Some(points) => {
            let (determinant, bound) = filter(points);
            sign_beyond(determinant, bound).unwrap_or_else(|| close_call(a, b, c, point))
        }
        None => Volume::sign([a, b, c, point]),
    };
    match sign {
        Ordering::Less => Location::Outside,
        Ordering::Equal => Location::Boundary,
        Ordering::Greater => Location::Inside,
    }
}

/// The volume that the points span when lifted to the paraboloid z = x² + y².
struct Volume;

impl Polynomial<4> for Volume {
    #[inline]
    fn evaluate<T: Number>([a, b, c, d]: [[T; 2]; 4]) -> T {
        let (a, b, c) = (offset(a, &d), offset(b, &d), offset(c, &d));
        dot(&a, &a) * cross(&b, &c) + dot(&b, &b) * cross(&c, &a) + dot(&c, &c) * cross(&a, &b)
    }
}

#[inline(always)]
fn filter([a, b, c, d]: [Point; 4]) -> (f64, f64) {
    Lifted::determinant([Lifted::new(&a, &d), Lifted::new(&b, &d), Lifted::new(&c, &d)])
}

#[cold]
#[inline(never)]
fn close_call<P: Kernel>(a: &P, b: &P, c: &P, d: &P) -> Ordering {
    let points = [a, b, c, d];
    P::doubles(points).and_then(in_doubles).unwrap_or_else(|| Volume::integer_sign(points))
}

#[inline]
fn in_doubles([a, b, c, d]: [Point; 4]) -> Option<Ordering> {
    // The corners of an upright rectangle are on a circle, however their coordinates were rounded.
    let spans = |p: Point, q: Point, opposite: Point| {
        let [low, high] = [Point::new(d.x, opposite.y), Point::new(opposite.x, d.y)];
        ((p == low) & (q == high)) | ((p == high) & (q == low))
    };
    if spans(a, b, c) | spans(b, c, a) | spans(c, a, b) {
        return Some(Ordering::Equal);
    }
    if let Some(offsets) = short_offsets([a, b, c], d) {
        return Some(in_machine_integers(offsets));
    }
    // The first filter takes no account of how flat the points lie, and `robust` may be out of reach.
    let Some(([a, b, c, d], _)) = normalise([a, b, c, d]) else {
        return Volume::evaluate([a, b, c, d].map(|point| point.estimate())).sign();
    };
    Some(compare(robust::incircle(coord(a), coord(b), coord(c), coord(d)), 0.0))
}

/// Offsets below 2^62 give squared lengths and cross products below 2^125, so the determinant fits
/// in 256 bits.
#[inline]
fn in_machine_integers(offsets: [[i64; 2]; 3]) -> Ordering {
    let [a, b, c] = offsets.map(|offset| offset.map(i128::from));
    let (mut high, mut low) = (0i128, 0u128);
    for (p, q, r) in [(&a, &b, &c), (&b, &c, &a), (&c, &a, &b)] {
        let (lift, minor) = (dot(p, p), cross(q, r));
        let (sum, carry) = (lift as u128).carrying_mul(minor as u128, low);
        // Read as unsigned, a negative minor is 2^128 too large.
        high += carry as i128 - (lift & minor >> 127);
        low = sum;
    }
    (high, low).cmp(&(0, 0))
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::testing::{awkward_points, exact, rational, sign, true_distance, true_turn};

    #[test]
    fn the_bound_holds_and_the_answer_is_exact() {
        let mut ties = 0;
        for points in awkward_points::<4>(4000) {
            let [a, b, c, d] = points;
            let term = |p, q, r| true_distance(p, d) * true_turn([q, r, d]);
            let truth = term(a, b, c) + term(b, c, a) + term(c, a, b);
            let (determinant, bound) = filter(points);
            if bound.is_finite() {
                assert!((exact(determinant) - &truth).abs() <= exact(bound), "{points:?}");
            }
            assert_eq!(in_circle(&a, &b, &c, &d) as i8, sign(&truth), "{points:?}");
            let [a, b, c, d] = points.map(rational);
            assert_eq!(in_circle(&a, &b, &c, &d) as i8, sign(&truth), "{points:?}");
            ties += usize::from(sign(&truth) == 0);
        }
        assert!(ties > 100, "only {ties} inputs reached the exact stages with a tie");
    }
}
