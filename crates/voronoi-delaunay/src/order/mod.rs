//! The order in which Bowyer-Watson meets the sites: block by block, in each block round by round,
//! and in each round along a Hilbert curve. Repeated sites are found on the way.

mod curve;
mod cuts;
mod hilbert;

use std::cmp::Ordering;

use voronoi_diagram::construct::{Sites, check, pieces};
use voronoi_diagram::{Site, Workers};
use voronoi_geom::{Error, Kernel};

use self::cuts::Cuts;

/// The direction across which a line cuts the sites. Ties go by the other coordinate, as if the line
/// leaned a little, so it can part any two distinct sites.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axis {
    X,
    Y,
}

impl Axis {
    #[inline(always)]
    pub(crate) fn compare<P: Kernel>(self, a: &P, b: &P) -> Ordering {
        match self {
            Self::X => a.compare_xy(b),
            Self::Y => a.compare_y(b).then_with(|| a.compare_x(b)),
        }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::X { Self::Y } else { Self::X }
    }
}

/// A complete binary tree of cuts. Node 1 is the root, and node k has the children 2k and 2k + 1.
pub(crate) struct Blocks {
    /// By node.
    axes: Vec<Axis>,
    /// By block: its first rank.
    starts: Vec<u32>,
}

impl Blocks {
    pub(crate) const ROOT: usize = 1;

    /// The axis of a node's cut and the first rank beyond it; `None` for a block.
    pub(crate) fn cut(&self, node: usize) -> Option<(Axis, u32)> {
        let axis = *self.axes.get(node)?;
        let blocks = self.starts.len();
        let first_leaf = (2 * node + 1) << (blocks.ilog2() - node.ilog2() - 1);
        Some((axis, self.starts[first_leaf - blocks]))
    }
}

/// Checks the input and ranks it in blocks of at most about `block_size` sites, and at least two.
pub(crate) fn arrange<S: Site>(
    input: &[S],
    block_size: usize,
    workers: Workers,
) -> Result<(Sites<S::Point>, Blocks), Error> {
    check(input, workers)?;
    let cuts = Cuts::from_sample(input, input.len().div_ceil(block_size));
    let (mut points, mut indices, sizes) = cuts.distribute(input, workers);

    let sizes = || sizes.iter().copied();
    let blocks = pieces(&mut points, sizes()).zip(pieces(&mut indices, sizes()));
    let repeats = workers.map(blocks, |(points, indices)| curve::arrange(points, indices));

    // Close the gaps that repeats have left at the ends of the blocks.
    let (mut starts, mut read, mut kept) = (Vec::new(), 0, 0);
    for (size, repeats) in sizes().zip(&repeats) {
        let distinct = size - repeats.len();
        if kept < read {
            (0..distinct).for_each(|at| points.swap(kept + at, read + at));
            indices.copy_within(read..read + distinct, kept);
        }
        starts.push(kept as u32);
        (read, kept) = (read + size, kept + distinct);
    }
    points.truncate(kept);
    points.shrink_to_fit();
    indices.truncate(kept);
    indices.shrink_to_fit();
    let sites = Sites::new(points, indices, &repeats.concat(), workers);
    Ok((sites, Blocks { axes: cuts.into_axes(), starts }))
}

/// A fixed stand-in for a random number, so that the same input always takes the same course.
#[inline(always)]
pub(crate) fn scramble(number: u64) -> u64 {
    let mixed = number.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// The least and greatest x and y of some points, halved so that their differences are finite.
#[inline]
fn half_extent<'a, P: Kernel>(points: impl Iterator<Item = &'a P>) -> [[f64; 2]; 2] {
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for point in points {
        let point: [f64; 2] = point.rounded().into();
        for axis in 0..2 {
            low[axis] = if point[axis] < low[axis] { point[axis] } else { low[axis] };
            high[axis] = if point[axis] > high[axis] { point[axis] } else { high[axis] };
        }
    }
    [low, high].map(|corner| corner.map(|value| value / 2.0))
}
