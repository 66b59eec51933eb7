//! A call as an expression that `run --eval` accepts, and that means the call that was run.
//!
//! `distinct [0]` needs no more, since a number is an `Int` by default. In `distinct []` nothing
//! chooses the instance of `Eq`, so it becomes `distinct ([] :: [Int])`.

use flatcurry_parse::{Literal, Text, Type, show_string};

use crate::entry_point::EntryPoint;
use crate::float_literal;
use crate::grammar::{Grammar, SortId};
use crate::scope::Scope;
use crate::signature::{Signature, assign};
use crate::term::Term;

/// `None` if it needs an annotation with a type that is not in scope.
pub(crate) fn call(
    call: &Term,
    entry: &EntryPoint,
    grammar: &Grammar,
    scope: &Scope<'_>,
) -> Option<String> {
    let signature = &entry.signature;
    let mut arguments: Vec<Text> = call.fields().iter().map(|it| text(it, grammar)).collect();
    let mut open = unsettled(call, entry, signature, grammar, scope);
    let mut settle = |source: &mut Text, ty: &Type| {
        let (variables, before) = (ty.free_variables(), open.len());
        open.retain(|variable| !variables.contains(variable));
        if open.len() < before {
            *source = source.annotated(&scope.ty(&assign(ty, &entry.assignment))?);
        }
        Some(())
    };
    for (argument, ty) in arguments.iter_mut().zip(&signature.parameters) {
        settle(argument, ty)?;
    }
    let former = &grammar[grammar.call()];
    let mut whole = Text::apply(former.name, &former.spelling, &arguments);
    settle(&mut whole, &signature.result)?;
    Some(whole.text)
}

/// The type variables that select an instance, and that the call as written does not fix.
fn unsettled(
    call: &Term,
    entry: &EntryPoint,
    signature: &Signature,
    grammar: &Grammar,
    scope: &Scope<'_>,
) -> Vec<u32> {
    let is_overloaded = |part: &&Term| match part {
        Term::Node(it, _) => grammar[*it].root.is_some_and(|root| root != grammar[*it].name),
        _ => false,
    };
    let has_overloaded_argument = call.subterms()[1..].iter().any(is_overloaded);
    let mut variables = signature.variables();
    variables.retain(|&variable| {
        let matters = signature.class_modules(variable).next().is_some() || has_overloaded_argument;
        let defaults = signature.class_modules(variable).all(|module| module == "Prelude");
        let ty = assign(&Type::Var(variable), &entry.assignment);
        let is_monomorphic = matches!(ty, Type::Cons(_, args) if args.is_empty());
        let settles = |witness: &Term| match witness {
            Term::Int(_) | Term::Float(_) => defaults,
            Term::Char(_) => true,
            Term::Undefined(_) => false,
            Term::Node(former, _) => is_monomorphic && grammar[*former].root.is_none(),
        };
        let mut arguments = call.fields().iter().zip(&signature.parameters);
        matters
            && !arguments
                .any(|(term, ty)| has_witness(term, ty, variable, &settles, grammar, scope))
    });
    variables
}

/// Whether `term`, of type `ty`, has a part of type `variable` that `settles` accepts.
fn has_witness(
    term: &Term,
    ty: &Type,
    variable: u32,
    settles: &impl Fn(&Term) -> bool,
    grammar: &Grammar,
    scope: &Scope<'_>,
) -> bool {
    match (term, ty) {
        (_, Type::Var(index)) => *index == variable && settles(term),
        (Term::Node(former, fields), Type::Cons(name, arguments)) if !name.is_prelude("Apply") => {
            let mut fields =
                fields.iter().zip(scope.declarations.fields(grammar[*former].name, arguments));
            fields.any(|(field, ty)| has_witness(field, &ty, variable, settles, grammar, scope))
        }
        _ => false,
    }
}

/// With no type annotation.
pub(crate) fn text(term: &Term, grammar: &Grammar) -> Text {
    let (former, fields) = match term {
        Term::Int(value) => return Text::literal(&Literal::Int(value.clone())),
        Term::Float(bits) => return float_literal::text(f64::from_bits(*bits)),
        Term::Char(c) => return Text::literal(&Literal::Char((*c).into())),
        Term::Undefined(_) => return Text::atom("failed"),
        Term::Node(former, fields) => (&grammar[*former], fields),
    };
    let texts =
        |terms: Vec<&Term>| terms.into_iter().map(|it| text(it, grammar)).collect::<Vec<_>>();
    let is_whole = || !term.is_partial();
    if former.sample.is_some() {
        Text::atom(&former.spelling)
    } else if former.sort == SortId::STRING && is_whole() {
        let code =
            |element: &Term| if let Term::Char(c) = element { Some(u32::from(*c)) } else { None };
        Text::atom(show_string(elements(term).into_iter().filter_map(code)))
    } else if former.name.is_prelude(":") && is_whole() {
        Text::list(&texts(elements(term)))
    } else {
        Text::apply(former.name, &former.spelling, &texts(fields.iter().collect()))
    }
}

fn elements(mut list: &Term) -> Vec<&Term> {
    let mut elements = Vec::new();
    while let [head, tail] = list.fields() {
        elements.push(head);
        list = tail;
    }
    elements
}
