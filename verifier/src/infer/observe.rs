//! What can be said about a function's arguments and result in a vocabulary.

use absem::{Op, Semantics, Sort, Term};
use flatcurry_parse::Type;
use indexmap::IndexSet;
use normalize::FuncId;

use super::Vocabulary;
use super::feature::Feature;
use super::parts::{Part, parts};
use super::property::Property;
use super::type_match::{Binding, bound, fits, specialise};

const COMPARED_NUMBERS: usize = 6;
const OWN_TESTS: usize = 4;

/// A function, with its type variables set so that the vocabulary applies.
pub(super) struct Subject<'a> {
    semantics: &'a Semantics<'a>,
    pub(super) function: FuncId,
    /// Those of the vocabulary that fit.
    pub(super) features: Vec<Feature>,
    properties: Vec<Property>,
    pub(super) has_products: bool,
    pub(super) parameters: Vec<Type>,
    /// The variables after the result, for a feature's further arguments.
    pub(super) ghosts: Vec<Part>,
    inputs: Vec<Part>,
    outputs: Vec<Part>,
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
        let declared = &semantics.program[function];
        let variables = semantics.parameters_and(function, &semantics.result_variable(function));
        let parts_at = |binding: &Binding| -> Vec<Vec<Part>> {
            let types =
                declared.parameters.iter().chain([&declared.result]).map(|ty| bound(ty, binding));
            variables
                .iter()
                .zip(types)
                .map(|(variable, ty)| parts(semantics, variable, ty))
                .collect()
        };
        let mut binding = Binding::default();
        let general = parts_at(&binding).concat();
        let mut properties = vocabulary.properties.clone();
        properties.retain(|property| property.function == function);
        let mut features = vocabulary.features.clone();
        features.retain(|feature| {
            let data = general.iter().filter(|part| matches!(part.ty, Type::Cons(..)));
            data.filter(|part| specialise(&part.ty, &feature.types[0], &mut binding)).count() > 0
        });
        let mut inputs = parts_at(&binding);
        let outputs = inputs.pop().unwrap_or_default();
        let inputs = inputs.into_iter().flatten().filter(|part| part.guard.is_true()).collect();
        let parameters = declared.parameters.iter().map(|ty| bound(ty, &binding)).collect();
        let mut subject = Subject {
            semantics,
            function,
            features,
            properties,
            has_products: vocabulary.has_products,
            parameters,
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
        let result =
            self.outputs.first().filter(|result| matches!(result.term.sort(), Sort::Data(_)));
        let ghost = |result: &Part| Part {
            term: Term::var(self.parameters.len() + 1, result.term.sort()),
            ..result.clone()
        };
        self.ghosts = Vec::from_iter(result.map(ghost));
        self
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
        let numbers = self.ghosts.iter().map(|ghost| ghost.term.clone()).chain(numbers);
        let numbers: Vec<Term> =
            numbers.filter(|it| it.sort() == Sort::Int).take(COMPARED_NUMBERS).collect();
        for (index, a) in numbers.iter().enumerate() {
            tests.extend([Term::int(0).le(a), a.le(&Term::int(0))]);
            tests.extend(numbers[..index].iter().flat_map(|b| [a.le(b), b.le(a), b.equals(a)]));
        }
        let all: Vec<&Part> = self.inputs.iter().chain(&self.ghosts).collect();
        for (index, a) in all.iter().enumerate() {
            let alike = all[..index].iter().filter(|b| b.ty == a.ty && a.ty.as_func().is_none());
            tests.extend(
                alike.filter(|b| b.term.sort() == a.term.sort()).map(|b| b.term.equals(&a.term)),
            );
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
            self.outputs.iter().filter(|it| it.ty == Type::prelude("Int")).take(COMPARED_NUMBERS);
        let numbers: Vec<&Part> = numbers.collect();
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
            .max_by_key(|feature| feature.types.len());
        let first = self.parameters.len() + 1;
        for (index, ty) in widest.into_iter().flat_map(|feature| &feature.types[1..]).enumerate() {
            let ty = ty.substitute(&|_| Some(Type::prelude("Int")));
            let term = Term::var(first + index, self.semantics.sorts.of(&ty));
            self.ghosts.push(Part { term, ty, guard: Term::bool(true) });
        }
    }

    /// A feature's further arguments are ghosts, inputs or `others`.
    fn observe(&self, parts: &[Part], others: &[Part]) -> IndexSet<Observation> {
        let mut observations = IndexSet::new();
        for part in parts {
            let mut terms = Vec::new();
            match part.term.sort() {
                Sort::Data(id) => {
                    let constructors = &self.semantics.program[id].constructors;
                    let tested = constructors
                        .iter()
                        .take(constructors.len() - 1)
                        .filter(|_| constructors.len() <= 4);
                    terms.extend(tested.map(|&constructor| part.term.is(constructor)));
                }
                _ if self.semantics.is_flat(&part.ty) && part.ty != Type::prelude("Float") => {
                    terms.push(part.term.clone())
                }
                _ => {}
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
    fn singletons(&self, parts: &[Part], lists: &[Part]) -> IndexSet<Observation> {
        let sorts = &self.semantics.sorts;
        let mut observations = IndexSet::new();
        for part in parts {
            let ty = Type::list(part.ty.clone());
            let Some((nil, cons)) = sorts.list(sorts.of(&ty)) else { continue };
            let is_element = lists.iter().any(|list| list.ty == ty);
            let term = sorts.construct(cons, &[part.term.clone(), sorts.construct(nil, &[])]);
            let list = Part { term, ty, guard: Term::bool(true) };
            let terms = self
                .features
                .iter()
                .filter(|_| is_element)
                .flat_map(|it| self.applied(it, &list, &[]));
            observations.extend(terms.map(|term| Observation { term, guard: part.guard.clone() }));
        }
        observations
    }

    fn applied(&self, feature: &Feature, part: &Part, others: &[Part]) -> Vec<Term> {
        if !fits(&part.ty, &feature.types[0]) || !matches!(part.term.sort(), Sort::Data(_)) {
            return Vec::new();
        }
        let is_result =
            || part.term.variables().contains(&self.semantics.result_variable(self.function));
        if feature.is_for_arguments && (is_result() || !others.is_empty()) {
            return Vec::new();
        }
        let further = &feature.types[1..];
        let mut choices: Vec<Vec<&Part>> =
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
        let is_fitting = |choice: &Vec<&Part>| {
            let sort = |ty| self.semantics.sorts.of(ty);
            choice
                .iter()
                .zip(further)
                .all(|(it, ty)| fits(&it.ty, ty) && it.term.sort() == sort(ty))
        };
        let apply = |choice: Vec<&Part>| {
            feature
                .term
                .with(&Vec::from_iter([part].into_iter().chain(choice).map(|it| it.term.clone())))
        };
        choices
            .into_iter()
            .filter(is_fitting)
            .map(apply)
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
