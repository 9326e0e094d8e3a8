#![doc = include_str!("../README.md")]

mod beach_line;
mod events;
mod flat;
mod open_dcel;
mod stepping;
mod sweep;
mod trace;

pub use open_dcel::OpenDcel;
pub use stepping::{BeachNode, BeachPart, Event, PendingCircle, Sweep};
pub use voronoi_diagram::{Diagram, Site, Threads};
pub use voronoi_ds::{EventId, HalfEdgeId, NodeId, VertexId, dcel};
pub use voronoi_geom::{Error, Point, RationalPoint, Rect};

/// The Voronoi diagram of `sites`, by a sweep from top to bottom.
///
/// It is the diagram that a [`Sweep`] gives, but sooner, since it keeps no DCEL. The `threads` sort
/// the sites and compute the vertices; the sweep itself runs on one.
///
/// # Errors
///
/// If a site is not finite, or there are more than 2^28.
pub fn diagram<S: Site>(sites: &[S], threads: Threads) -> Result<Diagram<S::Point>, Error> {
    let (sites, flat) = sweep::Fortune::new(sites, threads, flat::Flat::new)?.finish();
    Ok(threads.run(sites.points().len(), |workers| {
        Diagram::from_mesh(sites, flat.mesh, flat.finite as usize, threads, workers)
    }))
}

/// The sweep drops each handle when it removes the element.
const LIVE: &str = "the sweep keeps only live handles";
