//! The measures, predicates and operators in which a problem is stated, and so its lemmas should be.
//!
//! The goal `length (sort xs) == length xs && sorted (sort xs)` has the features `length _` and
//! `sorted _`. Lemmas about `sort`, and about the `insert` within it, are then guessed in those words.

use absem::{Aspect, Class, Op, Semantics, Sort, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::{FuncId, Shape};

use super::feature::{Feature, data_positions, is_constant};
use super::observe::Subject;
use super::property::{Property, properties};

const FEATURES: usize = 8;
const OPERATORS: usize = 5;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Vocabulary {
    /// Integers and Booleans that a recursion computes from data: `length _`, `member k _`.
    pub(super) features: Vec<Feature>,
    /// The functions between whose results a goal wants an equation.
    pub(super) operators: Vec<Feature>,
    pub(super) properties: Vec<Property>,
    /// Whether a goal multiplies two unknowns. Only then is a product worth the solver's trouble.
    pub(super) has_products: bool,
}

impl Vocabulary {
    /// From the goals, the calls near them, and the contracts of those calls and of `subject`.
    pub fn of(
        semantics: &Semantics,
        subject: FuncId,
        goals: &[Term],
        applications: &[Term],
        is_usable: &dyn Fn(FuncId) -> bool,
    ) -> Vocabulary {
        let called = applications.iter().filter_map(|term| Some(semantics.call_in(term)?.function));
        let functions: IndexSet<FuncId> = [subject].into_iter().chain(called).collect();
        let is_allowed = |term: &Term| term.calls_only(is_usable);

        let contracts = functions
            .iter()
            .flat_map(|&it| [semantics.program[it].post, semantics.program[it].pre]);
        let stated = contracts.flatten().filter_map(|contract| semantics.summary(contract));
        let stated = stated.flat_map(|summary| stated_features(semantics, &summary.value));
        let met = applications.iter().flat_map(|term| features_of(semantics, term));
        let wants_equation = goals
            .iter()
            .flat_map(Term::subterms)
            .any(|it| equates_data(it) || equates_numbers(semantics, it));
        let equated = if wants_equation { applications } else { &[] };
        let operators = equated.iter().filter_map(|it| operator_of(semantics, it));
        let mut properties = properties(semantics, goals);
        properties.retain(|it| is_usable(it.function) && it.test.calls_only(is_usable));
        Vocabulary {
            features: first(stated.chain(met).filter(|it| is_allowed(&it.term)), FEATURES),
            operators: first(operators.filter(|it| is_allowed(&it.term)), OPERATORS),
            properties,
            has_products: goals.iter().flat_map(Term::subterms).any(Term::is_product),
        }
    }

    /// The sizes of a function's arguments.
    pub(super) fn of_sizes(semantics: &Semantics, function: FuncId) -> Vocabulary {
        let data = semantics
            .parameters(function)
            .into_iter()
            .filter(|it| matches!(it.sort(), Sort::Data(_)));
        let features = data.flat_map(|parameter| features_of(semantics, &parameter.size()));
        Vocabulary { features: first(features, FEATURES), ..Vocabulary::default() }
    }

    /// Without what fits none of the functions, so that more problems share lemmas.
    pub fn relevant_to(&self, semantics: &Semantics, functions: &[FuncId]) -> Vocabulary {
        let subjects: Vec<Subject> =
            functions.iter().map(|&it| Subject::new(semantics, it, self)).collect();
        let mut relevant = self.clone();
        let features: IndexSet<Feature> = subjects.into_iter().flat_map(|it| it.features).collect();
        relevant.features = features.into_iter().collect();
        relevant.properties.retain(|property| functions.contains(&property.function));
        relevant
    }

    /// The features and operators that call only `allowed` functions.
    pub fn restricted(&self, allowed: &dyn Fn(FuncId) -> bool) -> Vocabulary {
        let keep = |all: &[Feature]| {
            all.iter().filter(|it| it.term.calls_only(allowed)).cloned().collect()
        };
        Vocabulary {
            features: keep(&self.features),
            operators: keep(&self.operators),
            properties: Vec::new(),
            has_products: self.has_products,
        }
    }

    /// Whether `function` is one of its own, or comes before one of them in the call graph.
    pub fn reaches(&self, semantics: &Semantics, function: FuncId) -> bool {
        let group = |it| semantics.graph.group_of(it);
        let terms = self.features.iter().chain(&self.operators).map(|feature| &feature.term);
        let mut terms = terms.chain(self.properties.iter().map(|property| &property.test));
        terms.any(|term| !term.calls_only(&|it| group(it) < group(function)))
    }

    /// The further arguments with which the features, and the operators on data, occur.
    pub fn arguments_in(&self, applications: &[Term]) -> Vec<Vec<Term>> {
        let operators = self.operators.iter().filter(|it| matches!(it.term.sort(), Sort::Data(_)));
        let patterns: Vec<&Feature> =
            self.features.iter().chain(operators).filter(|it| it.sorts.len() > 1).collect();
        let mut tuples = IndexSet::new();
        for term in applications {
            for pattern in &patterns {
                let mut bound = Vec::new();
                if pattern.term.matches(term, &mut bound) {
                    tuples.extend(bound.into_iter().skip(1).collect::<Option<Vec<Term>>>());
                }
            }
        }
        tuples.sort_by_cached_key(|tuple: &Vec<Term>| tuple.iter().map(Term::depth).max());
        tuples.into_iter().collect()
    }
}

/// Of `foldl (+) 0 _` and the `foldl (+) k _` that unfolding it brings, only the first counts.
fn first(features: impl Iterator<Item = Feature>, limit: usize) -> Vec<Feature> {
    let mut by_path = IndexMap::new();
    for feature in features {
        by_path.entry(feature.path()).or_insert(feature);
    }
    by_path.into_values().take(limit).collect()
}

/// What a contract says of each piece of data, however many functions that takes.
fn stated_features(semantics: &Semantics, contract: &Term) -> Vec<Feature> {
    let mut features = Vec::new();
    for term in contract.subterms().filter(|it| is_observation(semantics, it) && !it.has_locals()) {
        let mut pending = vec![term];
        while let Some(part) = pending.pop() {
            match part.op() {
                Op::Call(..) => pending.extend(data_positions(part).map(|at| &part.args()[at])),
                _ if part.has_variables() => features.push(Feature::abstracted(term, part)),
                _ => {}
            }
        }
    }
    features
}

fn features_of(semantics: &Semantics, term: &Term) -> Vec<Feature> {
    let mut features = Vec::new();
    if !is_observation(semantics, term) {
        return features;
    }
    for inner in data_positions(term).map(|at| &term.args()[at]) {
        if let Some(hole) = data_positions(inner).last()
            && is_view(semantics, term, inner)
        {
            let view = Feature::abstracted(term, &inner.args()[hole]);
            features.push(Feature { is_for_arguments: true, ..view });
        }
        features.push(Feature::abstracted(term, inner));
    }
    // Random data for a further argument would hardly ever be related to the rest.
    features.retain(|feature| {
        feature.sorts[1..].iter().all(|&sort| !semantics.data.is_recursive(sort))
            || matches!(term.op(), Op::Every(_))
    });
    features
}

fn is_observation(semantics: &Semantics, term: &Term) -> bool {
    match term.op() {
        Op::Call(function, Aspect::Value, _) => {
            semantics.class(*function) == Class::Total
                && semantics.graph.is_recursive(*function)
                && matches!(term.sort(), Sort::Bool | Sort::Int | Sort::Char)
        }
        op => matches!(op, Op::Size | Op::Every(_)),
    }
}

/// Whether `inner` is likely part of what `outer` observes, as in `length (filter p _)`.
fn is_view(semantics: &Semantics, outer: &Term, inner: &Term) -> bool {
    let (Op::Call(..), Op::Call(function, ..)) = (outer.op(), inner.op()) else { return false };
    let has_callback = |shape: &Shape| *shape != Shape::Unknown && !shape.is_whole_dictionary();
    let is_list = |term: &Term| semantics.data.list(term.sort()).is_some();
    let changes_sort = data_positions(inner)
        .last()
        .map(|at| &inner.args()[at])
        .is_some_and(|from| from.sort() != inner.sort() && !(is_list(from) && is_list(inner)));
    semantics.class(*function) == Class::Total
        && (changes_sort || semantics.program[*function].shapes.iter().any(has_callback))
}

fn equates_data(term: &Term) -> bool {
    *term.op() == Op::Eq && matches!(term.args()[0].sort(), Sort::Data(_))
}

/// An equation between two numbers that recursions compute, one of them no mere measure of data.
fn equates_numbers(semantics: &Semantics, term: &Term) -> bool {
    let computes = |side: &Term| side.subterms().any(|part| operator_of(semantics, part).is_some());
    let takes_number = |part: &Term| {
        part.sort() == Sort::Int
            && operator_of(semantics, part).is_some()
            && data_positions(part).count() < part.args().len()
    };
    *term.op() == Op::Eq && term.args().iter().all(computes) && term.subterms().any(takes_number)
}

fn operator_of(semantics: &Semantics, term: &Term) -> Option<Feature> {
    let Op::Call(function, Aspect::Value, _) = term.op() else { return None };
    let is_suitable = semantics.graph.is_recursive(*function)
        && term.sort() != Sort::Bool
        && term.args().len() <= 3;
    if !is_suitable {
        return None;
    }
    let mut holes = data_positions(term).chain(0..term.args().len());
    holes.find(|&at| !is_constant(&term.args()[at])).map(|at| Feature::at_position(term, at))
}
