#![doc = include_str!("../README.md")]

mod layer;
mod read;
mod shortest;
mod sites;
mod table;
mod write;

pub use layer::Layer;
pub use read::{Decimal, Encoding, ReadError, Reader};
pub use sites::Sites;
pub use write::{Format, Writer, write_diagram, write_exact_diagram};
