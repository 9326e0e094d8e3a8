//! The entries of a table: what each needs measured, and how it is shown.

use crate::table::duration;
use crate::worker::{Gap, Job, Outcomes, Sample};

pub(super) enum Figure<'a> {
    Label(String),
    Time(Job<'a>),
    Memory(Job<'a>, Target),
    /// The time per site of the quickest of the first jobs, over that of the last.
    Ratio(Vec<Job<'a>>, Job<'a>, Target),
    MemoryRatio(Job<'a>, Job<'a>, Target),
    /// Amdahl's law solved for the serial share of a job that has several threads.
    SerialFraction(Job<'a>),
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    None,
    AtLeast(f64),
    AtMost(f64),
}

impl<'a> Figure<'a> {
    pub(super) fn jobs(&self) -> Vec<Job<'a>> {
        match *self {
            Self::Label(_) => vec![],
            Self::Time(job) | Self::Memory(job, _) => vec![job],
            Self::Ratio(ref rivals, base, _) => [rivals, &[base][..]].concat(),
            Self::MemoryRatio(job, base, _) => vec![job, base],
            Self::SerialFraction(job) => vec![job.threads(1), job],
        }
    }

    pub(super) fn show(&self, outcomes: &Outcomes<'_>) -> String {
        self.value(outcomes).unwrap_or_else(|excuse| excuse)
    }

    fn value(&self, outcomes: &Outcomes<'_>) -> Result<String, String> {
        let time = |job| median(outcomes, job, |sample| sample.seconds);
        let memory = |job| median(outcomes, job, |sample| sample.mebibytes);
        let pace = |job: Job<'a>| time(job).map(|seconds| seconds / job.sites as f64);
        let ratio = |value: f64, target: Target| format!("{value:.2}x{}", target.verdict(value));
        Ok(match *self {
            Self::Label(ref text) => text.clone(),
            Self::Time(job) => duration(time(job)?),
            Self::Memory(job, target) => {
                let peak = memory(job)?;
                format!("{peak:.0} MiB{}", target.verdict(peak))
            }
            Self::Ratio(ref rivals, base, target) => {
                let best = rivals.iter().filter_map(|&job| pace(job).ok()).reduce(f64::min);
                ratio(best.map_or_else(|| pace(rivals[0]), Ok)? / pace(base)?, target)
            }
            Self::MemoryRatio(job, base, target) => ratio(memory(job)? / memory(base)?, target),
            Self::SerialFraction(job) => {
                let (share, ideal) = (time(job)? / time(job.threads(1))?, 1.0 / job.threads as f64);
                format!("{:.0}%", 100.0 * (share - ideal) / (1.0 - ideal))
            }
        })
    }
}

impl Target {
    fn verdict(self, value: f64) -> String {
        let (sign, bound, met) = match self {
            Self::None => return String::new(),
            Self::AtLeast(bound) => ('≥', bound, value >= bound),
            Self::AtMost(bound) => ('≤', bound, value <= bound),
        };
        format!(" ({sign} {bound}{})", if met { "" } else { ", **missed**" })
    }
}

/// The median of one quantity, or what to show in its place.
fn median(
    outcomes: &Outcomes<'_>,
    job: Job<'_>,
    quantity: fn(&Sample) -> f64,
) -> Result<f64, String> {
    let mut values: Vec<_> = match outcomes.get(&job) {
        Some(Ok(samples)) => samples.iter().map(quantity).collect(),
        Some(Err(Gap::Timeout(seconds))) => return Err(format!("over {seconds} s")),
        Some(Err(Gap::Failed)) => return Err("no answer".into()),
        None => return Err("skipped".into()),
    };
    values.sort_by(f64::total_cmp);
    Ok(values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_takes_the_median_of_the_quickest_rival_that_answered() {
        let [ours, slow, quick, stuck] =
            ["auto", "a", "b", "c"].map(|name| Job::new(name, "grid", 8));
        let took =
            |times: [f64; 3]| Ok(times.map(|seconds| Sample { seconds, mebibytes: 1.0 }).into());
        let outcomes = Outcomes::from([
            (ours, took([2.0, 9.0, 1.0])),
            (slow, took([1.0, 8.0, 8.0])),
            (quick, took([3.0, 3.0, 3.0])),
            (stuck, Err(Gap::Timeout(15))),
        ]);
        let show =
            |rivals, bound| Figure::Ratio(rivals, ours, Target::AtLeast(bound)).show(&outcomes);
        assert_eq!(show(vec![stuck, slow, quick], 1.5), "1.50x (≥ 1.5)");
        assert_eq!(show(vec![stuck, slow, quick], 2.0), "1.50x (≥ 2, **missed**)");
        assert_eq!(show(vec![stuck], 2.0), "over 15 s");
    }
}
