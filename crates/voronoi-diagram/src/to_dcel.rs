//! The diagram as a DCEL that can be changed.

use std::collections::HashMap;

use voronoi_ds::Dcel;
use voronoi_geom::{Point, Rect};

use crate::Diagram;

impl Diagram {
    /// The cells, [clipped](Self::clip) to `rect`, as a DCEL closed by that box.
    ///
    /// Each corner is a vertex. Each cell that has a polygon is a face whose data is the index of its
    /// site, in input order, and one last face with `None` is outside the box.
    ///
    /// ```
    /// let diagram = voronoi_delaunay::diagram(&[[1.0, 1.0], [3.0, 1.0]])?;
    /// let dcel = diagram.to_dcel(&voronoi_geom::Rect::new([0.0, 0.0], [4.0, 2.0])?);
    /// assert_eq!((dcel.vertices().len(), dcel.edges().len(), dcel.faces().len()), (6, 7, 3));
    /// # Ok::<(), voronoi_geom::Error>(())
    /// ```
    pub fn to_dcel(&self, rect: &Rect) -> Dcel<Point, (), Option<usize>> {
        let cells = self.clip(rect);
        let (mut corners, mut numbers) = (Vec::new(), HashMap::new());
        let mut number = |corner: &Point| {
            *numbers.entry([corner.x, corner.y].map(f64::to_bits)).or_insert_with(|| {
                corners.push(*corner);
                corners.len() - 1
            })
        };
        let rings: Vec<(_, Vec<_>)> = (cells.polygons().enumerate())
            .filter(|(_, polygon)| !polygon.is_empty())
            .map(|(index, polygon)| (Some(index), polygon.iter().map(&mut number).collect()))
            .collect();
        Dcel::from_rings(corners, rings, None).expect("clipped cells tile their box").dcel
    }
}
