//! What a release printed, this build prints too. Stored links depend on that.
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// What the command prints for a pin, which holds a scenario, a study, or the words of a command.
fn printed(pin: &Value) -> String {
    let (words, input) = match (pin["words"].as_array(), pin.get("study")) {
        (Some(words), _) => {
            (words.iter().map(|word| word.as_str().unwrap()).collect(), pin.get("input"))
        }
        (None, Some(study)) => (vec!["study", "-", "--json"], Some(study)),
        (None, None) => (vec!["run", "-", "--json"], pin.get("scenario")),
    };
    let mut child = Command::new(env!("CARGO_BIN_EXE_frodo"))
        .current_dir(ROOT)
        .args(words)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let input = input.map_or(String::new(), Value::to_string);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success(),
        "{}: {}",
        pin["name"],
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Text as a list of lines, each with its words and numbers by their positions. Numbers can then be
/// compared within a tolerance, and a table may gain columns at its end.
fn as_cells(text: &str) -> Value {
    let cell = |(position, word): (usize, &str)| {
        (position.to_string(), word.parse::<f64>().map_or(word.into(), Value::from))
    };
    let cells = |line: &str| line.split([',', ' ', '<', '>']).enumerate().map(cell).collect();
    text.lines().map(|line| Value::Object(cells(line))).collect()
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
        let (pinned, found) = match pin["text"].as_str() {
            Some(text) => (as_cells(text), as_cells(&printed(&pin))),
            None => (pin["report"].clone(), serde_json::from_str(&printed(&pin)).unwrap()),
        };
        // A neural network works in single precision, with whatever SIMD the processor has.
        let usual = if pin["scenario"]["problem"]["name"] == "mnist" { 1e-4 } else { 1e-9 };
        difference(&pinned, &found, pin["tolerance"].as_f64().unwrap_or(usual))
            .map(|place| format!("{} {place}", pin["name"]))
    };
    let failures: Vec<String> = lines.lines().filter_map(broken).collect();
    assert!(!lines.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn methods_and_their_defaults() {
    check("9b8f737/methods");
}

#[test]
fn faults() {
    check("9b8f737/faults");
}

#[test]
fn events() {
    check("9b8f737/events");
}

#[test]
fn methods_written_as_rules() {
    check("9b8f737/rules");
}

#[test]
fn graphs_and_weights() {
    check("9b8f737/networks");
}

#[test]
fn presets_and_starts() {
    check("9b8f737/problems");
}

#[test]
fn studies_and_their_draws() {
    check("9b8f737/studies");
}

mod second_release {
    use super::check;

    #[test]
    fn methods_and_their_defaults() {
        check("25d9053/methods");
    }

    #[test]
    fn faults_and_events() {
        check("25d9053/faults");
    }

    #[test]
    fn the_language_of_rules() {
        check("25d9053/rules");
    }

    #[test]
    fn problems_and_graphs() {
        check("25d9053/problems");
    }

    #[test]
    fn certificates() {
        check("25d9053/certificates");
    }

    #[test]
    fn tables_graphs_and_cases_from_files() {
        check("25d9053/files");
    }

    #[test]
    fn printed_and_stored_formats() {
        check("25d9053/formats");
    }

    #[test]
    fn built_in_studies() {
        check("25d9053/studies");
    }
}
