//! Reads a table as people save it. What is skipped or guessed is noted, and a number that could
//! be read in two ways is refused.

mod categories;
mod column;
mod header;
mod libsvm;
mod number;
mod records;
mod selection;
mod separator;
#[cfg(test)]
mod tests;
#[cfg(feature = "full")]
mod workbook;
mod writing;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

pub use categories::Categories;
use column::Column;
pub use libsvm::{Libsvm, is_libsvm};
pub use number::{Mark, read as read_number};
pub use records::{Record, split, with_plain_lines};
pub use selection::Preview;
pub use separator::SEPARATORS;
pub use writing::csv;

use crate::error::{Error, Result};
use crate::math::sparse::Sparse;
use crate::{limits, words};

/// What the user says of a file's format. Anything left as `None` is detected.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Dialect {
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
    /// The ASCII character between cells. A space stands for any run of spaces and tabs.
    pub delimiter: Option<u8>,
    /// Of a workbook, from 1.
    pub sheet: Option<usize>,
}

/// Rows of equal width, below their columns' names.
pub struct Table {
    pub(crate) columns: Vec<String>,
    cells: Vec<OnceLock<Column>>,
    /// Of LIBSVM, the columns after the first. Their `cells` are written out only when they are asked for.
    pub(crate) sparse: Option<Arc<Sparse>>,
    /// The CRC-32 of a file that was streamed, since it is too long for a scenario to hold.
    pub(crate) streamed: Option<u32>,
    /// Each row's line in the file.
    lines: Vec<usize>,
    /// Whether the first column only names the rows, as R and pandas write them.
    pub(crate) has_row_names: bool,
    /// `None` if nothing tells a decimal mark from a thousands separator.
    mark: Option<Mark>,
    /// How the file was read.
    pub notes: Vec<String>,
}

impl Table {
    /// Reads LIBSVM, or cells with a separator. It finds that, the header and the decimal mark.
    pub fn read(text: &str, dialect: Dialect) -> Result<Self> {
        let mut notes = Vec::new();
        let text = records::with_plain_lines(text);
        if dialect.delimiter.is_none() && is_libsvm(&text) {
            let mut libsvm = Libsvm::default();
            text.lines().try_for_each(|line| libsvm.add_line(line))?;
            return libsvm.finish();
        }
        let (rows, separator) = records::split(text, dialect.delimiter, &mut notes)?;
        let cells = rows.iter().flat_map(Record::cells);
        let mark = dialect.decimal.or_else(|| number::mark_of(cells, separator));
        Self::from_rows(rows, dialect.header, mark, notes)
    }

    fn from_rows(
        mut rows: Vec<Record>,
        header: Option<bool>,
        mark: Option<Mark>,
        mut notes: Vec<String>,
    ) -> Result<Self> {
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

        let is_short = header != Some(false) && header::is_one_short(&rows, width);
        let has_header = match header {
            Some(given) => given,
            None => is_short || header::has_header(&rows, width)?,
        };
        let is_unnamed =
            ["", "Unnamed: 0"].contains(&first.cell(0)) && header::has_distinct_names(&rows[1..]);
        let has_row_names = is_short || has_header && is_unnamed;
        let name = |column: usize| match column
            .checked_sub(is_short.into())
            .map_or("", |own| first.cell(own))
        {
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
        if has_row_names {
            notes.push("The first column is read as the rows' names.".to_owned());
        }
        if mark == Some(Mark::Comma) {
            notes.push("Commas are read as decimal marks.".to_owned());
        }
        if width.saturating_mul(rows.len()) > 2 * limits::TABLE_CELLS {
            return Err(records::too_many_cells());
        }
        let mut cells: Vec<_> = (0..width).map(|_| Column::default()).collect();
        let take = |row: Record| {
            cells.iter_mut().enumerate().for_each(|(column, own)| own.push(row.cell(column)));
            row.line
        };
        let lines = rows.into_iter().map(take).collect();
        let cells = cells.into_iter().map(OnceLock::from).collect();
        Ok(Self { columns, cells, sparse: None, streamed: None, lines, has_row_names, mark, notes })
    }

    fn cells(&self, column: usize) -> &Column {
        self.cells[column].get_or_init(|| {
            let mut cells = Column::default();
            (0..self.len())
                .for_each(|row| cells.push(&words::exact(self.sparse_cell(row, column))));
            cells
        })
    }

    fn sparse_cell(&self, row: usize, column: usize) -> f64 {
        self.sparse.as_ref().map_or(0.0, |sparse| sparse.row(row).at(column - 1))
    }

    /// Refuses to write out this many columns of a sparse table, if they would be too many cells.
    pub(crate) fn check_room(&self, columns: usize) -> Result<()> {
        let fits =
            self.sparse.is_none() || columns.saturating_mul(self.len()) <= limits::TABLE_CELLS;
        fits.then_some(()).ok_or_else(records::too_many_cells)
    }

    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn column(&self, name: &str) -> Result<usize> {
        let missing =
            || Error::new("table", format!("no column is called {}", words::quoted(name)));
        let exact = self.columns.iter().position(|column| column == name);
        exact
            .or_else(|| {
                self.columns.iter().position(|column| column.to_lowercase() == name.to_lowercase())
            })
            .ok_or_else(missing)
    }

    pub(crate) fn error(&self, row: usize, column: usize, cause: String) -> Error {
        let (line, number, name) = (self.lines[row], column + 1, &self.columns[column]);
        let place = match *name == format!("column {number}") {
            true => format!("row {line}, {name}"),
            false => format!("row {line}, column {number} ({})", words::quoted(name)),
        };
        Error::new(place, cause)
    }

    /// A cell, which must not be empty.
    pub(crate) fn text(&self, row: usize, column: usize) -> Result<&str> {
        Some(self.cells(column).cell(row))
            .filter(|cell| !cell.is_empty())
            .ok_or_else(|| self.error(row, column, "the cell is empty".to_owned()))
    }

    pub(crate) fn number(&self, row: usize, column: usize) -> Result<f64> {
        number::read(self.text(row, column)?, self.mark)
            .map_err(|cause| self.error(row, column, cause))
    }
}
