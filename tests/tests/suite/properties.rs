//! Seeded awkward inputs against the oracle.

use voronoi::BigRational;
use voronoi_tests::{Input, awkward_fractions, check, check_exact, for_each_seed};

#[test]
fn awkward_doubles() {
    for_each_seed(6000, |seed| {
        let Input { sites, rect } = Input::awkward(seed);
        check(&sites, &rect)
    });
}

#[test]
fn doubles_as_fractions() {
    for_each_seed(150, |seed| check_exact(&as_fractions(&Input::awkward(seed).sites)));
}

#[test]
fn fractions_beyond_doubles() {
    for_each_seed(400, |seed| check_exact(&awkward_fractions(seed)));
}

pub(crate) fn as_fractions(sites: &[[f64; 2]]) -> Vec<[BigRational; 2]> {
    sites.iter().map(|site| site.map(|value| BigRational::from_float(value).unwrap())).collect()
}
