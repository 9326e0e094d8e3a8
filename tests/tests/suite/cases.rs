//! The files in `cases/`: `NAME.csv` holds sites, and `NAME.bbox`, if it is there, their box.

use std::fs;
use std::path::{Path, PathBuf};

use voronoi::Rect;
use voronoi_tests::{Input, check, check_exact};

use crate::properties::as_fractions;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("cases")
}

fn numbers<const N: usize>(row: &str) -> [f64; N] {
    let numbers: Vec<_> = row.split(',').map(|text| text.trim().parse().unwrap()).collect();
    numbers.try_into().unwrap()
}

pub(crate) fn case(name: &str) -> Input {
    let table = fs::read_to_string(folder().join(format!("{name}.csv"))).unwrap();
    let sites: Vec<_> = table.lines().skip(1).map(numbers).collect();
    let bbox = folder().join(format!("{name}.bbox"));
    let rect = if bbox.exists() {
        let [left, bottom, right, top] = numbers(&fs::read_to_string(bbox).unwrap());
        Rect::new([left, bottom], [right, top]).unwrap()
    } else {
        Rect::around(sites.iter().copied())
    };
    Input { sites, rect }
}

pub(crate) fn check_every_case(check: impl Fn(Input) -> anyhow::Result<()>) {
    let paths = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let name = |path: PathBuf| Some(path.file_name()?.to_str()?.strip_suffix(".csv")?.to_owned());
    let names: Vec<_> = paths.filter_map(name).collect();
    assert!(!names.is_empty());
    let fault = |name: &String| check(case(name)).err().map(|fault| format!("{name}: {fault:#}"));
    let faults: Vec<_> = names.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn in_doubles() {
    check_every_case(|input| check(&input.sites, &input.rect));
}

#[test]
fn in_fractions() {
    check_every_case(|input| check_exact(&as_fractions(&input.sites)));
}
