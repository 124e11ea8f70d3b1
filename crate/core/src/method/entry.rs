//! What the registry says of a method.

use serde::Serialize;
use ts_rs::TS;

use super::{Facts, Method};
use crate::network::WeightRule;
use crate::parameter::{Control, Domain, Parameter, Settings};
use crate::reader::named_enum;

/// Everything that the page, the links, the command line and the manual know of a method.
#[derive(Serialize, TS)]
#[ts(rename = "MethodEntry")]
pub struct Entry {
    pub kind: &'static str,
    pub title: &'static str,
    pub family: Family,
    /// Whether its rule is FrODO's own, x ← R·(x − α·g − β·M), with any memory M or none. The stability
    /// analysis and the page's step-by-step view rely on that form.
    pub has_frodo_rule: bool,
    /// When to use it.
    pub summary: &'static str,
    /// The letters in its rule, other than x, g, w and its parameters.
    pub symbols: &'static str,
    pub needs: &'static [Need],
    /// What an agent sends in a round.
    pub sends: &'static str,
    pub limit: Limit,
    /// The paper that introduced it, and then the one whose form we follow.
    pub source: &'static str,
    #[ts(as = "Vec<Control>")]
    pub parameters: &'static [Parameter<Facts>],
    /// The defaults that follow from the problem and the graph, in words.
    pub defaults: &'static str,
    /// The weights that it gets when the scenario says `auto`.
    pub weights: WeightRule,
    /// Refuses a combination of settings, each of which is valid alone.
    #[serde(skip)]
    pub check: fn(&Settings) -> Result<(), String>,
    #[serde(skip)]
    pub build: fn(&Settings) -> Box<dyn Method>,
}

impl Entry {
    /// What most methods have in common. An entry names the rest, and ends in `..Entry::USUAL`.
    pub const USUAL: Self = Self {
        kind: "",
        title: "",
        family: Family::FirstOrder,
        has_frodo_rule: false,
        summary: "",
        symbols: "",
        needs: &[Need::Undirected, Need::Unconstrained],
        sends: "x",
        limit: Limit::Optimum,
        source: "",
        parameters: &[],
        defaults: "",
        weights: WeightRule::Metropolis,
        check: |_| Ok(()),
        build: |_| unreachable!("every entry says how its method is built"),
    };

    pub fn control(&self, name: &str) -> Option<&Control> {
        let mut controls = self.parameters.iter().map(|parameter| &parameter.control);
        controls.find(|control| control.name == name)
    }

    /// α, and FrODO's β: the parameters that set the length of a step together.
    pub fn steps(&self) -> impl Iterator<Item = &Control> {
        let controls = self.parameters.iter().map(|parameter| &parameter.control);
        controls.filter(|control| {
            control.name == "alpha" || matches!(control.domain, Domain::Gain { .. })
        })
    }

    /// Whether a method that was built from this entry has a need.
    pub fn has_need(&self, method: &dyn Method, need: Need) -> bool {
        self.needs.contains(&need) && !method.waives(need)
    }

    pub fn is_too_small_for(&self, method: &dyn Method, dimension: usize) -> bool {
        dimension > crate::limits::MATRIX_DIMENSION && self.has_need(method, Need::Matrices)
    }
}

impl std::fmt::Debug for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.kind)
    }
}

named_enum! {
    pub enum Family {
        Frodo = "FrODO and its baselines",
        FirstOrder = "First order",
        SecondOrder = "Second order and surrogates",
        Splitting = "ADMM",
        Healing = "SVL and self-healing",
        Hub = "With a hub",
    }
}

named_enum! {
    pub enum Need {
        /// Every link goes both ways, with the same weight.
        Undirected = "an undirected graph",
        /// The weights into each agent sum to the same as those out of it.
        Balanced = "a balanced graph",
        /// No link fails for a round, or goes out of range.
        FixedGraph = "links that stay up",
        Hessians = "Hessians",
        /// Room for d × d matrices.
        Matrices = "up to 300 dimensions",
        Hub = "a hub",
        Unconstrained = "an unconstrained problem",
        CommonStart = "one start for all agents",
        CommonSet = "constraints that all agents know",
    }
}

named_enum! {
    /// Where a method ends with a constant step, on a network without faults that meets its needs.
    pub enum Limit {
        Optimum = "the optimum",
        Nearby = "a point near the optimum",
        WithSchedule = "the optimum, if its step diminishes",
        OnCompleteGraph = "the optimum, on a complete graph",
    }
}
