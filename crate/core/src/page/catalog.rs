//! The tables from which the page builds its controls.

use serde::Serialize;
use ts_rs::TS;

use crate::analysis::controller;
use crate::error::IS_FULL;
use crate::method::{Entry, METHODS};
use crate::network::{FAULTS, WeightRule};
use crate::parameter::{Control, Parameter};
use crate::problem::gallery::WORKLOADS;
use crate::problem::gallery::{PRESETS, Preset};
use crate::problem::workload::digits::MNIST_FILES;
use crate::scenario::{DATA_OPTIONS, NetworkKind};
use crate::stability;
use crate::study::{PAPERS, Paper};

#[derive(Serialize, TS)]
pub struct Catalog {
    methods: &'static [&'static Entry],
    presets: &'static [&'static Preset],
    workloads: &'static [&'static Preset],
    #[ts(as = "Vec<Control>")]
    data: &'static [Parameter<()>],
    mnist_files: [&'static str; 4],
    networks: Vec<NetworkKind>,
    weights: Vec<WeightRule>,
    #[ts(as = "Vec<Control>")]
    controller: &'static [Parameter<()>],
    controller_steps: usize,
    file_bytes: usize,
    #[ts(as = "Vec<Control>")]
    faults: &'static [Parameter<()>],
    #[ts(as = "Vec<Control>")]
    stability: &'static [Parameter<()>],
    papers: &'static [&'static Paper],
}

impl Default for Catalog {
    fn default() -> Self {
        Self {
            methods: METHODS,
            presets: PRESETS,
            workloads: if IS_FULL { WORKLOADS } else { &[] },
            data: DATA_OPTIONS,
            mnist_files: MNIST_FILES,
            networks: NetworkKind::ALL.map(|(_, kind)| kind).to_vec(),
            weights: WeightRule::ALL.map(|(_, rule)| rule).to_vec(),
            controller: controller::PARAMETERS,
            controller_steps: controller::STEPS,
            faults: FAULTS,
            file_bytes: crate::limits::FILE_BYTES,
            stability: stability::PARAMETERS,
            papers: if IS_FULL { PAPERS } else { &[] },
        }
    }
}
