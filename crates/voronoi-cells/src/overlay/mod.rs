//! The overlay of any number of rings, in doubles, with a valid result on every input.
//!
//! Each ring has an *owner*, and each face of the overlay knows how often every owner winds round it.
//!
//! 1. A [sweep](sweep) splits edges where they cross or touch. A crossing is rounded, which bends both
//!    edges and may make new crossings, so it is repeated until it finds none. Every test is exact for
//!    the rounded corners, so that last sweep proves the graph planar.
//! 2. The caller gives each face a label, by its winding numbers.
//! 3. The edges between different labels are [joined](rings) into polygons.
//!
//! No corner that was given is moved, and faces that meet share their corners bit for bit.

mod rings;
mod sweep;
mod windings;

use voronoi_geom::{Point, Segment};

pub(crate) use self::sweep::Split;
pub(crate) use self::windings::Windings;
use crate::shape::{Outline, sides};

/// A segment between two faces. *Above* is to its left, as seen from its `low` end.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// The lesser end, by x and then y.
    pub(crate) low: Point,
    pub(crate) high: Point,
    /// The winding numbers above it, less those below.
    pub(crate) steps: Windings,
}

impl Edge {
    /// `steps` are towards the left of the path from `start` to `end`.
    fn new(start: Point, end: Point, steps: Windings) -> Self {
        match start < end {
            true => Self { low: start, high: end, steps },
            false => Self { low: end, high: start, steps: steps.negated() },
        }
    }

    pub(crate) fn segment(&self) -> Segment {
        Segment::new(self.low, self.high)
    }
}

/// Rings that are to be laid over each other.
#[derive(Default)]
pub(crate) struct Layers(Vec<Edge>);

impl Layers {
    pub(crate) fn add(&mut self, ring: &[Point], owner: u32) {
        let sides = sides(ring).filter(|side| side.start != side.end);
        self.0.extend(sides.map(|Segment { start, end }| {
            let [start, end] = [start, end].map(Point::with_unsigned_zeros);
            Edge::new(start, end, Windings::once(owner))
        }));
    }

    /// All that some owner winds round counter-clockwise.
    pub(crate) fn into_outline(self) -> Outline {
        let inside =
            |windings: &Windings| windings.entries().iter().any(|it| it.1 > 0).then_some(0);
        self.overlay(|_| ()).outlines(1, inside).remove(0)
    }

    /// Their overlay. `notice` is told of each split before it is made.
    pub(crate) fn overlay(self, mut notice: impl FnMut(Split)) -> Overlay {
        let mut edges = self.0;
        loop {
            match sweep::sweep(edges, &mut notice) {
                Ok(overlay) => return overlay,
                Err(split) => edges = split,
            }
        }
    }
}

/// A planar graph.
pub(crate) struct Overlay {
    /// In order of their low ends, and from the bottom up at each.
    edges: Vec<Edge>,
    /// By edge.
    links: Vec<Link>,
    vertex_count: u32,
}

#[derive(Clone, Default)]
struct Link {
    /// The numbers of its low and high end.
    vertices: [u32; 2],
    /// The edge just below its low end, which comes earlier.
    below: Option<u32>,
    above: Windings,
}

impl Overlay {
    /// Each edge, with what `label` makes of the face below it and of that above.
    pub(crate) fn labelled<T: Copy>(
        &self,
        mut label: impl FnMut(&Windings) -> T,
    ) -> Vec<(&Edge, [T; 2])> {
        let outside = label(&Windings::default());
        let mut labelled: Vec<(&Edge, [T; 2])> = Vec::with_capacity(self.edges.len());
        for (edge, link) in self.edges.iter().zip(&self.links) {
            let below = link.below.map_or(outside, |below| labelled[below as usize].1[1]);
            labelled.push((edge, [below, label(&link.above)]));
        }
        labelled
    }

    /// For each label below `count`, the faces that have it. What is outside all rings must have none.
    pub(crate) fn outlines(
        &self,
        count: usize,
        label: impl FnMut(&Windings) -> Option<u32>,
    ) -> Vec<Outline> {
        let labels: Vec<_> = self.labelled(label).into_iter().map(|(_, labels)| labels).collect();
        rings::outlines(self, &labels, count)
    }
}
