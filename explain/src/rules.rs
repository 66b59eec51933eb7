//! Finds the rule and the guard that a path through a function comes from.
//!
//! The front end has turned the rules into a tree of tests. Take the path `xs is (:)`, `x <= head xs`
//! fails, through
//!
//! ```text
//! insert x []                   = …
//! insert x (y : ys) | x <= y    = …
//!                   | otherwise = …
//! ```
//!
//! Only the second rule has all its patterns among those tests, and it gives `head xs` the name `y`.
//! One condition has failed, so the guard is the second.

use absem::{Case, Fork, Op, Sort, Term};
use contract_conventions::outline::{Guard, Pattern, Place, Rule};
use flatcurry_parse::{Literal, Text};
use normalize::FuncId;

use crate::source::Source;

#[derive(Clone, Default)]
pub(crate) struct Origin<'a> {
    pub(crate) rule: Option<&'a Rule>,
    pub(crate) guard: Option<&'a Guard>,
    /// The rule's variables, each with the part of a parameter that it stands for.
    pub(crate) names: Vec<(Term, &'a str)>,
}

/// One rule's patterns, held against the tests of one path.
struct Match<'a> {
    rule: &'a Rule,
    names: Vec<(Term, &'a str)>,
    tests: Vec<Term>,
}

/// One for each of the function's `cases`.
pub(crate) fn origins<'a>(
    source: &Source<'a>,
    function: FuncId,
    cases: &[Case],
) -> Vec<Origin<'a>> {
    // Rules with the same patterns are the sides of a choice, in their order.
    let mut sides: Vec<(usize, Vec<bool>)> = Vec::new();
    let mut origins = Vec::new();
    for case in cases {
        let mut fitting = best_matches(source, function, case);
        let Some(first) = fitting.first().map(|it| it.rule.place.index) else {
            origins.push(Origin::default());
            continue;
        };
        let side = (first, choices(case));
        if !sides.contains(&side) {
            sides.push(side.clone());
        }
        let earlier = sides.iter().take_while(|it| **it != side).filter(|it| it.0 == first).count();
        let found = fitting.swap_remove(earlier.min(fitting.len() - 1));
        let guard = guard(&found, case);
        origins.push(Origin { rule: Some(found.rule), guard, names: found.names });
    }
    origins
}

/// What the paths have in common on which a call can be made, where `known` holds.
pub(crate) fn origin_of_call<'a>(
    source: &Source<'a>,
    function: FuncId,
    known: &[Term],
) -> Origin<'a> {
    let cases = source.semantics.cases(function).unwrap_or_default();
    let tests: Vec<Vec<Term>> = cases.iter().map(|it| Term::all(it.tests()).conjuncts()).collect();
    let is_contradicted = |test: &Term| known.contains(&test.not());
    let shared = |own: &[Term]| own.iter().filter(|it| known.contains(it)).count();
    let possible = tests.iter().filter(|it| !it.iter().any(is_contradicted));
    let most = possible.map(|it| shared(it)).max();
    let mut candidates =
        origins(source, function, &cases).into_iter().zip(&tests).filter_map(|(origin, own)| {
            (Some(shared(own)) == most && !own.iter().any(is_contradicted)).then_some(origin)
        });
    let mut common = candidates.next().unwrap_or_default();
    for other in candidates {
        if other.rule != common.rule {
            return Origin::default();
        }
        if other.guard != common.guard {
            common.guard = None;
        }
    }
    common
}

/// The rules whose patterns account for most of the path's tests.
fn best_matches<'a>(source: &Source<'a>, function: FuncId, case: &Case) -> Vec<Match<'a>> {
    let name = source.semantics.program[function].name;
    let (parameters, tests) = (source.semantics.parameters(function), case.tests());
    let leaves = source.leaves(function);
    let mut matches = Vec::new();
    for rule in source.rules(name) {
        let mut found = Match { rule, names: Vec::new(), tests: Vec::new() };
        let own_leaves = leaves.iter().skip(source.added_parameters(name));
        let fits = rule.patterns.iter().zip(own_leaves).all(|(pattern, leaf)| {
            leaf.is_none_or(|leaf| found.add(source, pattern, &parameters[leaf], &tests))
        });
        if fits {
            matches.push(found);
        }
    }
    let most = matches.iter().map(|it| it.tests.len()).max();
    matches.retain(|it| Some(it.tests.len()) == most);
    matches
}

impl<'a> Match<'a> {
    /// Whether `tests` say that `value` matches `pattern`.
    fn add(&mut self, source: &Source, pattern: &'a Pattern, value: &Term, tests: &[Term]) -> bool {
        let (program, data) = (source.semantics.program, &source.semantics.data);
        match pattern {
            Pattern::Any => true,
            Pattern::Named(name, inner) => {
                self.names.push((value.clone(), name));
                self.add(source, inner, value, tests)
            }
            // At an unknown numeric type, the test is a call of an unknown `==`.
            _ if matches!(value.sort(), Sort::Opaque(_) | Sort::Float) => true,
            Pattern::Literal(text) => {
                let test = tests.iter().find(|test| is_test_for(test, value, text));
                self.tests.extend(test.cloned());
                test.is_some()
            }
            Pattern::Constructor(name, _) if value.sort() == Sort::Bool => {
                self.require(value.equals(&Term::bool(name == "True")), tests)
            }
            Pattern::Constructor(name, parts) => {
                let mut constructors = data.constructors(value.sort()).iter().map(|it| it.0);
                let Some(id) = constructors.find(|&it| program[it].name.name == name.as_str())
                else {
                    // A functional pattern.
                    return true;
                };
                let (test, fields) = data.destruct(id, value);
                self.require(test, tests)
                    && parts
                        .iter()
                        .zip(&fields)
                        .all(|(it, field)| self.add(source, it, field, tests))
            }
        }
    }

    fn require(&mut self, test: Term, tests: &[Term]) -> bool {
        let is_met = test.is_true() || tests.contains(&test);
        self.tests.push(test);
        is_met
    }
}

fn is_test_for(test: &Term, value: &Term, text: &str) -> bool {
    let (Op::Eq, [subject, literal]) = (test.op(), test.args()) else { return false };
    let literal = match literal.op() {
        Op::Int(number) => Literal::Int(number.clone()),
        Op::Char(code) => Literal::Char(*code),
        _ => return false,
    };
    subject == value && Text::literal(&literal).text == text
}

fn choices(case: &Case) -> Vec<bool> {
    let side =
        |fork: &Fork| if let Fork::Choice { is_left } = fork { Some(*is_left) } else { None };
    case.forks.iter().filter_map(side).collect()
}

/// The first guard that the path does not fail. One that is always true leaves no test.
fn guard<'a>(found: &Match<'a>, case: &Case) -> Option<&'a Guard> {
    let mut outcomes = case.forks.iter().filter_map(|fork| match fork {
        Fork::Condition { holds, .. } if !found.tests.contains(&fork.test()) => Some(*holds),
        _ => None,
    });
    let is_taken = |guard: &&Guard| {
        ["otherwise", "True"].contains(&guard.text.as_str()) || outcomes.next().unwrap_or(true)
    };
    found.rule.guards.iter().find(is_taken)
}

impl Origin<'_> {
    pub(crate) fn place(&self) -> Option<Place> {
        self.guard.map(|it| it.place).or(self.rule.map(|it| it.place))
    }
}
