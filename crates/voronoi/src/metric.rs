//! The ways to measure distance.

use voronoi_cells::lp::Norm;

/// How to tell which site is nearest.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Metric {
    /// As the crow flies, in the plane.
    #[default]
    Euclidean,
    /// Over the Earth, in metres. Coordinates are longitude and latitude in degrees, and areas are in
    /// square metres. See [`SphereDiagram`](crate::SphereDiagram) and [`globe`](crate::globe).
    GreatCircle,
    /// By an Lp norm, such as [`Norm::MANHATTAN`] or [`Norm::CHEBYSHEV`]. See [`lp`](crate::lp).
    Lp(Norm),
    /// By squared distance minus weight, with one weight for each site. See
    /// [`PowerDiagram`](crate::PowerDiagram).
    Power(Vec<f64>),
}
