//! The rows that a model is fitted to, from the columns of a table.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::math::rows::Rows;
use crate::math::statistics::Spread;
use crate::table::Table;
use crate::words;

pub struct Observations {
    /// Of the inputs, and then of the label.
    pub names: Vec<String>,
    pub inputs: Rows,
    /// For classes, −1 or 1.
    pub targets: Vec<f64>,
    /// What −1 and 1 stand for, if the targets are classes.
    pub classes: Option<[String; 2]>,
    /// The agent that each row belongs to, if the data says.
    pub groups: Vec<usize>,
    /// The mean and deviation of each input.
    pub spreads: Vec<(f64, f64)>,
}

/// Which columns, by name, are not inputs.
#[derive(Clone, PartialEq)]
pub struct Columns {
    pub label: String,
    pub has_classes: bool,
    /// The class that stands against all the others. It can be left out if there are two.
    pub positive: Option<String>,
    pub group: Option<String>,
}

impl Observations {
    pub fn new(
        names: Vec<String>,
        inputs: Rows,
        targets: Vec<f64>,
        classes: Option<[String; 2]>,
    ) -> Self {
        let spread = |input: usize| {
            let values: Vec<f64> =
                inputs.iter().skip(input).step_by(inputs.width()).copied().collect();
            Spread::of(&values).map_or((0.0, 0.0), |spread| (spread.mean, spread.deviation))
        };
        let spreads = (0..inputs.width()).map(spread).collect();
        Self { names, inputs, targets, classes, groups: Vec::new(), spreads }
    }

    pub fn from_table(table: &Table, columns: &Columns) -> Result<Self> {
        let label = table.column(&columns.label)?;
        let group = columns.group.as_ref().map(|name| table.column(name)).transpose()?;
        let features: Vec<usize> = (0..table.columns.len())
            .filter(|&column| column != label && Some(column) != group)
            .collect();
        if features.is_empty() {
            return Err(Error::new("table", "it has no column left to be a feature"));
        }
        let mut inputs = Rows::zeros(table.len(), features.len());
        for (cell, input) in inputs.iter_mut().enumerate() {
            *input = table.number(cell / features.len(), features[cell % features.len()])?;
        }
        let (targets, classes) = match columns.has_classes {
            true => classes(table, label, columns.positive.as_deref())
                .map(|(targets, names)| (targets, Some(names)))?,
            false => {
                ((0..table.len()).map(|row| table.number(row, label)).collect::<Result<_>>()?, None)
            }
        };
        let names =
            features.iter().chain([&label]).map(|&column| table.columns[column].clone()).collect();
        let mut observations = Self::new(names, inputs, targets, classes);
        let mut numbers = BTreeMap::new();
        for (row, column) in (0..table.len()).filter_map(|row| Some((row, group?))) {
            let next = numbers.len();
            observations.groups.push(*numbers.entry(table.category(row, column)?).or_insert(next));
        }
        Ok(observations)
    }
}

/// The targets, and the names of the two classes.
pub fn classes(
    table: &Table,
    column: usize,
    positive: Option<&str>,
) -> Result<(Vec<f64>, [String; 2])> {
    let labels: Vec<String> =
        (0..table.len()).map(|row| table.category(row, column)).collect::<Result<_>>()?;
    let mut distinct: Vec<&String> = Vec::new();
    for (row, label) in labels.iter().enumerate() {
        if distinct.len() < 3 && !distinct.contains(&label) {
            distinct.push(label);
            if distinct.len() == 3 && positive.is_none() {
                let [first, second, third] = [0, 1, 2].map(|index| words::quoted(distinct[index]));
                let cause = format!(
                    "{third} is a third class, after {first} and {second}; say which one is the positive class"
                );
                return Err(table.error(row, column, cause));
            }
        }
    }
    // Numbers go by their size, so that 1 is positive against −1 or 0.
    distinct.sort_by(|a, b| {
        a.parse::<f64>().ok().partial_cmp(&b.parse().ok()).unwrap_or(a.cmp(b)).then(a.cmp(b))
    });
    let positive = positive.unwrap_or(distinct[distinct.len() - 1]);
    let targets: Vec<f64> =
        labels.iter().map(|label| if label == positive { 1.0 } else { -1.0 }).collect();
    let name = words::quoted(&table.columns[column]);
    match distinct.iter().find(|&&label| label != positive) {
        _ if !targets.contains(&1.0) => Err(Error::new(
            format!("column {name}"),
            format!("no row has the class {}", words::quoted(positive)),
        )),
        None => Err(Error::new(format!("column {name}"), "every row has the same class")),
        Some(&other) => {
            let negative =
                if distinct.len() == 2 { other.clone() } else { "the others".to_owned() };
            Ok((targets, [negative, positive.to_owned()]))
        }
    }
}
