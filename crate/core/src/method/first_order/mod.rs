//! Methods that need only gradients.

pub mod dda;
pub mod dgd;
pub mod diging;
pub mod exact_diffusion;
pub mod extra;
pub mod nids;
pub mod pi;
pub mod push_diging;
pub mod push_pull;
pub mod subgradient_push;
