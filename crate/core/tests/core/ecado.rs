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

/// With curvatures 1 and 3 a round multiplies the error by 1 − 2α under CGD, and by
/// 1 − α·(1/(1 + μ) + 1/(3 + μ)) under DANE. With both at 2, ADMM's factor is ρ/(2 + ρ).
#[test]
fn the_baselines_have_the_round_counts_of_their_closed_forms() {
    for (curvatures, method, factor) in [
        ([1, 3], json!({"kind": "cgd", "alpha": 0.1}), 0.8_f64),
        ([1, 3], json!({"kind": "dane", "alpha": 0.4, "mu": 1}), 0.7),
        ([2, 2], json!({"kind": "admm", "rho": 3}), 0.6),
    ] {
        // The optimum is 1, and the start 0.
        let agents = json!([{"a": [curvatures[0]], "b": [5]}, {"a": [curvatures[1]], "b": [-1]}]);
        let problem = json!({"problem": {"kind": "quadratics", "agents": agents}, "start": points(json!([[0]]))});
        let expected = (1e-6_f64.ln() / factor.ln()).ceil() as usize;
        assert_eq!(rounds(&with(scenario("", [0.0; 2], method), problem)), Some(expected));
    }
}

/// The counts are those of the three rules written out in NumPy, on the same five quadratics.
#[test]
fn the_baselines_have_their_reference_counts_on_unlike_agents() {
    let methods = json!([
        {"kind": "cgd", "alpha": 0.1}, {"kind": "cgd", "alpha": 0.02},
        {"kind": "admm", "rho": 1}, {"kind": "admm", "rho": 10},
        {"kind": "dane", "alpha": 1, "mu": 5}, {"kind": "dane", "alpha": 0.5, "mu": 0},
    ]);
    let stop = json!({"tolerance": 1e-6, "hold": 3});
    let runs = run(&fixture(false, json!({"methods": methods, "stop": stop}))).runs;
    assert_eq!(
        runs.iter().map(|run| run.rounds - 2).collect::<Vec<_>>(),
        [26, 156, 96, 38, 21, 12]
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
