//! The part of a user's table that a `data` problem holds.

use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::problem::workload::fit::Observations;
use crate::reader::Node;
use crate::scenario::{LargeFile, read_columns};
use crate::table::{Table, some_of};
use crate::words::quoted;

/// How many doubtful columns get a note.
const MOST_DOUBTS: usize = 20;

/// The columns that a `data` problem learns from.
#[non_exhaustive]
pub struct DataTable {
    /// The problem's `table`.
    pub text: String,
    /// Which columns were left out, which rows are skipped, and what the classes are.
    pub notes: Vec<String>,
}

/// The `table` for a `data` problem, from these features. Without any, it takes all other columns,
/// except those that are plainly no features, such as identifiers.
pub fn data_table(table: &Table, problem: &Value, features: &[String]) -> Result<DataTable> {
    let Choice { columns, literal, notes } = choose(table, problem, features)?;
    Ok(DataTable { text: table.select(&columns, &literal)?, notes })
}

/// Gives a `data` problem its [`data_table`], and returns the notes on that. A file that was streamed
/// stays in this process until it ends, and the problem only names it, by its size and checksum.
pub fn add_table(problem: &mut Value, table: Table, features: &[String]) -> Result<Vec<String>> {
    let Choice { columns, literal, notes } = choose(&table, problem, features)?;
    let (name, value) = match table.streamed.filter(|_| table.whole_libsvm(&columns).is_some()) {
        Some(crc32) => ("file", json!(LargeFile::keep(table, crc32))),
        None => ("table", table.select(&columns, &literal)?.into()),
    };
    if let Some(fields) = problem.as_object_mut() {
        fields.retain(|field, _| field != "file" && field != "table");
        fields.insert(name.to_owned(), value);
    }
    Ok(notes)
}

struct Choice {
    /// The features' columns, then the label's and any group's.
    columns: Vec<usize>,
    /// Those of them whose cells are taken exactly as written.
    literal: Vec<usize>,
    notes: Vec<String>,
}

fn choose(table: &Table, problem: &Value, features: &[String]) -> Result<Choice> {
    let (_, columns) = Node::new(problem, "problem").object(|fields| {
        // The scenario's reader checks these.
        let _ = ["kind", "table", "file"].map(|name| fields.get(name));
        read_columns(fields)
    })?;
    let (places, mut notes) = (columns.places(table)?, Vec::new());
    let mut chosen: Vec<usize> =
        features.iter().map(|name| table.column(name)).collect::<Result<_>>()?;
    if features.is_empty() {
        let mut reasons = Vec::new();
        for column in columns.others(table)? {
            match table.unfit(column, places[0]) {
                Some(why) => reasons.push(format!("{} {why}", quoted(&table.columns[column]))),
                None => chosen.push(column),
            }
        }
        let reasons = some_of(reasons);
        if let (Some(reasons), []) = (&reasons, &chosen[..]) {
            let cause =
                format!("it has no column left to be a feature, unless one is chosen: {reasons}");
            return Err(Error::new("table", cause));
        }
        notes.extend(reasons.map(|list| format!("Left out unless chosen as features: {list}.")));
        let doubt = |&column: &usize| {
            table.doubt(column).map(|doubt| format!("{} {doubt}", quoted(&table.columns[column])))
        };
        let doubts: Vec<String> = chosen.iter().filter_map(doubt).collect();
        notes.extend(doubts.into_iter().take(MOST_DOUBTS).map(|doubt| {
            format!("The column {doubt}. It is used as a feature, unless you choose the features.")
        }));
    }
    let all = [&chosen[..], &places].concat();
    let mut is_taken = vec![false; table.columns.len()];
    if let Some(twice) = all.iter().find(|&&column| std::mem::replace(&mut is_taken[column], true))
    {
        return Err(Error::new(
            format!("column {}", twice + 1),
            "it is chosen for two things at once",
        ));
    }
    // Read here too, where a mistake can be named by its row in the user's own file.
    notes.extend(Observations::from_table(table, &columns, &chosen)?.notes);
    let literal = columns.literal(table)?;
    let is_changed = |&&column: &&usize| table.is_tidied(column);
    notes.extend(literal.iter().filter(is_changed).map(|&column| {
        let name = quoted(&table.columns[column]);
        format!("{name} is taken as it is written, which gives the classes or agents that the problem asks for.")
    }));
    Ok(Choice { columns: all, literal, notes })
}
