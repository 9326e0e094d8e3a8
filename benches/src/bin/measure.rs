//! One measurement in one fresh process, which also makes it the thing to run under a profiler.

use std::time::Duration;

use anyhow::Result;
use clap::Parser;
use voronoi::Algorithm;
use voronoi_benches::{Contender, Family};

/// Times one contender, and prints the seconds and the peak resident MiB.
#[derive(Parser)]
struct Arguments {
    /// One of our algorithms (auto, bowyer-watson, ...), clip, cells (build and clip), program,
    /// delaunator, spade, voronoice, cgal, boost, or another that `cargo xtask bench` has as a heading
    #[arg(required_unless_present = "list")]
    contender: Option<Contender>,
    /// The kind of input
    #[arg(default_value = "uniform")]
    family: Family,
    /// How many sites
    #[arg(default_value_t = 1_000_000)]
    sites: usize,
    /// How many threads we may use; 0 for all
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Print the mean over this many inputs, each from its own seed
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    inputs: u32,
    /// End by SIGALRM after this many seconds (Unix only; the program is left to finish)
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    timeout: Option<u32>,
    /// Print the algorithms on one line and the families on the next
    #[arg(long, exclusive = true)]
    list: bool,
}

fn main() -> Result<()> {
    let Arguments { contender, family, sites, threads, inputs, timeout, .. } = Arguments::parse();
    let Some(contender) = contender else {
        print_line(Algorithm::ALL);
        print_line(Family::ALL);
        return Ok(());
    };
    if let Some(seconds) = timeout {
        contender.limit(seconds);
    }
    let (mut total, mut peak) = (Duration::ZERO, None);
    for seed in 1..=inputs {
        let measurement = contender.run(family.sites(sites, seed.into()), threads)?;
        total += measurement.time;
        peak = measurement.peak;
    }
    let mebibytes = peak.map_or(f64::NAN, |bytes| bytes as f64 / f64::from(1 << 20));
    println!("{:.9} s {mebibytes:.1} MiB", (total / inputs).as_secs_f64());
    Ok(())
}

fn print_line(names: &[impl ToString]) {
    println!("{}", names.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "));
}
