//! The JSON document of `curry-pact test`.

use std::io;

use driver::{PropertyVerdict, TestReport};
use serde::Serialize;

use super::{Diagnostic, SCHEMA};

pub(crate) fn json_of_tests(
    report: &TestReport,
    errors: &[driver::Diagnostic],
) -> io::Result<String> {
    let modules = report.modules.iter().map(Module::of).collect();
    let diagnostics = errors.iter().map(Diagnostic::of).collect();
    Ok(serde_json::to_string_pretty(&Document { schema: SCHEMA, modules, diagnostics })? + "\n")
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    modules: Vec<Module<'a>>,
    diagnostics: Vec<Diagnostic<'a>>,
}

#[derive(Serialize)]
struct Module<'a> {
    name: &'a str,
    path: &'a str,
    properties: Vec<Property<'a>>,
}

#[derive(Serialize)]
struct Property<'a> {
    name: &'a str,
    line: u32,
    verdict: PropertyVerdict,
    proved_if: Option<&'a [String]>,
    tests: u32,
    counterexample: Option<&'a str>,
    arguments: &'a [String],
    values: &'a [String],
    reason: Option<&'a str>,
    discarded: u32,
    cut_off: u32,
    labels: Vec<Label<'a>>,
}

#[derive(Serialize)]
struct Label<'a> {
    label: &'a str,
    tests: u32,
}

impl<'a> Module<'a> {
    fn of(module: &'a driver::TestedModule) -> Module<'a> {
        let properties = module.properties.iter().map(Property::of).collect();
        Module { name: &module.name, path: &module.path, properties }
    }
}

impl<'a> Property<'a> {
    fn of(property: &'a driver::Property) -> Property<'a> {
        let found = property.counterexample.as_ref();
        Property {
            name: &property.name,
            line: property.place.line,
            verdict: property.verdict,
            proved_if: if property.proved_if.is_empty() { None } else { Some(&property.proved_if) },
            tests: property.tests,
            counterexample: found.map(|it| &*it.expression),
            arguments: found.map_or(&[], |it| &it.arguments),
            values: found.map_or(&[], |it| &it.values),
            reason: found.map_or(&property.obstacle, |it| &it.reason).as_deref(),
            discarded: property.discarded,
            cut_off: property.cut_off,
            labels: property
                .labels
                .iter()
                .map(|(label, tests)| Label { label, tests: *tests })
                .collect(),
        }
    }
}
