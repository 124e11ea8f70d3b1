//! Which messages arrive, and when.

use frodo_core::Simulation;
use serde_json::{Value, json};

use crate::*;

/// The first round in which agent 1 hears of agent 2. Until round 10 neither has anything to tell.
/// Then agent 2's objective starts to pull it away from 0, where agent 1 stays until it hears.
fn first_news(kind: &str, faults: Value, events: Value) -> Option<usize> {
    let pull = json!({"round": 10, "kind": "objective", "agent": 2, "formula": "(x-8)^2"});
    let events = [events.as_array().unwrap(), &[pull][..]].concat();
    let fields = json!({"methods": [{"kind": kind, "alpha": 0.1}], "faults": faults, "events": events, "stop": exactly(400)});
    let mut simulation = Simulation::new(&read(&formulas(&["x^2", "x^2"], fields)));
    (1..=400).find(|_| {
        simulation.step(1);
        let run = simulation.snapshot().runs.remove(0);
        run.agents[0] == 1 && run.states[0][0] != 0.0
    })
}

#[test]
fn nothing_crosses_a_link_that_was_down_when_it_was_sent() {
    let network = |round, edges| json!({"round": round, "kind": "network", "network": {"kind": "edges", "edges": edges}});
    let faults = |round, set| json!({"round": round, "kind": "faults", "set": set});
    for events in [
        json!([{"round": 10, "kind": "cut", "from": 1, "to": 2}, {"round": 50, "kind": "restore", "from": 1, "to": 2}]),
        json!([network(10, json!([])), network(50, json!([[1, 2]]))]),
        json!([faults(10, json!({"link_failure": 1})), faults(50, json!({"link_failure": 0}))]),
        json!([faults(10, json!({"loss": 1})), faults(50, json!({"loss": 0}))]),
        json!([faults(10, json!({"speed": 0.01, "range": 0})), faults(50, json!({"range": 2}))]),
    ] {
        assert_eq!(first_news("dgd", json!({"delay": 5}), events.clone()), Some(55), "{events}");
    }
}

#[test]
fn nothing_outlives_the_departure_of_its_sender_or_its_receiver() {
    // What agent 2 sends in rounds 10 and 11 is still under way when the absence is over.
    for (kind, agent, back, heard) in [
        ("no-memory", 2, 13, 13 + 5),
        ("no-memory", 2, 12, 12 + 5),
        ("no-memory", 1, 13, 13 + 5),
        ("no-memory", 2, 50, 50 + 5),
        // Up to the hub, and down again.
        ("cgd", 2, 13, 13 + 5 + 5),
    ] {
        let events = json!([{"round": 12, "kind": "leave", "agent": agent}, {"round": back, "kind": "join", "agent": agent}]);
        assert_eq!(first_news(kind, json!({"delay": 5}), events), Some(heard), "{kind}, {agent}");
    }
}

fn push_diging(faults: Value, events: Value) -> frodo_core::RunReport {
    let fields = json!({"methods": [{"kind": "push-diging"}], "faults": faults, "events": events, "stop": {"tolerance": 1e-8, "rounds": 40_000}});
    first(&fixture(true, fields))
}

#[test]
fn push_sum_stays_exact_when_lost_and_late_shares_catch_up() {
    let calm = json!([{"round": 50, "kind": "faults", "set": {"loss": 0}}]);
    for (faults, events) in [
        (json!({"loss": 0.3}), json!([])),
        (json!({"loss": 0.1, "burst": 2}), json!([])),
        (json!({"delay": 1, "jitter": 2}), json!([])),
        (json!({"sleep": 0.2}), json!([])),
        (json!({"jitter": 2, "link_failure": 0.2}), json!([])),
        (json!({"loss": 0.3}), calm),
    ] {
        assert!(push_diging(faults.clone(), events.clone()).error > Some(1e-4), "{faults}");
        let run = push_diging(with(faults.clone(), json!({"on_loss": "catch-up"})), events);
        assert_eq!(run.status, frodo_core::Status::Converged, "{faults}");
        assert_near(&run.states[0], &FIXTURE_OPTIMUM, 1e-8);
    }
}

#[test]
fn catching_up_changes_nothing_while_every_packet_arrives() {
    let [plain, catching_up] =
        ["hold", "catch-up"].map(|on_loss| push_diging(json!({"on_loss": on_loss}), json!([])));
    assert_eq!(plain.rounds, catching_up.rounds);
    assert_near(&plain.states.concat(), &catching_up.states.concat(), 1e-12);
}
