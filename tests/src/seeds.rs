//! Runs a property over a range of seeds, on all cores.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{env, thread};

/// A run stops early once it has this many failures to show.
const ENOUGH_FAILURES: usize = 10;

/// Tries `property` on `VORONOI_INPUTS` seeds (by default `inputs`), from `VORONOI_SEED` (0) up.
///
/// # Panics
///
/// If the property fails, with the seed and message of each failure.
pub fn for_each_seed(inputs: u64, property: impl Fn(u64) -> anyhow::Result<()> + Sync) {
    let first = setting("VORONOI_SEED").unwrap_or(0);
    let end = first.saturating_add(setting("VORONOI_INPUTS").unwrap_or(inputs));
    let next = AtomicU64::new(first);
    let failures = Mutex::new(Vec::new());
    let work = || {
        while failures.lock().unwrap().len() < ENOUGH_FAILURES {
            let seed = next.fetch_add(1, Ordering::Relaxed);
            if seed >= end {
                break;
            }
            if let Err(fault) = property(seed) {
                failures.lock().unwrap().push(format!("seed {seed}: {fault:#}"));
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let tried = next.into_inner().min(end) - first;
    let failures = failures.into_inner().unwrap();
    let (count, list) = (failures.len(), failures.join("\n\n"));
    assert!(count == 0, "{count} of {tried} inputs failed\n\n{list}");
    println!("{tried} inputs from seed {first} passed");
}

fn setting(name: &str) -> Option<u64> {
    let text = env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, not {text:?}")))
}
