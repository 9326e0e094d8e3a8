//! The algorithm.
//!
//! Degenerate input needs three rules, and no tolerance:
//!
//! - At one height, sites come before circle events, and from left to right.
//! - A site exactly under a breakpoint splits the arc on the right. The piece of no length that this
//!   leaves has its circle event at once.
//! - Neighbouring arcs that vanish in one point are closed together, in one vertex.

use voronoi_diagram::construct::Sites;
use voronoi_diagram::{Diagram, Site, Threads};
use voronoi_ds::{NodeId, Side, VertexId};
use voronoi_geom::{Error, Kernel, Location, Orientation, Point, in_circle, orientation};

use crate::beach_line::{BeachLine, Breakpoint};
use crate::edges::{Edges, OpenDcel};
use crate::events::{CircleEvent, Events, Next};

/// What one step of a [`Sweep`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The line reached the site with this index, which now has an arc.
    Site(usize),
    /// One arc or more vanished in this new vertex of the [DCEL](Sweep::dcel).
    Circle(VertexId),
}

/// A sweep from top to bottom that can be run one event at a time, and read in between.
///
/// Sites are named by their index in the input, and a repeated site by its first. The
/// [crate's front page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Sweep<P = Point> {
    /// Ranked in the order that the line meets them.
    pub(crate) sites: Sites<P>,
    pub(crate) events: Events,
    pub(crate) beach_line: BeachLine,
    pub(crate) edges: Edges<P>,
    pub(crate) last: Option<Event>,
    threads: Threads,
    /// The breakpoints that meet in the vertex being made.
    meeting: Vec<Breakpoint>,
}

impl<P: Kernel> Sweep<P> {
    /// A sweep whose line is still above all the sites. The `threads` sort them and finish the
    /// diagram; the sweep itself runs on one.
    ///
    /// # Errors
    ///
    /// If a site is not finite, or there are more than 2^28.
    pub fn new(sites: &[impl Site<Point = P>], threads: Threads) -> Result<Self, Error> {
        let downwards = |a: &P, b: &P| b.compare_y(a).then_with(|| a.compare_x(b));
        let sites = threads.run(sites.len(), |workers| Sites::sorted(sites, downwards, workers))?;
        Ok(Self {
            events: Events::default(),
            beach_line: BeachLine::default(),
            edges: Edges::new(sites.points().len()),
            last: None,
            meeting: Vec::new(),
            sites,
            threads,
        })
    }

    /// Handles the next event; `None` when there are no more.
    pub fn step(&mut self) -> Option<Event> {
        self.last = Some(match self.events.pop(self.sites.points())? {
            Next::Site(site) => Event::Site(self.split_arc_above(site)),
            Next::Circle(circle) => Event::Circle(self.close_arc(&circle)),
        });
        self.last
    }

    /// Runs to the end and returns the diagram. [`Diagram::to_dcel`] closes that with a box.
    pub fn into_diagram(mut self) -> Diagram<P> {
        self.finish();
        let Self { sites, edges, threads, .. } = self;
        let half_edges = edges.into_half_edges(&sites);
        threads.run(sites.points().len(), |workers| {
            Diagram::from_half_edges(sites, &half_edges, threads, workers)
        })
    }

    /// Runs to the end and returns the DCEL as it is, with edges that run to infinity.
    pub fn into_dcel(mut self) -> OpenDcel<P> {
        self.finish();
        self.edges.dcel
    }

    fn finish(&mut self) {
        while self.step().is_some() {}
        self.edges.link_at_infinity(self.beach_line.breakpoints().map(|at| at.edge));
    }

    /// A site event: the site's arc goes into the middle of the arc above it, and the two new
    /// breakpoints start to trace one edge, in opposite directions. Returns the site's index.
    fn split_arc_above(&mut self, site: u32) -> usize {
        let (points, index) = (self.sites.points(), self.sites.index(site));
        self.edges.add_cell(index);
        if points[site as usize].compare_y(&points[0]).is_eq() {
            // On the first line there is no arc above, and the edges come in from infinity.
            let edge = (site > 0).then(|| self.edges.start_at_top([site - 1, site]));
            self.beach_line.append(site, edge);
            return index;
        }
        let (arc, above) = self.beach_line.arc_above(site, points);
        let edge = self.edges.start([above, site]);
        self.cancel_circle(arc);
        for piece in self.beach_line.split(arc, site, edge) {
            self.predict_circle(piece);
        }
        index
    }

    /// A circle event: the edges on both sides of the arc end in a vertex, and a new one starts there.
    fn close_arc(&mut self, circle: &CircleEvent) -> VertexId {
        self.beach_line.replace_event(circle.arc, None);
        let mut ends = self.beach_line.neighbours(circle.arc);
        if self.events.may_tie_with(circle) {
            ends = [Side::Left, Side::Right]
                .map(|side| self.first_lasting(ends[side as usize], side, circle));
        }
        self.cancel_circle(ends[0]);
        self.cancel_circle(ends[1]);

        let breakpoint = self.beach_line.remove_between(ends, &mut self.meeting);
        let vertex;
        (vertex, *breakpoint) = self.edges.meet(&self.meeting, self.sites.points());
        self.predict_circle(ends[0]);
        self.predict_circle(ends[1]);
        vertex
    }

    /// The first arc from `arc` towards `side` that does not vanish in the centre of `circle`. The
    /// events of those that do are cancelled.
    fn first_lasting(&mut self, mut arc: NodeId, side: Side, circle: &CircleEvent) -> NodeId {
        while let Some(event) = self.beach_line.event(arc) {
            let point = |rank: u32| &self.sites.points()[rank as usize];
            let [a, b, c] = circle.sites.map(point);
            let beyond = point(self.events.sites_of(event)[2 * side as usize]);
            if in_circle(c, b, a, beyond) != Location::Boundary {
                break;
            }
            self.cancel_circle(arc);
            arc = self.beach_line.neighbours(arc)[side as usize];
        }
        arc
    }

    /// The breakpoints beside an arc converge just if its site and its neighbours' turn clockwise.
    #[inline]
    fn predict_circle(&mut self, arc: NodeId) {
        let points = self.sites.points();
        let Some(sites) = self.beach_line.triple(arc) else { return };
        let [a, b, c] = sites.map(|rank| &points[rank as usize]);
        if sites[0] != sites[2] && orientation(a, b, c) == Orientation::Clockwise {
            let event = self.events.push(arc, sites, points);
            self.beach_line.replace_event(arc, Some(event));
        }
    }

    /// An arc that is split or gets a new neighbour had a false alarm.
    #[inline]
    fn cancel_circle(&mut self, arc: NodeId) {
        if let Some(event) = self.beach_line.replace_event(arc, None) {
            self.events.cancel(event, self.sites.points());
        }
    }
}
