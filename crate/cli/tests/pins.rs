//! What a release printed, this build prints too. Stored links depend on that.
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn printed(command: &str, input: &Value) -> Value {
    let mut child = Command::new(env!("CARGO_BIN_EXE_frodo"))
        .current_dir(ROOT)
        .args([command, "-", "--json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.to_string().as_bytes()).unwrap();
    serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap()
}

/// The first place at which `found` differs from a pin. It may have more fields, and more
/// coordinates than the four that a pin keeps of a point.
fn difference(pinned: &Value, found: &Value, tolerance: f64) -> Option<String> {
    let inside = |key: &dyn std::fmt::Display, pinned, found| {
        difference(pinned, found, tolerance).map(|place| format!("/{key}{place}"))
    };
    match (pinned, found) {
        (Value::Object(fields), Value::Object(_)) => {
            fields.iter().find_map(|(name, field)| inside(name, field, &found[name]))
        }
        (Value::Array(items), Value::Array(others))
            if items.len() == others.len()
                || items.len() == 4 && others.len() > 4 && items[0].is_number() =>
        {
            (0..items.len()).find_map(|index| inside(&index, &items[index], &others[index]))
        }
        _ => {
            let is_near = |(a, b): (f64, f64)| (a - b).abs() <= tolerance * (1.0 + a.abs());
            let agrees =
                pinned == found || pinned.as_f64().zip(found.as_f64()).is_some_and(is_near);
            (!agrees).then(|| format!(": {found}, and not {pinned}"))
        }
    }
}

fn check(file: &str) {
    let lines = std::fs::read_to_string(format!("{ROOT}/tests/pins/{file}.jsonl")).unwrap();
    let broken = |line: &str| {
        let pin: Value = serde_json::from_str(line).unwrap();
        let found = match pin.get("study") {
            Some(study) => printed("study", study),
            None => printed("run", &pin["scenario"]),
        };
        // A neural network works in single precision, with whatever SIMD the processor has.
        let tolerance = if pin["scenario"]["problem"]["name"] == "mnist" { 1e-4 } else { 1e-9 };
        difference(&pin["report"], &found, tolerance)
            .map(|place| format!("{} {place}", pin["name"]))
    };
    let failures: Vec<String> = lines.lines().filter_map(broken).collect();
    assert!(!lines.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn methods_and_their_defaults() {
    check("methods");
}

#[test]
fn faults() {
    check("faults");
}

#[test]
fn events() {
    check("events");
}

#[test]
fn methods_written_as_rules() {
    check("rules");
}

#[test]
fn graphs_and_weights() {
    check("networks");
}

#[test]
fn presets_and_starts() {
    check("problems");
}

#[test]
fn studies_and_their_draws() {
    check("studies");
}
