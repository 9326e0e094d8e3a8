//! Runs `measure`, from `benches/`, in a fresh process for every figure.

use std::collections::HashMap;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

use anyhow::{Context, Result, bail, ensure};

use crate::build::Profile;

/// The algorithm that takes quadratic time, and so is kept away from large inputs.
pub(crate) const QUADRATIC: &str = "half-planes";
pub(crate) const PEERS: [&str; 5] = ["cgal", "spade", "delaunator", "voronoice", "boost"];

/// One thing to measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Job<'a> {
    pub(crate) contender: &'a str,
    pub(crate) family: &'a str,
    pub(crate) sites: usize,
    /// 0 for all.
    pub(crate) threads: usize,
    /// The time is the mean over this many inputs.
    pub(crate) inputs: usize,
}

impl<'a> Job<'a> {
    pub(crate) fn new(contender: &'a str, family: &'a str, sites: usize) -> Self {
        Self { contender, family, sites, threads: 1, inputs: 1 }
    }

    pub(crate) fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    fn is_peer(self) -> bool {
        PEERS.contains(&self.contender)
            || ["spade-", "rstar", "kiddo"].iter().any(|it| self.contender.starts_with(it))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) seconds: f64,
    pub(crate) mebibytes: f64,
}

/// Why a job has no figures.
#[derive(Clone, Copy)]
pub(crate) enum Gap {
    /// It ran out of these seconds.
    Timeout(usize),
    /// A peer crashed, or found no answer.
    Failed,
}

pub(crate) type Outcomes<'a> = HashMap<Job<'a>, Result<Vec<Sample>, Gap>>;

pub(crate) struct Worker {
    pub(crate) program: PathBuf,
    /// Every algorithm but `auto`.
    pub(crate) algorithms: Vec<String>,
    pub(crate) families: Vec<String>,
}

impl Worker {
    pub(crate) fn build(profile: Profile) -> Result<Self> {
        let program = profile.build("voronoi-benches")?.join("measure");
        let list = String::from_utf8(Command::new(&program).arg("--list").output()?.stdout)?;
        let (algorithms, families) = list.split_once('\n').context("measure lists nothing")?;
        let names = |line: &str| {
            line.split_whitespace().filter(|&name| name != "auto").map(String::from).collect()
        };
        Ok(Self { program, algorithms: names(algorithms), families: names(families) })
    }

    /// Runs every job once in each round, so that a slow spell of the machine is shared among them.
    /// A peer gets `patience` seconds per million sites; we get ten times that, and may not fail.
    pub(crate) fn run<'a>(
        &self,
        jobs: &[Job<'a>],
        rounds: u32,
        patience: usize,
    ) -> Result<Outcomes<'a>> {
        let mut outcomes = Outcomes::new();
        for round in 1..=rounds {
            eprintln!("Round {round} of {rounds}");
            for &job in jobs {
                let outcome = outcomes.entry(job).or_insert(Ok(Vec::new()));
                if let Ok(samples) = outcome
                    && samples.len() < round as usize
                {
                    match self.measure(job, patience).with_context(|| format!("{job:?}"))? {
                        Ok(sample) => samples.push(sample),
                        Err(gap) => *outcome = Err(gap),
                    }
                }
            }
        }
        Ok(outcomes)
    }

    fn measure(&self, job: Job<'_>, patience: usize) -> Result<Result<Sample, Gap>> {
        let Job { contender, family, sites, threads, inputs } = job;
        let limit =
            (patience * sites * inputs / 1_000_000).max(2) * if job.is_peer() { 1 } else { 10 };
        let output = Command::new(&self.program)
            .args([contender, family, &sites.to_string()])
            .args([format!("--threads={threads}"), format!("--inputs={inputs}")])
            .arg(format!("--timeout={limit}"))
            .output()?;
        if ended_by_alarm(output.status) {
            return Ok(Err(Gap::Timeout(limit)));
        }
        if !output.status.success() {
            ensure!(
                job.is_peer(),
                "{}: {}",
                output.status,
                String::from_utf8_lossy(&output.stderr)
            );
            return Ok(Err(Gap::Failed));
        }
        let line = String::from_utf8(output.stdout)?;
        let [seconds, "s", mebibytes, "MiB"] = line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            bail!("measure printed {line:?}");
        };
        Ok(Ok(Sample { seconds: seconds.parse()?, mebibytes: mebibytes.parse()? }))
    }
}

#[cfg(unix)]
fn ended_by_alarm(status: ExitStatus) -> bool {
    const SIGALRM: i32 = 14;
    std::os::unix::process::ExitStatusExt::signal(&status) == Some(SIGALRM)
}

#[cfg(not(unix))]
fn ended_by_alarm(_: ExitStatus) -> bool {
    false
}
