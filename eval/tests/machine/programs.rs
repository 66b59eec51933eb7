//! Runs each operation in `tests/programs` whose signature ends in `-- => EVENTS`.
//!
//! An IO action is performed on the input `"one\ntwö"`, and what it prints follows its events.

use std::fs;

use eval::{Io, Machine, Options, Value};
use flatcurry_parse::QName;

use crate::support;

const MOST_EVENTS: usize = 6;

#[test]
fn programs_give_their_events() {
    check(None);
}

#[test]
fn programs_give_the_same_with_a_collection_at_every_step() {
    check(Some(0));
}

#[test]
fn programs_give_the_same_with_a_tiny_nursery() {
    check(Some(2048));
}

fn check(nursery: Option<usize>) {
    let mut faults = Vec::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/programs")).unwrap() {
        let source = fs::read_to_string(entry.unwrap().path()).unwrap();
        let modules = support::modules(&source);
        let (code, module) = (support::link(&modules), modules.last().unwrap().name);
        let cases: Vec<_> = source.lines().filter_map(|line| line.split_once(" -- => ")).collect();
        assert!(!cases.is_empty(), "{module} expects nothing");
        for (signature, expected) in cases {
            let (name, ty) = signature.split_once(" :: ").unwrap();
            let mut options = Options::default();
            options.perform = ty.starts_with("IO ");
            options.nursery = nursery;
            options.max_steps = Some(50_000);
            options.audit_steps = 2_000;
            let mut output = Vec::new();
            let io = Io::new("one\ntwö".as_bytes(), &mut output, std::io::sink());
            let goal = Value::Apply(QName::new(&module, name), Vec::new());
            let mut found =
                support::events(&mut Machine::new(&code).with_io(io), &goal, &options, MOST_EVENTS);
            if !output.is_empty() {
                found += &format!(", printing {:?}", String::from_utf8(output).unwrap());
            }
            if found != expected {
                faults.push(format!("{module}.{name}\n  expected {expected}\n     found {found}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
