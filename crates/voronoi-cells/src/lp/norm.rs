//! Lengths, and which of two sites is nearer.

use std::cmp::Ordering;

use voronoi_geom::{BigInt, Error, Point, compare_distance};

use super::curved::Bisector;
use super::fixed::{Fixed, Scale};

/// An Lp norm, for some p from 1 to infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Norm {
    p: f64,
}

impl Norm {
    /// |x| + |y|
    pub const MANHATTAN: Self = Self { p: 1.0 };

    /// The larger of |x| and |y|.
    pub const CHEBYSHEV: Self = Self { p: f64::INFINITY };

    /// (|x|^p + |y|^p)^(1/p)
    ///
    /// # Errors
    ///
    /// If `p` is below 1, or NaN.
    pub fn new(p: f64) -> Result<Self, Error> {
        if p >= 1.0 { Ok(Self { p }) } else { Err(Error::InvalidExponent { p }) }
    }

    /// Its exponent.
    pub fn p(self) -> f64 {
        self.p
    }

    /// The length of a vector, to within a few units in the last place, however large p is.
    #[inline]
    pub fn length(self, vector: [f64; 2]) -> f64 {
        let [x, y] = vector.map(f64::abs);
        let (short, long) = if x < y { (x, y) } else { (y, x) };
        match self {
            Self::MANHATTAN => x + y,
            _ if self == Self::CHEBYSHEV || short == 0.0 || long.is_infinite() => long,
            Self { p } => long * (1.0 + (short / long).powf(p)).powf(p.recip()),
        }
    }

    /// Compares the distance from `point` to `a` with that to `b`, and then Euclid's.
    pub(crate) fn compare(self, point: Point, a: Point, b: Point) -> Ordering {
        let order = if self == Self::MANHATTAN || self == Self::CHEBYSHEV {
            match Scale::of([point, a, b]) {
                scale if scale.fits_machine() => self.compare_exactly::<i128>(scale, [point, a, b]),
                scale => self.compare_exactly::<BigInt>(scale, [point, a, b]),
            }
        } else {
            // Nothing overflows from a quarter of the largest double down.
            let is_huge = [point, a, b].iter().any(|at| at.x.abs().max(at.y.abs()) > 1e307);
            let [point, a, b] = [point, a, b]
                .map(|at| if is_huge { Point::new(at.x / 16.0, at.y / 16.0) } else { at });
            Bisector::new(a, b, self.p).lead(point).partial_cmp(&0.0).unwrap_or(Ordering::Equal)
        };
        order.then_with(|| compare_distance(&point, &a, &b))
    }

    fn compare_exactly<T: Fixed>(self, scale: Scale, points: [Point; 3]) -> Ordering {
        let [point, a, b] = points.map(|at| scale.measure::<T>(at));
        let [a, b] = [a, b].map(|site| {
            let [x, y] = [0, 1].map(|axis| site[axis].minus(&point[axis]).abs());
            if self == Self::MANHATTAN { x + y } else { x.max(y) }
        });
        a.cmp(&b)
    }
}
