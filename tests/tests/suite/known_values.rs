//! Answers worked out on paper, which would expose a fault shared by the library and the oracle.

use voronoi::{Algorithm, BigRational, Builder, Diagram, Point, Rect, Segment};
use voronoi_tests::Input;

use crate::cases::case;

fn builders() -> impl Iterator<Item = Builder> {
    Algorithm::ALL.iter().map(|&algorithm| Builder::new().algorithm(algorithm))
}

fn diagrams(sites: &[[f64; 2]]) -> impl Iterator<Item = Diagram> {
    builders().map(|builder| builder.build(sites).unwrap())
}

fn fraction(text: &str) -> BigRational {
    text.parse().unwrap()
}

#[test]
fn counts_of_cells_vertices_and_edges() {
    for (name, expected) in [
        ("one-site", [1, 0, 0]),
        ("all-equal", [1, 0, 0]),
        ("tiny-n-1", [2, 0, 1]),
        ("three-sites", [3, 1, 3]),
        ("vertical-line", [7, 0, 6]),
        ("under-breakpoint", [4, 3, 6]),
        ("edges-on-box", [25, 16, 40]),
        ("integer-circle", [36, 1, 36]),
        ("wheel", [41, 40, 80]),
    ] {
        for diagram in diagrams(&case(name).sites) {
            let counts = [diagram.cells().count(), diagram.vertices().len(), diagram.edge_count()];
            assert_eq!(counts, expected, "{name}");
        }
    }
}

#[test]
fn no_sites_have_no_cells() {
    let rect = Rect::new([0.0, 0.0], [1.0, 1.0]).unwrap();
    for diagram in diagrams(&[]) {
        assert_eq!([diagram.site_count(), diagram.edge_count(), diagram.clip(&rect).len()], [0; 3]);
    }
}

#[test]
fn cocircular_sites_share_one_vertex_and_its_circle() {
    for diagram in diagrams(&case("integer-circle").sites) {
        let vertex = diagram.vertex(diagram.vertex_ids().next().unwrap());
        assert_eq!(vertex.sites().count(), 36);
        assert_eq!((vertex.circle().centre, vertex.circle().radius), (Point::new(0.0, 0.0), 65.0));
    }
}

#[test]
fn a_vertex_beyond_doubles_saturates() {
    for diagram in diagrams(&case("vertex-beyond-f64").sites) {
        assert_eq!(diagram.vertices(), [Point::new(1.0, f64::MIN)]);
    }
}

#[test]
fn collinear_sites_cut_the_box_into_strips() {
    let Input { sites, rect } = case("collinear-2");
    for diagram in diagrams(&sites) {
        let cells = diagram.clip(&rect);
        assert_eq!([0, 1, 2].map(|site| cells.area(site)), [35.0, 30.0, 35.0]);
    }
}

#[test]
fn cells_that_only_touch_the_box_are_empty() {
    let Input { sites, rect } = case("edges-on-box");
    for diagram in diagrams(&sites) {
        let cells = diagram.clip(&rect);
        for (index, site) in sites.iter().enumerate() {
            let inside = site.iter().all(|value| (1.0..=3.0).contains(value));
            let expected = if inside { (4, 1.0) } else { (0, 0.0) };
            assert_eq!((cells.polygon(index).len(), cells.area(index)), expected, "{site:?}");
        }
    }
}

#[test]
fn an_edge_has_its_first_site_on_the_left() {
    let rect = Rect::new([-1.0, -1.0], [3.0, 5.0]).unwrap();
    let (low, high) = (Point::new(1.0, -1.0), Point::new(1.0, 5.0));
    let upward = [([0, 1], Segment { start: low, end: high })];
    let downward = [([1, 0], Segment { start: high, end: low })];
    for diagram in diagrams(&[[0.0, 0.0], [2.0, 0.0]]) {
        let segments = diagram.segments(&rect);
        assert!(segments == upward || segments == downward, "{segments:?}");
    }
}

#[test]
fn neighbours_run_counter_clockwise() {
    for diagram in diagrams(&[[0.0, 0.0], [2.0, 0.0], [-2.0, 0.0], [0.0, 2.0], [0.0, -2.0]]) {
        assert_eq!(diagram.cell(0).neighbours().collect::<Vec<_>>(), [1, 3, 2, 4]);
        assert_eq!(diagram.cell(1).neighbours().collect::<Vec<_>>(), [3, 0, 4]);
    }
}

#[test]
fn integers_give_exact_fractions() {
    for builder in builders() {
        let diagram = builder.build_exact(&[[3, 4], [-2, 3], [7, 7]]).unwrap();
        let [vertex] = diagram.vertices() else { panic!("three sites have one vertex") };
        assert_eq!([vertex.x(), vertex.y()], [&fraction("-37/22"), &fraction("317/22")]);
    }
}

#[test]
fn integers_that_round_to_one_double_stay_distinct() {
    let big = 1_i64 << 60;
    for builder in builders() {
        let diagram =
            builder.build_exact(&[[big, 0], [big + 1, 0], [big, 1], [big + 1, 1]]).unwrap();
        let [vertex] = diagram.vertices() else { panic!("a square has one vertex") };
        assert_eq!(
            [vertex.x(), vertex.y()],
            [&fraction("2305843009213693953/2"), &fraction("1/2")]
        );
    }
}

#[test]
fn different_diagrams_compare_as_different() {
    let build = |x| voronoi::diagram(&[[0.0, 0.0], [x, 0.0], [0.0, 1.0]]).unwrap();
    assert!(build(1.0) != build(1.0_f64.next_up()));
}
