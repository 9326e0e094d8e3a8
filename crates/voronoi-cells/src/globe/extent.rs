//! Regions on the globe: where places are, and the chart's two cut sides.

use std::borrow::Cow;

use voronoi_geom::globe::{Vector, canonical};
use voronoi_geom::{Location, Point, Rect, convex_hull};

use super::{CHART, polygon};
use crate::bounds::Bounds;
use crate::crop::crop;
use crate::overlay::Layers;
use crate::{Region, SphereDiagram};

/// The same region with all its longitudes within ±180.
pub(crate) fn wrap(region: &Region) -> Cow<'_, Region> {
    let Bounds { min, max } = region.rect().into();
    if min.x >= -180.0 && max.x <= 180.0 {
        return Cow::Borrowed(region);
    }
    let mut layers = Layers::default();
    for (owner, shift) in (0..).zip([-360.0, 0.0, 360.0]) {
        for ring in region.shape().rings() {
            let mut ring = ring.iter().map(|at| Point::new(at.x + shift, at.y)).collect();
            crop(&mut ring, CHART);
            layers.add(&ring, owner);
        }
    }
    let wrapped = Region::from_outline(layers.into_outline(), Vec::new());
    wrapped.map_or(Cow::Borrowed(region), Cow::Owned)
}

/// The least box round some places, plus a tenth of its longer side all round, as far as the globe
/// goes. If it crosses the antimeridian, it ends beyond 180.
pub fn around(places: impl IntoIterator<Item = Point>) -> Rect {
    let mut places: Vec<Point> = places.into_iter().map(canonical).collect();
    // The widest span of longitude with no place in it is sought among slices of a degree.
    let mut slices: Vec<Option<Bounds>> = vec![None; 361];
    for place in places.iter().filter(|place| place.y.abs() < 90.0) {
        let slice = &mut slices[((place.x + 180.0) as usize).min(360)];
        *slice = Some(slice.map_or(Bounds::point(*place), |it| it.join(Bounds::point(*place))));
    }
    let slices: Vec<Bounds> = slices.into_iter().flatten().collect();
    let gap_before = |at: usize| match at {
        0 => slices[0].min.x + 360.0 - slices[slices.len() - 1].max.x,
        _ => slices[at].min.x - slices[at - 1].max.x,
    };
    let first = (0..slices.len()).rev().max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b)));
    let west = first.map_or(0.0, |first| slices[first].min.x);
    for Point { x, y } in &mut places {
        *x = if y.abs() == 90.0 { west } else { *x + if *x < west { 360.0 } else { 0.0 } };
    }

    let rect = Rect::around(places);
    let Bounds { mut min, mut max } = rect.into();
    if rect.width() >= 360.0 {
        (min.x, max.x) = (-180.0, 180.0);
    } else if max.x > 360.0 {
        (min.x, max.x) = (min.x - 360.0, max.x - 360.0);
    }
    Rect::new([min.x, min.y.max(-90.0)], [max.x, max.y.min(90.0)]).unwrap_or(rect)
}

/// The convex hull of the sites, which is the whole globe unless they are within a hemisphere; `None`
/// if it has no area.
pub fn hull(diagram: &SphereDiagram) -> Option<Region> {
    let sites: Vec<Vector> = diagram.places().iter().map(|&place| Vector::to(place)).collect();
    let holds_all = |centre: &Vector| sites.iter().all(|site| site.dot(*centre) > 1e-9);
    let mean = sites.iter().fold(Vector::default(), |sum, &site| sum + site).unit();
    // Failing that, the place opposite the largest empty circle.
    let opposites = || {
        let mut arcs = Vec::new();
        let cosines = diagram.ranks().flat_map(|rank| {
            diagram.arcs(rank, &mut arcs);
            let corners = arcs.iter().map(|arc| -diagram.corner(arc.0).0);
            Vec::from_iter(corners.map(|it| (it.dot(sites[diagram.index(rank)]), it.0)))
        });
        cosines.reduce(|a, b| if b > a { b } else { a }).map(|(_, opposite)| Vector(opposite))
    };
    let Some(centre) = Some(mean).filter(holds_all).or_else(|| opposites().filter(holds_all))
    else {
        return Rect::new(CHART.min, CHART.max).ok().map(Region::from);
    };
    // Seen from the Earth's centre, great circles are straight.
    let frame = centre.frame();
    let seen = sites.iter().map(|site| frame.map(|axis| site.dot(axis) / site.dot(centre)));
    let corners = convex_hull(&Vec::from_iter(seen)).ok().filter(|corners| corners.len() > 2)?;
    polygon(&Vec::from_iter(corners.iter().map(|&corner| diagram.places()[corner])))
}

/// Whether each place is in a region, under any of its names.
pub fn contains(region: &Region, places: &[[f64; 2]]) -> Vec<bool> {
    let region = wrap(region);
    let mut names: Vec<Point> = places.iter().map(|place| canonical(place.into())).collect();
    let locate =
        |names: &[Point]| region.locate(names).into_iter().map(|at| at != Location::Outside);
    let first: Vec<bool> = locate(&names).collect();
    for name in &mut names {
        name.x = if name.x == 180.0 { -180.0 } else { f64::NAN };
    }
    let Bounds { min, max } = region.rect().into();
    let is_pole_in = |y: f64| y.abs() == 90.0 && (y == min.y || y == max.y);
    let answers = first.into_iter().zip(locate(&names)).zip(places);
    answers.map(|((first, second), place)| first || second || is_pole_in(place[1])).collect()
}
