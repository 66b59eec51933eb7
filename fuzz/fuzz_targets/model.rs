//! Any text is either refused at a place in it, or a model that SQL can be checked against.

#![no_main]

use integrated_code::{Model, translate};

const QUERIES: &str = include_str!("../../integrated-code/tests/translate/quotations/select.txt");

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Model::parse(text) {
        Err(error) => assert!(text.get(error.range).is_some()),
        Ok(model) => drop(translate(QUERIES, &[], Some(&model))),
    }
});
