//! The one error type: bad input, with its place and its cause.

use std::fmt;

/// Input that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    place: String,
    cause: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { place: place.into(), cause: cause.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.cause)
    }
}

impl std::error::Error for Error {}

/// Whether this build has studies and workloads. Code behind a test of this is left out of the
/// module that a first visit downloads.
pub(crate) const IS_FULL: bool = cfg!(feature = "full");

/// The refusal of what this build lacks. The page knows these words, and fetches the full module.
pub(crate) fn needs_full() -> Error {
    Error::new("engine", "this needs the full engine")
}

pub(crate) fn require_full() -> Result<()> {
    if IS_FULL { Ok(()) } else { Err(needs_full()) }
}
