//! What the front ends wrote for `samples/Tour.curry` is read, and written back unchanged.

use flatcurry_parse::{Format, Module, read, write};

macro_rules! sample {
    ($path:literal) => {
        include_str!(concat!("samples/", $path))
    };
}

fn module(text: &str) -> Module {
    read(text.as_bytes()).expect("the sample is valid").0
}

#[test]
fn every_sample_round_trips() {
    for (text, expected) in [
        (sample!("2.0.0/Tour.fcy"), Format::Plain),
        (sample!("2.0.0/Tour.tfcy"), Format::Typed),
        (sample!("2.0.0/Tour.tafcy"), Format::Annotated),
        (sample!("3.0.0/Tour.fcy"), Format::Plain),
        (sample!("3.0.0/Tour.tfcy"), Format::Typed),
        (sample!("3.0.0/Tour.afcy"), Format::Annotated),
        (sample!("3.1.0/Tour.fcy"), Format::TypedLocals),
        (sample!("3.1.0/Tour.tfcy"), Format::Typed),
        (sample!("3.1.0/Tour.afcy"), Format::Annotated),
    ] {
        let (module, format) = read(text.as_bytes()).unwrap();
        assert_eq!(format, expected);
        assert_eq!(write(&module, format).unwrap(), text);
    }
}

#[test]
fn an_annotated_module_gives_the_front_ends_other_files() {
    for (annotated, format, expected) in [
        (sample!("2.0.0/Tour.tafcy"), Format::Plain, sample!("2.0.0/Tour.fcy")),
        (sample!("2.0.0/Tour.tafcy"), Format::Typed, sample!("2.0.0/Tour.tfcy")),
        (sample!("3.0.0/Tour.afcy"), Format::Plain, sample!("3.0.0/Tour.fcy")),
        (sample!("3.1.0/Tour.afcy"), Format::TypedLocals, sample!("3.1.0/Tour.fcy")),
        (sample!("3.1.0/Tour.afcy"), Format::Typed, sample!("3.1.0/Tour.tfcy")),
    ] {
        assert_eq!(write(&module(annotated), format).unwrap(), expected);
    }
}

#[test]
fn the_rewritten_dialect_is_read() {
    let (rewritten, format) = read(sample!("rewritten/Tour.fcy").as_bytes()).unwrap();
    assert_eq!(format, Format::TypedLocals);
    let original = module(sample!("3.1.0/Tour.fcy"));
    assert_eq!(rewritten.types, original.types);
    for function in &original.functions {
        let twin = rewritten.functions.iter().find(|f| f.name == function.name);
        assert_eq!(twin, Some(function));
    }
}
