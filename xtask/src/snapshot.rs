//! `cargo xtask snapshot`.

use anyhow::Result;

use crate::build::{cargo, succeed};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Record the present output as right; review it with `git diff`
    #[arg(long)]
    update: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let mut tests = cargo(&["test", "--package=voronoi-tests", "--test=suite", "snapshots"]);
    succeed(tests.env("INSTA_UPDATE", if options.update { "always" } else { "no" }))
}
