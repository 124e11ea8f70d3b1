//! Tuned inner loops. Each is tested against a plain version.
//!
//! Those in double precision give the plain version's very bits: their lanes run across
//! coordinates, never along a sum.

mod history;
mod pairs;
mod ring;
pub mod single;

pub use history::History;
pub use pairs::{add, affine, copy, farthest, level};
pub use ring::{Ring, add_weighted_layers};
