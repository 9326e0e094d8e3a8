//! Bowyer and Watson's algorithm: insert the sites one by one, each replacing the triangles whose
//! circles it falls in.
//!
//! The sites come in [random rounds, each along a Hilbert curve](crate::order). The randomness keeps
//! the expected number of triangles ever made linear, and the curve keeps each walk short.

use std::hint::select_unpredictable;

use voronoi_diagram::construct::{Face, INFINITY, Side, Twin};
use voronoi_geom::{Kernel, Location, Orientation, in_circle, orientation};

use crate::patch::Patch;

/// Triangulates a patch by inserting its sites in order of rank. Returns an outer side.
pub(crate) fn triangulate<P: Kernel>(mut patch: Patch<'_, P>) -> Side {
    let ranks = patch.ranks();
    let (a, b) = (ranks.start, ranks.start + 1);
    let turn = |c| orientation(patch.point(a), patch.point(b), patch.point(c));
    let Some(c) = (b + 1..ranks.end).find(|&c| turn(c) != Orientation::Collinear) else {
        let mut line: Vec<u32> = ranks.collect();
        line.sort_unstable_by(|&i, &j| patch.point(i).compare_xy(patch.point(j)));
        return patch.start_chain(&line);
    };
    patch.start_triangle(if turn(c) == Orientation::CounterClockwise {
        [a, b, c]
    } else {
        [b, a, c]
    });

    let mut growing = Growing::new(patch);
    for site in (b + 1..ranks.end).filter(|&site| site != c) {
        let point = growing.patch.point(site);
        let face = growing.locate(point);
        let rim = growing.dig_cavity(face, point);
        growing.fill_cavity(rim, site);
    }
    growing.outer_side()
}

/// A triangulation of the sites so far.
struct Growing<'a, P> {
    patch: Patch<'a, P>,
    /// The first face not yet in use.
    unused: u32,
    /// A face of the site inserted last.
    latest: u32,
    /// Three lists about the cavity, side by side so that they share one check of their length.
    scratch: Vec<Scratch>,
    /// By rank within the patch, and last for infinity: the new face whose rim side leaves the site.
    fan: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Scratch {
    /// The sides, seen from outside, that have bounded the cavity at some time.
    frontier: Twin,
    /// Those that bound it in the end.
    rim: Twin,
    /// The faces inside it.
    face: u32,
}

impl<'a, P: Kernel> Growing<'a, P> {
    fn new(patch: Patch<'a, P>) -> Self {
        let first = patch.mesh.first();
        let fan = vec![first + 1; patch.ranks().len() + 1];
        Self { patch, unused: first + 4, latest: first, scratch: vec![Scratch::default(); 64], fan }
    }

    /// Walks from the latest face to one whose circle holds `point`, always across a side that has
    /// the point beyond it. In a Delaunay triangulation such a walk cannot go round in a circle.
    #[inline(always)]
    fn locate(&self, point: &P) -> u32 {
        let (mesh, points) = (&self.patch.mesh, self.patch.points);
        let mut side = Side::new(self.latest, 0);
        if mesh.face(self.latest).is_ghost() {
            side = mesh.twin(self.finite_side(self.latest));
        }
        let is_beyond = |a: &P, b: &P| orientation(a, b, point) == Orientation::Clockwise;
        let at = |rank| self.patch.point(rank);
        let back = is_beyond(at(mesh.site(side)), at(mesh.target(side)));
        side = select_unpredictable(back, mesh.twin(side), side);
        // From here on, the point is not beyond `side`.
        loop {
            let Some(c) = points.get(mesh.apex(side) as usize) else { return side.face() };
            let (a, b) = (at(mesh.site(side)), at(mesh.target(side)));
            let (right, left) = (is_beyond(b, c), is_beyond(c, a));
            if !(right | left) {
                return side.face();
            }
            side = mesh.twin(select_unpredictable(right, side.next(), side.prev()));
        }
    }

    /// Spreads from `start` over all faces whose circles hold `point`. They form a tree, so none is
    /// met twice. Returns the number of sides on the rim, which is two more than that of faces.
    ///
    /// Whether a face is in the cavity is a coin toss to the processor. So each step writes to all
    /// three lists, and the answer only decides which of them grow.
    #[inline(always)]
    fn dig_cavity(&mut self, start: u32, point: &P) -> usize {
        let mesh = &self.patch.mesh;
        for (entry, twin) in self.scratch.iter_mut().zip(mesh.face(start).twins) {
            entry.frontier = twin;
        }
        self.scratch[0].face = start;
        let (mut tested, mut faces) = (0, 1);
        while tested <= 2 * faces {
            if self.scratch.len() <= 2 * faces + 2 {
                self.scratch.resize(4 * faces, Scratch::default());
            }
            let side = self.scratch[tested].frontier.side();
            let face = mesh.face(side.face());
            let location = locate_in_circle(face, self.patch.points, point);
            self.scratch[2 * faces + 1].frontier = face.twins[side.next().corner()];
            self.scratch[2 * faces + 2].frontier = face.twins[side.prev().corner()];
            self.scratch[faces].face = side.face();
            self.scratch[tested + 1 - faces].rim = Twin::new(side, location == Location::Boundary);
            faces += usize::from(location == Location::Inside);
            tested += 1;
        }
        faces + 2
    }

    /// Joins `site` to each of the `rim` sides, reusing the cavity's faces and taking two more.
    ///
    /// A side of the rim is a tie if the site is on the circle beyond it. A side from the new site
    /// never is: it crosses a triangle whose circle held the site strictly.
    #[inline(always)]
    fn fill_cavity(&mut self, rim: usize, site: u32) {
        let (start, last) = (self.patch.ranks().start, self.fan.len() - 1);
        let slot = |rank: u32| (rank.wrapping_sub(start) as usize).min(last);
        let (mesh, scratch) = (&mut self.patch.mesh, &mut self.scratch[..rim]);
        (scratch[rim - 2].face, scratch[rim - 1].face) = (self.unused, self.unused + 1);
        self.unused += 2;
        for &Scratch { rim, face, .. } in &*scratch {
            let (a, b) = (mesh.target(rim.side()), mesh.site(rim.side()));
            mesh.face_mut(face).sites = [a, b, site];
            mesh.link(Side::new(face, 0), rim);
            self.fan[slot(a)] = face;
        }
        for &Scratch { face, .. } in &*scratch {
            let next = self.fan[slot(mesh.face(face).sites[1])];
            mesh.join(Side::new(face, 1), Side::new(next, 2));
        }
        self.latest = scratch[0].face;
    }

    fn finite_side(&self, ghost: u32) -> Side {
        let corner = self.patch.mesh.face(ghost).sites.iter().position(|&site| site == INFINITY);
        Side::new(ghost, corner.unwrap_or_default()).next()
    }

    fn outer_side(&self) -> Side {
        // A cavity that takes this ghost has infinity on its rim, and so puts another in its place.
        self.finite_side(self.fan[self.fan.len() - 1])
    }
}

/// Where `point` is, seen from the circle of `face`. The circle of a ghost is the open half-plane
/// beyond its side of the hull, together with the inside of that side.
#[inline(always)]
fn locate_in_circle<P: Kernel>(face: &Face, points: &[P], point: &P) -> Location {
    let at = |corner: usize| points.get(face.sites[corner] as usize);
    match (at(0), at(1), at(2)) {
        (Some(a), Some(b), Some(c)) => in_circle(a, b, c, point),
        (Some(a), Some(b), None) | (None, Some(a), Some(b)) | (Some(b), None, Some(a)) => {
            let is_inside = match orientation(a, b, point) {
                Orientation::Collinear => a.compare_xy(point) == point.compare_xy(b),
                turn => turn == Orientation::CounterClockwise,
            };
            if is_inside { Location::Inside } else { Location::Outside }
        }
        _ => unreachable!("a face has at most one site at infinity"),
    }
}
