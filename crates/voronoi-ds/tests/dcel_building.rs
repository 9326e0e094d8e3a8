//! Building a DCEL link by link or from rings, and what the validator says of mistakes.

use std::collections::{BTreeMap, BTreeSet};

use voronoi_ds::dcel::{FromRings, HalfEdge};
use voronoi_ds::{Dcel, Error, HalfEdgeId};

fn from_rings(vertices: usize, rings: &[&[usize]]) -> Result<FromRings<usize, (), ()>, Error> {
    Dcel::from_rings(0..vertices, rings.iter().map(|ring| ((), ring.iter().copied())), ())
}

fn corners(edge: HalfEdge<usize, (), ()>) -> Vec<usize> {
    edge.boundary().map(|side| *side.origin().unwrap().data()).collect()
}

/// Whatever is done in whatever order, nothing panics or hangs, and the links are those of a map.
#[test]
fn careless_building_keeps_every_walk_finite() {
    for seed in 0..1000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut dcel = Dcel::<(), (), ()>::new();
        let (mut vertices, mut faces) = (vec![dcel.add_vertex(())], vec![dcel.add_face(())]);
        let mut halves = dcel.add_edge([(), ()]).edge().halves().to_vec();
        let mut links = BTreeMap::<HalfEdgeId, HalfEdgeId>::new();
        for _ in 0..300 {
            let [a, b] = [(); 2].map(|()| *rng.choice(halves.iter().rev().take(8)).unwrap());
            let vertex = *rng.choice(vertices.iter().rev().take(3)).unwrap();
            let face = *rng.choice(faces.iter().rev().take(2)).unwrap();
            let mut operated = false;
            match rng.u8(0..64) {
                0 => halves.extend(dcel.add_edge([(), ()]).edge().halves()),
                1 => vertices.push(dcel.add_vertex(())),
                2 => faces.push(dcel.add_face(())),
                3 => _ = dcel.remove_vertex(vertex),
                4 => _ = dcel.remove_face(face),
                5 if dcel.remove_edge(a).is_ok() => {
                    links.retain(|from, to| from.edge() != a.edge() && to.edge() != a.edge());
                }
                6 => operated = dcel.contract_edge(a).is_ok(),
                7 => operated = dcel.split_edge(a, (), [(), ()]).is_ok(),
                8 => operated = dcel.join_edges(a).is_ok(),
                9 => operated = dcel.split_face(a, b, [(), ()], ()).is_ok(),
                10 => operated = dcel.join_faces(a).is_ok(),
                11 => operated = dcel.join_boundaries(a, b, [(), ()]).is_ok(),
                12 => operated = dcel.split_boundary(a).is_ok(),
                13 => operated = dcel.flip(a).is_ok(),
                14..18 => _ = dcel.set_boundary(a, face),
                18..26 => _ = dcel.set_face(a, face),
                26..40 => _ = dcel.set_origin(a, vertex),
                _ if dcel.link(a, b).is_ok() => {
                    links.retain(|_, to| *to != b);
                    links.insert(a, b);
                }
                _ => {}
            }
            let forth = dcel.half_edges().filter_map(|h| Some((h.id(), h.next()?.id())));
            let back = dcel.half_edges().filter_map(|h| Some((h.previous()?.id(), h.id())));
            if operated {
                links = forth.collect();
            } else {
                assert_eq!(links, forth.collect(), "seed {seed}");
            }
            assert_eq!(links, back.collect(), "seed {seed}");
            if let Ok(start) = dcel.half_edge(a) {
                let mut seen = BTreeSet::new();
                assert!(start.boundary().all(|h| seen.insert(h.id())));
                assert!(links.iter().all(|(from, to)| seen.contains(from) == seen.contains(to)));
                seen.clear();
                assert!(start.fan().all(|h| seen.insert(h.id())));
            }
        }
        assert!(dcel.validate().is_err() || dcel.validate_partial().is_ok());
    }
}

#[test]
fn contraction_merges_vertices_whose_edges_run_to_infinity() -> Result<(), Error> {
    let mut dcel = Dcel::<char, u8, ()>::new();
    let middle = dcel.add_edge([0, 0]);
    let mut ends = Vec::new();
    for (name, half, labels) in [('a', middle, [1, 2]), ('b', middle.twin(), [3, 4])] {
        let vertex = dcel.add_vertex(name);
        let [first, second] = labels.map(|label| dcel.add_edge([label, label]));
        for (edge, after) in [(half, first), (first, second), (second, half)] {
            dcel.set_origin(edge, vertex)?;
            dcel.link(after.twin(), edge)?;
        }
        ends.push(vertex);
    }
    assert_eq!(dcel.contract_edge(middle)?, (Some('b'), [0, 0]));
    dcel.validate_partial()?;
    let first = dcel.vertex(ends[0])?.outgoing().find(|h| *h.data() == 1).unwrap();
    assert_eq!(first.fan().map(|h| *h.data()).collect::<Vec<_>>(), [1, 2, 3, 4]);
    assert_eq!(dcel.remove_vertex(ends[0]), Err(Error::VertexInUse(ends[0])));
    dcel.add_vertex('c');
    assert_eq!(dcel.vertex_data_mut(ends[1]), Err(Error::StaleVertex(ends[1])));
    Ok(())
}

/// Random sets of a grid's squares have holes, islands, and squares that touch only at a corner.
#[test]
fn rings_on_a_grid_come_back_as_given() -> Result<(), Error> {
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let kept = (0..30).filter(|i| i % 6 < 5 && rng.u8(0..3) > 0);
        let squares: Vec<_> = kept.map(|i| [i, i + 1, i + 7, i + 6]).collect();
        let built = from_rings(36, &squares.iter().map(|s| &s[..]).collect::<Vec<_>>())?;
        built.dcel.validate()?;
        for (square, &face) in squares.iter().zip(&built.faces) {
            let rings: Vec<_> = built.dcel.face(face)?.boundaries().map(corners).collect();
            assert_eq!(rings, [square]);
        }
        // Round a vertex, the directions east, north, west and south come in that cyclic order.
        for vertex in built.dcel.vertices() {
            let step =
                |h: HalfEdge<usize, _, _>| 6 + h.destination().unwrap().data() - vertex.data();
            let direction = |h| [7, 12, 5, 0].iter().position(|&s| s == step(h)).unwrap();
            let turns: Vec<_> = vertex.outgoing().map(direction).collect();
            let wraps = turns.iter().zip(turns.iter().cycle().skip(1)).filter(|(a, b)| a > b);
            assert!(wraps.count() <= 1, "seed {seed}: {turns:?}");
        }
    }
    Ok(())
}

#[test]
fn bad_rings_are_named() {
    let fault = |rings: &[&[usize]]| from_rings(7, rings).err();
    assert_eq!(fault(&[&[], &[0, 1, 7]]), Some(Error::UnknownVertex { ring: 1, vertex: 7 }));
    assert_eq!(fault(&[&[0, 1, 1, 2]]), Some(Error::BadSide { ring: 0, ends: [1, 1] }));
    assert_eq!(fault(&[&[0, 1, 2], &[0, 1, 3]]), Some(Error::BadSide { ring: 1, ends: [0, 1] }));
    assert_eq!(fault(&[&[0, 1, 6], &[2, 3, 6], &[4, 5, 6]]), Some(Error::Pinched { vertex: 6 }));
    assert_eq!(fault(&[&[0, 1, 2], &[2, 1, 0], &[2, 3, 4]]), Some(Error::Pinched { vertex: 2 }));
}

#[test]
fn the_validator_names_the_element() -> Result<(), Error> {
    let FromRings { dcel, vertices, faces, outer, .. } = from_rings(6, &[&[0, 1, 2], &[3, 4, 5]])?;
    let sides = |i: usize| dcel.face(faces[i]).unwrap().half_edges().map(HalfEdge::id).collect();
    let (first, second): (Vec<_>, Vec<_>) = (sides(0), sides(1));

    let mut broken = dcel.clone();
    let loose = broken.add_edge([(), ()]);
    assert_eq!(broken.validate(), Err(Error::NoOrigin(loose)));
    broken.set_origin(loose, vertices[0])?;
    assert_eq!(broken.validate(), Err(Error::NoFace(loose)));
    broken.set_face(loose, outer)?;
    assert_eq!(broken.validate(), Err(Error::Unlinked(loose)));
    assert_eq!(broken.validate_partial(), Ok(()));

    let mut broken = dcel.clone();
    broken.set_origin(first[1], vertices[5])?;
    assert!(matches!(broken.validate(), Err(Error::Gap(a, b)) if a.edge() == first[0].edge()
        || b.edge() == first[0].edge()));

    let mut broken = dcel.clone();
    broken.set_face(first[1], outer)?;
    assert_eq!(broken.validate(), Err(Error::DifferentFaces(first[0], first[1])));

    let mut broken = dcel.clone();
    second.iter().try_for_each(|&side| broken.set_face(side, faces[0]))?;
    assert_eq!(broken.validate(), Err(Error::MissedByFace(faces[0], second[0])));
    assert_eq!(broken.remove_face(faces[0]), Err(Error::FaceInUse(faces[0])));
    broken.remove_face(faces[1])?;
    broken.add_face(());
    assert_eq!(broken.set_face(first[0], faces[1]), Err(Error::StaleFace(faces[1])));

    let mut broken = dcel.clone();
    broken.set_origin(second[0], vertices[0])?;
    broken.set_origin(second[2].twin(), vertices[0])?;
    assert_eq!(broken.validate(), Err(Error::MissedByVertex(vertices[0], first[0])));
    Ok(())
}
