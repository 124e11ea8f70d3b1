//! What a run will do, worked out before it starts.

mod certificate;
mod forecast;
mod modes;
mod network;
#[cfg(test)]
mod tests;

pub use certificate::{Certified, certify};
pub use forecast::{Forecast, Forecaster, StableRanges};
pub use modes::Transfer;
