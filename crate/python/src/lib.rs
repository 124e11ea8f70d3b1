//! The native part of the Python package. It takes and gives JSON, and `frodo_playground` does the rest.

mod function;
mod inputs;
mod scenario;
mod study;
mod waiting;

use pyo3::prelude::*;

pyo3::create_exception!(
    frodo_playground,
    FrodoError,
    pyo3::exceptions::PyValueError,
    "Bad input. The message names the place and the cause."
);

fn refused(error: impl ToString) -> PyErr {
    FrodoError::new_err(error.to_string())
}

fn to_json(value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(refused)
}

#[pymodule]
mod _engine {
    #[pymodule_export]
    use super::FrodoError;
    #[pymodule_export]
    use super::inputs::{add_graph, add_table, load_mnist, mnist_files, read_json};
    #[pymodule_export]
    use super::scenario::Scenario;
    #[pymodule_export]
    use super::study::{Journal, Study, built_in_study};
}
