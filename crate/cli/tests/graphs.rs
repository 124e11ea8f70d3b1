//! The flags that say how `--graph` reads its file.
#![allow(clippy::unwrap_used)]

use std::io::Write;
use std::process::{Command, Stdio};

/// The rows of the edge list that `frodo graph` prints for a file in `tests/graphs/typed`, and the notes.
fn edges(name: &str, flags: &str) -> (String, String) {
    let path = format!("{}/../../tests/graphs/typed/{name}", env!("CARGO_MANIFEST_DIR"));
    let mut child = Command::new(env!("CARGO_BIN_EXE_frodo"))
        .args(["graph", "-", "--graph", &path])
        .args(flags.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let scenario =
        br#"{"version": 1, "problem": {"kind": "formula", "formula": "x^2", "agents": 4}}"#;
    child.stdin.take().unwrap().write_all(scenario).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, notes] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (out.lines().skip(1).collect::<Vec<_>>().join(" ").replace(",directed", ""), notes)
}

#[test]
fn each_flag_reaches_the_reader() {
    for (name, flags, expected) in [
        ("ring.gml", "--graph-format gml", "1,2 1,4 2,3 3,4"),
        ("ring.adj", "--graph-format edges --unweighted", "1,2 2,3 3,4"),
        ("w.mtx", "--unweighted", "1,4 2,1 3,2 4,3"),
        ("w.mtx", "--unweighted --graph-rows sends", "1,2 2,3 3,4 4,1"),
        ("edges-pandas.csv", "--graph-ends 3,2 --directed", "1,4 2,1 3,2 4,3"),
        ("positions.txt", "--graph-radius 5", "1,2 1,3 2,3 3,4 3,5 4,5"),
    ] {
        let (found, notes) = edges(name, flags);
        assert_eq!(found, expected, "{name} {flags}: {notes}");
    }
    // The largest sum of weights is 1750, at node 3, and their mean is 583.7.
    assert!(edges("edges-thousands.csv", "--decimal comma").1.contains("divided by 2334"));
    assert!(edges("timestamps.txt", "--graph-weights 3").1.contains("Its weights are divided"));
}
