//! Inputs, an oracle, and the checks that hold the library to its promises.
//!
//! The oracle works in big integers and calls nothing in the library. The tests themselves are in
//! `tests/`.
//!
//! # Soak runs
//!
//! Each property runs over a range of seeds, which two environment variables set:
//!
//! ```sh
//! VORONOI_INPUTS=1000000 VORONOI_SEED=0 cargo test --release -p voronoi-tests awkward_doubles
//! ```
//!
//! A failure prints its seed, its box, and its sites, shrunk until every one is needed.

mod check;
mod input;
mod oracle;
mod seeds;

pub use check::shapes::{cheapest, check_samples, check_shapes, windings};
pub use check::{check, check_exact, check_large};
pub use input::{Input, awkward_fractions};
pub use seeds::for_each_seed;
