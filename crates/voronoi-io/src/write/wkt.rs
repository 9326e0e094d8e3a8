//! Well-known text.

use voronoi_geom::Point;

use super::Text;
use crate::layer::{Geometry, Layer};
use crate::shortest::push_float;

pub(super) struct Wkt<'a, 'data>(pub(super) &'a Layer<'data>);

impl Text for Wkt<'_, '_> {
    fn push_feature(&self, feature: usize, out: &mut String) {
        push_geometry(out, &(self.0.geometry)(feature));
        out.push('\n');
    }
}

pub(super) fn push_geometry(out: &mut String, geometry: &Geometry<'_>) {
    match geometry {
        Geometry::Empty => out.push_str("POLYGON EMPTY"),
        Geometry::Point(point) => {
            out.push_str("POINT ");
            push_points(out, [point]);
        }
        Geometry::Line(ends) => {
            out.push_str("LINESTRING ");
            push_points(out, ends);
        }
        Geometry::Polygon(corners) => {
            out.push_str("POLYGON (");
            push_points(out, corners.iter().chain(corners.first()));
            out.push(')');
        }
    }
}

fn push_points<'p>(out: &mut String, points: impl IntoIterator<Item = &'p Point>) {
    for (index, point) in points.into_iter().enumerate() {
        out.push_str(if index == 0 { "(" } else { ", " });
        push_float(out, point.x);
        out.push(' ');
        push_float(out, point.y);
    }
    out.push(')');
}
