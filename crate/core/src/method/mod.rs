//! The optimization methods. Each is one file with an [`Entry`], and one line in [`METHODS`].

mod frodo;
pub mod memory;
mod state;

use serde::Serialize;
use ts_rs::TS;

pub use frodo::{FRODO, TRACKING};
pub use state::{Layout, State};

use crate::network::{Exchange, WeightRule};
use crate::parameter::{Control, Parameter, Settings};
use crate::problem::Oracle;

pub static METHODS: &[&Entry] = &[
    &frodo::FRODO,
    &frodo::TRACKING,
    &frodo::NO_MEMORY,
    &frodo::ONE_STEP_MEMORY,
    &frodo::MOMENTUM,
    &frodo::NESTEROV,
    &frodo::ADAM,
];

/// An update rule with its parameters. Whatever changes from round to round is in the [`State`],
/// which lets the engine rewind a run, restart an agent or swap the parameters of any method.
pub trait Method: Send + Sync {
    /// The variables that each agent keeps. All start at zero but the first, its estimate x.
    fn layout(&self, dimension: usize) -> Layout;

    /// Round 0, which is part of initialisation.
    fn prepare(&self, _state: &mut State, _world: &mut World) {}

    fn round(&self, state: &mut State, world: &mut World);

    /// The update rule, as lines of TeX.
    fn rule(&self) -> Vec<&'static str>;

    /// The memory of past gradients, for a method that has one.
    fn memory(&self) -> Option<&memory::Memory> {
        None
    }
}

/// All that a method can reach.
#[derive(Clone)]
pub struct World {
    pub problem: Oracle,
    pub network: Exchange,
}

/// What default parameters are worked out from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facts {
    /// m: the least curvature of any agent's objective.
    pub convexity: f64,
    /// L: the greatest.
    pub smoothness: f64,
    /// σ: the mixing rate.
    pub sigma: f64,
}

impl Facts {
    /// For questions that must be answered before the real facts are worth computing.
    pub const PLACEHOLDER: Self = Self { convexity: 0.1, smoothness: 1.0, sigma: 0.5 };
}

/// Everything that the page, the links and the command line know of a method.
#[derive(Serialize, TS)]
#[ts(rename = "MethodEntry")]
pub struct Entry {
    pub kind: &'static str,
    pub title: &'static str,
    /// What it does, and when to use it.
    pub summary: &'static str,
    /// The letters in its rule, other than x, g and its parameters.
    pub symbols: &'static str,
    #[ts(as = "Vec<Control>")]
    pub parameters: &'static [Parameter<Facts>],
    /// The weights that it gets when the scenario says `auto`.
    pub weights: WeightRule,
    /// Refuses a combination of settings, each of which is valid alone.
    #[serde(skip)]
    pub check: fn(&Settings) -> Result<(), String>,
    #[serde(skip)]
    pub build: fn(&Settings) -> Box<dyn Method>,
}

impl std::fmt::Debug for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.kind)
    }
}
