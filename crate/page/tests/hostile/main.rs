//! The fuzzer's seeds, and everything that it has found.

#![allow(clippy::unwrap_used)]

mod feed;

#[test]
fn no_kept_input_panics() {
    let files: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/hostile"))
            .unwrap()
            .collect();
    let mut seeded = Vec::new();
    for path in files.into_iter().map(|file| file.unwrap().path()) {
        let input = std::fs::read(&path).unwrap();
        assert!(std::panic::catch_unwind(|| feed::feed(&input)).is_ok(), "{}", path.display());
        seeded.extend(String::from_utf8_lossy(&input).lines().next().map(str::to_owned));
    }
    let arms = include_str!("feed.rs").lines().filter_map(|line| line.trim().strip_prefix("b\""));
    let parsers: Vec<_> = arms.filter_map(|arm| arm.split('"').next()).collect();
    let unseeded: Vec<_> =
        parsers.iter().filter(|&&own| !seeded.iter().any(|seed| seed == own)).collect();
    assert!(!parsers.is_empty() && unseeded.is_empty(), "no seed for {unseeded:?}");
}
