//! Square matrices as graphs, in every format that holds one.

use frodo_core::files::graph::Orientation;

use super::*;

fn market(banner: &str, rest: &str) -> String {
    format!("%%MatrixMarket matrix {banner}\n{rest}")
}

#[test]
fn a_weight_matrix_is_the_same_graph_in_csv_and_matrix_market() {
    // Row 1 of W gives 0.5 to agent 2, so that link goes from 2 to 1.
    let edges = json!([[1, 4, 0.9], [2, 1, 0.5], [3, 2, 0.8], [4, 3, 0.3]]);
    for name in ["typed/w.csv", "typed/w.mtx"] {
        let found = file(&sample(name));
        assert_eq!(found.network["edges"], edges, "{name}");
        assert_eq!(found.orientation, Some(Orientation::RowHears));
    }
}

#[test]
fn the_orientation_can_be_chosen() {
    let edges = |text: &str, orientation| {
        let found = with_options(text, |options| options.orientation = Some(orientation));
        assert_eq!(found.orientation, Some(orientation));
        found.network["edges"].clone()
    };
    for name in ["typed/w.csv", "typed/w.mtx"] {
        let sent = json!([[1, 2, 0.5], [2, 3, 0.8], [3, 4, 0.3], [4, 1, 0.9]]);
        assert_eq!(edges(&sample(name), Orientation::RowSends), sent);
    }
    let cycle = "0 1 0\n0 0 1\n1 0 0";
    assert_eq!(edges(cycle, Orientation::RowHears), json!([[1, 3], [2, 1], [3, 2]]));
    assert_eq!(file(cycle).orientation, Some(Orientation::RowSends));
    assert_eq!([file("0 1\n1 0").orientation, file("1 2\n2 3").orientation], [None, None]);
}

/// The right values are those of SciPy's `mmread`.
#[test]
fn matrix_market_is_read_as_scipy_reads_it() {
    let ring = json!([4, false, [[1, 2], [1, 4], [2, 3], [3, 4]]]);
    let path = json!([3, false, [[1, 2, 0.25], [2, 3, 0.5]]]);
    for (text, expected) in [
        (sample("typed/one-percent.mtx"), json!([4, true, [[1, 2], [2, 3], [3, 4], [4, 1]]])),
        (sample("typed/upper-case-banner.mtx"), ring.clone()),
        (sample("typed/dense.mtx"), ring),
        (sample("typed/duplicates.mtx"), json!([3, false, [[1, 2, 0.4], [2, 3, 0.2]]])),
        // An array goes column by column.
        (market("array integer general", "2 2\n0\n1\n0\n0"), json!([2, true, [[2, 1]]])),
        (market("array complex hermitian", "3 3\n0 0\n.25 0\n0 0\n0 0\n.5 0\n0 0"), path.clone()),
        (market("coordinate double symmetric", "%\n\n3 3 2\r\n1 2 2.5D-1\r\n\r\n3 2 +.5"), path),
        (
            market("coordinate real general", "2 2 3\n1 2 1\n2 1 1\n2 1 -1"),
            json!([2, true, [[1, 2]]]),
        ),
    ] {
        assert_eq!(links(&file(&text)), expected, "{text}");
    }
    assert!(file(&sample("typed/duplicates.mtx")).notes[1].starts_with("Added 1 value"));
}

#[test]
fn complex_and_skew_matrices_give_only_their_links() {
    for (text, cause) in [
        (market("array real skew-symmetric", "3 3\n1\n0\n2"), "cannot be negative"),
        (market("coordinate complex hermitian", "3 3 2\n2 1 0 1\n3 2 1 1"), "cannot be complex"),
    ] {
        assert!(refusal(&text).contains(cause), "{text}");
        let found = with_options(&text, |options| options.ignores_weights = true);
        assert_eq!(links(&found), json!([3, false, [[1, 2], [2, 3]]]));
    }
}

#[test]
fn a_damaged_matrix_market_file_is_refused() {
    let cases = [
        (
            sample("typed/cut-short.mtx"),
            "line 2: it announces 6 entries, but the file ends after 3",
        ),
        (market("array real general", "2 2\n0\n1\n1"), "line 2: it announces 4 entries"),
        (market("coordinate pattern general", "2 2 1\n1 2\n2 1"), "line 4: line 2 announces 1"),
        (
            market("coordinate pattern general", "2 2 1\n0 1"),
            "line 3: expected a number from 1 to 2",
        ),
        (
            market("coordinate real general", "2 2 1\n1 2"),
            "line 3: expected a number, but the line",
        ),
        (market("coordinate real general", "2 2 1\n1 2 nan"), "line 3: expected a number"),
        (market("coordinate real general", "2 3 0"), "line 2: a graph's matrix must be square"),
        (
            market("coordinate real general", "2 2 2\n1 2 1e308\n1 2 1e308"),
            "graph: some of its entries",
        ),
        (market("coordinate real upper", "2 2 0"), "line 1: the banner needs general or"),
        (market("array pattern general", "1 1\n1"), "line 1: the banner needs real or"),
    ];
    assert_refusals(&cases.each_ref().map(|(text, message)| (text.as_str(), *message)));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_matrix_is_the_same_graph_in_every_format(
        counts in prop::collection::vec(0..4_u8, 16),
        is_stochastic: bool,
    ) {
        let row_sum = |row: usize| counts[4 * row..][..4].iter().sum::<u8>().max(1);
        let entry = |row: usize, column: usize| {
            f64::from(counts[4 * row + column]) / f64::from(if is_stochastic { row_sum(row) } else { 1 })
        };
        let rows = |gap: &str, end: &str| {
            [0, 1, 2, 3].map(|row| [0, 1, 2, 3].map(|column| entry(row, column).to_string()).join(gap)).join(end)
        };
        let by_column = || (0..16).map(|place| (place % 4, place / 4));
        let array: String = by_column().map(|(row, column)| format!("{}\n", entry(row, column))).collect();
        let listed: String = by_column()
            .map(|(row, column)| format!("{} {} {}\n", row + 1, column + 1, entry(row, column)))
            .collect();
        let mut options = Options::default();
        options.format = Some(graph::Format::Matrix);
        let network = |text: &str| graph::read(text, options).unwrap().network;
        for text in [
            format!("[{}]", rows(" ", "; ")),
            format!("[[{}]]", rows(", ", "],\n [")),
            market("array real general", &format!("4 4\n{array}")),
            market("coordinate real general", &format!("4 4 16\n{listed}")),
        ] {
            prop_assert_eq!(network(&text), network(&rows(",", "\n")), "{}", text);
        }
    }
}
