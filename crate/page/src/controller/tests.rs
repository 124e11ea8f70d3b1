use serde_json::{Value, json};

use super::*;

fn record(settings: Value) -> Record {
    ControllerSpec::read(&Node::new(&settings, "")).unwrap().record()
}

/// The relative differences between the measured and the exact gain, in ascending order.
fn misses(response: &Response) -> Vec<f64> {
    let pairs = response
        .measured_gain
        .iter()
        .zip(&response.exact_gain)
        .filter(|(measured, _)| !measured.is_nan());
    let mut misses: Vec<f64> =
        pairs.map(|(measured, exact)| (measured / exact - 1.0).abs()).collect();
    misses.sort_by(f64::total_cmp);
    misses
}

#[test]
fn noise_has_the_slope_of_its_colour() {
    for seed in 0..12 {
        for (input, slope) in [("white", 0.0), ("pink", -1.0), ("brown", -2.0)] {
            let measured =
                record(json!({"input": input, "seed": seed, "memory": 1})).input_slope.unwrap();
            assert!((measured - slope).abs() < 0.1, "{input}, seed {seed}: {measured}");
        }
    }
}

#[test]
fn the_exact_gain_matches_the_formula_at_the_highest_frequency() {
    // At z = −1, |H| = |α + β·Σ μ(n)·(−1)ⁿ| / 2, and λ = 0 gives μ = 1, ½, ⅓.
    let record = record(json!({"alpha": 0.9, "beta": 0.6, "lambda": 0, "memory": 3}));
    for (response, expected) in record.responses.iter().zip([0.2, 0.15, 0.45]) {
        assert!((response.exact_gain.last().unwrap() - expected).abs() < 1e-14);
    }
}

#[test]
fn the_measured_gain_matches_the_exact_one() {
    let inputs = [
        ("white", 0.05),
        ("pink", 0.05),
        ("brown", 0.05),
        ("step", 1e-7),
        ("impulse", 1e-7),
        ("sine", 1e-5),
    ];
    for (input, tolerance) in inputs {
        for (mode, kernel) in
            [("open", "fractional"), ("closed", "fractional"), ("open", "compressed")]
        {
            for response in
                record(json!({"input": input, "loop": mode, "kernel": kernel})).responses
            {
                let misses = misses(&response);
                let (median, worst) = (misses[misses.len() / 2], misses[misses.len() - 1]);
                assert!(
                    worst < tolerance && median < 0.003,
                    "{input}, {mode}, {kernel}: {median}, {worst}"
                );
            }
        }
    }
}

#[test]
fn the_closed_loop_has_the_variance_of_an_autoregression() {
    // With β = 0, x⁺ = (1 − αq)·x − α·u, whose variance is α²/(1 − (1 − αq)²).
    let record = record(json!({"input": "white", "loop": "closed", "alpha": 0.5, "curvature": 1}));
    assert!((record.responses[2].predicted_variance.unwrap() - 1.0 / 3.0).abs() < 1e-12);
    for response in record.responses {
        assert!(
            (response.variance.unwrap() / response.predicted_variance.unwrap() - 1.0).abs() < 0.05
        );
    }
}

#[test]
fn an_unstable_loop_stops_short_and_has_no_variance() {
    // The largest root is 1.343415 for FrODO, and 0.9 without memory.
    let record = record(
        json!({"input": "white", "loop": "closed", "alpha": 0.1, "beta": 1.2, "memory": 3, "curvature": 1}),
    );
    assert!(record.responses[0].output.len() < 120 && record.responses[0].variance.is_none());
    assert_eq!(record.responses[2].output.len(), STEPS);
}
