//! The topology is exact.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::outline::Outline;
use crate::oracle::brute_force::{self, Edges};
use crate::oracle::plane::{HalfPlane, Quotient, Vector, turn};
use crate::oracle::polygon::{cyclic_pairs, hull_sides};

/// The edges are those that brute force finds.
pub(super) fn by_brute_force(sites: &[Vector], outline: &Outline) -> Result<()> {
    let name = |vertex: Option<usize>| {
        let mut sites = vertex.map_or(Vec::new(), |vertex| outline.rings[vertex].clone());
        sites.sort_unstable();
        sites
    };
    let ascending = outline.half_edges().filter(|([left, right], _)| left < right);
    let found: Edges = ascending.map(|(sites, ends)| (sites, ends.map(name))).collect();
    let expected = brute_force::edges(sites);
    ensure!(found == expected, "the edges are {found:?}, not {expected:?}");
    locally(sites, outline)
}

/// The rings of sites round the vertices are the faces of the Delaunay subdivision.
///
/// Convex counter-clockwise faces whose sides cancel in pairs, leaving the hull, cover the hull
/// exactly once. If each is inscribed in a circle that leaves out a corner of each face next to it,
/// then by Delaunay's lemma all those circles are empty.
pub(super) fn locally(sites: &[Vector], outline: &Outline) -> Result<()> {
    ensure!(outline.cell_of == brute_force::first_occurrences(sites), "cell_of is wrong");
    let distinct = brute_force::distinct(sites);
    counts(distinct.len(), outline)?;

    // An edge ends at the face that is on the left of the line from its left site to its right.
    let faces: BTreeMap<_, _> = outline.half_edges().map(|(side, [_, end])| (side, end)).collect();
    ensure!(faces.len() == 2 * outline.edges.len(), "two edges part the same sites");
    let open = faces.iter().filter(|(_, face)| face.is_none());
    let mut open: Vec<_> = open.map(|(&[a, b], _)| [b, a]).collect();
    open.sort_unstable();
    ensure!(open == hull_sides(sites, &distinct), "the unbounded edges are not the hull's");

    let mut third_corners = BTreeMap::new();
    for (face, ring) in outline.rings.iter().enumerate() {
        ensure!(ring.len() >= 3, "a vertex has only the sites {ring:?}");
        for (k, (&a, &b)) in cyclic_pairs(ring).enumerate() {
            ensure!(faces.get(&[a, b]) == Some(&Some(face)), "edge {a}|{b} misses vertex {ring:?}");
            third_corners.insert([a, b], ring[(k + 2) % ring.len()]);
        }
    }
    ensure!(
        third_corners.len() + open.len() == faces.len(),
        "a vertex leaves out one of its sites"
    );

    for ring in &outline.rings {
        let origin = &sites[ring[0]];
        let fans_out = |pair: &[usize]| turn(origin, &sites[pair[0]], &sites[pair[1]]).is_gt();
        ensure!(ring[1..].windows(2).all(fans_out), "{ring:?} is not counter-clockwise");
        let centre = Quotient::circumcentre(origin, &sites[ring[1]], &sites[ring[2]]);
        let nearness =
            |site: usize| HalfPlane::nearer_origin_than(&(&sites[site] - origin)).locate(&centre);
        ensure!(ring[3..].iter().all(|&site| nearness(site).is_eq()), "{ring:?} is not cocircular");
        for (&a, &b) in cyclic_pairs(ring).filter(|(a, b)| a < b) {
            if let Some(&beyond) = third_corners.get(&[b, a]) {
                ensure!(
                    nearness(beyond).is_lt(),
                    "site {beyond} is in or on the circle of {ring:?}"
                );
            }
        }
    }
    Ok(())
}

/// Euler's formula, which also shows that no site is left out, and the bounds that follow from it.
fn counts(cells: usize, outline: &Outline) -> Result<()> {
    let (vertices, edges) = (outline.rings.len(), outline.edges.len());
    let summary = || format!("{cells} cells have {vertices} vertices and {edges} edges");
    ensure!(vertices + cells.max(1) == edges + 1, "{}", summary());
    ensure!(cells < 3 || (vertices <= 2 * cells - 5 && edges <= 3 * cells - 6), "{}", summary());
    Ok(())
}

/// The triangles cut up the faces. The rings must have been checked already.
///
/// In a convex ring, three sites run counter-clockwise when their ranks rise cyclically. Such
/// triangles tile the ring if their sides cancel in pairs, leaving its sides.
pub(super) fn triangles(outline: &Outline) -> Result<()> {
    let mut ranks = BTreeMap::new();
    let mut faces_at = vec![Vec::new(); outline.cell_of.len()];
    let mut balance = BTreeMap::new();
    let mut count = |face: usize, ring: &[usize], weight: i32| {
        for (&a, &b) in cyclic_pairs(ring) {
            *balance.entry((face, a.min(b), a.max(b))).or_insert(0) +=
                if a < b { weight } else { -weight };
        }
    };
    for (face, ring) in outline.rings.iter().enumerate() {
        count(face, ring, -1);
        for (rank, &site) in ring.iter().enumerate() {
            ranks.insert((face, site), rank);
            faces_at[site].push(face);
        }
    }
    for triangle in &outline.triangles {
        let runs_round = |&&face: &&usize| match triangle.map(|site| ranks.get(&(face, site))) {
            [Some(a), Some(b), Some(c)] => u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2,
            _ => false,
        };
        let fewest = triangle.iter().map(|&site| &faces_at[site]).min_by_key(|faces| faces.len());
        let face = fewest.into_iter().flatten().find(runs_round);
        let Some(&face) = face else {
            anyhow::bail!("{triangle:?} is not a counter-clockwise Delaunay triangle");
        };
        count(face, triangle, 1);
    }
    ensure!(balance.values().all(|&sum| sum == 0), "the triangles do not tile the hull");
    Ok(())
}
