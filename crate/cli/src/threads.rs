//! The threads that a command works on.

use std::num::NonZeroUsize;

use clap::Args;

use crate::{Failure, Result};

/// As much as a program's first thread usually has.
const STACK_BYTES: usize = 8 << 20;

#[derive(Args)]
pub struct Threads {
    /// Use this many threads. The results are the same [default: one for each core]
    #[arg(long)]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    pub fn work(&self, work: impl FnOnce() -> Result + Send) -> Result {
        let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
        let pool = builder.num_threads(self.threads.map_or(0, usize::from)).build();
        pool.map_err(|error| Failure::BadInput(format!("--threads: {error}")))?.install(work)
    }
}
