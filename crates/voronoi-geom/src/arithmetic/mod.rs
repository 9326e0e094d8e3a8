//! The number types in which formulas are evaluated, from the quickest to the exact.
//!
//! A formula is written once, over [`Number`], and run in as many of these as it takes:
//!
//! | Type | Precision | Knows its error | Cost |
//! |---|---|---|---|
//! | [`Estimate`] | 53 bits | yes | a few times plain `f64` |
//! | [`Wide`] | 106 bits | yes | about twenty times |
//! | `BigInt` | exact | | about five hundred times |
//!
//! The error bounds all start from one fact. A rounded sum or product `r` differs from the true
//! one by at most `EPSILON * |r|`, plus 2^-1075 if a product underflows. An overflow leaves an
//! infinity or NaN in the bound, which then vouches for nothing.

mod estimate;
pub(crate) mod integer;
pub(crate) mod scale;
mod wide;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

pub(crate) use estimate::Estimate;
use num_bigint::BigInt;
pub(crate) use wide::Wide;

use crate::{Kernel, Point};

/// The largest relative error of one rounding, 2^-53.
pub(crate) const EPSILON: f64 = f64::EPSILON / 2.0;

/// Added to a bound to cover underflow: far above any number of errors of 2^-1075, and not itself
/// subnormal, which would be slow.
pub(crate) const TINY: f64 = scale::power_of_two(-960);

/// Covers the rounding of a bound's own arithmetic, for formulas up to a thousand operations deep.
pub(crate) const SLACK: f64 = 1.0 + scale::power_of_two(-40);

/// A ring in which formulas can be evaluated.
pub(crate) trait Number:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}

impl<T: Clone + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Number for T {}

/// The vector from `origin` to `point`.
#[inline(always)]
pub(crate) fn offset<T: Number>([x, y]: [T; 2], origin: &[T; 2]) -> [T; 2] {
    [x - origin[0].clone(), y - origin[1].clone()]
}

#[inline(always)]
pub(crate) fn cross<T: Number>(a: &[T; 2], b: &[T; 2]) -> T {
    a[0].clone() * b[1].clone() - a[1].clone() * b[0].clone()
}

#[inline(always)]
pub(crate) fn dot<T: Number>(a: &[T; 2], b: &[T; 2]) -> T {
    a[0].clone() * b[0].clone() + a[1].clone() * b[1].clone()
}

/// A homogeneous polynomial in the coordinates of `N` points: scaling them all keeps its sign.
pub(crate) trait Polynomial<const N: usize> {
    fn evaluate<T: Number>(points: [[T; 2]; N]) -> T;

    /// The exact sign, from the first number type that is sure of it.
    #[inline]
    fn sign<P: Kernel>(points: [&P; N]) -> Ordering {
        Self::evaluate(points.map(P::estimate)).sign().unwrap_or_else(|| Self::close_sign(points))
    }

    #[cold]
    fn close_sign<P: Kernel>(points: [&P; N]) -> Ordering {
        P::doubles(points)
            .and_then(scale::normalise)
            .and_then(|(points, _)| Self::evaluate(points.map(Point::widen)).sign())
            .unwrap_or_else(|| Self::integer_sign(points))
    }

    fn integer_sign<P: Kernel>(points: [&P; N]) -> Ordering {
        Self::evaluate(P::integers(points)).cmp(&BigInt::ZERO)
    }
}

/// The sign of `value`, if `bound` is too small to change it.
#[inline(always)]
pub(crate) fn sign_beyond(value: f64, bound: f64) -> Option<Ordering> {
    (value.abs() > bound).then_some(if value > 0.0 { Ordering::Greater } else { Ordering::Less })
}
