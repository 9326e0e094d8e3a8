//! Criterion benchmarks, for comparing one revision with the next on one thread.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use voronoi::Algorithm;
use voronoi_benches::{Contender, Family};

const FAMILIES: [&str; 4] = ["uniform", "clusters", "grid", "decimal-grid"];
const SIZES: [usize; 2] = [1000, 100_000];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let ours = Algorithm::ALL.iter().map(|algorithm| algorithm.name());
    let names: Vec<_> = ours.chain(["clip", "delaunator", "spade", "voronoice"]).collect();
    for family in FAMILIES {
        let mut group = criterion.benchmark_group(family);
        let family: Family = family.parse().unwrap();
        for count in SIZES {
            group.throughput(Throughput::Elements(count as u64));
            for &name in names.iter().filter(|&&name| name != "half-planes" || count == SIZES[0]) {
                let contender: Contender = name.parse().unwrap();
                // A new seed each time, or the branch predictor would learn a small input by heart.
                let time = |seed| contender.run(family.sites(count, seed), 1).unwrap().time;
                group.bench_function(BenchmarkId::new(name, count), |bencher| {
                    bencher.iter_custom(|runs| (0..runs).map(time).sum());
                });
            }
        }
        group.finish();
    }
    criterion.final_summary();
}
