//! A user's own objective, which is a Python function.

use std::panic::AssertUnwindSafe;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;

use crate::refused;
use crate::waiting::call_python;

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
        let (value, gradient) = call_python(|py| {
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
