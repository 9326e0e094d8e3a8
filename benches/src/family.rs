//! Families of inputs of any size. The tests use them too.

use std::f64::consts::TAU;
use std::fmt;
use std::str::FromStr;

use fastrand::Rng;

/// A named kind of input.
///
/// ```
/// let grid: voronoi_benches::Family = "grid".parse()?;
/// assert_eq!(grid.sites(3, 1), [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Family {
    name: &'static str,
    generate: Generator,
}

type Sites = Vec<[f64; 2]>;
type Generator = fn(usize, &mut Rng) -> Sites;

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::new("uniform", uniform),
        Self::new("clusters", clusters),
        Self::new("grid", |count, _| lattice(count, [0.0, 0.0], 1.0)),
        Self::new("decimal-grid", |count, _| lattice(count, [16.8, 52.3], 0.001)),
        Self::new("circle", |count, _| circle(count).collect()),
        Self::new("wheel", wheel),
        Self::new("parabola", |count, rng| curve(count, rng, |t| [t, t * t])),
        Self::new("line-x", |count, rng| curve(count, rng, |t| [t, 0.5])),
        Self::new("line-y", |count, rng| curve(count, rng, |t| [0.5, t])),
        Self::new("diagonal", |count, _| (0..count).map(|k| [k as f64, 2.0 * k as f64]).collect()),
        Self::new("near-line", |count, rng| curve(count, rng, |t| [t, 0.1 + 0.3 * t])),
        Self::new("sorted", sorted),
        Self::new("repeated", repeated),
        Self::new("outlier", outlier),
    ];

    const fn new(name: &'static str, generate: Generator) -> Self {
        Self { name, generate }
    }

    /// Exactly `count` sites, the same for the same seed.
    pub fn sites(self, count: usize, seed: u64) -> Vec<[f64; 2]> {
        (self.generate)(count, &mut Rng::with_seed(seed))
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name)
    }
}

impl FromStr for Family {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|family| family.name == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|family| family.name).collect();
            format!("no family is called {name:?}; try {}", names.join(", "))
        })
    }
}

fn uniform(count: usize, rng: &mut Rng) -> Sites {
    (0..count).map(|_| [rng.f64(), rng.f64()]).collect()
}

/// A hundred Gaussian towns, from 3 m to 3 km in radius, on 100 km of a map grid.
fn clusters(count: usize, rng: &mut Rng) -> Sites {
    let towns = [(); 100].map(|()| {
        let centre = [5e5, 5.8e6].map(|origin| origin + 1e5 * rng.f64());
        (centre, 10.0_f64.powf(0.5 + 3.0 * rng.f64()))
    });
    let resident = |_| {
        let ([x, y], radius) = towns[rng.usize(..towns.len())];
        // The Box-Muller transform.
        let distance = radius * (-2.0 * (1.0 - rng.f64()).ln()).sqrt();
        let (sin, cos) = (TAU * rng.f64()).sin_cos();
        [x + distance * cos, y + distance * sin]
    };
    (0..count).map(resident).collect()
}

fn lattice(count: usize, [x, y]: [f64; 2], spacing: f64) -> Sites {
    let columns = count.saturating_sub(1).isqrt() + 1;
    let place = |k| [x + spacing * (k % columns) as f64, y + spacing * (k / columns) as f64];
    (0..count).map(place).collect()
}

fn circle(count: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..count).map(move |k| (TAU * k as f64 / count as f64).sin_cos()).map(|(sin, cos)| [cos, sin])
}

/// A circle and its centre, whose cell touches all the others.
fn wheel(count: usize, _: &mut Rng) -> Sites {
    circle(count.saturating_sub(1)).chain([[0.0, 0.0]]).take(count).collect()
}

fn curve(count: usize, rng: &mut Rng, place: fn(f64) -> [f64; 2]) -> Sites {
    (0..count).map(|_| place(rng.f64())).collect()
}

/// Uniform sites from left to right.
fn sorted(count: usize, rng: &mut Rng) -> Sites {
    let mut sites = uniform(count, rng);
    sites.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    sites
}

/// Each site occurs about a hundred times.
fn repeated(count: usize, rng: &mut Rng) -> Sites {
    let distinct = uniform(count.div_ceil(100), rng);
    (0..count).map(|_| distinct[rng.usize(..distinct.len())]).collect()
}

/// The unit square, and one site so far off that a grid over them all puts the rest in one bucket.
fn outlier(count: usize, rng: &mut Rng) -> Sites {
    let mut sites = uniform(count, rng);
    if let Some(site) = sites.get_mut(count / 2) {
        *site = [1e15, 7e14];
    }
    sites
}
