//! Each limit is refused by a process that has too little memory to try what it forbids.
#![cfg(target_os = "linux")]
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::{Command, Stdio};

use base64::Engine;
use serde_json::{Value, json};

/// In KB. Less than a third of what a run may have.
const CAP: usize = 450_000;

#[track_caller]
fn assert_refused(file: &str, input: &[u8], cause: &str) {
    let script = format!("ulimit -v {CAP} && exec \"$0\" run \"$1\"");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_frodo"), file]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It may refuse before it has read everything.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(2) && message.contains(cause),
        "{}: {message}",
        output.status
    );
}

#[test]
fn every_limit_of_a_scenario_is_refused_under_a_memory_cap() {
    let preset = |options: Value| {
        let mut problem = json!({"kind": "preset", "name": "random-quadratics"});
        problem.as_object_mut().unwrap().extend(options.as_object().unwrap().clone());
        json!({"version": 1, "problem": problem})
    };
    let with = |name: &str, value: Value, mut scenario: Value| {
        scenario[name] = value;
        scenario
    };
    let formula =
        |text: String| json!({"version": 1, "problem": {"kind": "formulas", "agents": [text]}});
    let crowd = || preset(json!({"agents": 10_000}));
    for (scenario, cause) in [
        (preset(json!({"agents": 10_001})), "from 1 to 10000"),
        (preset(json!({"dimension": 1_000_000_000})), "from 1 to 10000"),
        (formula("x10001".to_owned()), "10000"),
        (formula("x+".repeat(5001) + "x"), "10000"),
        (formula("(".repeat(201) + "x" + &")".repeat(201)), "200"),
        (with("methods", json!([{"kind": "frodo", "memory": 10_001}]), crowd()), "from 1 to 10000"),
        (with("stop", json!({"rounds": 10_000_001}), crowd()), "from 0 to 10000000"),
        (preset(json!({"agents": 10_000, "dimension": 10_000})), "the limit is 1.5 GB"),
        (
            with("methods", json!([{"kind": "frodo", "memory": 10_000}]), crowd()),
            "the limit is 1.5 GB",
        ),
        (with("faults", json!({"loss": 0.1}), crowd()), "the limit is 1.5 GB"),
        (preset(json!({"name": "mnist", "model": "thesis", "agents": 20})), "the limit is 1.5 GB"),
    ] {
        assert_refused("-", scenario.to_string().as_bytes(), cause);
    }
}

#[test]
fn a_huge_file_is_refused_unread_and_a_dense_one_unparsed() {
    let path = format!("{}/huge.json", env!("CARGO_TARGET_TMPDIR"));
    std::fs::File::create(&path).unwrap().set_len(100_000_001).unwrap();
    assert_refused(&path, b"", "100 MB at most");
    assert_refused(
        "-",
        format!("[{}0]", "0,".repeat(11_000_000)).as_bytes(),
        "10 million values at most",
    );
}

#[test]
fn a_link_that_unpacks_to_gigabytes_is_refused() {
    // A flushed block stands alone, so one megabyte of spaces can be packed once and repeated.
    let mut packer = flate2::write::DeflateEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(&[b' '; 1 << 20]).and_then(|()| packer.flush()).unwrap();
    let packed = [&[0x78, 0xda], &packer.get_ref().repeat(4096)[..]].concat();
    let link = format!("#v1={}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed));
    assert_refused("-", link.as_bytes(), "a link can unpack to 2 MB at most");
}
