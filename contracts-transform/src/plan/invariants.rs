//! `{-# INVARIANT valid #-}`: further conjuncts in the checks of the exported operations.
//!
//! For `valid :: Queue a -> Bool`, the operation `pop :: Queue a -> Maybe (a, Queue a)` gets
//!
//! ```text
//! precondition    valid q
//! postcondition   maybe True (\y -> valid (snd y)) result
//! ```

use super::attachment::Attachment;
use super::{Check, Plan};
use crate::analysis::{Bindings, Definition, Inference, Program, Ty, Unifier};
use crate::diagnostic::{Diagnostic, Span};
use crate::names::{self, Condition};
use crate::options::Options;
use crate::spelling::{closest, distance};
use crate::syntax::{Pragma, Unit};

const PRAGMA: &str = "INVARIANT";
const EXAMPLE: &str = "write `{-# INVARIANT valid #-}`, for an operation `valid :: T a -> Bool`";

pub(super) struct Invariant<'a> {
    pub(super) predicate: &'a str,
    /// Of the name in the pragma.
    span: Span,
    /// The type of the predicate's argument.
    subject: Ty,
}

/// One conjunct: a predicate on a part of an argument or of the result.
#[derive(Clone)]
pub(crate) struct InvariantUse<'a> {
    pub(crate) predicate: &'a str,
    /// Of the name in the pragma.
    pub(crate) span: Span,
    /// `None` for the result.
    pub(crate) argument: Option<usize>,
    /// From that value to the part, outermost first.
    pub(crate) path: Vec<Step>,
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Component { index: usize, count: usize },
    EachElement,
    InJust,
}

/// Whether `unit` has the pragma, well formed or not.
pub(crate) fn declares_invariant(unit: &Unit) -> Option<Span> {
    unit.pragmas().find(|pragma| pragma.is(PRAGMA)).map(|pragma| unit.span_of_bytes(pragma.name.1))
}

pub(super) fn declared<'a>(
    program: &Program<'a>,
    found: &mut Vec<Diagnostic>,
) -> Vec<Invariant<'a>> {
    let mut invariants: Vec<Invariant> = Vec::new();
    for unit in &program.units {
        for pragma in unit.pragmas() {
            if !pragma.is(PRAGMA) {
                found.extend(misspelt_pragma(unit, &pragma));
                continue;
            }
            match Invariant::read(program, unit, &pragma) {
                Ok(new) if invariants.iter().any(|known| known.predicate == new.predicate) => {}
                Ok(new) => invariants.push(new),
                Err(error) => found.push(error),
            }
        }
    }
    invariants
}

fn misspelt_pragma(unit: &Unit, pragma: &Pragma) -> Option<Diagnostic> {
    let (name, place) = pragma.name.clone();
    if distance(name, PRAGMA) > 2 {
        return None;
    }
    let warning = Diagnostic::warning(
        format!("the pragma `{name}` has no effect"),
        unit.span_of_bytes(place),
    );
    Some(warning.with_hint(format!("did you mean `{PRAGMA}`?")))
}

impl<'a> Invariant<'a> {
    fn read(program: &Program<'a>, unit: &Unit, pragma: &Pragma) -> Result<Self, Diagnostic> {
        let (name, span) = match &pragma.words[..] {
            [(name, place)] if !name.contains(',') => (*name, unit.span_of_bytes(place.clone())),
            words => {
                let place = words.last().map_or(pragma.name.1.clone(), |(_, it)| it.clone());
                let message = format!("the pragma `{PRAGMA}` takes the name of one operation");
                return Err(
                    Diagnostic::error(message, unit.span_of_bytes(place)).with_hint(EXAMPLE)
                );
            }
        };
        let predicate = find_predicate(program, unit, name, span)?;
        let subject = subject_of(program, predicate, span)?;
        Ok(Invariant { predicate: predicate.name, span, subject })
    }

    /// The conjuncts for one argument or the result, which has the type `ty`.
    fn uses(&self, argument: Option<usize>, ty: &Ty) -> Vec<InvariantUse<'a>> {
        let is_subject = |part: &Ty| {
            Bindings::matching(std::slice::from_ref(&self.subject), std::slice::from_ref(part))
                .is_some()
        };
        let found = checked_parts(ty).into_iter().filter(|(_, part)| is_subject(part));
        found
            .map(|(path, _)| InvariantUse {
                predicate: self.predicate,
                span: self.span,
                argument,
                path,
            })
            .collect()
    }
}

fn find_predicate<'p, 'a>(
    program: &'p Program<'a>,
    unit: &Unit,
    name: &str,
    span: Span,
) -> Result<&'p Definition<'a>, Diagnostic> {
    let defined = |name: &str| program.definition(name).filter(|it| !it.rules.is_empty());
    let renamed = defined(&names::helper_name(name)).filter(|it| it.unit.file == unit.file);
    if let Some(predicate) = renamed.or_else(|| defined(name)) {
        if names::is_operator(name) {
            return Err(
                Diagnostic::error("an invariant cannot be an operator", span).with_hint(EXAMPLE)
            );
        }
        return Ok(predicate);
    }
    let message =
        format!("the invariant `{name}` is not defined by rules at the top level of this module");
    let hint = if let Some(imported) = program.imported_value(None, name) {
        format!(
            "`{name}` is defined in {}; an invariant belongs to the module of its type",
            imported.module
        )
    } else if program.values.contains_key(name) {
        format!("define an operation that calls `{name}`, and name that")
    } else {
        let likely = closest(name, program.definitions.iter().map(|it| it.name));
        likely.map_or(EXAMPLE.into(), |likely| format!("did you mean `{likely}`?"))
    };
    Err(Diagnostic::error(message, span).with_hint(hint))
}

/// `T a`, if `predicate` has the type `T a -> Bool` and the module declares `T`.
fn subject_of<'a>(
    program: &Program<'a>,
    predicate: &Definition<'a>,
    span: Span,
) -> Result<Ty, Diagnostic> {
    let name = names::written_name(predicate.name);
    let ty = Inference::type_of(program, predicate).unwrap_or_else(|| Ty::unknown("_"));
    let error = |what: String, hint: &str| {
        Diagnostic::error(format!("`{name}` cannot be an invariant: {what}"), span)
            .with_related(predicate.span(), format!("its type is `{ty}`"))
            .with_hint(hint)
    };
    let mut types = Unifier::new();
    let (own, subject) = (types.renew(&ty, false), types.fresh());
    types.unify(&own, &Ty::function(vec![subject.clone()], Ty::bool()));
    if types.has_clashed() {
        return Err(error("it must take one argument and return `Bool`".into(), EXAMPLE));
    }
    let subject = types.solve(&subject);
    if subject.is_open() && predicate.signature.is_none() {
        return Err(error(
            "it is not evident which type it is about".into(),
            "give it a signature",
        ));
    }
    if !program.declares(&subject) {
        let what = format!("`{subject}` is not a data type that this module declares");
        return Err(error(what, "declare a `data` type or a `newtype` for these values here"));
    }
    Ok(subject)
}

/// `ty` and the types in its tuples, lists and `Maybe`s, each with the way to it.
fn checked_parts(ty: &Ty) -> Vec<(Vec<Step>, &Ty)> {
    let mut parts = Vec::new();
    let mut pending = vec![(Vec::new(), ty)];
    while let Some((path, ty)) = pending.pop() {
        let below = |step, part| ([&path[..], &[step]].concat(), part);
        if ty.is_tuple() {
            let count = ty.arguments.len();
            let components = ty.arguments.iter().enumerate().rev();
            pending
                .extend(components.map(|(index, it)| below(Step::Component { index, count }, it)));
        }
        pending.extend(ty.list_element().map(|it| below(Step::EachElement, it)));
        pending.extend(ty.argument_of("Prelude.Maybe").map(|it| below(Step::InJust, it)));
        parts.push((path, ty));
    }
    parts
}

impl InvariantUse<'_> {
    pub(crate) fn condition(&self) -> Condition {
        if self.argument.is_some() { Condition::Pre } else { Condition::Post }
    }
}

impl<'a> Plan<'a> {
    pub(super) fn add_invariants(
        &mut self,
        program: &Program<'a>,
        invariants: &[Invariant<'a>],
        found: &mut Vec<Diagnostic>,
    ) {
        if invariants.is_empty() {
            return;
        }
        for operation in program.exported_operations() {
            let name = operation.name;
            let is_exempt = invariants.iter().any(|it| it.predicate == name)
                || Attachment::of(name, &Options::default()).is_some()
                || names::is_generated(name)
                || program.definition(&names::body_name(name)).is_some();
            if !is_exempt {
                found.extend(self.add_invariants_to(program, operation, invariants));
            }
        }
        self.checks.sort_by_key(|check| program.definition(check.operation).map(Definition::span));
    }

    /// Returns what is to be said of an invariant that cannot be checked there.
    fn add_invariants_to(
        &mut self,
        program: &Program<'a>,
        operation: &Definition<'a>,
        invariants: &[Invariant<'a>],
    ) -> Option<Diagnostic> {
        let (ty, warning) = type_of(program, operation);
        let (parameters, result) = ty.split(usize::MAX);
        let values = parameters.iter().enumerate().map(|(index, ty)| (Some(index), *ty));
        let mut uses = Vec::new();
        for (argument, ty) in values.chain([(None, result)]) {
            uses.extend(invariants.iter().flat_map(|invariant| invariant.uses(argument, ty)));
        }
        let Some(last) = uses.last() else { return warning };
        let (name, predicate) = (operation.name, names::written_name(last.predicate));
        if operation.external.is_some() {
            let message =
                format!("the invariant `{predicate}` is not checked on the external `{name}`");
            let hint = format!("export an operation that calls `{name}` in its place");
            return Some(Diagnostic::warning(message, operation.span()).with_hint(hint));
        }
        let needed =
            last.argument.map_or(parameters.len(), |index| index + 1).max(operation.rule_arity());

        let known = self.checks.iter().position(|check| check.operation == name);
        let index = known.unwrap_or_else(|| {
            self.checks.push(Check::new(name));
            self.checks.len() - 1
        });
        let check = &mut self.checks[index];
        if needed > check.arity || known.is_none() {
            if let Some(contract) =
                check.contracts_of(Condition::Post).find_map(|it| program.definition(it))
            {
                let message =
                    format!("`{}` must take {needed} arguments of `{name}`", contract.name);
                let why = format!("the invariant `{predicate}` needs that many");
                return Some(
                    Diagnostic::error(message, contract.span()).with_related(last.span, why),
                );
            }
            let (parameters, result) = ty.split(needed);
            check.arity = needed;
            check.parameter_types = parameters.into_iter().cloned().collect();
            check.observed_type = Some(result.clone());
        }
        check.invariants = uses;
        warning
    }
}

/// With a warning if inference may have missed a place for an invariant.
fn type_of<'a>(program: &Program<'a>, operation: &Definition<'a>) -> (Ty, Option<Diagnostic>) {
    if let Some(scheme) = program.values.get(operation.name).and_then(|it| it.scheme.as_ref()) {
        return (scheme.ty.clone(), None);
    }
    let mut inference = Inference::new(program);
    let ty = inference.use_of(operation);
    let ty = inference.types.solve(&ty);
    let (parameters, result) = ty.split(usize::MAX);
    let values = parameters.into_iter().chain([result]);
    let has_gap = values.flat_map(checked_parts).any(|(_, part)| part.is_open());
    let is_reliable = inference.types.is_reliable();
    if is_reliable && !(inference.has_guessed && has_gap) {
        return (ty, None);
    }
    let message =
        format!("invariants may go unchecked on `{}`, whose type is not evident", operation.name);
    let warning = Diagnostic::warning(message, operation.span()).with_hint("give it a signature");
    (if is_reliable { ty } else { Ty::unknown("_") }, Some(warning))
}
