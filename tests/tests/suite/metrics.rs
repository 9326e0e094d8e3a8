//! Other distances, and weights.

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use num_traits::Signed;
use voronoi::lp::Norm;
use voronoi::{Algorithm, Builder, Metric, Rect, Region, Tiling};
use voronoi_tests::{Input, cheapest, check_samples, check_shapes, for_each_seed};

use crate::cases::check_every_case;
use crate::family::Family;
use crate::nearest::awkward_points;

/// Valid cells, with no gap between them and none outside the box.
fn check_box_is_tiled(tiling: &Tiling, rect: &Rect) -> Result<()> {
    let rim = check_shapes(&Vec::from_iter(tiling.cells()))?;
    let [min, max]: [[f64; 2]; 2] = [rect.min().into(), rect.max().into()];
    for [a, b] in &rim {
        let is_along = (0..2).any(|k| a[k] == b[k] && (a[k] == min[k] || a[k] == max[k]));
        ensure!(is_along && rect.contains(a), "only one cell has the side {a:?}, {b:?}");
    }
    ensure!(rim.is_empty() == tiling.is_empty(), "the box is bare");
    Ok(())
}

/// Checks the cells and the nearest sites against `owner`.
fn check_exactly(
    Input { sites, rect }: &Input,
    metric: Metric,
    rng: &mut Rng,
    owner: impl Fn([f64; 2]) -> Vec<usize>,
) -> Result<()> {
    let partition = Builder::new().partition(sites, metric)?;
    let tiling = partition.cells(&Region::from(*rect))?;
    check_box_is_tiled(&tiling, rect)?;
    check_samples(&Vec::from_iter(tiling.cells()), (rect, 0.0), rng, |at| {
        owner(at).first().copied()
    })?;
    let points = if sites.is_empty() { Vec::new() } else { awkward_points(sites, rect, rng) };
    for (nearest, &point) in partition.nearest(&points)?.iter().zip(&points) {
        ensure!(
            nearest.site == owner(point)[0],
            "the nearest to {point:?} is not {}",
            nearest.site
        );
    }
    Ok(())
}

fn straight(input: &Input, seed: u64) -> Result<()> {
    [Norm::MANHATTAN, Norm::CHEBYSHEV].into_iter().try_for_each(|norm| {
        let owner = |point| {
            cheapest((&input.sites, &[]), point, |[x, y], _| {
                let length = if norm.p() == 1.0 { x.abs() + y.abs() } else { x.abs().max(y.abs()) };
                (length, &x * &x + &y * &y)
            })
        };
        check_exactly(input, Metric::Lp(norm), &mut Rng::with_seed(seed), owner)
            .with_context(|| format!("{norm:?}, {input:?}"))
    })
}

fn weighted(input: &Input, seed: u64) -> Result<()> {
    let rng = &mut Rng::with_seed(seed);
    let around = Rect::around(input.sites.iter().copied());
    let unit = match rng.u32(..3) {
        0 => 1.0,
        _ => (around.width() * around.height() / 40.0).min(1e307),
    };
    let (is_whole, most) = (rng.bool(), rng.i32(1..6));
    let mut weight = || unit * if is_whole { rng.i32(-1..=most).into() } else { rng.f64() * 5.0 };
    let weights: Vec<f64> = input.sites.iter().map(|_| weight()).collect();
    let owner =
        |point| cheapest((&input.sites, &weights), point, |[x, y], it| &x * &x + &y * &y - it);
    check_exactly(input, Metric::Power(weights.clone()), rng, owner)
        .with_context(|| format!("{weights:?}, {input:?}"))?;

    let cells = |metric| Builder::new().partition(&input.sites, metric)?.cells(&input.rect.into());
    ensure!(
        cells(Metric::Power(vec![unit; weights.len()]))? == cells(Metric::Euclidean)?,
        "equal weights"
    );
    Ok(())
}

/// Doubles cannot settle the near ties of a large p, so a point need only be nearly nearest to its site.
fn curved(Input { sites, rect }: &Input, seed: u64) -> Result<()> {
    let rng = &mut Rng::with_seed(seed);
    let p = [1.0001, 1.1, 1.5, 2.5, 3.0, 8.0, 60.0, 1e4, 1e300][rng.usize(..9)];
    let partition = Builder::new().partition(sites, Metric::Lp(Norm::new(p)?))?;
    let tiling = partition.cells(&Region::from(*rect))?;
    let context = || format!("p = {p}, {sites:?}, {rect:?}");
    check_box_is_tiled(&tiling, rect).with_context(context)?;

    let distance = |a: [f64; 2], b: [f64; 2]| {
        let [x, y] = [0, 1].map(|k| (a[k] / 8.0 - b[k] / 8.0).abs());
        let long = x.max(y).max(5e-324);
        long * ((x / long).powf(p) + (y / long).powf(p)).powf(1.0 / p)
    };
    let (min, max) = (rect.min(), rect.max());
    let largest = sites
        .iter()
        .flatten()
        .chain(&[min.x, min.y, max.x, max.y])
        .fold(0.0, |a: f64, b| a.max(b.abs()));
    let tolerance = 1e-4 * (max.x / 8.0 - min.x / 8.0).hypot(max.y / 8.0 - min.y / 8.0);
    let rounding = 1e-9 * largest + 1e-321;
    let excess = |point: [f64; 2], site: usize| {
        distance(point, sites[site])
            - sites.iter().map(|&it| distance(point, it)).fold(f64::MAX, f64::min)
    };
    for (site, cell) in tiling.cells().enumerate() {
        for point in cell.sides().map(|side| side.start.midpoint(side.end).into()) {
            ensure!(
                excess(point, site) <= 2.0 * tolerance + rounding,
                "{point:?} in {site}; {}",
                context()
            );
        }
    }
    let points = if sites.is_empty() { Vec::new() } else { awkward_points(sites, rect, rng) };
    for (nearest, &point) in partition.nearest(&points)?.iter().zip(&points) {
        let allowed = 1e-12 * distance(point, sites[nearest.site]) + 1e-321;
        ensure!(excess(point, nearest.site) <= allowed, "nearest to {point:?}; {}", context());
    }
    Ok(())
}

#[test]
fn awkward_manhattan_and_chebyshev() {
    for_each_seed(800, |seed| straight(&Input::awkward(seed), seed));
}

#[test]
fn awkward_weights() {
    for_each_seed(1000, |seed| weighted(&Input::awkward(seed), seed));
}

#[test]
fn awkward_curves() {
    for_each_seed(400, |seed| curved(&Input::awkward(seed), seed));
}

#[test]
fn the_cases_and_every_family() {
    let all = |input: Input, seed| {
        [straight, weighted, curved].iter().try_for_each(|it| it(&input, seed))
    };
    check_every_case(|input| all(input, 1));
    for_each_seed(Family::ALL.len() as u64, |seed| {
        let sites = Family::ALL[seed as usize % Family::ALL.len()].sites(120, seed);
        all(Input { rect: Rect::around(sites.iter().copied()), sites }, seed)
    });
}

#[test]
fn sampled_points_are_in_their_curved_cells() {
    for_each_seed(40, |seed| {
        let (rng, p) = (&mut Rng::with_seed(seed), [1.2, 1.7, 3.0, 9.0][seed as usize % 4]);
        let sites = Family::ALL[seed as usize / 4 % 4].sites(40, seed);
        let partition = Builder::new().partition(&sites, Metric::Lp(Norm::new(p)?))?;
        let rect = partition.around();
        let tiling = partition.cells(&rect.into())?;
        check_samples(&Vec::from_iter(tiling.cells()), (&rect, 2e-4 * rect.width()), rng, |at| {
            let cost =
                |site: usize| (0..2).map(|k| (sites[site][k] - at[k]).abs().powf(p)).sum::<f64>();
            (0..sites.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
        })
    });
}

#[test]
fn a_site_whose_cell_would_have_no_area_has_none() {
    let sites =
        [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [1.0, 1.0], [1.0, 0.0], [2.0, 2.0]];
    for order in 0..50 {
        let mut rows: Vec<_> = sites.into_iter().zip([2.0, 2.0, 1.0, 2.0, 0.0, 1.0, 2.0]).collect();
        Rng::with_seed(order).shuffle(&mut rows);
        let (sites, weights): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let diagram = voronoi::power_diagram(&sites, &weights, voronoi::Threads::ONE).unwrap();
        assert!((0..7).all(|site| diagram.has_cell(site) == (weights[site] == 2.0)));
        assert!(diagram.vertices().eq([[1.0, 1.0].into()]));
    }
}

#[test]
fn what_cannot_be_done_is_said() {
    let fault = |builder: Builder, metric| {
        let cells =
            builder.partition(&[[0.0, 0.0]], metric).and_then(|it| it.cells(&it.around().into()));
        cells.unwrap_err().to_string()
    };
    let (plain, fortune) = (Builder::new(), Builder::new().algorithm(Algorithm::Fortune));
    assert_eq!(Norm::new(0.5).unwrap_err().to_string(), "p is 0.5, but a distance needs 1 or more");
    assert!(fault(plain, Metric::Power(vec![f64::INFINITY])).starts_with("weight 0 is inf"));
    assert!(fault(plain, Metric::Power(vec![])).contains("weights is 0, but should be 1"));
    assert!(fault(fortune, Metric::Power(vec![1.0])).contains("auto or bowyer-watson"));
    assert!(fault(fortune, Metric::Lp(Norm::MANHATTAN)).contains("any algorithm but auto"));
    assert!(
        fault(plain.tolerance(1e-30), Metric::Lp(Norm::new(3.0).unwrap())).contains("tolerance")
    );
}
