//! Which coordinates each agent holds, for methods in which not everyone holds them all.

use crate::math::rows::Rows;
use crate::network::Graph;
use crate::problem::Problem;

/// 1 where an agent holds a coordinate, and 0 elsewhere.
///
/// It holds those that its objective uses, and all of them if it has constraints. A coordinate whose
/// users cannot reach each other directly is held by everyone, so that it can be relayed.
pub fn mask(problem: &Problem, graph: &Graph) -> Rows {
    let mut mask = Rows::zeros(graph.agents, problem.dimension);
    for coordinate in 0..problem.dimension {
        let uses = |&&agent: &&usize| {
            problem.objectives[agent].uses(coordinate) || !problem.regions[agent].is_everything()
        };
        let users: Vec<usize> = graph.present.iter().filter(uses).copied().collect();
        let is_enough =
            !users.is_empty() && (graph.is_implicit || graph.among(&users).components().len() == 1);
        for &agent in if is_enough { &users } else { &graph.present } {
            mask.row_mut(agent)[coordinate] = 1.0;
        }
    }
    mask
}

/// For reports only: fills the coordinates that an agent lacks with the mean of those who hold them.
pub fn fill_in(x: &mut Rows, mask: &Rows, present: &[usize]) {
    for coordinate in 0..x.width() {
        let holders = || present.iter().filter(|&&agent| mask.row(agent)[coordinate] > 0.0);
        // Its only holders may be liars.
        if holders().next().is_none() {
            continue;
        }
        let mean = holders().map(|&agent| x.row(agent)[coordinate]).sum::<f64>()
            / holders().count() as f64;
        for &agent in present.iter().filter(|&&agent| mask.row(agent)[coordinate] == 0.0) {
            x.row_mut(agent)[coordinate] = mean;
        }
    }
}
