//! The core's modules depend on each other in one direction.

use std::path::Path;

/// Each may use only those before it.
const LAYERS: &str = "interrupt words limits error reader math parameter table network problem method scenario \
    analysis engine stability trace tuning study link files internals";

fn sources(path: &Path) -> Vec<String> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.ends_with("tests.rs") || path.extension() == Some("txt".as_ref()) => {
            Vec::new()
        }
        Err(_) => vec![std::fs::read_to_string(path.with_extension("rs")).unwrap()],
    }
}

#[test]
fn no_module_uses_one_above_it() {
    let (root, layers) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        LAYERS.split_whitespace().collect::<Vec<_>>(),
    );
    // Beside the layers, there are lib.rs and testing.rs.
    assert_eq!(std::fs::read_dir(&root).unwrap().count(), layers.len() + 2, "list each module");
    for (index, layer) in layers.iter().enumerate() {
        let code = sources(&root.join(layer)).concat();
        for above in &layers[index + 1..] {
            assert!(!code.contains(&format!("crate::{above}")), "{layer} uses {above}");
        }
    }
}
