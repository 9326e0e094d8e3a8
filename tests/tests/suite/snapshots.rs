//! Recorded diagrams and pictures. `cargo xtask snapshot --update` records them afresh.
//!
//! The sites use no trigonometry, whose last bits differ between platforms.

use std::fmt::Write;

use fastrand::Rng;
use voronoi::io::{Format, Layer, Reader, Writer};
use voronoi::{Diagram, Point, Rect};

use crate::family::Family;

/// Only what the oracle accepts, from every algorithm alike, can be recorded.
fn check(name: &str, sites: &[[f64; 2]]) {
    let rect = Rect::around(sites.iter().copied());
    voronoi_tests::check(sites, &rect).unwrap();
    let diagram = voronoi::diagram(sites).unwrap();
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, edges(&diagram));
        insta::assert_binary_snapshot!(&format!("{name}_picture.svg"), picture(sites, &diagram, &rect));
    });
}

/// Vertices are given by position, since their numbers depend on the algorithm.
fn edges(diagram: &Diagram) -> String {
    let mut text = String::new();
    for edge in diagram.edges() {
        let [left, right] = edge.sites();
        let [start, end] =
            edge.vertices().map(|end| match end.map(|id| diagram.vertices()[id.index()]) {
                Some(Point { x, y }) => format!("({x:?}, {y:?})"),
                None => "infinity".to_owned(),
            });
        writeln!(text, "{left} | {right}: {start} to {end}").unwrap();
    }
    text
}

fn picture(sites: &[[f64; 2]], diagram: &Diagram, rect: &Rect) -> Vec<u8> {
    let table =
        sites.iter().fold("x,y\n".to_owned(), |table, [x, y]| table + &format!("{x},{y}\n"));
    let sites = Reader::new().read(table.as_bytes()).unwrap();
    let (cells, region) = (diagram.clip(rect).into(), (*rect).into());
    let mut svg = Vec::new();
    Writer::new(Format::Svg)
        .size(480)
        .write(
            &Layer::cells(&sites, &cells, |site| diagram.cell_of(site)).framed(&region),
            &mut svg,
        )
        .unwrap();
    svg
}

/// The twenty whole points at distance 25 from the origin.
fn ring() -> Vec<[f64; 2]> {
    let quarter = [[25, 0], [24, 7], [20, 15], [15, 20], [7, 24]];
    let turned = quarter.map(|[x, y]| [[x, y], [-y, x], [-x, -y], [y, -x]]);
    turned.as_flattened().iter().map(|site| site.map(f64::from)).collect()
}

#[test]
fn random() {
    check("random", &"uniform".parse::<Family>().unwrap().sites(30, 1));
}

#[test]
fn lattice() {
    check("lattice", &"grid".parse::<Family>().unwrap().sites(25, 1));
}

#[test]
fn circle() {
    check("circle", &ring());
}

#[test]
fn circle_with_centre() {
    check("circle_with_centre", &[ring(), vec![[0.0, 0.0]]].concat());
}

#[test]
fn even_on_a_segment() {
    check("even_on_a_segment", &"diagonal".parse::<Family>().unwrap().sites(12, 1));
}

#[test]
fn random_on_a_segment() {
    let mut rng = Rng::with_seed(1);
    check("random_on_a_segment", &[(); 12].map(|()| rng.f64()).map(|x| [x, x / 2.0]));
}
