//! Graphs as people bring them.

mod languages;
mod matrices;
mod rows;
mod written;

use frodo_core::files::graph::{self, Format, GraphFile, Options};
use proptest::prelude::*;

use super::*;

const FOUR: [&str; 4] = ["x^2", "(x-1)^2", "(x-2)^2", "(x-3)^2"];

#[test]
fn a_link_from_an_agent_to_itself_is_passed_over() {
    let on = |edges: Value| {
        run(&formulas(&FOUR[..3], json!({"network": {"kind": "edges", "edges": edges}})))
    };
    let looped = on(json!([[1, 2], [2, 2], [2, 3]]));
    assert_eq!(looped.runs, on(json!([[1, 2], [2, 3]])).runs);
    assert!(looped.notes[0].contains("agent 2, is passed over"), "{:?}", looped.notes);
}

#[test]
fn weights_that_oscillate_are_named_and_the_step_is_not_blamed() {
    let on = |weight: f64| {
        let edges = [(1, 2), (2, 3), (3, 4), (4, 1)].map(|(from, to)| json!([from, to, weight]));
        let network = json!({"kind": "edges", "weights": "custom", "edges": edges});
        let methods = ["frodo", "frodo-tracking", "dgd"].map(|kind| json!({"kind": kind}));
        run(&formulas(&FOUR, json!({"network": network, "methods": methods})))
    };
    let report = on(0.5);
    assert!(
        report.notes[0].contains("oscillate") && report.notes[0].contains("Halve every weight")
    );
    for run in report.runs {
        assert!(run.explanation.unwrap().starts_with("The weights oscillate"), "{}", run.kind);
    }
    assert!(on(0.25).runs.iter().all(|run| run.status != frodo_core::Status::Diverged));
}

fn with_options(text: &str, change: impl FnOnce(&mut Options)) -> GraphFile {
    let mut options = Options::default();
    change(&mut options);
    graph::read(text, options).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn file(text: &str) -> GraphFile {
    with_options(text, |_| ())
}

fn refusal(text: &str) -> String {
    graph::read(text, Options::default()).err().expect(text).to_string()
}

/// The text of a file in `tests/graphs`.
fn sample(name: &str) -> String {
    let path = format!("{}/../../tests/graphs/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The number of nodes, whether the graph is directed, and its edges.
fn links(file: &GraphFile) -> Value {
    json!([file.agents, file.network["directed"], file.network["edges"]])
}

/// What a text is read as: its [`links`] and its notes, or else the error.
fn outcome(text: &str) -> (Value, String) {
    match graph::read(text, Options::default()) {
        Ok(found) => (links(&found), found.notes.join(" ")),
        Err(error) => (Value::Null, error.to_string()),
    }
}

/// Fails with every text whose outcome is wrong.
#[track_caller]
fn assert_outcomes<'a, T>(
    cases: impl Iterator<Item = (&'a str, T)>,
    is_right: impl Fn(&Value, &str, T) -> bool,
) {
    let wrong = cases.filter_map(|(text, expected)| {
        let (links, words) = outcome(text);
        (!is_right(&links, &words, expected))
            .then(|| format!("{text:.200}\n  gives {links}: {words}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[track_caller]
fn assert_links(expected: Value, texts: &[&str]) {
    assert_outcomes(texts.iter().map(|&text| (text, &expected)), |links, _, expected| {
        links == expected
    });
}

#[track_caller]
fn assert_notes(cases: &[(&str, &str)]) {
    assert_outcomes(cases.iter().copied(), |links, notes, part| {
        !links.is_null() && notes.contains(part)
    });
}

#[track_caller]
fn assert_refusals(cases: &[(&str, &str)]) {
    assert_outcomes(cases.iter().copied(), |links, error, start| {
        links.is_null() && error.starts_with(start)
    });
}

fn graphml(graph: &str) -> String {
    let keys = r#"<key id="d0" for="edge" attr.name="weight"><default>0.25</default></key><key id="d1" for="node" attr.name="label"/>"#;
    format!("<?xml version='1.0'?>\n<graphml xmlns='x'>{keys}\n{graph}</graphml>")
}

#[test]
fn every_spelling_of_a_path_gives_that_path() {
    for text in [
        "1 2\n2 3\n3 4",
        "# from 0\n0\t1\n2\t1\n2\t3 # the last\n",
        "\u{feff}Source,Target\r\n3,4\r\n1,2\r\n3,2\r\n",
        "My network\n\nfrom,to\n1,2\n2,3\n3,4",
        "```csv\nAdjacency\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n```",
        "left;right\n1;2\n2;3\n3;4\n",
        "0 1 {}\n1 2 {}\n2 3 {'colour': 'red', 'weight': 1}",
        "1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n3.0e+00 4.0e+00",
        "1 2\n2 1\n2 3\n3 2\n3 4\n4 3\n4 4",
        "10 20\n20 300\n300 4000",
        "0 1 1\n1 2 1\n2 3 1",
        "u v\nv w\nw x",
        "\"New York\",Bonn\nBonn,\"Ulm, Donau\"\n\"Ulm, Donau\",Oslo",
        "[[1, 2], [2, 3], [3, 4]]",
        "[('a', 'b'), ('b', 'c'), ('c', 'd')]",
        "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0",
        ",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,1\nd,0,0,1,0",
        "0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0",
        "[1 -1 0 0; -1 2 -1 0; 0 -1 2 -1; 0 0 -1 1]",
        "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 2\n4 3",
        r#"{"nodes": [{"id": [0, 0]}, {"id": "b"}, {"id": 7}, {"id": 1}], "links": [{"source": [0, 0], "target": "b"}, {"source": 7, "target": "b"}, {"source": 7, "target": 1}]}"#,
        r#"<graphml><graph><edge source="a" target="b"/><node id="a"/><node id="b"/><node id="c"/><node id="d"/><edge source="c" target="b"/><edge source="c" target="d"/></graph></graphml>"#,
    ] {
        let GraphFile { network, agents, .. } = file(text);
        let found = json!([agents, network["directed"], network["edges"]]);
        assert_eq!(found, json!([4, false, [[1, 2], [2, 3], [3, 4]]]), "{text}");
        read(&formulas(&FOUR, json!({"network": network})));
    }
}

#[test]
fn weights_directions_and_names_are_kept() {
    let named = graphml(
        r#"<graph edgedefault="directed"><node id="n1"><data key="d1">R&amp;D</data></node><node id="n0"/>
        <edge source="n1" target="n0"/><edge source="n0" target="n1"><data key="d0">0.5</data></edge></graph>"#,
    );
    assert_eq!(file(&named).network["names"], json!(["R&D", "n0"]));
    for (text, edges) in [
        (named.as_str(), json!([[1, 2, 0.25], [2, 1, 0.5]])),
        // Row 1 of W gives 0.5 to agent 2.
        ("0.5 0.5\n0.25 0.75", json!([[1, 2, 0.25], [2, 1, 0.5]])),
        ("0 1 0\n0 0 1\n1 0 0", json!([[1, 2], [2, 3], [3, 1]])),
        ("1 2\n2 1\n2 3", json!([[1, 2], [2, 1], [2, 3]])),
        ("1;2;0,5\n2;3;0,25\n3;1;0,125", json!([[1, 2, 0.5], [1, 3, 0.125], [2, 3, 0.25]])),
        // The greatest sum is 8, and the mean weight 4.
        (
            "a b {'weight': 3}\nb c {'weight': np.float64(5.0)}",
            json!([[1, 2, 0.25], [2, 3, 5.0 / 12.0]]),
        ),
        ("source,target,weight\n1,2,0.25\n2,3,0.5", json!([[1, 2, 0.25], [2, 3, 0.5]])),
        ("from,to,weight\na,b,0.25\nb,c,0.5", json!([[1, 2, 0.25], [2, 3, 0.5]])),
        ("from,to,year,km\n1,2,2001,7\n2,3,2002,8\n3,4,2003,9", json!([[1, 2], [2, 3], [3, 4]])),
        ("u,v,w\n0,1,0\n1,0,1\n0,1,0", json!([[1, 2], [2, 3]])),
        ("a b {\"km\": 3, \"weight\": 0.5}\nb c {weight:0.25}", json!([[1, 2, 0.5], [2, 3, 0.25]])),
        ("id,weight,to,from\n7,0.5,b,a", json!([[1, 2, 0.5]])),
    ] {
        assert_eq!(file(text).network["edges"], edges, "{text}");
    }
}

#[test]
fn graphml_gives_a_nested_label_and_no_nodes_weight_to_an_edge() {
    let label = "<y:ShapeNode><y:NodeLabel>Oslo<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel></y:ShapeNode>";
    let found = file(&format!(
        r#"<graphml><key id="w" for="node" attr.name="weight"><default>0.2</default></key><graph>
        <node id="a"><data key="d6">{label}</data></node><node id="b"/><edge source="a" target="b"/></graph></graphml>"#
    ));
    assert_eq!(
        json!([found.network["names"], found.network["edges"]]),
        json!([["Oslo", "b"], [[1, 2]]])
    );
}

#[test]
fn each_guess_can_be_overridden() {
    let with = |text: &str, change: fn(&mut Options)| with_options(text, change);
    assert_eq!(with("2 1", |own| own.directed = Some(true)).network["edges"], json!([[2, 1]]));
    assert_eq!(with("1 2 -3", |own| own.ignores_weights = true).network["edges"], json!([[1, 2]]));
    assert_eq!(with("0 1 1\n1 0 1\n0 1 1", |own| own.format = Some(Format::Edges)).agents, 2);
    assert_eq!(with("one other\na b", |own| own.header = Some(true)).agents, 2);
    assert_eq!(with("1 3", |own| own.agents = Some(4)).network["edges"], json!([[1, 3]]));
}

#[test]
fn tables_of_data_are_not_taken_for_graphs() {
    for text in ["hours,score\n1,2\n2,3\n3,4", "1,0\n2,1\n3,0\n4,1\n5,1", "1,pass\n2,fail\n3,pass"]
    {
        assert!(file(text).could_be_data, "{text}");
    }
    for text in ["from,to\na,b", "0 1\n1 2\n2 0", "0 1\n0 2\n0 3", "0 1\n1 0"] {
        assert!(!file(text).could_be_data, "{text}");
    }
}

#[test]
fn a_bad_graph_names_the_place_and_the_cause() {
    let laughs = r#"<!DOCTYPE g [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;">]><graphml>&b;</graphml>"#;
    assert_refusals(&[
        ("1 2 0.5\n2 3 heavy\n3 4 1\n4 1 1", "row 2: expected a weight, but found \"heavy\""),
        ("n/a,0.5,0\n0.5,0.25,0.25\n0,0.25,0.75", "row 1: expected a number, but found \"n/a\""),
        (",0.5,0\n0.5,0.25,0.25\n0,0.25,0.75", "row 1: expected a number"),
        ("0.5,1.25,1\n0.75,2.5,1\n1.5,2,1\n1,1,1", "row 1: a matrix of 4 rows needs 4 numbers"),
        ("a b -1", "the link from \"a\" to \"b\": a weight cannot be negative"),
        ("0 1 0 0\n1 0 1\n0 1 0 1\n0 0 1 0", "row 2: a matrix of 4 rows needs 4 numbers in each"),
        (
            r#"{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 2}]}"#,
            "edge 1: its target, \"2\", is none",
        ),
        (&graphml("<graph><hyperedge/></graph>"), "line 3: a hyperedge"),
        ("<graphml><graph><node id='a'/>", "line 1: the file ends before"),
        (laughs, "line 1: it defines entities"),
        (
            "%%MatrixMarket matrix coordinate\n4000000000 4000000000 1",
            "graph: it can have 10000 nodes",
        ),
        ("# nothing\n", "graph: it has no nodes"),
    ]);
}

#[test]
fn w_is_written_by_rows() {
    let scenario =
        read(&formulas(&FOUR[..3], json!({"network": {"kind": "path", "weights": "uniform"}})));
    let third = 1.0 / 3.0;
    assert_eq!(
        graph::write(&scenario, Format::Matrix).unwrap(),
        format!("0.5,0.5,0\n{third},{third},{third}\n0,0.5,0.5\n")
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_graph_that_is_written_reads_back(
        links in prop::collection::btree_map((1..=5_usize, 1..=5_usize), 1..=16_u8, 1..12),
        name in "[a-c<&\"',; ]{0,5}",
    ) {
        let edges: Vec<_> = links.iter().filter(|((from, to), _)| from != to).map(|((from, to), weight)| json!([from, to, f64::from(*weight) / 64.0])).collect();
        let names = [format!("x{name}x"), "b".into(), "c".into(), "d".into(), "e".into()];
        let network = json!({"kind": "edges", "directed": true, "weights": "custom", "edges": edges, "names": names});
        let scenario = |network: &Value| read(&formulas(&["x^2"; 5], json!({"network": network})));
        let w = |network: &Value| graph::write(&scenario(network), Format::Matrix).unwrap();
        prop_assume!(!edges.is_empty());
        for (_, format) in Format::ALL.into_iter().filter(|(_, format)| *format != Format::Positions) {
            let mut back = file(&graph::write(&scenario(&network), format).unwrap()).network;
            // These go by numbers, and Pajek cannot write a quotation mark.
            if [Format::Edges, Format::Dimacs, Format::AdjacencyList].contains(&format) || format == Format::Pajek && name.contains('"') {
                back["names"] = json!(names);
            }
            prop_assert_eq!(w(&back), w(&network), "{:?}", format);
        }
    }

    #[test]
    fn any_text_is_refused_or_gives_a_valid_network(text in r#"([0-3ab,;. \n\n"{}\[\]#-]|e9|0\.5|1e308|from|to){0,30}"#) {
        if let Ok(GraphFile { network, agents, .. }) = graph::read(&text, Options::default()) {
            read(&formulas(&vec!["x^2"; agents], json!({"network": network})));
        }
    }
}
