//! What a table holds, and the part of it that a user picks to learn from.

use std::collections::BTreeMap;

use serde::Serialize;
use ts_rs::TS;

use super::Table;
use super::header::is_numeric;
use super::writing::quoted;
use crate::error::{Error, Result};

const SHOWN_ROWS: usize = 6;
const MOST_CATEGORIES: usize = 50;

/// The first rows of a table, and what each column holds.
#[derive(Serialize, TS)]
pub struct Preview {
    rows: usize,
    columns: Vec<ColumnPreview>,
}

#[derive(Serialize, TS)]
pub struct ColumnPreview {
    name: String,
    first: Vec<String>,
    /// Whether most of it is numbers, and the largest of them in size.
    largest: Option<f64>,
    /// Its distinct values and how often each occurs, if they are few.
    categories: Option<Vec<(String, usize)>>,
}

impl Table {
    /// A cell as the name of a class or group. Equal numbers get one spelling.
    pub(crate) fn category(&self, row: usize, column: usize) -> Result<String> {
        let text = self.text(row, column)?;
        Ok(super::number::read(text, self.mark)
            .map_or_else(|_| text.to_owned(), |number| number.to_string()))
    }

    /// What the page shows before columns are chosen.
    #[doc(hidden)]
    pub fn preview(&self) -> Preview {
        let column = |(column, name): (usize, &String)| {
            let mut counts = BTreeMap::new();
            let is_few =
                (0..self.len()).filter_map(|row| self.category(row, column).ok()).all(|category| {
                    *counts.entry(category).or_insert(0) += 1;
                    counts.len() <= MOST_CATEGORIES
                });
            let sizes = (0..self.len().min(1000))
                .filter_map(|row| self.number(row, column).ok().map(f64::abs));
            ColumnPreview {
                name: name.clone(),
                first: self
                    .rows
                    .iter()
                    .take(SHOWN_ROWS)
                    .map(|row| row.cell(column).to_owned())
                    .collect(),
                largest: is_numeric(&self.rows, column).then(|| sizes.fold(0.0, f64::max)),
                categories: is_few.then(|| counts.into_iter().collect()),
            }
        };
        Preview { rows: self.len(), columns: self.columns.iter().enumerate().map(column).collect() }
    }

    /// Some columns, by name, as the plain CSV that a scenario holds. Those in `numbers` must be numbers.
    pub(crate) fn select(&self, numbers: &[String], categories: &[String]) -> Result<String> {
        let names = || numbers.iter().chain(categories);
        let columns: Vec<usize> = names().map(|name| self.column(name)).collect::<Result<_>>()?;
        if let Some(twice) =
            (0..columns.len()).find(|&place| columns[..place].contains(&columns[place]))
        {
            return Err(Error::new(
                format!("column {}", columns[twice] + 1),
                "it is chosen for two things at once",
            ));
        }
        // Declared, so that no name or label can be taken for a sign of another separator.
        let mut text = String::from("sep=,\n");
        let mut write = |cells: Vec<String>| {
            text += &(cells.iter().map(|cell| quoted(cell)).collect::<Vec<_>>().join(",") + "\n");
        };
        write(names().cloned().collect());
        for row in 0..self.len() {
            let cell = |(place, &column): (usize, &usize)| match place < numbers.len() {
                true => self.number(row, column).map(crate::words::exact),
                false => self.category(row, column),
            };
            write(columns.iter().enumerate().map(cell).collect::<Result<_>>()?);
        }
        Ok(text)
    }
}
