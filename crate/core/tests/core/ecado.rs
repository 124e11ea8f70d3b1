//! ECADO, against its reference values.

use frodo_core::{Simulation, Status};
use serde_json::{Value, json};

use crate::*;

fn scenario(name: &str, start: [f64; 2], method: Value) -> Value {
    preset(
        name,
        json!({"start": points(json!([start])), "methods": [method], "stop": {"rounds": 2000, "tolerance": 1e-6, "hold": 3}}),
    )
}

/// The first of three successive rounds within 10⁻⁶.
fn rounds(scenario: &Value) -> Option<usize> {
    Some(first(scenario)).filter(|run| run.status == Status::Converged).map(|run| run.rounds - 2)
}

#[test]
fn the_four_agent_problem_has_its_reference_hub_points_and_count() {
    let scenario = |method| scenario("ill-conditioned", [3.0, 2.0], method);
    let mut simulation = Simulation::new(&read(&scenario(json!({"kind": "ecado"}))));
    for point in [[1.160_920, 1.968_811], [0.449_244, 1.938_108]] {
        simulation.step(1);
        assert_near(&simulation.snapshot().runs[0].states[0], &point, 1e-6);
    }
    for method in [
        json!({"kind": "ecado"}),
        json!({"kind": "ecado", "hessian": "frozen"}),
        json!({"kind": "ecado", "form": "diagonal"}),
    ] {
        assert_eq!(rounds(&scenario(method)), Some(15));
    }
}

#[test]
fn rosenbrock_takes_44_rounds_and_defeats_frozen_hessians() {
    assert_eq!(rounds(&scenario("rosenbrock", [-1.2, 1.0], json!({"kind": "ecado"}))), Some(44));
    assert_eq!(
        rounds(&scenario("rosenbrock", [-1.2, 1.0], json!({"kind": "ecado", "hessian": "frozen"}))),
        None
    );
}

#[test]
fn without_hessians_inductance_and_hub_capacitance_it_is_admm() {
    let ecado = json!({"kind": "ecado", "hessian": "none", "pacing": "fixed", "dt": 0.4, "inductance": 0, "hub_capacitance": 0});
    let mut simulation = Simulation::new(&read(&fixture(
        false,
        json!({"methods": [ecado, {"kind": "admm", "rho": 2.5}], "stop": exactly(40)}),
    )));
    for _ in 0..40 {
        simulation.step(1);
        let runs = simulation.snapshot().runs;
        assert_near(&runs[0].states[0], &runs[1].states[0], 1e-14);
    }
    assert_near(&simulation.snapshot().runs[0].states[0], &FIXTURE_OPTIMUM, 1e-5);
}

#[test]
fn hub_methods_follow_agents_that_leave_and_join_and_meet_faults() {
    let events = json!([{"round": 30, "kind": "leave", "agent": 3}, {"round": 60, "kind": "join", "agent": 3}, {"round": 90, "kind": "leave", "agent": 1}]);
    let methods = json!([{"kind": "ecado"}, {"kind": "ecado", "hessian": "frozen"}, {"kind": "cgd"}, {"kind": "admm"}, {"kind": "dane"}]);
    let stop = json!({"tolerance": 1e-8, "hold": 20});
    assert!(
        run(&fixture(false, json!({"methods": methods, "events": events, "stop": stop})))
            .runs
            .iter()
            .all(|run| run.status == Status::Converged)
    );
    let deaf = run(&fixture(false, json!({"methods": methods, "faults": {"loss": 1}})));
    assert!(
        deaf.runs.iter().all(|run| run.states[0] == [0.0, 0.0] && run.status == Status::Biased)
    );
}
