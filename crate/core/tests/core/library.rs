//! The methods that are rule files, on the reference fixture.

mod defaults;

use frodo_core::Status;
use serde_json::json;

use crate::reference::{miss, optimum, rounds_in};
use crate::*;

/// Each file in a folder of the crate, by its kind.
pub fn files(folder: &str) -> Vec<(String, String)> {
    let paths = std::fs::read_dir(format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let paths = paths.map(|file| file.unwrap().path()).filter(|path| path.is_file());
    paths
        .map(|path| {
            (
                path.file_stem().unwrap().to_str().unwrap().to_owned(),
                std::fs::read_to_string(path).unwrap(),
            )
        })
        .collect()
}

#[test]
fn each_rule_gives_the_reference_value_that_its_file_states() {
    let mut checked = 0;
    for (kind, text) in files("rules") {
        let Some(stated) = text.lines().find_map(|line| line.strip_prefix("# reference: ")) else {
            continue;
        };
        let numbers: Vec<f64> = stated.split(' ').filter_map(|word| word.parse().ok()).collect();
        let scenario = |seed: u64| {
            fixture(
                false,
                json!({"seed": seed, "methods": [{"kind": kind}], "stop": exactly(4000)}),
            )
        };
        if stated.starts_with("rests") {
            let distance = miss(&first(&scenario(0)).states, &optimum());
            assert!((distance / numbers[0] - 1.0).abs() < 1e-4, "{kind}: {distance}");
        } else {
            // A range is that of ten runs with other random numbers, so our median must lie in it.
            let mut rounds: Vec<_> =
                (0..11).map(|seed| rounds_in(&optimum(), scenario(seed)) as f64).collect();
            rounds.sort_by(f64::total_cmp);
            assert!(
                (numbers[0] - 2.0..=numbers[numbers.len() - 1] + 2.0).contains(&rounds[5]),
                "{kind}: {rounds:?}"
            );
        }
        checked += 1;
    }
    assert!(checked >= 21);
}

#[test]
fn frodo_with_exact_diffusion_settles_on_the_ring_as_the_reference_does() {
    let method = json!({"kind": "frodo-diffusion", "alpha": 1.9, "beta": 0.7, "T": 20});
    let run = first(&preset(
        "ill-conditioned",
        json!({"network": {"kind": "ring"}, "start": points(json!([[0, 1]])), "methods": [method]}),
    ));
    assert!(run.settled.unwrap().abs_diff(91) <= 2, "{:?}", run.settled);
}

#[test]
fn variance_reduction_is_exact_with_minibatches_where_tracking_is_not() {
    let rows: String = (0..60)
        .map(|row| format!("\n{},{},{}", row % 7, row % 5, u8::from(row % 3 == 0)))
        .collect();
    let problem = json!({"kind": "data", "table": format!("a,b,y{rows}"), "label": "y", "agents": 3, "batch": 4});
    let methods = json!([{"kind": "gt-svrg"}, {"kind": "aug-dgm"}]);
    let runs = run(&json!({"version": 1, "problem": problem, "methods": methods, "stop": {"rounds": 20000, "tolerance": 1e-8}})).runs;
    assert_eq!((runs[0].status, runs[1].status), (Status::Converged, Status::RoundLimit));
    // Two minibatches a round, and five for a full gradient in every twentieth.
    let rounds = runs[0].rounds as u64;
    assert_eq!(runs[0].gradients, 3 * (2 * rounds + 5 * rounds.div_ceil(20)));
}

#[test]
fn trimming_more_than_an_agent_hears_gets_a_warning() {
    let warnings = |network: &str| {
        first(&fixture(false, json!({"network": {"kind": network}, "methods": [{"kind": "bridge"}], "stop": exactly(1)}))).warnings
    };
    assert!(warnings("complete").is_empty() && warnings("ring")[0].contains("too few"));
}
