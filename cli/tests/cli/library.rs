//! The embedded library, held to the output of the programs in `tests/library`.
//!
//! Each `.stdout` file is what PAKCS 3.10.0 prints for its program, except that of `Departures`.

use std::fs;

use crate::support::{Sandbox, files_below, repository};

#[test]
fn programs_print_what_is_expected() {
    let files = files_below(&repository().join("cli/tests/library"));
    let programs = files.iter().filter(|file| file.extension().is_some_and(|it| it == "curry"));
    let mut faults = Vec::new();
    for program in programs {
        let name = program.file_name().unwrap().to_str().unwrap();
        let expected = fs::read_to_string(program.with_extension("stdout")).unwrap();
        faults.extend(check(name, &fs::read_to_string(program).unwrap(), &expected));
    }
    assert!(!files.is_empty() && faults.is_empty(), "{}", faults.join("\n"));
}

/// One message for each line of output that differs.
fn check(name: &str, source: &str, expected: &str) -> Vec<String> {
    let run = Sandbox::new().file(name, source).run(&["run", name]);
    if run.code != 0 || run.stdout.lines().count() != expected.lines().count() {
        return vec![format!("{name} ends too early or too late:\n{run}")];
    }
    let lines = (1..).zip(expected.lines().zip(run.stdout.lines()));
    lines
        .filter(|(_, (wanted, found))| wanted != found)
        .map(|(line, (wanted, found))| {
            format!("{name}, line {line} of the output\n  expected {wanted}\n  found    {found}")
        })
        .collect()
}
