//! Clipped cells and edges are the true ones, but for rounding.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use num_bigint::BigInt;
use num_traits::Signed;
use voronoi::{Point, Rect, Segment};

use super::outline::Outline;
use super::pair;
use super::tiling::is_within;
use crate::oracle::cell::{self, Side};
use crate::oracle::grid::Grid;
use crate::oracle::plane::{HalfPlane, Vector};
use crate::oracle::polygon::{cyclic_pairs, girth, twice_area};

/// The oracle takes quadratic time over a cell. One with more neighbours than this is pinned down
/// instead by being what its neighbours leave of a perfect tiling.
const MOST_NEIGHBOURS: usize = 500;

/// The `outline` must have been checked already, so that only a cell's neighbours bound it.
pub(super) fn check(
    sites: &[[f64; 2]],
    outline: &Outline,
    rect: &Rect,
    polygons: &[&[Point]],
    segments: &[([usize; 2], Segment)],
) -> Result<()> {
    ensure!(polygons.len() == sites.len(), "there is not one polygon for each site");
    let mut neighbours = vec![BTreeMap::new(); sites.len()];
    for ([left, right], _) in outline.half_edges() {
        neighbours[left].insert(right, None);
    }
    for &([left, right], Segment { start, end }) in segments {
        ensure!(
            is_within(rect, &start) && is_within(rect, &end),
            "segment {left}|{right} leaves the box"
        );
        for (left, right, ends) in [(left, right, [start, end]), (right, left, [end, start])] {
            let before = neighbours[left].insert(right, Some(ends));
            ensure!(before == Some(None), "segment {left}|{right} is repeated or is no edge");
        }
    }
    for (site, (polygon, neighbours)) in polygons.iter().zip(&neighbours).enumerate() {
        if outline.cell_of[site] != site {
            ensure!(polygon.is_empty(), "repeated site {site} has a cell");
        } else if neighbours.len() <= MOST_NEIGHBOURS {
            let truth = TrueCell::new(sites, site, neighbours, rect, polygon);
            truth.check_polygon(polygon).with_context(|| format!("cell {site}, {polygon:?}"))?;
            truth.check_segments(neighbours).with_context(|| format!("cell {site}"))?;
        }
    }
    Ok(())
}

/// A cell's neighbours, each with the ends of the segment towards it, if there is one.
type Neighbours = BTreeMap<usize, Option<[Point; 2]>>;

/// A cell in the box, measured from its site.
struct TrueCell {
    grid: Grid,
    site: Vector,
    rivals: Vec<(usize, HalfPlane)>,
    sides: Vec<Side>,
    corners: Vec<Vector>,
    /// How far rounding may move a corner: 2⁻³⁶ of the cell's reach from its site, plus 16 ulp.
    /// It follows the cell and not the box, so that a huge box excuses nothing in a small cell.
    slack: BigInt,
}

impl TrueCell {
    fn new(
        sites: &[[f64; 2]],
        site: usize,
        neighbours: &Neighbours,
        rect: &Rect,
        polygon: &[Point],
    ) -> Self {
        let found =
            || polygon.iter().chain(neighbours.values().flatten().flatten()).map(|&p| pair(p));
        let given = neighbours.keys().chain([&site]).map(|&site| sites[site]);
        let grid = Grid::holding(given.chain(found()).chain([rect.min(), rect.max()].map(pair)));
        let site = grid.point(sites[site]);
        let offset = |point: [f64; 2]| &grid.point(point) - &site;
        let bisector =
            |&rival: &usize| (rival, HalfPlane::nearer_origin_than(&offset(sites[rival])));
        let rivals: Vec<_> = neighbours.keys().map(bisector).collect();
        let sides = cell::sides(&offset(pair(rect.min())), &offset(pair(rect.max())), &rivals);
        let corners: Vec<_> = sides.iter().map(|side| side.start.truncated()).collect();
        let reaches = corners.iter().map(Vector::reach).chain(found().map(|p| offset(p).reach()));
        let reach = reaches.max().unwrap_or_default();
        let slack = 16 * grid.ulp(&(site.reach() + &reach)) + (reach >> 36);
        Self { grid, site, rivals, sides, corners, slack }
    }

    fn offset(&self, point: Point) -> Vector {
        &self.grid.point(point) - &self.site
    }

    fn nearly_holds(&self, point: &Vector) -> bool {
        self.rivals.iter().all(|(_, half_plane)| half_plane.nearly_holds(point, &self.slack))
    }

    /// Moving corners by the slack changes an area by about the slack times the perimeter, so this
    /// also shows that an empty polygon stands for a cell no more than a few slacks thick.
    fn check_polygon(&self, polygon: &[Point]) -> Result<()> {
        let ring: Vec<_> = polygon.iter().map(|&corner| self.offset(corner)).collect();
        ensure!(ring.iter().all(|corner| self.nearly_holds(corner)), "it reaches into a neighbour");
        let error = (twice_area(&ring) - twice_area(&self.corners)).abs();
        let allowed = 2 * &self.slack * (girth(&ring) + girth(&self.corners));
        ensure!(error <= allowed, "it has the wrong area");
        Ok(())
    }

    fn check_segments(&self, neighbours: &Neighbours) -> Result<()> {
        let near = |a: &Vector, b: &Vector| (a - b).reach() <= self.slack;
        for (rival, ends) in neighbours {
            let held = ends.iter().flatten().all(|&end| self.nearly_holds(&self.offset(end)));
            ensure!(held, "its segment towards {rival} strays: {ends:?}");
        }
        for (side, (start, end)) in self.sides.iter().zip(cyclic_pairs(&self.corners)) {
            let Some(rival) = side.rival else { continue };
            let right = match neighbours[&rival] {
                Some([a, b]) => near(&self.offset(a), start) && near(&self.offset(b), end),
                None => near(start, end),
            };
            ensure!(right, "its segment towards {rival} is not {:?}", neighbours[&rival]);
        }
        Ok(())
    }
}
