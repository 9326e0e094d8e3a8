//! Bad input is an error that names its place.

use voronoi::{Algorithm, Builder, Error, Rect};

use crate::family::Family;

const NOT_FINITE: [f64; 3] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

#[test]
fn the_first_site_that_is_not_finite_is_named() {
    for (count, first) in [(1, 0), (9, 7), (40_000, 17_123)] {
        for site in NOT_FINITE.into_iter().flat_map(|bad| [[bad, 0.5], [0.5, bad]]) {
            let mut sites = "uniform".parse::<Family>().unwrap().sites(count, 1);
            sites[count - 1] = site;
            sites[first] = site;
            for &algorithm in Algorithm::ALL {
                let error = Builder::new().algorithm(algorithm).build(&sites).unwrap_err();
                assert!(
                    matches!(error, Error::NonFiniteSite { index, .. } if index == first),
                    "{error}"
                );
                assert!(error.to_string().contains(&format!("site {first}")), "{error}");
            }
        }
    }
}

#[test]
fn a_box_must_be_finite_and_have_area() {
    let flat_or_reversed = [[0.0, 1.0], [1.0, -0.0], [-1.0, 1.0], [1.0, -1.0]];
    for max in flat_or_reversed.into_iter().chain(NOT_FINITE.map(|bad| [bad, 1.0])) {
        assert!(matches!(Rect::new([0.0, 0.0], max), Err(Error::InvalidRect { .. })), "{max:?}");
    }
}

#[test]
fn algorithms_are_found_by_their_names_only() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.name().parse::<Algorithm>().unwrap(), algorithm);
        assert_eq!(algorithm.to_string(), algorithm.name());
    }
    let message = "quickest".parse::<Algorithm>().unwrap_err().to_string();
    assert!(message.contains("quickest"), "{message}");
}
