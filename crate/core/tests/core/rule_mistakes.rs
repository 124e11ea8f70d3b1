//! Rules that are refused, or stopped at a limit.

mod notation;

use frodo_core::{ErrorKind, Scenario, Status};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::rules::{DIGING, TRACKING};
use crate::*;

fn with_rule(method: Value) -> Value {
    fixture(false, json!({"methods": [method], "stop": exactly(60)}))
}

fn refusal(method: Value) -> String {
    Scenario::from_json(with_rule(method).to_string()).unwrap_err().to_string()
}

#[test]
fn a_mistake_has_its_line_and_column_and_what_was_meant() {
    for (text, line, column, cause) in [
        ("parameter alpha = 1\nround:\n  x = x - alhpa*grad(x)", 3, 11, "did you mean alpha?"),
        ("round:\n  x = gard(x)", 2, 7, "did you mean grad?"),
        ("round:\n  x = average(x)", 2, 7, "did you mean mix?"),
        ("round:\n  x = x / l", 2, 11, "did you mean L?"),
        ("round:\n  x = X", 2, 7, "did you mean x?"),
        ("round:\n  x = x - y", 2, 11, "is never assigned"),
        ("rounds:\n  x = 1", 1, 1, "did you mean round?"),
        ("param a = 1\nround: x = a", 1, 1, "did you mean parameter?"),
        ("x = mix(x)", 1, 1, "indented below \"round:\""),
        ("", 1, 1, "a rule needs \"round:\""),
        ("round:", 1, 6, "expected an indented line"),
        ("round\n  x = 1", 1, 6, "expected \":\""),
        ("round:\n  x = 2x", 2, 8, "a product needs its *"),
        ("round:\n  x = k(x)", 2, 7, "a product needs its *"),
        ("round:\n  x = mix(x", 2, 12, "expected \")\""),
        ("round:\n  x = 0,5*x", 2, 8, "expected the end of the line"),
        ("round:\n  x = top(x)", 2, 7, "top(v, j) takes 2 arguments"),
        ("round:\n  x = grad", 2, 7, "write grad(v)"),
        ("round:\n  x = ∇f(x)", 2, 7, "grad(x)"),
        ("round:\n  x = x[1]", 2, 8, "whole vectors"),
        ("round:\n    x = 1\n  x = 2", 3, 3, "indentation"),
        ("round:\n  x = 1\n    x = 2", 3, 5, "indentation"),
        ("round:\n  m = 0.9*m", 2, 3, "m is already the least curvature"),
        ("parameter a = 1\nround:\n  a = 2", 3, 3, "a is already a parameter"),
        ("parameter kind = 1\nround: x = 1", 1, 11, "cannot be called kind"),
        ("parameter a = b\nparameter b = 1\nround: x = a", 1, 15, "unknown name b"),
        ("parameter a = k\nround: x = a", 1, 15, "a default can use only"),
        ("parameter a = 1/0\nround: x = a", 1, 15, "a finite number"),
        ("parameter a = 2 from 0 to 1\nround: x = a", 1, 15, "from 0 to 1"),
        ("parameter K = 2.5\nround:\n  repeat K: x = 1", 1, 15, "a whole number"),
        ("round:\n  if norm(x) > 1: x = 1", 2, 6, "norm(x) can differ between agents"),
        ("round:\n  repeat c: x = 1\n  c = mean(1)", 2, 10, "c can differ between agents"),
        ("round:\n  if k = 1: x = 1", 2, 8, "=="),
        ("round:\n  if k: x = 1", 2, 6, "expected a condition"),
        ("round:\n  if 1 < k < 3: x = 1", 2, 6, "expected a value"),
        ("round:\n  x = chance(0.5)", 2, 7, "expected a value"),
        ("round:\n  while k > 0: x = 1", 2, 3, "the only loop"),
        ("round:\n  x = prox(x, x)", 2, 15, "must be a number"),
        ("round:\n  x = quantize(x, 1)", 2, 19, "from 2 to 52"),
        ("round:\n  x = memory(x, 0.5, k)", 2, 22, "only numbers, parameters and"),
        ("round:\n  repeat 2: x = memory(x, 0.5, 3)", 2, 17, "one value in every round"),
        ("round:\n  repeat 1e9: x = 1", 2, 10, "from 0 to 1000"),
        ("round:\n  repeat 200:\n    repeat 200: x = 1", 3, 12, "at most 10000 passes"),
    ] {
        let found = refusal(rule(text));
        let place = format!("method 1, text: line {line}, column {column}: ");
        assert!(found.starts_with(&place) && found.contains(cause), "{text:?}: {found}");
    }
}

#[test]
fn a_rule_beyond_a_limit_is_refused() {
    let numbered = |line: &str, count: usize| {
        (0..count).map(|at| line.replace('@', &at.to_string())).collect::<String>()
    };
    let nested: String = (1..9).map(|depth| format!("{}if k > 0:\n", " ".repeat(depth))).collect();
    for (text, cause) in [
        (format!("round:\n{}", " x = x\n".repeat(2000)), "10000 characters"),
        (format!("round: x = {}x", "x+".repeat(2000)), "too long"),
        (format!("round: x = {}x{}", "(".repeat(100), ")".repeat(100)), "too deeply"),
        (format!("round:\n{}", numbered(" v@ = x\n", 70)), "64 variables"),
        (format!("{}round: x = 1", numbered("parameter p@ = 1\n", 40)), "32 parameters"),
        (format!("round:\n{}", " x = mix(x)\n".repeat(40)), "32 places"),
        (format!("round:\n{nested}         x = 1"), "4 deep"),
    ] {
        assert!(refusal(rule(&text)).contains(cause), "{cause}");
    }
    assert!(
        refusal(with(rule(DIGING), json!({"alhpa": 1})))
            .contains("the fields here are kind, title, text, alpha")
    );
    assert!(
        refusal(with(rule(TRACKING), json!({"T": 2.5})))
            .contains("memory length (T): expected a whole number")
    );
}

#[test]
fn memory_for_variables_and_for_messages_under_way_is_counted_before_it_is_taken() {
    let problem =
        json!({"kind": "preset", "name": "random-quadratics", "agents": 2000, "dimension": 100});
    for (text, loss) in
        [("round: x = memory(x, 0.5, 5000)", 0.0), ("round:\n repeat k: x = mix(x)", 0.1)]
    {
        let scenario = json!({"version": 1, "problem": problem, "network": {"kind": "ring"}, "faults": {"loss": loss}, "methods": [rule(text)]});
        assert_eq!(
            Scenario::from_json(scenario.to_string()).unwrap_err().kind(),
            ErrorKind::MemoryLimit
        );
    }
}

#[test]
fn a_memory_that_follows_the_problem_is_counted_too() {
    let problem =
        json!({"kind": "preset", "name": "random-quadratics", "agents": 2000, "dimension": 100});
    for text in [
        "round: x = memory(x, 0.5, n)",
        "round: x = memory(x, 0.5, ceil(50*L/m))",
        "parameter T = n\nround: x = memory(x, 0.5, T)",
    ] {
        let run = first(&json!({"version": 1, "problem": problem, "methods": [rule(text)]}));
        assert!(run.explanation.unwrap().contains("too much memory"), "{text}");
    }
}

#[test]
fn compression_is_not_counted_as_more_messages() {
    let problem =
        json!({"kind": "preset", "name": "random-quadratics", "agents": 10, "dimension": 10_000});
    for kind in ["choco", "ef21", "lead"] {
        let scenario = json!({"version": 1, "problem": problem, "network": {"kind": "ring"}, "faults": {"loss": 0.1}, "methods": [{"kind": kind}]});
        assert_eq!(Scenario::from_json(scenario.to_string()).err(), None, "{kind}");
    }
}

#[test]
fn a_limit_that_only_a_run_can_meet_stops_it_with_the_place() {
    for (text, verdict, cause) in [
        (
            "round:\n repeat k^2: x = x",
            "cannot go on in round 32",
            "line 2, column 9: this count must be a whole number from 0 to 1000, but is 1024",
        ),
        (
            "round:\n repeat 3*k:\n  repeat 3*k: x = x",
            "cannot go on in round 34",
            "at most 10000 passes",
        ),
        ("round:\n repeat L / 4: x = x", "cannot run", "but is 2.5"),
        (
            "parameter a = sqrt(1 - L)\nround: x = a",
            "cannot run",
            "line 1, column 15: a must be a finite number",
        ),
    ] {
        let run = first(&with_rule(rule(text)));
        assert_eq!((run.status, run.verdict.as_str()), (Status::Unsupported, verdict));
        assert!(run.explanation.as_ref().unwrap().contains(cause), "{:?}", run.explanation);
    }
}

const PIECES: &[&str] = &[
    "x",
    "y",
    "k",
    "alpha",
    "T",
    "L",
    "0",
    "2",
    "1e300",
    "-",
    "+",
    "*",
    "/",
    "^",
    "(",
    ")",
    ",",
    "=",
    ":",
    "\n",
    "\n    ",
    "\n        ",
    "#",
    "é",
    "mix(",
    "push(",
    "mean(",
    "grad(",
    "norm(",
    "top(",
    "solve(",
    "memory(",
    "repeat ",
    "if ",
    "else",
    " < ",
    " and ",
    "chance(",
];

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_rule_is_refused_with_a_place_or_runs(
        source in prop::sample::select(vec![DIGING, TRACKING]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..6_usize, prop::sample::select(PIECES)), 1..3),
    ) {
        let mut text: Vec<char> = source.chars().collect();
        for (place, removed, piece) in edits {
            let at = place.index(text.len());
            text.splice(at..text.len().min(at + removed), piece.chars());
        }
        let scenario = fixture(false, json!({"methods": [rule(&String::from_iter(text))], "stop": exactly(3)}));
        match Scenario::from_json(scenario.to_string()) {
            Ok(scenario) => frodo_core::Simulation::new(&scenario).step(2),
            Err(error) => prop_assert!(error.place().contains("line "), "{error}"),
        }
    }
}
