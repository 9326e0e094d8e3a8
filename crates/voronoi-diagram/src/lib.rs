//! [`Diagram`], the one result that every Voronoi algorithm of this workspace returns: reading it,
//! clipping it to a box, and turning it into a DCEL.
//!
//! This crate builds no diagrams. They come from `voronoi`, `voronoi-delaunay`, `voronoi-fortune`
//! or `voronoi-cells`.
//!
//! ```
//! use voronoi_geom::{Point, Rect};
//!
//! let diagram = voronoi_delaunay::diagram(&[[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [2.0, 2.0]])?;
//! assert_eq!(diagram.vertices(), [Point::new(1.0, 1.0)]);
//! assert_eq!(diagram.cell(0).neighbours().collect::<Vec<_>>(), [1, 2]);
//!
//! let cells = diagram.clip(&Rect::new([0.0, 0.0], [3.0, 3.0])?);
//! assert_eq!(cells.area(3), 4.0);
//! # Ok::<(), voronoi_geom::Error>(())
//! ```

mod cell;
mod cells;
mod clip;
#[doc(hidden)]
pub mod construct;
mod diagram;
mod edge;
mod power;
mod site;
mod sphere;
mod threads;
mod to_dcel;
mod vertex;

pub use cell::Cell;
pub use cells::Cells;
pub use diagram::Diagram;
pub use edge::{Edge, EdgeShape};
pub use power::PowerDiagram;
pub use site::Site;
#[doc(hidden)]
pub use sphere::Arc;
pub use sphere::SphereDiagram;
pub use threads::Threads;
#[doc(hidden)]
pub use threads::Workers;
pub use vertex::{Vertex, VertexId};
