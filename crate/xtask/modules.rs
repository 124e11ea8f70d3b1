//! The WebAssembly modules and their bindings, which the page imports from `www/generated`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{both, node_tool, run, step};
use crate::toolchain::{self, WASM_TARGET};

pub const GENERATED: &str = "www/generated";

/// What follows a module's name in each of its files.
const ENDINGS: [&str; 4] = ["_bg.wasm", "_bg.wasm.d.ts", ".d.ts", ".js"];

const FEATURES: [&str; 6] = [
    "simd",
    "bulk-memory",
    "nontrapping-float-to-int",
    "reference-types",
    "multivalue",
    "sign-ext",
];

/// The full module is built for speed. The lean one, which a first visit downloads, is built for size.
pub fn optimized() -> Result<()> {
    step("Compiling the engine to WebAssembly, once for speed and once for size");
    let (for_speed, mut for_size) = (toolchain::wasm_build()?, toolchain::wasm_build()?);
    for_size.0.arg("--no-default-features");
    // Each ends in a long link on one core, so the two go side by side.
    both(
        || publish(&build(for_speed, "release", &["-O2"])?, "frodo"),
        // A second pass finds a little more to cut.
        || publish(&build(for_size, "lean", &["-Oz", "-Oz"])?, "lean"),
    )
}

/// One module, quick to build, that stands in for both.
pub fn quick() -> Result<()> {
    step("Compiling the engine to WebAssembly");
    let folder = build(toolchain::wasm_build()?, "quick", &[])?;
    ["frodo", "lean"].into_iter().try_for_each(|name| publish(&folder, name))
}

/// Returns the folder with the module's files, which are all called `frodo`.
fn build(
    (mut cargo, directory): (Command, &str),
    profile: &str,
    passes: &[&str],
) -> Result<PathBuf> {
    run(cargo.args(["--package", "frodo-wasm", "--profile", profile]))?;
    let output = Path::new(directory).join(WASM_TARGET).join(profile);
    let (compiled, folder) = (output.join("frodo_wasm.wasm"), output.join("bound"));
    // It is written last, so that a build that was interrupted is made again.
    let stamp = folder.join("complete");
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    if modified(&stamp) > modified(&compiled) {
        return Ok(folder);
    }
    step("Writing its bindings for JavaScript");
    Bindgen::new()
        .input_path(&compiled)
        .out_name("frodo")
        .web(true)?
        .typescript(true)
        .reset_state_function(true)
        .omit_default_module_path(false)
        .demangle(!passes.is_empty())
        .generate(&folder)?;
    if !passes.is_empty() {
        let module = folder.join("frodo_bg.wasm");
        let features = FEATURES.map(|feature| format!("--enable-{feature}"));
        run(node_tool("wasm-opt")?
            .arg(&module)
            .args(passes)
            .arg("-o")
            .arg(&module)
            .args(features))?;
    }
    fs::write(stamp, profile)?;
    Ok(folder)
}

fn publish(folder: &Path, name: &str) -> Result<()> {
    fs::create_dir_all(format!("{GENERATED}/public"))?;
    for ending in ENDINGS {
        fs::copy(folder.join(format!("frodo{ending}")), format!("{GENERATED}/{name}{ending}"))?;
    }
    Ok(())
}
