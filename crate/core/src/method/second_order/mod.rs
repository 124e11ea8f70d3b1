//! Methods that use curvature, or minimise a model of the sum.

pub mod d_bfgs;
pub mod esom;
pub mod network_newton;
pub mod next;
pub mod sonata;

mod direction;
mod surrogate;
