//! The whole transformation of one module.

use crate::analysis::{Program, Summary};
use crate::checked::Checked;
use crate::constructor::constructors;
use crate::diagnostic::{Diagnostic, File, Severity};
use crate::emit::{Emitted, emit};
use crate::explain::Causes;
use crate::names;
use crate::newer_syntax::needs_newer_front_end;
use crate::operation::{Method, Operation};
use crate::plan::{Plan, declares_invariant, unchecked_contracts};
use crate::pragma::Preprocessor;
use crate::request::Request;
use crate::source::push_blanked;
use crate::spec;
use crate::syntax::{MisleadingNames, TokenKind, Unit};

/// Wraps each operation that has contracts in its check, and translates default rules, `DET` and
/// integrated code but for SQL.
///
/// Every line of the source keeps its number. The errors are those that the front end could not
/// explain; all others are left to it.
pub fn transform(request: &Request) -> Result<Checked, Vec<Diagnostic>> {
    let none = MisleadingNames::default();
    if request.options.foreign_code && request.source.may_need_translation() {
        let mut source = request.source.clone();
        source.translate(|| Err("SQL needs a data model, and none was given".into()))?;
        return transform_plain(&Request { source: &source, ..request.clone() }, &none);
    }
    transform_plain(request, &none)
}

fn transform_plain(
    request: &Request,
    misleading: &MisleadingNames,
) -> Result<Checked, Vec<Diagnostic>> {
    let unit = request.read(File::Module, request.source).knowing(misleading);
    let module = unit.tree.name.map_or(request.module, |name| unit.text(name));
    refuse_unreadable(request, &unit).map_err(|error| vec![error])?;
    if let Some(error) = unit.syntax_error() {
        return Ok(unparsed(request, &unit, error));
    }
    let spec = request.spec.map(|source| {
        let mut spec = parsed(request.read(File::Spec, source).knowing(misleading))?;
        spec::adapt(&mut spec, &unit, module, misleading).map(|()| spec)
    });
    let spec = spec.transpose().map_err(|error| vec![error])?;
    let main = request.main.map(|text| parsed(Unit::expression(text).knowing(misleading)));
    let main = main.transpose().map_err(|error| vec![error])?;

    let units = [&unit].into_iter().chain(&spec).collect();
    let mut program = Program::new(module, units, &request.imports, request.options.default_rules);
    // Which names are constructors is known only now, and decides what a local equation binds.
    if misleading.is_empty() {
        let found = program.misleading_names(main.as_ref());
        if !found.is_empty() {
            return transform_plain(request, &found);
        }
    }
    refuse_reserved_names(&program, &unit).map_err(|error| vec![error])?;
    let mut plan = Plan::new(&mut program, request)?;
    let Emitted { text, map, marks, added_imports, generated } =
        emit(request, &program, &plan, main.as_ref());
    if !request.options.contracts && !request.for_currypp {
        plan.remarks.extend(unchecked_contracts(&program));
    }
    plan.remarks.extend(request.source.warnings(File::Module));
    plan.remarks.extend(request.spec.iter().flat_map(|spec| spec.warnings(File::Spec)));
    plan.remarks.sort_by_key(|remark| (remark.severity == Severity::Note, remark.span));
    Ok(Checked {
        is_unchanged: unit.is_written_as(&text),
        text,
        summary: Summary::of(&program, generated),
        added_imports,
        operations: Operation::all(&program, &plan, &marks.sites),
        methods: Method::all(&program, &marks.sites),
        constructors: constructors(&program),
        diagnostics: plan.remarks,
        has_marks: !marks.marks.is_empty(),
        unparsed: None,
        needs_newer_front_end: program.units.iter().find_map(|unit| needs_newer_front_end(unit)),
        causes: Causes::of(&program),
        map,
        marks,
    })
}

fn parsed(unit: Unit) -> Result<Unit, Diagnostic> {
    unit.syntax_error().map_or(Ok(unit), Err)
}

fn refuse_unreadable(request: &Request, unit: &Unit) -> Result<(), Diagnostic> {
    let preprocessor = Preprocessor::of(unit);
    if preprocessor.is_currypp() && !request.for_currypp {
        preprocessor.options(unit)?;
    }
    if request.options.foreign_code
        && let Some(quotation) = unit.quotation()
    {
        let error = Diagnostic::error("a quotation cannot stand inside another", quotation)
            .with_hint("give it a name, with `let` or `where`");
        return Err(error);
    }
    match unit.syntax_error() {
        Some(error) if unit.is_too_deep() && !request.for_currypp => Err(error),
        _ => Ok(()),
    }
}

/// A module that is our own output may have such names.
fn refuse_reserved_names(program: &Program, unit: &Unit) -> Result<(), Diagnostic> {
    let is_output = program.definitions.iter().any(|definition| {
        let name = definition.name;
        names::is_violated(name) || names::is_at(name) || names::is_rules(name)
    });
    let mut own = program.definitions.iter().filter(|d| d.unit.file == unit.file && !is_output);
    let Some(reserved) = own.find(|definition| names::is_generated(definition.name)) else {
        return Ok(());
    };
    let message = format!("the name `{}` is reserved for generated code", reserved.name);
    Err(Diagnostic::error(message, reserved.span()).with_hint("choose one without `pact'`"))
}

/// The source as it is, for the front end to find the syntax error in.
fn unparsed(request: &Request, unit: &Unit, error: Diagnostic) -> Checked {
    let mut text = String::new();
    for flag in request.blanked_flags(unit) {
        text.push_str(&unit.code[text.len()..flag.start]);
        push_blanked(&mut text, &unit.code[flag]);
    }
    text.push_str(&unit.code[text.len()..]);
    // After a token that we cannot read, the rest of the text has no tokens to look at.
    let last = &unit.tokens[unit.everything().last];
    let unread = if matches!(last.kind, TokenKind::Invalid(_) | TokenKind::Quotation) {
        &unit.code[last.end..]
    } else {
        ""
    };
    let words = unit.everything().tokens().map(|token| unit.name(token));
    let mut words = words.chain(unread.split(|c: char| !c.is_alphanumeric() && c != '\''));
    let has_work = request.spec.is_some()
        || request.main.is_some()
        || declares_invariant(unit).is_some()
        || !request.for_currypp && request.imports.iter().any(|it| it.affects_importers())
        || words.any(|word| {
            matches!(word, "DET" | "INVARIANT")
                || names::contract_of(word).is_some()
                || names::default_of(word).is_some()
        });
    Checked::unchanged(text, unit, has_work.then_some(error))
}
