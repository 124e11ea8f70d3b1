//! GML, DOT, Pajek and DIMACS as people type them, and the formats that are refused.

use super::*;

#[test]
fn the_rings_of_four_are_rings_of_four() {
    for (name, format) in [
        ("commented.dot", Format::Dot),
        ("ring.gml", Format::Gml),
        ("ring.adj", Format::AdjacencyList),
        ("edges-pandas.csv", Format::Edges),
    ] {
        let found = file(&sample(&format!("typed/{name}")));
        assert_eq!(links(&found), json!([4, false, [[1, 2], [1, 4], [2, 3], [3, 4]]]), "{name}");
        assert_eq!((found.format, found.could_be_data), (format, false), "{name}");
    }
}

#[test]
fn each_language_spells_a_path_in_many_ways() {
    assert_links(
        json!([4, false, [[1, 2], [2, 3], [3, 4]]]),
        &[
            "graph{a--b--c--d}",
            "GRAPH \"my graph\" { rankdir=LR; Node [shape=box]; 3 -- 4; 2 -- {1; 3} }",
            "# 1 \"path.gv\"\nstrict graph { Zoë:n -- nodes:p:s -- \"c\" + \"d\"; cd -- <e> [label=<<b>x</b>>] }",
            "graph { a; subgraph cluster { b -- c } /* a -- d */ a, c -- b; c -- \"say \\\"d\\\"\" }",
            "digraph { edge [dir=none]; a -> b; b -> c [dir=both] { edge [dir=forward] c -> d -> c } }",
            "# a comment\ngraph [ edge [ source 7 target 5 ] node [ id 7 ] node [ id 5 ] node [ id 1 ] node [ id 2 \
             label \"[a\\\" ] edge [ source 1 target 5 graphics [ Line [ point [ x 1 ] ] ] ] edge [ source 1 target 2 ] ]",
            "% a comment\n*Network path\n*Vertices 4\n*Arcs\n*Edges :1 \"likes\"\n1 2 c Blue\n2 3 1\n3 4",
            "*vertices 4\n*edgeslist\n2 1 3\n4 3\n*Partition kinds\n*Vertices 4\n1\n1\n2\n2",
            "*Vertices 4\n*Matrix\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0",
            "c a path\np edge 4 3\ne 1 2\ne 2 3\nc the last\ne 3 4",
            "p col 4 6\ne 1 2\ne 2 3\ne 3 4",
            "p tw 4 3\n1 2\n2 3\n3 4",
            "p min 4 6\nn 1 5\na 1 2 0 9 3\na 2 1 0 9 3\na 2 3 0 9 3\na 3 2 0 9 3\na 3 4 0 9 3\na 4 3 0 9 3",
        ],
    );
}

#[test]
fn weights_and_directions_follow_each_language() {
    assert_links(
        json!([3, true, [[1, 2, 0.25], [2, 3, 0.5]]]),
        &[
            "digraph { edge [weight=.25]; a; b; c; { edge [weight=0.5] b -> c } a -> b }",
            "digraph { a -> b [weight=2.5e-1][color=red]; c -> b [dir=back, weight=\"0.5\"] }",
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 value 0.25 ] \
             edge [ source 2 target 3 weight +0.5 value 7 ] directed 1 ]",
            "p sp 3 2\na 1 2 0.25\na 2 3 0.5",
            // As in any other format, this weight matrix has each row hear its columns.
            "*Vertices 3\n*Matrix\n1 0 0\n0.25 0.75 0\n0 0.5 0.5",
        ],
    );
    assert_links(json!([3, false, [[1, 3], [2, 3]]]), &["*Vertices 3 2\n*Matrix\n1\n1"]);
}

#[test]
fn nodes_keep_their_places() {
    for text in [
        "graph { 2 [pos=\"10,0!\"]; 1 [pos=\"0,5\"]; 1 -- 2 }",
        "graph [ node [ id 1 pos 0 pos 5 ] node [ id 2 graphics [ x 10 y 0 ] ] ]",
        "*Vertices 2\n2 b 0.9 0.9\n1 a 0.1 0.1",
    ] {
        assert_eq!(file(text).network["positions"], json!([[0.0, 0.0], [1.0, 1.0]]), "{text}");
    }
}

#[test]
fn numbers_that_may_be_weights_are_named() {
    assert_notes(&[
        ("graph { a -- b [km=3] }", "under \"km\" are not used"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 km 3 ] ]", "under \"km\""),
        (r#"{"nodes": [1, 2], "edges": [{"source": 1, "target": 2, "km": 3}]}"#, "under \"km\""),
        ("p sp 2 1\na 1 2 7", "Each arc's length is read as the weight"),
    ]);
}

#[test]
fn a_mistake_in_a_language_is_named_with_its_line() {
    assert_refusals(&[
        ("graph {\na -- b\nb -> c\n}", "line 3: expected \"--\", as this is a graph"),
        ("digraph {\na -> b\n", "line 2: expected a node or \"}\", but the file ends"),
        ("graph { a }\ngraph { b }", "line 2: expected the file to end"),
        ("graph {\na -- b [weight=heavy] }", "line 2: expected a weight, but found \"heavy\""),
        ("graph {\n\"a -- b }", "line 2: a quotation mark is never closed"),
        (&format!("graph {}", "{".repeat(9999)), "line 1: its subgraphs are nested too deeply"),
        (&"graph [ ".repeat(9999), "line 1: its lists are nested too deeply"),
        (
            "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
            "line 3: no node has the id \"2\"",
        ),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: an earlier node has the id \"1\""),
        ("graph [\nnode [ id 1 ]\n", "line 2: expected a key or \"]\", but the file ends"),
        ("*Vertices 2\n*Edges\n1 3", "line 3: expected a number from 1 to 2, but found \"3\""),
        ("*Vertices 2\n*Matrix\n0 1\n1", "line 2: the matrix needs 2 × 2 numbers, and has 3"),
        ("*Edges\n1 2", "line 1: expected \"*Vertices\""),
        ("*Vertices 99999999999", "graph: it can have 10000 nodes"),
        ("p edge 3 3\ne 1 2\ne 2 3", "line 1: it announces 3 links, but the file ends after 2"),
        ("p edge 2 1\nedge 1 2", "line 2: expected a line that begins with"),
    ]);
}

#[test]
fn other_files_are_recognised_and_refused() {
    assert_refusals(&[
        (r#"{"version": 1, "problem": {"kind": "preset"}}"#, "graph: it is a scenario"),
        (r#"{"nodes": [], "adjacency": []}"#, "graph: NetworkX's adjacency JSON is not read"),
        (r#"{"a": ["b"]}"#, "graph: JSON needs \"nodes\" and \"edges\""),
        ("<html><body>1 2</body></html>", "line 1: XML that begins with \"html\" is not read"),
        ("<graph label='a'><node id='1'/></graph>", "line 1: XGMML is not read"),
        ("Cl\n", "graph: graph6 or sparse6 is not read"),
        ("1 first\n2 second\n#\n1 2\n", "graph: TGF is not read"),
        ("graph TD\nA --> B", "graph: Mermaid is not read"),
        ("DL n=2\ndata:\n0 1\n1 0", "graph: UCINET's DL is not read"),
        ("NAME: a\nNODE_COORD_SECTION\n1 0 0", "graph: TSPLIB's format is not read"),
        ("p cnf 2 1\n1 -2 0", "line 1: this is a formula for a SAT solver"),
        ("e 1 2\ne 2 3", "graph: it looks like DIMACS"),
        ("function mpc = a\nmpc.bus = [1 2];", "graph: it is a MATPOWER case"),
        ("1 2\n\0\u{1}3", "line 2: it holds binary data"),
    ]);
}
