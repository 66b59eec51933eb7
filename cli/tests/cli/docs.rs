//! Runs the examples in `README.md` and `docs/`.
//!
//! Each page gets a folder with a copy of `examples/`, and its fenced blocks apply in order:
//!
//! - A block whose fence names a file after the language, as in `curry Fac.curry`, writes that
//!   file. If the file is under `examples/`, the block must be an excerpt of it instead.
//! - A block `diff Fac.curry` edits that file: its lines with `-` and those with a space are replaced
//!   by its lines with `+` and those with a space.
//! - In a `console` block, each line that starts with `$ ` goes to `sh`, and the lines up to the
//!   next are what it prints on both streams. A line `...` stands for any lines, and `[..]` for any
//!   part of one. `$?` is the status of the command before.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{Run, Sandbox, files_below, repository};

#[test]
fn the_examples_in_the_docs_run() {
    let mut pages = files_below(&repository().join("docs"));
    pages.push(repository().join("README.md"));
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|it| it == "md"));
    let (mut commands, mut faults) = (0, Vec::new());
    for page in &pages {
        commands += run_page(page, &mut faults);
    }
    assert!(commands > 0 && faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn no_link_leads_to_a_missing_file_or_heading() {
    let mut walk = Command::new(repository().join("scripts/linked-files"));
    let run = Run::from(walk.arg("README.md").current_dir(repository()).output().unwrap());
    run.exits(0).says("docs/install.md");
}

/// Returns the number of commands.
fn run_page(page: &Path, faults: &mut Vec<String>) -> usize {
    let sandbox = Sandbox::new();
    for example in files_below(&repository().join("examples")) {
        sandbox.write(example.strip_prefix(repository()).unwrap(), fs::read(&example).unwrap());
    }
    let (mut commands, mut status) = (0, 0);
    let text = fs::read_to_string(page).unwrap();
    for block in text.split("\n```").skip(1).step_by(2) {
        let (fence, body) = block.split_once('\n').unwrap_or((block, ""));
        match fence.split_whitespace().collect::<Vec<_>>()[..] {
            ["console"] => {
                for step in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                    let script = format!("exec 2>&1; (exit {status}); {command}");
                    let run =
                        Run::from(sandbox.command("sh").args(["-c", &script]).output().unwrap());
                    (commands, status) = (commands + 1, run.code);
                    if !matches(&lines(expected), &lines(&run.stdout)) {
                        faults.push(format!("{}: $ {command}\n{}", page.display(), run.stdout));
                    }
                }
            }
            ["diff", file] => match patched(&sandbox.read(file), body) {
                Some(text) => sandbox.write(file, text),
                None => {
                    faults.push(format!("{}: this does not fit {file}:\n{body}", page.display()))
                }
            },
            [_, file] if !file.starts_with("examples/") => sandbox.write(file, format!("{body}\n")),
            [_, file] if !sandbox.read(file).contains(body) => {
                faults.push(format!("{}: this is not in {file}:\n{body}", page.display()));
            }
            _ => {}
        }
    }
    commands
}

/// `None` unless `diff` fits in exactly one place.
fn patched(text: &str, diff: &str) -> Option<String> {
    let side = |sign: char| -> String {
        let lines = diff.lines().filter_map(|line| line.strip_prefix([sign, ' ']));
        lines.map(|line| format!("{line}\n")).collect()
    };
    let (old, new) = (side('-'), side('+'));
    if text.matches(&old).count() == 1 { Some(text.replace(&old, &new)) } else { None }
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        [line, rest @ ..] => {
            found.first().is_some_and(|it| line_matches(line, it)) && matches(rest, &found[1..])
        }
    }
}

fn line_matches(expected: &str, found: &str) -> bool {
    let Some((start, rest)) = expected.split_once("[..]") else { return expected == found };
    found.strip_prefix(start).is_some_and(|found| {
        (0..=found.len())
            .filter_map(|skipped| found.get(skipped..))
            .any(|it| line_matches(rest, it))
    })
}

#[test]
fn wildcards_match_no_more_than_they_say() {
    assert!(matches(&["a [..] c", "...", "z"], &["a b c", "x", "y", "z"]));
    assert!(!matches(&["a [..] c"], &["a b d"]));
    assert!(!matches(&["...", "y"], &["y", "z"]));
}
