//! Writes the checked module: small edits within the user's lines, and new declarations after them.

mod edits;
mod marks;
mod output;
mod search;
mod show;
mod signatures;
mod wrapper;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::diagnostic::File;
use crate::meaning::{Definition, Program};
use crate::names;
use crate::plan::Plan;
use crate::syntax::{ExprKind, Extent, Fixity, Node, Rhs, Unit};
use crate::transform::Request;
use edits::Edits;
pub(crate) use marks::{Mark, Marks};
pub(crate) use output::{Blame, SourceMap};
use output::{Declaration, Output};

const PRELUDE_ALIAS: &str = "Pact'P";
const SET_FUNCTIONS_ALIAS: &str = "Pact'S";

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
        emitter.main(main);
    }
    let (imports, added_imports) = emitter.imports();
    let Output { text, map, .. } = emitter.write(&imports, main);
    Emitted { text, map, marks, added_imports }
}

impl<'a> Emitter<'_, 'a> {
    fn edits(&mut self, unit: &Unit) -> &mut Edits {
        self.edits.entry(unit.file).or_default()
    }

    /// The qualifier of the Prelude. Users hide and redefine its names, so we never go without.
    fn prelude(&self) -> &'a str {
        self.prelude.get_or_init(|| self.program.qualifier_for("Prelude").unwrap_or(PRELUDE_ALIAS))
    }

    fn set_functions(&self) -> &'a str {
        let qualifier = || self.program.qualifier_for(self.set_functions_module());
        self.set_functions.get_or_init(|| qualifier().unwrap_or(SET_FUNCTIONS_ALIAS))
    }

    fn set_functions_module(&self) -> &'a str {
        let imported = names::SET_FUNCTIONS.into_iter().find(|module| self.program.imports(module));
        imported.unwrap_or(self.request.set_functions)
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

    /// A real back end calls `pact'main` from outside, so it is exported.
    fn main(&mut self, main: &Unit) {
        let unit = self.program.units[0];
        if let (Some(name), Some(exports)) = (unit.tree.name, &unit.tree.exports) {
            let separator = if exports.is_empty() { "" } else { ", " };
            self.edits(unit).wrap(Extent::of(name + 1), "", format!("{}{separator}", names::MAIN));
        }
        if let Some(ty) = self.request.main_type {
            let ty = ty.replace('\n', " ").replace("Prelude.", &format!("{}.", self.prelude()));
            self.append(format!("{} :: {ty}", names::MAIN));
        }
        if let Some(goal) = main.goal.as_ref().filter(|_| self.request.main_is_open) {
            self.expose_types(main, goal);
        }
        self.edits(main).make_layout_explicit(main);
    }

    /// Ties the type of each name, `[]` and `_` in the expression to a parameter of its own.
    fn expose_types(&mut self, main: &Unit, goal: &Rhs) {
        let (mut atoms, mut records) = (Vec::new(), Vec::new());
        Node::Rhs(goal).walk(&mut |node| {
            let Node::Expr(expr) = node else { return };
            match &expr.kind {
                ExprKind::Record(base, _) => records.push(base.extent),
                ExprKind::List(items) if !items.is_empty() => {}
                ExprKind::Name(_) | ExprKind::Wildcard | ExprKind::List(_) => {
                    atoms.push(expr.extent)
                }
                _ => {}
            }
        });
        atoms.retain(|atom| !records.contains(atom));
        self.main_parameters = variables('t', atoms.len());
        let opening = format!("({}.asTypeOf ", self.prelude());
        for (atom, parameter) in atoms.into_iter().zip(self.main_parameters.clone()) {
            self.edits(main).wrap(atom, &opening, format!(" {parameter})"));
        }
    }

    /// The import declarations to add, and the modules among them that the module did not import.
    fn imports(&mut self) -> (Vec<String>, Vec<String>) {
        let (mut imports, mut modules) = (Vec::new(), Vec::new());
        let host = self.program.units[0];
        let mut add = |declaration: String, module: &str| {
            imports.push(declaration);
            let is_imported = host.tree.imports.iter().any(|i| host.text(i.module) == module);
            if module != "Prelude" && !is_imported && !modules.contains(&module.to_string()) {
                modules.push(module.into());
            }
        };
        for unit in &self.program.units[1..] {
            for import in &unit.tree.imports {
                let module = unit.text(import.module);
                let is_at_hand =
                    module == self.program.module || module == "Prelude" && import.alias.is_none();
                if !is_at_hand && !unit.is_obsolete(import) {
                    add(unit.one_line(import.extent), module);
                }
            }
        }
        if self.prelude.get() == Some(&PRELUDE_ALIAS)
            && self.program.qualifier_for("Prelude").is_none()
        {
            add(qualified_import("Prelude", PRELUDE_ALIAS, self.program), "Prelude");
        }
        let module = self.set_functions_module();
        if self.set_functions.get().is_some() && self.program.qualifier_for(module).is_none() {
            add(qualified_import(module, SET_FUNCTIONS_ALIAS, self.program), module);
        }
        // Any import of the Prelude ends the implicit one.
        let names_prelude = |import: &String| import.split(' ').any(|word| word == "Prelude");
        if imports.iter().any(names_prelude) && self.program.has_implicit_prelude() {
            imports.insert(0, "import Prelude".into());
        }
        (imports, modules)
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

/// The front end warns of a second import of a module, unless that hides something, or nothing.
fn qualified_import(module: &str, alias: &str, program: &Program) -> String {
    let hiding = if program.imports(module) { " hiding ()" } else { "" };
    format!("import qualified {module} as {alias}{hiding}")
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
