//! Reading a sweep between two events. All of it is worked out on request.

use std::fmt;

use voronoi_diagram::construct::Sites;
use voronoi_ds::tree::Node;
use voronoi_ds::{EventId, HalfEdgeId, NodeId, Side};
use voronoi_geom::{Circle, Kernel, Point};

use crate::beach_line::{Breakpoint, Part};
use crate::events::positions;
use crate::{Event, LIVE, OpenDcel, Sweep};

/// A circle event in the queue. It may yet be cancelled as a false alarm.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PendingCircle {
    /// Its handle, which no other event of this sweep has.
    pub id: EventId,
    /// The arc that would vanish.
    pub arc: NodeId,
    /// The sites of the arc before that one, of itself and of the next.
    pub sites: [usize; 3],
    /// The circle through them, rounded. The event is at its bottom.
    pub circle: Circle,
}

/// What a node of the beach line's tree stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BeachPart {
    /// A leaf: a piece of the parabola of this site.
    Arc(usize),
    /// An inner node: the point where two arcs meet.
    Breakpoint {
        /// The sites of the arcs on its left and on its right.
        sites: [usize; 2],
        /// The half-edge whose tip it is.
        edge: HalfEdgeId,
    },
}

/// A node of the beach line's AVL tree.
pub struct BeachNode<'a, P = Point> {
    node: Node<'a, Part>,
    sites: &'a Sites<P>,
}

impl<P: Kernel> BeachNode<'_, P> {
    /// Its handle, which it keeps through rebalancing and no other node of this sweep has.
    pub fn id(&self) -> NodeId {
        self.node.id()
    }

    /// The arc or breakpoint that it is.
    pub fn part(&self) -> BeachPart {
        match *self.node.value() {
            Part::Arc { site, .. } => BeachPart::Arc(self.sites.index(site)),
            Part::Breakpoint(Breakpoint { sites, edge }) => {
                BeachPart::Breakpoint { sites: sites.map(|rank| self.sites.index(rank)), edge }
            }
        }
    }

    /// Its left and right child; `None` for an arc.
    pub fn children(&self) -> Option<[Self; 2]> {
        let child = |side| self.node.child(side).map(|node| Self { node, sites: self.sites });
        Some([child(Side::Left)?, child(Side::Right)?])
    }
}

impl<P: Kernel> fmt::Debug for BeachNode<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("BeachNode").field(&self.id()).field(&self.part()).finish()
    }
}

impl<P: Kernel> Sweep<P> {
    /// The y of the last event, rounded; `None` before the first.
    pub fn sweep_line(&self) -> Option<f64> {
        let point = |index: usize| self.sites.points()[self.sites.rank(index) as usize].rounded();
        Some(match self.last? {
            Event::Site(site) => point(site).y,
            Event::Circle(vertex) => {
                let vertex = self.dcel().vertex(vertex).expect(LIVE);
                let (centre, cell) = (vertex.data().rounded(), vertex.outgoing().next()?.face()?);
                centre.y - centre.distance(point(*cell.data()))
            }
        })
    }

    /// The site of each arc of the beach line, from left to right.
    pub fn arcs(&self) -> impl Iterator<Item = usize> {
        self.beach_line.sites().map(|rank| self.sites.index(rank))
    }

    /// The root of the beach line's tree; `None` before the first event.
    pub fn beach_line(&self) -> Option<BeachNode<'_, P>> {
        self.beach_line.tree.root().map(|node| BeachNode { node, sites: &self.sites })
    }

    /// The sites that the line has yet to reach, in the order that it will.
    pub fn pending_sites(&self) -> impl ExactSizeIterator<Item = usize> {
        (self.events.next_site..self.sites.points().len() as u32).map(|rank| self.sites.index(rank))
    }

    /// The circle events in the queue, the highest first.
    pub fn pending_circles(&self) -> Vec<PendingCircle> {
        let points = self.sites.points();
        let mut events: Vec<_> = self.events.circles.iter().collect();
        events.sort_by(|(_, a), (_, b)| b.compare(a, points));
        let circles = events.into_iter().filter_map(|(id, event)| {
            let [a, b, c] = positions(event.sites, points);
            let centre = P::circumcentre(a, b, c)?.rounded();
            let circle = Circle { centre, radius: centre.distance(a.rounded()) };
            let sites = event.sites.map(|rank| self.sites.index(rank));
            Some(PendingCircle { id, arc: event.arc, sites, circle })
        });
        circles.collect()
    }

    /// The vertices, edges and cells so far.
    pub fn dcel(&self) -> &OpenDcel<P> {
        &self.edges.dcel
    }
}
