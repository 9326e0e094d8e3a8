//! Integer points, half-planes, and where two lines meet.

use std::cmp::Ordering;
use std::ops::Sub;

use num_bigint::BigInt;
use num_traits::Signed;

/// A point, or the difference of two. Ordered by x, then y.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Vector {
    pub(crate) x: BigInt,
    pub(crate) y: BigInt,
}

impl Vector {
    pub(crate) fn new(x: i32, y: i32) -> Self {
        Self { x: x.into(), y: y.into() }
    }

    pub(crate) fn dot(&self, other: &Self) -> BigInt {
        &self.x * &other.x + &self.y * &other.y
    }

    pub(crate) fn cross(&self, other: &Self) -> BigInt {
        &self.x * &other.y - &self.y * &other.x
    }

    /// The larger coordinate in magnitude: between 0.7 and 1 times the length.
    pub(crate) fn reach(&self) -> BigInt {
        self.x.magnitude().max(self.y.magnitude()).clone().into()
    }
}

impl Sub for &Vector {
    type Output = Vector;

    fn sub(self, other: Self) -> Vector {
        Vector { x: &self.x - &other.x, y: &self.y - &other.y }
    }
}

/// `Greater` if `a`, `b`, `c` run counter-clockwise, `Equal` if they are collinear.
pub(crate) fn turn(a: &Vector, b: &Vector, c: &Vector) -> Ordering {
    (b - a).cross(&(c - a)).cmp(&BigInt::ZERO)
}

/// The point `numerator / denominator`. The denominator is positive.
#[derive(Clone)]
pub(crate) struct Quotient {
    pub(crate) numerator: Vector,
    pub(crate) denominator: BigInt,
}

impl Quotient {
    /// The centre of the circle through a counter-clockwise triangle, measured from `a`.
    pub(crate) fn circumcentre(a: &Vector, b: &Vector, c: &Vector) -> Self {
        HalfPlane::nearer_origin_than(&(b - a)).meet(&HalfPlane::nearer_origin_than(&(c - a)))
    }

    /// An integer point less than a unit away in each coordinate.
    pub(crate) fn truncated(&self) -> Vector {
        Vector {
            x: &self.numerator.x / &self.denominator,
            y: &self.numerator.y / &self.denominator,
        }
    }
}

/// The points p with `normal` · p ≤ `offset`.
#[derive(Clone)]
pub(crate) struct HalfPlane {
    pub(crate) normal: Vector,
    pub(crate) offset: BigInt,
}

impl HalfPlane {
    /// |p|² ≤ |p - r|² is 2 r · p ≤ r · r.
    pub(crate) fn nearer_origin_than(rival: &Vector) -> Self {
        Self { normal: Vector { x: &rival.x << 1, y: &rival.y << 1 }, offset: rival.dot(rival) }
    }

    /// `Less` inside, `Equal` on the line, `Greater` outside.
    pub(crate) fn locate(&self, point: &Quotient) -> Ordering {
        self.normal.dot(&point.numerator).cmp(&(&self.offset * &point.denominator))
    }

    /// Whether `point` is inside, or outside by no more than `slack`.
    pub(crate) fn nearly_holds(&self, point: &Vector, slack: &BigInt) -> bool {
        self.normal.dot(point) - &self.offset <= slack * self.normal.reach()
    }

    /// Where the two lines cross, by Cramer's rule. `next` must turn left from `self`.
    pub(crate) fn meet(&self, next: &Self) -> Quotient {
        let denominator = self.normal.cross(&next.normal);
        assert!(denominator.is_positive(), "the lines do not turn left");
        let x = &self.offset * &next.normal.y - &next.offset * &self.normal.y;
        let y = &next.offset * &self.normal.x - &self.offset * &next.normal.x;
        Quotient { numerator: Vector { x, y }, denominator }
    }
}
