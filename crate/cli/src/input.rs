//! Reads the user's files.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use clap::Args;
use encoding_rs::Encoding;
use frodo_core::page::{self, Dialect, FILE_BYTES, Mark, Table};

use crate::{Failure, Result};

/// Makes an error into bad input in a file.
pub fn blame<E: Display>(path: &Path) -> impl Fn(E) -> Failure {
    move |error| Failure::BadInput(format!("{}: {error}", path.display()))
}

/// Reads a file, or standard input for `-`.
pub fn read<T, E: Display>(
    path: &Path,
    parse: impl FnOnce(&[u8]) -> std::result::Result<T, E>,
) -> Result<T> {
    parse(&bytes(path).map_err(blame(path))?).map_err(blame(path))
}

fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        if file.metadata()?.len() > FILE_BYTES as u64 {
            return Err(io::Error::other(format!(
                "a file can hold {} MB at most",
                FILE_BYTES / 1_000_000
            )));
        }
        Box::new(file)
    };
    // A pipe has no length to ask for. One byte too many is enough for it to be refused.
    let mut bytes = Vec::new();
    source.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The answers to what a CSV or TSV file leaves open.
#[derive(Args)]
#[command(next_help_heading = "Reading a table")]
pub struct TableOptions {
    /// Whether the first row names the columns [default: found from the file]
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// The decimal mark [default: found from the file]
    #[arg(long, value_parser = Mark::ALL.map(|(name, _)| name))]
    decimal: Option<String>,
    /// The code page of a file that is not UTF-8 or UTF-16
    #[arg(long, default_value = "windows-1252", value_parser = |name: &str| Encoding::for_label(name.as_bytes()).ok_or("no code page has this name"))]
    encoding: &'static Encoding,
}

impl TableOptions {
    /// Reads a table, and says on standard error how it was read.
    pub fn read(&self, path: &Path) -> Result<Table> {
        let note = |note: &str| eprintln!("frodo: {}: {note}", path.display());
        let decimal =
            Mark::ALL.into_iter().find(|(name, _)| Some(*name) == self.decimal.as_deref());
        let dialect = Dialect { header: self.header, decimal: decimal.map(|(_, mark)| mark) };
        let table = read(path, |bytes| {
            let text = page::unicode(bytes)?.unwrap_or_else(|_| {
                note(&format!(
                    "It is not Unicode, and is read as {}; see --encoding.",
                    self.encoding.name()
                ));
                self.encoding.decode(bytes).0
            });
            Table::read(&text, dialect)
        })?;
        table.notes.iter().for_each(|line| note(line));
        Ok(table)
    }
}
