//! The graph formats of the DIMACS challenges: `p edge 5 7`, and then a line for each link.
//!
//! No library is used: the crate `dimacs` reads only the formats for satisfiability.

use super::lines::{Line, lines};
use super::listing::{Edge, Listing};
use crate::error::{Error, Result};
use crate::words::{self, quoted};

fn without_comments(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text).filter(|line| line.words[0] != "c")
}

pub fn is_dimacs(text: &str) -> bool {
    without_comments(text).next().is_some_and(|line| match line.words[..] {
        ["p", problem, nodes, links, ..] => {
            problem.starts_with(char::is_alphabetic)
                && [nodes, links].iter().all(|count| count.parse::<u64>().is_ok())
        }
        _ => false,
    })
}

pub fn read(text: &str) -> Result<Listing> {
    let mut lines = without_comments(text);
    let head = lines.next().ok_or_else(|| Error::new("graph", "it has no nodes"))?;
    let problem = match head.words[..] {
        ["p", "cnf" | "wcnf" | "sat", ..] => {
            return Err(head.error("this is a formula for a SAT solver, and no graph"));
        }
        ["p", problem, ..] => problem,
        _ => return Err(head.expected(0, "a line such as \"p edge 5 7\"")),
    };
    let (nodes, stated) =
        (head.count(2, "the number of nodes")?, head.count(3, "the number of links")?);
    let mut listing = Listing::new("a DIMACS graph");
    listing.add_numbered_nodes(nodes)?;
    let (mut found, mut has_weights) = (0, false);
    for line in lines {
        let (first, is_directed) = match line.words[0] {
            "e" => (1, false),
            "a" => (1, true),
            // A node's role or supply, and the parameters of a geometric graph.
            "n" | "d" | "v" | "x" => continue,
            // The PACE challenges leave out the letter.
            word if word.parse::<usize>().is_ok() => (0, false),
            _ => return Err(line.expected(0, "a line that begins with \"e\" or \"a\"")),
        };
        let (from, to) = (line.node(first, nodes)?, line.node(first + 1, nodes)?);
        let has_weight = line.words.len() > first + 2 && problem != "min";
        let weight = has_weight.then(|| line.value(first + 2)).transpose()?;
        has_weights |= weight.is_some_and(|weight| weight != 1.0);
        found += 1;
        listing.add(Edge { from, to, weight, is_directed })?;
    }
    let announced = words::count(stated, "link");
    // Some files for graph colouring count each link in both directions.
    let counts_both_ways = 2 * found == stated && matches!(problem, "edge" | "edges" | "col");
    if found < stated && !counts_both_ways {
        return Err(
            head.error(format!("it announces {announced}, but the file ends after {found}"))
        );
    } else if found != stated {
        listing
            .note(format!("Line {} announces {announced}, and the file has {found}.", head.number));
    }
    if problem == "min" {
        listing.note("The arcs' bounds and costs are not used.");
    } else if has_weights {
        listing.weights_source = Some(match problem {
            "sp" => "Each arc's length".to_owned(),
            "max" => "Each arc's capacity".to_owned(),
            _ => format!("The last number of each link in this {} problem", quoted(problem)),
        });
    }
    Ok(listing)
}
