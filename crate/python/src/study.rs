//! A study, whose trials can run in any process, and the journal that gathers them.

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use frodo_core::study::{self, LARGE_PAPERS, PAPERS};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::waiting::{Threads, Watcher, interruptible};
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
pub struct Study(Arc<study::Study>);

#[pymethods]
impl Study {
    #[new]
    fn new(py: Python, json: String) -> PyResult<Self> {
        interruptible(py, Threads::One, None, move |_| {
            Ok(Self(study::Study::from_json(json.as_bytes()).map_err(refused)?.into()))
        })
    }

    /// The same study with its samples from a table, and the notes on that. The table is a data
    /// frame's CSV or a file's bytes, and its header names what each column sets.
    fn with_table(
        &self,
        py: Python,
        bytes: &[u8],
        is_frame: bool,
    ) -> PyResult<(Self, Vec<String>)> {
        let (study, bytes) = (self.0.clone(), bytes.to_vec());
        interruptible(py, Threads::One, None, move |_| {
            let table = inputs::table(&bytes, is_frame)?;
            Ok((Self(study.with_table(&table).map_err(refused)?.into()), table.notes))
        })
    }

    fn json(&self) -> PyResult<String> {
        to_json(&*self.0)
    }

    fn needs_images(&self) -> bool {
        self.0.needs_images()
    }

    /// Runs trials, counted from 0. Those that end are appended to `ended` as JSON, even if a later
    /// one fails or is stopped.
    fn run(
        &self,
        py: Python,
        trials: Vec<usize>,
        ended: &Bound<PyList>,
        watcher: Watcher,
    ) -> PyResult<()> {
        let (study, (sender, receiver)) = (self.0.clone(), mpsc::channel());
        let outcome = interruptible(py, Threads::One, watcher, move |_| {
            trials.into_iter().try_for_each(|trial| {
                sender.send(to_json(&study.run(trial).map_err(refused)?)?).map_err(refused)
            })
        });
        receiver.try_iter().try_for_each(|trial| ended.append(trial))?;
        outcome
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
        let journal = study::Journal::open((*study.0).clone(), path.as_deref());
        Ok(Self(Some(journal.map_err(refused)?)))
    }

    /// The trials that have not ended, from 0.
    fn missing(&mut self) -> PyResult<Vec<usize>> {
        let tally = self.open()?.tally();
        Ok((0..tally.study().trials()).filter(|trial| !tally.has(trial + 1)).collect())
    }

    /// A trial that cannot be written is kept, and is written with the next one.
    fn add(&mut self, trial: &str) -> PyResult<()> {
        self.open()?.record_json(trial).map_err(refused)
    }

    /// As JSON, and with a row for each run as CSV.
    fn results(&mut self) -> PyResult<(String, String)> {
        let tally = self.open()?.tally();
        Ok((to_json(&tally.report())?, tally.csv()))
    }

    /// Lets go of the file. A notebook keeps an interrupted call's variables, and would keep it locked.
    /// If some trials could not be written, it returns why.
    fn close(&mut self) -> Option<String> {
        self.0.take()?.flush().err().map(|error| error.to_string())
    }
}
