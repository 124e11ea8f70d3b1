//! Tuned inner loops. Each gives the same bits as the plain version in its test.

use wide::f64x2;

/// `out += Σ weights[n] · layers[n]`, where `layers` holds arrays as long as `out`, end to end.
///
/// The lanes run across coordinates, not along the sum, so SIMD does not change its order.
pub fn add_weighted_layers(out: &mut [f64], weights: &[f64], layers: &[f64]) {
    let mut done = 0;
    while out.len() - done >= 8 {
        done += add_block::<4>(out, done, weights, layers);
    }
    if out.len() - done >= 4 {
        done += add_block::<2>(out, done, weights, layers);
    }
    if out.len() - done >= 2 {
        done += add_block::<1>(out, done, weights, layers);
    }
    if done < out.len() {
        let terms = weights.iter().zip(layers.chunks_exact(out.len()));
        out[done] = terms.fold(out[done], |sum, (weight, layer)| sum + weight * layer[done]);
    }
}

/// Sums `PAIRS` pairs of coordinates in registers, and returns how many coordinates that is.
fn add_block<const PAIRS: usize>(
    out: &mut [f64],
    first: usize,
    weights: &[f64],
    layers: &[f64],
) -> usize {
    let load = |values: &[f64]| -> [f64x2; PAIRS] {
        let block = &values[first..first + 2 * PAIRS];
        std::array::from_fn(|pair| f64x2::from_array([block[2 * pair], block[2 * pair + 1]]))
    };
    let mut sums = load(out);
    for (&weight, layer) in weights.iter().zip(layers.chunks_exact(out.len())) {
        for (sum, pair) in sums.iter_mut().zip(load(layer)) {
            *sum += f64x2::splat(weight) * pair;
        }
    }
    for (target, sum) in out[first..].chunks_exact_mut(2).zip(sums) {
        target.copy_from_slice(&sum.to_array());
    }
    2 * PAIRS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::{Purpose, Stream};

    #[test]
    fn the_simd_sum_equals_a_plain_loop_bit_for_bit() {
        let mut stream = Stream::new(1, Purpose::Start, &[]);
        let mut draw = |count| (0..count).map(|_| stream.normal()).collect::<Vec<_>>();
        for (width, depth) in (1..=25).flat_map(|width| [(width, 0), (width, 1), (width, 37)]) {
            let (mut tuned, weights, layers) = (draw(width), draw(depth), draw(width * depth));
            let mut plain = tuned.clone();
            for n in 0..depth {
                for j in 0..width {
                    plain[j] += weights[n] * layers[n * width + j];
                }
            }
            add_weighted_layers(&mut tuned, &weights, &layers);
            assert_eq!(tuned, plain, "width {width}, depth {depth}");
        }
    }
}
