//! Which of two bisectors a ray from their common site meets first.

use std::cmp::Ordering;

use crate::Point;
use crate::arithmetic::{Number, Polynomial, dot, offset};

/// Compares how far `point` has come from `site` towards the bisector with `a`, as a share of the
/// way, with how far towards that with `b`. The share is negative if it leads away. Exact.
///
/// Round the neighbours of a cell the share rises once and falls once, since it is linear in their
/// images under inversion about the site, and those make a convex polygon.
#[inline]
pub fn compare_reach(site: &Point, point: &Point, a: &Point, b: &Point) -> Ordering {
    Lead::sign([site, point, a, b])
}

/// From the site, the share is 2 point · a / |a|².
struct Lead;

impl Polynomial<4> for Lead {
    #[inline]
    fn evaluate<T: Number>([site, point, a, b]: [[T; 2]; 4]) -> T {
        let [point, a, b] = [point, a, b].map(|other| offset(other, &site));
        dot(&point, &a) * dot(&b, &b) - dot(&point, &b) * dot(&a, &a)
    }
}
