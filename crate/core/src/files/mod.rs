//! Users' files: text in any of Unicode's encodings, JSON, tables and workbooks.
//!
//! ```
//! use frodo_core::Scenario;
//! use frodo_core::files::{self, Dialect, Table};
//! use serde_json::json;
//!
//! let table = Table::read("dose;response\n1;2,5\n2;4,5\n3;6,5\n", Dialect::default())?;
//! let mut problem = json!({"kind": "data", "loss": "least-squares", "label": "response", "agents": 3});
//! problem["table"] = files::data_table(&table, &problem, &[])?.into();
//! assert_eq!(table.notes.last().unwrap(), "Commas are read as decimal marks.");
//! Scenario::from_json(json!({"version": 1, "problem": problem}).to_string())?;
//! # Ok::<(), frodo_core::Error>(())
//! ```

#[cfg(feature = "full")]
mod container;

#[cfg(feature = "full")]
pub use container::{read_table, read_text, unpacked};

pub use crate::limits::FILE_BYTES;
pub use crate::problem::workload::digits::MNIST_FILES;
pub use crate::scenario::schema::schema;
pub use crate::scenario::text::{parse as parse_json, unicode};
pub use crate::table::{Dialect, Mark, SEPARATORS, Table};

use crate::error::Result;

/// The `table` for a `data` problem, from these features or else all other columns.
pub fn data_table(
    table: &Table,
    problem: &serde_json::Value,
    features: &[String],
) -> Result<String> {
    let mut others: Vec<String> = ["label", "group"]
        .iter()
        .filter_map(|field| Some(problem[field].as_str()?.to_owned()))
        .collect();
    let mut numbers = features.to_vec();
    if features.is_empty() {
        numbers.extend(
            table
                .columns
                .iter()
                .skip(table.has_row_names.into())
                .filter(|name| !others.contains(name))
                .cloned(),
        );
    }
    if problem["loss"] == "least-squares" && !others.is_empty() {
        numbers.push(others.remove(0));
    } else if let Some(label) = others.first() {
        // Checked here too, where a mistake can be named by its row in the user's own file.
        crate::problem::workload::fit::classes(
            table,
            table.column(label)?,
            problem["positive"].as_str(),
        )?;
    }
    table.select(&numbers, &others)
}
