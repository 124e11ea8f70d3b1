//! Long work can be stopped from outside, whatever it is doing.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use frodo_core::{CertificateRequest, set_interrupt_check};
use serde_json::json;

use crate::*;

/// Whether some work asks as often as this, and then ends by the check's unwinding.
fn is_stopped_after(checks: usize, work: impl FnOnce()) -> bool {
    let left = Cell::new(checks);
    set_interrupt_check(Some(Box::new(move || {
        left.set(left.get() - 1);
        if left.get() == 0 {
            resume_unwind(Box::new("stop"));
        }
    })));
    let result = catch_unwind(AssertUnwindSafe(work));
    set_interrupt_check(None);
    result.is_err_and(|cause| cause.is::<&str>())
}

#[test]
fn rounds_searches_and_proofs_can_all_be_interrupted() {
    let rounds = preset("ill-conditioned", json!({"stop": exactly(10_000)}));
    assert!(is_stopped_after(5_000, || drop(run(&rounds))));
    let search = formulas(&["sin(3x) + x^2/10", "cos(5y) + y^2/10"], json!({"stop": exactly(0)}));
    assert!(is_stopped_after(5_000, || drop(run(&search))));
    let proof = read(&preset("crossed-valleys", json!({"methods": [{"kind": "nids"}]})));
    assert!(is_stopped_after(100, || {
        drop(frodo_core::certify(&proof, CertificateRequest::default()))
    }));
    assert_eq!(first(&rounds).rounds, 10_000, "without a check, nothing stops the work");
}
