//! Reads the numbers out of a MATPOWER case file, which is a MATLAB function.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::words;

const WANTED: [&str; 5] = ["baseMVA", "bus", "gen", "branch", "gencost"];

pub struct Row {
    line: usize,
    pub values: Vec<f64>,
}

impl Row {
    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::new(format!("line {}", self.line), cause)
    }

    /// Only limits may be infinite.
    pub fn finite(&self, column: usize) -> Result<f64> {
        Some(self.values[column])
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.error(format!("column {} must be finite", column + 1)))
    }
}

/// The fields of `mpc` that a power flow needs, by name.
pub fn matrices(text: &str) -> Result<BTreeMap<&'static str, Vec<Row>>> {
    let mut matrices: BTreeMap<_, Vec<Row>> = BTreeMap::new();
    // The matrix that is open, whether it has a bracket to close, and the row so far.
    let (mut open, mut row) = (None, Vec::new());
    let lines = text
        .trim_start_matches('\u{feff}')
        .split('\n')
        .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'));
    for (whole, line) in lines.zip(1..) {
        let error = |cause: String| Error::new(format!("line {line}"), cause);
        let code = whole.split(['%', '#']).next().unwrap_or_default().trim();
        let (mut code, goes_on) =
            code.split_once("...").map_or((code, false), |(code, _)| (code, true));
        if open.is_none() {
            let Some((target, value)) =
                code.strip_prefix("mpc.").and_then(|rest| rest.split_once('='))
            else {
                continue;
            };
            let field = target.split(['(', ' ', '\t']).next().unwrap_or_default();
            let Some(name) = WANTED.into_iter().find(|&name| name == field) else { continue };
            // Some cases convert their units afterwards, and would be misread without that.
            if target.contains('(') || matrices.insert(name, Vec::new()).is_some() {
                return Err(error(format!(
                    "it changes mpc.{name} with code, which is not run here; save the case with savecase"
                )));
            }
            code = value.trim_start();
            open = Some((name, code.starts_with('[')));
            code = code.strip_prefix('[').unwrap_or(code);
        }
        let Some((name, has_bracket)) = open else { continue };
        let (code, after) =
            code.split_once(']').map_or((code, None), |(code, after)| (code, Some(after)));
        if let Some(more) =
            after.map(|after| after.trim_matches([';', ' ', '\t'])).filter(|more| !more.is_empty())
        {
            return Err(error(format!(
                "expected nothing after the matrix, but found {}",
                words::quoted(more)
            )));
        }
        let mut parts = code.split(';').peekable();
        while let Some(part) = parts.next() {
            for word in
                part.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty())
            {
                let number = word.parse::<f64>().ok().filter(|number| !number.is_nan());
                let mistake = || {
                    error(format!(
                        "expected a number in column {} of mpc.{name}, but found {}",
                        row.len() + 1,
                        words::quoted(word)
                    ))
                };
                row.push(number.ok_or_else(mistake)?);
            }
            if !row.is_empty() && (parts.peek().is_some() || !goes_on) {
                let rows = matrices.entry(name).or_default();
                if let Some(first) = rows.first().filter(|first| first.values.len() != row.len()) {
                    return Err(error(format!(
                        "this row has {} columns, and the first has {}",
                        row.len(),
                        first.values.len()
                    )));
                }
                rows.push(Row { line, values: std::mem::take(&mut row) });
            }
        }
        open.take_if(|_| after.is_some() || !has_bracket);
    }
    match open {
        Some((name, _)) => Err(Error::new("case", format!("mpc.{name} has no closing bracket"))),
        None => Ok(matrices),
    }
}
