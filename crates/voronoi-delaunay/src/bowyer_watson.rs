//! Bowyer and Watson's algorithm: insert the sites one by one, each replacing the triangles whose
//! circles it falls in.
//!
//! The sites come in [random rounds, each along a Hilbert curve](crate::order). The randomness keeps
//! the expected number of triangles ever made linear, and the curve keeps each walk short.
//!
//! With [weights](crate::power) a site can be *hidden*: it is in no circle when it comes, or a later
//! cavity swallows it. Each branch for that is compiled only for weighted sites.

use std::hint::{cold_path, select_unpredictable};

use voronoi_diagram::construct::{Face, INFINITY, Side, Twin};
use voronoi_geom::{Kernel, Lifted, Location, Orientation, in_circle, orientation};

use crate::patch::Patch;
use crate::power::is_below_line;
use crate::watch::{Step, Watch};

/// A walk that takes more steps than this starts again, with more care.
const HASTY_STEPS: usize = 16;

/// Triangulates a patch by inserting its sites in order of rank. Returns an outer side.
pub(crate) fn triangulate<P: Kernel>(mut patch: Patch<'_, P>, watch: impl Watch) -> Side {
    let ranks = patch.ranks();
    let (a, b) = (ranks.start, ranks.start + 1);
    let turn = |c| orientation(patch.point(a), patch.point(b), patch.point(c));
    let Some(c) = (b + 1..ranks.end).find(|&c| turn(c) != Orientation::Collinear) else {
        let mut line: Vec<u32> = ranks.collect();
        line.sort_unstable_by(|&i, &j| patch.point(i).compare_xy(patch.point(j)));
        let outer = patch.start_chain(&if P::IS_WEIGHTED { unhidden(&patch, line) } else { line });
        watch(Step::Triangulated(patch.mesh.faces()));
        return outer;
    };
    patch.start_triangle(if turn(c) == Orientation::CounterClockwise {
        [a, b, c]
    } else {
        [b, a, c]
    });

    let first = patch.mesh.first();
    let taken_by = vec![INFINITY; if P::IS_WEIGHTED { patch.mesh.faces().len() } else { 0 }];
    let mut growing =
        Growing { patch, unused: first + 4, ghost: first + 1, taken_by, fan: Vec::new() };
    let (mut latest, mut stack) = (first, Vec::new());
    watch(Step::Triangulated(growing.faces()));
    for site in b + 1..ranks.end {
        if site != c {
            let point = growing.patch.point(site);
            latest = match growing.locate(point, latest) {
                Ok(conflict) => growing.replace_cavity(site, point, conflict, &mut stack),
                Err(face) => face,
            };
            watch(Step::Triangulated(growing.faces()));
        }
    }
    growing.finite_side(growing.ghost)
}

/// Of collinear sites in order, those that have cells.
fn unhidden<P: Kernel>(patch: &Patch<'_, P>, line: Vec<u32>) -> Vec<u32> {
    let mut kept = Vec::new();
    for next in line {
        while let [.., before, last] = kept[..]
            && !is_below_line(patch.point(before), patch.point(next), patch.point(last))
        {
            kept.pop();
        }
        kept.push(next);
    }
    kept
}

/// A triangulation of the sites so far.
struct Growing<'a, P> {
    patch: Patch<'a, P>,
    /// The first face not yet in use.
    unused: u32,
    /// Some ghost. A cavity that takes it has infinity on its rim, and so makes another.
    ghost: u32,
    /// Only with weights. By face: the last site whose cavity took it; and the faces round the new site.
    taken_by: Vec<u32>,
    fan: Vec<u32>,
}

/// A face whose circle holds the new site, or if that is hidden, the face that it lies in.
type Found = Result<Conflict, u32>;

/// A site of the triangulation, as seen from the new one.
#[derive(Clone, Copy)]
struct Corner {
    rank: u32,
    lifted: Lifted,
}

/// A face whose circle holds the new site: one of its sides, and its corners from that side on.
struct Conflict {
    side: Side,
    corners: [Corner; 3],
}

/// A side of the cavity so far. It starts where the one before it ends.
#[derive(Clone, Copy)]
struct Frontier {
    end: Corner,
    /// The side itself, seen from outside.
    outside: Side,
    /// The number for the face on it. The cavity always has two more sides than faces, so each side
    /// has a face of the cavity or one of two fresh ones.
    face: u32,
}

impl<P: Kernel> Growing<'_, P> {
    /// A face whose circle holds `point`, found from a face of the fan round the latest site.
    #[inline(always)]
    fn locate(&self, point: &P, start: u32) -> Found {
        let hasty = self.walk(point, start, HASTY_STEPS, |[_, b, c]| self.is_beyond(b, c, point));
        hasty.unwrap_or_else(|| self.walk_straight(point, start))
    }

    /// Where two sides have `point` beyond them, crosses the one on the straight line from the latest
    /// site. Among slivers the other can lead far astray.
    #[cold]
    #[inline(never)]
    fn walk_straight(&self, point: &P, start: u32) -> Found {
        let latest = self.patch.mesh.face(start).sites[2];
        let goes_right = |[a, b, c]: [u32; 3]| {
            self.is_beyond(b, c, point)
                && (!self.is_beyond(c, a, point) || self.is_beyond(latest, c, point))
        };
        self.walk(point, start, usize::MAX, goes_right).expect("a walk meets no face twice")
    }

    /// Walks from `start` to a face whose circle holds `point`, always across a side that has the
    /// point beyond it. In a Delaunay triangulation such a walk cannot go round in a circle.
    #[inline(always)]
    fn walk(
        &self,
        point: &P,
        start: u32,
        steps: usize,
        goes_right: impl Fn([u32; 3]) -> bool,
    ) -> Option<Found> {
        let mesh = &self.patch.mesh;
        let mut side = Side::new(start, 2);
        if mesh.face(start).is_ghost() {
            side = mesh.twin(self.finite_side(start));
        }
        let is_back = self.is_beyond(mesh.site(side), mesh.target(side), point);
        side = select_unpredictable(is_back, mesh.twin(side), side);
        // From here on, the point is not beyond `side`.
        for _ in 0..steps {
            let (a, b, c) = (mesh.site(side), mesh.target(side), mesh.apex(side));
            let corners = [self.corner(a, point), self.corner(b, point), self.corner(c, point)];
            match self.locate_in_circle(corners, point) {
                Location::Inside => return Some(Ok(Conflict { side, corners })),
                _ if c == INFINITY => side = mesh.twin(side),
                _ if P::IS_WEIGHTED
                    && !self.is_beyond(b, c, point)
                    && !self.is_beyond(c, a, point) =>
                {
                    return Some(Err(side.face()));
                }
                _ => {
                    let (right, left) = (mesh.twin_of_next(side), mesh.turn(side));
                    side = select_unpredictable(goes_right([a, b, c]), right, left);
                }
            }
        }
        None
    }

    #[inline(always)]
    fn is_beyond(&self, from: u32, to: u32, point: &P) -> bool {
        orientation(self.patch.point(from), self.patch.point(to), point) == Orientation::Clockwise
    }

    /// Replaces all the faces whose circles hold `site` by a fan round it. Returns a face of the fan.
    ///
    /// Those faces form a tree, so a search in depth meets none twice, and it meets the sides of the
    /// rim in order. A side of the rim is a tie if the site is on the circle beyond it. A side from
    /// the new site never is: it crosses a triangle whose circle held the site strictly.
    #[inline(always)]
    fn replace_cavity(
        &mut self,
        site: u32,
        point: &P,
        conflict: Conflict,
        stack: &mut Vec<Frontier>,
    ) -> u32 {
        let Conflict { side, corners: [mut start, b, c] } = conflict;
        let (mesh, first) = (&self.patch.mesh, side.face());
        stack.push(Frontier { end: start, outside: mesh.turn(side), face: self.unused });
        stack.push(Frontier { end: c, outside: mesh.twin_of_next(side), face: self.unused + 1 });
        self.unused += 2;
        let mut current = Frontier { end: b, outside: mesh.twin(side), face: first };
        let mut previous = first;
        if P::IS_WEIGHTED {
            self.taken_by[first as usize] = site;
            self.fan.clear();
        }
        loop {
            let Frontier { end, outside, face } = current;
            if P::IS_WEIGHTED && self.taken_by[outside.face() as usize] == site {
                // The cavity has closed round a site, and this side is not on its rim.
                self.patch.mesh.face_mut(face).sites = [0; 3];
                let Some(next) = stack.pop() else { return self.close_fan() };
                (start, current) = (end, next);
                continue;
            }
            let apex = self.corner(self.patch.mesh.apex(outside), point);
            let location = self.locate_in_circle([end, start, apex], point);
            let mesh = &mut self.patch.mesh;
            if location == Location::Inside {
                if P::IS_WEIGHTED {
                    self.taken_by[outside.face() as usize] = site;
                }
                let (near, far) = (mesh.twin_of_next(outside), mesh.turn(outside));
                stack.push(Frontier { end, outside: far, face: outside.face() });
                current = Frontier { end: apex, outside: near, face };
                continue;
            }
            let is_tie = location == Location::Boundary;
            let next = stack.last().map_or(first, |next| next.face);
            mesh.face_mut(outside.face()).twins[outside.corner()] =
                Twin::new(Side::new(face, 0), is_tie);
            *mesh.face_mut(face) = Face {
                sites: [start.rank, end.rank, site],
                twins: [
                    Twin::new(outside, is_tie),
                    Twin::new(Side::new(next, 2), false),
                    Twin::new(Side::new(previous, 1), false),
                ],
            };
            if start.rank == INFINITY {
                self.ghost = face;
            }
            if P::IS_WEIGHTED {
                self.fan.push(face);
            }
            let Some(next) = stack.pop() else {
                if P::IS_WEIGHTED {
                    return self.close_fan();
                }
                mesh.face_mut(first).twins[2] = Twin::new(Side::new(face, 1), false);
                return face;
            };
            (start, previous, current) = (end, face, next);
        }
    }

    /// Joins each face of the fan to the next, over any that were left blank. Returns the last.
    fn close_fan(&mut self) -> u32 {
        let last = self.fan[self.fan.len() - 1];
        self.fan.iter().fold(last, |before, &face| {
            self.patch.mesh.join(Side::new(before, 1), Side::new(face, 2));
            face
        })
    }

    #[inline(always)]
    fn corner(&self, rank: u32, origin: &P) -> Corner {
        let Some(site) = self.patch.points.get(rank as usize) else {
            cold_path();
            return Corner { rank, lifted: Lifted::UNKNOWN };
        };
        Corner { rank, lifted: Lifted::new(site, origin) }
    }

    /// Where `point` is, seen from the circle of the face with these corners.
    #[inline(always)]
    fn locate_in_circle(&self, [a, b, c]: [Corner; 3], point: &P) -> Location {
        let at = |corner: Corner| self.patch.points.get(corner.rank as usize);
        if P::IS_WEIGHTED
            && let (Some(a), Some(b), Some(c)) = (at(a), at(b), at(c))
        {
            return in_circle(a, b, c, point);
        }
        match Lifted::surround([a.lifted, b.lifted, c.lifted]) {
            Some(true) => Location::Inside,
            Some(false) => Location::Outside,
            None => locate_exactly(a.rank, b.rank, c.rank, self.patch.points, point),
        }
    }

    /// Those in use.
    #[inline(always)]
    fn faces(&self) -> &[Face] {
        let mesh = &self.patch.mesh;
        mesh.faces().get(..(self.unused - mesh.first()) as usize).unwrap_or_default()
    }

    #[inline(always)]
    fn finite_side(&self, ghost: u32) -> Side {
        let corner = self.patch.mesh.face(ghost).sites.iter().position(|&site| site == INFINITY);
        Side::new(ghost, corner.unwrap_or_default()).next()
    }
}

/// Where `point` is, seen from the circle of a face. The circle of a ghost is the open half-plane
/// beyond its side of the hull, together with the inside of that side.
#[cold]
#[inline(never)]
fn locate_exactly<P: Kernel>(a: u32, b: u32, c: u32, points: &[P], point: &P) -> Location {
    let at = |rank: u32| points.get(rank as usize);
    match (at(a), at(b), at(c)) {
        (Some(a), Some(b), Some(c)) => in_circle(a, b, c, point),
        (Some(a), Some(b), None) | (None, Some(a), Some(b)) | (Some(b), None, Some(a)) => {
            let is_inside = match orientation(a, b, point) {
                Orientation::Collinear if P::IS_WEIGHTED => is_below_line(a, b, point),
                Orientation::Collinear => a.compare_xy(point) == point.compare_xy(b),
                turn => turn == Orientation::CounterClockwise,
            };
            if is_inside { Location::Inside } else { Location::Outside }
        }
        _ => unreachable!("a face has at most one site at infinity"),
    }
}
