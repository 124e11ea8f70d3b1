//! The project's commands. Each does its own set-up, so a fresh clone needs nothing else.

mod bench;
mod shell;
mod site;
mod toolchain;

use std::process::Command;

use anyhow::Result;
use clap::Parser;

use shell::{cargo, node_tool, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the site and serve it on this machine
    Serve {
        /// The port to listen on; the next free one is used if it is taken
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// Serve the page's sources, and reload when they change
        #[arg(long)]
        watch: bool,
    },
    /// Write the static site to dist/
    Build,
    /// Run the formatters' checks, the linters, the Rust tests and the browser tests
    Test,
    /// Measure our speed and memory beside each peer's, and print the ratios
    Bench {
        /// Run only the benchmarks with these names; "mnist" is the long training run
        names: Vec<String>,
    },
}

fn main() -> Result<()> {
    std::env::set_current_dir(shell::root())?;
    match Task::parse() {
        Task::Serve { port, watch } => serve(port, watch),
        Task::Build => site::build(),
        Task::Test => test(),
        Task::Bench { names } => bench::run(&names),
    }
}

fn serve(port: u16, watch: bool) -> Result<()> {
    let mode = if watch {
        site::generate()?;
        "dev"
    } else {
        site::build()?;
        "preview"
    };
    run(node_tool("vite")?.args([mode, "--host", "127.0.0.1", "--port", &port.to_string()]))
}

fn test() -> Result<()> {
    let browsers = [("CHROMIUM", toolchain::chromium()?), ("FIREFOX", toolchain::firefox()?)];
    toolchain::rust_linters()?;
    toolchain::node_packages()?;
    for manifest in ["Cargo.toml", ".fuzz/Cargo.toml"] {
        run(cargo().args(["fmt", "--all", "--check", "--manifest-path", manifest]))?;
        let scope =
            ["--workspace", "--all-targets", "--target-dir", "target", "--manifest-path", manifest];
        // Nothing is linked, so libFuzzer need not be compiled.
        let unlinked = ("CUSTOM_LIBFUZZER_PATH", "target/libnone.a");
        run(cargo().arg("clippy").args(scope).args(["--", "-D", "warnings"]).envs([unlinked]))?;
    }
    run(cargo().args(["test", "--workspace"]))?;
    site::build()?;
    run(node_tool("biome")?.args(["ci", "--error-on-warnings"]))?;
    run(Command::new("node").arg("build/lint-python.js"))?;
    run(node_tool("tsc")?.args(["--strict", "--noEmit"]))?;
    run(node_tool("playwright")?.arg("test").envs(browsers))?;
    run(Command::new("node").args(["tests/packages.js", "tarball"]))
}
