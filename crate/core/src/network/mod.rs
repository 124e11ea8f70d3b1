//! Who hears whom, with what weight, and what happens to the messages on the way.

mod backlog;
mod balance;
mod buffers;
mod exchange;
mod fastest;
mod faults;
mod graph;
mod hub;
mod mixing;
mod rate;
pub mod shapes;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

pub use exchange::Exchange;
pub use faults::{FAULTS, Faults};
pub use graph::{Graph, Link};
pub use mixing::{Mixing, WeightRule};

/// A graph and its weights, which are worked out when a method first needs them.
pub struct Network {
    pub graph: Arc<Graph>,
    rule: WeightRule,
    mixings: [OnceLock<Arc<Mixing>>; WeightRule::ALL.len()],
}

impl Network {
    pub fn new(graph: Graph, rule: WeightRule) -> Self {
        Self { graph: Arc::new(graph), rule, mixings: Default::default() }
    }

    /// Why the weights are not quite what the scenario asks for, if they are not.
    pub fn caveat(&self) -> Option<&'static str> {
        match self.rule {
            WeightRule::Fastest if !self.graph.is_undirected() => Some(
                "The fastest weights need an undirected graph, so Metropolis weights stand in.",
            ),
            WeightRule::Fastest if !fastest::is_exact(&self.graph) => Some(
                "This graph is too large for the fastest weights, so the best constant weight stands in.",
            ),
            _ => None,
        }
    }

    /// The weights for a method that would choose `preferred` if the scenario left it the choice.
    pub fn mixing(&self, preferred: WeightRule) -> &Arc<Mixing> {
        let rule = if self.rule == WeightRule::Auto { preferred } else { self.rule };
        self.mixings[rule as usize].get_or_init(|| Arc::new(Mixing::new(self.graph.clone(), rule)))
    }
}
