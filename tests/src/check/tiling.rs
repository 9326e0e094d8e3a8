//! Clipped cells are a perfect tiling of the box.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use num_bigint::BigInt;
use num_traits::Signed;
use voronoi::{Point, Rect};

use super::pair;
use crate::oracle::grid::Grid;
use crate::oracle::polygon::{cyclic_pairs, is_simple, twice_area};

/// Simple counter-clockwise polygons whose inner sides cancel in pairs cover every point of the box
/// equally often, and their total area shows that to be once.
pub(super) fn check(polygons: &[&[Point]], rect: &Rect) -> Result<()> {
    let (min, max) = (rect.min(), rect.max());
    let along_box = |a: &Point, b: &Point| {
        (a.x == b.x && [min.x, max.x].contains(&a.x))
            || (a.y == b.y && [min.y, max.y].contains(&a.y))
    };
    let mut inner_sides = BTreeSet::new();
    for (site, polygon) in polygons.iter().enumerate() {
        for (a, b) in cyclic_pairs(polygon) {
            ensure!(is_within(rect, a), "cell {site} leaves the box at {:?}", pair(*a));
            let side = [a, b].map(|&corner| pair(corner).map(f64::to_bits));
            ensure!(along_box(a, b) || inner_sides.insert(side), "cell {site} overlaps another");
        }
    }
    for &[a, b] in &inner_sides {
        let side = [a, b].map(|corner| corner.map(f64::from_bits));
        ensure!(inner_sides.contains(&[b, a]), "only one cell has the side {side:?}");
    }

    let corners = polygons.iter().copied().flatten().chain([&min, &max]);
    let grid = Grid::holding(corners.map(|&corner| pair(corner)));
    let mut total = BigInt::ZERO;
    for (site, polygon) in polygons.iter().enumerate().filter(|(_, polygon)| !polygon.is_empty()) {
        let ring = grid.points(polygon);
        let area = twice_area(&ring);
        ensure!(is_simple(&ring), "cell {site} is not simple: {polygon:?}");
        ensure!(area.is_positive(), "cell {site} is clockwise: {polygon:?}");
        ensure!(
            ring.first() == ring.iter().min(),
            "cell {site} does not start at its least corner"
        );
        total += area;
    }
    let size = &grid.point(max) - &grid.point(min);
    ensure!(
        polygons.is_empty() || total == 2 * size.x * size.y,
        "the cells do not add up to the box"
    );
    Ok(())
}

pub(super) fn is_within(rect: &Rect, point: &Point) -> bool {
    let (min, max) = (rect.min(), rect.max());
    (min.x..=max.x).contains(&point.x) && (min.y..=max.y).contains(&point.y)
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOWER: &[[f64; 2]] = &[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0]];
    const UPPER: &[[f64; 2]] = &[[0.0, 0.0], [2.0, 2.0], [0.0, 2.0]];

    fn tiles(polygons: &[&[[f64; 2]]]) -> bool {
        let points = |ring: &&[[f64; 2]]| ring.iter().map(|&corner| corner.into()).collect();
        let polygons: Vec<Vec<Point>> = polygons.iter().map(points).collect();
        let polygons: Vec<_> = polygons.iter().map(Vec::as_slice).collect();
        check(&polygons, &Rect::new([0.0, 0.0], [2.0, 2.0]).unwrap()).is_ok()
    }

    #[test]
    fn two_halves_tile_a_square() {
        assert!(tiles(&[LOWER, &[], UPPER]));
    }

    #[test]
    fn gaps_overlaps_and_unshared_corners_do_not() {
        assert!(!tiles(&[&[]]));
        assert!(!tiles(&[LOWER]));
        assert!(!tiles(&[LOWER, UPPER, &[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]]]));
        assert!(!tiles(&[LOWER, &[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0], [0.0, 2.0]]]));
        assert!(!tiles(&[LOWER, &[[-0.0, 0.0], [2.0, 2.0], [0.0, 2.0]]]));
    }
}
