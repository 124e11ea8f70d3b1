//! From Rust and TypeScript sources to the static site.

use std::fs;
use std::path::Path;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{cargo, node_tool, read, run};
use crate::toolchain::{self, WASM_TARGET};

const GENERATED: &str = "www/generated";
const MODULE: &str = "www/generated/frodo_bg.wasm";

pub fn build() -> Result<()> {
    generate()?;
    run(node_tool("vite")?.arg("build"))?;
    run(node_tool("vite")?.args(["build", "--mode", "api"]))?;
    run(node_tool("tsc")?.args(["--project", "www/api/tsconfig.json"]))
}

/// Writes what the page imports from Rust: the WebAssembly module, its bindings and the types.
pub fn generate() -> Result<()> {
    toolchain::node_packages()?;
    let (mut cargo_build, directory) = toolchain::wasm_build()?;
    run(cargo_build.args(["--package", "frodo-wasm"]))?;
    let compiled = Path::new(directory).join(WASM_TARGET).join("release/frodo_wasm.wasm");
    if !is_newer(Path::new(MODULE), &compiled) {
        bind(&compiled)?;
    }
    let types = read(cargo().args(["run", "--package", "frodo-core", "--example", "typescript"]))?;
    Ok(fs::write(Path::new(GENERATED).join("types.ts"), types)?)
}

fn bind(compiled: &Path) -> Result<()> {
    const FEATURES: [&str; 6] = [
        "simd",
        "bulk-memory",
        "nontrapping-float-to-int",
        "reference-types",
        "multivalue",
        "sign-ext",
    ];
    Bindgen::new()
        .input_path(compiled)
        .out_name("frodo")
        .web(true)?
        .typescript(true)
        .reset_state_function(true)
        .omit_default_module_path(false)
        .generate(GENERATED)?;
    let features = FEATURES.map(|feature| format!("--enable-{feature}"));
    run(node_tool("wasm-opt")?.args([MODULE, "-O2", "-o", MODULE]).args(features))
}

fn is_newer(output: &Path, input: &Path) -> bool {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    modified(output) > modified(input)
}
