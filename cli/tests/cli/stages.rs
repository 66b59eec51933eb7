//! Every intermediate form of the paper's two derivations, as `--dump` writes them.

use std::fs;

use crate::support::{Sandbox, repository};

fn check(module: &str) {
    let file = format!("{module}.curry");
    let sandbox = Sandbox::new()
        .file(&file, fs::read(repository().join("tests/cases/paper").join(&file)).unwrap());
    sandbox.run(&["build", module, "--dump", "dump"]).exits(0);
    let mut scripts = String::new();
    for path in sandbox.files() {
        match path.strip_prefix("dump/") {
            Some(name) if name.ends_with(".smt2") => {
                scripts += &format!("--- {name}\n{}\n", sandbox.read(&path))
            }
            Some(name) => insta::assert_snapshot!(format!("{module}-{name}"), sandbox.read(&path)),
            None => {}
        }
    }
    insta::assert_snapshot!(format!("{module}-smt"), scripts);
}

#[test]
fn coin() {
    check("Coin");
}

#[test]
fn fac() {
    check("Fac");
}
