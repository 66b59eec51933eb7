//! Any bytes are either refused at a place within them, or read as a module that can be written,
//! read again unchanged, printed and type-checked.

#![no_main]

use std::sync::LazyLock;

use flatcurry_parse::{Format, Module, read, typecheck, write};

static PRELUDE: LazyLock<Module> = LazyLock::new(|| {
    let text = include_bytes!("../../flatcurry-parse/tests/typed/Prelude.tafcy");
    read(text).expect("the sample is valid").0
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (module, format) = match read(bytes) {
        Ok(result) => result,
        Err(error) => return assert!(error.offset <= bytes.len(), "{error}"),
    };
    let text = write(&module, format).expect("a module has the types of its own format");
    let (again, same_format) = read(text.as_bytes()).expect("what was written can be read");
    assert_eq!((&again, same_format), (&module, format));

    for other in [Format::Plain, Format::Interface] {
        let text = write(&module, other).expect("these formats need no types");
        read(text.as_bytes()).expect("what was written can be read");
    }
    assert!(module.to_string().starts_with("module "));
    let _ = typecheck(&module, &[&PRELUDE]);
});
