//! The whole transformation of one module.

use std::ops::Range;

use crate::checked::{Checked, Operation};
use crate::diagnostic::{Diagnostic, File, Severity};
use crate::emit::{Emitted, emit};
use crate::header::Preprocessor;
use crate::meaning::{Program, Summary};
use crate::names;
use crate::options::Options;
use crate::plan::{Plan, unchecked_contracts};
use crate::source::{Source, push_blanked};
use crate::spec;
use crate::syntax::{Conditionals, Kind, Unit};

/// A module to transform, and what it is transformed for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// Its name, unless its header has one.
    pub module: &'a str,
    pub source: &'a Source,
    pub options: Options,
    /// Of its direct imports, and those of `spec`, that are the user's modules.
    pub imports: Vec<&'a Summary>,
    /// The module `M_SPEC`, whose declarations join the module's own.
    pub spec: Option<&'a Source>,
    /// Whether to mark positions for [`Checked::locate`].
    pub marks: bool,
    /// An expression, in any layout, to define as [`names::MAIN`].
    pub main: Option<&'a str>,
    /// Its type, in which `Prelude.` always reaches the Prelude.
    pub main_type: Option<&'a str>,
    /// Gives it a parameter that it ignores for each name in the expression, with that name's type.
    /// Then no type variable is ambiguous to the front end, and the caller can choose them all.
    pub main_is_open: bool,
    /// The module that has the set functions, unless this module imports them itself.
    pub set_functions: &'a str,
    /// The CPP symbols that the front end will get.
    pub defines: Vec<(String, i64)>,
    /// The front end has called us as its preprocessor: the pragma stays, and no position is marked
    /// or mapped. If there are no `defines`, every branch of a conditional is transformed.
    pub for_currypp: bool,
}

impl<'a> Request<'a> {
    /// With the options of the module's pragma, and with marks.
    pub fn new(module: &'a str, source: &'a Source) -> Request<'a> {
        Request {
            module,
            source,
            options: source.header().options.unwrap_or_default(),
            imports: Vec::new(),
            spec: None,
            marks: true,
            main: None,
            main_type: None,
            main_is_open: false,
            set_functions: names::SET_FUNCTIONS[0],
            defines: Vec::new(),
            for_currypp: false,
        }
    }

    /// The flags in the module's pragma that would make the front end call currypp again.
    pub(crate) fn blanked_flags(&self, unit: &Unit) -> Vec<Range<usize>> {
        let preprocessor = Preprocessor::of(unit);
        let is_ours = preprocessor.is_currypp() && !self.for_currypp;
        let mut flags = if is_ours { preprocessor.flags } else { Vec::new() };
        flags.sort_by_key(|flag| flag.start);
        flags
    }

    fn read(&self, file: File, source: &Source) -> Unit {
        if self.for_currypp && self.defines.is_empty() {
            let unit = Unit::module(file, source, Conditionals::AllBranches);
            if unit.syntax_error().is_none() {
                return unit;
            }
        }
        Unit::module(file, source, Conditionals::Evaluate(&self.defines))
    }
}

/// Wraps each operation that has contracts in its check, and translates default rules and `DET`.
///
/// Every line of the source keeps its number. The errors are those that the front end could not
/// explain; all others are left to it.
pub fn transform(request: &Request) -> Result<Checked, Vec<Diagnostic>> {
    let unit = request.read(File::Module, request.source);
    let module = unit.tree.name.map_or(request.module, |name| unit.text(name));
    refuse_unreadable(request, &unit).map_err(|error| vec![error])?;
    if let Some(error) = unit.syntax_error() {
        return Ok(unparsed(request, &unit, error));
    }
    let spec = request.spec.map(|source| {
        let mut spec = parsed(request.read(File::Spec, source))?;
        spec::adapt(&mut spec, &unit, module).map(|()| spec)
    });
    let spec = spec.transpose().map_err(|error| vec![error])?;
    let main = request.main.map(|text| parsed(Unit::expression(text)));
    let main = main.transpose().map_err(|error| vec![error])?;

    let mut program =
        Program::new(module, [&unit].into_iter().chain(&spec).collect(), &request.imports);
    refuse_reserved_names(&program, &unit).map_err(|error| vec![error])?;
    let mut plan = Plan::new(&mut program, &request.options)?;
    let Emitted { text, map, marks, added_imports } = emit(request, &program, &plan, main.as_ref());
    if !request.options.contracts && !request.for_currypp {
        plan.remarks.extend(unchecked_contracts(&program));
    }
    plan.remarks.extend(request.source.encoding_warning(File::Module));
    plan.remarks.extend(request.spec.and_then(|spec| spec.encoding_warning(File::Spec)));
    plan.remarks.sort_by_key(|remark| (remark.severity == Severity::Note, remark.span));
    Ok(Checked {
        text,
        summary: Summary::of(&program),
        added_imports,
        operations: Operation::all(&program, &plan),
        diagnostics: plan.remarks,
        has_marks: !marks.marks.is_empty(),
        unparsed: None,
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
    if let Some(quotation) = unit.quotation().filter(|_| request.options.foreign_code) {
        let error = Diagnostic::error("integrated code needs the original currypp", quotation)
            .with_label("this quotation is not Curry")
            .with_hint("translate the module with the original's target `foreigncode` first");
        return Err(error);
    }
    let is_refused = unit.is_too_deep() && !request.for_currypp;
    unit.syntax_error().filter(|_| is_refused).map_or(Ok(()), Err)
}

/// Our own output may have them.
fn refuse_reserved_names(program: &Program, unit: &Unit) -> Result<(), Diagnostic> {
    let is_output = program.definitions.iter().any(|definition| {
        let name = definition.name;
        names::is_violated(name) || names::is_at(name) || name.ends_with("'pact'rules")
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
    let unread = if matches!(last.kind, Kind::Invalid(_) | Kind::Quotation) {
        &unit.code[last.end..]
    } else {
        ""
    };
    let words = unit.everything().tokens().map(|token| unit.name(token));
    let mut words = words.chain(unread.split(|c: char| !c.is_alphanumeric() && c != '\''));
    let has_work = request.spec.is_some()
        || request.main.is_some()
        || request.imports.iter().any(|summary| summary.affects_importers())
        || words.any(|word| {
            word == "DET" || names::contract_of(word).is_some() || names::default_of(word).is_some()
        });
    Checked::unchanged(text, unit, has_work.then_some(error))
}
