//! Area, perimeter and simplicity of a ring of corners, and the convex hull.

use num_bigint::BigInt;

use super::plane::{Vector, turn};

/// Each item with the next, and the last with the first.
pub(crate) fn cyclic_pairs<T>(ring: &[T]) -> impl Iterator<Item = (&T, &T)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

pub(crate) fn twice_area(ring: &[Vector]) -> BigInt {
    cyclic_pairs(ring).map(|(a, b)| a.cross(b)).sum()
}

/// How often a ring goes counter-clockwise round a point that is not on it.
pub(crate) fn winding_number(ring: &[Vector], point: &Vector) -> i32 {
    let crossing = |(a, b): (&Vector, &Vector)| match (a.y <= point.y, b.y <= point.y) {
        (true, false) => i32::from(turn(a, b, point).is_gt()),
        (false, true) => -i32::from(turn(a, b, point).is_lt()),
        _ => 0,
    };
    cyclic_pairs(ring).map(crossing).sum()
}

/// Between 0.7 and 1 times the perimeter.
pub(crate) fn girth(ring: &[Vector]) -> BigInt {
    cyclic_pairs(ring).map(|(a, b)| (b - a).reach()).sum()
}

/// Whether sides meet only where one ends and the next begins.
pub(crate) fn is_simple(ring: &[Vector]) -> bool {
    let n = ring.len();
    let folds_back = |k: usize| {
        let (before, after) =
            (&ring[k] - &ring[(k + 1) % n], &ring[(k + 2) % n] - &ring[(k + 1) % n]);
        before.cross(&after) == BigInt::ZERO && before.dot(&after) >= BigInt::ZERO
    };
    if n < 3 || (0..n).any(folds_back) {
        return false;
    }
    // Sorted by their lesser ends, the sides that can meet one are those that begin before it ends.
    let mut sides: Vec<_> =
        cyclic_pairs(ring).enumerate().map(|(k, (a, b))| (a.min(b), a.max(b), k)).collect();
    sides.sort_unstable();
    sides.iter().enumerate().all(|(rank, &(a, b, k))| {
        let mut overlapping = sides[rank + 1..].iter().take_while(|side| side.0 <= b);
        overlapping.all(|&(c, d, l)| {
            [1, n - 1].contains(&k.abs_diff(l)) || clears([a, b], [c, d]) || clears([c, d], [a, b])
        })
    })
}

/// Whether `side` lies strictly to one side of `line`.
fn clears(line: [&Vector; 2], side: [&Vector; 2]) -> bool {
    let first = turn(line[0], line[1], side[0]);
    first.is_ne() && first == turn(line[0], line[1], side[1])
}

/// The counter-clockwise sides of the hull of distinct `sites`, split at every site on them, in
/// ascending order. Collinear sites give each side both ways round.
pub(crate) fn hull_sides(points: &[Vector], sites: &[usize]) -> Vec<[usize; 2]> {
    let mut sites = sites.to_vec();
    sites.sort_unstable_by_key(|&site| &points[site]);
    let mut sides = Vec::new();
    for _lower_then_upper in 0..2 {
        let mut chain = Vec::new();
        for &site in &sites {
            while let [.., a, b] = chain[..]
                && turn(&points[a], &points[b], &points[site]).is_lt()
            {
                chain.pop();
            }
            chain.push(site);
        }
        sides.extend(chain.windows(2).map(|pair| [pair[0], pair[1]]));
        sites.reverse();
    }
    sides.sort_unstable();
    sides
}

#[cfg(test)]
mod tests {
    use super::*;

    fn simple(ring: &[[i32; 2]]) -> bool {
        is_simple(&ring.iter().map(|&[x, y]| Vector::new(x, y)).collect::<Vec<_>>())
    }

    #[test]
    fn straight_and_reflex_corners_are_simple() {
        assert!(simple(&[[0, 0], [1, 0], [2, 0], [4, 0], [4, 4], [2, 1], [0, 4], [0, 3], [0, 1]]));
    }

    #[test]
    fn bow_ties_pinches_spikes_and_repeats_are_not() {
        assert!(!simple(&[[0, 0], [4, 0], [0, 4], [1, 4]]));
        assert!(!simple(&[[0, 0], [4, 0], [4, 4], [2, 0], [0, 4]]));
        assert!(!simple(&[[0, 0], [4, 0], [2, 0], [2, 2]]));
        assert!(!simple(&[[0, 0], [4, 0], [4, 0], [2, 2]]));
        assert!(!simple(&[[0, 0], [2, 2], [4, 0], [4, 4], [2, 2], [0, 4]]));
    }
}
