//! Tuned inner loops. Each is tested against a plain version.

mod history;
mod ring;
pub mod single;

pub use history::History;
pub use ring::add_weighted_ring;
