//! A true cell within a box, as an intersection of half-planes.

use std::cmp::Ordering::{Greater, Less};

use super::plane::{HalfPlane, Quotient, Vector};

/// One side of a convex polygon.
#[derive(Clone)]
pub(crate) struct Side {
    pub(crate) start: Quotient,
    /// The site across this side, unless it is part of the box.
    pub(crate) rival: Option<usize>,
    line: HalfPlane,
}

/// The counter-clockwise sides of the cell of a site at the origin, or none if it has no area in
/// the box from `min` to `max`.
pub(crate) fn sides(min: &Vector, max: &Vector, rivals: &[(usize, HalfPlane)]) -> Vec<Side> {
    let walls = [(0, -1, min), (1, 0, max), (0, 1, max), (-1, 0, min)].map(|(x, y, corner)| {
        let normal = Vector::new(x, y);
        HalfPlane { offset: normal.dot(corner), normal }
    });
    let wall = |k: usize| {
        let start = walls[(k + 3) % 4].meet(&walls[k]);
        Side { start, rival: None, line: walls[k].clone() }
    };
    let whole = (0..4).map(wall).collect();
    rivals.iter().fold(whole, |sides, (rival, line)| cut(sides, *rival, line))
}

fn cut(sides: Vec<Side>, rival: usize, line: &HalfPlane) -> Vec<Side> {
    let places: Vec<_> = sides.iter().map(|side| line.locate(&side.start)).collect();
    if !places.contains(&Greater) {
        return sides;
    }
    let mut kept = Vec::new();
    for (k, side) in sides.into_iter().enumerate() {
        match (places[k], places[(k + 1) % places.len()]) {
            (Greater, Less) => kept.push(Side { start: line.meet(&side.line), ..side }),
            (_, Less) => kept.push(side),
            (Less, _) => {
                let start = side.line.meet(line);
                kept.extend([side, Side { start, rival: Some(rival), line: line.clone() }]);
            }
            _ => {}
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corners_against(x: i32, y: i32) -> Vec<Vector> {
        let rivals = [(1, HalfPlane::nearer_origin_than(&Vector::new(x, y)))];
        let sides = sides(&Vector::new(1, 1), &Vector::new(5, 5), &rivals);
        sides.iter().map(|side| side.start.truncated()).collect()
    }

    #[test]
    fn a_bisector_through_two_corners_leaves_a_triangle() {
        assert_eq!(corners_against(6, 6), [(1, 1), (5, 1), (1, 5)].map(|(x, y)| Vector::new(x, y)));
    }

    #[test]
    fn a_cell_that_only_touches_the_box_is_empty() {
        assert_eq!(corners_against(2, 0), []);
    }
}
