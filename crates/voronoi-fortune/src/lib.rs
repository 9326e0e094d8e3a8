#![doc = include_str!("../README.md")]

mod beach_line;
mod edges;
mod events;
mod sweep;
mod view;

pub use edges::OpenDcel;
pub use sweep::{Event, Sweep};
pub use view::{BeachNode, BeachPart, PendingCircle};
pub use voronoi_diagram::{Diagram, Site, Threads};
pub use voronoi_ds::{EventId, HalfEdgeId, NodeId, VertexId, dcel};
pub use voronoi_geom::{Error, Point, RationalPoint, Rect};

/// The Voronoi diagram of `sites`, by a sweep from top to bottom.
///
/// # Errors
///
/// If a site is not finite, or there are more than 2^28.
pub fn diagram<S: Site>(sites: &[S]) -> Result<Diagram<S::Point>, Error> {
    Sweep::new(sites, Threads::ALL).map(Sweep::into_diagram)
}

/// The sweep drops each handle when it removes the element.
const LIVE: &str = "the sweep keeps only live handles";
