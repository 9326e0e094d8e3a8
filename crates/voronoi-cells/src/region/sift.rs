//! Sorting many small boxes into those inside a region, those outside, and those on its border.
//!
//! The boxes are halved again and again, and each group keeps only the sides that come near it. A
//! group that has none left is all inside or all outside. Which it is follows from a *witness*, a
//! point of the group before whose place is known, and the sides that lie between.

use voronoi_geom::{Location, Orientation, Point, Segment, orientation};

use super::Region;
use crate::bounds::Bounds;

type Item = (Bounds, usize);

/// A point, moved right and then up by less than anything else matters, so that it is on no side.
#[derive(Clone, Copy)]
struct Witness {
    at: Point,
    is_inside: bool,
}

impl Region {
    /// Where each box is; `None` is outside. `Boundary` is sure for points, and for other boxes means
    /// that the border comes near.
    pub(crate) fn sift(
        &self,
        boxes: impl ExactSizeIterator<Item = Option<Bounds>>,
    ) -> Vec<Location> {
        let mut sieve = Sieve {
            places: vec![Location::Outside; boxes.len()],
            sides: self.shape().sides().collect(),
        };
        let mut items = Vec::with_capacity(boxes.len());
        items.extend(boxes.enumerate().filter_map(|(index, bounds)| Some((bounds?, index))));
        sieve.sift(&mut items, 0, Witness { at: self.rect.max(), is_inside: false });
        sieve.places
    }
}

struct Sieve {
    places: Vec<Location>,
    /// A stack: the sides of each group follow those of the group before.
    sides: Vec<Segment>,
}

impl Sieve {
    /// The sides from `first` on include all that pass between the witness and the items.
    fn sift(&mut self, items: &mut [Item], first: usize, witness: Witness) {
        let Some(&(mut extent, _)) = items.first() else { return };
        let mut smallest = extent.half_size();
        for (bounds, _) in &*items {
            extent = extent.join(*bounds);
            let size = bounds.half_size();
            smallest = [0, 1].map(|k| if size[k] < smallest[k] { size[k] } else { smallest[k] });
        }
        let (end, mut is_inside) = (self.sides.len(), witness.is_inside);
        let path = Segment::new(witness.at, extent.min);
        for at in first..end {
            let side = self.sides[at];
            is_inside ^= crosses(&path, &side);
            if extent.meets_segment(&side) {
                self.sides.push(side);
            }
        }

        // Halving gains little if no box is much smaller than the group.
        let size = extent.half_size();
        let is_tight = (0..2).all(|axis| smallest[axis] > size[axis] * 0.75)
            || items.iter().all(|item| item.0 == extent);
        let place = match (self.sides.len() == end, is_inside) {
            (true, true) => Location::Inside,
            (true, false) => Location::Outside,
            _ if is_tight => Location::Boundary,
            _ => {
                for half in halve(items, extent) {
                    self.sift(half, end, Witness { at: extent.min, is_inside });
                }
                return self.sides.truncate(end);
            }
        };
        items.iter().for_each(|&(_, index)| self.places[index] = place);
        self.sides.truncate(end);
    }
}

/// Parts two or more items at the middle of the longer side, or at the median if that is lopsided.
fn halve(items: &mut [Item], extent: Bounds) -> [&mut [Item]; 2] {
    let [width, height] = extent.half_size();
    let axis = usize::from(height > width);
    let centre =
        |Bounds { min, max }| <[f64; 2]>::from(min)[axis] / 2.0 + <[f64; 2]>::from(max)[axis] / 2.0;
    let (middle, mut lower) = (centre(extent), 0);
    for at in 0..items.len() {
        let is_lower = centre(items[at].0) < middle;
        items.swap(lower, at);
        lower += usize::from(is_lower);
    }
    if lower.min(items.len() - lower) <= items.len() / 16 {
        lower = items.len() / 2;
        items.select_nth_unstable_by(lower, |a, b| centre(a.0).total_cmp(&centre(b.0)));
    }
    items.split_at_mut(lower).into()
}

/// Whether a path between two witnesses crosses a side.
#[inline]
fn crosses(path: &Segment, side: &Segment) -> bool {
    // Whether `point` is to the left of `line`, once it has moved like a witness or the other way.
    let is_left = |line: &Segment, point: Point, is_witness: bool| {
        let Segment { start, end } = *line;
        match orientation(&start, &end, &point) {
            Orientation::Collinear if start.y == end.y => (start.x < end.x) == is_witness,
            Orientation::Collinear => (start.y > end.y) == is_witness,
            turn => turn == Orientation::CounterClockwise,
        }
    };
    Bounds::between(path.start, path.end).meets(Bounds::between(side.start, side.end))
        && is_left(side, path.start, true) != is_left(side, path.end, true)
        && is_left(path, side.start, false) != is_left(path, side.end, false)
}
