//! From Rust and TypeScript sources to the static site.

use std::process::Command;

use anyhow::Result;

use crate::modules::{self, GENERATED};
use crate::shell::{cargo, node_tool, run, step};
use crate::toolchain;

pub fn build() -> Result<()> {
    toolchain::node_packages()?;
    modules::optimized()?;
    declarations()?;
    step("Collecting the licences of what the site includes");
    run(Command::new("node").arg("build/notices.js"))?;
    step("Bundling the site, the JavaScript API and the single file");
    for mode in ["production", "api", "single"] {
        run(node_tool("vite")?.args(["build", "--mode", mode]))?;
    }
    run(node_tool("tsc")?.args(["--project", "www/api/tsconfig.json"]))
}

/// The page runs without these, but cannot be type-checked.
pub fn declarations() -> Result<()> {
    step("Writing the TypeScript types and the JSON Schema");
    let paths =
        ["types.ts", "public/scenario.schema.json"].map(|name| format!("{GENERATED}/{name}"));
    run(cargo().args(["run", "--package", "frodo-page", "--example", "declarations"]).args(paths))
}
