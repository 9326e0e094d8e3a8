//! Doubles as exact multiples of one power of two.

use num_bigint::BigInt;
use num_traits::{Float, Zero};

use super::plane::Vector;

/// The exponent of the gap between subnormal doubles.
const FINEST: i64 = -1074;
const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;

/// The multiples of 2^`unit`.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    unit: i64,
}

impl Grid {
    /// A grid whose unit is at most half an ulp of every non-zero coordinate.
    pub(crate) fn holding(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let coordinates = points.into_iter().flatten().filter(|&value| value != 0.0);
        let finest = coordinates.map(|value| value.integer_decode().1).min();
        Self { unit: i64::from(finest.unwrap_or(0)) - 1 }
    }

    pub(crate) fn number(self, value: f64) -> BigInt {
        assert!(value.is_finite(), "{value} is not finite");
        if value == 0.0 {
            return BigInt::zero();
        }
        let (mantissa, exponent, sign) = value.integer_decode();
        BigInt::from(mantissa as i64 * i64::from(sign)) << (i64::from(exponent) - self.unit)
    }

    pub(crate) fn point(self, point: impl Into<[f64; 2]>) -> Vector {
        let [x, y] = point.into();
        Vector { x: self.number(x), y: self.number(y) }
    }

    pub(crate) fn points(self, points: &[impl Into<[f64; 2]> + Copy]) -> Vec<Vector> {
        points.iter().map(|&point| self.point(point)).collect()
    }

    /// The gap between doubles near `value`, or one unit if that is more.
    pub(crate) fn ulp(self, value: &BigInt) -> BigInt {
        BigInt::from(1) << (value.bits() as i64 - PRECISION).max(FINEST - self.unit).max(0)
    }

    /// `f64::MAX` with the sign of `value`, if `value` is at least that large.
    pub(crate) fn saturated(self, value: &BigInt) -> Option<BigInt> {
        if value.bits() as i64 + self.unit < i64::from(f64::MAX_EXP) {
            return None;
        }
        let largest = self.number(f64::MAX).into_parts().1;
        (*value.magnitude() >= largest).then(|| BigInt::from_biguint(value.sign(), largest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ulp_is_the_gap_to_the_next_double() {
        for value in [5e-324, 1e-310, f64::MIN_POSITIVE, 0.1, 1.0, 2.0_f64.next_down(), 1e308] {
            let grid = Grid::holding([[value, 0.0]]);
            let gap = grid.number(value.next_up()) - grid.number(value);
            assert_eq!(grid.ulp(&grid.number(value)), gap, "{value:e}");
        }
    }

    #[test]
    fn only_what_is_beyond_doubles_saturates() {
        let grid = Grid::holding([[1.0, 0.0]]);
        assert_eq!(grid.saturated(&grid.number(f64::MAX.next_down())), None);
        assert_eq!(grid.saturated(&(grid.number(f64::MIN) * 3)), Some(grid.number(f64::MIN)));
    }
}
