//! Results go to standard output, and progress to a terminal on standard error.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use serde::Serialize;

use crate::{Failure, Result};

pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(Failure::Output)
}

pub fn text(text: &str) -> Result {
    print(|out| out.write_all(text.as_bytes()))
}

pub fn json(value: &impl Serialize) -> Result {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// A line that counts up while work takes long, and is wiped when it is dropped.
pub struct Progress {
    noun: &'static str,
    total: usize,
    /// How much is done, and when the line is next due.
    state: Mutex<(usize, Instant)>,
}

impl Progress {
    pub fn new(noun: &'static str, total: usize) -> Self {
        Self { noun, total, state: Mutex::new((0, Instant::now() + Duration::from_secs(1))) }
    }

    pub fn add(&self, count: usize) {
        self.update(|done| done + count);
    }

    pub fn reach(&self, done: usize) {
        self.update(|_| done);
    }

    fn update(&self, change: impl FnOnce(usize) -> usize) {
        let Ok(mut state) = self.state.lock() else { return };
        state.0 = change(state.0);
        if Instant::now() >= state.1 && io::stderr().is_terminal() {
            state.1 = Instant::now() + Duration::from_millis(200);
            eprint!("\r{} of {} {}", state.0, self.total, self.noun);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if io::stderr().is_terminal() {
            eprint!("\r{:50}\r", "");
        }
    }
}
