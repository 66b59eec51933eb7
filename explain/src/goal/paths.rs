//! Finds the route through the source that a path through a normalized function stands for.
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
//! Only the second rule has all its patterns among those tests. They use up the first test, and the
//! one that is left goes to the first guard. It has failed, so the route leads to the second. An `if`
//! or a `case` in the result takes further tests. Any that remain come from inlined functions.

use absem::{Case, Fork, Op, Sort, Term};
use contract_conventions::outline::{Expr, Form};
use flatcurry_parse::{Literal, Text, with_stack};
use normalize::FuncId;
use rustc_hash::FxHashMap;

use super::route::{Route, Step, into_alternative, into_result};
use crate::source::Source;
use crate::syntax::{Rule, constructed, is_always_true, variable_id, variables};

/// One for each of the function's `cases`. Paths that differ only in inlined code get equal routes.
pub(super) fn routes<'a>(
    source: &'a Source<'a>,
    function: FuncId,
    cases: &[Case],
) -> Vec<Route<'a>> {
    // Rules with the same patterns are the sides of a choice, in their order.
    let mut sides: Vec<(Rule, Vec<bool>)> = Vec::new();
    let mut routes = Vec::new();
    for case in cases {
        let mut fitting = best_matches(source, function, case);
        let Some(&(first, _)) = fitting.first() else {
            routes.push(Route::default());
            continue;
        };
        let side = (first, choices(case));
        if !sides.contains(&side) {
            sides.push(side.clone());
        }
        let earlier = sides.iter().take_while(|it| **it != side).filter(|it| it.0 == first).count();
        let (rule, path) = fitting.swap_remove(earlier.min(fitting.len() - 1));
        routes.push(path.follow(rule).unwrap_or_default());
    }
    // Where one path could not be followed to its end, the others must not go further.
    let shortest = |route: &Route<'a>| {
        let known =
            routes.iter().filter(|it| it.end.is_some() && route.steps.starts_with(&it.steps));
        known.min_by_key(|it| it.steps.len()).unwrap_or(route).clone()
    };
    routes.iter().map(shortest).collect()
}

/// The rules whose patterns account for most of the path's tests, each with what is left of the path.
fn best_matches<'a>(
    source: &'a Source<'a>,
    function: FuncId,
    case: &Case,
) -> Vec<(Rule<'a>, Path<'a>)> {
    let name = source.semantics.program[function].name;
    if source.written(name).is_some_and(|it| it.outline.is_encapsulated) {
        return Vec::new();
    }
    let (parameters, leaves) = (source.semantics.parameters(function), source.leaves(function));
    let mut matches = Vec::new();
    for rule in source.rules(name) {
        let mut path = Path::new(source, case);
        let own_leaves = leaves.iter().skip(source.added_parameters(name));
        let fits = rule.parameters().iter().zip(own_leaves).all(|(pattern, leaf)| {
            leaf.is_none_or(|leaf| path.matches(pattern, &parameters[leaf]) != Some(false))
        });
        if fits {
            matches.push((rule, path));
        }
    }
    let most = matches.iter().map(|(_, path)| path.matched).max();
    matches.retain(|(_, path)| Some(path.matched) == most);
    matches
}

fn choices(case: &Case) -> Vec<bool> {
    let side =
        |fork: &Fork| if let Fork::Choice { is_left } = fork { Some(*is_left) } else { None };
    case.forks.iter().filter_map(side).collect()
}

struct Path<'a> {
    source: &'a Source<'a>,
    tests: Vec<Term>,
    /// The forks for which nothing in the source has accounted yet.
    unused: Vec<Fork>,
    /// How many constructors and literals have matched.
    matched: usize,
    /// How many literals of an unknown numeric type were met. Each is a call of an unknown `==`.
    overloaded_literals: usize,
    /// Of the patterns' variables.
    values: FxHashMap<u64, Term>,
    steps: Vec<Step<'a>>,
}

impl<'a> Path<'a> {
    fn new(source: &'a Source<'a>, case: &Case) -> Path<'a> {
        let tests = case.forks.iter().filter(|it| !matches!(it, Fork::Choice { .. }));
        Path {
            source,
            tests: case.tests(),
            unused: tests.cloned().collect(),
            matched: 0,
            overloaded_literals: 0,
            values: FxHashMap::default(),
            steps: Vec::new(),
        }
    }

    fn follow(mut self, rule: Rule<'a>) -> Option<Route<'a>> {
        for _ in 0..self.overloaded_literals {
            self.next_condition();
        }
        self.steps.push(Step::Rule(rule));
        let mut end = self.enter_result(rule)??;
        let mut length = self.steps.len();
        while let Some(inner) = self.enter(end) {
            (end, length) = (inner, self.steps.len());
        }
        self.steps.truncate(length);
        Some(Route { steps: self.steps, end: Some(end), receiver: None })
    }

    /// The part of `expr` that gives its value on this path. `None` if that is all of it, or unknown.
    fn enter(&mut self, expr: &'a Expr) -> Option<&'a Expr> {
        match (&expr.form, &*expr.parts) {
            (Form::Let, [block, body]) => {
                self.steps.push(Step::Let(&block.parts));
                Some(body)
            }
            (Form::If, [test, yes, no]) => {
                let holds = self.outcome_of(test)?;
                self.steps.push(if holds { Step::Holds(test) } else { Step::Fails(test) });
                Some(if holds { yes } else { no })
            }
            (Form::Case, [scrutinee, alternatives @ ..]) => {
                let alternatives = Vec::from_iter(alternatives.iter().filter_map(Rule::of));
                self.enter_alternative(scrutinee, &alternatives)
            }
            _ => None,
        }
    }

    /// `Some(None)` if all the guards fail.
    fn enter_result(&mut self, rule: Rule<'a>) -> Option<Option<&'a Expr>> {
        for (index, result) in rule.results.iter().enumerate() {
            // A guard that is always true leaves no test.
            let is_test =
                matches!(result.form, Form::Guarded(_)) && !is_always_true(&result.parts[0]);
            if !is_test || self.outcome_of(&result.parts[0])? {
                let (steps, result) = into_result(rule, index);
                self.steps.extend([Step::Let(rule.locals)].into_iter().chain(steps));
                return Some(Some(result));
            }
        }
        Some(None)
    }

    fn enter_alternative(
        &mut self,
        scrutinee: &'a Expr,
        alternatives: &[Rule<'a>],
    ) -> Option<&'a Expr> {
        let values = match scrutinee.form {
            Form::Tuple => scrutinee.parts.iter().map(|it| self.known_value(it)).collect(),
            _ => self
                .known_value(scrutinee)
                .or_else(|| self.next_subject(alternatives))
                .map(|it| vec![it]),
        }?;
        for (index, &alternative) in alternatives.iter().enumerate() {
            let patterns = match (&scrutinee.form, &alternative.left.form) {
                (Form::Tuple, Form::Tuple) => &*alternative.left.parts,
                (Form::Tuple, _) => &[],
                _ => std::slice::from_ref(alternative.left),
            };
            if self.all_match(patterns, &values)? {
                let length = self.steps.len();
                self.steps.extend(into_alternative(scrutinee, alternatives, index));
                match self.enter_result(alternative)? {
                    Some(result) => return Some(result),
                    None => self.steps.truncate(length),
                }
            }
        }
        None
    }

    fn known_value(&self, expr: &Expr) -> Option<Term> {
        self.values.get(&variable_id(expr)?).cloned()
    }

    /// What the next test looks at, if it is the first test of a `case` with these alternatives.
    fn next_subject(&self, alternatives: &[Rule]) -> Option<Term> {
        let literal = |it: &Rule| {
            if let Form::Literal(text) = &it.left.form { Some(text.clone()) } else { None }
        };
        let literals = Vec::from_iter(alternatives.iter().filter_map(literal));
        match self.unused.first()? {
            Fork::Match { subject, .. } => Some(subject.clone()),
            Fork::Condition { condition, .. } if literals.is_empty() => Some(condition.clone()),
            // The front end compares with each literal in turn.
            Fork::Condition { condition, .. } => {
                let subject = condition.args().first()?;
                is_test_for(condition, subject, &literals[0]).then(|| subject.clone())
            }
            Fork::Choice { .. } => None,
        }
    }

    /// `None` for a constant such as `debug`, whose test may have been folded away. The next one
    /// would then be taken for it.
    fn outcome_of(&mut self, test: &Expr) -> Option<bool> {
        let is_next_constant = self.unused.first().is_some_and(|it| !it.test().has_variables());
        if variables(test).is_empty() && !is_next_constant { None } else { self.next_condition() }
    }

    fn next_condition(&mut self) -> Option<bool> {
        let mut forks = self.unused.iter().enumerate();
        let (position, holds) = forks.find_map(|(position, fork)| match fork {
            Fork::Condition { holds, .. } => Some((position, *holds)),
            _ => None,
        })?;
        self.unused.drain(..=position);
        Some(holds)
    }

    /// Whether the path's tests say that `value` matches `pattern`. `None` if they cannot tell.
    fn matches(&mut self, pattern: &Expr, value: &Term) -> Option<bool> {
        let (program, data) = (self.source.semantics.program, &self.source.semantics.data);
        let (name, parts) = match (&pattern.form, &*pattern.parts) {
            (Form::Variable { id, .. }, _) => {
                self.values.insert(*id, value.clone());
                return Some(true);
            }
            (Form::As, parts) => return self.all_match(parts, &[value.clone(), value.clone()]),
            (Form::Literal(_), _) if matches!(value.sort(), Sort::Opaque(_) | Sort::Float) => {
                self.overloaded_literals += usize::from(value.sort() != Sort::Float);
                return None;
            }
            // A record.
            (Form::Template(_), [constructor, ..]) => constructed(constructor)?,
            _ => constructed(pattern)?,
        };
        match value.sort() {
            Sort::Int | Sort::Char => {
                let mut tests = self.tests.iter().flat_map(|it| [it.clone(), it.not()]);
                let test = tests.find(|test| is_test_for(test, value, &name));
                Some(test.is_some_and(|test| self.holds(&test)))
            }
            Sort::Bool => Some(self.holds(&value.equals(&Term::bool(name == "True")))),
            sort => {
                let mut constructors = data.constructors(sort).iter().map(|it| it.0);
                let id = constructors.find(|&it| program[it].name.name == name.as_str())?;
                let (test, fields) = data.destruct(id, value);
                if self.holds(&test) { self.all_match(&parts, &fields) } else { Some(false) }
            }
        }
    }

    fn all_match(&mut self, patterns: &[Expr], values: &[Term]) -> Option<bool> {
        let mut outcome = Some(true);
        for (pattern, value) in patterns.iter().zip(values) {
            match with_stack(|| self.matches(pattern, value)) {
                Some(true) => {}
                Some(false) => return Some(false),
                None => outcome = None,
            }
        }
        outcome
    }

    /// Uses up the fork that has made this test, whichever way it went.
    fn holds(&mut self, test: &Term) -> bool {
        let is_it = |fork: &Fork| [test, &test.not()].contains(&&fork.test());
        if let Some(position) = self.unused.iter().position(is_it) {
            self.unused.remove(position);
        }
        let holds = test.is_true() || self.tests.contains(test);
        self.matched += usize::from(holds);
        holds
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
