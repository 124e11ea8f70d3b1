//! `--graph`, and `frodo graph`.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{BoolishValueParser, PossibleValuesParser, TypedValueParser};
use frodo_core::files::graph::{self, Format, Options, Orientation};
use serde_json::Value;

use crate::Result;
use crate::input::{self, TableOptions, blame};

/// Takes one of the names, and gives the value beside that name.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name)).try_map(move |given| {
        let chosen = choices.into_iter().find(|(name, _)| *name == given);
        chosen.map(|(_, value)| value).ok_or("no such choice")
    })
}

pub fn format() -> impl TypedValueParser<Value = Format> {
    one_of(Format::ALL)
}

fn pair(text: &str) -> std::result::Result<[usize; 2], &'static str> {
    let numbers = text
        .split_once(',')
        .and_then(|(from, to)| Some([from.trim().parse().ok()?, to.trim().parse().ok()?]));
    numbers.ok_or("expected the numbers of two columns, such as 2,3")
}

#[derive(Args)]
#[command(next_help_heading = "Reading a graph")]
pub struct GraphOptions {
    /// The network: an edge list, a matrix, an adjacency list, positions, GraphML, GML, DOT, Pajek, DIMACS, or NetworkX's node-link JSON
    #[arg(long, value_name = "FILE")]
    pub graph: Option<PathBuf>,
    /// Which of those it is [default: found from the file]
    #[arg(long, value_name = "FORMAT", value_parser = format(), requires = "graph")]
    graph_format: Option<Format>,
    /// Whether the file's first row names its columns [default: found from the file]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, requires = "graph")]
    graph_header: Option<bool>,
    /// Whether each link goes one way only [default: found from the file]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, num_args = 0..=1, default_missing_value = "yes", requires = "graph")]
    directed: Option<bool>,
    /// Whether row i of a matrix sends to column j, or hears it [default: hears in a weight matrix or a Laplacian, sends in any other]
    #[arg(long, value_name = "sends|hears", value_parser = one_of(Orientation::ALL), hide_possible_values = true, requires = "graph")]
    graph_rows: Option<Orientation>,
    /// The columns of an edge list that hold each link's sender and receiver, from 1 [default: found from the file]
    #[arg(long, value_name = "FROM,TO", value_parser = pair, requires = "graph")]
    graph_ends: Option<[usize; 2]>,
    /// The column of an edge list that holds the weights, from 1 [default: found from the file]
    #[arg(long, value_name = "COLUMN", requires = "graph", conflicts_with = "unweighted")]
    graph_weights: Option<usize>,
    /// For positions: the distance within which nodes are linked, in the file's units [default: the scenario's radius, or the least that connects the graph]
    #[arg(long, value_name = "DISTANCE", requires = "graph")]
    graph_radius: Option<f64>,
    /// Leave out the file's weights, as a scenario that names a rule of its own does
    #[arg(long, requires = "graph")]
    unweighted: bool,
}

impl GraphOptions {
    /// Gives a scenario the file's network. A problem that can be split anyhow gets an agent for each node.
    pub fn apply(&self, path: &Path, text: &TableOptions, scenario: &mut Value) -> Result {
        let mut options = Options::default();
        (options.format, options.header, options.directed, options.ignores_weights) =
            (self.graph_format, self.graph_header, self.directed, self.unweighted);
        (options.orientation, options.radius) = (self.graph_rows, self.graph_radius);
        (options.ends, options.weight_column) = (self.graph_ends, self.graph_weights);
        options.decimal = text.decimal();
        input::note(
            path,
            &graph::add_to(scenario, &text.text(path)?, options).map_err(blame(path))?,
        );
        Ok(())
    }
}
