//! What a run is said to cost.

use serde_json::json;

use crate::*;

#[test]
fn hessians_and_local_solves_are_counted() {
    // Five agents make ten rounds. ECADO's agents report their curvature in round 0 too.
    for (method, solves, hessians) in [
        (json!({"kind": "diging"}), 0, 0..=0),
        (json!({"kind": "d-bfgs"}), 0, 0..=0),
        (json!({"kind": "esom"}), 0, 50..=50),
        (json!({"kind": "network-newton"}), 0, 50..=50),
        (json!({"kind": "next", "surrogate": "newton"}), 50, 50..=50),
        // On a quadratic, one Newton step solves, and another may confirm it.
        (json!({"kind": "c-admm"}), 50, 50..=100),
        (json!({"kind": "ecado"}), 50, 55 + 50..=55 + 100),
    ] {
        let run = first(&fixture(false, json!({"methods": [method], "stop": exactly(10)})));
        assert!(run.solves == solves && hessians.contains(&run.hessians), "{method}: {run:?}");
        assert_eq!(run.bits, 64 * run.sent);
    }
}

#[test]
fn a_quantized_number_is_counted_by_its_bits() {
    // Both agents stay at (5, −1). In quarters, 5 is 20, which takes 5 bits and a sign.
    for (kind, quantization, each) in
        [("dgd", 0.25, 6 + 2 * 6), ("dgd", 1.0, 6 + 2 * 4), ("dgd", 1e-30, 128), ("admm", 1.0, 14)]
    {
        let fields = json!({
            "methods": [{"kind": kind}], "start": points(json!([[5, -1]])),
            "faults": {"quantization": quantization}, "stop": exactly(10),
        });
        let run = first(&formulas(&["(x-5)^2 + (y+1)^2"; 2], fields));
        assert_eq!(run.bits, each * run.sent / 2, "{kind} in steps of {quantization}");
    }
}
