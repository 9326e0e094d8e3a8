//! What can be wrong with the input.

use std::fmt;

use crate::Point;

/// Input for which there is no answer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A site has a coordinate that is NaN or infinite, or a fraction with a zero denominator.
    NonFiniteSite {
        /// The position of the first such site in the input.
        index: usize,
        /// Its coordinates.
        site: Point,
    },
    /// There are more sites than `u32` handles can index.
    TooManySites {
        /// How many sites were given.
        count: usize,
        /// How many are allowed, which is also the index of the first site too many.
        limit: usize,
    },
    /// A rectangle is not finite, or has no area.
    InvalidRect {
        /// The corner given as the lower left.
        min: Point,
        /// The corner given as the upper right.
        max: Point,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NonFiniteSite { index, site } => {
                write!(f, "site {index} is at {site}, which is not finite")
            }
            Self::TooManySites { count, limit } => {
                write!(f, "{count} sites are too many: there is no room from site {limit} on")
            }
            Self::InvalidRect { min, max } if min.is_finite() && max.is_finite() => write!(
                f,
                "the box from {min} to {max} is empty: each minimum must be below its maximum"
            ),
            Self::InvalidRect { min, max } => {
                write!(f, "the box from {min} to {max} is not finite")
            }
        }
    }
}

impl std::error::Error for Error {}
