//! Vertices are accurate in doubles and exact in rationals.

use anyhow::{Result, ensure};
use num_bigint::BigInt;
use num_traits::Signed;
use voronoi::{Point, RationalPoint};

use super::outline::Outline;
use super::pair;
use crate::oracle::grid::Grid;
use crate::oracle::plane::{Quotient, Vector};

/// Each coordinate is within 1e-12 of the circumradius plus 2 ulp of the truth, saturated.
pub(super) fn accurate(sites: &[[f64; 2]], outline: &Outline, positions: &[&Point]) -> Result<()> {
    for (ring, &&position) in outline.rings.iter().zip(positions) {
        let (corners, position) = ([0, 1, 2].map(|k| sites[ring[k]]), pair(position));
        ensure!(is_accurate(corners, position), "the vertex of {ring:?} is not at {position:?}");
    }
    Ok(())
}

fn is_accurate(corners: [[f64; 2]; 3], position: [f64; 2]) -> bool {
    if !position.iter().all(|value| value.is_finite()) {
        return false;
    }
    let grid = Grid::holding(corners.into_iter().chain([position]));
    let [a, b, c] = corners.map(|corner| grid.point(corner));
    // All lengths from here on are multiplied by the denominator.
    let Quotient { numerator: spoke, denominator } = Quotient::circumcentre(&a, &b, &c);
    let allowance = spoke.reach() / 1_000_000_000_000_u64;
    [(&a.x, &spoke.x), (&a.y, &spoke.y)].into_iter().zip(position).all(|((site, spoke), found)| {
        let mut truth = site * &denominator + spoke;
        let mut size = &truth / &denominator;
        if let Some(limit) = grid.saturated(&size) {
            (truth, size) = (&limit * &denominator, limit);
        }
        let error = (grid.number(found) * &denominator - truth).abs();
        error <= &allowance + 2 * grid.ulp(&size) * &denominator
    })
}

/// Each vertex is the circumcentre itself. The `sites` have been multiplied by `scale`.
pub(super) fn exact(
    sites: &[Vector],
    scale: &BigInt,
    outline: &Outline,
    positions: &[&RationalPoint],
) -> Result<()> {
    for (ring, position) in outline.rings.iter().zip(positions) {
        let [a, b, c] = [0, 1, 2].map(|k| &sites[ring[k]]);
        let Quotient { numerator: spoke, denominator } = Quotient::circumcentre(a, b, c);
        for (site, spoke, found) in [(&a.x, spoke.x, position.x()), (&a.y, spoke.y, position.y())] {
            ensure!(
                (site * &denominator + spoke) * found.denom()
                    == found.numer() * &denominator * scale,
                "the vertex of {ring:?} has the wrong coordinate {found}"
            );
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_is_the_promised_one() {
        let corners = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]];
        assert!(is_accurate(corners, [1.0 + 0.9e-12, 1.0]));
        assert!(!is_accurate(corners, [1.0, 1.0 - 1.1e-12]));
        // Doubles near 1e15 are an eighth apart.
        let far = corners.map(|[x, y]| [x + 1e15, y]);
        assert!(is_accurate(far, [1e15 + 1.25, 1.0]));
        assert!(!is_accurate(far, [1e15 + 1.375, 1.0]));
    }

    #[test]
    fn a_vertex_beyond_doubles_must_saturate() {
        let sliver = [[0.0, 0.0], [2.0, 0.0], [1.0, 5e-324]];
        assert!(is_accurate(sliver, [1.0, f64::MIN]));
        assert!(!is_accurate(sliver, [1.0, f64::NEG_INFINITY]));
    }
}
