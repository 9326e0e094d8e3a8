//! Whether rounded corners still make a polygon.

use std::hint::select_unpredictable;

use voronoi_geom::{Orientation, Point, Polygon, orientation};

/// If there are no corners, or they make a simple counter-clockwise polygon: which is the least.
#[inline]
pub(super) fn least_corner_if_valid(corners: &[Point]) -> Option<usize> {
    let [.., mut a, mut b] = *corners else {
        return corners.is_empty().then_some(0);
    };
    // Left turns only, and only one corner that precedes both its neighbours: convex.
    let precedes = |p: Point, q: Point| (p.x < q.x) | ((p.x == q.x) & (p.y < q.y));
    let (mut all_left, mut minima, mut least) = (true, 0, 0);
    let (mut b_at, mut was_falling) = (corners.len() - 1, precedes(b, a));
    for (c_at, &c) in corners.iter().enumerate() {
        all_left &= orientation(&a, &b, &c) == Orientation::CounterClockwise;
        let falling = precedes(c, b);
        let is_minimum = was_falling & !falling;
        minima += u32::from(is_minimum);
        least = select_unpredictable(is_minimum, b_at, least);
        (a, b, b_at, was_falling) = (b, c, c_at, falling);
    }
    if all_left && minima == 1 { Some(least) } else { not_convex(corners) }
}

#[cold]
fn not_convex(corners: &[Point]) -> Option<usize> {
    let polygon = Polygon::new(corners);
    let is_valid = polygon.orientation() == Orientation::CounterClockwise && polygon.is_simple();
    let least = (0..corners.len()).reduce(|i, j| if corners[j] < corners[i] { j } else { i });
    least.filter(|_| is_valid)
}
