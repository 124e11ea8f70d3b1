//! Users' files, tables and graphs, through the readers that the command line uses.

use frodo_core::files::graph::{self, Orientation};
use frodo_core::files::{self, Dialect, Mark, Table};
use frodo_core::link;
use pyo3::prelude::*;
use serde_json::Value;

use crate::waiting::{Threads, interruptible};
use crate::{refused, to_json};

fn parsed(json: &str) -> PyResult<Value> {
    files::parse_json(json.as_bytes()).map_err(refused)
}

/// Decodes text that is not Unicode, and notes that.
fn legacy(notes: &mut Vec<String>) -> impl FnOnce(&[u8]) -> String {
    |bytes| {
        notes.push("It is not Unicode, and is read as Windows-1252.".to_owned());
        encoding_rs::WINDOWS_1252.decode(bytes).0.into_owned()
    }
}

/// The JSON of a file's bytes, or of the scenario in a link, and the notes on that.
#[pyfunction]
pub fn read_json(bytes: &[u8]) -> PyResult<(String, Vec<String>)> {
    let mut notes = Vec::new();
    let text = files::read_text(bytes, legacy(&mut notes)).map_err(refused)?;
    let json = match link::find(&text) {
        Some(scenario) => to_json(&scenario.map_err(refused)?),
        None => to_json(&parsed(&text)?),
    };
    Ok((json?, notes))
}

/// The scenario with a graph, from a file's bytes in any of the usual formats, and the notes on that.
/// For a matrix, `rows_hear` can say which way its links go.
#[pyfunction]
pub fn add_graph(
    py: Python,
    scenario: String,
    bytes: &[u8],
    rows_hear: Option<bool>,
) -> PyResult<(String, Vec<String>)> {
    let (bytes, mut options) = (bytes.to_vec(), graph::Options::default());
    options.orientation =
        rows_hear.map(|hear| if hear { Orientation::RowHears } else { Orientation::RowSends });
    interruptible(py, Threads::One, None, move |_| {
        let (mut scenario, mut notes) = (parsed(&scenario)?, Vec::new());
        let text = files::read_text(&bytes, legacy(&mut notes)).map_err(refused)?;
        notes.extend(graph::add_to(&mut scenario, &text, options).map_err(refused)?);
        Ok((to_json(&scenario)?, notes))
    })
}

/// Reads the CSV that pandas has written for a data frame, or a file's bytes.
pub fn table(bytes: &[u8], is_frame: bool) -> PyResult<Table> {
    let (mut dialect, mut notes) = (Dialect::default(), Vec::new());
    if is_frame {
        (dialect.header, dialect.decimal, dialect.delimiter) =
            (Some(true), Some(Mark::Point), Some(b','));
        return Table::read(&String::from_utf8_lossy(bytes), dialect).map_err(refused);
    }
    let mut table = files::read_table(bytes, dialect, legacy(&mut notes)).map_err(refused)?;
    table.notes.splice(..0, notes);
    Ok(table)
}

/// A `data` problem with a [`table`], and the notes on that.
#[pyfunction]
pub fn add_table(
    py: Python,
    problem: &str,
    bytes: &[u8],
    is_frame: bool,
    features: Vec<String>,
) -> PyResult<(String, Vec<String>)> {
    let (mut problem, bytes) = (parsed(problem)?, bytes.to_vec());
    interruptible(py, Threads::One, None, move |_| {
        let table = table(&bytes, is_frame)?;
        let chosen = files::data_table(&table, &problem, &features).map_err(refused)?;
        problem["table"] = chosen.text.into();
        Ok((to_json(&problem)?, [table.notes, chosen.notes].concat()))
    })
}

#[pyfunction]
pub fn mnist_files() -> [&'static str; 4] {
    files::MNIST_FILES
}

/// Takes those four files, which may be gzipped.
#[pyfunction]
pub fn load_mnist(a: &[u8], b: &[u8], c: &[u8], d: &[u8]) -> PyResult<()> {
    let [a, b, c, d] =
        [a, b, c, d].map(|bytes| files::unpacked(bytes).map(Vec::from).map_err(refused));
    frodo_core::load_mnist([a?, b?, c?, d?]).map_err(refused)
}
