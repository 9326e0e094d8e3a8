//! The filter of the in-circle test, in a form that lets many tests of one point share their work.

use crate::Kernel;
use crate::arithmetic::{EPSILON, TINY};

/// A site as seen from some origin, lifted to the paraboloid z = x² + y², and rounded.
#[derive(Clone, Copy, Debug)]
pub struct Lifted {
    x: f64,
    y: f64,
    z: f64,
}

impl Lifted {
    /// A site about which the filter is never sure.
    pub const UNKNOWN: Self = Self { x: f64::NAN, y: f64::NAN, z: f64::NAN };

    /// `site`, seen from `origin`. Fractions are [`UNKNOWN`](Self::UNKNOWN).
    #[inline(always)]
    pub fn new<P: Kernel>(site: &P, origin: &P) -> Self {
        let Some([site, origin]) = P::doubles([site, origin]) else { return Self::UNKNOWN };
        let (x, y) = (site.x - origin.x, site.y - origin.y);
        Self { x, y, z: x * x + y * y }
    }

    /// Whether the origin is inside the circle through three counter-clockwise sites, if that is
    /// certain. It never is for an origin on the circle.
    #[inline(always)]
    pub fn surround(sites: [Self; 3]) -> Option<bool> {
        let (determinant, bound) = Self::determinant(sites);
        (determinant.abs() > bound).then_some(determinant > 0.0)
    }

    /// The determinant, and a bound on its error.
    ///
    /// Write A, B, C for the squared lengths of a, b, c. Each of those has been rounded four times,
    /// each cross product four times, their product once and the sum twice: 11 `EPSILON` of the sum
    /// of the terms' sizes. The two halves of b × c add up to at most √(BC) ≤ (B + C)/2, so that sum
    /// is at most AB + BC + CA ≤ (A + B + C)²/3. Taking 4 for 11/3 leaves room for higher powers of
    /// `EPSILON`, and for an underflow that is then multiplied by a large factor. The square
    /// overflows before the determinant can.
    #[inline(always)]
    pub(super) fn determinant([a, b, c]: [Self; 3]) -> (f64, f64) {
        let cross = |p: Self, q: Self| p.x * q.y - p.y * q.x;
        let size = a.z + b.z + c.z;
        let determinant = c.z * cross(a, b) + (a.z * cross(b, c) + b.z * cross(c, a));
        (determinant, (size * size) * (4.0 * EPSILON) + TINY)
    }
}
