//! Planar shapes and exact geometric predicates.
//!
//! Every yes-or-no answer in this crate is exact for the coordinates as given, over all finite
//! `f64` and over fractions. The y axis points up. Coordinates are expected to be finite: with a
//! NaN or an infinity nothing panics, but the answer means nothing.
//!
//! ```
//! use voronoi_geom::{Location, Orientation, Point, Triangle, in_circle, orientation};
//!
//! let [a, b, c] = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]].map(Point::from);
//! assert_eq!(Triangle::new(a, b, c).circumcentre(), Some(Point::new(1.0, 1.0)));
//! assert_eq!(in_circle(&a, &b, &c, &Point::new(2.0, 2.0)), Location::Boundary);
//!
//! // The smallest double there is still makes a turn.
//! assert_eq!(orientation(&a, &b, &Point::new(1.0, 5e-324)), Orientation::CounterClockwise);
//! ```

mod arithmetic;
mod bisector;
mod circumcentre;
mod crossing;
mod error;
pub mod globe;
mod hull;
mod kernel;
mod line;
mod point;
mod polygon;
mod predicates;
mod rational;
mod rect;
pub mod sweep;
#[cfg(test)]
mod testing;
mod triangle;
mod weighted;

pub use bisector::Bisector;
pub use error::Error;
pub use hull::convex_hull;
pub use kernel::Kernel;
pub use line::{Line, Ray, Segment};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use point::Point;
pub use polygon::Polygon;
#[doc(hidden)]
pub use predicates::{Lifted, compare_reach, is_surely_left_turn};
pub use predicates::{Location, Orientation, compare_distance, in_circle, orientation};
pub use rational::{RationalPoint, ToRational};
pub use rect::Rect;
pub use triangle::{Circle, Triangle};
#[doc(hidden)]
pub use weighted::Weighted;
