//! Errors as JavaScript sees them.

use frodo_core::ErrorKind;
use js_sys::Reflect;
use wasm_bindgen::prelude::*;

use crate::to_js;

/// Is thrown as an `Error`. That of bad input also has a `code` and a `place`.
pub struct Thrown(js_sys::Error);

impl Thrown {
    pub fn new(message: &str) -> Self {
        Self(js_sys::Error::new(message))
    }

    fn with(self, kind: ErrorKind, place: &str) -> Self {
        for (name, value) in [("code", to_js(&kind).unwrap_or_default()), ("place", place.into())] {
            Reflect::set(&self.0, &name.into(), &value).unwrap_throw();
        }
        self
    }
}

impl<E: std::error::Error + 'static> From<E> for Thrown {
    fn from(error: E) -> Self {
        let thrown = Self::new(&error.to_string());
        match (&error as &dyn std::error::Error).downcast_ref::<frodo_core::Error>() {
            Some(error) => thrown.with(error.kind(), error.place()),
            None => thrown,
        }
    }
}

impl From<Thrown> for JsValue {
    fn from(thrown: Thrown) -> Self {
        thrown.0.into()
    }
}
