//! Rows of cells: which format they are in, and what each column holds.

use super::*;

#[test]
fn indices_counts_times_and_arrows_leave_the_path() {
    assert_links(
        json!([4, false, [[1, 2], [2, 3], [3, 4]]]),
        &[
            "Unnamed: 0,a,b\n0,1,2\n1,2,3\n5,3,4",
            "id,left,right\n1,1,2\n2,2,3\n3,3,4",
            "0,a,b\n1,b,c\n2,c,d",
            "4 3\n1 2\n2 3\n3 4",
            "4 4 3\n1 2\n2 3\n3 4",
            "4\n0 1\n1 2\n2 3",
            "3\n1 2\n2 3\n3 4",
            "1 2 1700000100\n2 3 1700003700\n3 4 1700090000",
            "% KONECT\n1 2 1 1700000100\n2 3 1 1700003700\n3 4 1 1700090000\n3 4 1 1700090001",
            "a b 2024-01-31 12:00:00\nb c 2024-02-01 08:30:00\nc d 2024-02-02 09:00:00",
            "who,whom,year\n1,2,2001\n2,3,2002\n3,4,2003",
            "person,friend,relation\n1,2,work\n2,3,work\n3,4,family",
            "The lab's small network\nfrom to\na b\nb c\nc d",
            "1 -- 2\n2 -- 3\n3 -- 4",
            "(1, 2), (2, 3), (3, 4)",
            "E = [1 2; 2 3; 3 4];",
            "from to\n1 1 2\n2 2 3\n3 3 4",
            "from,to\n1,2,1\n2,3,1\n3,4,1",
            "x,y\n1,2\n2,3\n3,4",
        ],
    );
    // pandas numbers the columns of a small matrix, whose rows could be edges.
    let matrices = ["0,1,2\n0.0,1.0,0.0\n1.0,0.0,1.0\n0.0,1.0,0.0", "1,2,3\n0,1,0\n1,0,1\n0,1,0"];
    assert_links(json!([3, false, [[1, 2], [2, 3]]]), &matrices);
    assert_links(json!([3, true, [[1, 2], [2, 3]]]), &["1 -> 2\n2 -> 3"]);
    // The first row could be counts, but it closes the ring.
    assert_links(json!([4, false, [[1, 2], [1, 4], [2, 3], [3, 4]]]), &["4 3\n3 2\n2 1\n1 4"]);
    // Node 4 is counted, and has no links.
    assert_links(json!([4, false, [[1, 2], [2, 3]]]), &["4 2\n1 2 1\n2 3 1"]);
}

#[test]
fn a_header_with_any_names_is_no_link() {
    let text = sample("typed/edges-header.csv");
    let found = file(&text);
    assert_eq!(found.network["names"], json!(["Anna", "Ben", "Carl"]));
    assert!(found.notes[1].contains("no other row has \"Person\" or \"Friend\""));
    assert_eq!(with_options(&text, |options| options.header = Some(false)).agents, 5);
}

#[test]
fn a_first_row_of_counts_is_no_link() {
    let text = sample("typed/counts-first.txt");
    let edges = json!([[1, 2], [1, 3], [1, 5], [2, 3], [2, 4], [3, 4], [4, 5]]);
    assert_eq!(links(&file(&text)), json!([5, false, edges]));
    assert_eq!(with_options(&text, |options| options.header = Some(false)).agents, 6);
}

#[test]
fn times_are_no_weights_unless_they_are_chosen() {
    let text = sample("typed/timestamps.txt");
    assert_eq!(links(&file(&text)), json!([4, false, [[1, 2], [1, 3], [1, 4], [2, 3], [3, 4]]]));
    let chosen = with_options(&text, |options| options.weight_column = Some(3));
    assert_eq!(chosen.network["weights"], "custom");
}

#[test]
fn a_thousands_separator_is_no_decimal_mark() {
    let weights = |text: &str| file(text).network["edges"].clone();
    let thousands = sample("typed/edges-thousands.csv");
    assert_eq!(weights(&thousands), weights("1 2 1200\n2 3 800\n3 4 950"));
    assert_eq!(weights("1;2;1.200\n2;3;800,5"), weights("1 2 1200\n2 3 800.5"));
    assert_eq!(weights("1\t2\t1,200\n2\t3\t800.5"), weights("1 2 1200\n2 3 800.5"));
    let chosen =
        with_options(&thousands, |options| options.decimal = Some(frodo_core::files::Mark::Comma));
    assert_eq!(chosen.network["edges"], weights("1 2 1.2\n2 3 800\n3 4 950"));
}

#[test]
fn columns_can_be_chosen() {
    let text = "0,1,2,9,0.5\n1,2,3,9,0.25";
    let found = with_options(text, |options| {
        (options.ends, options.weight_column) = (Some([2, 3]), Some(5))
    });
    assert_eq!(links(&found), json!([3, false, [[1, 2, 0.5], [2, 3, 0.25]]]));
    for (ends, cause) in
        [([0, 1], "no column 0"), ([1, 6], "no column 6"), ([2, 2], "a column each")]
    {
        let mut options = Options::default();
        options.ends = Some(ends);
        assert!(graph::read(text, options).err().unwrap().to_string().contains(cause));
    }
}

#[test]
fn each_doubt_gets_a_note_that_names_it() {
    assert_notes(&[
        (&sample("typed/edges-pandas.csv"), "Column 1 is read as an index"),
        (&sample("typed/edges-case.csv"), "\"ANNA\" and \"Anna\" are read as two nodes"),
        (&sample("typed/edges-thousands.csv"), "\"1,200\" is read as 1200"),
        (&sample("typed/counts-first.txt"), "Row 1 is read as the numbers of nodes and links"),
        (&sample("typed/timestamps.txt"), "The column \"Timestamp\" seems to hold times"),
        ("Zoe\u{308},Ben\nBen,Zoë", "are read as two nodes"),
        ("1 2 30\n2 3 40", "Column 3 is read as the weight"),
        ("a,b,km\n1,2,30\n2,3,40", "The column \"km\" is read as the weight"),
        ("from,to,km\n1,2,30\n2,3,40", "The column \"km\" is not used, but can be chosen"),
        ("0,1,2\n1,2,3\n2,3,4\n3,4,1", "Column 1 is read as nodes, though it counts the rows"),
        ("4 7\n1 2\n2 3\n3 4", "the file is not whole, as it lists 3 links"),
        ("4 2\n1 3\n2 3", "Row 1 is read as a link. If it gives the numbers of nodes"),
        ("a b\nc d\nd e", "Row 1 is read as a link, but no other row has its nodes"),
        (
            "from;to\n1;2\n2;3\nTotal;2",
            "\"Total\" is read as a node, though all other nodes are numbers",
        ),
        ("1 10 20\n2 30 40\n3 50 20\n4 70 90", "it may be a table of data or a list of positions"),
        ("1 2 3\n2 3\n3 1", "Column 3 is read as neighbours"),
        ("a b\nb c\nEOF", "Row 3 has only \"EOF\""),
    ]);
}

#[test]
fn the_first_row_that_fits_no_reading_is_named() {
    assert_refusals(&[
        (
            "Dear Anna, here is the graph that we spoke of\nIt has four nodes, as you know",
            "row 1: \"Dear Anna",
        ),
        (
            "This is my graph\nIt has four nodes\nand nothing else in it",
            "row 1: expected two nodes",
        ),
        ("one\ntwo\nthree", "row 1: \"one\" fits none of the graph formats"),
        ("1-2\n2-3", "row 1: \"1-2\" fits none"),
        ("1 2\n2 3\n3 1\nthe end", "row 4: \"the end\" fits none"),
        ("a,b\nb,c\nc d\nd,a", "row 3: \"c d\" fits none"),
        ("1,2\n2,3\n3,NA\n4,1", "row 3: expected a node, but found \"NA\""),
        ("1 2\n2 3.5\n3 4\n4 1", "row 2: expected a node, but found \"3.5\""),
        ("a = 1\nb = 2", "row 1: expected a node, but found \"=\""),
        ("# Shopping\n- eggs\n- milk", "row 2: expected a node, but found \"-\""),
        ("1 => 2\n2 => 3", "row 1: expected a node, but found \"=>\""),
        ("name: ring\nversion: 1", "row 1: expected a node, a colon and its neighbours"),
        (
            "0 2\n1 {}\n2 {}\n1 2\n2 {}",
            "row 4: it announces 2 neighbours, but the file ends after 1",
        ),
        ("sensor x y\n1 0.5 1\n2 far 1", "row 3: expected a coordinate, but found \"far\""),
        ("W = [0 1\n1 0", "row 2: expected a number or a closing bracket, but the file ends"),
        ("W = [1-a a\na 1-a];", "row 1: expected a number, but found \"1-a\""),
        ("W = [0 1; 0 0]';", "row 1: expected the file to end after its matrix"),
        ("n = 2;\nW = [0 1; 1 0];", "row 1: expected one matrix of numbers"),
        ("W = toeplitz([0 1]);", "row 1: expected one matrix of numbers"),
        ("[[0 1 ... 0]\n [1 0 ... 0]]", "row 1: expected a number, but found \"...\""),
    ]);
}

#[test]
fn adjacency_lists_are_told_from_edges_with_weights() {
    assert_links(
        json!([4, false, [[1, 2], [1, 4], [2, 3], [3, 4]]]),
        &[
            "0 1 3\n1 2\n2 3",
            "1 2 4\n2 1 3\n3 2 4\n4 1 3",
            "a: b, d\nb: c\nc: d\nd:",
            "4 4\n2 4\n1 3\n2 4\n1 3",
            "0 2\n1 {}\n3 {}\n1 1\n2 {}\n2 1\n3 {}\n3 0",
        ],
    );
    assert_links(json!([5, false, [[1, 2], [1, 3], [1, 4], [1, 5]]]), &["0 1 2 3 4\n1\n2\n3\n4"]);
    for text in ["1 2 3\n2 3 4\n3 4 1\n4 1 2", "1 2 5\n2 3\n3 1"] {
        assert_eq!(file(text).format, Format::Edges, "{text}");
    }
}

#[test]
fn matlabs_matrices_are_read_with_their_fractions() {
    assert_links(
        json!([3, false, [[1, 2, 0.5], [2, 3, 1.0 / 3.0]]]),
        &[
            &sample("typed/fractions.txt"),
            "% weights\nW = [1/2, 1/2, 0   % the first row\n 1 / 2, ...\n 1/6, 1/3;\n 0 1/3 2/3];\n",
            "W = 1/6 * [3 3 0; 3 1 2; 0 2 4]",
            "W = np.array([[3, 3, 0], [3, 1, 2], [0, 2, 4]], dtype=float) / 6",
            "{{1/2, 1/2, 0}, {1/2, 1/6, 1/3}, {0, 1/3, 2/3}}",
            "1/2 1/2 0; 1/2 1/6 1/3; 0 1/3 2/3",
            "W =\n\n  1/2  1/2  0\n  1/2  1/6  1/3\n  0  1/3  2/3\n",
            "3\n1/2,1/2,0\n1/2,1/6,1/3\n0,1/3,2/3",
        ],
    );
}

/// The links that a scenario builds from a file's network.
fn built(found: &GraphFile) -> String {
    assert_eq!((found.format, &found.network["kind"]), (Format::Positions, &json!("geometric")));
    let scenario = read(&formulas(&vec!["x^2"; found.agents], json!({"network": found.network})));
    graph::write(&scenario, Format::Edges).unwrap().lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[test]
fn positions_give_a_geometric_graph() {
    // Neighbours in the file are 3, 4, 4 and 3 apart, and the next but one 5, 5.66 and 5.
    let text = sample("typed/positions.txt");
    assert_eq!(built(&file(&text)), "1,2 2,3 3,4 4,5");
    assert!(file(&text).notes[2].contains("a distance of 4 in the file's units"));
    assert_eq!(
        built(&with_options(&text, |options| options.radius = Some(5.0))),
        "1,2 1,3 2,3 3,4 3,5 4,5"
    );
    for text in [
        "0.5,1\n3.5,1\n3.5,5\n7.5,5\n7.5,8",
        "1 0.5 1\n2 3.5 1\n3 3.5 5\n4 7.5 5\n5 7.5 8",
        "robot;y (m);x (m);z\na;1;0;9\nb;1;3;9\nc;5;3;9\nd;5;7;9\ne;8;7;9",
        "P = [0.05 0.1; 0.35 0.1; 0.35 0.5; 0.75 0.5; 0.75 0.8];",
    ] {
        assert_eq!(built(&file(text)), "1,2 2,3 3,4 4,5", "{text}");
    }
    assert!(!file(&text).could_be_data && file("x,y\n0.5,1\n1.5,2\n2.5,4").could_be_data);
}

#[test]
fn the_radius_in_the_note_connects_the_graph() {
    // The diagonal is 1.4142136, so a radius of 1.41421 would be too short.
    assert_notes(&[("node x y\na 0 0\nb 1 1", "a distance of 1.41422 ")]);
}

#[test]
fn degrees_become_kilometres() {
    // At 60° north, a degree of longitude is 56 km, and half as long as a degree of latitude.
    let text = "city,lat,lon\na,60,179.5\nb,60,-179.5\nc,61,179.5\nd,59,179.5";
    assert_eq!(built(&with_options(text, |options| options.radius = Some(60.0))), "1,2 3, 4,");
}

#[test]
fn a_scenarios_radius_holds_for_positions() {
    let mut scenario =
        formulas(&["x^2"; 5], json!({"network": {"kind": "geometric", "radius": 5}}));
    let notes = graph::add_to(&mut scenario, &sample("typed/positions.txt"), Options::default());
    assert!(notes.unwrap()[0].ends_with("5 nodes and 6 two-way links."));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_geometric_graph_reads_back_from_its_positions(agents in 2..12_usize, seed in 0..1000_u64) {
        let network = json!({"kind": "geometric", "radius": 0.4});
        let scenario = read(&formulas(&vec!["x^2"; agents], json!({"network": network, "seed": seed})));
        let [positions, edges] = [Format::Positions, Format::Edges].map(|format| graph::write(&scenario, format).unwrap());
        let back = with_options(&positions, |options| options.radius = Some(0.4));
        prop_assert_eq!(built(&back), edges.lines().skip(1).collect::<Vec<_>>().join(" "));
    }

    #[test]
    fn a_graph_without_weights_reads_back(
        pairs in prop::collection::btree_set((1..=6_usize, 1..=6_usize), 0..12),
        directed: bool,
    ) {
        let edges: Vec<_> = pairs.iter().filter(|(from, to)| from != to).collect();
        let scenario = |network: Value| read(&formulas(&["x^2"; 6], json!({"network": network})));
        let first = scenario(json!({"kind": "edges", "directed": directed, "edges": edges}));
        for format in [Format::Edges, Format::Gml, Format::Dot, Format::Pajek, Format::Dimacs, Format::AdjacencyList] {
            let back = file(&graph::write(&first, format).unwrap());
            prop_assert_eq!(back.format, format);
            prop_assert_eq!(graph::write(&scenario(back.network), Format::Edges), graph::write(&first, Format::Edges));
        }
    }
}
