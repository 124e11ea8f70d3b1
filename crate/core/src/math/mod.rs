//! Numerical tools that know nothing of problems, networks or methods.

pub mod eigen;
pub mod kernels;
pub mod random;
pub mod rows;
pub mod vector;
