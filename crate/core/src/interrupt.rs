//! A way for the calling program to stop long work, as Python does on Ctrl+C.

use std::cell::RefCell;

type Check = Box<dyn Fn()>;

thread_local! {
    static CHECK: RefCell<Option<Check>> = const { RefCell::new(None) };
}

/// Has the engine call `check` often whenever it works on this thread: in every round, and in each step of
/// a search, a local solve or a proof. `check` stops the work by unwinding, and must not call the engine.
pub fn set_interrupt_check(check: Option<Check>) {
    CHECK.set(check);
}

/// Every loop that can take long calls this.
#[inline]
pub fn check() {
    CHECK.with_borrow(|check| check.iter().for_each(|check| check()));
}
