//! Where on the globe the largest empty circles may be centred.

use voronoi_diagram::Arc;
use voronoi_geom::globe::{self, Vector, canonical};
use voronoi_geom::{Point, Segment};

use super::arc::corner_at;
use super::{CHART, cells, contains, wrap};
use crate::{Error, Region, SphereDiagram};

/// The vertices and summits in the region, the corners of cells on its border, and the peaks between those.
///
/// # Errors
///
/// If the region is not on the globe.
pub fn gap_centres(diagram: &SphereDiagram, region: &Region) -> Result<Vec<Point>, Error> {
    let tiling = cells(diagram, region)?;
    let places = diagram.places();
    let corners = (0..diagram.vertices().len()).map(|corner| corner_at(diagram.corner(corner)));
    let mut inner: Vec<[f64; 2]> = corners.map(Into::into).collect();
    inner.extend(summits(diagram).into_iter().map(|summit| <[f64; 2]>::from(summit.place())));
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

/// The places that are farther from the sites than all around them, and yet no vertices: opposite a
/// lone site, or on an edge and opposite the middle of its two.
fn summits(diagram: &SphereDiagram) -> Vec<Vector> {
    let site = |rank: u32| Vector::to(diagram.places()[diagram.index(rank)]);
    let (mut summits, mut arcs) = (Vec::new(), Vec::new());
    for rank in diagram.ranks() {
        diagram.arcs(rank, &mut arcs);
        let (own, corner) = (site(rank), |arc: &Arc| diagram.corner(arc.0).0);
        summits.extend(arcs.is_empty().then_some(-own));
        for (start, arc) in arcs.last().into_iter().chain(&arcs).map(corner).zip(&arcs) {
            let end = corner(arc);
            if arc.1.is_sorted() && start.dot(own).min(end.dot(own)) < 0.5 {
                let (sum, axis) = (own + site(arc.1[1]), diagram.axis(arc.1));
                // The whole edge of two opposite sites is as far from them.
                let summit = if sum.length() > 1e-9 {
                    -sum.unit()
                } else {
                    (end - start).cross(axis).unit()
                };
                let is_on_edge =
                    start.cross(summit).dot(axis).min(summit.cross(end).dot(axis)) > -1e-12;
                summits.extend(is_on_edge.then_some(summit));
            }
        }
    }
    summits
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
