//! A diagram's topology as plain lists, free of its vertex numbering.

use anyhow::{Result, ensure};
use voronoi::{Diagram, Kernel, VertexId};

/// Vertices are numbered in the order in which the edges first mention them.
#[derive(Clone)]
pub(super) struct Outline {
    pub(super) cell_of: Vec<usize>,
    /// The left and right site, and the start and end.
    pub(super) edges: Vec<([usize; 2], [Option<usize>; 2])>,
    /// The sites round each vertex, from the lowest.
    pub(super) rings: Vec<Vec<usize>>,
    pub(super) triangles: Vec<[usize; 3]>,
    /// The diagram's own name for each vertex.
    pub(super) ids: Vec<VertexId>,
}

impl Outline {
    pub(super) fn of<P: Kernel>(diagram: &Diagram<P>) -> Result<Self> {
        let mut numbers = vec![None; diagram.vertices().len()];
        let mut ids = Vec::new();
        let mut number = |id: VertexId| {
            *numbers[id.index()].get_or_insert_with(|| {
                ids.push(id);
                ids.len() - 1
            })
        };
        let edges = diagram.edges();
        let edges =
            edges.map(|edge| (edge.sites(), edge.vertices().map(|end| end.map(&mut number))));
        let edges = edges.collect();
        ensure!(ids.len() == numbers.len(), "a vertex has no edge");
        let rings = ids.iter().map(|&id| diagram.vertex(id).sites().collect()).collect();
        let cell_of = (0..diagram.site_count()).map(|site| diagram.cell_of(site)).collect();
        Ok(Self { cell_of, edges, rings, triangles: diagram.triangles(), ids })
    }

    pub(super) fn positions<'a, P: Kernel>(&self, diagram: &'a Diagram<P>) -> Vec<&'a P> {
        self.ids.iter().map(|id| &diagram.vertices()[id.index()]).collect()
    }

    /// Every edge, both ways round.
    pub(super) fn half_edges(&self) -> impl Iterator<Item = ([usize; 2], [Option<usize>; 2])> {
        self.edges
            .iter()
            .flat_map(|&edge @ ([left, right], [start, end])| [edge, ([right, left], [end, start])])
    }
}

impl PartialEq for Outline {
    fn eq(&self, other: &Self) -> bool {
        (&self.cell_of, &self.edges, &self.rings, &self.triangles)
            == (&other.cell_of, &other.edges, &other.rings, &other.triangles)
    }
}
