//! The measures and predicates in which a problem is stated, and so its lemmas should be.

use absem::{Aspect, Class, Op, Semantics, Sort, Term};
use flatcurry_parse::Type;
use indexmap::IndexSet;
use normalize::{FuncId, Shape};

const FEATURES: usize = 8;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Vocabulary(Vec<Feature>);

/// An integer or a Boolean that a recursion computes from data: `length _`, `member k _`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Feature {
    /// Variable 0 is the data, and the others are further arguments.
    pub(super) term: Term,
    /// Of the variables. Any type fits a type variable here.
    pub(super) types: Vec<Type>,
}

impl Vocabulary {
    pub(crate) fn of(
        semantics: &Semantics,
        applications: &[Term],
        is_usable: &dyn Fn(FuncId) -> bool,
    ) -> Vocabulary {
        let usable = |term: &Term| calls_only(term, is_usable);
        let features = applications.iter().flat_map(|term| features_of(semantics, term));
        let features: IndexSet<Feature> =
            features.filter(|feature| usable(&feature.term)).collect();
        Vocabulary(features.into_iter().take(FEATURES).collect())
    }

    pub(super) fn features(&self) -> &[Feature] {
        &self.0
    }

    pub(super) fn retain(&self, is_relevant: impl FnMut(&&Feature) -> bool) -> Vocabulary {
        Vocabulary(self.0.iter().filter(is_relevant).cloned().collect())
    }

    /// The further arguments with which the features occur.
    pub(crate) fn arguments_in(&self, applications: &[Term]) -> IndexSet<Vec<Term>> {
        let mut tuples = IndexSet::new();
        for term in applications {
            for feature in self.0.iter().filter(|feature| feature.types.len() > 1) {
                let mut bound = Vec::new();
                if feature.term.matches(term, &mut bound) {
                    tuples.extend(bound.into_iter().skip(1).collect::<Option<Vec<Term>>>());
                }
            }
        }
        tuples
    }
}

fn calls_only(term: &Term, is_usable: &dyn Fn(FuncId) -> bool) -> bool {
    term.subterms().all(|part| match part.op() {
        Op::Call(function, ..) => is_usable(*function),
        Op::Every(predicate) => calls_only(predicate, is_usable),
        _ => true,
    })
}

fn features_of(semantics: &Semantics, term: &Term) -> Vec<Feature> {
    let is_observation = match term.op() {
        Op::Call(function, ..) => semantics.is_flat(&semantics.program[*function].result),
        _ => true,
    };
    if !is_observation || !is_recursion(semantics, term) || matches!(term.sort(), Sort::Data(_)) {
        return Vec::new();
    }
    let mut features = Vec::new();
    for position in data_positions(term).take(2) {
        let inner = &term.args()[position];
        if is_view(semantics, term, inner) {
            features.extend(
                data_positions(inner).last().map(|at| abstracted(semantics, term, &[position, at])),
            );
        }
        features.push(abstracted(semantics, term, &[position]));
    }
    features
}

fn is_recursion(semantics: &Semantics, term: &Term) -> bool {
    match term.op() {
        Op::Call(function, aspect, _) => {
            *aspect == Aspect::Value
                && semantics.class(*function) == Class::Total
                && semantics.graph.is_recursive(*function)
        }
        op => matches!(op, Op::Size | Op::Every(_)),
    }
}

/// Whether `inner` is likely part of what `outer` observes, as in `and (map even _)`.
fn is_view(semantics: &Semantics, outer: &Term, inner: &Term) -> bool {
    let (Op::Call(..), Op::Call(function, ..)) = (outer.op(), inner.op()) else { return false };
    let has_callback = |shape: &Shape| *shape != Shape::Unknown && !shape.is_whole_dictionary();
    let changes_sort =
        data_positions(inner).last().is_some_and(|at| inner.args()[at].sort() != inner.sort());
    semantics.class(*function) == Class::Total
        && (changes_sort || semantics.program[*function].shapes.iter().any(has_callback))
}

fn data_positions(term: &Term) -> impl Iterator<Item = usize> {
    (0..term.args().len()).filter(|&at| matches!(term.args()[at].sort(), Sort::Data(_)))
}

/// `term` with a hole at the end of `path`, and variables for all else but small constants.
fn abstracted(semantics: &Semantics, term: &Term, path: &[usize]) -> Feature {
    fn template(semantics: &Semantics, term: &Term, path: &[usize], types: &mut Vec<Type>) -> Term {
        let mut args = Vec::new();
        for (position, arg) in term.args().iter().enumerate() {
            let ty = argument_type(semantics, term, position);
            args.push(match path {
                [last] if *last == position => {
                    types[0] = ty;
                    Term::var(0, arg.sort())
                }
                [next, rest @ ..] if *next == position => template(semantics, arg, rest, types),
                _ if arg.args().is_empty() && !arg.has_variables() && !arg.has_locals() => {
                    arg.clone()
                }
                _ => {
                    types.push(ty);
                    Term::var(types.len() - 1, arg.sort())
                }
            });
        }
        Term::build(term.op().clone(), args, term.sort())
    }
    let mut types = vec![Type::Var(0)];
    Feature { term: template(semantics, term, path, &mut types), types }
}

fn argument_type(semantics: &Semantics, term: &Term, position: usize) -> Type {
    let of_sort = |sort| match sort {
        Sort::Data(id) => Type::cons(
            semantics.program[id].name,
            semantics.program[id].parameters.iter().map(|&it| Type::Var(it)),
        ),
        Sort::Bool => Type::prelude("Bool"),
        Sort::Int => Type::Var(0),
    };
    match term.op() {
        Op::Call(function, ..) => semantics.program[*function].parameters[position].clone(),
        Op::Every(predicate) if position == 0 => {
            let is_element =
                |part: &&Term| *part.op() == Op::Unbox && *part.args()[0].op() == Op::Var(0);
            Type::list(of_sort(predicate.subterms().find(is_element).map_or(Sort::Int, Term::sort)))
        }
        _ => of_sort(term.args()[position].sort()),
    }
}
