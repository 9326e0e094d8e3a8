//! Sharing a polygon among cells, by area.

use voronoi_diagram::Threads;
use voronoi_geom::{Point, Segment};

use crate::bounds::Bounds;
use crate::crop::crop;
use crate::overlay::{Layers, Windings};
use crate::surface::{Parallel, Surface};
use crate::tree::BoxTree;
use crate::{Region, Tiling};

/// The owner of the polygon's rings in an overlay. A cell's is its place among those nearby.
const POLYGON: u32 = u32::MAX;

/// How a polygon is divided among the cells of a [`Tiling`]. The shares add up to 1.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Shares {
    /// The index of each site whose cell has a part of it, in order, with that part of its area.
    pub cells: Vec<(usize, f64)>,
    /// The part of its area that is in no cell.
    pub outside: f64,
}

impl Tiling {
    /// How each of the polygons is divided among the cells. They may overlap each other.
    ///
    /// ```
    /// use voronoi_cells::{Rect, Region, Threads, Tiling, half_planes};
    ///
    /// let diagram = half_planes::diagram(&[[0.0, 0.0], [2.0, 0.0]], Threads::ALL)?;
    /// let tiling = Tiling::from(diagram.clip(&Rect::new([0.0, 0.0], [3.0, 1.0])?));
    /// let district = Region::from(Rect::new([0.0, 0.0], [4.0, 1.0])?);
    /// let shares = &tiling.shares(&[district], Threads::ALL)[0];
    /// assert_eq!((&shares.cells[..], shares.outside), (&[(0, 0.25), (1, 0.5)][..], 0.25));
    /// # Ok::<(), voronoi_cells::Error>(())
    /// ```
    pub fn shares(&self, polygons: &[Region], threads: Threads) -> Vec<Shares> {
        let tree = BoxTree::new(self.boxes());
        threads.run(self.len() + 32 * polygons.len(), |workers| {
            let share = |polygon: &Region| match self.surface() {
                Surface::Globe => self.share(&crate::globe::wrap(polygon), &tree),
                Surface::Plane => self.share(polygon, &tree),
            };
            let runs =
                workers.map(polygons.chunks(16), |run| Vec::from_iter(run.iter().map(share)));
            runs.into_iter().flatten().collect()
        })
    }

    fn share(&self, polygon: &Region, tree: &BoxTree) -> Shares {
        let extent = Bounds::from(polygon.rect());
        let near = tree.meeting(extent);
        let mut layers = Layers::default();
        polygon.shape().rings().for_each(|ring| layers.add(ring, POLYGON));
        let mut cropped = Vec::new();
        for (owner, &index) in (0..).zip(&near) {
            for ring in self.cell(index).rings() {
                ring.clone_into(&mut cropped);
                crop(&mut cropped, extent);
                layers.add(&cropped, owner);
            }
        }

        // The last area is that outside the cells.
        let mut areas = vec![0.0; near.len() + 1];
        let label = |windings: &Windings| match windings.entries() {
            [cells @ .., (POLYGON, 1..)] => Some(
                cells.iter().find(|entry| entry.1 > 0).map_or(near.len(), |entry| entry.0 as usize),
            ),
            _ => None,
        };
        // Each part is measured from a latitude, or a y, of its own, which keeps small ones exact.
        let mut bases = vec![None; areas.len()];
        for (edge, labels) in layers.overlay(|_| ()).labelled(label) {
            for (label, sign) in labels.into_iter().zip([-1.0, 1.0]) {
                if let Some(part) = label.filter(|_| labels[0] != labels[1]) {
                    let base = *bases[part].get_or_insert(edge.low);
                    areas[part] += sign * self.strip(edge.segment(), base, extent);
                }
            }
        }
        let total: f64 = areas.iter().map(|area| area.max(0.0)).sum();
        if total == 0.0 || !total.is_finite() {
            // It is too thin to measure, so all goes to the first part that has any of it.
            let first = bases.iter().position(Option::is_some).unwrap_or(near.len());
            let cells = Vec::from_iter(near.get(first).map(|&index| (index, 1.0)));
            return Shares { outside: f64::from(cells.is_empty()), cells };
        }
        let shares = near.iter().zip(&areas).map(|(&index, area)| (index, area / total));
        let outside = areas[near.len()].max(0.0) / total;
        Shares { cells: shares.filter(|&(_, share)| share > 0.0).collect(), outside }
    }

    /// The signed area between a side and the level of `base`, in some unit that suits `extent`.
    fn strip(&self, side @ Segment { start, end }: Segment, base: Point, extent: Bounds) -> f64 {
        let [width, height] = extent.half_size();
        let rise = |corner: Point| (corner.y / 2.0 - base.y / 2.0) / height;
        match self.surface() {
            Surface::Globe => Parallel::at(base.y).strip(side).0,
            Surface::Plane => (start.x / 2.0 - end.x / 2.0) / width * (rise(start) + rise(end)),
        }
    }
}
