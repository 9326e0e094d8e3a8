//! Where on the globe the largest empty circles may be centred.

use voronoi_geom::globe::{self, canonical};
use voronoi_geom::{Point, Segment};

use super::arc::Mark;
use super::{CHART, cells, contains, wrap};
use crate::{Error, Region, SphereDiagram};

/// The vertices in the region, the corners of cells on its border, and the peaks between those.
///
/// # Errors
///
/// If the region is not on the globe.
pub fn gap_centres(diagram: &SphereDiagram, region: &Region) -> Result<Vec<Point>, Error> {
    let tiling = cells(diagram, region)?;
    let places = diagram.places();
    let corners = diagram.corners().iter().map(|&(vector, radius)| Mark::vertex(vector, radius).at);
    let mut inner: Vec<[f64; 2]> = corners.take(diagram.vertices().len()).map(Into::into).collect();
    // With one site or two, the place farthest from them is no vertex.
    let distinct: Vec<Point> =
        diagram.ranks().take(3).map(|rank| places[diagram.index(rank)]).collect();
    if diagram.vertices().len() == 0 && !distinct.is_empty() {
        let sum = distinct.iter().fold(Default::default(), |sum, &at| globe::Vector::to(at) + sum);
        let farthest = Some((-sum).unit().place()).filter(|place| place.is_finite());
        let fallback = || diagram.corners().first().map(|corner| corner.0.place());
        inner.extend(farthest.or_else(fallback).map(<[f64; 2]>::from));
    }
    let is_in = contains(region, &inner);
    let inner = inner.into_iter().zip(is_in).filter(|&(_, is_in)| is_in);
    let mut centres: Vec<Point> = inner.map(|(place, _)| place.into()).collect();

    // A cut side of the chart is no border if the region goes on beyond it.
    let rect = wrap(region).rect();
    let is_cut = |side: &Segment| rect.width() == 360.0 && CHART.is_along(side.start, side.end);
    for (site, side) in tiling.rim().filter(|(_, side)| !is_cut(side)) {
        centres.extend([side.start, side.end].into_iter().chain(peak(side, places[site])));
    }
    Ok(centres.into_iter().map(canonical).collect())
}

/// The place inside a side that is farthest from `site`, if it is farther than both ends.
fn peak(Segment { start, end }: Segment, site: Point) -> Option<Point> {
    const SAMPLES: u32 = 8;
    let at = |share: f64| {
        Point::new(start.x + share * (end.x - start.x), start.y + share * (end.y - start.y))
    };
    let distance = |share: f64| globe::distance(at(share), site);
    let (mut low, mut high, mut best) = (0.0, 1.0, 0.0);
    // Each round narrows the search to the two steps beside the best sample.
    let rounds = if start.distance(end) < 0.1 { 1 } else { 14 };
    for _ in 0..rounds {
        let step = (high - low) / f64::from(SAMPLES);
        let samples = (0..=SAMPLES).map(|sample| low + step * f64::from(sample));
        best = samples.map(|share| (distance(share), share)).max_by(|a, b| a.0.total_cmp(&b.0))?.1;
        (low, high) = ((best - step).max(0.0), (best + step).min(1.0));
    }
    (distance(best) > distance(0.0).max(distance(1.0)) + 1e-3).then(|| at(best))
}
