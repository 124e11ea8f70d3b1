//! A study, whose trials can run in any process, and the journal that gathers them.

use std::path::PathBuf;

use frodo_core::study::{self, LARGE_PAPERS, PAPERS};
use pyo3::prelude::*;

use crate::{inputs, refused, to_json};

/// Its JSON, if one has this name.
#[pyfunction]
pub fn built_in_study(name: &str) -> PyResult<Option<String>> {
    PAPERS
        .iter()
        .chain(LARGE_PAPERS)
        .find(|paper| paper.name == name)
        .map(|paper| to_json(&paper.study()))
        .transpose()
}

#[pyclass(frozen)]
pub struct Study(study::Study);

#[pymethods]
impl Study {
    /// `samples` is a data frame's CSV, whose header names what each column sets.
    #[new]
    fn new(json: &str, samples: Option<&str>) -> PyResult<Self> {
        let read = || {
            let study = study::Study::from_json(json.as_bytes())?;
            samples.map_or(Ok(study.clone()), |csv| study.with_table(&inputs::frame(csv)?))
        };
        read().map(Self).map_err(refused)
    }

    fn json(&self) -> PyResult<String> {
        to_json(&self.0)
    }

    fn needs_images(&self) -> bool {
        self.0.needs_images()
    }

    /// A trial, counted from 0, as JSON.
    fn run(&self, py: Python, trial: usize) -> PyResult<String> {
        to_json(&py.detach(|| self.0.run(trial)).map_err(refused)?)
    }
}

#[pyclass]
pub struct Journal(Option<study::Journal>);

impl Journal {
    fn open(&mut self) -> PyResult<&mut study::Journal> {
        self.0.as_mut().ok_or_else(|| refused("the journal is closed"))
    }
}

#[pymethods]
impl Journal {
    #[new]
    fn new(study: &Study, path: Option<PathBuf>) -> PyResult<Self> {
        Ok(Self(Some(study::Journal::open(study.0.clone(), path.as_deref()).map_err(refused)?)))
    }

    /// The trials that have not ended, from 0.
    fn missing(&mut self) -> PyResult<Vec<usize>> {
        let tally = self.open()?.tally();
        Ok((0..tally.study().trials()).filter(|trial| !tally.has(trial + 1)).collect())
    }

    fn add(&mut self, trial: &str) -> PyResult<()> {
        self.open()?.add_json(trial).map_err(refused)
    }

    /// As JSON, and with a row for each run as CSV.
    fn results(&mut self) -> PyResult<(String, String)> {
        let tally = self.open()?.tally();
        Ok((to_json(&tally.report())?, tally.csv()))
    }

    /// Lets go of the file. A notebook keeps an interrupted call's variables, and would keep it locked.
    fn close(&mut self) {
        self.0 = None;
    }
}
