//! The weights with which agents combine what they hear.

use std::sync::{Arc, OnceLock};

use super::{Graph, Link, rate};
use crate::reader::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum WeightRule {
        /// Each method gets the rule that its paper assumes.
        #[default]
        Auto = "auto",
        Uniform = "uniform",
        Metropolis = "metropolis",
        Custom = "custom",
    }
}

/// A sparse matrix on a graph.
#[derive(Clone, Debug)]
pub struct Weights {
    /// What each agent gives its own value.
    pub own: Vec<f64>,
    /// What each link's receiver gives the sender's value.
    pub links: Vec<f64>,
}

/// A graph with two matrices. They are equal where the rule makes rows and columns both sum to 1.
pub struct Mixing {
    pub graph: Arc<Graph>,
    pub rule: WeightRule,
    /// R or W: each row sums to 1, so an agent takes an average of what it hears.
    pub average: Weights,
    /// C: each column sums to 1, so an agent splits its value among those that hear it.
    pub split: Weights,
    sigma: OnceLock<f64>,
}

impl Mixing {
    pub fn new(graph: Arc<Graph>, rule: WeightRule) -> Self {
        let (heard, out_degrees) = (|agent| graph.incoming(agent).len(), graph.out_degrees());
        let share = |degree: usize| 1.0 / (1 + degree) as f64;
        let on_links =
            |weight: &dyn Fn(&Link) -> f64| graph.links.iter().map(weight).collect::<Vec<_>>();
        let (average, split) = match rule {
            WeightRule::Auto | WeightRule::Uniform => (
                Weights {
                    own: (0..graph.agents).map(|agent| share(heard(agent))).collect(),
                    links: on_links(&|link| share(heard(link.to))),
                },
                Weights {
                    own: out_degrees.iter().map(|&degree| share(degree)).collect(),
                    links: on_links(&|link| share(out_degrees[link.from])),
                },
            ),
            WeightRule::Metropolis => completed(
                &graph,
                on_links(&|link| share(heard(link.to).max(out_degrees[link.from]))),
            ),
            WeightRule::Custom => completed(&graph, on_links(&|link| link.weight)),
        };
        Self { graph, rule, average, split, sigma: OnceLock::new() }
    }

    /// The mixing rate σ: the factor by which one exchange shrinks disagreement in the long run.
    /// It is 1 unless the graph is strongly connected.
    pub fn sigma(&self) -> f64 {
        *self.sigma.get_or_init(|| match self.graph.components().len() {
            1 if self.graph.is_implicit => 0.0,
            1 if self.graph.present.len() == self.graph.agents => rate::sigma(self),
            1 => self.among(&self.graph.present).sigma(),
            _ => 1.0,
        })
    }

    /// The σ that default steps allow for. A graph in pieces counts as its slowest piece, since
    /// σ = 1 would make every default step zero.
    pub fn working_sigma(&self) -> f64 {
        let mixes = |sigma: &f64| *sigma < 1.0;
        Some(self.sigma()).filter(mixes).unwrap_or_else(|| {
            let pieces = self.graph.components();
            pieces.iter().map(|piece| self.among(piece).sigma()).filter(mixes).fold(0.0, f64::max)
        })
    }

    fn among(&self, group: &[usize]) -> Self {
        Self::new(Arc::new(self.graph.among(group)), self.rule)
    }
}

/// Gives each agent what its links leave of 1, and scales that matrix's columns to get the split.
fn completed(graph: &Graph, links: Vec<f64>) -> (Weights, Weights) {
    let rest = |agent| (1.0 - links[graph.incoming(agent)].iter().sum::<f64>()).max(0.0);
    let own: Vec<f64> = (0..graph.agents).map(rest).collect();
    let mut column_sums = own.clone();
    for (link, weight) in graph.links.iter().zip(&links) {
        column_sums[link.from] += weight;
    }
    let split = Weights {
        own: own
            .iter()
            .zip(&column_sums)
            .map(|(own, &sum)| if sum > 0.0 { own / sum } else { 1.0 })
            .collect(),
        links: graph
            .links
            .iter()
            .zip(&links)
            .map(|(link, weight)| weight / column_sums[link.from])
            .collect(),
    };
    (Weights { own, links }, split)
}
