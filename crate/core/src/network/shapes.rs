//! The links of the standard graphs, and where their agents stand in the unit square.

use std::f64::consts::TAU;

use super::{Graph, Link};
use crate::math::random::{Purpose, Stream};

pub type Position = [f64; 2];

fn two_way(pairs: impl Iterator<Item = (usize, usize)>) -> Vec<Link> {
    pairs.flat_map(|(a, b)| Link::new(a, b).both_ways()).collect()
}

pub fn complete(agents: usize) -> Vec<Link> {
    two_way((0..agents).flat_map(|a| (0..a).map(move |b| (a, b))))
}

pub fn ring(agents: usize) -> Vec<Link> {
    two_way((0..agents).map(|agent| (agent, (agent + 1) % agents)))
}

pub fn directed_ring(agents: usize) -> Vec<Link> {
    (0..agents).map(|agent| Link::new(agent, (agent + 1) % agents)).collect()
}

pub fn path(agents: usize) -> Vec<Link> {
    two_way((1..agents).map(|agent| (agent - 1, agent)))
}

pub fn star(agents: usize) -> Vec<Link> {
    two_way((1..agents).map(|agent| (0, agent)))
}

fn columns(agents: usize) -> usize {
    (agents - 1).isqrt() + 1
}

/// As square as it can be, filled row by row.
pub fn grid(agents: usize) -> Vec<Link> {
    let columns = columns(agents);
    let across = (1..agents).filter(|agent| agent % columns != 0).map(|agent| (agent - 1, agent));
    two_way(across.chain((columns..agents).map(|agent| (agent - columns, agent))))
}

/// Each agent sends to those 1, 2, 4, 8, … places on.
pub fn exponential(agents: usize) -> Vec<Link> {
    let hops = (0..usize::BITS).map(|power| 1 << power).take_while(|&hop| hop < agents);
    hops.flat_map(|hop| (0..agents).map(move |agent| Link::new(agent, (agent + hop) % agents)))
        .collect()
}

/// Each agent hears those 1, 3 and 5 places on, as in the self-healing paper.
pub fn lattice(agents: usize) -> Vec<Link> {
    (0..agents)
        .flat_map(|agent| [1, 3, 5].map(|hop| Link::new((agent + hop) % agents, agent)))
        .collect()
}

/// Erdős and Rényi's graph. Skipping from link to link makes the cost follow their number.
pub fn random(agents: usize, probability: f64, directed: bool, stream: &mut Stream) -> Vec<Link> {
    let mut links = Vec::new();
    let mut pair = -1.0;
    loop {
        pair += 1.0 + (libm::log(1.0 - stream.uniform()) / libm::log1p(-probability)).floor();
        if !(0.0..(agents * agents) as f64).contains(&pair) {
            return links;
        }
        let link = Link::new(pair as usize / agents, pair as usize % agents);
        if directed {
            links.push(link);
        } else if link.from < link.to {
            links.extend(link.both_ways());
        }
    }
}

/// The pairs of agents that stand within `radius` of each other.
pub fn within(positions: &[Position], radius: f64) -> impl Iterator<Item = (usize, usize)> {
    let pairs = (0..positions.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.filter(move |&(a, b)| {
        let (across, down) = (positions[a][0] - positions[b][0], positions[a][1] - positions[b][1]);
        across * across + down * down <= radius * radius
    })
}

pub fn geometric(positions: &[Position], radius: f64) -> Vec<Link> {
    two_way(within(positions, radius))
}

/// The first of twenty random draws that is strongly connected, or else the last.
pub fn first_connected(
    agents: usize,
    seed: u64,
    mut draw: impl FnMut(&mut Stream) -> Vec<Link>,
) -> Vec<Link> {
    let mut links = Vec::new();
    for attempt in 0..20 {
        let graph = Graph::new(
            agents,
            (0..agents).collect(),
            draw(&mut Stream::new(seed, Purpose::Graph, &[attempt])),
        );
        let is_connected = graph.components().len() == 1;
        links = graph.links;
        if is_connected {
            break;
        }
    }
    links
}

/// Clockwise from the top.
pub fn on_circle(agents: usize) -> Vec<Position> {
    let radius = if agents == 1 { 0.0 } else { 0.5 };
    let angles = (0..agents).map(|agent| TAU * agent as f64 / agents as f64);
    angles.map(|angle| [0.5 + radius * libm::sin(angle), 0.5 - radius * libm::cos(angle)]).collect()
}

pub fn around_first(agents: usize) -> Vec<Position> {
    let rim = if agents == 2 { vec![[0.5, 0.0]] } else { on_circle(agents - 1) };
    [vec![[0.5, 0.5]], rim].concat()
}

pub fn on_grid(agents: usize) -> Vec<Position> {
    let columns = columns(agents);
    let spread = |index: usize, count: usize| {
        if count == 1 { 0.5 } else { index as f64 / (count - 1) as f64 }
    };
    (0..agents)
        .map(|agent| {
            [spread(agent % columns, columns), spread(agent / columns, agents.div_ceil(columns))]
        })
        .collect()
}

/// Where an agent is after going straight on from its home, and bouncing off the square's sides.
pub fn wander(seed: u64, agent: usize, home: Position, travelled: f64) -> Position {
    let heading = std::f64::consts::TAU * Stream::new(seed, Purpose::Motion, &[agent]).uniform();
    let bounced = |straight: f64| 1.0 - (straight.rem_euclid(2.0) - 1.0).abs();
    [
        bounced(home[0] + travelled * libm::cos(heading)),
        bounced(home[1] + travelled * libm::sin(heading)),
    ]
}
