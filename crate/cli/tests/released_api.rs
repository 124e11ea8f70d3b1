//! Programs that were written against a release. They stand in this crate because it sees only the core's public API.
#![allow(clippy::unwrap_used)]

#[path = "../../../tests/pins/25d9053/program.rs"]
mod second_release;
