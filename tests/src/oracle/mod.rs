//! The right answers, straight from the definitions, in big integers.
//!
//! All the numbers of one problem are first scaled to integers. Nothing after that rounds, and no
//! fraction is ever reduced. Nothing here calls the library.

pub(crate) mod brute_force;
pub(crate) mod cell;
pub(crate) mod grid;
pub(crate) mod plane;
pub(crate) mod polygon;
