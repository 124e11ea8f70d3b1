//! A run on several threads.

use std::sync::Mutex;
use std::thread::{self, ThreadId};

use frodo_core::{Objective, Scenario};
use serde_json::json;

use crate::{exactly, rule, run};

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap().install(work)
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let kinds = ["nids", "ecado", "admm", "dane", "c-admm", "relaxed-admm"];
    let mut methods = kinds.map(|kind| json!({"kind": kind})).to_vec();
    methods.push(rule("round:\n x = mix(solve(x, 0.5))"));
    for (name, faults) in [
        ("logistic", json!({})),
        ("logistic", json!({"sleep": 0.3, "gradient_noise": 0.01})),
        ("power-grid-14", json!({})),
    ] {
        let scenario = json!({
            "version": 1, "problem": {"kind": "preset", "name": name}, "network": {"kind": "ring"},
            "faults": faults, "methods": methods, "stop": exactly(2),
            "events": [{"round": 2, "kind": "leave", "agent": 3}],
        });
        let alone = json!(run(&scenario));
        assert!(alone["runs"].as_array().unwrap().iter().all(|run| run["rounds"] == 2));
        assert_eq!(json!(on_threads(3, || run(&scenario))), alone, "{name}");
    }
}

#[test]
fn a_callers_own_functions_stay_on_its_thread() {
    static SEEN: Mutex<Vec<ThreadId>> = Mutex::new(Vec::new());
    struct Bowl;
    impl Objective for Bowl {
        fn value(&self, x: &[f64]) -> f64 {
            x.iter().map(|own| own * own / 2.0).sum()
        }

        fn gradient(&self, x: &[f64], out: &mut [f64]) {
            SEEN.lock().unwrap().push(thread::current().id());
            out.copy_from_slice(x);
        }

        fn hessian_times(&self, _: &[f64], direction: &[f64], out: &mut [f64]) {
            out.copy_from_slice(direction);
        }

        fn is_convex(&self) -> bool {
            true
        }
    }
    let agents = (0..20).map(|_| Box::new(Bowl) as _).collect();
    let rest = json!({"version": 1, "methods": [{"kind": "nids"}], "stop": exactly(30)});
    let scenario = Scenario::from_objectives(2000, agents, rest.to_string()).unwrap();
    let own = on_threads(3, || (frodo_core::run(&scenario), thread::current().id()).1);
    let seen = SEEN.lock().unwrap();
    assert!(seen.len() >= 600 && seen.iter().all(|&id| id == own));
}
