//! How an algorithm hands over its result. This is an agreement between the crates of this
//! workspace, which depend on each other's exact versions, and no promise to anyone else.
//!
//! An algorithm checks and orders its input into [`Sites`], works on their *ranks* (their places in
//! that order), and ends with [`Diagram::from_mesh`] or [`Diagram::from_half_edges`].

mod half_edges;
mod mesh;
mod sites;
pub(crate) mod vertices;

use std::sync::atomic::AtomicU32;

pub use half_edges::HalfEdge;
pub use mesh::{Face, INFINITY, Mesh, Side, Twin, blank_faces};
pub use sites::{Sites, check};

#[cfg(doc)]
use crate::Diagram;

/// How many items make one task of a parallel loop.
pub const CHUNK: usize = 1 << 13;

/// `items` cut into consecutive pieces of these lengths.
pub fn pieces<T>(
    mut items: &mut [T],
    lengths: impl IntoIterator<Item = usize>,
) -> impl Iterator<Item = &mut [T]> {
    lengths.into_iter().map(move |length| {
        let (piece, rest) = std::mem::take(&mut items).split_at_mut(length);
        items = rest;
        piece
    })
}

/// A table that several threads fill in no particular order. Both conversions are free.
fn scatter(length: usize, fill: impl FnOnce(&[AtomicU32])) -> Vec<u32> {
    let table: Vec<_> = vec![0; length].into_iter().map(AtomicU32::new).collect();
    fill(&table);
    table.into_iter().map(AtomicU32::into_inner).collect()
}
