//! The penalties that keep a dispatch within the case's limits.
//!
//! ```text
//! φ(t) = 50·(0.01·log(1 + exp(t/0.01)))²,  for each limit t ≤ 0
//! ```

use super::taylor::Taylor;

/// What a limit is on.
#[derive(Clone, Copy)]
pub enum Quantity {
    Output,
    Voltage,
    Angle,
    /// Half the square of the apparent power at one end of a branch.
    Loading,
}

#[derive(Clone, Copy)]
pub struct Penalty {
    /// The stretch of t over which it sets in.
    width: f64,
    /// How much steeper it gets over each further such stretch.
    price: f64,
}

impl Penalty {
    pub const SOFT: Self = Self { width: 0.01, price: 1.0 };

    /// The share of an output over which a corner of its cost is rounded.
    pub fn rounding(self) -> f64 {
        self.width / 10.0
    }

    /// For a value that should lie within its limits.
    pub fn on(self, quantity: Quantity, value: f64, [low, high]: [f64; 2]) -> Taylor {
        let unit = match quantity {
            Quantity::Output => 1.0,
            Quantity::Voltage | Quantity::Angle => 0.1,
            Quantity::Loading => (2.0 * high).sqrt(),
        };
        let steepness = 1.0 / (unit * self.width);
        let beyond = |excess: f64, sign: f64| match excess * steepness {
            t if t > -40.0 => Taylor::softplus(t)
                .squared()
                .scaled(self.price * self.width / 2.0, sign * steepness),
            _ => Taylor::default(),
        };
        beyond(value - high, 1.0) + beyond(low - value, -1.0)
    }
}
