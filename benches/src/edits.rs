//! Single edits of a standing diagram, ours and `spade`'s.
//!
//! A seeded sample of the sites is held back, to be the points that are inserted or moved to, so
//! those lie as the rest do. The structure is built from the rest, off the clock. The sites that
//! are removed or moved are drawn evenly from it, and named by handle.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use fastrand::Rng;
use spade::handles::FixedVertexHandle;
use spade::{DelaunayTriangulation, HierarchyHintGenerator, Point2, Triangulation};
use voronoi::EditableDiagram;

/// How many edits are timed, unless there are fewer than twice as many sites.
pub(crate) const EDITS: usize = 10_000;

type Spade = DelaunayTriangulation<Point2<f64>, (), (), (), HierarchyHintGenerator<f64>>;

/// What is done to one site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    Insert,
    Remove,
    /// To anywhere among the sites, not just nearby.
    Move,
}

/// The time that an [`EditableDiagram`] takes for all the edits.
pub(crate) fn ours(edit: Edit, sites: &[[f64; 2]]) -> Result<Duration> {
    let (standing, targets, mut rng) = hold_back(sites);
    let mut diagram = EditableDiagram::from_sites(&standing)?;
    let mut keys = diagram.keys();
    rng.shuffle(&mut keys);
    time(keys.iter().zip(targets), |(&key, target)| {
        match edit {
            Edit::Insert => _ = black_box(diagram.insert(target)?),
            Edit::Remove => _ = black_box(diagram.remove(key)?),
            Edit::Move => _ = black_box(diagram.move_site(key, target)?),
        }
        Ok(())
    })
}

/// The time that `spade` takes, with its hierarchy of hints. A move is a removal and an insertion.
pub(crate) fn spade(edit: Edit, sites: &[[f64; 2]]) -> Result<Duration> {
    let (standing, targets, mut rng) = hold_back(sites);
    let mut triangulation = Spade::bulk_load(standing.into_iter().map(Point2::from).collect())?;
    time(targets, |target| {
        // Repeats share a vertex, so the vertices can run out.
        let count = triangulation.num_vertices();
        if edit != Edit::Insert && count > 0 {
            black_box(triangulation.remove(FixedVertexHandle::from_index(rng.usize(..count))));
        }
        if edit != Edit::Remove {
            black_box(triangulation.insert(target.into())?);
        }
        Ok(())
    })
}

/// The sites to build from, those held back, and the generator that chose them.
fn hold_back(sites: &[[f64; 2]]) -> (Vec<[f64; 2]>, Vec<[f64; 2]>, Rng) {
    let (mut standing, mut rng) = (sites.to_vec(), Rng::with_seed(1));
    rng.shuffle(&mut standing);
    let targets = standing.split_off(sites.len() - EDITS.min(sites.len() / 2));
    (standing, targets, rng)
}

fn time<T>(
    edits: impl IntoIterator<Item = T>,
    apply: impl FnMut(T) -> Result<()>,
) -> Result<Duration> {
    let start = Instant::now();
    edits.into_iter().try_for_each(apply)?;
    Ok(start.elapsed())
}
