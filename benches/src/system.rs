//! Peak memory and time limits, which are available only on Unix.

#[derive(Clone, Copy)]
pub(crate) enum Whose {
    Own,
    /// The largest of the child processes that have ended.
    Child,
}

/// Peak resident bytes.
#[cfg(unix)]
pub(crate) fn peak_memory(whose: Whose) -> Option<u64> {
    use nix::sys::resource::{UsageWho, getrusage};

    let usage = getrusage(match whose {
        Whose::Own => UsageWho::RUSAGE_SELF,
        Whose::Child => UsageWho::RUSAGE_CHILDREN,
    });
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    Some(u64::try_from(usage.ok()?.max_rss()).ok()? * unit)
}

#[cfg(not(unix))]
pub(crate) fn peak_memory(_: Whose) -> Option<u64> {
    None
}

/// An alarm rather than a watching thread, which would make the allocator take locks.
#[cfg(unix)]
pub(crate) fn set_alarm(seconds: u32) {
    nix::unistd::alarm::set(seconds);
}

#[cfg(not(unix))]
pub(crate) fn set_alarm(_: u32) {}

/// Seconds from now by which the alarm will have rung, or 0 if none is set.
#[cfg(unix)]
pub(crate) fn alarm() -> u32 {
    nix::unistd::alarm::cancel().inspect(|&seconds| set_alarm(seconds)).map_or(0, |left| left + 1)
}

#[cfg(not(unix))]
pub(crate) fn alarm() -> u32 {
    0
}
