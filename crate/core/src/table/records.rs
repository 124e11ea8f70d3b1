//! Cuts text into rows and cells.

use csv::{ReaderBuilder, StringRecord};

use super::number;
use crate::error::{Error, ErrorKind, Result};
use crate::{limits, words};

/// Where two fit equally well, the earlier wins: `1,5;2,5` holds two numbers.
const SEPARATORS: [u8; 4] = *b"\t;|,";

pub struct Record {
    /// In the file, from 1.
    pub line: usize,
    cells: StringRecord,
}

fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
    })
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        let cell = trimmed(self.cells.get(column).unwrap_or(""));
        // After `, ` the reader leaves the quotes on.
        cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.cells.len()).map(|column| self.cell(column))
    }

    /// The width without the empty cells at the end.
    pub fn filled_width(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Whether it could stand above a table of this width as a title or a comment.
    pub fn is_title(&self, width: usize) -> bool {
        let is_prose = !self.cell(0).is_empty() && !number::is_number(self.cell(0));
        let is_short = self.filled_width() < width
            && (self.filled_width() == 1 || self.cell(0).starts_with('#'));
        is_prose && is_short
    }
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let mut builder = ReaderBuilder::new();
    let reader =
        builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let (mut line, mut counted) = (1, 0);
    // Text in memory, in rows of any width, cannot fail to be read.
    reader.into_records().flatten().map(move |cells| {
        // A record's position lies before the empty lines that precede it.
        let from = cells.position().map_or(counted, |position| position.byte() as usize);
        let start =
            from + text.as_bytes()[from..].iter().take_while(|&&byte| byte == b'\n').count();
        line += text.as_bytes()[counted..start].iter().filter(|&&byte| byte == b'\n').count();
        counted = start;
        Record { line, cells }
    })
}

/// The width that most rows fill, or the first row's if that is more.
pub fn common_width(rows: &[Record]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(Record::filled_width).collect();
    widths.sort_unstable();
    let commonest = widths.chunk_by(|a, b| a == b).max_by_key(|same| same.len());
    commonest.map_or(0, |same| same[0].max(rows[0].filled_width()))
}

/// How well a separator fits: whether it cuts most rows, and then how few it leaves uncut.
fn fit(text: &str, separator: u8) -> usize {
    let sample = &text[..text.floor_char_boundary(1 << 20)];
    let rows = records(sample, separator).filter(|row| row.filled_width() > 0).take(200);
    let (cut, whole): (Vec<_>, Vec<_>) = rows.partition(|row| row.cells.len() > 1);
    usize::from(cut.len() >= whole.len().max(1))
}

/// The rows that are not blank, and the separator.
pub fn split(text: &str, notes: &mut Vec<String>) -> Result<(Vec<Record>, u8)> {
    let mut text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    // Excel's own way to name the separator.
    let declared = match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator, b'\n', ..] => Some(*separator),
        _ => None,
    };
    if declared.is_some() {
        text.replace_range(..5, "");
    }
    let found = || SEPARATORS.into_iter().find(|&separator| fit(&text, separator) > 0);
    let separator = declared.or_else(found).unwrap_or(b',');
    // Each cell but a row's last is followed by a separator, which bounds them before they are read.
    if text.bytes().filter(|&byte| byte == separator || byte == b'\n').count() > limits::TABLE_CELLS
    {
        let limit = limits::TABLE_CELLS / 1_000_000;
        return Err(Error::new("table", format!("it can hold {limit} million cells at most"))
            .of_kind(ErrorKind::TooLarge));
    }
    let rows: Vec<Record> =
        records(&text, separator).filter(|row| row.filled_width() > 0).collect();
    let is_unclosed = |row: &&Record| {
        row.cells.iter().any(|cell| cell.contains('\n') && cell.contains(separator as char))
    };
    if let Some(row) = rows.iter().find(is_unclosed).filter(|_| text.matches('"').count() % 2 == 1)
    {
        return Err(Error::new(format!("row {}", row.line), "a quotation mark is never closed"));
    }
    let breaks = |row: &Record| row.cells.as_slice().matches('\n').count();
    let blank: usize = rows
        .windows(2)
        .map(|pair| (pair[1].line - pair[0].line).saturating_sub(1 + breaks(&pair[0])))
        .sum();
    if blank > 0 {
        notes.push(format!("Skipped {}.", words::count(blank, "blank row")));
    }
    Ok((rows, separator))
}
