//! Each predicate against rationals. Roots are bracketed to 12,000 bits, never squared away.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::*;
use crate::Point;
use crate::testing::{
    awkward_points, exact, rational, sign, true_centre, true_distance, true_turn,
};

const BITS: usize = 12_000;

/// The bottom of the circle in units of 2^-`BITS`, to within two.
fn true_bottom(sites: [Point; 3]) -> BigInt {
    let [x, y] = true_centre(sites).unwrap();
    let square = (x - exact(sites[0].x)).pow(2) + (&y - exact(sites[0].y)).pow(2);
    fixed(&y, BITS) - fixed(&square, 2 * BITS).sqrt()
}

fn fixed(value: &BigRational, bits: usize) -> BigInt {
    (value.numer() << bits) / value.denom()
}

fn order(difference: BigInt) -> Ordering {
    if difference.abs() <= BigInt::from(4) {
        Ordering::Equal
    } else {
        difference.cmp(&BigInt::ZERO)
    }
}

fn clockwise([a, b, c]: [Point; 3]) -> Option<[Point; 3]> {
    [Some([a, b, c]), None, Some([c, b, a])][(sign(&true_turn([a, b, c])) + 1) as usize]
}

#[test]
fn events_come_in_their_true_order() {
    let mut ties = 0;
    for [a, b, c, d, e, f] in awkward_points(1500) {
        let Some(first) = clockwise([a, b, c]) else { continue };
        let (bottom, fractions) = (true_bottom(first), first.map(rational));
        let heights =
            [Height::of_bottom(first.each_ref()), Height::of_bottom(fractions.each_ref())];
        let check_filter = |other: Height, expected| {
            for height in heights {
                assert!(height.compare(&other).is_none_or(|found| found == expected), "{first:?}");
            }
        };

        for site in [a, d] {
            let expected = order(&bottom - fixed(&exact(site.y), BITS));
            assert_eq!(compare_bottom_to_site(first.each_ref(), &site), expected, "{first:?}");
            assert_eq!(compare_bottom_to_site(fractions.each_ref(), &rational(site)), expected);
            check_filter(Height::of_site(&site), expected);
        }

        let mirrored = first.map(|site| Point::new(-site.x, site.y));
        for second in [[d, e, f], [a, b, d], mirrored].into_iter().filter_map(clockwise) {
            let expected = order(&bottom - true_bottom(second));
            ties += usize::from(expected.is_eq());
            let found = compare_bottoms(first.each_ref(), second.each_ref());
            assert_eq!(found, expected, "{first:?} {second:?}");
            let found = compare_bottoms(fractions.each_ref(), second.map(rational).each_ref());
            assert_eq!(found, expected, "{first:?} {second:?}");
            check_filter(Height::of_bottom(second.each_ref()), expected);
        }
    }
    assert!(ties > 500);
}

#[test]
fn unlike_circles_can_have_the_same_bottom() {
    let small = [[-1.0, 1.0], [0.0, 2.0], [1.0, 1.0]].map(Point::from);
    let large = [[6.0, 8.0], [10.0, 10.0], [13.0, 9.0]].map(Point::from);
    assert!(compare_bottoms(small.each_ref(), large.each_ref()).is_eq());
    let lower = large.map(|site| Point::new(site.x, site.y - 1e-14));
    assert!(compare_bottoms(small.each_ref(), lower.each_ref()).is_gt());
}

#[test]
fn the_breakpoint_filter_keeps_its_bound() {
    for mut points in awkward_points::<3>(4000) {
        points.sort_by(|a, b| a.y.total_cmp(&b.y));
        let [site, left, right] = points;
        let term = |a, b: Point| true_distance(a, site) * (exact(b.y) - exact(site.y));
        let (excess, bound) = breakpoint::filter(points);
        if excess.is_finite() && bound.is_finite() {
            let error = term(left, right) - term(right, left) - exact(excess);
            assert!(error.abs() <= exact(bound), "{points:?}");
        }
    }
}

#[test]
fn a_site_finds_the_arc_above_it() {
    // With the sweep at y = 0, the parabolas of these two cross at x = -2 and x = 2.
    let (high, low) = (Point::new(0.0, 4.0), Point::new(0.0, 1.0));
    for x in [-3.0, -2.0, (-2f64).next_up(), 0.0, 2f64.next_down(), 2.0, 3.0] {
        let site = Point::new(x, 0.0);
        for (left, right, crossing) in [(high, low, -2.0), (low, high, 2.0)] {
            assert_eq!(compare_to_breakpoint(&site, &left, &right), x.total_cmp(&crossing));
            let [site, left, right] = [site, left, right].map(rational);
            assert_eq!(compare_to_breakpoint(&site, &left, &right), x.total_cmp(&crossing));
        }
    }
}
