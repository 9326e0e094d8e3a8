//! Tests of the sweep against trying every pair of segments, in big rationals.

use std::collections::BTreeSet;

use num_rational::BigRational as Q;
use voronoi_ds::dcel::HalfEdge;

use crate::geometry::{LIMIT, Point, Segment};
use crate::sweep::{Arrangement, Extent, arrange};

type Exact = [Q; 2];

fn number(n: i128) -> Q {
    Q::from_integer(n.into())
}

fn exact(p: &Point) -> Exact {
    [p.x, p.y].map(|n| number(n) / number(p.w))
}

/// Twice the signed area of a triangle.
fn turn(a: &Exact, b: &Exact, c: &Exact) -> Q {
    (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])
}

fn lies_on(p: &Exact, [a, b]: &[Exact; 2]) -> bool {
    a.min(b) <= p && p <= a.max(b) && turn(a, b, p) == number(0)
}

fn vertices_and_edges(segments: &[[Exact; 2]]) -> (BTreeSet<Exact>, BTreeSet<[Exact; 2]>) {
    let mut vertices: BTreeSet<_> = segments.iter().flatten().cloned().collect();
    for (i, [a, b]) in segments.iter().enumerate() {
        for other @ [c, d] in &segments[..i] {
            let (from, to) = (turn(c, d, a), turn(c, d, b));
            if &from * &to < number(0) {
                let p = [0, 1].map(|k| (&b[k] * &from - &a[k] * &to) / (&from - &to));
                vertices.extend(lies_on(&p, other).then_some(p));
            }
        }
    }
    let mut edges = BTreeSet::new();
    for segment in segments {
        let along: Vec<_> = vertices.iter().filter(|p| lies_on(p, segment)).collect();
        edges.extend(along.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]));
    }
    (vertices, edges)
}

fn ends(edge: HalfEdge<Point, (), Extent>) -> [Exact; 2] {
    [edge.origin(), edge.destination()].map(|end| exact(end.unwrap().data()))
}

fn area(ring: &[[Exact; 2]]) -> Q {
    ring.iter().map(|[a, b]| &a[0] * &b[1] - &a[1] * &b[0]).sum()
}

/// Whether the point is strictly inside the ring.
fn encloses(ring: &[[Exact; 2]], p: &Exact) -> bool {
    let passes_right = |[a, b]: &&[Exact; 2]| {
        (a[1] > p[1]) != (b[1] > p[1]) && (turn(a, b, p) > number(0)) == (b[1] > a[1])
    };
    ring.iter().filter(passes_right).count() % 2 == 1 && !ring.iter().any(|side| lies_on(p, side))
}

/// Edges go counter-clockwise round each vertex, which settles the boundaries. Those of positive
/// area each enclose a face, and each of the others is a hole in the smallest face round it.
fn check_faces(dcel: &Arrangement) {
    for vertex in dcel.vertices() {
        let fan: Vec<_> = vertex.outgoing().map(ends).collect();
        let wraps = fan.iter().zip(fan.iter().cycle().skip(1)).filter(|([v, a], [_, b])| {
            (a < v).cmp(&(b < v)).then_with(|| number(0).cmp(&turn(v, a, b))).is_gt()
        });
        assert!(wraps.count() <= 1, "edges out of order round {}", vertex.data());
    }
    let (mut outlines, mut holes) = (Vec::new(), Vec::new());
    for face in dcel.faces() {
        let mut rings = face.boundaries().map(|h| h.boundary().map(ends).collect::<Vec<_>>());
        if *face.data() == Extent::Bounded {
            let ring = rings.next().unwrap();
            assert!(area(&ring) > number(0));
            outlines.push((face.id(), ring));
        }
        holes.extend(rings.map(|ring| (face, ring)));
    }
    assert_eq!(dcel.faces().len(), outlines.len() + 1);
    for (face, hole) in holes {
        assert!(area(&hole) <= number(0));
        let around = outlines.iter().filter(|(_, ring)| encloses(ring, &hole[0][0]));
        let smallest = around.min_by_key(|(_, ring)| area(ring)).map(|(id, _)| *id);
        assert_eq!(smallest, (*face.data() == Extent::Bounded).then_some(face.id()));
    }
}

fn check(input: &[[[i32; 2]; 2]]) -> Arrangement {
    println!("{input:?}");
    let segments: Vec<_> = input.iter().map(|&ends| Segment::new(ends).unwrap()).collect();
    let dcel = arrange(&segments).unwrap();
    assert_eq!(dcel.validate(), Ok(()));

    let given: Vec<_> = input.iter().map(|s| s.map(|p| p.map(|n| number(n.into())))).collect();
    let (vertices, edges) = vertices_and_edges(&given);
    assert!(dcel.vertices().map(|v| exact(v.data())).eq(vertices));
    let mut found: Vec<_> = dcel.edges().map(ends).collect();
    found.sort();
    assert_eq!(found, Vec::from_iter(edges));
    check_faces(&dcel);
    dcel
}

/// On a small grid, segments are often vertical, overlapping, concurrent or of no length.
#[test]
fn crowded_grids() {
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (size, count) = (rng.i32(1..7), rng.usize(0..12));
        let mut point = || [rng.i32(0..=size), rng.i32(0..=size)];
        check(&(0..count).map(|_| [point(), point()]).collect::<Vec<_>>());
    }
}

#[test]
fn nested_and_touching_rectangles() {
    let mut holes = 0;
    for seed in 0..100 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut input = Vec::new();
        for reach in [16, 10, 3, 1, 1, 0] {
            let (x, y) = (rng.i32(-7..=7), rng.i32(-7..=7));
            let [left, right, low, high] = [x - reach, x + reach, y - reach, y + 1];
            let corners = [[left, low], [right, low], [right, high], [left, high]];
            input.extend((0..4).map(|i| [corners[i], corners[(i + 1) % 4]]));
        }
        holes += check(&input).faces().flat_map(|face| face.boundaries().skip(1)).count();
    }
    assert!(holes > 100, "{holes}");
}

#[test]
fn nearly_parallel_segments_at_the_limit() {
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut far = || (LIMIT - rng.i32(0..3)) * if rng.bool() { 1 } else { -1 };
        check(&[(); 8].map(|()| [[far(), far()], [far(), far()]]));
    }
}

#[test]
fn bad_input_is_named() {
    for text in ["0,0,1", "0,0,1,x", "0,0,1,10000001", "0,0,1,-2147483648"] {
        assert!(crate::parse(text).unwrap_err().contains(text));
    }
}
