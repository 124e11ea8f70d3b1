//! A function of one number, at one point.

use std::ops::Add;

#[derive(Clone, Copy, Default)]
pub struct Taylor {
    pub value: f64,
    pub slope: f64,
    /// The second derivative.
    pub bend: f64,
}

impl Taylor {
    /// log(1 + eᵗ), which is max(t, 0) with its corner rounded.
    pub fn softplus(t: f64) -> Self {
        let (value, slope) = crate::problem::workload::softplus(t);
        Self { value, slope, bend: slope * (1.0 - slope) }
    }

    /// From g at t = `inner`·x + c, to `outer`·g as a function of x.
    pub fn scaled(self, outer: f64, inner: f64) -> Self {
        Self {
            value: outer * self.value,
            slope: outer * inner * self.slope,
            bend: outer * inner * inner * self.bend,
        }
    }

    pub fn squared(self) -> Self {
        let Self { value, slope, bend } = self;
        Self {
            value: value * value,
            slope: 2.0 * value * slope,
            bend: 2.0 * (slope * slope + value * bend),
        }
    }
}

impl Add for Taylor {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
            bend: self.bend + other.bend,
        }
    }
}
