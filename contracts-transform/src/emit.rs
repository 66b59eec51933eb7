//! Writes the checked module: small edits within the user's lines, and new declarations after them.

mod edits;
mod goal;
mod imports;
mod marks;
mod output;
mod report;
mod search;
mod signatures;
mod wrapper;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::diagnostic::File;
use crate::meaning::{Definition, Program};
use crate::names;
use crate::plan::Plan;
use crate::request::Request;
use crate::syntax::{Fixity, Unit};
use edits::Edits;
pub(crate) use imports::{PRELUDE_ALIAS, SET_FUNCTIONS_ALIAS};
pub(crate) use marks::{Mark, Marks};
pub(crate) use output::{Blame, SourceMap};
use output::{Declaration, Output};

pub(crate) struct Emitted {
    pub(crate) text: String,
    pub(crate) map: SourceMap,
    pub(crate) marks: Marks,
    pub(crate) added_imports: Vec<String>,
}

struct Emitter<'e, 'a> {
    request: &'e Request<'a>,
    program: &'e Program<'a>,
    edits: FxHashMap<File, Edits>,
    appended: Vec<Declaration>,
    /// See [`Request::main_is_open`].
    main_parameters: Vec<String>,
    /// The qualifiers of the two libraries, once they have been needed.
    prelude: OnceCell<&'a str>,
    set_functions: OnceCell<&'a str>,
}

pub(crate) fn emit<'a>(
    request: &Request<'a>,
    program: &Program<'a>,
    plan: &Plan<'a>,
    main: Option<&Unit>,
) -> Emitted {
    let mut emitter = Emitter {
        request,
        program,
        edits: FxHashMap::default(),
        appended: Vec::new(),
        main_parameters: Vec::new(),
        prelude: OnceCell::new(),
        set_functions: OnceCell::new(),
    };
    emitter.add_constraints();
    plan.searches.iter().for_each(|search| emitter.search(search, plan));
    plan.checks.iter().for_each(|check| emitter.wrapper(check, plan));
    if !plan.checks.is_empty() {
        emitter.reporting_helpers();
    }
    let marks = emitter.marks(plan);
    if let Some(main) = main {
        emitter.goal(main);
    }
    let (imports, added_imports) = emitter.imports();
    let Output { text, map, .. } = emitter.write(&imports, main);
    Emitted { text, map, marks, added_imports }
}

impl<'a> Emitter<'_, 'a> {
    fn edits(&mut self, unit: &Unit) -> &mut Edits {
        self.edits.entry(unit.file).or_default()
    }

    /// Gives the rules of `operation` a new name, with the fixity of the old.
    fn rename_rules(&mut self, operation: &Definition<'a>, name: &str) {
        for (_, rule) in &operation.rules {
            self.edits(operation.unit).rename(operation.unit, rule.name.token, name);
        }
        self.copy_fixity(operation, name);
    }

    fn copy_fixity(&mut self, operation: &Definition<'a>, name: &str) {
        let fixity = self.program.values.get(operation.name).map(|value| value.fixity);
        if let Some(Fixity { precedence, to_the_right }) = fixity.filter(|f| *f != Fixity::DEFAULT)
        {
            let side = if to_the_right { 'r' } else { 'l' };
            self.append(format!("infix{side} {precedence} `{name}`"));
        }
    }

    fn append(&mut self, line: String) {
        self.appended.push(vec![(line, None)]);
    }

    fn write(mut self, imports: &[String], main: Option<&Unit>) -> Output {
        let (program, host) = (self.program, self.program.units[0]);
        let mut edits = self.edits.remove(&File::Module).unwrap_or_default();
        edits.remove_obsolete_imports(host, program.has_implicit_prelude());
        let is_empty = host.tree.imports.is_empty() && host.tree.decls.is_empty();
        if !is_empty && !imports.is_empty() {
            edits.add_imports(host, imports);
        }
        let mut output = Output::new(host, !self.request.for_currypp);
        for unit in &program.units[1..] {
            let own = host.extensions();
            for extension in unit.extensions().iter().filter(|e| !own.contains(e) && **e != "CPP") {
                output.push(&format!("{{-# LANGUAGE {extension} #-}} "));
            }
        }
        let blanked = self.request.blanked_flags(host);
        let rest = output.module(host, &edits, &blanked);
        if is_empty {
            imports.iter().for_each(|import| output.declaration(&vec![(import.clone(), None)]));
        }
        for unit in &program.units[1..] {
            self.edits(unit).make_layout_explicit(unit);
            for decl in &unit.tree.decls {
                output.start_declaration();
                output.one_line(unit, decl.extent, self.edits(unit));
            }
        }
        self.appended.iter().for_each(|declaration| output.declaration(declaration));
        if let Some(main) = main {
            output.start_declaration();
            output.push(&format!("{} = ", call(names::MAIN, &self.main_parameters)));
            output.one_line(main, main.everything(), self.edits(main));
        }
        output.finish(rest);
        output
    }
}

/// `x'1`, `x'2` and so on: names that hide nothing that a wrapper needs.
fn variables(letter: char, count: usize) -> Vec<String> {
    (1..=count).map(|index| format!("{letter}'{index}")).collect()
}

fn call(function: &str, arguments: &[String]) -> String {
    arguments.iter().fold(function.into(), |call, argument| format!("{call} {argument}"))
}

/// `(a, (b, ()))`
fn nested_pairs(components: &[String]) -> String {
    components.iter().rfold("()".into(), |rest, component| format!("({component}, {rest})"))
}

/// A Curry string literal, in ASCII so that it survives any locale.
fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => literal.extend(['\\', c]),
            '\n' => literal.push_str("\\n"),
            ' '..='~' => literal.push(c),
            _ => literal.push_str(&format!("\\{}\\&", u32::from(c))),
        }
    }
    literal + "\""
}
