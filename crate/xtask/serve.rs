//! The page on this machine, built no further than it has to be.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::Result;

use crate::shell::{both, node_tool, run, step};
use crate::{modules, toolchain};

/// Not `dist/`, which is kept for what is fit to publish.
const SITE: [&str; 2] = ["--outDir", "target/site"];

/// Writes the site that `serve` serves, with the module from `modules::quick`.
pub fn bundle() -> Result<()> {
    step("Bundling the page");
    run(node_tool("vite")?.args(["build", "--logLevel", "warn"]).args(SITE))
}

pub fn serve(port: u16, watch: bool) -> Result<()> {
    both(toolchain::node_packages, modules::quick)?;
    let mut server = node_tool("vite")?;
    if watch {
        server.arg("dev");
        std::thread::spawn(rebuild_on_change);
    } else {
        bundle()?;
        server.arg("preview").args(SITE);
    }
    step("Starting the server");
    run(server.args(["--host", "127.0.0.1", "--port", &port.to_string()]))
}

/// Vite sees the new module, and reloads the page.
fn rebuild_on_change() {
    let mut built = files_in(Path::new("crate"));
    loop {
        std::thread::sleep(Duration::from_millis(300));
        let present = files_in(Path::new("crate"));
        if present != built {
            built = present;
            match modules::quick() {
                Ok(()) => step("The page has the new engine"),
                Err(error) => step(&format!("The page keeps the last engine, since {error}")),
            }
        }
    }
}

/// Each with the time of its last change. Editors keep their own files under hidden names.
fn files_in(folder: &Path) -> Vec<(PathBuf, Option<SystemTime>)> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.path().is_dir() {
            files.extend(files_in(&entry.path()));
        } else if !entry.file_name().to_string_lossy().starts_with('.') {
            files.push((entry.path(), entry.metadata().and_then(|file| file.modified()).ok()));
        }
    }
    files
}
