//! Agents that lie.

use frodo_core::{Scenario, Status};
use serde_json::{Value, json};

use crate::reference::miss;
use crate::*;

fn lie(round: usize, agent: usize) -> Value {
    json!({"round": round, "kind": "lie", "agent": agent, "point": [10, 10]})
}

#[test]
fn bridge_withstands_a_liar_that_drags_dgd_away() {
    let methods = json!([{"kind": "bridge"}, {"kind": "dgd", "schedule": "diminishing"}]);
    let report = run(&fixture(
        false,
        json!({"network": {"kind": "complete"}, "methods": methods, "events": [lie(0, 5)], "stop": exactly(2000)}),
    ));
    // The first four agents' matrices sum to (19, −1; −1, 13), and their vectors to (3, 5).
    let optimum = vec![44.0 / 246.0, 98.0 / 246.0];
    assert_near(report.optimum.as_ref().unwrap(), &optimum, 1e-12);
    let [bridge, dgd] =
        [0, 1].map(|index| miss(&report.runs[index].states, &vec![optimum.clone(); 4]));
    assert!((bridge - 0.55932).abs() < 1e-5 && (dgd - 13.2).abs() < 0.05, "{bridge}, {dgd}");
    assert_eq!(report.runs[0].agents, [1, 2, 3, 4]);
}

#[test]
fn the_point_replaces_every_vector_and_no_weight_until_the_liar_leaves() {
    let heard = |call: &str, faults: Value, events: Value| {
        let fields = json!({"start": points(json!([[2], [4]])), "methods": [rule(&format!("start: own = x\nround: x = {call}"))], "faults": faults, "events": events, "stop": exactly(4)});
        first(&with(json!({"version": 1, "problem": {"kind": "quadratics", "agents": vec![json!({"a": [1], "b": [0]}); 2]}}), fields)).states[0][0]
    };
    let lie = json!({"round": 2, "kind": "lie", "agent": 2, "point": [10]});
    for call in ["mix(own)", "push(own)", "mean(own)", "trimmed(own, 0)", "own - (own - mix(own))"]
    {
        assert_eq!(heard(call, json!({}), json!([lie])), 6.0, "{call}");
    }
    assert_eq!(heard("push(own)", json!({"on_loss": "catch-up"}), json!([lie])), 6.0);
    assert_eq!(heard("mix(norm(own))", json!({}), json!([lie])), 3.0);
    assert_eq!(
        heard(
            "mix(own)",
            json!({}),
            json!([lie, {"round": 3, "kind": "faults", "set": {"burst": 2}}])
        ),
        6.0
    );
    let back = json!([lie, {"round": 3, "kind": "leave", "agent": 2}, {"round": 4, "kind": "join", "agent": 2}]);
    assert_eq!(heard("mix(own)", json!({}), back), 3.0);
}

#[test]
fn every_other_method_is_misled_and_the_lie_gets_the_blame() {
    let schema = frodo_core::files::schema();
    let kinds = schema["properties"]["methods"]["items"]["oneOf"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| &one["properties"]["kind"]["const"]);
    let methods: Vec<_> = kinds
        .filter(|kind| !["rule", "bridge"].contains(&kind.as_str().unwrap()))
        .map(|kind| json!({"kind": kind}))
        .collect();
    for run in run(&fixture(
        false,
        json!({"methods": methods, "events": [lie(3, 5)], "stop": exactly(300)}),
    ))
    .runs
    {
        assert!(
            run.status == Status::Diverged || run.error.unwrap() > 0.3,
            "{}: {}",
            run.kind,
            run.verdict
        );
    }
    let run =
        first(&fixture(false, json!({"methods": [{"kind": "extra"}], "events": [lie(3, 5)]})));
    assert!(run.explanation.unwrap().starts_with("Without the lies it converges."));
}

#[test]
fn somebody_must_stay_honest_and_an_absent_agent_cannot_lie() {
    let leave = |agent| json!({"round": 1, "kind": "leave", "agent": agent});
    for (events, cause) in [
        (json!([lie(1, 1), lie(2, 2)]), "agent 2 is the last honest one, and cannot lie"),
        (json!([lie(1, 1), leave(2)]), "agent 2 is the last honest one, and cannot leave"),
        (json!([leave(1), lie(2, 1)]), "agent 1 has already left"),
    ] {
        let scenario = formulas(&["x^2", "y^2"], json!({"events": events}));
        assert!(Scenario::from_json(scenario.to_string()).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_coordinate_that_only_a_liar_holds_is_no_divergence() {
    let fields = json!({"methods": [{"kind": "sova"}], "events": [lie(5, 3)], "stop": exactly(20)});
    let run = first(&formulas(&["x^2", "(x-1)^2", "(x-1)^2 + y^2"], fields));
    assert_eq!((run.status, run.rounds), (Status::RoundLimit, 20));
}
