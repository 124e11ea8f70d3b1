//! The estimate of a scenario's memory is no lower than what its runs take, as the allocator counts it.
#![allow(unsafe_code, clippy::unwrap_used)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use frodo_core::internals::method::METHODS;
use frodo_core::internals::scenario::Cost;
use frodo_core::{ErrorKind, Scenario};
use serde_json::{Value, json};

thread_local! {
    /// The bytes that this thread holds, and the most that it has held.
    static HELD: Cell<[isize; 2]> = const { Cell::new([0; 2]) };
}

fn note(change: isize) {
    let [now, peak] = HELD.get();
    HELD.set([now + change, peak.max(now + change)]);
}

struct Counting;

// SAFETY: both methods hand their arguments to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        note(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// A ring of agents with quadratics, with some fields replaced. It runs until just after its last event.
fn scenario([agents, dimension]: [usize; 2], fields: Value) -> String {
    let problem = json!({"kind": "preset", "name": "random-quadratics", "agents": agents, "dimension": dimension});
    let rounds = fields["events"].as_array().map_or(0, Vec::len) + 12;
    let mut whole = json!({
        "version": 1, "problem": problem, "network": {"kind": "ring"},
        "methods": [{"kind": "dgd"}], "stop": {"rounds": rounds, "tolerance": 0},
    });
    whole.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    whole.to_string()
}

/// The most bytes that a run holds, and their estimate.
fn measure(json: &str) -> [f64; 2] {
    HELD.set([0; 2]);
    let scenario = Scenario::from_json(json).unwrap();
    let held = HELD.get()[0];
    HELD.set([held; 2]);
    drop(frodo_core::run(&scenario));
    [HELD.get()[1] as f64, Cost::of(&scenario).bytes]
}

/// A name, and the scenario with some number of events or methods.
type Case = (String, Box<dyn Fn(usize) -> String>);

/// Compares what is added between a count and its double, which leaves out what every run needs anyway.
fn check(cases: Vec<Case>, count: usize) {
    let wrong = |(name, json): Case| {
        let [few, many] = [count, 2 * count].map(|count| measure(&json(count)));
        let share = (many[0] - few[0]) / (many[1] - few[1]);
        (!(0.02..=1.0).contains(&share)).then(|| format!("{name} takes {share:.2} of its estimate"))
    };
    // Tables that are filled on first use must not count.
    measure(&cases[0].1(1));
    let failures: Vec<String> = cases.into_iter().filter_map(wrong).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// A rule with a long text, which compiles to many instructions.
fn long_rule() -> Value {
    let lines = "    x = x - alpha*tanh(g)/(1 + abs(x))\n".repeat(100);
    json!({"kind": "rule", "text": format!("parameter alpha = 1e-9\nround:\n    g = grad(x)\n{lines}")})
}

#[test]
fn it_covers_many_events_of_each_kind() {
    type Event = fn(usize) -> Value;
    let kinds: [(&str, Event); 9] = [
        ("cuts", |at| json!({"kind": "cut", "from": 1 + at / 100, "to": 101 + at % 100})),
        ("lies", |at| json!({"kind": "lie", "agent": at + 1, "point": vec![1; 8]})),
        ("leaves", |at| json!({"kind": "leave", "agent": at + 1})),
        ("networks", |_| json!({"kind": "network", "network": {"kind": "random"}})),
        (
            "objectives",
            |at| json!({"kind": "objective", "agent": at + 1, "a": vec![1; 8], "b": vec![1; 8]}),
        ),
        // The kinds from here on also fit two agents.
        ("faults", |at| json!({"kind": "faults", "set": {"loss": 1e-3 * at as f64}})),
        ("moves", |_| json!({"kind": "move", "point": vec![1; 8]})),
        ("corruptions", |_| json!({"kind": "corrupt", "agent": 1})),
        ("parameters", |_| json!({"kind": "parameters", "method": 1, "set": {"alpha": 1e-8}})),
    ];
    let mut cases: Vec<Case> = Vec::new();
    let few = kinds.into_iter().skip(5).map(|kind| (kind, 2));
    for ((name, event), agents) in kinds.into_iter().map(|kind| (kind, 200)).chain(few) {
        let json = move |count: usize| {
            let timed = |at: usize| {
                let mut own = event(at);
                own["round"] = json!(at + 1);
                own
            };
            let events: Vec<Value> = (0..count).map(timed).collect();
            let first = if name == "parameters" { long_rule() } else { json!({"kind": "dgd"}) };
            let methods = json!([first, {"kind": "push-pull"}]);
            scenario([agents, 8], json!({"events": events, "methods": methods}))
        };
        cases.push((format!("{name} with {agents} agents"), Box::new(json)));
    }
    check(cases, 60);
}

#[test]
fn it_covers_many_methods_of_each_kind() {
    let mut cases: Vec<Case> = Vec::new();
    let listed = METHODS.iter().map(|entry| json!({"kind": entry.kind}));
    for method in listed.chain([long_rule()]) {
        for (size, faults) in [
            ([1, 1], json!({})),
            ([100, 1], json!({})),
            ([10, 20], json!({"delay": 4, "loss": 0.1})),
            (
                [100, 1],
                json!({"delay": 8, "link_failure": 0.1, "loss": 0.1, "sleep": 0.1, "on_loss": "catch-up"}),
            ),
        ] {
            let (name, method) =
                (format!("{} at {size:?} with {faults}", method["kind"]), method.clone());
            let json = move |count| {
                let network = json!({"kind": "small-world", "neighbours": 3});
                scenario(
                    size,
                    json!({"methods": vec![&method; count], "faults": faults, "network": network}),
                )
            };
            cases.push((name, Box::new(json)));
        }
    }
    check(cases, 2);
}

#[test]
fn cuts_take_memory_in_proportion_to_their_number() {
    let held = |count: usize| {
        let cut = |at: usize| json!({"round": at + 1, "kind": "cut", "from": 1 + at / 40, "to": 41 + at % 40});
        measure(&scenario([80, 1], json!({"events": (0..count).map(cut).collect::<Vec<_>>()})))[0]
    };
    assert!(held(1600) < 4.2 * held(400));
}

#[test]
fn rules_whose_memory_follows_the_problem_are_checked_together() {
    // On this ring the count is 10,000, so each rule alone takes 0.8 GB.
    let text =
        "round:\n    x = mix(x) - 1e-9*memory(grad(x), 0.5, min(10000, ceil(1/(1 - sigma)^2)))";
    let json = scenario(
        [100, 100],
        json!({"methods": vec![json!({"kind": "rule", "text": text}); 3], "stop": {"rounds": 0}}),
    );
    match Scenario::from_json(&json) {
        Ok(_) => assert!(measure(&json)[0] < 1.5e9),
        Err(error) => assert_eq!(error.kind(), ErrorKind::MemoryLimit, "{error}"),
    }
}
