//! Every promise of a diagram, checked for every algorithm.

mod cells;
mod outline;
mod reading;
pub(crate) mod shapes;
mod tiling;
mod topology;
mod vertices;

use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, bail, ensure};
use num_bigint::BigInt;
use voronoi::{Algorithm, BigRational, Builder, Diagram, Point, Rect};

use crate::oracle::grid::Grid;
use crate::oracle::plane::Vector;
use outline::Outline;

/// Checks each algorithm's diagram of a few sites against brute force, and its cells in `rect`.
///
/// # Errors
///
/// Names the first broken promise, or the panic, and the input shrunk as far as it still fails.
pub fn check(sites: &[[f64; 2]], rect: &Rect) -> Result<()> {
    let builders: Vec<_> = Algorithm::ALL.iter().map(|&algorithm| (algorithm, 1)).collect();
    shrinking(sites, |sites| check_doubles(sites, rect, &builders, topology::by_brute_force))
        .map_err(|(fault, sites)| {
            let (min, max) = (pair(rect.min()), pair(rect.max()));
            anyhow!("{fault:#}\n  sites {sites:?}\n  box {min:?}, {max:?}")
        })
}

/// As [`check`] in near-linear time, for each of `routes`: an algorithm and a number of threads.
///
/// # Errors
///
/// Names the first broken promise.
pub fn check_large(sites: &[[f64; 2]], rect: &Rect, routes: &[(Algorithm, usize)]) -> Result<()> {
    check_doubles(sites, rect, routes, topology::locally)
}

/// Checks each algorithm's diagram of a few rational sites against brute force.
///
/// # Errors
///
/// As [`check`].
pub fn check_exact(sites: &[[BigRational; 2]]) -> Result<()> {
    shrinking(sites, check_fractions).map_err(|(fault, sites)| {
        let sites: Vec<_> = sites.iter().map(|[x, y]| format!("({x}, {y})")).collect();
        anyhow!("{fault:#}\n  sites {}", sites.join(", "))
    })
}

/// The first route answers to the oracle, and the others must match it bit for bit.
fn check_doubles(
    sites: &[[f64; 2]],
    rect: &Rect,
    routes: &[(Algorithm, usize)],
    check_topology: fn(&[Vector], &Outline) -> Result<()>,
) -> Result<()> {
    let exact_sites = Grid::holding(sites.iter().copied()).points(sites);
    let mut first = None;
    let mut check_route = |builder: Builder| {
        let diagram = builder.build(sites)?;
        ensure!(diagram.sites().map(|&site| pair(site)).eq(sites.iter().copied()), "sites changed");
        let outline = Outline::of(&diagram)?;
        reading::check(&diagram, &outline)?;
        let Some((known, known_outline, known_bits)) = &first else {
            check_topology(&exact_sites, &outline)?;
            topology::triangles(&outline)?;
            vertices::accurate(sites, &outline, &outline.positions(&diagram))?;
            reading::shapes(&diagram)?;
            let cells = diagram.clip(rect);
            let polygons: Vec<_> = cells.polygons().collect();
            tiling::check(&polygons, rect)?;
            cells::check(sites, &outline, rect, &polygons, &diagram.segments(rect))?;
            let bits = coordinate_bits(&diagram, &outline, rect);
            first = Some((diagram, outline, bits));
            return Ok(());
        };
        if outline != *known_outline {
            check_topology(&exact_sites, &outline)?;
        }
        ensure!(outline == *known_outline, "edges or triangles depend on the route");
        let bits = coordinate_bits(&diagram, &outline, rect);
        if let Some((found, known)) = bits.iter().zip(known_bits).find(|(a, b)| a != b) {
            let [found, known] = [found, known]
                .map(|list| list.iter().map(|point| point.map(f64::from_bits)).collect::<Vec<_>>());
            bail!("coordinates depend on the route: {found:?} against {known:?}");
        }
        ensure!(diagram == *known, "equal diagrams compare as different");
        Ok(())
    };
    routes.iter().try_for_each(|&(algorithm, threads)| {
        catching(|| check_route(Builder::new().algorithm(algorithm).threads(threads)))
            .with_context(|| format!("{algorithm}, threads({threads})"))
    })
}

fn check_fractions(sites: &[[BigRational; 2]]) -> Result<()> {
    // A fraction in lowest terms has in its denominator just the factors that `scale` lacks.
    let widen = |scale: BigInt, value: &BigRational| (value * &scale).denom() * scale;
    let scale = sites.iter().flatten().fold(BigInt::from(1), widen);
    let scaled = |value: &BigRational| (value * &scale).to_integer();
    let exact_sites: Vec<_> =
        sites.iter().map(|[x, y]| Vector { x: scaled(x), y: scaled(y) }).collect();
    let mut first = None;
    let mut check_algorithm = |algorithm| {
        let diagram = Builder::new().algorithm(algorithm).build_exact(sites)?;
        let kept = diagram.sites().map(|site| [site.x(), site.y()]);
        ensure!(kept.eq(sites.iter().map(|site| site.each_ref())), "sites changed");
        let outline = Outline::of(&diagram)?;
        reading::check(&diagram, &outline)?;
        topology::by_brute_force(&exact_sites, &outline)?;
        topology::triangles(&outline)?;
        vertices::exact(&exact_sites, &scale, &outline, &outline.positions(&diagram))?;
        let known = first.get_or_insert_with(|| outline.clone());
        ensure!(outline == *known, "edges or triangles depend on the route");
        Ok(())
    };
    Algorithm::ALL.iter().try_for_each(|&algorithm| {
        catching(|| check_algorithm(algorithm)).with_context(|| format!("{algorithm}, exact"))
    })
}

/// The vertices, the segments' ends and then each cell, with 0.0 and -0.0 told apart.
fn coordinate_bits(diagram: &Diagram, outline: &Outline, rect: &Rect) -> Vec<Vec<[u64; 2]>> {
    let bits = |point: &Point| pair(*point).map(f64::to_bits);
    let (cells, segments) = (diagram.clip(rect), diagram.segments(rect));
    let vertices = outline.positions(diagram).into_iter().map(bits).collect();
    let ends = segments.iter().flat_map(|(_, segment)| [&segment.start, &segment.end]);
    let polygons = cells.polygons().map(|polygon| polygon.iter().map(bits).collect());
    [vertices, ends.map(bits).collect()].into_iter().chain(polygons).collect()
}

fn pair(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

/// Turns a panic into an error, so that its input gets reported.
fn catching(attempt: impl FnOnce() -> Result<()>) -> Result<()> {
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        Err(anyhow!("panicked: {}", message.unwrap_or("no message")))
    })
}

/// On failure, drops one site after another for as long as `property` still fails.
fn shrinking<T: Clone>(
    sites: &[T],
    property: impl Fn(&[T]) -> Result<()>,
) -> Result<(), (anyhow::Error, Vec<T>)> {
    let Err(mut fault) = property(sites) else { return Ok(()) };
    let mut sites = sites.to_vec();
    while let Some(smaller) = (0..sites.len()).find_map(|dropped| {
        let rest = [&sites[..dropped], &sites[dropped + 1..]].concat();
        property(&rest).err().map(|fault| (fault, rest))
    }) {
        (fault, sites) = smaller;
    }
    Err((fault, sites))
}
