//! Nearest sites and empty circles, against brute force.

use anyhow::{Result, ensure};
use fastrand::Rng;
use voronoi::{Builder, Error, Locator, Metric, Point, Rect, Region, Threads};
use voronoi_tests::{Input, cheapest, for_each_seed};

use crate::family::Family;

/// All that are nearest, but for repeats.
pub(crate) fn nearest_sites(sites: &[[f64; 2]], point: [f64; 2]) -> Vec<usize> {
    let mut nearest = cheapest((sites, &[]), point, |[x, y], _| &x * &x + &y * &y);
    nearest.retain(|&site| !sites[..site].contains(&sites[site]));
    nearest
}

/// The vertices, the sites, points halfway between two, and the corners of the box.
pub(crate) fn awkward_points(sites: &[[f64; 2]], rect: &Rect, rng: &mut Rng) -> Vec<[f64; 2]> {
    let mut points = rng.choose_multiple(voronoi::diagram(sites).unwrap().vertices().to_vec(), 6);
    for _ in 0..sites.len().min(6) {
        let [a, b] = [(); 2].map(|()| Point::from(sites[rng.usize(..sites.len())]));
        points.push(a.midpoint(b));
    }
    points.into_iter().chain(rect.corners()).map(Into::into).collect()
}

fn check_locator(sites: &[[f64; 2]], points: &[[f64; 2]]) -> Result<()> {
    let locator = Locator::new(sites, Threads::ONE)?;
    let batch = if sites.is_empty() { Vec::new() } else { locator.nearest_to_each(points)? };
    for (index, &point) in points.iter().enumerate() {
        let expected = nearest_sites(sites, point);
        ensure!(locator.all_nearest(point) == expected, "all nearest to {point:?}");
        ensure!(locator.nearest(point) == expected.first().copied(), "nearest to {point:?}");
        ensure!(batch.get(index) == expected.first(), "nearest to {point:?} in a batch");
    }
    Ok(())
}

#[test]
fn awkward_points_among_awkward_sites() {
    for_each_seed(1000, |seed| {
        let Input { sites, rect } = Input::awkward(seed);
        check_locator(&sites, &awkward_points(&sites, &rect, &mut Rng::with_seed(seed)))?;
        for cell in voronoi::diagram(&sites)?.cells() {
            let own = sites[cell.index()];
            let others: Vec<_> = sites.iter().copied().filter(|&site| site != own).collect();
            let expected = nearest_sites(&others, own).first().map(|&other| others[other]);
            ensure!(cell.nearest_neighbour().map(|site| sites[site]) == expected, "{cell:?}");
        }
        Ok(())
    });
}

#[test]
fn every_family_through_several_levels() {
    for_each_seed(Family::ALL.len() as u64, |seed| {
        let sites = Family::ALL[seed as usize % Family::ALL.len()].sites(600, seed);
        let rect = Rect::around(sites.iter().copied());
        check_locator(&sites, &awkward_points(&sites, &rect, &mut Rng::with_seed(seed)))
    });
}

#[test]
fn a_cell_of_many_sides_ties_on_its_edges_and_vertices() {
    let on_ring =
        |x: i32| (0..=1105).find(|y| x * x + y * y == 1105 * 1105).map(|y| [[x, y], [-x, -y]]);
    let mut sites: Vec<[f64; 2]> =
        (-1105..1105).filter_map(on_ring).flatten().map(|site| site.map(f64::from)).collect();
    assert_eq!(Locator::new(&sites, Threads::ONE).unwrap().all_nearest([0.0, 0.0]).len(), 108);
    let scaled = |by: f64| Vec::from_iter(sites.iter().map(|site| site.map(|part| part * by)));
    let points = [scaled(0.5), scaled(0.501), scaled(0.499)].concat();
    sites.push([0.0, 0.0]);
    check_locator(&sites, &points).unwrap();
}

#[test]
fn bad_points_are_named() {
    let locator = Locator::new(&[[0.0, 0.0]], Threads::ONE).unwrap();
    let fault = locator.nearest_to_each(&[[1.0, 1.0], [f64::NAN, 1.0]]).unwrap_err();
    assert_eq!(fault.to_string(), "point 1 is at (NaN, 1.0), which is not finite");
    assert_eq!(locator.nearest([f64::NAN, 1.0]), None);
    let none = Builder::new().partition(&[], Metric::Euclidean).unwrap();
    assert_eq!(none.nearest(&[[0.0, 0.0]]), Err(Error::NoSites));
}

#[test]
fn no_point_of_the_region_is_farther_from_the_sites_than_the_first_gap() {
    for_each_seed(60, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let sites = "uniform".parse::<Family>().unwrap().sites(rng.usize(1..30), seed);
        let rect = Rect::new([0.0, 0.0], [1.0, 1.0])?;
        let Ok(region) = Region::new(crate::regions::awkward_polygons(&rect, &[], rng)) else {
            return Ok(());
        };
        let room =
            |at: Point| sites.iter().map(|site| at.distance(site.into())).fold(9.0, f64::min);
        let gaps = Builder::new().partition(&sites, Metric::Euclidean)?.gaps(Some(&region))?;
        ensure!(gaps.circles().is_sorted_by(|a, b| a.radius >= b.radius));
        ensure!(gaps.circles().iter().all(|it| (room(it.centre) - it.radius).abs() < 1e-12));
        let points: Vec<Point> = (0..2000).map(|_| Point::new(rng.f64(), rng.f64())).collect();
        for (&point, place) in points.iter().zip(region.locate(&points)) {
            ensure!(place == voronoi::Location::Outside || room(point) <= gaps.circles()[0].radius);
        }
        let mut apart: Vec<voronoi::Circle> = Vec::new();
        for &circle in gaps.circles() {
            let is_free = apart.iter().all(|it| it.centre.distance(circle.centre) >= it.radius);
            apart.extend(is_free.then_some(circle));
        }
        ensure!(gaps.apart().eq(apart));
        Ok(())
    });
}

#[test]
fn gaps_are_sought_in_the_hull_by_default() {
    let first = |sites: &[[f64; 2]]| {
        let gaps = Builder::new().partition(sites, Metric::Euclidean).unwrap().gaps(None).unwrap();
        gaps.circles().first().map(|circle| (<[f64; 2]>::from(circle.centre), circle.radius))
    };
    assert_eq!(first(&[[0.0, 0.0], [6.0, 0.0], [6.0, 8.0], [0.0, 8.0]]), Some(([3.0, 4.0], 5.0)));
    assert_eq!(first(&[[0.0, 0.0], [8.0, 0.0], [4.0, 2.0]]), Some(([2.5, 0.0], 2.5)));
    assert_eq!(first(&[[0.0, 0.0], [1.0, 0.0], [5.0, 0.0]]), Some(([3.0, 0.0], 2.0)));
    assert_eq!(first(&[[1.0, 1.0]]), None);
}
