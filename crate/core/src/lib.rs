//! Distributed optimization with fractional-order memory, and the methods that it races against.
//!
//! A run is a pure function of a [`Scenario`]:
//!
//! ```
//! let json = r#"{"version": 1, "problem": {"kind": "formulas", "agents": ["(x-1)^2", "(x-3)^2"]}}"#;
//! let report = frodo_core::run(&frodo_core::Scenario::from_json(json)?);
//! assert_eq!(report.runs[0].status, frodo_core::Status::Converged);
//! assert_eq!(report.optimum, Some(vec![2.0]));
//! # Ok::<(), frodo_core::Error>(())
//! ```

mod analysis;
mod engine;
mod error;
mod limits;
mod link;
mod math;
mod method;
mod network;
/// For this project's own page and command line. Any release may change it.
#[doc(hidden)]
pub mod page;
mod parameter;
mod problem;
mod reader;
mod scenario;
mod stability;
mod study;
mod table;
#[cfg(test)]
mod testing;
mod tuning;
mod words;

pub use engine::{Counts, Report, RunReport, Simulation, Status, run};
pub use error::{Error, ErrorKind};
pub use problem::workload::digits::load_mnist;
pub use scenario::Scenario;
