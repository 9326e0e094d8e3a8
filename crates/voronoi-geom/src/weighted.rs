//! Sites with weights. The *power* of a point is its squared distance from a site, less the weight.
//!
//! Lifted to z = x² + y² - weight, these are sites like any others, so the algorithms take them as one
//! more [`Kernel`]. Where the weights in a question are equal they drop out, and the plain answer is
//! given, bit for bit.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::arithmetic::integer::Unit;
use crate::arithmetic::scale::{exponent_above, power_of_two, scaled};
use crate::arithmetic::{
    EPSILON, Estimate, Number, Polynomial, TINY, Wide, cross, dot, offset, sign_beyond,
};
use crate::circumcentre::from_lifts;
use crate::kernel::Exact;
use crate::{Bisector, Kernel, Orientation, Point, Triangle, compare_distance, orientation};

/// A site and its weight.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weighted {
    /// Where it is.
    pub at: Point,
    /// What is taken off the squared distance to it.
    pub weight: f64,
}

impl Weighted {
    /// Any kind of site, rounded. Other kinds have weight 0.
    #[inline(always)]
    pub fn of<P: Kernel>(site: &P) -> Self {
        Self { at: site.rounded(), weight: site.weight() }
    }

    /// Compares the power of `point` from `a` with that from `b`. Exact.
    #[inline(always)]
    pub fn compare_power(point: Point, a: Self, b: Self) -> Ordering {
        match a.weight == b.weight {
            true => compare_distance(&point, &a.at, &b.at),
            false => Excess::sign([&point, &a.at, &b.at, &a.factors(), &b.factors()]),
        }
    }

    /// The y at `x` of the line of equal power from two sites, as [`Bisector::y_at`].
    #[inline(always)]
    pub fn y_at([a, b]: [Self; 2], x: f64) -> Option<f64> {
        if a.weight == b.weight || a.at.y == b.at.y {
            return Bisector::new(a.at, b.at).y_at(x);
        }
        Some(Self::y_between(if a.at < b.at { [a, b] } else { [b, a] }, x))
    }

    fn y_between([a, b]: [Self; 2], x: f64) -> f64 {
        // The excess is linear in y, and grows by 2 (b.y - a.y) for each unit.
        let points = [Point::new(x, 0.0), a.at, b.at, a.factors(), b.factors()];
        let excess = Excess::evaluate(points.map(Point::widen));
        let rounded = excess.divide(Wide::difference(a.at.y, b.at.y)).and_then(|it| it.round(0.0));
        rounded.map(|twice| twice / 2.0).unwrap_or_else(|| {
            let unit = Unit::of(&points);
            let whole = points.map(|point| unit.measure(point));
            let rate = 2 * (&whole[1][1] - &whole[2][1]);
            unit.round(Excess::evaluate(whole), rate).clamp(f64::MIN, f64::MAX)
        })
    }

    /// The mirror image in the line y = x.
    #[inline(always)]
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { at: self.at.transposed(), ..self }
    }

    /// Compares the x of the point of equal power from three sites with `x`. Exact.
    #[inline]
    pub fn compare_centre_x(sites: [Self; 3], x: f64) -> Option<Ordering> {
        if let Some(triangle) = plain(sites) {
            return triangle.compare_circumcentre_x(x);
        }
        let [a, b, c, u, v, w] = spread(sites);
        let sign = CentreBeyond::sign([&a, &b, &c, &u, &v, &w, &Point::new(x, 0.0)]);
        match orientation(&a, &b, &c) {
            Orientation::CounterClockwise => Some(sign),
            Orientation::Clockwise => Some(sign.reverse()),
            Orientation::Collinear => None,
        }
    }

    /// That point, with each coordinate within one unit in its last place.
    #[inline]
    pub fn precise_centre(sites: [Self; 3]) -> Option<Point> {
        plain(sites).map_or_else(|| centre_closely(sites), |it| it.precise_circumcentre())
    }

    /// Two doubles whose product is exactly the weight. With them a formula is homogeneous.
    #[inline]
    fn factors(self) -> Point {
        let half = exponent_above(self.weight.abs()) / 2;
        let first = if self.weight == 0.0 { 0.0 } else { power_of_two(half) };
        Point::new(first, scaled(self.weight, -half))
    }
}

/// Their triangle, if their weights are equal.
#[inline(always)]
fn plain([a, b, c]: [Weighted; 3]) -> Option<Triangle> {
    (a.weight == b.weight && b.weight == c.weight).then(|| Triangle::new(a.at, b.at, c.at))
}

fn spread([a, b, c]: [Weighted; 3]) -> [Point; 6] {
    [a.at, b.at, c.at, a.factors(), b.factors(), c.factors()]
}

/// The weight with the second factors, less that with the first.
#[inline(always)]
fn gain<T: Number>([a, b]: &[T; 2], [c, d]: [T; 2]) -> T {
    c * d - a.clone() * b.clone()
}

/// The power from the first site, less that from the second.
struct Excess;

impl Polynomial<5> for Excess {
    fn evaluate<T: Number>([point, a, b, u, v]: [[T; 2]; 5]) -> T {
        let apart = offset(a.clone(), &b);
        let ([ax, ay], [bx, by]) = (offset(a, &point), offset(b, &point));
        dot(&apart, &[ax + bx, ay + by]) + gain(&u, v)
    }
}

/// The centre as seen from the first site, as two numerators and a denominator.
#[inline(always)]
fn centre<T: Number>([a, b, c]: [[T; 2]; 3], [to_b, to_c]: [T; 2]) -> ([T; 2], T) {
    let (b, c) = (offset(b, &a), offset(c, &a));
    let lifts = [dot(&b, &b) - to_b, dot(&c, &c) - to_c];
    from_lifts(b, c, lifts)
}

struct CentreBeyond;

impl Polynomial<7> for CentreBeyond {
    fn evaluate<T: Number>([a, b, c, u, v, w, limit]: [[T; 2]; 7]) -> T {
        let [limit, _] = offset(limit, &a);
        let ([x, _], denominator) = centre([a, b, c], [gain(&u, v), gain(&u, w)]);
        x - limit * denominator
    }
}

/// The centre, if doubles give it to within 1e-12 of its distance from the first site.
#[inline(always)]
fn centre_quickly([a, b, c]: [Weighted; 3]) -> Option<Point> {
    let gains = [b, c].map(|site| Estimate::exact(site.weight) - Estimate::exact(a.weight));
    let (numerators, denominator) = centre([a, b, c].map(|site| site.at.estimate()), gains);
    let [x, y] = numerators.map(|numerator| numerator.divide(denominator));
    let centre = Point::new(a.at.x + x.value, a.at.y + y.value).with_unsigned_zeros();
    let allowed = 5e-13 * x.value.abs().max(y.value.abs());
    (x.error < allowed && y.error < allowed && centre.is_finite()).then_some(centre)
}

#[cold]
fn centre_closely(sites @ [a, b, c]: [Weighted; 3]) -> Option<Point> {
    let gains = [b, c].map(|site| Wide::difference(site.weight, a.weight));
    let (numerators, denominator) = centre(sites.map(|site| site.at.widen()), gains);
    let round =
        |axis: usize| (a.at.widen()[axis] + numerators[axis].divide(denominator)?).round(0.0);
    let in_integers = || {
        let unit = Unit::of(&spread(sites));
        let [a, b, c, u, v, w] = spread(sites).map(|point| unit.measure(point));
        let (numerators, denominator) = centre([a.clone(), b, c], [gain(&u, v), gain(&u, w)]);
        let round = |axis: usize| {
            let numerator = &a[axis] * &denominator + &numerators[axis];
            unit.round(numerator, denominator.clone()).clamp(f64::MIN, f64::MAX)
        };
        (!denominator.is_zero()).then(|| (round(0), round(1)))
    };
    round(0).zip(round(1)).or_else(in_integers).map(|(x, y)| Point::new(x, y).with_unsigned_zeros())
}

/// The in-circle test with weights: whether the last site is below the plane of the others, when lifted.
///
/// Each lift has been rounded at most five times, each cross product four times, their product once and
/// the sum twice: 12 `EPSILON` of the terms' sizes, and one more for higher powers. What a factor loses
/// to underflow is multiplied by the other, so each size is taken as at least `TINY`.
#[inline(always)]
pub(crate) fn power_test(sites @ [.., last]: [Weighted; 4]) -> Ordering {
    let seen = |site: Weighted| {
        let (step, gain) = (offset(site.at.into(), &last.at.into()), site.weight - last.weight);
        (step, dot(&step, &step) - gain, dot(&step, &step) + gain.abs() + TINY)
    };
    let [a, b, c] = [sites[0], sites[1], sites[2]].map(seen);
    let (mut determinant, mut size) = (0.0, 0.0);
    for ((_, lift, lift_size), (p, ..), (q, ..)) in [(a, b, c), (b, c, a), (c, a, b)] {
        determinant += lift * cross(&p, &q);
        size += lift_size * ((p[0] * q[1]).abs() + (p[1] * q[0]).abs() + TINY);
    }
    sign_beyond(determinant, 13.0 * EPSILON * size + TINY).unwrap_or_else(|| {
        let ([a, b, c, d], [t, u, v, w]) = (sites.map(|it| it.at), sites.map(Weighted::factors));
        Volume::close_sign([&a, &b, &c, &d, &t, &u, &v, &w])
    })
}

struct Volume;

impl Polynomial<8> for Volume {
    fn evaluate<T: Number>([a, b, c, d, t, u, v, w]: [[T; 2]; 8]) -> T {
        let [a, b, c] = [a, b, c].map(|site| offset(site, &d));
        let lift = |site: &[T; 2], factors| dot(site, site) - gain(&w, factors);
        lift(&a, t) * cross(&b, &c) + lift(&b, u) * cross(&c, &a) + lift(&c, v) * cross(&a, &b)
    }
}

impl Kernel for Weighted {
    const IS_WEIGHTED: bool = true;

    #[inline(always)]
    fn weight(&self) -> f64 {
        self.weight
    }

    #[inline(always)]
    fn rounded(&self) -> Point {
        self.at
    }

    #[inline(always)]
    fn compare_x(&self, other: &Self) -> Ordering {
        self.at.compare_x(&other.at)
    }

    #[inline(always)]
    fn compare_y(&self, other: &Self) -> Ordering {
        self.at.compare_y(&other.at)
    }

    /// The point of equal power, with weight 0.
    #[inline(always)]
    fn circumcentre(a: &Self, b: &Self, c: &Self) -> Option<Self> {
        let sites = [*a, *b, *c];
        let at = match plain(sites) {
            Some(triangle) => triangle.circumcentre(),
            None => centre_quickly(sites).or_else(|| centre_closely(sites)),
        };
        at.map(|at| Self { at, weight: 0.0 })
    }
}

impl Exact for Weighted {
    #[inline(always)]
    fn doubles<const N: usize>(points: [&Self; N]) -> Option<[Point; N]> {
        Some(std::array::from_fn(|i| points[i].at))
    }

    #[inline(always)]
    fn estimate(&self) -> [Estimate; 2] {
        self.at.estimate()
    }

    #[inline(always)]
    fn precedes(&self, other: &Self) -> bool {
        self.at.precedes(&other.at)
    }

    fn origins(count: usize) -> Vec<Self> {
        let zeros = vec![[0.0; 3]; count].into_iter();
        zeros.map(|[x, y, weight]| Self { at: Point::new(x, y), weight }).collect()
    }

    fn integers<const N: usize>(points: [&Self; N]) -> [[BigInt; 2]; N] {
        Point::integers(points.map(|site| &site.at))
    }
}
