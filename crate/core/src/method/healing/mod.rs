//! SVL, and the self-healing methods that share its rate.

pub mod self_healing;
pub mod svl;

mod design;
