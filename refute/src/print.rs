//! A call as an expression that `run --eval` accepts, and that means the call that was run.

use flatcurry_parse::{Float, Literal, Type, show_string};

use crate::entry::Entry;
use crate::grammar::{Grammar, SortId};
use crate::scope::Scope;
use crate::signature::{Signature, assign};
use crate::source::Source;
use crate::term::Term;

/// `None` if it needs an annotation with a type that is not in scope.
pub(crate) fn call(
    call: &Term,
    entry: &Entry<'_>,
    grammar: &Grammar,
    scope: &Scope<'_>,
) -> Option<String> {
    let signature = Signature::of(entry.function);
    let mut arguments: Vec<Source> = call.fields().iter().map(|it| source(it, grammar)).collect();
    let mut open = unsettled(call, entry, &signature, grammar, scope);
    let mut settle = |source: &mut Source, ty: &Type| {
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
    let mut whole = Source::apply(former.name, &former.spelling, &arguments);
    settle(&mut whole, &signature.result)?;
    Some(whole.text)
}

/// The type variables that select an instance, and that the call as written does not fix.
fn unsettled(
    call: &Term,
    entry: &Entry<'_>,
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
        let mut classes =
            signature.constraints.iter().filter(|it| it.mentions(variable)).peekable();
        let matters = classes.peek().is_some() || has_overloaded_argument;
        let defaults = classes.all(|it| it.class.module == "Prelude");
        let ty = assign(&Type::Var(variable), &entry.assignment);
        let is_monomorphic = matches!(ty, Type::Cons(_, args) if args.is_empty());
        let settles = |witness: &Term| match witness {
            Term::Int(_) | Term::Float(_) => defaults,
            Term::Char(_) => true,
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

fn source(term: &Term, grammar: &Grammar) -> Source {
    let (former, fields) = match term {
        Term::Int(value) => return Source::literal(&Literal::Int(value.clone())),
        Term::Float(bits) => {
            return Source::literal(&Literal::Float(Float::new(f64::from_bits(*bits))));
        }
        Term::Char(c) => return Source::literal(&Literal::Char((*c).into())),
        Term::Node(former, fields) => (&grammar[*former], fields),
    };
    let sources =
        |terms: Vec<&Term>| terms.into_iter().map(|it| source(it, grammar)).collect::<Vec<_>>();
    if former.sort == SortId::STRING {
        let code =
            |element: &Term| if let Term::Char(c) = element { Some(u32::from(*c)) } else { None };
        Source::atom(show_string(elements(term).into_iter().filter_map(code)))
    } else if former.name.is_prelude(":") {
        Source::list(&sources(elements(term)))
    } else {
        Source::apply(former.name, &former.spelling, &sources(fields.iter().collect()))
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
