//! Studies and tuning.

use frodo_core::Scenario;
use frodo_core::study::{SavedResults, Study};
use frodo_page::CheckedStudy;
use wasm_bindgen::prelude::*;

use crate::table::Table;
use crate::{Js, Thrown, to_js};

fn read(json: &str) -> Js<Study> {
    Ok(Study::from_json(json.as_bytes())?)
}

#[wasm_bindgen(js_name = checkStudy, unchecked_return_type = "core.CheckedStudy")]
pub fn check_study(json: &str) -> Js {
    to_js(&CheckedStudy::from(read(json)?))
}

#[wasm_bindgen(js_name = readResults, unchecked_return_type = "core.Tally")]
pub fn read_results(json: &str) -> Js {
    let mut saved = SavedResults::default();
    // The page shows how many trials are missing, which covers any that were cut short.
    saved.add(json)?;
    to_js(&saved.into_tally()?)
}

#[wasm_bindgen(js_name = studyAround, unchecked_return_type = "core.Study")]
pub fn study_around(scenario: &str) -> Js {
    to_js(&Study::around(&Scenario::from_json(scenario)?))
}

#[wasm_bindgen(js_name = studyWithTable, unchecked_return_type = "core.Study")]
pub fn study_with_table(json: &str, table: &Table) -> Js {
    to_js(&read(json)?.with_table(&table.0)?)
}

/// `effort` names what is to be least by the time that a run settles.
#[wasm_bindgen(unchecked_return_type = "core.Tuned | null")]
pub fn tune(
    scenario: &str,
    method: usize,
    #[wasm_bindgen(unchecked_param_type = "core.Effort")] effort: &str,
    budget: usize,
    #[wasm_bindgen(unchecked_param_type = "() => void")] progress: &js_sys::Function,
) -> Js {
    let named = frodo_core::tuning::Effort::ALL.into_iter().find(|(name, _)| *name == effort);
    let (_, effort) = named.ok_or_else(|| Thrown::new("no count has this name"))?;
    let mut report = || drop(progress.call0(&JsValue::NULL));
    to_js(&frodo_core::tuning::tune(
        &Scenario::from_json(scenario)?,
        method,
        effort,
        budget,
        &mut report,
    ))
}

#[wasm_bindgen(unchecked_return_type = "core.Contenders")]
pub fn contenders(scenario: &str) -> Js {
    to_js(&frodo_core::tuning::Contenders::of(&Scenario::from_json(scenario)?))
}

/// A study and its results. Trials pass between workers as JSON.
#[wasm_bindgen]
pub struct Tally(frodo_core::study::Tally);

#[wasm_bindgen]
impl Tally {
    #[wasm_bindgen(constructor)]
    pub fn new(json: &str) -> Js<Self> {
        Ok(Self(frodo_core::study::Tally::new(read(json)?)))
    }

    pub fn run(&self, trial: usize) -> Js<String> {
        Ok(serde_json::to_string(&self.0.study().run(trial)?)?)
    }

    pub fn add(&mut self, trial: &str) -> Js<()> {
        Ok(self.0.add_json(trial)?)
    }

    #[wasm_bindgen(unchecked_return_type = "core.Summary")]
    pub fn summary(&self, score: &str) -> Js {
        to_js(&self.0.summary(Some(score)))
    }

    /// For each group, the test of one group against it: that with the index `baseline`, or else
    /// the first of its own condition.
    #[wasm_bindgen(unchecked_return_type = "(core.KolmogorovSmirnov | null)[]")]
    pub fn tests(&self, score: &str, baseline: Option<usize>) -> Js {
        let summary = self.0.summary(Some(score));
        let test = |index: usize| {
            let first = match baseline {
                Some(baseline) => summary.groups.get(baseline).filter(|_| baseline != index),
                None => summary.leader_of(index),
            };
            first?.against(&summary.groups[index])
        };
        to_js(&(0..summary.groups.len()).map(test).collect::<Vec<_>>())
    }

    #[wasm_bindgen(js_name = scenarioOf, unchecked_return_type = "core.Scenario")]
    pub fn scenario_of(&self, trial: usize) -> Js {
        to_js(&self.0.scenario_of(trial)?)
    }

    pub fn csv(&self) -> String {
        self.0.csv()
    }

    pub fn json(&self) -> Js<String> {
        Ok(serde_json::to_string(&self.0)?)
    }
}

#[wasm_bindgen(unchecked_return_type = "core.Choices")]
pub fn choices(scenario: &str) -> Js {
    to_js(&frodo_page::choices(&Scenario::from_json(scenario)?))
}
