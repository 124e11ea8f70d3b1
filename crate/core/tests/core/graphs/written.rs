//! Files that NetworkX, igraph, pandas, NumPy, SciPy and R wrote. `tests/graphs/write.py` says what they hold.

use super::*;

/// Each file in `tests/graphs/written`, by its path there, with its text.
pub fn files() -> Vec<(String, String)> {
    let names = |folder: &str| {
        let path = format!("{}/../../tests/graphs/{folder}", env!("CARGO_MANIFEST_DIR"));
        let entries = std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> =
            entries.map(|name| format!("{folder}/{}", name.display())).collect();
        names.sort();
        names
    };
    let paths = names("written").into_iter().flat_map(|tool| names(&tool));
    paths.map(|path| (path.clone(), sample(&path))).collect()
}

#[test]
fn each_tools_file_gives_the_graph_that_was_saved() {
    let kite = json!([5, false, [[1, 2], [1, 3], [1, 4], [2, 3], [3, 4], [4, 5]]]);
    let flow =
        json!([4, true, [[1, 2, 0.5], [2, 1, 0.25], [2, 3, 0.75], [3, 4, 0.125], [4, 1, 1e-5]]]);
    let arrows = json!([4, true, [[1, 2], [2, 1], [2, 3], [3, 4], [4, 1]]]);
    let mut wrong = Vec::new();
    for (path, text) in files() {
        let found = graph::read(&text, Options::default());
        let shown = found.as_ref().map_or_else(|error| json!(error.to_string()), links);
        let is_right = match path.rsplit('/').next().unwrap().split(['-', '.']).next().unwrap() {
            "kite" => shown == kite,
            "flow" | "w" => shown == flow,
            "arrows" => shown == arrows,
            _ => {
                shown.as_str().is_some_and(|error| error.contains("is not read; save the graph as"))
            }
        };
        let has_names = !text.contains("Oslo")
            || found.is_ok_and(|found| {
                found.network["names"] == json!(["Oslo", "San José", "Bonn", "Graz"])
            });
        wrong.extend((!is_right || !has_names).then(|| format!("{path}: {shown}")));
    }
    assert!(files().len() > 70 && wrong.is_empty(), "{wrong:#?}");
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_damaged_file_is_refused_or_gives_a_valid_network(
        chosen: prop::sample::Index,
        damage in prop::collection::vec(
            (any::<prop::sample::Index>(), 0..12_usize, r#"([-0-3a,;:./ \n"'{}()\[\]<>#%*=&é\\]|e308|->|99999999999999999999){0,3}"#),
            1..4,
        ),
        format in prop::option::weighted(0.3, prop::sample::select(Format::ALL.map(|(_, format)| format).to_vec())),
    ) {
        static TEXTS: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
            let typed = ["positions.txt", "fractions.txt", "counts-first.txt", "timestamps.txt", "commented.dot"];
            let typed = typed.map(|name| sample(&format!("typed/{name}")));
            files().into_iter().map(|(_, text)| text).chain(typed).collect()
        });
        let mut text: Vec<char> = chosen.get(&TEXTS).chars().collect();
        for (place, length, insertion) in damage {
            let start = place.index(text.len() + 1);
            text.splice(start..text.len().min(start + length), insertion.chars());
        }
        let mut options = Options::default();
        options.format = format;
        if let Ok(GraphFile { network, agents, .. }) = graph::read(&String::from_iter(text), options) {
            read(&formulas(&vec!["x^2"; agents], json!({"network": network})));
        }
    }
}
