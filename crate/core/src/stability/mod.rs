//! What a run will do, worked out before it starts.

mod assumptions;
mod best_step;
pub mod certificate;
mod dynamics;
mod exactness;
mod forecast;
mod linear;
mod modes;
mod proof;
mod ranges;
mod reduction;
#[cfg(test)]
mod tests;

pub use forecast::{Forecast, Forecaster};
pub use modes::Transfer;
pub use ranges::StableRanges;
