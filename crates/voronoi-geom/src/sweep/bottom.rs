//! The order of events that the filter cannot part. The stages are: circles that are copies of each
//! other, as along a row of a lattice; pairs of doubles; big integers.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use num_bigint::BigInt;

use super::height::wide_drop;
use crate::arithmetic::scale::normalise;
use crate::arithmetic::{Wide, dot, offset};
use crate::circumcentre::from_origin;
use crate::{Kernel, Location, Point, in_circle};

/// Compares the y of the bottoms of two circles, each through three clockwise sites.
pub fn compare_bottoms<P: Kernel>([a, b, c]: [&P; 3], [d, e, f]: [&P; 3]) -> Ordering {
    let sites = [a, b, c, d, e, f];
    if let Some(points @ [a, b, c, d, e, f]) = P::doubles(sites) {
        if is_copy([a, b, c], [d, e, f]) {
            return Equal;
        }
        if let Some(order) = in_pairs(points) {
            return order;
        }
    }
    if [d, e, f].iter().all(|site| in_circle(c, b, a, site) == Location::Boundary) {
        return Equal;
    }
    let [a, b, c, d, e, f] = P::integers(sites);
    let level = a[1].clone();
    let (first, second) = (Bottom::new([a, b, c], &level), Bottom::new([d, e, f], &level));
    sign_with_roots(
        first.centre * &second.weight - second.centre * &first.weight,
        second.square * first.weight.pow(2),
        first.square * second.weight.pow(2),
    )
}

/// Compares the y of the bottom of the circle through three clockwise sites with that of `site`.
pub fn compare_bottom_to_site<P: Kernel>([a, b, c]: [&P; 3], site: &P) -> Ordering {
    let in_pairs = |points| {
        let ([a, b, c, site], _) = normalise(points)?;
        (Wide::difference(a.y, site.y) - wide_drop([a, c, b])?).sign()
    };
    P::doubles([a, b, c, site]).and_then(in_pairs).unwrap_or_else(|| {
        let [a, b, c, [_, level]] = P::integers([a, b, c, site]);
        let bottom = Bottom::new([a, b, c], &level);
        sign_with_roots(bottom.centre, BigInt::ZERO, bottom.square)
    })
}

/// Whether one triangle is the other moved sideways, or its mirror image moved sideways.
#[inline]
fn is_copy([a, b, c]: [Point; 3], [d, e, f]: [Point; 3]) -> bool {
    let same = |[p, q]: [Point; 2], [r, s]: [Point; 2]| {
        Wide::difference(p.x, q.x).is_exactly(Wide::difference(r.x, s.x))
    };
    b.y == e.y
        && ((a.y == d.y && c.y == f.y && same([a, b], [d, e]) && same([c, b], [f, e]))
            || (a.y == f.y && c.y == d.y && same([a, b], [e, f]) && same([c, b], [e, d])))
}

#[inline(never)]
fn in_pairs(points: [Point; 6]) -> Option<Ordering> {
    let ([a, b, c, d, e, f], _) = normalise(points)?;
    // From the lowest site, a huge circle above the sweep line has a small drop.
    let lowest_first = |[a, b, c]: [Point; 3]| if a.y < c.y { [a, c, b] } else { [c, b, a] };
    let (first, second) = (lowest_first([a, b, c]), lowest_first([d, e, f]));
    (Wide::difference(first[0].y, second[0].y) - (wide_drop(first)? - wide_drop(second)?)).sign()
}

/// The height (`centre` - √`square`) / `weight` above some level. The weight is positive.
struct Bottom {
    centre: BigInt,
    square: BigInt,
    weight: BigInt,
}

impl Bottom {
    fn new([a, b, c]: [[BigInt; 2]; 3], level: &BigInt) -> Self {
        let (to_centre, weight) = from_origin(offset(c, &a), offset(b, &a));
        let centre = (&a[1] - level) * &weight + &to_centre[1];
        Self { centre, square: dot(&to_centre, &to_centre), weight }
    }
}

/// The sign of `whole` + √`plus` - √`minus`.
///
/// If the two parts pull opposite ways, squaring shows which is the larger: whole² against
/// plus + minus - 2√(plus minus). Squaring once more removes the last root.
fn sign_with_roots(whole: BigInt, plus: BigInt, minus: BigInt) -> Ordering {
    let (of_whole, of_roots) = (whole.cmp(&BigInt::ZERO), plus.cmp(&minus));
    if of_whole == Equal || of_whole != of_roots.reverse() {
        return of_whole.then(of_roots);
    }
    let rest = &plus + &minus - whole.pow(2);
    let whole_to_roots =
        if rest < BigInt::ZERO { Greater } else { (plus * minus * 4u8).cmp(&rest.pow(2)) };
    match whole_to_roots {
        Greater => of_whole,
        Equal => Equal,
        Less => of_roots,
    }
}
