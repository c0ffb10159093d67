//! The property tests, which compare the interpreter with naive references.
//!
//! The first byte picks a property. Each further byte makes one of its random choices, so that a
//! small change to the bytes is a small change to the grammar.

#![no_main]

#[path = "../../tests/properties/main.rs"]
mod properties;

use properties::PROPERTIES;
use properties::reference::random::Random;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut random = Random::scripted(bytes);
    random.pick(PROPERTIES)(random);
});
