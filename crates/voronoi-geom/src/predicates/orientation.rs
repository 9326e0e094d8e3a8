//! Which way three points turn.

use std::cmp::Ordering;

use super::coord;
use crate::arithmetic::integer::short_offsets;
use crate::arithmetic::scale::normalise;
use crate::arithmetic::{EPSILON, Number, Polynomial, TINY, cross, offset, sign_beyond};
use crate::kernel::compare;
use crate::{Kernel, Point};

/// The way that a path turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// To the right.
    Clockwise = -1,
    /// Not at all, or straight back.
    Collinear = 0,
    /// To the left.
    CounterClockwise = 1,
}

/// Which way the path from `a` through `b` to `c` turns. Exact.
#[inline(always)]
pub fn orientation<P: Kernel>(a: &P, b: &P, c: &P) -> Orientation {
    let sign = match P::doubles([a, b, c]) {
        Some(points) => {
            let (determinant, bound) = filter(points);
            sign_beyond(determinant, bound).unwrap_or_else(|| close_call([a, b, c]))
        }
        None => Turn::sign([a, b, c]),
    };
    match sign {
        Ordering::Less => Orientation::Clockwise,
        Ordering::Equal => Orientation::Collinear,
        Ordering::Greater => Orientation::CounterClockwise,
    }
}

struct Turn;

impl Polynomial<3> for Turn {
    #[inline]
    fn evaluate<T: Number>([a, b, c]: [[T; 2]; 3]) -> T {
        cross(&offset(a, &c), &offset(b, &c))
    }
}

/// Twice the signed area, and a bound on its error.
///
/// Each product has been rounded three times, twice in its factors, and their difference once: 4
/// `EPSILON` of |left| + |right|, and a fifth for higher powers and the bound's own rounding.
#[inline(always)]
fn filter([a, b, c]: [Point; 3]) -> (f64, f64) {
    filter_steps([a.x - c.x, a.y - c.y], [b.x - c.x, b.y - c.y])
}

/// The filter alone, for two vectors that are rounded differences of points: true only if the
/// second is counter-clockwise from the first.
#[inline(always)]
pub fn is_surely_left_turn(first: [f64; 2], second: [f64; 2]) -> bool {
    let (determinant, bound) = filter_steps(first, second);
    determinant > bound
}

#[inline(always)]
fn filter_steps(a: [f64; 2], b: [f64; 2]) -> (f64, f64) {
    let (left, right) = (a[0] * b[1], a[1] * b[0]);
    (left - right, 5.0 * EPSILON * (left.abs() + right.abs()) + TINY)
}

#[cold]
#[inline(never)]
fn close_call<P: Kernel>(points: [&P; 3]) -> Ordering {
    P::doubles(points).and_then(in_doubles).unwrap_or_else(|| Turn::integer_sign(points))
}

#[inline]
fn in_doubles([a, b, c]: [Point; 3]) -> Option<Ordering> {
    // A zero factor in each product: the points are on a level or upright line, or two are equal.
    if (a.x == c.x || b.y == c.y) && (a.y == c.y || b.x == c.x) {
        return Some(Ordering::Equal);
    }
    if let Some([a, b]) = short_offsets([a, b], c) {
        return Some(cross(&a.map(i128::from), &b.map(i128::from)).cmp(&0));
    }
    let ([a, b, c], _) = normalise([a, b, c])?;
    Some(compare(robust::orient2d(coord(a), coord(b), coord(c)), 0.0))
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::testing::{awkward_points, exact, rational, sign, true_turn};

    #[test]
    fn the_bound_holds_and_the_answer_is_exact() {
        for points in awkward_points::<3>(6000) {
            let truth = true_turn(points);
            let (determinant, bound) = filter(points);
            if bound.is_finite() {
                assert!((exact(determinant) - &truth).abs() <= exact(bound), "{points:?}");
            }
            let [a, b, c] = points;
            assert_eq!(orientation(&a, &b, &c) as i8, sign(&truth), "{points:?}");
            let [a, b, c] = points.map(rational);
            assert_eq!(orientation(&a, &b, &c) as i8, sign(&truth), "{points:?}");
        }
    }
}
