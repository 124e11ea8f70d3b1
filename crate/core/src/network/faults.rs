//! What can go wrong with a message.

use serde::Serialize;
use ts_rs::TS;

use super::Link;
use crate::math::random::{Purpose, Stream};
use crate::reader::named_enum;

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
pub struct Faults {
    /// The chance that a message is lost, per link and exchange.
    pub loss: f64,
    pub on_loss: OnLoss,
}

named_enum! {
    /// What a receiver does without a message.
    #[derive(Default)]
    pub enum OnLoss {
        /// Uses the last value that it heard on that link.
        #[default]
        Hold = "hold",
        /// Leaves that neighbour out.
        Skip = "skip",
    }
}

impl Faults {
    /// Whether each link needs a fate of its own, even on a complete graph.
    pub fn affect_links(&self) -> bool {
        self.loss > 0.0
    }

    /// Depends on nothing but its arguments, so every method meets the same lost packets.
    pub fn is_lost(&self, seed: u64, round: usize, exchange: usize, link: &Link) -> bool {
        Stream::new(seed, Purpose::Loss, &[round, exchange, link.from, link.to]).uniform()
            < self.loss
    }
}
