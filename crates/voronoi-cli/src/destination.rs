//! Where the result goes: whole or not at all, and never over an input.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::messages::Failure;
use crate::source::{Source, identity_of, is_regular};

pub(crate) enum Destination<'a> {
    StandardOutput,
    /// A device or a named pipe, which must be written to and not replaced.
    Stream(&'a Path),
    File(&'a Path),
}

impl<'a> Destination<'a> {
    /// Checks all that can be checked before the work is done.
    pub(crate) fn new(path: Option<&'a Path>, sources: &[Source<'_>]) -> Result<Self, Failure> {
        let standard_output = Handle::stdout().ok().filter(is_regular);
        let destination = match path {
            None => Self::StandardOutput,
            Some(path) if path == Path::new("-") => Self::StandardOutput,
            Some(path) if path.is_dir() => {
                return Err(Failure::Call(format!("{} is a folder", path.display())));
            }
            Some(path) if path.exists() && !path.is_file() => Self::Stream(path),
            Some(path) if standard_output.is_some() && identity_of(path) == standard_output => {
                Self::StandardOutput
            }
            Some(path) => Self::File(path),
        };
        let identity = match destination {
            Self::StandardOutput => standard_output,
            Self::Stream(path) | Self::File(path) => identity_of(path),
        };
        if identity.is_some() && sources.iter().any(|source| source.identity() == identity) {
            return Err(Failure::Call(format!(
                "{destination} is the input; write to another file"
            )));
        }
        if let Self::File(path) = destination {
            draft_of(&resolved(path)).map_err(|error| destination.failure(&error))?;
        }
        Ok(destination)
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(self, Self::StandardOutput) && io::stdout().is_terminal()
    }

    pub(crate) fn write(
        &self,
        write: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let outcome = || match self {
            Self::StandardOutput => write(&mut io::stdout()),
            Self::Stream(path) => write(&mut File::options().write(true).open(path)?),
            Self::File(path) => {
                let path = resolved(path);
                let mut draft = draft_of(&path)?;
                write(draft.as_file_mut())?;
                draft.persist(path)?;
                Ok(())
            }
        };
        outcome().map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::in_file(self, format_args!("cannot write: {error}")),
        }
    }
}

impl fmt::Display for Destination<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StandardOutput => f.write_str("standard output"),
            Self::Stream(path) | Self::File(path) => path.display().fmt(f),
        }
    }
}

/// The file behind a link, so that the link survives.
fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// A file beside `path` that is deleted unless it takes its place, with the same permissions.
fn draft_of(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let draft =
        tempfile::Builder::new().prefix(".voronoi-").make_in(folder, |at| File::create_new(at))?;
    if let Ok(old) = fs::metadata(path) {
        if old.permissions().readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}
