//! What the user reads: each source in `messages/` beside the answer of `check`.

use std::fs;

use crate::support::{Sandbox, repository};

#[test]
fn messages() {
    insta::glob!("messages/*curry", |path| {
        let (name, source) =
            (path.file_name().unwrap().to_str().unwrap(), fs::read_to_string(path).unwrap());
        let run = Sandbox::new().file(name, &source).run(&["check", name]).to_string();
        for generated in ["pact'", "_impl#", "_inst#", "_def#", "_Dict#", "_#"] {
            assert!(!run.contains(generated), "a generated name shows:\n{run}");
        }
        insta::assert_snapshot!(format!("{source}{run}"));
    });
}

fn with(name: &str) -> Sandbox {
    Sandbox::new()
        .file(name, fs::read(repository().join("cli/tests/cli/messages").join(name)).unwrap())
}

#[test]
fn json() {
    insta::assert_snapshot!(with("Verdicts.curry").run(&["check", "Verdicts", "--format", "json"]));
}

#[test]
fn json_of_an_error() {
    insta::assert_snapshot!(with("Misspelt.curry").run(&["check", "Misspelt", "--format", "json"]));
}

#[test]
fn denied_checks_are_errors() {
    with("Kept.curry").run(&["check", "Kept"]).exits(0);
    with("Kept.curry")
        .run(&["check", "Kept", "--deny-unproved"])
        .exits(1)
        .says("error: cannot prove");
}

#[test]
fn explain() {
    let sandbox = with("Verdicts.curry");
    insta::assert_snapshot!(sandbox.run(&["explain", "Verdicts", "lastOf"]).exits(0));
    sandbox.run(&["explain", "Verdicts", "lastFo"]).exits(2).says("did you mean `lastOf`?");
}
