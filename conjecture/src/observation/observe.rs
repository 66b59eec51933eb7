//! What can be said about a function's arguments and result in a vocabulary.
//!
//! For `insert x xs` with the features `length _` and `member k _`, the inputs are `x`, `length xs`,
//! `member k xs` and `member x xs`, and the outputs are the same of the result. `k` is a *ghost*: a
//! variable of the lemma that is no parameter.

use absem::{Op, Semantics, Sort, Term};
use indexmap::IndexSet;
use normalize::{FuncId, Shape};

use super::components::{Component, components};
use super::feature::Feature;
use super::property::Property;
use super::vocabulary::Vocabulary;
use crate::measures::as_number;

const COMPARED_NUMBERS: usize = 6;
const OWN_TESTS: usize = 4;

/// A function, with the part of a vocabulary that applies to it.
pub(super) struct Subject<'a> {
    semantics: &'a Semantics<'a>,
    pub(super) function: FuncId,
    /// Those of the vocabulary that fit.
    pub(super) features: Vec<Feature>,
    properties: Vec<Property>,
    pub(super) has_products: bool,
    /// The variables after the result, for a feature's further arguments.
    pub(super) ghosts: Vec<Component>,
    inputs: Vec<Component>,
    outputs: Vec<Component>,
}

/// An integer or Boolean term, and when it means something.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Observation {
    pub(super) term: Term,
    pub(super) guard: Term,
}

impl<'a> Subject<'a> {
    pub(super) fn new(
        semantics: &'a Semantics<'a>,
        function: FuncId,
        vocabulary: &Vocabulary,
    ) -> Subject<'a> {
        let parameters = semantics.parameters(function);
        let mut inputs: Vec<Component> =
            parameters.iter().flat_map(|parameter| components(semantics, parameter)).collect();
        let outputs = components(semantics, &semantics.result_variable(function));
        let sorts: IndexSet<Sort> =
            inputs.iter().chain(&outputs).map(|it| it.term.sort()).collect();
        let adapted = |feature: &Feature| -> Vec<Feature> {
            sorts.iter().filter_map(|&sort| feature.for_sort(semantics, sort)).collect()
        };
        let features: IndexSet<Feature> = vocabulary.features.iter().flat_map(adapted).collect();
        let features = features.into_iter().collect();
        inputs.retain(|input| input.guard.is_true());
        let mut properties = vocabulary.properties.clone();
        properties.retain(|property| property.function == function);
        let mut subject = Subject {
            semantics,
            function,
            features,
            properties,
            has_products: vocabulary.has_products,
            ghosts: Vec::new(),
            inputs,
            outputs,
        };
        subject.choose_ghosts();
        subject
    }

    pub(super) fn without_ghosts(self) -> Subject<'a> {
        Subject { ghosts: Vec::new(), ..self }
    }

    pub(super) fn with_ghost_like_result(mut self) -> Subject<'a> {
        let sort = self.semantics.program.result_sort(self.function);
        self.ghosts.clear();
        if matches!(sort, Sort::Data(_)) {
            self.add_ghost(sort);
        }
        self
    }

    /// Those of the parameters, then those of the ghosts.
    pub(super) fn sampled_sorts(&self) -> Vec<Sort> {
        let parameters = self.semantics.program.parameter_sorts(self.function).iter().copied();
        parameters.chain(self.ghosts.iter().map(|ghost| ghost.term.sort())).collect()
    }

    pub(super) fn ghost_terms(&self) -> Vec<Term> {
        self.ghosts.iter().map(|ghost| ghost.term.clone()).collect()
    }

    pub(super) fn occurs_in(&self, term: &Term) -> bool {
        term.subterms()
            .any(|it| matches!(it.op(), Op::Call(function, ..) if *function == self.function))
    }

    /// That is the result by another name, and so would explain everything.
    pub(super) fn has_own_call(&self, term: &Term) -> bool {
        let parameters = self.semantics.parameters(self.function);
        term.subterms().any(|it| {
            matches!(it.op(), Op::Call(function, ..) if *function == self.function)
                && it.args() == parameters
        })
    }

    pub(super) fn input_numbers(&self) -> Vec<Term> {
        self.input_terms(&self.observe(&self.inputs, &[]), Sort::Int)
    }

    /// The conditions on the arguments that a guess may be made of.
    pub(super) fn input_tests(&self) -> Vec<Term> {
        let observed = self.observe(&self.inputs, &[]);
        let mut tests = IndexSet::<Term>::from_iter(self.input_terms(&observed, Sort::Bool));
        let has_ghost =
            |term: &Term| self.ghosts.iter().any(|it| term.variables().contains(&it.term));
        let numbers = observed.into_iter().map(|it| it.term).filter(|it| !has_ghost(it));
        let numbers = self.ghosts.iter().filter_map(|ghost| as_number(&ghost.term)).chain(numbers);
        let numbers: Vec<Term> =
            numbers.filter(|it| it.sort() == Sort::Int).take(COMPARED_NUMBERS).collect();
        for (index, a) in numbers.iter().enumerate() {
            tests.extend([Term::int(0).le(a), a.le(&Term::int(0))]);
            tests.extend(numbers[..index].iter().flat_map(|b| [a.le(b), b.le(a), b.equals(a)]));
        }
        let all: Vec<&Component> = self.inputs.iter().chain(&self.ghosts).collect();
        let program = self.semantics.program;
        let has_order = program[self.function].shapes.iter().any(Shape::has_stand_in);
        for (index, Component { term: a, .. }) in all.iter().enumerate() {
            let is_function = program.sorts.ty(a.sort()).as_func().is_some();
            for Component { term: b, .. } in &all[..index] {
                if b.sort() == a.sort() && !is_function {
                    tests.insert(b.equals(a));
                }
                if b.sort() == a.sort() && has_order && program.sorts.is_variable(a.sort()) {
                    tests.extend([a.le(b), b.le(a)]);
                }
            }
        }
        tests.extend(self.own_tests());
        tests.extend(self.properties.iter().flat_map(|it| it.of_parameters(self.semantics)));
        tests.into_iter().collect()
    }

    pub(super) fn outputs(&self) -> Vec<Observation> {
        let wanted =
            |it: &Property| Observation { term: it.test.clone(), guard: it.guard(self.semantics) };
        let mut observed: IndexSet<Observation> = self.properties.iter().map(wanted).collect();
        observed.extend(self.observe(&self.outputs, &self.outputs));
        let as_elements = self.singletons(&self.outputs, &self.inputs).into_iter();
        observed.extend(as_elements.filter(|it| it.term.sort() == Sort::Bool));
        // What a result says about an argument, as a minimum does about a list.
        let has_result = |it: &Observation| {
            it.term.variables().contains(&self.semantics.result_variable(self.function))
        };
        let about_inputs = self.observe(&self.inputs, &self.outputs).into_iter().filter(has_result);
        observed.extend(about_inputs.filter(|it| !self.occurs_in(&it.term)));
        let numbers =
            self.outputs.iter().filter(|it| it.term.sort() == Sort::Int).take(COMPARED_NUMBERS);
        let numbers: Vec<&Component> = numbers.collect();
        for (index, a) in numbers.iter().enumerate() {
            let signs = [0, 1].map(|bound| (Term::int(bound).le(&a.term), a.guard.clone()));
            let order =
                numbers[..index].iter().map(|b| (b.term.le(&a.term), a.guard.and(&b.guard)));
            observed.extend(
                signs.into_iter().chain(order).map(|(term, guard)| Observation { term, guard }),
            );
        }
        observed.into_iter().collect()
    }

    /// The terms of one sort in what was `observed` of the arguments, and in their singletons.
    fn input_terms(&self, observed: &IndexSet<Observation>, sort: Sort) -> Vec<Term> {
        let singletons = self.singletons(&self.inputs, &self.outputs);
        let terms = observed.iter().chain(&singletons).map(|it| &it.term);
        terms.filter(|term| term.sort() == sort).cloned().collect()
    }

    fn choose_ghosts(&mut self) {
        let widest = self
            .features
            .iter()
            .filter(|it| !it.is_for_arguments)
            .rev()
            .max_by_key(|feature| feature.sorts.len());
        for sort in widest.map_or(Vec::new(), |feature| feature.sorts[1..].to_vec()) {
            self.add_ghost(sort);
        }
    }

    fn add_ghost(&mut self, sort: Sort) {
        let index = self.semantics.program[self.function].arity() + 1 + self.ghosts.len();
        self.ghosts.push(Component::whole(Term::var(index, sort)));
    }

    /// A feature's further arguments are ghosts, inputs or `others`.
    fn observe(&self, parts: &[Component], others: &[Component]) -> IndexSet<Observation> {
        let mut observations = IndexSet::new();
        for part in parts {
            let mut terms = Vec::new();
            let data = &self.semantics.data;
            match (part.term.sort(), data.constructors(part.term.sort())) {
                (Sort::Bool, _) => terms.push(part.term.clone()),
                (_, [tested @ .., _]) if tested.len() < 4 => {
                    terms.extend(tested.iter().map(|(id, _)| data.destruct(*id, &part.term).0));
                }
                _ => terms.extend(as_number(&part.term)),
            }
            terms.extend(
                self.features.iter().flat_map(|feature| self.applied(feature, part, others)),
            );
            observations.extend(
                terms.into_iter().map(|term| Observation { term, guard: part.guard.clone() }),
            );
        }
        observations
    }

    /// What the features of lists say about those `parts` that could be elements of `lists`.
    fn singletons(&self, parts: &[Component], lists: &[Component]) -> IndexSet<Observation> {
        let mut observations = IndexSet::new();
        for part in parts {
            let Some(list) = self.semantics.data.singleton(&part.term) else { continue };
            if lists.iter().all(|other| other.term.sort() != list.sort()) {
                continue;
            }
            let list = Component::whole(list);
            let terms = self.features.iter().flat_map(|it| self.applied(it, &list, &[]));
            observations.extend(terms.map(|term| Observation { term, guard: part.guard.clone() }));
        }
        observations
    }

    fn applied(&self, feature: &Feature, part: &Component, others: &[Component]) -> Vec<Term> {
        if part.term.sort() != feature.sorts[0] {
            return Vec::new();
        }
        let is_result =
            || part.term.variables().contains(&self.semantics.result_variable(self.function));
        if feature.is_for_arguments && (is_result() || !others.is_empty()) {
            return Vec::new();
        }
        let further = &feature.sorts[1..];
        let mut choices: Vec<Vec<&Component>> =
            Vec::from_iter(self.ghosts.get(..further.len()).map(Vec::from_iter));
        choices.retain(|ghosts| ghosts.is_empty() || !feature.is_for_arguments);
        let others = others.iter().filter(|it| it.guard.is_true() && it.term != part.term);
        match further.len() {
            1 => choices.extend(
                self.inputs
                    .iter()
                    .filter(|it| it.term != part.term)
                    .chain(others)
                    .map(|it| vec![it]),
            ),
            2 => choices.extend(others.clone().flat_map(|a| {
                others.clone().filter(|b| b.term != a.term).map(move |b| vec![a, b])
            })),
            _ => {}
        }
        let is_fitting = |choice: &Vec<&Component>| {
            choice.iter().map(|it| it.term.sort()).eq(further.iter().copied())
        };
        let apply = |choice: Vec<&Component>| {
            feature
                .term
                .with(&Vec::from_iter([part].into_iter().chain(choice).map(|it| it.term.clone())))
        };
        choices
            .into_iter()
            .filter(is_fitting)
            .map(apply)
            .map(|term| if term.sort() == Sort::Char { term.ord() } else { term })
            .filter(|term| !self.has_own_call(term))
            .collect()
    }

    /// The comparisons that the function itself makes of its parameters.
    fn own_tests(&self) -> Vec<Term> {
        let Some(summary) = self.semantics.summary(self.function) else { return Vec::new() };
        let is_simple = |test: &Term| {
            test.subterms()
                .all(|it| !matches!(it.op(), Op::Field(..) | Op::Call(..) | Op::Local(_)))
        };
        let tests = summary.returns.subterms().chain(summary.value.subterms());
        let tests = tests
            .filter(|it| matches!(it.op(), Op::Le | Op::Eq) && it.depth() < 6 && is_simple(it));
        tests.take(OWN_TESTS).cloned().collect()
    }
}
