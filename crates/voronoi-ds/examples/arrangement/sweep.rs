//! Bentley and Ottmann's sweep, from left to right: O((n + k) log n) for n segments, k crossings.
//!
//! The sweep line leans by a hair, so that it meets points of equal x from the bottom up and a
//! vertical segment is merely the steepest. All that happens at one point is handled at once.

use voronoi_ds::dcel::HalfEdge;
use voronoi_ds::tree::Node;
use voronoi_ds::{AvlTree, Dcel, Error, EventId, EventQueue, HalfEdgeId, NodeId, Side, VertexId};

use crate::geometry::{Point, Segment};

/// Vertices hold their positions. The first boundary of a bounded face is its outer one.
pub(crate) type Arrangement = Dcel<Point, (), Extent>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Bounded,
    Unbounded,
}

/// The subdivision of the plane by the segments. Where they overlap they make one edge, and one of
/// no length makes a vertex.
pub(crate) fn arrange(segments: &[Segment]) -> Result<Arrangement, Error> {
    let mut sweep = Sweep::default();
    for &segment in segments {
        sweep.events.push(Event { at: segment.start, starting: Some(segment) });
        sweep.events.push(Event { at: segment.end, starting: None });
    }
    while let Some(at) = sweep.events.peek().map(|event| event.at) {
        sweep.visit(at)?;
    }
    sweep.make_faces()
}

/// The start of a segment, or else an end or a crossing.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    at: Point,
    starting: Option<Segment>,
}

/// An edge that the sweep line crosses.
struct Strand {
    /// Of the segments along it, the one that goes furthest.
    segment: Segment,
    /// The half-edge that runs rightwards. Its end is not known yet.
    edge: HalfEdgeId,
    /// Its crossing with the strand above.
    crossing: Option<EventId>,
}

/// What the sweep saw at a vertex from which edges leave rightwards.
struct Departure {
    /// Those edges, from the bottom up.
    edges: Vec<HalfEdgeId>,
    /// The nearest edge under the vertex.
    floor: Option<HalfEdgeId>,
}

#[derive(Default)]
struct Sweep {
    events: EventQueue<Event>,
    /// From the bottom up.
    strands: AvlTree<Strand>,
    dcel: Arrangement,
    departures: Vec<Departure>,
}

impl Sweep {
    fn visit(&mut self, at: Point) -> Result<(), Error> {
        let vertex = self.dcel.add_vertex(at);
        let [below, _] = self.strands.partition(|strand| strand.segment.compare_with(at).is_lt());
        let floor = below.map(|node| node.value().edge);
        let below = below.map(Node::id);

        self.cancel_crossing(below)?;
        let (arriving, mut segments) = self.end_strands(below, at)?;
        while self.events.peek().is_some_and(|event| event.at == at) {
            segments.extend(self.events.pop().and_then(|event| event.starting));
        }
        segments.retain(|segment| segment.end > at);
        let (leaving, top) = self.start_strands(below, segments)?;
        self.link_round(vertex, &leaving, &arriving)?;

        self.foresee_crossing(below)?;
        if !leaving.is_empty() {
            self.foresee_crossing(top)?;
            self.departures.push(Departure { edges: leaving, floor });
        }
        Ok(())
    }

    /// Removes the strands through a point, which lie just above `below`, and returns their edges
    /// and segments from the bottom up.
    fn end_strands(
        &mut self,
        below: Option<NodeId>,
        at: Point,
    ) -> Result<(Vec<HalfEdgeId>, Vec<Segment>), Error> {
        let mut ended = (Vec::new(), Vec::new());
        while let Some(node) = self.above(below)?
            && node.value().segment.compare_with(at).is_eq()
        {
            let id = node.id();
            self.cancel_crossing(Some(id))?;
            let strand = self.strands.remove(id)?;
            ended.extend([(strand.edge, strand.segment)]);
        }
        Ok(ended)
    }

    /// Starts one strand for each direction among the segments, just above `below`. Returns their
    /// edges from the bottom up, and the topmost strand.
    fn start_strands(
        &mut self,
        mut below: Option<NodeId>,
        mut segments: Vec<Segment>,
    ) -> Result<(Vec<HalfEdgeId>, Option<NodeId>), Error> {
        segments.sort_by(|a, b| a.compare_slopes(b).then(b.end.cmp(&a.end)));
        segments.dedup_by(|a, b| a.compare_slopes(b).is_eq());
        let mut edges = Vec::new();
        for segment in segments {
            let edge = self.dcel.add_edge([(), ()]);
            let strand = Strand { segment, edge, crossing: None };
            below = Some(match below {
                Some(below) => self.strands.insert_beside(below, Side::Right, strand)?,
                None => self.strands.insert_at_end(Side::Left, strand),
            });
            edges.push(edge);
        }
        Ok((edges, below))
    }

    /// Counter-clockwise round a vertex is up its right side and then down its left.
    fn link_round(
        &mut self,
        vertex: VertexId,
        leaving: &[HalfEdgeId],
        arriving: &[HalfEdgeId],
    ) -> Result<(), Error> {
        let fan = leaving.iter().copied().chain(arriving.iter().rev().map(|edge| edge.twin()));
        for (edge, after) in fan.clone().zip(fan.cycle().skip(1)) {
            self.dcel.set_origin(edge, vertex)?;
            self.dcel.link(after.twin(), edge)?;
        }
        Ok(())
    }

    fn foresee_crossing(&mut self, lower: Option<NodeId>) -> Result<(), Error> {
        if let Some(lower) = lower
            && let node = self.strands.node(lower)?
            && let Some(upper) = node.successor()
            && let Some(at) = node.value().segment.rises_through(&upper.value().segment)
        {
            let event = self.events.push(Event { at, starting: None });
            self.strands.value_mut(lower)?.crossing = Some(event);
        }
        Ok(())
    }

    /// Only neighbours keep their crossing in the queue, which so stays O(n).
    fn cancel_crossing(&mut self, lower: Option<NodeId>) -> Result<(), Error> {
        if let Some(lower) = lower
            && let Some(event) = self.strands.value_mut(lower)?.crossing.take()
        {
            self.events.cancel(event)?;
        }
        Ok(())
    }

    fn above(&self, strand: Option<NodeId>) -> Result<Option<Node<'_, Strand>>, Error> {
        Ok(match strand {
            Some(id) => self.strands.node(id)?.successor(),
            None => self.strands.first(),
        })
    }

    /// Each boundary is first met at its leftmost vertex. If it passes round the left of that
    /// vertex, on to the topmost edge, it is a hole in the face over the floor. If it only passes
    /// between edges, it encloses a new face.
    fn make_faces(mut self) -> Result<Arrangement, Error> {
        let unbounded = self.dcel.add_face(Extent::Unbounded);
        for Departure { edges, floor } in self.departures {
            for &edge in edges.iter().rev() {
                if self.dcel.half_edge(edge)?.face().is_some() {
                    continue;
                }
                let face = if Some(&edge) == edges.last() {
                    let floor = floor.map(|id| self.dcel.half_edge(id)).transpose()?;
                    floor.and_then(HalfEdge::face).map_or(unbounded, |face| face.id())
                } else {
                    self.dcel.add_face(Extent::Bounded)
                };
                self.dcel.set_boundary(edge, face)?;
            }
        }
        Ok(self.dcel)
    }
}
