//! Boxes that meet a diagram where clipping is hardest.

use std::panic::catch_unwind;

use fastrand::Rng;
use voronoi::Rect;

use super::{finite, one_in, power_of_two, step};

pub(super) fn awkward(sites: &[[f64; 2]], rng: &mut Rng) -> Rect {
    let around = Rect::around(sites.iter().copied());
    if sites.is_empty() || one_in(4, rng) {
        return around;
    }
    let (min, max): ([f64; 2], [f64; 2]) = (around.min().into(), around.max().into());
    let size = finite(max[0] - min[0]);
    let marks = landmarks(sites, rng);
    let [a, b] = [0, 1].map(|_| marks[rng.usize(..marks.len())]);
    let [first, second] = match rng.u32(..9) {
        // Corners on landmarks, so that sides run through vertices and along edges.
        0 | 1 => [a, b],
        2 => [a, if rng.bool() { min } else { max }],
        3 => [a, b].map(|corner| corner.map(|value| step(value, rng.i32(-2..=2)))),
        // A few ulps wide, both ways or one.
        4 => [-1, 1].map(|way| a.map(|value| step(value, way * rng.i32(0..5)))),
        5 => {
            let (axis, mut corners) = (rng.usize(..2), [min, max]);
            corners[0][axis] = step(a[axis], -rng.i32(0..4));
            corners[1][axis] = step(a[axis], rng.i32(0..4));
            corners
        }
        // Far away, perhaps straight along an axis or a diagonal.
        6 => {
            let distance = finite(size * power_of_two(rng.i32(1..70)));
            let corner = a.map(|value| finite(value + distance * f64::from(rng.i32(-1..=1))));
            let width = if rng.bool() { size } else { distance };
            [-0.5, 0.5].map(|way| corner.map(|value| value + way * width))
        }
        // Magnified or shrunk.
        7 => {
            let reach = finite(size * power_of_two(rng.i32(-55..70)));
            [-1.0, 1.0].map(|way| a.map(|value| value + way * reach * rng.f64()))
        }
        _ => {
            let reach = if rng.bool() { f64::MAX } else { power_of_two(rng.i32(100..1024)) };
            [[-reach; 2], [reach; 2]]
        }
    };
    spanning(first.map(finite), second.map(finite))
}

/// The vertices, and a few sites and points midway between two.
fn landmarks(sites: &[[f64; 2]], rng: &mut Rng) -> Vec<[f64; 2]> {
    let mut marks = Vec::new();
    for _ in 0..4 {
        let [a, b] = [0, 1].map(|_| sites[rng.usize(..sites.len())]);
        marks.push([a[0].midpoint(b[0]), a[1].midpoint(b[1])]);
    }
    // If this fails, so will the check, which reports it along with the sites.
    if let Ok(Ok(diagram)) = catch_unwind(|| voronoi::diagram(sites)) {
        let vertices = diagram.vertices().iter().filter(|vertex| vertex.is_finite());
        marks.extend(vertices.map(|vertex| [vertex.x, vertex.y]));
    }
    marks
}

/// The box with these opposite corners, widened by an ulp or two where it would be flat.
fn spanning(a: [f64; 2], b: [f64; 2]) -> Rect {
    let [x, y] = [0, 1].map(|axis| {
        let (low, high) = (a[axis].min(b[axis]), a[axis].max(b[axis]));
        if low < high { [low, high] } else { [step(low, -1), step(high, 1)] }
    });
    Rect::new([x[0], y[0]], [x[1], y[1]]).expect("the corners are finite and in order")
}
