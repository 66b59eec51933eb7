//! Compiles Curry source, and renders what a run reports.

use eval::{Code, Event, Machine, Options, Value};
use flatcurry_parse::{Module, QName};

/// The libraries that `source` imports, and last the module itself.
pub(crate) fn modules(source: &str) -> Vec<Module> {
    modules_of(kics2_bridge::flatcurry_of(&[source]).unwrap_or_else(|error| panic!("{error}")))
}

pub(crate) fn modules_of(program: kics2_bridge::FlatProgram) -> Vec<Module> {
    let libraries = program.libraries.iter().map(|library| Module::clone(library));
    libraries.chain(program.sources).collect()
}

/// Every function of the last module is a root.
pub(crate) fn link(modules: &[Module]) -> Code {
    let roots: Vec<QName> = modules.last().unwrap().functions.iter().map(|f| f.name).collect();
    eval::link(&modules.iter().collect::<Vec<_>>(), &roots).unwrap()
}

/// The first `most` events, and why a path had no value.
pub(crate) fn events(
    machine: &mut Machine,
    goal: &Value,
    options: &Options,
    most: usize,
) -> String {
    machine.start(goal, options).unwrap();
    let mut shown = Vec::new();
    loop {
        let event = machine.next_event();
        if shown.len() == most && event != Event::Done {
            shown.push("...".into());
            break;
        }
        shown.push(match &event {
            Event::Value(value) => value.to_string(),
            Event::Violation(violation) => violation.to_string().replace('\n', " "),
            Event::AuditFailure(message) => format!("audit: {message}"),
            Event::Error(message) => format!("error: {message}"),
            Event::Stopped(stop) => format!("stopped: {stop:?}"),
            Event::Done => break,
            other => panic!("{other:?}"),
        });
        if matches!(event, Event::Stopped(_)) {
            break;
        }
    }
    let statistics = machine.statistics();
    shown.extend(statistics.suspended.then(|| "suspended".into()));
    shown.extend(statistics.looped.then(|| "black hole".into()));
    if shown.is_empty() { "no value".into() } else { shown.join(" | ") }
}
