//! What can be done with a scenario.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use frodo_core::trace::Curves;
use frodo_core::tuning::{self, Contenders, Effort, TUNING_RUNS};
use frodo_core::{CertificateRequest, Objective, Report, link};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::function::Function;
use crate::waiting::{Progress, Threads, Watcher, interruptible};
use crate::{refused, to_json};

#[pyclass(frozen)]
pub struct Scenario {
    checked: Arc<frodo_core::Scenario>,
    threads: Threads,
}

fn tuned(
    scenario: &frodo_core::Scenario,
    effort: Effort,
    runs: i64,
    progress: &Progress,
) -> PyResult<frodo_core::Scenario> {
    let runs = usize::try_from(runs).ok().filter(|&runs| runs <= TUNING_RUNS).ok_or_else(|| {
        refused(format!("tune: expected a whole number from 0 to {TUNING_RUNS}, but found {runs}"))
    })?;
    let (methods, done) = (scenario.method_count(), AtomicUsize::new(0));
    let count =
        || progress.set(done.fetch_add(1, Ordering::Relaxed) + 1, methods * runs, "tuning runs");
    let one = |method| tuning::tune(scenario, method, effort, runs, &mut { count });
    let found: Vec<_> = match rayon::current_thread_index() {
        Some(_) => (0..methods).into_par_iter().with_max_len(1).filter_map(one).collect(),
        None => (0..methods).filter_map(one).collect(),
    };
    tuning::with_tuned(scenario, &found).map_err(refused)
}

fn report(scenario: &frodo_core::Scenario, progress: &Progress) -> Report {
    frodo_core::run_with_progress(scenario, |round| {
        progress.set(round, scenario.round_limit(), "rounds")
    })
}

fn curves(scenario: &frodo_core::Scenario, progress: &Progress) -> PyResult<Curves> {
    Curves::of(scenario, |round| progress.set(round, scenario.round_limit(), "rounds"))
        .map_err(refused)
}

impl Scenario {
    fn work<T: Send + 'static>(
        &self,
        py: Python,
        watcher: Watcher,
        work: impl FnOnce(&frodo_core::Scenario, &Progress) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let scenario = self.checked.clone();
        interruptible(py, self.threads, watcher, move |progress| work(&scenario, progress))
    }

    /// Another scenario with the same problem.
    fn changed_to(&self, scenario: frodo_core::Scenario) -> Self {
        Self { checked: scenario.into(), threads: self.threads }
    }
}

#[pymethods]
impl Scenario {
    #[new]
    fn new(py: Python, json: String) -> PyResult<Self> {
        let read = |_: &Progress| frodo_core::Scenario::from_json(json).map_err(refused);
        let checked = interruptible(py, Threads::One, None, read)?.into();
        Ok(Self { checked, threads: Threads::All })
    }

    /// `json` is the rest of the scenario, without a problem.
    #[staticmethod]
    fn of_functions(
        json: &str,
        functions: Vec<Py<PyAny>>,
        dimension: usize,
        is_convex: bool,
    ) -> PyResult<Self> {
        let boxed = |(function, agent)| {
            Box::new(Function::new(function, agent, is_convex)) as Box<dyn Objective>
        };
        let objectives = functions.into_iter().zip(1..).map(boxed).collect();
        let checked = frodo_core::Scenario::from_objectives(dimension, objectives, json);
        Ok(Self { checked: checked.map_err(refused)?.into(), threads: Threads::Caller })
    }

    /// Of Python functions, its `problem` has only the dimension.
    fn json(&self) -> PyResult<String> {
        to_json(&*self.checked)
    }

    fn needs_images(&self) -> bool {
        self.checked.needs_images()
    }

    fn tuned(&self, py: Python, runs: i64, watcher: Watcher) -> PyResult<Self> {
        self.work(py, watcher, move |scenario, progress| {
            tuned(scenario, Effort::Rounds, runs, progress)
        })
        .map(|tuned| self.changed_to(tuned))
    }

    fn run(&self, py: Python, watcher: Watcher) -> PyResult<String> {
        self.work(py, watcher, |scenario, progress| to_json(&report(scenario, progress)))
    }

    /// The report in order of merit, and the scenario with the tuned contenders.
    fn rank(
        &self,
        py: Python,
        score: &str,
        runs: i64,
        watcher: Watcher,
    ) -> PyResult<(String, Self)> {
        let effort = match score {
            "rounds" => Effort::Rounds,
            "bits" => Effort::Bits,
            "gradients" => Effort::Gradients,
            _ => {
                return Err(refused(format!(
                    "score: expected rounds, bits or gradients, but found {score:?}"
                )));
            }
        };
        let (report, tuned) = self.work(py, watcher, move |scenario, progress| {
            let contenders = Contenders::of(scenario);
            contenders.check().map_err(refused)?;
            let tuned = tuned(&contenders.scenario, effort, runs, progress)?;
            let mut report = report(&tuned, progress);
            contenders.rank(&mut report, effort);
            Ok((to_json(&report)?, tuned))
        })?;
        Ok((report, self.changed_to(tuned)))
    }

    fn certify(
        &self,
        py: Python,
        condition: Option<f64>,
        sigma: Option<f64>,
        best_step: bool,
    ) -> PyResult<String> {
        let mut request = CertificateRequest::default();
        (request.condition, request.sigma, request.best_step) = (condition, sigma, best_step);
        self.work(py, None, move |scenario, _| {
            to_json(&frodo_core::certify(scenario, request).map_err(refused)?)
        })
    }

    /// The fragment of its link.
    fn link(&self, py: Python) -> PyResult<String> {
        self.work(py, None, |scenario, _| link::encode(scenario).map_err(refused))
    }

    /// The columns' names, and each method's name and rows.
    fn curves(&self, py: Python, watcher: Watcher) -> PyResult<String> {
        self.work(py, watcher, |scenario, progress| {
            let curves = curves(scenario, progress)?;
            to_json(&(curves.columns, curves.methods))
        })
    }

    fn svg(&self, py: Python, watcher: Watcher) -> PyResult<String> {
        self.work(py, watcher, |scenario, progress| {
            let curves = curves(scenario, progress)?;
            Ok(frodo_plot::race(&curves.columns, &curves.methods)?)
        })
    }
}
