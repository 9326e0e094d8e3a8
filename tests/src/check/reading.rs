//! Cells, edges and vertices all tell the same story as the list of edges.

use anyhow::{Context, Result, ensure};
use num_traits::Signed;
use voronoi::{Cell, Diagram, Edge, EdgeShape, Kernel, Point, Vertex};

use super::outline::Outline;
use super::pair;
use crate::oracle::grid::Grid;
use crate::oracle::polygon::cyclic_pairs;

/// An edge's left and right site, and the indices of its start and end.
type Plain = ([usize; 2], [Option<usize>; 2]);

fn plain<P: Kernel>(edge: Edge<'_, P>) -> Plain {
    (edge.sites(), edge.vertices().map(|end| end.map(|id| id.index())))
}

pub(super) fn check<P: Kernel>(diagram: &Diagram<P>, outline: &Outline) -> Result<()> {
    ensure!(diagram.edge_count() == outline.edges.len(), "edge_count() is wrong");
    let mut half_edges = Vec::new();
    for edge in diagram.edges() {
        let ([left, right], [start, end]) = plain(edge);
        let reversed = plain(edge.reversed());
        ensure!(reversed == ([right, left], [end, start]), "edge {left}|{right} reverses wrongly");
        half_edges.extend([plain(edge), reversed]);
    }
    half_edges.sort_unstable();

    let distinct = (0..diagram.site_count()).filter(|&site| outline.cell_of[site] == site);
    ensure!(diagram.cells().map(|cell| cell.index()).eq(distinct), "cells() is wrong");
    for (site, &first) in outline.cell_of.iter().enumerate() {
        ensure!(diagram.cell(site).index() == first, "cell({site}) is not cell {first}");
    }
    let mut round_cells = Vec::new();
    for cell in diagram.cells() {
        round_cells.extend(edges_of_cell(cell).with_context(|| format!("cell {}", cell.index()))?);
    }
    round_cells.sort_unstable();
    ensure!(round_cells == half_edges, "the cells' edges are not the diagram's");

    let indices = diagram.vertex_ids().map(|id| id.index());
    ensure!(indices.eq(0..diagram.vertices().len()), "vertex_ids() is wrong");
    let mut round_vertices = Vec::new();
    for id in diagram.vertex_ids() {
        let vertex = diagram.vertex(id);
        ensure!(*vertex.position() == diagram.vertices()[id.index()], "{id:?} has two positions");
        round_vertices.extend(edges_of_vertex(vertex).with_context(|| format!("{id:?}"))?);
    }
    round_vertices.sort_unstable();
    half_edges.retain(|(_, [start, _])| start.is_some());
    ensure!(round_vertices == half_edges, "the vertices' edges are not the diagram's");
    Ok(())
}

/// Edges that have the cell on their left and join end to start run counter-clockwise.
fn edges_of_cell<P: Kernel>(cell: Cell<'_, P>) -> Result<Vec<Plain>> {
    let edges: Vec<_> = cell.edges().map(plain).collect();
    ensure!(
        edges.iter().all(|([left, _], _)| *left == cell.index()),
        "it is not on its edges' left"
    );
    ensure!(cyclic_pairs(&edges).all(|(a, b)| a.1[1] == b.1[0]), "its edges do not join up");
    ensure!(
        cell.neighbours().eq(edges.iter().map(|([_, right], _)| *right)),
        "neighbours() is wrong"
    );
    let bounded = !edges.is_empty() && edges.iter().all(|(_, [start, _])| start.is_some());
    ensure!(cell.is_bounded() == bounded, "is_bounded() is wrong");
    let vertices = cell.vertices().map(|vertex| vertex.id().index());
    ensure!(vertices.eq(edges.iter().filter_map(|(_, [_, end])| *end)), "vertices() is wrong");
    let first = edges.iter().min_by_key(|([_, right], [start, _])| (start.is_some(), right));
    ensure!(edges.first() == first, "its edges start at the wrong one");
    Ok(edges)
}

/// Going counter-clockwise, the site on one edge's left is on the next one's right.
fn edges_of_vertex<P: Kernel>(vertex: Vertex<'_, P>) -> Result<Vec<Plain>> {
    let edges: Vec<_> = vertex.edges().map(plain).collect();
    let here = Some(vertex.id().index());
    ensure!(edges.iter().all(|(_, [start, _])| *start == here), "an edge does not leave it");
    ensure!(cyclic_pairs(&edges).all(|(a, b)| a.0[0] == b.0[1]), "its edges are out of order");
    ensure!(vertex.sites().eq(edges.iter().map(|([_, right], _)| *right)), "sites() is wrong");
    ensure!(vertex.sites().next() == vertex.sites().min(), "its sites start at the wrong one");
    let neighbours = vertex.neighbours().map(|id| id.index());
    ensure!(neighbours.eq(edges.iter().filter_map(|(_, [_, end])| *end)), "neighbours() is wrong");
    Ok(edges)
}

/// Each edge's shape has the edge's own vertices, and heads the right way.
pub(super) fn shapes(diagram: &Diagram) -> Result<()> {
    for edge in diagram.edges() {
        let [left, right] = edge.sites().map(|site| *diagram.site(site));
        let ends = edge.vertices().map(|end| end.map(|id| diagram.vertices()[id.index()]));
        let fits = match (edge.shape(), ends) {
            (EdgeShape::Segment(segment), [Some(start), Some(end)]) => {
                (segment.start, segment.end) == (start, end)
            }
            (EdgeShape::Ray(ray), [Some(start), None]) => {
                ray.origin == start && heads_between(left, right, ray.direction)
            }
            (EdgeShape::Ray(ray), [None, Some(end)]) => {
                ray.origin == end && heads_between(right, left, ray.direction)
            }
            (EdgeShape::Line(line), [None, None]) => heads_between(left, right, line.direction),
            _ => false,
        };
        ensure!(fits, "edge {:?} is not {:?}", edge.sites(), edge.shape());
    }
    Ok(())
}

/// Whether `direction` is a left turn from `right - left`, within 2⁻⁵⁰ of a right angle.
fn heads_between(left: Point, right: Point, direction: [f64; 2]) -> bool {
    let grid = Grid::holding([pair(left), pair(right), direction]);
    let (across, along) = (&grid.point(right) - &grid.point(left), grid.point(direction));
    across.cross(&along) > across.dot(&along).abs() << 50
}
