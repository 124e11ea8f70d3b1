//! The logistic function of many numbers. It is plain arithmetic, which the compiler does several at a
//! time. A library's vector exponential fuses products on some processors, and so varies in its bits.

use std::f64::consts::LOG2_E;

/// Beyond this, eᵗ nears the end of floating point.
const LARGEST: f64 = 700.0;
/// Adding it rounds to a whole number, which is then in the lowest bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;
/// log 2 in two parts, so that the first one's multiples are exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];

/// 1/n!
const TAYLOR: [f64; 14] = {
    let (mut terms, mut power) = ([1.0; 14], 1);
    while power < terms.len() {
        terms[power] = terms[power - 1] / power as f64;
        power += 1;
    }
    terms
};

/// 2ᵏ·eʳ, with r within ±0.35.
#[inline(always)]
fn exp(t: f64) -> f64 {
    let shifted = t * LOG2_E + ROUNDER;
    let k = shifted - ROUNDER;
    let r = t - k * LN_2[0] - k * LN_2[1];
    // In pairs of terms, which halves the chain of products.
    let pair = |first: usize| TAYLOR[first] + TAYLOR[first + 1] * r;
    let series =
        [10, 8, 6, 4, 2, 0].iter().fold(pair(12), |sum, &first| sum * (r * r) + pair(first));
    series * f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52)
}

/// Replaces each prediction p by 1/(1 + exp(y·p)), the chance that it gives the wrong one of the labels y = ±1.
#[inline]
pub fn doubts(predictions: &mut [f64], labels: &[f64]) {
    for (own, label) in predictions.iter_mut().zip(labels) {
        let margin = label * *own;
        let doubt = 1.0 / (1.0 + exp(margin.clamp(-LARGEST, LARGEST)));
        *own = if margin > LARGEST { 0.0 } else { doubt };
    }
}

#[cfg(test)]
mod tests {
    use super::doubts;

    #[test]
    fn it_agrees_with_libm_to_the_last_digits() {
        let margins: Vec<f64> = (-7000..7000).map(|step| f64::from(step) * 0.099_97).collect();
        let mut tuned = margins.clone();
        doubts(&mut tuned, &vec![-1.0; margins.len()]);
        for (margin, tuned) in margins.into_iter().zip(tuned) {
            assert!((tuned * (1.0 + libm::exp(-margin)) - 1.0).abs() < 7e-16, "{margin}");
        }
        let mut extremes = [f64::NEG_INFINITY, -1e9, 0.0, 1e9, f64::INFINITY, f64::NAN];
        doubts(&mut extremes, &[1.0; 6]);
        assert!(extremes[..5] == [1.0, 1.0, 0.5, 0.0, 0.0] && extremes[5].is_nan());
    }
}
