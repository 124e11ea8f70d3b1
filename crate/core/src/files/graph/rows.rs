//! A graph in rows of text: an edge list or a matrix.

use super::listing::Listing;
use super::matrix::Matrix;
use super::{Format, Options, dense, edge_list};
use crate::error::{Error, Result};
use crate::table::{self, Mark, Record};

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::new(format!("row {}", self.line), cause)
    }
}

/// A comma that is still inside a cell is a decimal mark.
pub fn number(cell: &str) -> Option<f64> {
    table::read_number(cell, Some(if cell.contains(',') { Mark::Comma } else { Mark::Point })).ok()
}

/// A line without its comment. NetworkX writes an edge's data in braces, of which the weight stays.
fn plain(line: &str) -> String {
    let is_comment = line.trim_start().starts_with(['#', '%'])
        || ["//", "```"].iter().any(|mark| line.trim_start().starts_with(mark));
    let line = if is_comment { "" } else { line.split(" # ").next().unwrap_or_default() };
    let Some((ends, data)) = line.split_once('{').filter(|_| line.trim_end().ends_with('}')) else {
        return line.to_owned();
    };
    let mut fields = data.split(',').filter_map(|field| field.split_once(':'));
    let weight = fields.find(|(name, _)| name.trim_matches([' ', '\'', '"']) == "weight");
    // NumPy's numbers are printed as np.float64(0.5).
    let weight = weight
        .and_then(|(_, value)| value.rsplit('(').next())
        .map(|value| value.trim_matches([' ', ')', '}']));
    format!("{ends}{}", weight.unwrap_or_default())
}

fn rows(text: &str) -> Result<Vec<Row>> {
    let mut text = text.to_owned();
    // A list of lists, as Python and JSON write it, or a matrix in MATLAB's brackets.
    if text.trim_start().starts_with('[') && text.trim_end().ends_with([']', ';']) {
        let is_nested = text.matches(['[', '(']).count() > 1;
        let breaks: &[char] = if is_nested { &[']', ')'] } else { &[';', '\n'] };
        text = text
            .split(breaks)
            .map(|row| row.replace(['[', ']', '(', ',', '\n'], " ").replace('\'', "\"") + "\n")
            .collect();
    }
    let text: String = text.lines().map(|line| plain(line) + "\n").collect();
    let (records, _) = table::split(text, None, &mut Vec::new())?;
    let row = |record: Record| Row {
        line: record.line,
        cells: record.cells().take(record.filled_width()).map(str::to_owned).collect(),
    };
    Ok(records.into_iter().map(row).collect())
}

pub fn read(text: &str, options: Options) -> Result<Listing> {
    let rows = rows(text)?;
    let is_title = |row: &&Row| row.cells.len() == 1 && number(&row.cells[0]).is_none();
    let below = &rows[rows.iter().take_while(is_title).count()..];
    // Above a list of named nodes, a word alone is a node without links.
    let is_titled = below.len() < rows.len()
        && (edge_list::has_named_ends(below)
            || below.last().is_some_and(|row| number(&row.cells[0]).is_some()));
    let mut listing = listing(if is_titled { below } else { &rows }, options)?;
    listing.notes.extend(is_titled.then(|| format!("Row {} is read as a title.", rows[0].line)));
    Ok(listing)
}

fn listing(rows: &[Row], options: Options) -> Result<Listing> {
    let is_fraction = |cell: &String| number(cell).is_some_and(|number| number.fract() != 0.0);
    let is_numbers =
        |row: &Row| row.cells.len() > 3 && row.cells[1..].iter().all(|cell| number(cell).is_some());
    // Rows of many numbers, or with a fraction for a node, are no edges. So a mistake is one in a matrix.
    let is_matrix = !edge_list::has_named_ends(rows)
        && (rows.last().is_some_and(is_numbers)
            || rows.iter().any(|row| row.cells.iter().take(2).any(is_fraction)));
    let of_matrix = |matrix: Matrix| {
        let could_be_data = !matrix.is_typical();
        let mut listing = matrix.listing(options.orientation)?;
        listing.could_be_data = could_be_data;
        Ok(listing)
    };
    match (options.format, dense::read(rows, options.header)) {
        (Some(Format::Matrix), matrix) => of_matrix(matrix?),
        (None, Ok(matrix))
            if matrix.is_no_edge_list()
                && (matrix.is_typical() || !edge_list::has_named_ends(rows)) =>
        {
            of_matrix(matrix)
        }
        (None, Err(error)) if is_matrix => Err(error),
        _ => edge_list::read(rows, options),
    }
}
