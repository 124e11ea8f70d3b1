//! From Rust and TypeScript sources to the static site.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{cargo, node_tool, run};
use crate::toolchain::{self, WASM_TARGET};

const GENERATED: &str = "www/generated";

pub fn build() -> Result<()> {
    generate()?;
    for mode in ["production", "api", "single"] {
        run(node_tool("vite")?.args(["build", "--mode", mode]))?;
    }
    run(node_tool("tsc")?.args(["--project", "www/api/tsconfig.json"]))
}

/// Writes what the page imports from Rust: the WebAssembly modules, their bindings and the types.
pub fn generate() -> Result<()> {
    toolchain::node_packages()?;
    // Each ends in a long link on one core, so the two go side by side.
    let builds = [("release", "frodo"), ("lean", "lean")]
        .map(|(profile, name)| Ok((profile, name, toolchain::wasm_build()?)));
    let builds = builds.into_iter().collect::<Result<Vec<_>>>()?;
    std::thread::scope(|scope| {
        let threads: Vec<_> = builds
            .into_iter()
            .map(|(profile, name, build)| scope.spawn(move || module(profile, name, build)))
            .collect();
        threads.into_iter().try_for_each(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })?;
    fs::create_dir_all(format!("{GENERATED}/public"))?;
    let paths =
        ["types.ts", "public/scenario.schema.json"].map(|name| format!("{GENERATED}/{name}"));
    run(cargo().args(["run", "--package", "frodo-page", "--example", "declarations"]).args(paths))
}

/// The full module is built for speed. The lean one, which a first visit downloads, is built for size.
fn module(profile: &str, name: &str, (mut build, directory): (Command, &str)) -> Result<()> {
    let is_lean = profile == "lean";
    build
        .args(["--package", "frodo-wasm", "--profile", profile])
        .args(is_lean.then_some("--no-default-features"));
    run(&mut build)?;
    let compiled = Path::new(directory).join(WASM_TARGET).join(profile).join("frodo_wasm.wasm");
    let module = format!("{GENERATED}/{name}_bg.wasm");
    if is_newer(Path::new(&module), &compiled) {
        return Ok(());
    }
    const FEATURES: [&str; 6] = [
        "simd",
        "bulk-memory",
        "nontrapping-float-to-int",
        "reference-types",
        "multivalue",
        "sign-ext",
    ];
    Bindgen::new()
        .input_path(&compiled)
        .out_name(name)
        .web(true)?
        .typescript(true)
        .reset_state_function(true)
        .omit_default_module_path(false)
        .generate(GENERATED)?;
    let features = FEATURES.map(|feature| format!("--enable-{feature}"));
    run(node_tool("wasm-opt")?
        .args([module.as_str(), if is_lean { "-Oz" } else { "-O2" }, "-o", &module])
        .args(features))
}

fn is_newer(output: &Path, input: &Path) -> bool {
    let modified = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
    modified(output) > modified(input)
}
