//! The measures, predicates and operators in which a problem is stated, and so its lemmas should be.

use absem::{Aspect, Class, Op, Semantics, Sort, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::{FuncId, Shape};

use super::feature::{Feature, data_positions, is_constant};
use super::observe::Subject;
use super::property::{Property, properties};
use super::samples::{Draw, Samples};

const FEATURES: usize = 8;
const OPERATORS: usize = 5;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Vocabulary {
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
    pub(crate) fn of(
        semantics: &Semantics,
        subject: FuncId,
        goals: &[Term],
        applications: &[Term],
        is_usable: &dyn Fn(FuncId) -> bool,
    ) -> Vocabulary {
        let called = applications.iter().filter_map(|term| Some(semantics.call_in(term)?.function));
        let functions: IndexSet<FuncId> = [subject].into_iter().chain(called).collect();
        let equalities: Vec<FuncId> =
            functions.iter().copied().filter(|&it| is_equality(semantics, it)).collect();
        let is_equality = |term: &Term| matches!(term.op(), Op::Call(function, ..) if equalities.contains(function));
        let is_allowed =
            |term: &Term| !term.subterms().any(is_equality) && calls_only(term, is_usable);

        let contracts = functions
            .iter()
            .flat_map(|&it| [semantics.program[it].post, semantics.program[it].pre]);
        let stated = contracts.flatten().filter_map(|contract| semantics.summary(contract));
        let stated = stated.flat_map(|summary| stated_features(semantics, &summary.value));
        let met = applications.iter().flat_map(|term| features_of(semantics, term));
        let wants_equation = goals
            .iter()
            .flat_map(Term::subterms)
            .any(|it| is_equality(it) || equates_numbers(semantics, it));
        let operators = applications
            .iter()
            .filter(|_| wants_equation)
            .filter_map(|it| operator_of(semantics, it));
        let mut properties = properties(semantics, goals);
        properties.retain(|it| is_usable(it.function) && calls_only(&it.test, is_usable));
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
    pub(crate) fn relevant_to(&self, semantics: &Semantics, functions: &[FuncId]) -> Vocabulary {
        let subjects: Vec<Subject> =
            functions.iter().map(|&it| Subject::new(semantics, it, self)).collect();
        let mut relevant = self.clone();
        relevant.features.retain(|feature| subjects.iter().any(|it| it.features.contains(feature)));
        relevant.properties.retain(|property| functions.contains(&property.function));
        relevant
    }

    /// The features and operators that call only `allowed` functions.
    pub(crate) fn restricted(&self, allowed: &dyn Fn(FuncId) -> bool) -> Vocabulary {
        let keep = |all: &[Feature]| {
            all.iter().filter(|it| calls_only(&it.term, allowed)).cloned().collect()
        };
        Vocabulary {
            features: keep(&self.features),
            operators: keep(&self.operators),
            properties: Vec::new(),
            has_products: self.has_products,
        }
    }

    /// The further arguments with which the features, and the operators on data, occur.
    pub(crate) fn arguments_in(&self, applications: &[Term]) -> Vec<Vec<Term>> {
        let operators = self.operators.iter().filter(|it| matches!(it.term.sort(), Sort::Data(_)));
        let patterns: Vec<&Feature> =
            self.features.iter().chain(operators).filter(|it| it.types.len() > 1).collect();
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

fn calls_only(term: &Term, is_usable: &dyn Fn(FuncId) -> bool) -> bool {
    term.subterms().all(|part| match part.op() {
        Op::Call(function, ..) => is_usable(*function),
        Op::Every(predicate) => calls_only(predicate, is_usable),
        _ => true,
    })
}

/// What a contract says of each piece of data, however many functions that takes.
fn stated_features(semantics: &Semantics, contract: &Term) -> Vec<Feature> {
    let mut features = Vec::new();
    for term in contract.subterms().filter(|it| is_observation(semantics, it) && !it.has_locals()) {
        let mut pending = vec![term];
        while let Some(part) = pending.pop() {
            match part.op() {
                Op::Call(..) => pending.extend(data_positions(part).map(|at| &part.args()[at])),
                _ if part.has_variables() => {
                    features.push(Feature::abstracted(semantics, term, part))
                }
                _ => {}
            }
        }
    }
    features
}

fn features_of(semantics: &Semantics, term: &Term) -> Vec<Feature> {
    let mut features = Vec::new();
    for inner in
        data_positions(term).map(|at| &term.args()[at]).filter(|_| is_observation(semantics, term))
    {
        let hole = data_positions(inner).last().filter(|_| is_view(semantics, term, inner));
        let view = hole.map(|at| Feature::abstracted(semantics, term, &inner.args()[at]));
        features.extend(view.map(|view| Feature { is_for_arguments: true, ..view }));
        features.push(Feature::abstracted(semantics, term, inner));
    }
    // Random data for a further argument would hardly ever be related to the rest.
    features.retain(|feature| {
        feature.types[1..].iter().all(|ty| !matches!(semantics.sorts.of(ty), Sort::Data(_)))
            || matches!(term.op(), Op::Every(_))
    });
    features
}

fn is_observation(semantics: &Semantics, term: &Term) -> bool {
    match term.op() {
        Op::Call(function, Aspect::Value, _) => {
            semantics.class(*function) == Class::Total
                && semantics.graph.is_recursive(*function)
                && semantics.is_flat(&semantics.program[*function].result)
                && !matches!(term.sort(), Sort::Data(_))
        }
        op => matches!(op, Op::Size | Op::Every(_)),
    }
}

/// Whether `inner` is likely part of what `outer` observes, as in `length (filter p _)`.
fn is_view(semantics: &Semantics, outer: &Term, inner: &Term) -> bool {
    let (Op::Call(..), Op::Call(function, ..)) = (outer.op(), inner.op()) else { return false };
    let has_callback = |shape: &Shape| *shape != Shape::Unknown && !shape.is_whole_dictionary();
    let changes_sort =
        data_positions(inner).last().is_some_and(|at| inner.args()[at].sort() != inner.sort());
    semantics.class(*function) == Class::Total
        && (changes_sort || semantics.program[*function].shapes.iter().any(has_callback))
}

/// Whether a function compares two values by their structure, as a derived `==` does.
fn is_equality(semantics: &Semantics, function: FuncId) -> bool {
    let result = semantics.result_variable(function);
    let [a, b] = &semantics.parameters(function)[..] else { return false };
    if result.sort() != Sort::Bool || a.sort() != b.sort() || !matches!(a.sort(), Sort::Data(_)) {
        return false;
    }
    let mut samples = Samples::draw(
        semantics,
        &Subject::new(semantics, function, &Vocabulary::default()),
        Draw::Few,
    );
    samples.truth(&a.equals(b).equals(&result)).0 == samples.all()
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
    let mut holes = data_positions(term).chain(0..term.args().len()).filter(|_| is_suitable);
    holes
        .find(|&at| !is_constant(&term.args()[at]))
        .map(|at| Feature::at_position(semantics, term, at))
}
