//! Each file in `removal` beside those of its functions that removal changes or adds.

use std::fs;

use driver::Checks;

use crate::support::session;

#[test]
fn what_is_left_of_each_check() {
    insta::glob!("removal/*.curry", |path| {
        let project = session().project(path).unwrap();
        let mut compilation = session().compile(&project).unwrap();
        let mut functions = |checks| {
            let module = compilation.emit(checks).unwrap().pop().unwrap();
            module.functions.iter().map(ToString::to_string).collect::<Vec<String>>()
        };
        let (checked, mut emitted) = (functions(Checks::All), functions(Checks::Unproved));
        emitted.retain(|function| !checked.contains(function));
        let source = fs::read_to_string(path).unwrap();
        insta::assert_snapshot!(format!("{source}\n----- emitted\n{}", emitted.join("\n")));
    });
}
