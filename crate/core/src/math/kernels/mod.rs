//! Tuned inner loops. They are tested against plain versions, here or through their callers.
//!
//! Those in double precision give the same bits on every processor. Unless they say otherwise, those are the
//! plain version's too: their SIMD lanes run across coordinates, and not along a sum.

mod fours;
mod history;
mod logistic;
mod pairs;
mod ring;
pub mod single;

pub use fours::{add_four, dot_four};
pub use history::History;
pub use logistic::doubts;
pub use pairs::{add, affine, combine, copy, farthest, level};
pub use ring::Ring;
