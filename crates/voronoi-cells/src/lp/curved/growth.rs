//! The diagram's vertices, by inserting one site after another.
//!
//! A new site takes a tree of vertices from the cells round it, and gets a new vertex on each edge that
//! leaves the tree. No predicate is exact for every p, so, after Sugihara and Iri, numbers only choose
//! among the trees. A wrong choice moves an edge by about the rounding, and cannot break the structure.

use voronoi_geom::Point;

use super::Bisector;
use crate::lp::Norm;

/// This many far sites come first, and keep every other cell bounded.
pub(super) const GUARDS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) at: Point,
    pub(super) radius: f64,
    /// Counter-clockwise. Edge k has site k on its left, as it arrives, and site k + 1 on its right.
    pub(super) sites: [u32; 3],
    /// The vertex at the other end of each edge.
    pub(super) neighbours: [u32; 3],
}

pub(super) struct Growth {
    norm: Norm,
    pub(super) sites: Vec<Point>,
    /// The first [`GUARDS`] stand for infinity, between one guard and the next.
    pub(super) vertices: Vec<Vertex>,
    /// By site: one of its vertices.
    vertex_of: Vec<u32>,
    /// By site: the latest site on whose rim it has been.
    rim_of: Vec<u32>,
}

impl Growth {
    /// Guards whose cells stay clear of the square within ±`size`, once there is a site in that.
    pub(super) fn new(norm: Norm, size: f64) -> Self {
        let (corners, ways) = ([[1.0, 1.0], [-1.0, 1.0]], [[1.0, 0.0], [0.0, 1.0]]);
        let [guards, exits] =
            if norm.p() < 2.0 { [ways, corners] } else { [corners, [[0.0, 1.0], [-1.0, 0.0]]] };
        let round = |[first, second]: [[f64; 2]; 2], size: f64| {
            [(first, size), (second, size), (first, -size), (second, -size)]
                .map(|([x, y], size)| Point::new(x * size, y * size))
        };
        let (sites, exits) = (round(guards, 8.0 * size), round(exits, 32.0 * size));
        let radius = norm.length(sites[0].into());
        let inner = |sites, neighbours| Vertex { at: Point::default(), radius, sites, neighbours };
        let outer = (0..4).zip(exits).map(|(k, at)| Vertex {
            at,
            ..inner([(k + 1) % 4, k, u32::MAX], [4 + k / 2, u32::MAX, u32::MAX])
        });
        let vertices =
            outer.chain([inner([0, 1, 2], [0, 1, 5]), inner([2, 3, 0], [2, 3, 4])]).collect();
        Self {
            norm,
            sites: sites.into(),
            vertices,
            vertex_of: vec![4, 4, 5, 5],
            rim_of: vec![0; GUARDS],
        }
    }

    /// The vertices of a site that is no guard, counter-clockwise, each with the site's place among its three.
    pub(super) fn round(&self, site: u32) -> impl Iterator<Item = (u32, usize)> {
        let first = self.vertex_of[site as usize];
        let place = move |vertex: u32| {
            (vertex, self.vertex(vertex).sites.iter().position(|&it| it == site).unwrap_or(0))
        };
        std::iter::successors(Some(place(first)), move |&(vertex, k)| {
            Some(self.vertex(vertex).neighbours[(k + 2) % 3])
                .filter(|&next| next != first)
                .map(place)
        })
    }

    pub(super) fn vertex(&self, vertex: u32) -> &Vertex {
        &self.vertices[vertex as usize]
    }

    pub(super) fn bisector(&self, a: u32, b: u32) -> Bisector {
        Bisector::new(self.sites[a as usize], self.sites[b as usize], self.norm.p())
    }

    fn distance(&self, a: Point, b: Point) -> f64 {
        self.norm.length([a.x - b.x, a.y - b.y])
    }

    /// Adds a site that is not there yet. It is quickest near the one before.
    pub(super) fn insert(&mut self, point: Point) {
        let site = self.sites.len() as u32;
        self.sites.push(point);
        self.rim_of.push(0);
        let first = self.first_taken(site);
        let taken = *self.vertex(first);
        taken.sites.iter().for_each(|&it| self.rim_of[it as usize] = site);

        // Depth first, so the edges that leave the tree come in order. There are two more than it has vertices.
        let (mut rim, mut numbers) = (Vec::new(), vec![first]);
        let mut stack = vec![(taken, 2), (taken, 1), (taken, 0)];
        while let Some((inside, k)) = stack.pop() {
            let (a, b, number) = (inside.sites[k], inside.sites[(k + 1) % 3], inside.neighbours[k]);
            let outside = *self.vertex(number);
            let back = outside.sites.iter().position(|&it| it == b).unwrap_or(0);
            let apex = outside.sites[(back + 2) % 3] as usize;
            if self.rim_of.get(apex).is_some_and(|&it| it != site)
                && self.claim(site, &outside) > 0.0
            {
                self.rim_of[apex] = site;
                numbers.push(number);
                stack.extend([(outside, (back + 2) % 3), (outside, (back + 1) % 3)]);
            } else {
                rim.push((
                    [a, b],
                    self.vertex_between(site, [a, b], [inside.at, outside.at]),
                    number,
                    back,
                ));
            }
        }

        let count = self.vertices.len() as u32;
        numbers.extend([count, count + 1]);
        self.vertices.extend([taken; 2]);
        for (at, &([a, b], place, outside, back)) in rim.iter().enumerate() {
            let [before, own, after] =
                [rim.len() - 1, 0, 1].map(|step| numbers[(at + step) % rim.len()]);
            let radius = self.distance(place, point);
            self.vertices[own as usize] = Vertex {
                at: place,
                radius,
                sites: [a, b, site],
                neighbours: [outside, after, before],
            };
            self.vertices[outside as usize].neighbours[back] = own;
            self.vertex_of[a as usize] = own;
        }
        self.vertex_of.push(first);
    }

    /// The vertex that a new site has most claim to, in the cell that it falls in.
    fn first_taken(&self, site: u32) -> u32 {
        let point = self.sites[site as usize];
        let mut nearest = site - 1;
        if (nearest as usize) < GUARDS {
            // Both vertices are at the origin, and it takes both.
            return 4;
        }
        // Rounding cannot lead this walk round in a circle, unless it outlasts the sites.
        for _ in 0..site {
            let here = self.sites[nearest as usize];
            let (mut best, mut least) = (nearest, self.distance(here, point));
            for (vertex, k) in self.round(nearest) {
                let other = self.vertex(vertex).sites[(k + 1) % 3];
                let distance = self.distance(self.sites[other as usize], point);
                let is_close = (distance - least).abs() <= 1e-12 * least;
                if if is_close {
                    self.bisector(best, other).lead(point) > 0.0
                } else {
                    distance < least
                } {
                    (best, least) = (other, distance);
                }
            }
            if std::mem::replace(&mut nearest, best) == best {
                break;
            }
        }
        let claims =
            self.round(nearest).map(|(vertex, _)| (self.claim(site, self.vertex(vertex)), vertex));
        claims.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(4, |(_, vertex)| vertex)
    }

    /// About how far inside the cell of a new site a vertex is.
    fn claim(&self, site: u32, vertex: &Vertex) -> f64 {
        let margin = vertex.radius - self.distance(vertex.at, self.sites[site as usize]);
        let rounding = 1e-9 * vertex.radius + 1e-14 * (vertex.at.x.abs() + vertex.at.y.abs());
        if margin.abs() > rounding { margin } else { self.lead(site, &vertex.sites, vertex.at) }
    }

    /// The same for a point that is equally far from some sites. With a large p their bisectors with
    /// the new site can all but coincide with their own, so the one that is farthest off is believed.
    fn lead(&self, site: u32, rivals: &[u32], point: Point) -> f64 {
        let leads = rivals.iter().map(|&rival| self.bisector(rival, site).lead(point));
        leads.fold(0.0, |most: f64, lead| if lead.abs() > most.abs() { lead } else { most })
    }

    /// Where the cell of a new site ends, on the edge of `pair` from a vertex that it takes to one that
    /// it leaves. This is the Illinois form of false position.
    fn vertex_between(&self, site: u32, pair: [u32; 2], ends: [Point; 2]) -> Point {
        let edge = self.bisector(pair[0], pair[1]);
        let [mut inside, mut outside] =
            ends.map(|at| (edge.local(at)[1], self.lead(site, &pair, at)));
        if inside.1 <= 0.0 || outside.1 >= 0.0 {
            return if inside.1.abs() < outside.1.abs() { ends[0] } else { ends[1] };
        }
        let (mut at, mut was_inside) = (ends[0], None);
        for round in 0..200 {
            let is_slow = round > 8 && round % 2 == 0;
            let share = if is_slow { 0.5 } else { inside.1 / (inside.1 - outside.1) };
            let v = inside.0 + share * (outside.0 - inside.0);
            at = edge.at(v);
            let lead = self.lead(site, &pair, at);
            let precision =
                1e-13 * at.distance(self.sites[site as usize]) + 2e-16 * (at.x.abs() + at.y.abs());
            if lead.abs() <= precision || (outside.0 - inside.0).abs() <= precision {
                break;
            }
            let [moved, kept] =
                if lead > 0.0 { [&mut inside, &mut outside] } else { [&mut outside, &mut inside] };
            *moved = (v, lead);
            if was_inside.replace(lead > 0.0) == Some(lead > 0.0) {
                kept.1 /= 2.0;
            }
        }
        at
    }
}
