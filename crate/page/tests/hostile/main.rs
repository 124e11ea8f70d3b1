//! The fuzzer's seeds, and everything that it has found.

#![allow(clippy::unwrap_used)]

mod feed;

#[test]
fn no_kept_input_panics() {
    let files: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/hostile"))
            .unwrap()
            .collect();
    assert!(files.len() >= 7, "there is a seed for each parser");
    for path in files.into_iter().map(|file| file.unwrap().path()) {
        let input = std::fs::read(&path).unwrap();
        assert!(std::panic::catch_unwind(|| feed::feed(&input)).is_ok(), "{}", path.display());
    }
}
