//! Conversions to and from `geo-types`.

use geo_types as geo;

use crate::{Error, Point, Polygon, Rect, Segment};

impl From<geo::Coord> for Point {
    fn from(geo::Coord { x, y }: geo::Coord) -> Self {
        Self { x, y }
    }
}

impl From<geo::Point> for Point {
    fn from(point: geo::Point) -> Self {
        point.0.into()
    }
}

impl From<Point> for geo::Coord {
    fn from(Point { x, y }: Point) -> Self {
        Self { x, y }
    }
}

impl From<Point> for geo::Point {
    fn from(point: Point) -> Self {
        Self(point.into())
    }
}

impl From<Segment> for geo::Line {
    fn from(Segment { start, end }: Segment) -> Self {
        Self::new(start, end)
    }
}

impl From<Rect> for geo::Rect {
    fn from(rect: Rect) -> Self {
        Self::new(rect.min(), rect.max())
    }
}

impl TryFrom<geo::Rect> for Rect {
    type Error = Error;

    fn try_from(rect: geo::Rect) -> Result<Self, Error> {
        Self::new(rect.min(), rect.max())
    }
}

impl<C: AsRef<[Point]>> From<Polygon<C>> for geo::Polygon {
    fn from(polygon: Polygon<C>) -> Self {
        Self::new(polygon.corners().iter().copied().collect(), Vec::new())
    }
}
