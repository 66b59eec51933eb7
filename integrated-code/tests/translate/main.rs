//! The translations of the quotations in `quotations/`, and what holds of any input.

#![cfg(test)]

mod model;
mod robustness;

use std::fmt::Write;
use std::fs;

use integrated_code::{Import, Message, Model, Translation, translate};

const ZOO: &str = include_str!("Zoo_SQLCode.info");

fn import(module: &str, alias: Option<&str>, qualified: bool) -> Import {
    Import { module: module.into(), alias: alias.map(String::from), qualified }
}

fn translated(module: &str) -> Result<Option<Translation>, Vec<Message>> {
    let imports = [import("Data.Format", Some("F"), true)];
    translate(module, &imports, Some(&Model::parse(ZOO).unwrap()))
}

fn describe(out: &mut String, kind: &str, module: &str, messages: &[Message]) {
    for Message { range, text, hint } in messages {
        let hint = hint.as_ref().map(|hint| format!(" [{hint}]")).unwrap_or_default();
        writeln!(out, "{kind} at {} «{}»: {text}{hint}", range.start, &module[range.clone()])
            .unwrap();
    }
}

/// A file holds many modules, with an empty line between two.
#[test]
fn quotations() {
    insta::glob!("quotations/*.txt", |path| {
        let mut out = String::new();
        for module in fs::read_to_string(path).unwrap().trim_end().split("\n\n") {
            writeln!(out, "{module}").unwrap();
            match translated(module) {
                Ok(None) => out.push_str("no quotation\n"),
                Ok(Some(translation)) => {
                    writeln!(out, "=> {}", translation.text.replace('\n', "⏎")).unwrap();
                    describe(&mut out, "warning", module, &translation.warnings);
                }
                Err(errors) => describe(&mut out, "error", module, &errors),
            }
            out.push('\n');
        }
        insta::assert_snapshot!(out);
    });
}

#[test]
fn embedded_curry_leads_back_to_its_place_and_generated_code_to_the_quotation() {
    let module = "f = ``html <p>ä\n           {g 1}'' ++ rest\nh = 2\n";
    let translation = translated(module).unwrap().unwrap();
    let origin = |text: &str| {
        let start = translation.text.find(text).unwrap();
        &module[translation.origin(start..start + text.len())]
    };
    assert_eq!(origin("g 1"), "g 1");
    assert_eq!(origin("(g 1)"), "g 1");
    assert_eq!(origin("htxt"), "``html <p>ä\n           {g 1}''");
    assert_eq!(origin("++ rest"), "++ rest");
    assert_eq!(origin("h = 2"), "h = 2");
}

#[test]
fn names_are_qualified_as_the_imports_require() {
    let text = |module, imports: &[Import]| {
        translate(module, imports, Some(&Model::parse(ZOO).unwrap())).unwrap().unwrap().text
    };
    assert_eq!(text("``regex ''", &[import("RegExp", Some("R"), false)]), "(captureG 0 (eps [0]))");
    assert_eq!(text("``xml a''", &[import("XML", Some("X"), true)]), "[(X.XText \"a\")]");
    let imports = [import("Database.CDBI.ER", Some("C"), false), import("Zoo", None, false)];
    assert_eq!(text("``sql Begin;''", &imports), "(C.runWithDB Zoo.sqliteDBFile (C.begin))");

    let date =
        text("import Zoo\nf = ``sql* Delete From Keeper Where Hired < 2000:1:1;''", &imports);
    assert!(date.starts_with("import qualified Data.Time as Pact'Time; import Zoo\n"), "{date}");
}

#[test]
fn each_quotation_reports_what_it_lacks() {
    let module = "``format \"a\"'' ``sql Begin;''";
    let mut out = String::new();
    describe(&mut out, "error", module, &translate(module, &[], None).unwrap_err());
    insta::assert_snapshot!(out, @r"
    error at 0 «``format»: this integrated code needs `Data.Format` [add `import qualified Data.Format`]
    error at 15 «``sql»: SQL needs a data model, and none was given
    ");
}
