//! Noticing a file whose coordinates are not what they are taken for.

use voronoi::io::{Polygons, Rows, Sites, Units};
use voronoi::{Point, Rect};

use super::Study;
use crate::messages::Failure;
use crate::source::Source;

impl Study<'_> {
    pub(crate) fn check_points(&self, source: &Source, rows: &Sites) -> Result<(), Failure> {
        self.check_beside_sites(source, rows, rows.points().iter().enumerate())
    }

    pub(crate) fn check_polygons(&self, source: &Source, rows: &Polygons) -> Result<(), Failure> {
        let shapes = rows.shapes().iter().enumerate();
        let corners =
            shapes.flat_map(|(row, it)| it.iter().flatten().flatten().map(move |at| (row, at)));
        self.check_beside_sites(source, rows, corners)
    }

    /// On the globe, makes sure that each of the points of some rows is a place.
    pub(super) fn check_places<'p, G>(
        &self,
        source: &Source,
        rows: &Rows<G>,
        mut points: impl Iterator<Item = (usize, &'p [f64; 2])>,
    ) -> Result<(), Failure> {
        let is_off = |(_, [x, y]): &(usize, &[f64; 2])| x.abs() > 360.0 || y.abs() > 90.0;
        let Some((row, &[x, y])) = self.is_on_globe.then(|| points.find(is_off)).flatten() else {
            return Ok(());
        };
        let cause = if y.abs() > 90.0 {
            format!("latitude {y} is beyond ±90")
        } else {
            format!("longitude {x} is beyond ±360")
        };
        Err(source.failure(format_args!(
            "{}: {cause}; longitude and latitude may be swapped, or these are other coordinates than \
             degrees, which need --space plane and all files alike",
            rows.place_of(row)
        )))
    }

    fn check_beside_sites<'p, G>(
        &self,
        source: &Source,
        rows: &Rows<G>,
        points: impl Iterator<Item = (usize, &'p [f64; 2])> + Clone,
    ) -> Result<(), Failure> {
        let (sites, units) = (self.sites.points(), [self.sites.units(), rows.units()]);
        let (Some(ours), Some(theirs)) =
            (extent(sites.iter()), extent(points.clone().map(|it| it.1)))
        else {
            return Ok(());
        };
        let mismatch = format!(
            "its coordinates ({} to {}) seem to be of a different kind from those of the sites ({} to {})",
            theirs[0], theirs[1], ours[0], ours[1]
        );
        // Small GeoJSON passes for degrees whatever it is, so what a file says is not enough.
        let is_apart = are_apart(ours, theirs);
        let is_degrees = |[min, max]: [Point; 2]| {
            min.x.abs().max(max.x.abs()) <= 360.0 && min.y.abs().max(max.y.abs()) <= 90.0
        };
        let one_is_degrees =
            units.contains(&Units::Degrees) && is_degrees(ours) != is_degrees(theirs);
        if is_apart
            && (one_is_degrees
                || units.contains(&Units::Degrees) && units.contains(&Units::Projected))
        {
            let remedy = "one is in degrees and the other is not; convert one of them";
            return Err(source.failure(format_args!("{mismatch}: {remedy}")));
        }
        self.check_places(source, rows, points)?;
        let mirrored = theirs.map(|Point { x, y }| Point::new(y, x));
        if !meet(ours, theirs) && meet(ours, mirrored) && sites.len() > 2 {
            self.run.messages.warn(format_args!("{source}: {mismatch}; x and y may be swapped"));
        } else if is_apart {
            self.run
                .messages
                .warn(format_args!("{source}: {mismatch}; are they in one reference system?"));
        }
        Ok(())
    }
}

fn extent<'p>(points: impl Iterator<Item = &'p [f64; 2]>) -> Option<[Point; 2]> {
    points.map(|point| [Point::from(point); 2]).reduce(|[min, max], [Point { x, y }, _]| {
        [Point::new(min.x.min(x), min.y.min(y)), Point::new(max.x.max(x), max.y.max(y))]
    })
}

fn meet([min, max]: [Point; 2], [low, high]: [Point; 2]) -> bool {
    min.x <= high.x && low.x <= max.x && min.y <= high.y && low.y <= max.y
}

/// Whether there is more room between two extents than three times the size of the smaller.
fn are_apart(a: [Point; 2], b: [Point; 2]) -> bool {
    let size = |extent: [Point; 2]| Rect::around(extent).width().max(Rect::around(extent).height());
    let gap = |a: [Point; 2], b: [Point; 2]| (b[0].x - a[1].x).max(b[0].y - a[1].y);
    gap(a, b).max(gap(b, a)) > 3.0 * size(a).min(size(b))
}
