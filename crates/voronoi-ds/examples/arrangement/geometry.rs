//! Exact points and segments in `i128`.
//!
//! With coordinates of at most B, a crossing has a denominator of at most 8B² and numerators of at
//! most 8B³. The largest product, in comparing two crossings, is 64B⁵, which fits for B = 10⁷.

use std::cmp::Ordering;
use std::fmt;

/// The largest magnitude of an input coordinate.
pub(crate) const LIMIT: i32 = 10_000_000;

/// The point (x / w, y / w) with w > 0. Points are ordered as the sweep meets them: by x, then y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: i128,
    pub(crate) y: i128,
    pub(crate) w: i128,
}

impl Ord for Point {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.x * other.w, self.y * other.w).cmp(&(other.x * self.w, other.y * self.w))
    }
}

impl PartialOrd for Point {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Point {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Point {}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = [self.x, self.y].map(|n| match gcd(n.abs(), self.w) {
            common if common == self.w => format!("{}", n / common),
            common => format!("{}/{}", n / common, self.w / common),
        });
        write!(f, "({x}, {y})")
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// A segment between integer points, with `start <= end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Segment {
    pub(crate) start: Point,
    pub(crate) end: Point,
}

impl Segment {
    /// The segment between two points, unless a coordinate is beyond [`LIMIT`].
    pub(crate) fn new(ends: [[i32; 2]; 2]) -> Option<Self> {
        let [a, b] = ends.map(|[x, y]| Point { x: x.into(), y: y.into(), w: 1 });
        let in_range = ends.as_flattened().iter().all(|n| (-LIMIT..=LIMIT).contains(n));
        in_range.then_some(Self { start: a.min(b), end: a.max(b) })
    }

    /// `Less` if the line passes below the point, `Equal` if through it.
    pub(crate) fn compare_with(&self, p: Point) -> Ordering {
        cross([p.x - self.start.x * p.w, p.y - self.start.y * p.w], self.direction()).cmp(&0)
    }

    /// Orders by slope, with vertical the steepest.
    pub(crate) fn compare_slopes(&self, other: &Self) -> Ordering {
        cross(other.direction(), self.direction()).cmp(&0)
    }

    /// Where this segment rises through `upper`, if it does so before either ends.
    pub(crate) fn rises_through(&self, upper: &Self) -> Option<Point> {
        let (along, start) = (self.direction(), self.start);
        let w = cross(upper.direction(), along);
        let t = cross(upper.direction(), [upper.start.x - start.x, upper.start.y - start.y]);
        let point = Point { x: start.x * w + t * along[0], y: start.y * w + t * along[1], w };
        // Testing `t` first keeps the point on this segment, and so within the bounds above.
        (0 < t && t < w && point < upper.end).then_some(point)
    }

    fn direction(&self) -> [i128; 2] {
        [self.end.x - self.start.x, self.end.y - self.start.y]
    }
}

fn cross(a: [i128; 2], b: [i128; 2]) -> i128 {
    a[0] * b[1] - a[1] * b[0]
}
