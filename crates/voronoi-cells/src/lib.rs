//! Voronoi diagrams worked out cell by cell.
//!
//! ```
//! use voronoi_cells::{Point, half_planes};
//!
//! let sites = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [9.0, 0.0]];
//! let cell = half_planes::cell(&sites, 0)?;
//! assert_eq!(cell.neighbours(), [1, 2]);
//! assert_eq!(cell.vertices(), [Point::new(1.0, 1.0)]);
//! # Ok::<(), voronoi_cells::Error>(())
//! ```

pub mod half_planes;

pub use voronoi_diagram::{Diagram, Site, Threads};
pub use voronoi_geom::{Error, Point, RationalPoint, Rect};
