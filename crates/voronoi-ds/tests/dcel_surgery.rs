//! Random surgery on a DCEL, against the same done to plain lists of sides.

use std::collections::{BTreeMap, BTreeSet};

use voronoi_ds::{Dcel, Error, HalfEdgeId};

/// Every element is known by a number, which is its data in the DCEL. The twin of `h` is `h ^ 1`.
type Labelled = Dcel<usize, usize, usize>;

#[derive(Clone, Debug, PartialEq)]
struct Model {
    /// Each boundary, as its face and its half-edges.
    rings: Vec<(usize, Vec<usize>)>,
    origin: BTreeMap<usize, usize>,
    vertices: BTreeSet<usize>,
    faces: BTreeSet<usize>,
}

impl Model {
    fn read(dcel: &Labelled) -> Self {
        let boundaries = dcel.faces().flat_map(|f| f.boundaries().map(move |h| (*f.data(), h)));
        let origins = dcel.half_edges().map(|h| (*h.data(), *h.origin().unwrap().data()));
        let mut model = Self {
            rings: boundaries
                .map(|(f, h)| (f, h.boundary().map(|h| *h.data()).collect()))
                .collect(),
            origin: origins.collect(),
            vertices: dcel.vertices().map(|v| *v.data()).collect(),
            faces: dcel.faces().map(|f| *f.data()).collect(),
        };
        model.normalise();
        model
    }

    fn normalise(&mut self) {
        self.rings.retain(|(_, ring)| !ring.is_empty());
        for (_, ring) in &mut self.rings {
            let least = (0..ring.len()).min_by_key(|&i| ring[i]).unwrap();
            ring.rotate_left(least);
        }
        self.rings.sort();
    }

    /// Takes out the boundary through `h`, turned to start there, if it is still in.
    fn take(&mut self, h: usize) -> Option<(usize, Vec<usize>)> {
        let at = self.rings.iter().position(|(_, ring)| ring.contains(&h))?;
        let (face, mut ring) = self.rings.remove(at);
        let start = ring.iter().position(|&side| side == h)?;
        ring.rotate_left(start);
        Some((face, ring))
    }

    fn substitute(&mut self, old: usize, new: &[usize]) {
        let (face, ring) = self.take(old).unwrap();
        self.rings.push((face, [new, &ring[1..]].concat()));
    }

    fn forget(&mut self, h: usize) {
        self.origin.retain(|&other, _| other / 2 != h / 2);
    }

    // Each operation below returns `None` where the DCEL must refuse. `new` is an unused number.

    fn split_edge(&mut self, h: usize, new: usize) -> Option<()> {
        self.substitute(h, &[h, new]);
        self.substitute(h ^ 1, &[new ^ 1, h ^ 1]);
        self.origin.extend([(new ^ 1, self.origin[&(h ^ 1)]), (new, new), (h ^ 1, new)]);
        self.vertices.insert(new);
        Some(())
    }

    fn contract_edge(&mut self, h: usize) -> Option<()> {
        let (kept, lost) = (self.origin[&h], self.origin[&(h ^ 1)]);
        self.substitute(h, &[]);
        self.substitute(h ^ 1, &[]);
        self.forget(h);
        self.origin.values_mut().filter(|v| **v == lost).for_each(|v| *v = kept);
        self.vertices.remove(&lost);
        (kept != lost).then_some(())
    }

    fn join_edges(&mut self, h: usize) -> Option<()> {
        let at_end =
            |&&other: &&usize| other != h ^ 1 && self.origin[&other] == self.origin[&(h ^ 1)];
        let others: Vec<_> = self.origin.keys().filter(at_end).copied().collect();
        let [other] = others[..] else { return None };
        self.contract_edge(other ^ 1)
    }

    fn add_chord(&mut self, from: usize, to: usize, new: usize) -> Option<()> {
        self.origin.extend([(new, self.origin[&from]), (new ^ 1, self.origin[&to])]);
        (self.origin[&from] != self.origin[&to]).then_some(())
    }

    fn split_face(&mut self, from: usize, to: usize, new: usize) -> Option<()> {
        let (face, ring) = self.take(from)?;
        let (near, far) = ring.split_at(ring.iter().position(|&side| side == to)?);
        self.rings.extend([(face, [near, &[new ^ 1]].concat()), (new, [far, &[new]].concat())]);
        self.faces.insert(new);
        self.add_chord(from, to, new)
    }

    fn join_boundaries(&mut self, from: usize, to: usize, new: usize) -> Option<()> {
        let ((face, near), (other, far)) = (self.take(from)?, self.take(to)?);
        self.rings.push((face, [near, vec![new], far, vec![new ^ 1]].concat()));
        self.add_chord(from, to, new).filter(|()| face == other)
    }

    fn join_faces(&mut self, h: usize) -> Option<()> {
        let ((kept, left), (lost, right)) = (self.take(h)?, self.take(h ^ 1)?);
        self.rings.push((kept, [&left[1..], &right[1..]].concat()));
        self.rings.iter_mut().filter(|ring| ring.0 == lost).for_each(|ring| ring.0 = kept);
        self.faces.remove(&lost);
        self.forget(h);
        (kept != lost).then_some(())
    }

    fn split_boundary(&mut self, h: usize) -> Option<()> {
        let (face, ring) = self.take(h)?;
        let twin = ring.iter().position(|&side| side == h ^ 1)?;
        self.rings.extend([(face, ring[1..twin].to_vec()), (face, ring[twin + 1..].to_vec())]);
        self.forget(h);
        Some(())
    }

    fn flip(&mut self, h: usize) -> Option<()> {
        let ((upper, left), (lower, right)) = (self.take(h)?, self.take(h ^ 1)?);
        let (&[ab, bc, ca], &[ba, ad, db]) = (&left[..], &right[..]) else { return None };
        self.rings.extend([(upper, vec![ab, ca, ad]), (lower, vec![ba, db, bc])]);
        self.add_chord(db, ca, ab).filter(|()| upper != lower)
    }

    fn set_boundary(&mut self, h: usize, face: usize) -> Option<()> {
        let (_, ring) = self.take(h)?;
        self.rings.push((face, ring));
        Some(())
    }
}

fn octahedron() -> Result<Labelled, Error> {
    let rings = (0..4).flat_map(|i| [[i, (i + 1) % 4, 4], [(i + 1) % 4, i, 5]]);
    let mut dcel = Dcel::from_rings(0..6, rings.enumerate(), 8)?.dcel;
    let ids: Vec<_> = dcel.half_edges().map(|h| h.id()).collect();
    for (label, id) in ids.into_iter().enumerate() {
        *dcel.half_edge_data_mut(id)? = label;
    }
    Ok(dcel)
}

#[test]
fn surgery_agrees_with_lists() -> Result<(), Error> {
    let mut successes = [0; 9];
    for seed in 0..600 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut dcel = octahedron()?;
        let mut model = Model::read(&dcel);
        let mut issued = BTreeSet::<HalfEdgeId>::new();
        for new in (100..400).step_by(2) {
            let live: Vec<_> = dcel.half_edges().collect();
            let Some(first) = rng.choice(&live) else { break };
            let nearby: Vec<_> = first.face().unwrap().half_edges().collect();
            let second = if rng.u8(0..4) > 0 { rng.choice(&nearby) } else { rng.choice(&live) };
            let [(a, h), (b, k)] = [first, second.unwrap()].map(|h| (h.id(), *h.data()));
            let face = second.unwrap().face().map(|f| (f.id(), *f.data())).unwrap();
            issued.extend([a, b]);

            let (mut next, data, operation) = (model.clone(), [new, new ^ 1], rng.usize(0..9));
            let gave_back = |data: [usize; 2]| assert_eq!(data, [h, h ^ 1]);
            let (outcome, expected) = match operation {
                0 => (dcel.split_edge(a, new, data).map(drop), next.split_edge(h, new)),
                1 => (dcel.join_edges(a).map(drop), next.join_edges(h)),
                2 => (dcel.split_face(a, b, data, new).map(drop), next.split_face(h, k, new)),
                3 if rng.bool() => (dcel.join_faces(a).map(|x| gave_back(x.1)), next.join_faces(h)),
                4 => (dcel.join_boundaries(a, b, data).map(drop), next.join_boundaries(h, k, new)),
                5 => (dcel.split_boundary(a).map(gave_back), next.split_boundary(h)),
                6 if rng.bool() => {
                    (dcel.contract_edge(a).map(|x| gave_back(x.1)), next.contract_edge(h))
                }
                7 => (dcel.flip(a), next.flip(h)),
                8 => (dcel.set_boundary(a, face.0), next.set_boundary(h, face.1)),
                _ => continue,
            };
            let context = format!("seed {seed}, operation {operation} on {h} and {k}");
            assert_eq!(outcome.is_ok(), expected.is_some(), "{context}: {outcome:?}");
            if outcome.is_ok() {
                successes[operation] += 1;
                next.normalise();
                model = next;
            }
            assert_eq!(dcel.validate(), Ok(()), "{context}");
            assert_eq!(Model::read(&dcel), model, "{context}");
        }
        let live: BTreeSet<_> = dcel.half_edges().map(|h| h.id()).collect();
        for &id in issued.difference(&live) {
            assert_eq!(dcel.flip(id), Err(Error::StaleHalfEdge(id)));
        }
    }
    assert!(successes.iter().all(|&count| count > 100), "{successes:?}");
    Ok(())
}
