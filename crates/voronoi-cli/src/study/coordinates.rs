//! Noticing a file whose coordinates are not what they are taken for.

use voronoi::Point;
use voronoi::io::{Polygons, Rows, Sites, Units};

use super::Study;
use crate::messages::Failure;
use crate::run::Run;
use crate::source::Source;

const REMEDY: &str = "longitude and latitude may be swapped, or these are other coordinates than \
                      degrees, which need --space plane and all files alike";

impl Run<'_> {
    /// Makes sure that each of the points is a place. A few that are not are invalid rows.
    pub(super) fn keep_places(&self, source: &Source, rows: &mut Sites) -> Result<(), Failure> {
        let are_off: Vec<bool> =
            rows.points().iter().map(|point| off_globe(point).is_some()).collect();
        let count = are_off.iter().filter(|&&is_off| is_off).count();
        let Some(fault) = first_off_globe(rows, rows.points().iter().enumerate()) else {
            return Ok(());
        };
        if !self.job.reading.skip_invalid || 2 * count > are_off.len() {
            return Err(source.failure(fault));
        }
        let noun = if count == 1 { "row" } else { "rows" };
        self.messages
            .warn(format_args!("{source}: skipped {count} {noun} off the globe, first {fault}"));
        rows.skip(|index| are_off[index]);
        Ok(())
    }
}

impl Study<'_> {
    pub(crate) fn check_points(&self, source: &Source, rows: &mut Sites) -> Result<(), Failure> {
        source.report(rows, self.run.messages);
        if self.is_on_globe && rows.units() == Units::Degrees {
            self.run.keep_places(source, rows)?;
        }
        self.check_beside_sites(source, rows, rows.points().iter().enumerate())
    }

    pub(crate) fn check_polygons(&self, source: &Source, rows: &Polygons) -> Result<(), Failure> {
        source.report(rows, self.run.messages);
        let shapes = rows.shapes().iter().enumerate();
        let rings = shapes.flat_map(|(row, it)| it.iter().flatten().map(move |ring| (row, ring)));
        let corners = rings.clone().flat_map(|(row, ring)| ring.iter().map(move |at| (row, at)));
        self.check_beside_sites(source, rows, corners)?;

        let jumps = |&(&[x, y], &[u, v]): &(&[f64; 2], &[f64; 2])| {
            let is_seam = x.abs().min(u.abs()) == 180.0 || y.abs().min(v.abs()) == 90.0;
            self.is_on_globe && (u - x).abs() > 180.0 && x * u < 0.0 && !is_seam
        };
        let warnings = rings.filter_map(|(row, ring)| {
            let ([from, _], [to, _]) = ring.iter().zip(ring.iter().cycle().skip(1)).find(jumps)?;
            Some(format!(
                "{}: the side from longitude {from} to {to} goes the long way round; to cross the \
                 antimeridian, cut the polygon there or write longitudes beyond 180",
                rows.place_of(row)
            ))
        });
        self.run.messages.warn_of_each(source, warnings);
        Ok(())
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
        let mirrored = theirs.map(|Point { x, y }| Point::new(y, x));
        let may_be_swapped = !meet(ours, theirs) && meet(ours, mirrored);
        // Small GeoJSON passes for degrees whatever it is, so what a file says is not enough.
        let is_degrees =
            |[min, max]: [Point; 2]| off_globe(&min.into()).or(off_globe(&max.into())).is_none();
        let is_mixed = units.contains(&Units::Degrees) && units.contains(&Units::Projected);
        let one_is_degrees =
            units.contains(&Units::Degrees) && is_degrees(ours) != is_degrees(theirs);
        let [smaller, larger] = sizes(ours, theirs);
        let is_apart = gap(ours, theirs) > 3.0 * smaller;
        if is_apart && (one_is_degrees || is_mixed) && !may_be_swapped {
            let remedy = "one is in degrees and the other is not; convert one of them";
            return Err(source.failure(format_args!("{mismatch}: {remedy}")));
        }
        if let Some(fault) = self.is_on_globe.then(|| first_off_globe(rows, points)).flatten() {
            return Err(source.failure(fault));
        }
        let are_degrees = units == [Units::Degrees; 2];
        let [near, far] =
            sizes([Point::default(), farthest(ours)], [Point::default(), farthest(theirs)]);
        let is_far =
            larger > 0.0 && gap(ours, theirs) > 3.0 * larger || near > 0.0 && far > 100.0 * near;
        let warning = match (self.sites.epsg(), rows.epsg()) {
            (Some(ours), Some(theirs)) if ours != theirs && !are_degrees => {
                format!(
                    "it is in EPSG:{theirs} and the sites are in EPSG:{ours}, but neither is converted"
                )
            }
            _ if is_mixed => {
                "of it and the sites, one seems to be in degrees and the other projected, \
                              but neither is converted"
                    .to_owned()
            }
            _ if may_be_swapped && sites.len() > 2 => format!("{mismatch}; x and y may be swapped"),
            _ if is_apart && is_far && !are_degrees => {
                format!("{mismatch}; are they in one reference system?")
            }
            _ => return Ok(()),
        };
        self.run.messages.warn(format_args!("{source}: {warning}"));
        Ok(())
    }
}

fn off_globe([x, y]: &[f64; 2]) -> Option<String> {
    let latitude = (y.abs() > 90.0).then(|| format!("latitude {y} is beyond ±90"));
    latitude.or_else(|| (x.abs() > 360.0).then(|| format!("longitude {x} is beyond ±360")))
}

fn first_off_globe<'p, G>(
    rows: &Rows<G>,
    mut points: impl Iterator<Item = (usize, &'p [f64; 2])>,
) -> Option<String> {
    points.find_map(|(row, point)| {
        Some(format!("{1}: {0}; {REMEDY}", off_globe(point)?, rows.place_of(row)))
    })
}

fn extent<'p>(points: impl Iterator<Item = &'p [f64; 2]>) -> Option<[Point; 2]> {
    points.map(|point| [Point::from(point); 2]).reduce(|[min, max], [Point { x, y }, _]| {
        [Point::new(min.x.min(x), min.y.min(y)), Point::new(max.x.max(x), max.y.max(y))]
    })
}

fn meet([min, max]: [Point; 2], [low, high]: [Point; 2]) -> bool {
    min.x <= high.x && low.x <= max.x && min.y <= high.y && low.y <= max.y
}

/// The room between two extents.
fn gap(a: [Point; 2], b: [Point; 2]) -> f64 {
    let before = |a: [Point; 2], b: [Point; 2]| (b[0].x - a[1].x).max(b[0].y - a[1].y);
    before(a, b).max(before(b, a))
}

/// The longer sides of two extents, the smaller first.
fn sizes(a: [Point; 2], b: [Point; 2]) -> [f64; 2] {
    let [a, b] = [a, b].map(|[min, max]| (max.x - min.x).max(max.y - min.y));
    [a.min(b), a.max(b)]
}

/// The largest magnitudes of x and y in an extent.
fn farthest([min, max]: [Point; 2]) -> Point {
    Point::new(max.x.max(-min.x), max.y.max(-min.y))
}
