//! One valid outline from polygons as they are published.

use std::collections::BTreeMap;
use std::fmt;

use voronoi_geom::{Kernel, Orientation, Point, orientation};

use crate::overlay::{Layers, Split, Windings};
use crate::shape::{Outline, drop_repeats};

/// Something that made a polygon invalid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flaw {
    /// What it is.
    pub kind: FlawKind,
    /// Where it is.
    pub at: Point,
}

/// The ways in which a polygon can be invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FlawKind {
    /// A ring has all its corners on one line.
    CollapsedRing,
    /// A ring crosses or touches itself.
    SelfIntersection,
    /// A hole reaches outside its polygon, or into another hole.
    StrayHole,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.kind {
            FlawKind::CollapsedRing => "a ring with no area",
            FlawKind::SelfIntersection => "a self-intersection",
            FlawKind::StrayHole => "a hole that leaves its polygon or overlaps another",
        };
        write!(f, "{what} at {}", self.at)
    }
}

pub(super) struct Ring {
    corners: Vec<Point>,
    polygon: usize,
    is_hole: bool,
}

impl Ring {
    pub(super) fn new(mut corners: Vec<Point>, polygon: usize, is_hole: bool) -> Self {
        let first = corners.first().copied();
        drop_repeats(&mut corners);
        // A ring that has shrunk to a point keeps that, to say where it is.
        corners.extend(first.filter(|_| corners.is_empty()));
        Self { corners, polygon, is_hole }
    }

    /// The flaw that its corners alone show.
    fn flaw(&self) -> Option<Flaw> {
        let corners = &self.corners;
        let (first, last) = (corners.first()?, corners.last()?);
        if corners.iter().all(|corner| orientation(first, last, corner) == Orientation::Collinear) {
            return Some(Flaw { kind: FlawKind::CollapsedRing, at: *first });
        }
        let mut sorted = corners.clone();
        sorted.sort_unstable_by(Kernel::compare_xy);
        let repeated = sorted.windows(2).find(|pair| pair[0] == pair[1])?;
        Some(Flaw { kind: FlawKind::SelfIntersection, at: repeated[0] })
    }
}

/// The rings must be in order of their polygons.
pub(super) fn unite(rings: &[Ring]) -> (Outline, Vec<Flaw>) {
    let mut flaws = BTreeMap::new();
    let mut note = |ring: u32, flaw: Flaw| {
        flaws.entry((ring, flaw.kind)).or_insert(flaw);
    };
    let mut layers = Layers::default();
    for (number, ring) in (0..).zip(rings) {
        let flaw = ring.flaw().inspect(|&flaw| note(number, flaw));
        if flaw.is_none_or(|flaw| flaw.kind != FlawKind::CollapsedRing) {
            layers.add(&ring.corners, number);
        }
    }
    let overlay = layers.overlay(|Split { edge, by, at }| {
        for &(ring, _) in edge.steps.entries() {
            if by.steps.entries().iter().any(|&(other, _)| other == ring) {
                note(ring, Flaw { kind: FlawKind::SelfIntersection, at });
            }
        }
    });

    let stray_hole = |windings: &Windings| {
        let mut polygons = by_polygon(rings, windings);
        polygons.find_map(|(is_in_outer, holes)| Some(holes.get(usize::from(is_in_outer))?.0))
    };
    for (edge, [_, above]) in overlay.labelled(stray_hole) {
        above.inspect(|&ring| note(ring, Flaw { kind: FlawKind::StrayHole, at: edge.low }));
    }
    let mut outlines = overlay.outlines(1, |windings| {
        let mut polygons = by_polygon(rings, windings);
        polygons.any(|(is_in_outer, holes)| is_in_outer == holes.is_empty()).then_some(0)
    });
    (outlines.remove(0), flaws.into_values().collect())
}

/// For each polygon with a ring round a face: whether the outer one is, and the holes that are.
fn by_polygon<'a>(
    rings: &[Ring],
    windings: &'a Windings,
) -> impl Iterator<Item = (bool, &'a [(u32, i32)])> {
    let ring = |&(number, _): &(u32, i32)| &rings[number as usize];
    windings.entries().chunk_by(move |a, b| ring(a).polygon == ring(b).polygon).map(move |around| {
        let is_in_outer = !ring(&around[0]).is_hole;
        (is_in_outer, &around[usize::from(is_in_outer)..])
    })
}
