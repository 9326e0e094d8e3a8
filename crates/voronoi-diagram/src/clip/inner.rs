//! The short way with the usual cell: convex, well inside the box, and with few corners.

use std::hint::{black_box, select_unpredictable};
use std::ops::Range;

use voronoi_geom::{Kernel, Point};

use super::frame::Frame;
use super::validity::least_corner_if_convex;
use crate::{Cell, Diagram};

/// A cell with this many faces or more goes the long way.
const MOST: usize = 32;

/// Room for a ring.
pub(super) struct Buffer([Point; MOST]);

impl Buffer {
    pub(super) fn new() -> Self {
        Self([Point::default(); MOST])
    }

    /// Appends the polygon of such a cell from its least corner, just as the long way would give
    /// it. For any other cell, does nothing and returns `None`.
    #[inline(always)]
    pub(super) fn trace<P: Kernel>(
        &mut self,
        frame: &Frame<P>,
        cell: Cell<P>,
        out: &mut Vec<Point>,
    ) -> Option<()> {
        let (Diagram { mesh, vertices, .. }, ring) = (frame.diagram, &mut self.0);
        let first = cell.any_side()?;
        let (mut side, mut count, mut last) = (first, 0, Point::new(f64::NAN, f64::NAN));
        let mut is_inner = true;
        for step in 1.. {
            let at = vertices.positions[vertices.of_face(side.face())? as usize].rounded();
            is_inner &= frame.is_well_inside(at);
            ring[count % MOST] = at;
            count += usize::from((at.x != last.x) | (at.y != last.y));
            (last, side) = (at, mesh.turn(side));
            if side == first {
                break;
            } else if step == MOST - 1 {
                return None;
            }
        }
        count -= usize::from((ring[0].x == last.x) & (ring[0].y == last.y));
        let least = least_corner_if_convex(&ring[..count]).filter(|_| is_inner)?;

        // Copies of a fixed length need no loop, whose end the processor could not foresee.
        const USUAL: usize = 8;
        let end = out.len() + count;
        if count <= USUAL {
            let wrap = |at: usize| select_unpredictable(at < count, at, at.wrapping_sub(count));
            out.extend((least..least + USUAL).map(|at| ring[wrap(at) % MOST]));
            out.truncate(end);
        } else {
            out.extend(ring[least..count].iter().chain(&ring[..least]));
        }
        Some(())
    }
}

/// Reads the faces and vertices of these ranks from end to end, if they lie close together. That
/// fills the cache several times as fast as the walks round their cells would, one miss at a time.
pub(super) fn warm_cache<P: Kernel>(diagram: &Diagram<P>, ranks: Range<u32>) {
    let sides = &diagram.leaving[ranks.start as usize..ranks.end as usize];
    let mut faces: Vec<u32> = sides.iter().step_by(64).map(|side| side.face()).collect();
    faces.sort_unstable();
    // Ghosts are numbered last, wherever they are.
    faces.retain(|&face| diagram.vertices.of_face(face).is_some());
    if let [low, .., high] = faces[..]
        && ((high - low) as usize) < 10 * sides.len()
    {
        let faces = &diagram.mesh.faces()[low as usize..high as usize];
        black_box(faces.iter().step_by(2).fold(0, |sum, face| sum ^ face.sites[0]));
        let [low, high] = [low, high].map(|face| diagram.vertices.of_face(face).unwrap_or(0));
        let vertices = diagram.vertices().get(low as usize..high as usize).unwrap_or_default();
        black_box(
            vertices.iter().step_by(4).fold(0, |sum, vertex| sum ^ vertex.rounded().x.to_bits()),
        );
    }
}
