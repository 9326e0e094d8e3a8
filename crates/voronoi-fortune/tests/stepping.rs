//! What a caller sees between events and in the DCEL. The workspace's own tests check the diagrams.

use fastrand::Rng;
use voronoi_fortune::{BeachNode, BeachPart, Event, Point, Sweep, Threads};

/// Some points of a small sheared lattice, with repeats.
fn lattice(seed: u64) -> Vec<[f64; 2]> {
    let mut rng = Rng::with_seed(seed);
    let (width, height, shear) = (rng.i32(1..9), rng.i32(1..9), rng.i32(-1..2));
    let sites = (0..rng.usize(..40)).map(|_| [rng.i32(0..width), rng.i32(0..height)]);
    sites.map(|[x, y]| [x, y + shear * x].map(f64::from)).collect()
}

/// Appends the arcs under a node and returns its height, checking its balance and its sites.
fn collect_arcs(node: &BeachNode, arcs: &mut Vec<usize>) -> usize {
    match (node.part(), node.children()) {
        (BeachPart::Arc(site), None) => {
            arcs.push(site);
            0
        }
        (BeachPart::Breakpoint { sites, .. }, Some([left, right])) => {
            let left = collect_arcs(&left, arcs);
            let middle = arcs.len();
            let right = collect_arcs(&right, arcs);
            assert!(left.abs_diff(right) <= 1);
            assert_eq!(sites, arcs[middle - 1..=middle]);
            1 + left.max(right)
        }
        _ => panic!("arcs must be the leaves"),
    }
}

#[test]
fn the_line_only_descends_and_the_tree_is_the_beach_line() {
    for sites in (0..400).map(lattice) {
        let mut sweep = Sweep::new(&sites, Threads::ONE).unwrap();
        let (mut line, mut expected) = (f64::INFINITY, sweep.pending_sites().next());
        assert!(sweep.sweep_line().is_none() && sweep.beach_line().is_none());
        while let Some(event) = sweep.step() {
            if let Event::Site(site) = event {
                assert_eq!(Some(site), expected);
                expected = sweep.pending_sites().next();
            }
            let now = sweep.sweep_line().unwrap();
            assert!(now <= line + 1e-9, "{sites:?}");
            line = now;

            let mut arcs = Vec::new();
            collect_arcs(&sweep.beach_line().unwrap(), &mut arcs);
            assert!(sweep.arcs().eq(arcs.iter().copied()));
            let mut above = line;
            for pending in sweep.pending_circles() {
                let bottom = pending.circle.centre.y - pending.circle.radius;
                assert!(bottom <= above + 1e-9, "{sites:?}");
                assert!(arcs.windows(3).any(|triple| triple == pending.sites));
                above = bottom;
            }
            sweep.dcel().validate_partial().unwrap();
        }
        assert!(expected.is_none() && sweep.pending_circles().is_empty());
    }
}

#[test]
fn the_open_dcel_is_the_diagram() {
    for seed in 0..400 {
        let sites: Vec<_> = lattice(seed).iter().map(|site| site.map(|at| at * 0.1)).collect();
        let sweep = Sweep::new(&sites, Threads::ONE).unwrap();
        let (dcel, diagram) = (sweep.clone().into_dcel(), sweep.into_diagram());
        assert_eq!(diagram, voronoi_fortune::diagram(&sites, Threads::ONE).unwrap());
        dcel.validate_partial().unwrap();
        assert_eq!(dcel.vertices().len(), diagram.vertices().len());
        assert_eq!(dcel.faces().len(), diagram.cells().count());
        for face in dcel.faces() {
            let mut found: Vec<(usize, Option<Point>)> = (face.half_edges())
                .map(|edge| (*edge.twin().face().unwrap().data(), edge.origin().map(|v| *v.data())))
                .collect();
            let position = |id| *diagram.vertex(id).position();
            let expected: Vec<_> = (diagram.cell(*face.data()).edges())
                .map(|edge| (edge.sites()[1], edge.vertices()[0].map(position)))
                .collect();
            let start = found.iter().position(|edge| Some(edge) == expected.first());
            found.rotate_left(start.unwrap_or(0));
            assert_eq!(found, expected, "{sites:?}");
        }
    }
}

#[test]
fn a_site_at_the_bottom_of_a_circle_joins_its_vertex() {
    let sites = [[-5.0, 0.0], [-3.0, 4.0], [0.0, 5.0], [4.0, 3.0], [0.0, -5.0]];
    let mut sweep = Sweep::new(&sites, Threads::ONE).unwrap();
    let events: Vec<_> = std::iter::from_fn(|| sweep.step()).collect();
    let [.., Event::Site(4), Event::Circle(vertex)] = events[..] else { panic!("{events:?}") };
    let vertex = sweep.dcel().vertex(vertex).unwrap();
    assert_eq!((events.len(), *vertex.data(), vertex.outgoing().count()), (6, Point::default(), 5));
}
