//! A sheet of an Excel workbook.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use csv::StringRecord;

use super::records::{Record, too_many_cells};
use super::{Dialect, Mark, Table};
use crate::error::{Error, ErrorKind, Result};
use crate::{limits, words};

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::new(
        "file",
        format!("it is a zip archive, but no xlsx workbook that can be read ({error})"),
    )
}

fn too_large() -> Error {
    let most = limits::WORKBOOK_BYTES / 1_000_000;
    Error::new("file", format!("a workbook can unpack to {most} MB at most"))
        .of_kind(ErrorKind::TooLarge)
}

/// An archive's own sizes can lie, so each part is unpacked once and only counted.
fn check_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::WORKBOOK_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Numbers get the `mark` with which the cells will be read.
fn text_of(value: &DataRef, mark: Mark) -> String {
    let written = |number: f64| {
        words::exact(number).replace('.', if mark == Mark::Comma { "," } else { "." })
    };
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => written(*number),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::DateTime(time) if time.is_duration() => written(time.as_f64()),
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        // Such as a division by zero.
        DataRef::Error(_) => "#N/A".to_owned(),
        DataRef::Empty => String::new(),
    }
}

/// The rows that are not blank, from the first column that has a cell. They are read one cell at a
/// time, since a few bytes can name a range of billions.
fn rows(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, mark: Mark) -> Result<Vec<Record>> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut rows, mut cells, mut bytes) = (Vec::<(usize, StringRecord)>::new(), 0, 0);
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let (text, (row, column)) = (text_of(cell.get_value(), mark), cell.get_position());
        if text.trim().is_empty() {
            continue;
        } else if rows.last().is_none_or(|(last, _)| *last != row as usize) {
            rows.push((row as usize, StringRecord::new()));
        }
        let last = rows.len() - 1;
        let own = &mut rows[last].1;
        let gap = (column as usize)
            .checked_sub(own.len())
            .ok_or_else(|| damaged("its cells are out of order"))?;
        (cells, bytes) = (gap.saturating_add(cells + 1), bytes + text.len());
        if cells > limits::TABLE_CELLS {
            return Err(too_many_cells());
        } else if bytes > limits::FILE_BYTES {
            return Err(too_large());
        }
        own.extend(std::iter::repeat_n("", gap).chain([text.as_str()]));
    }
    let margin =
        rows.iter().filter_map(|(_, own)| own.iter().position(|cell| !cell.is_empty())).min();
    let record = |(row, own): (usize, StringRecord)| {
        Record::new(row.saturating_add(1), own.iter().skip(margin.unwrap_or(0)).collect())
    };
    Ok(rows.into_iter().map(record).collect())
}

impl Table {
    /// The sheet that the dialect names, or else the first that is visible and not empty.
    pub(crate) fn from_workbook(bytes: &[u8], dialect: Dialect) -> Result<Self> {
        check_size(bytes)?;
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let sheets = workbook.sheets_metadata().to_vec();
        let mark = dialect.decimal.unwrap_or(Mark::Point);
        let count = words::count(sheets.len(), "sheet");
        for (sheet, number) in sheets.iter().zip(1..).take(100) {
            let is_sheet = sheet.visible == SheetVisible::Visible
                && sheet.typ == calamine::SheetType::WorkSheet;
            if !dialect.sheet.map_or(is_sheet, |wanted| wanted == number) {
                continue;
            }
            let rows = rows(&mut workbook, &sheet.name, mark)?;
            if !rows.is_empty() {
                let note = format!(
                    "Of its {count}, number {number} is read: {}.",
                    words::quoted(&sheet.name)
                );
                let notes = (sheets.len() > 1).then_some(note).into_iter().collect();
                return Self::from_users_rows(rows, dialect.header, Some(mark), notes);
            }
        }
        Err(Error::new(
            "table",
            match dialect.sheet {
                Some(wanted) => format!("it has {count}, and no cells in number {wanted}"),
                None => "it has no rows".to_owned(),
            },
        ))
    }
}
