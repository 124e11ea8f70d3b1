//! The tables from which the page builds its controls.

use serde::Serialize;
use ts_rs::TS;

use crate::analysis::controller;
use crate::method::{Entry, METHODS};
use crate::network::{FAULTS, WeightRule};
use crate::parameter::{Control, Parameter};
use crate::problem::gallery::{PRESETS, Preset};
use crate::scenario::NetworkKind;

#[derive(Serialize, TS)]
pub struct Catalog {
    methods: &'static [&'static Entry],
    presets: &'static [&'static Preset],
    networks: Vec<NetworkKind>,
    weights: Vec<WeightRule>,
    #[ts(as = "Vec<Control>")]
    controller: &'static [Parameter<()>],
    controller_steps: usize,
    #[ts(as = "Vec<Control>")]
    faults: &'static [Parameter<()>],
}

impl Default for Catalog {
    fn default() -> Self {
        Self {
            methods: METHODS,
            presets: PRESETS,
            networks: NetworkKind::ALL.map(|(_, kind)| kind).to_vec(),
            weights: WeightRule::ALL.map(|(_, rule)| rule).to_vec(),
            controller: controller::PARAMETERS,
            controller_steps: controller::STEPS,
            faults: FAULTS,
        }
    }
}
