//! FrODO's memory sum.

use wide::f64x2;

/// `out += factor · Σ weights[n]·(layer n)`, in a ring of layers as long as `out` that begins at
/// the layer `first`.
///
/// The lanes run across coordinates, not along the sum, so SIMD does not change its order.
pub fn add_weighted_ring(
    out: &mut [f64],
    factor: f64,
    weights: &[f64],
    ring: &[f64],
    first: usize,
) {
    let (late, early) = ring.split_at(first * out.len());
    let (near, far) = weights.split_at(weights.len() - first);
    let halves = [(near, early), (far, late)];
    let mut done = 0;
    while out.len() - done >= 16 {
        done += add_block::<8>(out, done, factor, halves);
    }
    if out.len() - done >= 8 {
        done += add_block::<4>(out, done, factor, halves);
    }
    if out.len() - done >= 4 {
        done += add_block::<2>(out, done, factor, halves);
    }
    if out.len() - done >= 2 {
        done += add_block::<1>(out, done, factor, halves);
    }
    if done < out.len() {
        let terms = halves
            .iter()
            .flat_map(|(weights, layers)| weights.iter().zip(layers.chunks_exact(out.len())));
        out[done] += factor * terms.fold(0.0, |sum, (weight, layer)| sum + weight * layer[done]);
    }
}

/// Sums `PAIRS` pairs of coordinates in registers, and returns how many coordinates that is.
fn add_block<const PAIRS: usize>(
    out: &mut [f64],
    first: usize,
    factor: f64,
    halves: [(&[f64], &[f64]); 2],
) -> usize {
    let load = |values: &[f64]| -> [f64x2; PAIRS] {
        let block = &values[first..first + 2 * PAIRS];
        std::array::from_fn(|pair| f64x2::from_array([block[2 * pair], block[2 * pair + 1]]))
    };
    let mut sums = [f64x2::ZERO; PAIRS];
    for (weights, layers) in halves {
        for (&weight, layer) in weights.iter().zip(layers.chunks_exact(out.len())) {
            for (sum, pair) in sums.iter_mut().zip(load(layer)) {
                *sum += f64x2::splat(weight) * pair;
            }
        }
    }
    let before = load(out);
    for ((target, before), sum) in out[first..].chunks_exact_mut(2).zip(before).zip(sums) {
        target.copy_from_slice(&(before + f64x2::splat(factor) * sum).to_array());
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
        for (width, (depth, first)) in
            (1..=35).flat_map(|width| [(0, 0), (1, 0), (37, 0), (37, 20)].map(|ring| (width, ring)))
        {
            let [mut tuned, weights, ring] =
                [width, depth, width * depth].map(|count| stream.normals(count));
            let sum = |j: usize| {
                (0..depth)
                    .fold(0.0, |sum, n| sum + weights[n] * ring[(first + n) % depth * width + j])
            };
            let plain: Vec<f64> = (0..width).map(|j| tuned[j] + 0.3 * sum(j)).collect();
            add_weighted_ring(&mut tuned, 0.3, &weights, &ring, first);
            assert_eq!(tuned, plain, "width {width}, depth {depth}");
        }
    }
}
