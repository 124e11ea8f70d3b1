//! Problems that are typed as formulas with indices, sums, and the agent's number.

use super::*;

fn problem(problem: Value) -> Value {
    json!({"version": 1, "problem": problem, "stop": {"rounds": 0}})
}

#[test]
fn an_index_is_no_factor_and_gets_a_note() {
    for (agents, optimum, note) in [
        (["(x[0]-3)**2 + x[0]**2", "(x[1]+2)**2"], [1.5, -2.0], "counts from 0"),
        (["(x(1)-3)^2", "(x(2)+2)^2"], [3.0, -2.0], "counts from 1"),
    ] {
        let report = run(&formulas(&agents, json!({})));
        assert_near(&report.optimum.unwrap(), &optimum, 1e-9);
        assert!(report.notes.join(" ").contains(note));
    }
}

#[test]
fn one_formula_serves_fifty_agents_and_reads_back() {
    let scenario =
        read(&problem(json!({"kind": "formula", "formula": "(x - i/n)^2", "agents": 50})));
    // The mean of 1/50, …, 50/50.
    assert_near(&run(&json!(scenario)).optimum.unwrap(), &[0.51], 1e-12);
}

#[test]
fn a_sum_has_the_dimension_that_is_given_or_else_that_of_the_start() {
    let rosenbrock = ["sum(k = 1..d-1, 100(x_{k+1} - x_k^2)^2)", "sum((1 - x[:-1])**2)"];
    let given = problem(json!({"kind": "formulas", "agents": rosenbrock, "dimension": 6}));
    assert_near(&run(&given).optimum.unwrap(), &[1.0; 6], 1e-7);
    let started = formulas(&rosenbrock, json!({"start": points(json!([[0, 0, 0]]))}));
    assert_eq!(json!(read(&started))["problem"]["dimension"], 3);
    let beyond =
        problem(json!({"kind": "formula", "formula": "x_{i+1}^2", "agents": 3, "dimension": 3}));
    let error = Scenario::from_json(beyond.to_string()).unwrap_err().to_string();
    assert_eq!(
        error,
        "problem.formula: agent 3 uses x4, and the dimension is 3; set \"dimension\" for more"
    );
}

#[test]
fn an_event_can_use_its_agents_number() {
    let event = json!({"round": 0, "kind": "objective", "agent": 2, "formula": "(x - 2i - n)^2"});
    assert_near(
        &run(&formulas(&["x^2"; 2], json!({"events": [event]}))).optimum.unwrap(),
        &[3.0],
        1e-12,
    );
}
