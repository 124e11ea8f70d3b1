//! Reads a CSV or TSV file as people save it. What is skipped is noted, and what could be read
//! in two ways is refused.

mod number;
mod records;
mod selection;
#[cfg(test)]
mod tests;
mod writing;

use std::collections::BTreeSet;

pub use number::Mark;
pub use selection::Preview;
pub use writing::csv;

use crate::error::{Error, Result};
use crate::words;
use records::Record;

/// What the user says of a file's format. Anything left as `None` is detected.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Dialect {
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
}

/// Rows of equal width, below their columns' names.
pub struct Table {
    pub(crate) columns: Vec<String>,
    rows: Vec<Record>,
    /// `None` if nothing tells a decimal mark from a thousands separator.
    mark: Option<Mark>,
    /// How the file was read.
    pub notes: Vec<String>,
}

impl Table {
    /// Finds the separator, the header and the decimal mark.
    pub fn read(text: &str, dialect: Dialect) -> Result<Self> {
        let mut notes = Vec::new();
        let (mut rows, separator) = records::split(text, &mut notes)?;
        let width = rows.iter().map(Record::filled_width).max().unwrap_or(0);
        let is_title = |row: &&Record| row.is_title(width);
        let titles = rows.iter().take_while(is_title).count().min(rows.len().saturating_sub(1));
        for title in rows.drain(..titles) {
            notes.push(format!(
                "Row {} is read as a title: {}.",
                title.line,
                words::quoted(title.cell(0))
            ));
        }
        let Some(first) = rows.first() else { return Err(Error::new("table", "it has no rows")) };
        let width = records::common_width(&rows);
        if let Some(row) = rows.iter().find(|row| row.filled_width() > width) {
            return Err(Error::new(
                format!("row {}, column {}", row.line, row.filled_width()),
                format!("this row has {} cells, and the others have {width}", row.filled_width()),
            ));
        }

        let has_header = match dialect.header {
            Some(given) => given,
            None => has_header(&rows, width)?,
        };
        let name = |column: usize| match first.cell(column) {
            name if has_header && !name.is_empty() => name.to_owned(),
            _ => format!("column {}", column + 1),
        };
        let mut taken = BTreeSet::new();
        let unique = |column: usize| match name(column) {
            name if taken.insert(name.clone()) => name,
            name => format!("{name} (column {})", column + 1),
        };
        let columns = (0..width).map(unique).collect();
        if has_header {
            rows.remove(0);
        } else {
            notes.push("The first row is read as data, so the columns are numbered.".to_owned());
        }
        if rows.is_empty() {
            return Err(Error::new("table", "it has a header, but no rows"));
        }
        let cells = || rows.iter().flat_map(Record::cells);
        let mark = dialect.decimal.or_else(|| number::mark_of(cells(), separator));
        if mark == Some(Mark::Comma) {
            notes.push("Commas are read as decimal marks.".to_owned());
        }
        Ok(Self { columns, rows, mark, notes })
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn column(&self, name: &str) -> Result<usize> {
        let missing =
            || Error::new("table", format!("no column is called {}", words::quoted(name)));
        self.columns.iter().position(|column| column == name).ok_or_else(missing)
    }

    pub(crate) fn error(&self, row: usize, column: usize, cause: String) -> Error {
        let (line, number, name) = (self.rows[row].line, column + 1, &self.columns[column]);
        let place = match *name == format!("column {number}") {
            true => format!("row {line}, {name}"),
            false => format!("row {line}, column {number} ({})", words::quoted(name)),
        };
        Error::new(place, cause)
    }

    /// A cell, which must not be empty.
    pub(crate) fn text(&self, row: usize, column: usize) -> Result<&str> {
        Some(self.rows[row].cell(column))
            .filter(|cell| !cell.is_empty())
            .ok_or_else(|| self.error(row, column, "the cell is empty".to_owned()))
    }

    pub(crate) fn number(&self, row: usize, column: usize) -> Result<f64> {
        number::read(self.text(row, column)?, self.mark)
            .map_err(|cause| self.error(row, column, cause))
    }
}

fn is_numeric(rows: &[Record], column: usize) -> bool {
    let filled =
        || rows.iter().take(1000).map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    2 * filled().filter(|cell| number::is_number(cell)).count() > filled().count()
}

/// A header has text above the columns of numbers.
fn has_header(rows: &[Record], width: usize) -> Result<bool> {
    let (first, rest) = (&rows[0], if rows.len() > 1 { &rows[1..] } else { rows });
    let numeric: Vec<usize> = (0..width).filter(|&column| is_numeric(rest, column)).collect();
    let above = |is_number: bool| {
        numeric.iter().find(|&&column| number::is_number(first.cell(column)) == is_number)
    };
    let is_counting =
        width > 2 && (0..width).all(|column| first.cell(column) == column.to_string());
    let doubt = |column: usize, cause: &str| {
        let cause = format!("{cause}; say whether the file has a header");
        Err(Error::new(format!("row {}, column {}", first.line, column + 1), cause))
    };
    match (above(true), above(false)) {
        (None, _) => Ok(true),
        (Some(_), None) if is_counting => doubt(0, "0, 1, 2, … could be names or data"),
        (Some(_), None) => Ok(false),
        (Some(_), Some(&column)) => doubt(
            column,
            &format!(
                "{} could be a name or a bad cell, since there are numbers beside it",
                words::quoted(first.cell(column))
            ),
        ),
    }
}
