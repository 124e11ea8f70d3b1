//! Square matrices: of adjacency, of weights, or a Laplacian.

use super::listing::{Edge, Listing, ROUNDING};
use super::rows::{Row, number};
use crate::error::{Error, Result};
use crate::words::quoted;

pub struct Matrix {
    names: Option<Vec<String>>,
    entries: Vec<Vec<f64>>,
}

impl Matrix {
    /// Its columns, its rows or both may have names.
    pub fn of(rows: &[Row]) -> Result<Self> {
        let Some((first, rest)) = rows.split_first() else {
            return Err(Error::new("graph", "it has no rows"));
        };
        let is_text = |cell: &String| number(cell).is_none();
        let counts = |cells: &[String]| {
            [0, 1]
                .iter()
                .any(|&start| cells.iter().zip(start..).all(|(cell, own)| *cell == own.to_string()))
        };
        let has_header = first.cells.len() > 1 && first.cells.iter().all(is_text)
            || is_text(&first.cells[0]) && counts(&first.cells[1..])
            || first.cells.len() == rest.len() && rest.len() > 3 && counts(&first.cells);
        let body = if has_header { rest } else { rows };
        let size = body.len();
        let has_row_names = body.first().is_some_and(|row| {
            row.cells.len() == size + 1 && (has_header || is_text(&row.cells[0]))
        });
        let entries_of = |row: &Row| {
            let cells = &row.cells[has_row_names.into()..];
            if cells.len() != size {
                return Err(row.error(format!(
                    "a matrix of {size} rows needs {size} numbers in each, and this has {}",
                    cells.len()
                )));
            }
            let entry = |cell: &String| {
                number(cell).ok_or_else(|| {
                    row.error(format!("expected a number, but found {}", quoted(cell)))
                })
            };
            cells.iter().map(entry).collect()
        };
        let entries = body.iter().map(entries_of).collect::<Result<_>>()?;
        let above = first
            .cells
            .len()
            .checked_sub(size)
            .filter(|_| has_header)
            .map(|corner| first.cells[corner..].to_vec());
        let beside =
            has_row_names.then(|| body.iter().map(|row| row.cells[0].clone()).collect::<Vec<_>>());
        let sorted =
            |names: &Vec<String>| names.iter().cloned().collect::<std::collections::BTreeSet<_>>();
        if above
            .as_ref()
            .zip(beside.as_ref())
            .is_some_and(|(a, b)| a != b && sorted(a) == sorted(b))
        {
            return Err(first.error("the columns are in another order than the rows"));
        }
        Ok(Self { names: above.or(beside), entries })
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.entries.iter().enumerate().flat_map(|(row, own)| {
            own.iter().enumerate().map(move |(column, &entry)| (row, column, entry))
        })
    }

    fn is_binary(&self) -> bool {
        self.cells().all(|(.., entry)| entry == 0.0 || entry == 1.0)
    }

    fn is_hollow(&self) -> bool {
        (0..self.entries.len()).all(|node| self.entries[node][node] == 0.0)
    }

    fn rows_sum_to(&self, total: f64) -> bool {
        self.entries.iter().all(|row| (row.iter().sum::<f64>() - total).abs() <= ROUNDING)
    }

    fn columns_sum_to_one(&self) -> bool {
        (0..self.entries.len()).all(|column| {
            (self.entries.iter().map(|row| row[column]).sum::<f64>() - 1.0).abs() <= ROUNDING
        })
    }

    /// Whether it has a shape that a graph's matrix has, and a table of data would not.
    pub fn is_typical(&self) -> bool {
        self.is_binary()
            || self.rows_sum_to(1.0)
            || self.columns_sum_to_one()
            || self.cells().all(|(row, column, entry)| entry == self.entries[column][row])
            || self.entries.len() > 3 && self.is_hollow()
    }

    /// Two or three rows of as many numbers could be edges too.
    pub fn is_no_edge_list(&self) -> bool {
        let has_fractions =
            self.cells().any(|(_, column, entry)| column < 2 && entry.fract() != 0.0);
        self.entries.len() > 3
            || has_fractions
            || self.entries.len() > 1
                && (self.is_binary()
                    || self.rows_sum_to(0.0)
                    || self.is_hollow() && self.is_typical())
    }

    pub fn listing(self) -> Result<Listing> {
        let is_laplacian = self.cells().all(|(row, column, entry)| row == column || entry <= 0.0)
            && self.rows_sum_to(0.0);
        let (averages, splits) = (
            !self.is_binary() && self.rows_sum_to(1.0),
            !self.is_binary() && self.columns_sum_to_one(),
        );
        let is_adjacency = !(is_laplacian || averages || splits);
        let mut listing = Listing::new(match is_adjacency {
            true => "an adjacency matrix, in which each row sends to its columns",
            false if is_laplacian => "a Laplacian matrix",
            false => "a weight matrix, in which each row hears its columns",
        });
        listing.could_be_data = !self.is_typical();
        for node in 1..=self.entries.len() {
            listing.node(&node.to_string())?;
        }
        let keeps_weights = averages || !splits;
        if !keeps_weights {
            listing.notes.push(
                "Its columns add up to 1 and its rows do not, so only its links are used."
                    .to_owned(),
            );
        }
        // The diagonal of a weight matrix is what the links leave.
        for (row, column, entry) in self
            .cells()
            .filter(|&(row, column, entry)| entry != 0.0 && (row != column || is_adjacency))
        {
            let (from, to) = if is_adjacency { (row, column) } else { (column, row) };
            let weight = keeps_weights.then_some(if is_laplacian { -entry } else { entry });
            listing.add(Edge { from, to, weight, is_directed: true })?;
        }
        listing.names = self.names.unwrap_or(listing.names);
        Ok(listing)
    }
}

/// A sparse matrix in the Matrix Market format: its size, and then a row for each entry.
pub fn read_market(banner: &str, rows: &[Row]) -> Result<Listing> {
    let whole = |row: &Row, column: usize| {
        row.cells.get(column).and_then(|cell| cell.parse::<usize>().ok())
    };
    let size =
        rows.first().and_then(|row| whole(row, 0).filter(|&size| whole(row, 1) == Some(size)));
    let Some(size) = size.filter(|_| banner.contains("coordinate")) else {
        return Err(Error::new(
            "row 1",
            "a Matrix Market file must be square, and in coordinate form",
        ));
    };
    let mut listing = Listing::new("an adjacency matrix in the Matrix Market format");
    (1..=size).try_for_each(|node| listing.node(&node.to_string()).map(drop))?;
    for row in &rows[1..] {
        let mistake = || {
            row.error(format!("expected a row and a column from 1 to {size}, and perhaps a number"))
        };
        let node = |column| {
            whole(row, column)
                .filter(|node| (1..=size).contains(node))
                .map(|node| node - 1)
                .ok_or_else(mistake)
        };
        let weight = row.cells.get(2).map(|cell| number(cell).ok_or_else(mistake)).transpose()?;
        listing.add(Edge {
            from: node(0)?,
            to: node(1)?,
            weight,
            is_directed: !banner.contains("symmetric"),
        })?;
    }
    Ok(listing)
}
