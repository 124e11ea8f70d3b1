//! Graph files: edge lists, matrices, GraphML and NetworkX's node-link JSON.
//!
//! ```
//! use frodo_core::files::graph::{self, Options};
//!
//! let file = graph::read("source,target\nOslo,Bergen\nBergen,Tromsø\n", Options::default())?;
//! assert_eq!(file.agents, 3);
//! assert_eq!(file.network["edges"].to_string(), "[[1,2],[2,3]]");
//! assert_eq!(file.network["names"][2], "Tromsø");
//! # Ok::<(), frodo_core::Error>(())
//! ```

mod dense;
mod edge_list;
mod graphml;
mod lines;
mod listing;
mod market;
mod matrix;
mod node_link;
mod rows;
mod writing;

use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

pub use writing::write;

use crate::error::{Error, Result};
use crate::reader::named_enum;
use crate::table;

named_enum! {
    /// How a graph is written.
    #[non_exhaustive]
    pub enum Format {
        /// Two nodes in each row, and perhaps a weight.
        Edges = "edges",
        /// An adjacency, Laplacian or weight matrix.
        Matrix = "matrix",
        /// GraphML.
        GraphMl = "graphml",
        /// NetworkX's node-link JSON.
        Json = "json",
    }
}

named_enum! {
    /// Which link the entry in row i and column j of a square matrix stands for.
    pub enum Orientation {
        /// Node i sends to node j, as in an adjacency matrix.
        RowSends = "sends",
        /// Node i hears node j, as in the weight matrix of x ← Wx.
        RowHears = "hears",
    }
}

/// What the user says of a graph file. Anything left as `None` is found from the file.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options {
    /// The file's format.
    pub format: Option<Format>,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// Whether each link goes one way only.
    pub directed: Option<bool>,
    /// Whether the file's weights are left out.
    pub ignores_weights: bool,
    /// How many agents there must be. Those that an edge list's numbers skip then have no links.
    pub agents: Option<usize>,
    /// Which way a matrix's links go. Without it, rows hear in a Laplacian and in a matrix whose
    /// rows or columns add up to 1, and rows send in any other matrix.
    pub orientation: Option<Orientation>,
}

/// A graph that has been read.
#[derive(Serialize, TS)]
#[non_exhaustive]
pub struct GraphFile {
    /// A scenario's `network`.
    #[ts(as = "crate::scenario::NetworkSpec")]
    pub network: Value,
    /// How many nodes it has.
    pub agents: usize,
    /// What it is, and how it was read.
    pub notes: Vec<String>,
    /// Whether it could well be a table of data instead.
    pub could_be_data: bool,
    /// Which way a matrix was read. `None` for a symmetric matrix, and for a file that is no matrix.
    pub orientation: Option<Orientation>,
}

/// Reads a graph. The agents follow the order of its nodes.
pub fn read(text: &str, options: Options) -> Result<GraphFile> {
    let text = &table::with_plain_lines(text);
    let start = text.trim_start();
    let first_word =
        start.split(|one: char| !one.is_alphabetic() && one != '*').next().unwrap_or_default();
    let has_block = start.lines().take(3).any(|line| line.trim_end().ends_with(['{', '[']));
    let listing = match options.format {
        Some(Format::GraphMl) => graphml::read(text)?,
        Some(Format::Json) => node_link::read(text)?,
        None if start.starts_with('<') => graphml::read(text)?,
        None if start.starts_with('{') => node_link::read(text)?,
        None if first_word.starts_with('*')
            || has_block && ["graph", "digraph", "strict", "Creator"].contains(&first_word) =>
        {
            return Err(Error::new(
                "graph",
                "DOT, GML and Pajek files are not read; save it as GraphML or an edge list",
            ));
        }
        _ if market::is_market(text) => market::read(text, options)?,
        _ => rows::read(text, options)?,
    };
    listing.into_file(options)
}

/// Reads a graph into a scenario's JSON, and returns the notes. A problem that can be split among any
/// number of agents gets one for each node. If the scenario names a weight rule, that stays.
pub fn add_to(scenario: &mut Value, text: &str, mut options: Options) -> Result<Vec<String>> {
    let (problem, rule) = (&scenario["problem"], scenario["network"]["weights"].clone());
    let has_rule = rule.is_string() && rule != "auto" && rule != "custom";
    let is_splittable = problem["shares"] != "column"
        && ["preset", "data", "formula"].iter().any(|kind| problem["kind"] == *kind);
    options.ignores_weights |= has_rule;
    options.agents = options.agents.or(problem["agents"].as_array().map(Vec::len));
    let mut file = read(text, options)?;
    if let Some(agents) = options.agents.filter(|&agents| agents != file.agents) {
        let cause = format!("it has {} nodes, and the problem has {agents} agents", file.agents);
        return Err(Error::new("graph", cause));
    }
    if is_splittable {
        let stated = problem.get("agents").filter(|stated| **stated != file.agents);
        file.notes.extend(stated.map(|stated| {
            format!("The problem gets {} agents, in place of its {stated}.", file.agents)
        }));
        scenario["problem"]["agents"] = file.agents.into();
    }
    if has_rule {
        file.notes.push(format!("The weights follow the scenario's rule, {rule}."));
        file.network["weights"] = rule;
    }
    // Anything but an object is refused when it is read.
    if let Some(fields) = scenario.as_object_mut() {
        fields.insert("network".to_owned(), file.network);
    }
    Ok(file.notes)
}
