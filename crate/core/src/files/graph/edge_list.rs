//! Edge lists: two nodes in each row, and perhaps a weight.

use std::collections::BTreeSet;

use super::Options;
use super::listing::{Edge, Listing};
use super::rows::{Row, number};
use crate::error::Result;
use crate::words::quoted;

/// What headers call the two ends of an edge.
const ENDS: [[&str; 2]; 15] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["u", "v"],
    ["i", "j"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["id1", "id2"],
    ["v1", "v2"],
    ["start", "end"],
    ["tail", "head"],
    ["sender", "receiver"],
    ["origin", "destination"],
    ["fromnodeid", "tonodeid"],
];

/// Where a row has each part of an edge.
struct Columns {
    ends: [usize; 2],
    weight: Option<usize>,
    /// Gephi's column that says Directed or Undirected.
    kind: Option<usize>,
}

const PLAIN: Columns = Columns { ends: [0, 1], weight: Some(2), kind: None };

fn named(header: &Row) -> Option<Columns> {
    let plain = |cell: &String| cell.to_lowercase().replace([' ', '_', '.'], "");
    let find = |name: &str| header.cells.iter().position(|cell| plain(cell) == name);
    let ends = ENDS.iter().find_map(|[from, to]| Some([find(from)?, find(to)?]))?;
    let weight = ["weight", "w", "value"].into_iter().find_map(find);
    Some(Columns { ends, weight, kind: find("type") })
}

/// Whether the first row has the usual names for an edge's ends. Nodes could be called u and v too.
pub fn has_named_ends(rows: &[Row]) -> bool {
    let recurs = |name: &String| rows[1..].iter().any(|row| row.cells.contains(name));
    rows.first().is_some_and(|first| {
        named(first).is_some_and(|own| {
            !recurs(&first.cells[own.ends[0]]) && !recurs(&first.cells[own.ends[1]])
        })
    })
}

/// A header has text above numbers.
fn has_header(rows: &[Row]) -> bool {
    let is_number =
        |row: &Row, column: usize| row.cells.get(column).is_some_and(|cell| number(cell).is_some());
    let is_named = |column: usize| {
        column < rows[0].cells.len()
            && !is_number(&rows[0], column)
            && rows[1..].iter().all(|row| is_number(row, column) || row.cells.len() <= column)
    };
    has_named_ends(rows)
        || rows.len() > 1 && (is_named(0) && is_named(1) || is_named(2) && is_number(&rows[1], 2))
}

/// NumPy writes whole numbers as 1.000e+00.
fn id_of(cell: &str) -> Option<u64> {
    number(cell)
        .filter(|number| number.fract() == 0.0 && (0.0..1e15).contains(number))
        .map(|number| number as u64)
}

/// Adds numbered nodes in the order of their numbers.
fn add_numbered(
    listing: &mut Listing,
    mut ids: BTreeSet<u64>,
    agents: Option<usize>,
) -> Result<()> {
    let first = u64::from(!ids.contains(&0));
    let span = ids.last().map_or(0, |last| last + 1 - first);
    match agents.map(|agents| agents as u64) {
        Some(agents) if span <= agents => ids.extend(first..first + agents),
        _ if span > ids.len() as u64 => listing
            .notes
            .push("Its numbers have gaps, so they are taken as names, in their order.".to_owned()),
        _ => {}
    }
    ids.iter().try_for_each(|id| listing.node(&id.to_string()).map(drop))
}

pub fn read(rows: &[Row], options: Options) -> Result<Listing> {
    let mut listing = Listing::new("an edge list");
    let is_headed = !rows.is_empty() && options.header.unwrap_or_else(|| has_header(rows));
    let (header, rows) = rows.split_at(is_headed.into());
    let known = header.first().and_then(named);
    let Columns { ends, weight, kind } = known.as_ref().unwrap_or(&PLAIN);
    if let Some(header) = header.first() {
        let is_used =
            |column: &usize| ends.contains(column) || [weight, kind].contains(&&Some(*column));
        let unused = (0..header.cells.len()).find(|column| !is_used(column));
        let more = unused.map(|column| {
            format!(", and the column {} is not used", quoted(&header.cells[column]))
        });
        listing.notes.push(format!(
            "Row {} is read as a header{}.",
            header.line,
            more.unwrap_or_default()
        ));
    }
    let cells_of = |row: &Row| {
        ends.map(|column| row.cells.get(column).filter(|cell| !cell.is_empty()).cloned())
    };
    let ids: Option<BTreeSet<u64>> =
        rows.iter().flat_map(cells_of).flatten().map(|cell| id_of(&cell)).collect();
    let is_numbered = ids.is_some();
    ids.map(|ids| add_numbered(&mut listing, ids, options.agents)).transpose()?;

    let (mut says_direction, mut sides) = (false, [BTreeSet::new(), BTreeSet::new()]);
    for row in rows {
        if known.is_none() && row.cells.len() > 3 {
            return Err(row.error(format!(
                "expected two nodes and perhaps a weight, but found {} cells",
                row.cells.len()
            )));
        }
        let mut node = |cell: Option<String>| {
            cell.map(|cell| {
                listing
                    .node(&id_of(&cell).filter(|_| is_numbered).map_or(cell, |id| id.to_string()))
            })
            .transpose()
        };
        // A node alone in its row has no links.
        let [from, to] = cells_of(row);
        let (Some(from), Some(to)) = (node(from)?, node(to)?) else { continue };
        let cell = |column: &Option<usize>| {
            column.and_then(|column| row.cells.get(column)).filter(|cell| !cell.is_empty())
        };
        let mistake =
            |cell: &String| row.error(format!("expected a weight, but found {}", quoted(cell)));
        let weight =
            cell(weight).map(|cell| number(cell).ok_or_else(|| mistake(cell))).transpose()?;
        let [is_directed, is_undirected] = ["directed", "undirected"]
            .map(|word| cell(kind).is_some_and(|own| own.eq_ignore_ascii_case(word)));
        says_direction |= is_directed || is_undirected;
        sides[0].insert(from);
        sides[1].insert(to);
        listing.add(Edge { from, to, weight, is_directed })?;
    }
    if !says_direction {
        listing.guess_direction();
    }
    // In a graph, many of the nodes at one end of an edge are at the other end of another.
    let shared = sides[0].intersection(&sides[1]).count();
    let looks_linked =
        sides[0].len() == 1 || 4 * shared >= listing.names.len() && listing.names.len() > 2;
    listing.could_be_data = known.is_none() && (is_headed || !looks_linked);
    Ok(listing)
}
