//! Waits for the engine's work in such a way that Ctrl+C stops it.
//!
//! Only the calling thread ever enters Python. An engine thread that did so while the interpreter
//! shuts down would abort the process.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use frodo_core::set_interrupt_check;
use pyo3::prelude::*;

use crate::refused;

/// How often the calling thread looks for signals, and calls the watcher.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How long interrupted work is waited for. A step that takes longer, such as reading a large file,
/// ends in the background.
const STOPPING_TIME: Duration = Duration::from_millis(500);

/// Where work is done.
#[derive(Clone, Copy)]
pub enum Threads {
    /// On the calling thread, as work that calls Python functions must be. Ctrl+C then
    /// interrupts the functions themselves.
    Caller,
    /// On one new thread.
    One,
    /// On a new thread for each core. A lasting pool would have no threads in a forked process.
    All,
}

/// How much of the work is done, of how much, and in what unit.
#[derive(Default)]
pub struct Progress(Mutex<(usize, usize, &'static str)>);

impl Progress {
    pub fn set(&self, done: usize, total: usize, unit: &'static str) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = (done, total, unit);
    }

    fn get(&self) -> (usize, usize, &'static str) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A Python function that is told the progress, and stops the work by raising an exception.
pub type Watcher = Option<Py<PyAny>>;

/// Calls Python from inside the engine. The engine's callbacks cannot fail, so an exception unwinds
/// through the engine, and [`interruptible`] raises it again.
pub fn call_python<T>(function: impl FnOnce(Python) -> PyResult<T>) -> T {
    Python::attach(function).unwrap_or_else(|error| resume_unwind(Box::new(error)))
}

/// Does some work while other Python threads go on. Ctrl+C or the watcher can stop it.
pub fn interruptible<T: Send + 'static>(
    py: Python,
    threads: Threads,
    watcher: Watcher,
    work: impl FnOnce(&Progress) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let progress = Arc::new(Progress::default());
    let watched = progress.clone();
    let poll = move |py: Python| {
        py.check_signals()?;
        watcher.iter().try_for_each(|watcher| watcher.call1(py, watched.get()).map(drop))
    };
    let attempt = move || catch_unwind(AssertUnwindSafe(|| work(&progress)));
    let outcome = py.detach(|| match threads {
        Threads::Caller => Ok(on_this_thread(poll, attempt)),
        Threads::One => on_new_threads(1, poll, attempt),
        // To rayon, 0 is the number of cores.
        Threads::All => on_new_threads(0, poll, attempt),
    })?;
    outcome.unwrap_or_else(|cause| {
        Err(cause.downcast::<PyErr>().map_or_else(|panic| resume_unwind(panic), |error| *error))
    })
}

fn on_this_thread<T>(
    poll: impl Fn(Python) -> PyResult<()> + 'static,
    attempt: impl FnOnce() -> T,
) -> T {
    let last_poll = Cell::new(Instant::now());
    set_interrupt_check(Some(Box::new(move || {
        if last_poll.get().elapsed() >= POLL_INTERVAL {
            call_python(&poll);
            last_poll.set(Instant::now());
        }
    })));
    let outcome = attempt();
    set_interrupt_check(None);
    outcome
}

fn on_new_threads<T: Send + 'static>(
    count: usize,
    poll: impl Fn(Python) -> PyResult<()>,
    attempt: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let is_stopped = Arc::new(AtomicBool::new(false));
    let (pool, threads) = stoppable_pool(count, &is_stopped)?;
    let (sender, receiver) = mpsc::channel();
    // Nobody receives the outcome of work that took too long to stop.
    pool.spawn(move || drop(sender.send(attempt())));
    let outcome = receive(&receiver, poll);
    is_stopped.store(true, Ordering::Relaxed);
    let has_ended = outcome.is_ok() || receiver.recv_timeout(STOPPING_TIME).is_ok();
    drop(pool);
    if has_ended {
        threads.into_iter().for_each(|thread| drop(thread.join()));
    }
    outcome
}

/// A pool in which the engine unwinds once the flag is set, and the pool's threads.
fn stoppable_pool(
    count: usize,
    is_stopped: &Arc<AtomicBool>,
) -> PyResult<(rayon::ThreadPool, Vec<thread::JoinHandle<()>>)> {
    let mut threads = Vec::new();
    let spawn = |worker: rayon::ThreadBuilder| {
        let is_stopped = is_stopped.clone();
        let check = move || {
            if is_stopped.load(Ordering::Relaxed) {
                resume_unwind(Box::new(()));
            }
        };
        threads.push(thread::Builder::new().name("frodo".to_owned()).spawn(move || {
            set_interrupt_check(Some(Box::new(check)));
            worker.run();
        })?);
        Ok(())
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build();
    Ok((pool.map_err(refused)?, threads))
}

fn receive<T>(receiver: &Receiver<T>, poll: impl Fn(Python) -> PyResult<()>) -> PyResult<T> {
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(outcome) => return Ok(outcome),
            Err(_) => Python::attach(&poll)?,
        }
    }
}
