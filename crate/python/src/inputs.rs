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

/// The JSON of a file's bytes, or of the scenario in a link.
#[pyfunction]
pub fn read_json(bytes: &[u8]) -> PyResult<String> {
    match files::unicode(bytes).map_err(refused)?.ok().and_then(|text| link::find(&text)) {
        Some(scenario) => to_json(&scenario.map_err(refused)?),
        None => to_json(&files::parse_json(bytes).map_err(refused)?),
    }
}

/// Decodes text that is not Unicode, and notes that.
fn legacy(notes: &mut Vec<String>) -> impl FnOnce(&[u8]) -> String {
    |bytes| {
        notes.push("It is not Unicode, and is read as Windows-1252.".to_owned());
        encoding_rs::WINDOWS_1252.decode(bytes).0.into_owned()
    }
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

/// Reads CSV that pandas has written.
pub fn frame(csv: &str) -> Result<Table, frodo_core::Error> {
    let mut dialect = Dialect::default();
    (dialect.header, dialect.decimal, dialect.delimiter) =
        (Some(true), Some(Mark::Point), Some(b','));
    Table::read(csv, dialect)
}

/// A `data` problem with a table, which is a data frame's CSV or a file's bytes, and the notes on that.
#[pyfunction]
pub fn add_table(
    py: Python,
    problem: &str,
    bytes: &[u8],
    is_frame: bool,
    features: Vec<String>,
) -> PyResult<(String, Vec<String>)> {
    let (mut problem, mut notes) = (parsed(problem)?, Vec::new());
    py.detach(|| {
        let table = match is_frame {
            true => frame(&String::from_utf8_lossy(bytes)),
            false => files::read_table(bytes, Dialect::default(), legacy(&mut notes)),
        };
        let table = table.map_err(refused)?;
        let chosen = files::data_table(&table, &problem, &features).map_err(refused)?;
        problem["table"] = chosen.text.into();
        Ok((to_json(&problem)?, notes.into_iter().chain(table.notes).chain(chosen.notes).collect()))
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
