//! The project's commands. Each does its own set-up, so a fresh clone needs nothing else.

mod bench;
mod modules;
mod python;
mod serve;
mod shell;
mod site;
mod test;
mod toolchain;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the page quickly, and serve it on this machine
    Serve {
        /// The port to listen on; the next free one is used if it is taken
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// Reload the page whenever its Rust, TypeScript or CSS changes
        #[arg(long)]
        watch: bool,
    },
    /// Write the static site to dist/
    Build,
    /// Run the formatters' checks, the linters, the Rust tests and the browser tests
    Test {
        /// Run only the tests with this in their names, and no linters
        filter: Option<String>,
        /// Leave out what needs a browser or the optimized build
        #[arg(long)]
        quick: bool,
    },
    /// Measure our speed and memory beside each peer's, and print the ratios
    Bench {
        /// Run only the benchmarks with these names; a9a, contingencies, mnist and pglib run only when named
        names: Vec<String>,
    },
}

fn main() -> Result<()> {
    std::env::set_current_dir(shell::root())?;
    match Task::parse() {
        Task::Serve { port, watch } => serve::serve(port, watch),
        Task::Build => site::build(),
        Task::Test { filter, quick } => test::test(filter.as_deref(), quick),
        Task::Bench { names } => bench::run(&names),
    }
}
