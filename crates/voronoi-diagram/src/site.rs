//! What can be given as a site.

use voronoi_geom::{Kernel, Point, RationalPoint};

/// A type that the algorithms take as a site: `[f64; 2]`, [`Point`] or [`RationalPoint`]. Implement
/// it to pass a slice of your own records.
pub trait Site: Sync {
    /// The kind of point in the resulting diagram.
    type Point: Kernel;

    /// Where the site is. Every call must give the same answer.
    fn position(&self) -> Self::Point;
}

impl Site for [f64; 2] {
    type Point = Point;

    #[inline(always)]
    fn position(&self) -> Point {
        self.into()
    }
}

impl Site for Point {
    type Point = Self;

    #[inline(always)]
    fn position(&self) -> Self {
        *self
    }
}

impl Site for RationalPoint {
    type Point = Self;

    fn position(&self) -> Self {
        self.clone()
    }
}

#[cfg(feature = "geo-types")]
impl Site for geo_types::Point {
    type Point = Point;

    #[inline(always)]
    fn position(&self) -> Point {
        (*self).into()
    }
}

#[cfg(feature = "geo-types")]
impl Site for geo_types::Coord {
    type Point = Point;

    #[inline(always)]
    fn position(&self) -> Point {
        (*self).into()
    }
}
