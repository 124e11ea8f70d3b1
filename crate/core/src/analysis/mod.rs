//! What can be worked out centrally, with knowledge that no agent has.

pub mod curvature;
pub mod masks;
pub mod optimum;
