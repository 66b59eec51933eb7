//! The caller's goal, generalised: what it wants of a call, said of the callee's own variables.
//!
//! From the goal `go xs 0 >= length xs` comes the property `result >= length xs` of `go`.

use absem::{Aspect, Call, Op, Seed, Semantics, Sort, Term};
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashSet;

const PROPERTIES: usize = 8;
const DEPTH: u32 = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Property {
    pub(super) function: FuncId,
    /// About the parameters and the result.
    pub(super) test: Term,
}

pub(super) fn properties(semantics: &Semantics, goals: &[Term]) -> Vec<Property> {
    let mut found = IndexSet::new();
    for (atom, is_wanted) in atoms(goals) {
        let calls = atom
            .subterms()
            .skip(1)
            .filter_map(|part| semantics.call_in(part).filter(|it| it.result() == *part));
        found.extend(
            calls.filter(|it| semantics.graph.is_recursive(it.function)).filter_map(|it| {
                generalised(&if is_wanted { atom.clone() } else { atom.not() }, &it)
            }),
        );
    }
    // What a caller wants of one element says little about the next.
    let is_element = |part: &Term| match (part.op(), part.args().first().map(Term::sort)) {
        (Op::Field(constructor, _), Some(sort)) => {
            semantics.program.sorts.fields(sort, *constructor).is_some_and(|it| it.contains(&sort))
        }
        _ => false,
    };
    found
        .into_iter()
        .filter(|it: &Property| !it.test.subterms().any(is_element))
        .take(PROPERTIES)
        .collect()
}

/// The tests in the goals, each with the truth value that would help them.
pub(super) fn atoms(goals: &[Term]) -> Vec<(&Term, bool)> {
    let mut pending: Vec<(&Term, bool)> = goals.iter().rev().map(|goal| (goal, true)).collect();
    let (mut atoms, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some((term, is_wanted)) = pending.pop() {
        match (term.op(), term.args()) {
            _ if !seen.insert((term, is_wanted)) => {}
            (Op::Not, [inner]) => pending.push((inner, !is_wanted)),
            (Op::And | Op::Or, parts) | (Op::Ite, [_, parts @ ..]) => {
                pending.extend(parts.iter().rev().map(|part| (part, is_wanted)));
            }
            (Op::Le | Op::Eq | Op::Call(_, Aspect::Value, _), _) if term.depth() <= DEPTH => {
                atoms.push((term, is_wanted))
            }
            _ => {}
        }
    }
    atoms.sort_by_key(|(_, is_wanted)| !is_wanted);
    atoms
}

fn generalised(atom: &Term, call: &Call) -> Option<Property> {
    let atom = assuming_chosen(atom, &call.result());
    let test = in_terms_of(&atom, &call.args_and_result()).filter(|test| !test.has_locals())?;
    Some(Property { function: call.function, test })
}

/// `atom` where each conditional that has `result` for a side takes that side.
pub(super) fn assuming_chosen(atom: &Term, result: &Term) -> Term {
    let is_choice = |term: &Term| *term.op() == Op::Ite && term.args()[1..].contains(result);
    atom.replace(&|term| is_choice(term).then(|| result.clone()))
}

/// `fact` with a variable for each of `terms`, if it speaks of nothing else.
pub(super) fn in_terms_of(fact: &Term, terms: &[Term]) -> Option<Term> {
    let placeholder =
        |position: usize| Term::local(Seed::of(("argument", position)), terms[position].sort());
    let is_constant = super::feature::is_constant;
    let marked = fact.replace(&|part| {
        terms.iter().position(|it| it == part && !is_constant(it)).map(placeholder)
    });
    let position = |part: &Term| (0..terms.len()).find(|&at| placeholder(at) == *part);
    (!marked.has_variables())
        .then(|| marked.replace(&|part| Some(Term::var(position(part)?, part.sort()))))
}

impl Property {
    /// When the fields of the result that it speaks of exist.
    pub(super) fn guard(&self, semantics: &Semantics) -> Term {
        let tests = self.test.subterms().filter_map(|part| match part.op() {
            Op::Field(constructor, _) => {
                Some(semantics.data.destruct(*constructor, &part.args()[0]).0)
            }
            _ => None,
        });
        Term::all(tests)
    }

    /// The same of a parameter, which may be an accumulator or a bound, in place of the result.
    pub(super) fn of_parameters(&self, semantics: &Semantics) -> Vec<Term> {
        let result = semantics.result_variable(self.function);
        let is_of_result = |part: &&Term| {
            let mut inner = *part;
            while let Op::Field(..) = inner.op() {
                inner = &inner.args()[0];
            }
            *inner == result
        };
        let mut tests = Vec::new();
        for part in self.test.subterms().filter(is_of_result) {
            for parameter in semantics
                .parameters(self.function)
                .into_iter()
                .filter(|it| it.sort() == part.sort())
            {
                let below = (parameter.sort() == Sort::Int).then(|| parameter.plus(&Term::int(-1)));
                let stand_ins = [parameter].into_iter().chain(below);
                tests.extend(
                    stand_ins
                        .map(|it| self.test.replace(&|other| (other == part).then(|| it.clone()))),
                );
            }
        }
        tests.retain(|test| !test.variables().contains(&result));
        tests
    }
}
