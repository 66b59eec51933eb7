//! The intermediate forms, as text.

use absem::{Class, FlatNames, Notation, Semantics};
use conjecture::Event;
use flatcurry_parse::Symbol;
use normalize::FuncId;

use crate::source::Source;

/// By file name: for each module, the normal form and the assertions of the functions that were
/// needed, and the log of the `searches` for proofs.
pub fn dumps(
    source: &Source,
    modules: &[Symbol],
    searches: &[(FuncId, Vec<Event>)],
) -> Vec<(String, String)> {
    let semantics = source.semantics;
    let program = semantics.program;
    let mut dumps = Vec::new();
    for &module in modules {
        let own = program.functions().filter(|(_, function)| function.name.module == module);
        let mut functions: Vec<FuncId> = own.map(|(id, _)| id).collect();
        functions.sort_by_cached_key(|&id| program.function_name(id));
        // The copies of a function for several types read the same.
        functions.dedup_by_key(|id| program.function_name(*id));
        let mut dump = |kind, text: &dyn Fn(FuncId) -> String| {
            let parts: Vec<String> = functions.iter().map(|&id| text(id) + "\n").collect();
            dumps.push((format!("{module}.{kind}.txt"), parts.join("\n")));
        };
        dump("normal", &|id| program.function_text(id));
        dump("assertions", &|id| assertions(source, id));
    }
    let mut searches: Vec<String> =
        searches.iter().map(|(id, log)| search(semantics, *id, log)).collect();
    searches.sort();
    if let Some(main) = modules.last()
        && !searches.is_empty()
    {
        dumps.push((format!("{main}.search.txt"), searches.join("\n")));
    }
    dumps
}

/// One line for each event, after the thousands of units of the budget that were spent by then.
fn search(semantics: &Semantics, subject: FuncId, log: &[Event]) -> String {
    let letters: Vec<String> = ('a'..='z').map(String::from).collect();
    let line = |Event { spent, depth, what, about }: &Event| {
        let text =
            Notation::new(semantics.program, &letters, &FlatNames).show(&about.canonical().0);
        format!("{:>5} {}{what}: {text}\n", spent / 1000, "  ".repeat(*depth))
    };
    format!(
        "{}\n{}",
        semantics.program.function_name(subject),
        log.iter().map(line).collect::<String>()
    )
}

/// The judgement for the body, and the assertion before each call.
fn assertions(source: &Source, function: FuncId) -> String {
    let (semantics, own) = (source.semantics, &source.semantics.program[function]);
    let mut variables: Vec<String> = (0..own.arity()).map(|index| format!("v{index}")).collect();
    for (position, leaf) in source.leaves(function).into_iter().enumerate() {
        if let Some((leaf, name)) = leaf.zip(source.parameter(own.name, position))
            && !variables.iter().any(|it| it == name)
        {
            variables[leaf] = name.into();
        }
    }
    let mut notation = Notation::new(semantics.program, &variables, &FlatNames);
    let class = match semantics.class(function) {
        Class::Total => "a total function",
        Class::Flat => "a function where it returns",
        Class::Opaque => "not known to be a function",
    };
    let mut text =
        format!("{}   -- {class}\n", notation.show(&semantics.own_call(function).result()));
    if let Some(summary) = semantics.summary(function) {
        section(&mut text, "z =", vec![notation.show(&summary.value)]);
        section(
            &mut text,
            "and",
            summary.evaluated.conjuncts().iter().map(|it| notation.show(it)).collect(),
        );
        let calls = summary.calls.iter().map(|it| {
            format!("{}   -- if {}", notation.show(&it.call.result()), notation.show(&it.reach))
        });
        section(&mut text, "calls", calls.collect());
    }
    text.trim_end().into()
}

fn section(text: &mut String, title: &str, lines: Vec<String>) {
    for (index, line) in lines.iter().enumerate() {
        *text += &format!("    {:<7}{line}\n", if index == 0 { title } else { "" });
    }
}
