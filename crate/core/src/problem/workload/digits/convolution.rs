//! The thesis's first layer: three 4 × 4 filters, a 2 × 2 maximum at every pixel, and a ReLU.
//!
//! Responses keep the image's own row length, so that each loop runs over one flat stretch.

use super::idx::{PIXELS, SIDE};
use crate::math::kernels;

const FILTERS: usize = 3;
const SPAN: usize = 4;
pub const TAPS: usize = SPAN * SPAN;
/// Each filter's taps, and then its bias.
pub const WEIGHTS: usize = FILTERS * (TAPS + 1);
const POOLED: usize = SIDE - SPAN;
pub const OUTPUTS: usize = FILTERS * POOLED * POOLED;
/// The places at which a filter can start.
const PLACES: usize = PIXELS - (SPAN - 1) * (SIDE + 1);
/// The four responses that a maximum is taken of.
const CORNERS: [usize; 4] = [0, 1, SIDE, SIDE + 1];

fn offset(tap: usize) -> usize {
    tap / SPAN * SIDE + tap % SPAN
}

/// Writes the outputs for one image, and for each the corner that it came from.
pub fn forward(weights: &[f32], image: &[f32], outputs: &mut [f32], corners: &mut [u8]) {
    let mut responses = [0.0; PLACES];
    let planes =
        outputs.chunks_exact_mut(POOLED * POOLED).zip(corners.chunks_exact_mut(POOLED * POOLED));
    for (filter, (outputs, corners)) in weights.chunks_exact(TAPS + 1).zip(planes) {
        responses.fill(filter[TAPS]);
        for (row, taps) in filter[..TAPS].chunks_exact(SPAN).enumerate() {
            let [a, b, c, d] = [0, 1, 2, 3].map(|tap| &image[row * SIDE + tap..][..PLACES]);
            for place in 0..PLACES {
                responses[place] += taps[0] * a[place]
                    + taps[1] * b[place]
                    + taps[2] * c[place]
                    + taps[3] * d[place];
            }
        }
        let rows = outputs.chunks_exact_mut(POOLED).zip(corners.chunks_exact_mut(POOLED));
        for (row, (outputs, corners)) in rows.enumerate() {
            let candidates = CORNERS.map(|corner| &responses[row * SIDE + corner..][..POOLED]);
            for column in 0..POOLED {
                let mut best = (0.0, 0);
                for (candidates, corner) in candidates.iter().zip(CORNERS) {
                    best = if candidates[column] > best.0 {
                        (candidates[column], corner as u8)
                    } else {
                        best
                    };
                }
                (outputs[column], corners[column]) = best;
            }
        }
    }
}

/// Adds one image's share to the weights' gradient, from the loss's slope in each output.
pub fn backward(image: &[f32], slopes: &[f32], corners: &[u8], gradient: &mut [f32]) {
    let planes = slopes.chunks_exact(POOLED * POOLED).zip(corners.chunks_exact(POOLED * POOLED));
    for (filter, (slopes, corners)) in gradient.chunks_exact_mut(TAPS + 1).zip(planes) {
        let mut responses = [0.0; PLACES];
        for (row, (slopes, corners)) in
            slopes.chunks_exact(POOLED).zip(corners.chunks_exact(POOLED)).enumerate()
        {
            for (column, (slope, &corner)) in slopes.iter().zip(corners).enumerate() {
                responses[row * SIDE + column + usize::from(corner)] += slope;
            }
        }
        for (tap, weight) in filter[..TAPS].iter_mut().enumerate() {
            *weight += kernels::single::dot(&responses, &image[offset(tap)..][..PLACES]);
        }
        filter[TAPS] += kernels::single::dot(&responses, &[1.0; PLACES]);
    }
}
