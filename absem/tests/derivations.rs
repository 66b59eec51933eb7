//! Each file in `cases` beside what the rules derive for its functions.

use absem::{FlatNames, Notation, Semantics, Term};
use flatcurry_parse::{Module, QName};
use normalize::{Options, Program, TypedProgram};

fn check(source: &str) -> String {
    let compiled = kics2_bridge::flatcurry_of(&[source]).expect("the case compiles");
    let libraries = compiled.libraries.iter().map(|module| &**module);
    let modules: Vec<&Module> = libraries.chain(&compiled.sources).collect();
    let names = compiled.sources[0].functions.iter().map(|function| function.name);
    let roots: Vec<QName> = names.filter(|name| !name.name.contains(['#', '.'])).collect();
    let program = Program::build(&modules, &roots, &Options::default()).expect("the case links");
    let program = TypedProgram::new(program);
    let semantics = Semantics::new(&program);
    let variables = ["x", "y", "z"].map(String::from);

    let mut text = format!("{source}\n----- derived\n");
    for function in roots.iter().filter_map(|&root| program.root(root)) {
        let mut notation = Notation::new(&program, &variables, &FlatNames);
        let summary = semantics.summary(function).expect("it has a rule");
        text +=
            &format!("\n{} ({:?})\n", program.function_name(function), semantics.class(function));
        let mut line =
            |title: &str, term: &Term| text += &format!("  {title:<10}{}\n", notation.show(term));
        line("value", &summary.value);
        line("evaluated", &summary.evaluated);
        line("defined", &summary.defined);
        for site in &summary.calls {
            line("call", &site.call.result());
            line("  if", &site.reach);
        }
    }
    text
}

#[test]
#[allow(clippy::disallowed_methods, reason = "the cases are files")]
fn cases() {
    insta::glob!("cases/*.curry", |path| {
        insta::assert_snapshot!(check(&std::fs::read_to_string(path).unwrap()));
    });
}
