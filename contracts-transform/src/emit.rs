//! Writes the checked module: small edits within the user's lines, and new declarations after them.

mod copies;
mod edits;
mod goal;
mod imports;
mod invariants;
mod lazy_patterns;
mod marks;
mod output;
mod proved;
mod report;
mod search;
mod signatures;
mod wrapper;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::analysis::{Definition, GeneratedNames, Program};
use crate::diagnostic::File;
use crate::names::{self, CopyKind};
use crate::plan::{Check, Plan, Search};
use crate::request::Request;
use crate::syntax::{Extent, Fixity, Node, TokenId, Unit};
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
    pub(crate) generated: GeneratedNames,
}

struct Emitter<'e, 'a> {
    request: &'e Request<'a>,
    program: &'e Program<'a>,
    /// The same rules can be written several times: as themselves, and as each kind of copy.
    edits: FxHashMap<(File, Option<CopyKind>), Edits>,
    /// Which of these is being edited.
    layer: Option<CopyKind>,
    copied_rules: Vec<(CopyKind, &'a Unit, Vec<Extent>)>,
    appended: Vec<Declaration>,
    marks: Marks,
    generated: GeneratedNames,
    /// By the operation that they call.
    proved_calls: FxHashMap<&'a str, Vec<TokenId>>,
    /// See [`Request::main_is_open`].
    main_parameters: Vec<String>,
    /// The modules that generated code has needed so far, each with an alias for it.
    needed_imports: RefCell<Vec<(&'a str, String)>>,
}

/// An operation under the name that callers use: its own, or that of a copy.
struct Version<'v, 'a> {
    operation: &'v Definition<'a>,
    name: &'v str,
    check: Option<&'v Check<'a>>,
    search: Option<&'v Search<'a>>,
    default_rule: Option<&'v str>,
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
        layer: None,
        copied_rules: Vec::new(),
        appended: Vec::new(),
        marks: Marks::default(),
        generated: GeneratedNames::new(),
        proved_calls: proved::calls_past_the_precondition(request, program, plan),
        main_parameters: Vec::new(),
        needed_imports: RefCell::default(),
    };
    emitter.add_constraints();
    emitter.redirect(&plan.redirections);
    for search in &plan.searches {
        let version =
            Version::own(program, search.operation, plan.check(search.operation), Some(search));
        version.inspect(|version| emitter.search(version, search));
    }
    for check in &plan.checks {
        let version =
            Version::own(program, check.operation, Some(check), plan.search(check.operation));
        version.inspect(|version| emitter.wrapper(version, check));
    }
    plan.copies.iter().for_each(|copy| emitter.copy(copy));
    emitter.export_copies();
    if !plan.checks.is_empty() {
        emitter.reporting_helpers();
    }
    emitter.mark_places(plan);
    for unit in &program.units {
        emitter.bind_lazy_patterns(unit, Node::Group(&unit.tree.decls));
    }
    if let Some(main) = main {
        emitter.goal(main);
    }
    emitter.hide_imports();
    let (imports, added_imports) = emitter.imports();
    let Output { text, map, .. } = emitter.write(&imports, main);
    Emitted { text, map, marks: emitter.marks, added_imports, generated: emitter.generated }
}

impl<'v, 'a> Version<'v, 'a> {
    fn own(
        program: &'v Program<'a>,
        name: &'a str,
        check: Option<&'v Check<'a>>,
        search: Option<&'v Search<'a>>,
    ) -> Option<Version<'v, 'a>> {
        let default_rule = search.and_then(|search| search.default_rule);
        Some(Version { operation: program.definition(name)?, name, check, search, default_rule })
    }

    /// Its name as it stands in front of arguments.
    fn prefix_name(&self) -> String {
        if names::is_operator(self.name) { format!("({})", self.name) } else { self.name.into() }
    }
}

impl<'a> Emitter<'_, 'a> {
    fn edits(&mut self, unit: &Unit) -> &mut Edits {
        self.edits.entry((unit.file, self.layer)).or_default()
    }

    fn record_generated(&mut self, operation: &Definition, name: &str) {
        self.generated.entry(operation.name.into()).or_default().push(name.into());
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
        self.append_lines([line]);
    }

    fn append_lines(&mut self, lines: impl IntoIterator<Item = String>) {
        self.appended.push(lines.into_iter().map(|line| (line, None)).collect());
    }

    fn write(&mut self, imports: &[String], main: Option<&Unit>) -> Output {
        let (program, host) = (self.program, self.program.units[0]);
        let mut edits = std::mem::take(self.edits(host));
        edits.remove_obsolete_imports(host, program.has_implicit_prelude());
        let is_empty = host.tree.imports.is_empty() && host.tree.decls.is_empty();
        if !is_empty && !imports.is_empty() {
            edits.add_imports(host, imports);
        }
        let mut output = Output::new(host, !self.request.for_currypp);
        for extension in self.missing_extensions() {
            output.push(&format!("{{-# LANGUAGE {extension} #-}} "));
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
        self.write_copies(&mut output);
        self.appended.iter().for_each(|declaration| output.declaration(declaration));
        if let Some(main) = main {
            output.start_declaration();
            output.push(&format!("{} = ", call(names::MAIN, &self.main_parameters)));
            output.one_line(main, main.everything(), self.edits(main));
        }
        output.finish(rest);
        output
    }

    fn write_copies(&mut self, output: &mut Output) {
        let mut is_explicit = Vec::new();
        for (kind, unit, rules) in std::mem::take(&mut self.copied_rules) {
            let edits = self.edits.entry((unit.file, Some(kind))).or_default();
            if !is_explicit.contains(&(unit.file, kind)) {
                is_explicit.push((unit.file, kind));
                edits.make_layout_explicit(unit);
            }
            for rule in rules {
                output.start_declaration();
                output.one_line(unit, rule, edits);
            }
        }
    }

    /// Those that an `M_SPEC` or an added constraint needs, and the module lacks.
    fn missing_extensions(&self) -> Vec<&'a str> {
        let (host, specs) = (self.program.units[0], &self.program.units[1..]);
        let mut needed: Vec<&str> = specs.iter().flat_map(|unit| unit.extensions()).collect();
        needed.extend(self.extensions_for_constraints());
        if !needed.is_empty() {
            let own = host.extensions();
            needed.retain(|it| !own.contains(it) && *it != "CPP");
        }
        needed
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
