//! Calls from the engine back into Python: for progress, and for a user's own objectives.
//!
//! The engine's callbacks cannot fail. So a Python exception unwinds through it, and `detached` raises it again.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;

use crate::refused;

fn call<T>(function: impl FnOnce(Python) -> PyResult<T>) -> T {
    Python::attach(function).unwrap_or_else(|error| resume_unwind(Box::new(error)))
}

/// Does some work on all cores, while other Python threads go on. Each call has threads of its own,
/// since a lasting pool would be left without any in a forked process.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().build().map_err(refused)?;
    py.detach(|| catch_unwind(AssertUnwindSafe(|| pool.install(work)))).unwrap_or_else(|cause| {
        Err(cause.downcast::<PyErr>().map_or_else(|panic| resume_unwind(panic), |error| *error))
    })
}

/// Tells a Python function how much is done, of how much, and of what.
pub fn tell(progress: &Py<PyAny>, done: usize, total: usize, unit: &str) {
    call(|py| progress.call1(py, (done, total, unit)).map(drop));
}

/// A point, and the value and the gradient there.
type Evaluation = (Vec<f64>, f64, Vec<f64>);

/// A Python function from a point to its value and its gradient.
pub struct Function {
    function: AssertUnwindSafe<Py<PyAny>>,
    /// From 1.
    agent: usize,
    is_convex: bool,
    /// The engine often asks for the value and the gradient at one point, one after the other.
    latest: Mutex<Evaluation>,
}

impl Function {
    pub fn new(function: Py<PyAny>, agent: usize, is_convex: bool) -> Self {
        Self { function: AssertUnwindSafe(function), agent, is_convex, latest: Mutex::default() }
    }

    fn at(&self, x: &[f64]) -> (f64, Vec<f64>) {
        let latest = || self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        // The lock is not held during the call, which waits for the interpreter.
        let (point, value, gradient) = latest().clone();
        if point == x {
            return (value, gradient);
        }
        let (value, gradient) = call(|py| {
            let (value, gradient): (f64, Vec<f64>) = self.function.call1(py, (x,))?.extract(py)?;
            if gradient.len() == x.len() {
                return Ok((value, gradient));
            }
            let (agent, found, wanted) = (self.agent, gradient.len(), x.len());
            Err(refused(format!(
                "agent {agent}: expected a gradient of length {wanted}, but found one of length {found}"
            )))
        });
        *latest() = (x.to_vec(), value, gradient.clone());
        (value, gradient)
    }
}

impl frodo_core::Objective for Function {
    fn value(&self, x: &[f64]) -> f64 {
        self.at(x).0
    }

    fn gradient(&self, x: &[f64], out: &mut [f64]) {
        out.copy_from_slice(&self.at(x).1);
    }

    fn is_convex(&self) -> bool {
        self.is_convex
    }
}
