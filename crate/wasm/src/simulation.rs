//! What the public JavaScript API is built on.

use frodo_core::Scenario;
use wasm_bindgen::prelude::*;

use crate::{Js, report_to_js};

#[wasm_bindgen]
pub struct Simulation(frodo_core::Simulation);

#[wasm_bindgen]
impl Simulation {
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Js<Self> {
        Ok(Self(frodo_core::Simulation::new(&Scenario::from_json(scenario)?)))
    }

    pub fn step(&mut self, rounds: usize) {
        self.0.step(rounds);
    }

    pub fn reset(&mut self) {
        self.0.reset();
    }

    #[wasm_bindgen(unchecked_return_type = "core.Report")]
    pub fn snapshot(&self) -> Js {
        report_to_js(&self.0.snapshot())
    }
}
