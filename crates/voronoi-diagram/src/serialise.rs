//! Results for `serde`. They are not read back: store the sites, and build again.

use serde::{Serialize, Serializer};
use voronoi_geom::Point;

use crate::{Cells, Diagram, VertexId};

#[derive(Serialize)]
struct Whole<'a> {
    sites: Vec<&'a Point>,
    cell_of: Vec<usize>,
    vertices: &'a [Point],
    edges: Vec<Edge>,
}

#[derive(Serialize)]
struct Edge {
    sites: [usize; 2],
    vertices: [Option<usize>; 2],
}

/// As `sites`, `cell_of`, `vertices`, and `edges` that each have `sites` and `vertices`.
impl Serialize for Diagram {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let edge = |edge: crate::Edge| Edge {
            sites: edge.sites(),
            vertices: edge.vertices().map(|end| end.map(VertexId::index)),
        };
        let cell_of = (0..self.site_count()).map(|site| self.cell_of(site)).collect();
        let (sites, edges) = (self.sites().collect(), self.edges().map(edge).collect());
        Whole { sites, cell_of, vertices: self.vertices(), edges }.serialize(serializer)
    }
}

/// As the corners of each polygon.
impl Serialize for Cells {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.polygons())
    }
}
