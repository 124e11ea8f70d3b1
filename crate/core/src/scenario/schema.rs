//! A JSON Schema for scenarios, from the same tables as the reader's checks.
//!
//! It cannot tell whether sizes fit together, or a formula parses. The reader has the last word.

use serde_json::{Map, Value, json};

use crate::limits;
use crate::method::METHODS;
use crate::network::{FAULTS, WeightRule};
use crate::parameter::{Control, Domain, Parameter};
use crate::problem::gallery::PRESETS;
use crate::problem::gallery::WORKLOADS;
use crate::scenario::{DATA_OPTIONS, NetworkKind};

fn whole(least: usize, most: u64) -> Value {
    json!({"type": "integer", "minimum": least, "maximum": most})
}

fn list(items: Value) -> Value {
    json!({"type": "array", "items": items})
}

fn setting(Control { label, help, domain, .. }: &Control) -> Value {
    let gain = json!({"type": "number", "minimum": 0});
    let mut schema = match *domain {
        Domain::Number { min, max, .. } => {
            json!({"type": "number", "minimum": min, "maximum": max})
        }
        Domain::Gain { .. } => json!({"anyOf": [gain, list(gain.clone())]}),
        Domain::Count { min, max, .. } => whole(min, max as u64),
        Domain::Choice { options } => json!({"enum": options}),
    };
    (schema["title"], schema["description"]) = (json!(label), json!(help));
    schema
}

/// An object with these properties and parameters, and no others.
fn object<Facts>(required: &[&str], properties: Value, parameters: &[Parameter<Facts>]) -> Value {
    let mut properties: Map<_, _> = properties.as_object().cloned().unwrap_or_default();
    properties.extend(
        parameters
            .iter()
            .map(|Parameter { control, .. }| (control.name.to_owned(), setting(control))),
    );
    json!({"type": "object", "required": required, "properties": properties, "additionalProperties": false})
}

/// Objects that are told apart by their `kind`, each with its required fields and its properties.
fn kinds(shared: &Value, kinds: &[(&str, &[&str], Value)]) -> Vec<Value> {
    let variant = |(kind, required, properties): &(&str, &[&str], Value)| {
        let mut all = json!({"kind": {"const": kind}});
        for (name, schema) in
            [shared, properties].into_iter().filter_map(Value::as_object).flatten()
        {
            all[name] = schema.clone();
        }
        object::<()>(&[&["kind"], *required].concat(), all, &[])
    };
    kinds.iter().map(variant).collect()
}

/// The JSON Schema of scenarios.
pub fn schema() -> Value {
    let (number, size, text) = (
        json!({"type": "number"}),
        json!({"type": "number", "minimum": 0}),
        json!({"type": "string"}),
    );
    let (agent, round, point) =
        (whole(1, limits::AGENTS as u64), whole(0, limits::ROUNDS as u64), list(number.clone()));
    let formula = json!({"type": "string", "maxLength": limits::FORMULA_LENGTH});
    let matrix = json!({"anyOf": [point, list(point.clone())]});
    let agents = |items: Value| json!({"agents": {"type": "array", "items": items, "minItems": 1, "maxItems": limits::AGENTS}});
    let plain = |required: &[&str], properties| object::<()>(required, properties, &[]);

    let mut problems = kinds(
        &Value::Null,
        &[
            ("formulas", &["agents"], agents(formula.clone())),
            (
                "quadratics",
                &["agents"],
                agents(plain(&["a", "b"], json!({"a": matrix, "b": point}))),
            ),
            (
                "power-grid",
                &["case"],
                json!({"case": text, "outages": list(json!({"type": "integer", "minimum": 1}))}),
            ),
        ],
    );
    let columns = json!({"kind": {"const": "data"}, "table": text, "label": text, "positive": text, "group": text, "agents": agent});
    problems.push(object(&["kind", "table", "label"], columns, DATA_OPTIONS));
    problems.extend(PRESETS.iter().chain(WORKLOADS).map(|preset| {
        let name = json!({"const": preset.name, "description": preset.story});
        object(&["kind", "name"], json!({"kind": {"const": "preset"}, "name": name, "agents": whole(1, preset.most_agents as u64)}), preset.options)
    }));
    let methods = METHODS.iter().map(|entry| {
        object(
            &["kind"],
            json!({"kind": {"const": entry.kind, "description": entry.summary}}),
            entry.parameters,
        )
    });
    let network = plain(
        &[],
        json!({
            "kind": {"enum": NetworkKind::ALL.map(|(name, _)| name)},
            "weights": {"enum": WeightRule::ALL.map(|(name, _)| name)},
            "edges": list(json!({"type": "array", "items": number, "minItems": 2, "maxItems": 3})),
            "directed": {"type": "boolean"},
            "probability": {"type": "number", "minimum": 0, "maximum": 1},
            "radius": size,
            "positions": list(point.clone()),
        }),
    );
    let starts = kinds(
        &Value::Null,
        &[
            ("points", &["points"], json!({"points": list(point.clone())})),
            ("circle", &[], json!({"radius": size})),
            ("box", &[], json!({"low": number, "high": number})),
            ("random-weights", &[], Value::Null),
        ],
    );
    let constraints = kinds(
        &json!({"agent": agent}),
        &[
            ("box", &["low", "high"], json!({"low": point, "high": point})),
            ("ball", &["centre", "radius"], json!({"centre": point, "radius": size})),
            ("half-space", &["normal", "offset"], json!({"normal": point, "offset": number})),
        ],
    );
    let (faults, link) = (object(&[], Value::Null, FAULTS), json!({"from": agent, "to": agent}));
    let events = kinds(
        &json!({"round": round}),
        &[
            ("leave", &["round", "agent"], json!({"agent": agent})),
            ("join", &["round", "agent"], json!({"agent": agent})),
            ("cut", &["round", "from", "to"], link.clone()),
            ("restore", &["round", "from", "to"], link),
            ("corrupt", &["round", "agent"], json!({"agent": agent, "size": size})),
            ("move", &["round", "point"], json!({"agent": agent, "point": point})),
            (
                "objective",
                &["round", "agent"],
                json!({"agent": agent, "formula": formula, "a": matrix, "b": point}),
            ),
            ("network", &["round", "network"], json!({"network": network})),
            ("faults", &["round", "set"], json!({"set": faults})),
            (
                "parameters",
                &["round", "method", "set"],
                json!({"method": whole(1, limits::METHODS as u64), "set": {"type": "object"}}),
            ),
        ],
    );
    let mut schema = plain(
        &["version", "problem"],
        json!({
            "$schema": text,
            "version": {"const": 1},
            "seed": whole(0, limits::SEED),
            "problem": {"oneOf": problems},
            "constraints": list(json!({"oneOf": constraints})),
            "network": network,
            "start": {"oneOf": starts},
            "methods": {"type": "array", "items": {"oneOf": methods.collect::<Vec<_>>()}, "minItems": 1, "maxItems": limits::METHODS},
            "faults": faults,
            "events": list(json!({"oneOf": events})),
            "stop": plain(&[], json!({"rounds": round, "tolerance": size, "hold": whole(1, limits::ROUNDS as u64), "relative": {"type": "boolean"}})),
        }),
    );
    (schema["$schema"], schema["title"]) =
        (json!("http://json-schema.org/draft-07/schema#"), json!("A FrODO playground scenario"));
    schema
}
