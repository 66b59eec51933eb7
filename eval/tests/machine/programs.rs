//! Runs each operation in `tests/programs` whose signature ends in `-- => EVENTS`.
//!
//! An IO action is performed on the input `"one\ntwö"`, and what it prints follows its events. With
//! `-- embedded => EVENTS` the real libraries are not held to them.

use std::{env, fs};

use eval::{Io, Machine, Options, Value};
use flatcurry_parse::QName;
use kics2_bridge::{Backend, Cache, Compiler, Library, System};

use crate::support;

const MOST_EVENTS: usize = 6;

#[test]
fn programs_give_their_events() {
    check(embedded(), None);
}

#[test]
fn programs_give_the_same_with_a_collection_at_every_step() {
    check(embedded(), Some(0));
}

#[test]
fn programs_give_the_same_with_a_tiny_nursery() {
    check(embedded(), Some(2048));
}

/// `CURRY_PACT_TEST_BASE` may name the sources of a package `base` that the front end can compile.
#[test]
fn programs_give_the_same_on_the_real_libraries() {
    let cache = Cache::of_user().unwrap();
    let installed =
        [Backend::Pakcs, Backend::Kics2].map(|it| System::installed(it, &cache).unwrap());
    let mut systems: Vec<System> = installed.into_iter().flatten().collect();
    if let Some(folder) = env::var_os("CURRY_PACT_TEST_BASE") {
        systems.extend(["-D__PAKCS__=304", "-D__KICS2__=300"].map(|flag| {
            let mut system = embedded();
            system.library = Library::Folders(vec![folder.clone().into()]);
            system.flags.push(flag.into());
            system
        }));
    }
    if systems.is_empty() {
        eprintln!("skipped: there is no PAKCS or KiCS2, and CURRY_PACT_TEST_BASE is not set");
    }
    systems.into_iter().for_each(|system| check(system, None));
}

fn embedded() -> System {
    System::embedded(&Cache::of_user().unwrap(), &|_| ()).unwrap()
}

fn check(system: System, nursery: Option<usize>) {
    let is_embedded = matches!(system.library, Library::Embedded);
    let compiler = Compiler::new(system.clone(), Cache::of_user().unwrap()).unwrap();
    let mut faults = Vec::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/programs")).unwrap() {
        let source = fs::read_to_string(entry.unwrap().path()).unwrap();
        let mut imports = source.lines().filter_map(|line| line.strip_prefix("import "));
        let is_at_hand = |import| system.library.source(import).unwrap().is_some();
        if !is_embedded && !imports.all(is_at_hand) {
            continue;
        }
        let modules = support::modules_of(compiler.program(&[&source]).unwrap());
        let (code, module) = (support::link(&modules), modules.last().unwrap().name);
        let embedded_only =
            |line| if is_embedded { str::split_once(line, " -- embedded => ") } else { None };
        let cases =
            source.lines().filter_map(|line| line.split_once(" -- => ").or(embedded_only(line)));
        let cases: Vec<_> = cases.collect();
        assert!(!cases.is_empty(), "{module} expects nothing");
        for (signature, expected) in cases {
            let (name, ty) = signature.split_once(" :: ").unwrap();
            let mut options = Options::default();
            options.perform = ty.starts_with("IO ");
            options.nursery = nursery;
            options.solve_equations = true;
            options.max_steps = Some(if is_embedded { 50_000 } else { 500_000 });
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
    assert!(faults.is_empty(), "{:?}\n{}", system.flags, faults.join("\n"));
}
