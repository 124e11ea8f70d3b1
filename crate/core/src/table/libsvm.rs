//! LIBSVM's sparse format: in each line a label, and then `index:value` for what is not zero.

use super::records::{Record, too_many_cells};
use crate::error::{Error, Result};
use crate::{limits, words};

/// Each line that is not empty or a comment: its number, its label and its other words.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str, impl Iterator<Item = &str>)> {
    text.lines().zip(1..).filter_map(|(whole, line)| {
        let mut words = whole.split('#').next()?.split_ascii_whitespace();
        Some((line, words.next()?, words.filter(|word| !word.starts_with("qid:"))))
    })
}

fn entry(word: &str) -> Option<(usize, &str)> {
    let (index, value) = word.split_once(':')?;
    value.parse::<f64>().ok().and(Some((index.parse().ok()?, value)))
}

/// Whether most of the words after the first in a line are entries.
pub fn is_libsvm(text: &str) -> bool {
    let words = || lines(text).take(100).flat_map(|(.., words)| words.take(100));
    4 * words().filter_map(entry).count() > 3 * words().count()
}

/// A header, and then the rows with their zeros written out.
pub fn rows(text: &str, notes: &mut Vec<String>) -> Result<Vec<Record>> {
    let (mut count, mut first, mut last) = (0_usize, 1, 0);
    for (line, label, words) in lines(text) {
        let error = |cause: String| Error::new(format!("row {line}"), cause);
        if label.contains([',', ':']) {
            return Err(error(format!("expected one label, but found {}", words::quoted(label))));
        }
        for word in words {
            let mistake =
                || error(format!("expected index:value, but found {}", words::quoted(word)));
            let (index, _) = entry(word).ok_or_else(mistake)?;
            (first, last) = (first.min(index), last.max(index));
        }
        count += 1;
    }
    if last.saturating_add(2).saturating_mul(count) > limits::TABLE_CELLS {
        return Err(too_many_cells());
    }
    notes.push(format!("It is read as LIBSVM, with the columns \"label\" and \"feature {first}\" to \"feature {last}\"."));
    let names = (first..=last).map(|index| format!("feature {index}"));
    let mut rows = vec![Record::new(0, ["label".to_owned()].into_iter().chain(names).collect())];
    for (line, label, words) in lines(text) {
        let mut values = vec![None; last + 1 - first];
        for (index, value) in words.filter_map(entry) {
            if values[index - first].replace(value).is_some() {
                return Err(Error::new(
                    format!("row {line}"),
                    format!("feature {index} is given twice"),
                ));
            }
        }
        let cells = values.into_iter().map(|value| value.unwrap_or("0"));
        rows.push(Record::new(line, [label].into_iter().chain(cells).collect()));
    }
    Ok(rows)
}
