//! One geometry of GeoJSON or WKT, with its collections flattened.

use super::error::quoted;
use super::number::Coordinate;
use crate::rows::Shape;

pub(super) const EMPTY: &str = "the geometry is empty";

pub(super) struct Geometry<T> {
    /// Each point is a row, so each is valid or invalid on its own.
    pub(super) points: Vec<Result<[T; 2], String>>,
    pub(super) polygons: Shape<T>,
    pub(super) has_lines: bool,
}

impl<T> Default for Geometry<T> {
    fn default() -> Self {
        Self { points: Vec::new(), polygons: Vec::new(), has_lines: false }
    }
}

impl<T> Geometry<T> {
    /// A polygon with no corners adds nothing.
    pub(super) fn add_polygon(&mut self, rings: Vec<Vec<[T; 2]>>) -> Result<(), String> {
        match rings.iter().filter(|ring| ring.is_empty()).count() {
            empty if empty == rings.len() => {}
            0 => self.polygons.push(rings),
            _ => return Err("a ring of the polygon is empty".to_owned()),
        }
        Ok(())
    }
}

/// Neither format has decimal commas or thousands marks.
pub(super) fn position<T: Coordinate>(x: &str, y: &str) -> Result<[T; 2], String> {
    let coordinate = |axis: &str, text: &str| {
        T::parse(text)
            .or_else(|_| T::parse(&text.trim().replace('\u{2212}', "-")))
            .map_err(|why| format!("{axis} is {}, {why}", quoted(text)))
    };
    Ok([coordinate("x", x)?, coordinate("y", y)?])
}
