//! ADMM among neighbours.

pub mod c_admm;
pub mod sova;
