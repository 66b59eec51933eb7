//! What the steps of a route tell: the heading of a goal, its bindings and its assumptions.
//!
//! A `case` on a variable rewrites that variable, as a rule's pattern would:
//!
//! ```text
//! msort xs = case xs of        msort [x]
//!   [x] -> …                   msort xs | otherwise
//!   _   -> …                     assume  xs does not match [x]
//! ```

use contract_conventions::outline::{Anchor, Expr, Form};
use flatcurry_parse::{Fixity, QName, Text};
use rustc_hash::FxHashMap;

use super::contracts::equation;
use super::route::Step;
use crate::syntax::{
    application, binding, conjuncts, is_always_true, is_prelude, substituted, variable_id,
    variables,
};

#[derive(Default)]
pub(super) struct Context {
    /// The operation's rule, and those of the local functions within it.
    pub(super) headings: Vec<Heading>,
    /// Rules, those of local functions too.
    pub(super) bindings: Vec<Expr>,
    pub(super) facts: Vec<Expr>,
    /// Patterns for values of which the source says nothing, with the function that passes them.
    pub(super) arbitrary: Vec<(Expr, Option<Expr>)>,
    /// The patterns that the variables of the rules have matched.
    refinements: FxHashMap<u64, Expr>,
}

pub(super) struct Heading {
    pub(super) left: Expr,
    /// The tests that have held, written as guards.
    pub(super) guards: Vec<Expr>,
    /// Some test has failed since the last that held.
    pub(super) is_otherwise: bool,
    pub(super) place: Option<Anchor>,
}

impl Heading {
    pub(super) fn new(left: Expr, place: Option<Anchor>) -> Heading {
        Heading { left, guards: Vec::new(), is_otherwise: false, place }
    }
}

impl Context {
    /// With `names_branches`, the heading also tells apart the branches of an `if` or a `case`.
    pub(super) fn of(steps: &[Step], names_branches: bool) -> Context {
        let mut context = Context::default();
        for step in steps {
            let test = context.take(step);
            let Some(heading) = context.headings.last_mut() else { continue };
            match (*step, test) {
                (Step::Guard(guard, place), _) => {
                    heading.place = Some(place);
                    heading.is_otherwise = is_always_true(guard);
                    heading.guards.extend((!heading.is_otherwise).then(|| guard.clone()));
                }
                _ if !names_branches => {}
                (_, Some(test)) => {
                    heading.guards.push(test);
                    heading.is_otherwise = false;
                }
                (Step::Fails(_) | Step::Misses(..), _) => heading.is_otherwise = true,
                (Step::Matches(_, arm), _) if variable_id(arm.left).is_none() => {
                    heading.is_otherwise = false;
                }
                _ => {}
            }
            if let Step::Matches(_, arm) = step {
                heading.place = arm.place;
            }
        }
        context.refine_all();
        context
    }

    /// Returns the step as a guard, if it is a test that holds and that no pattern shows.
    fn take(&mut self, step: &Step) -> Option<Expr> {
        match *step {
            Step::Rule(rule) => self.headings.push(Heading::new(rule.left.clone(), rule.place)),
            Step::Let(declarations) => self.bindings.extend_from_slice(declarations),
            Step::Guard(test, _) | Step::Holds(test) => {
                self.facts.extend(conjuncts(test).into_iter().cloned());
                return Some(test.clone());
            }
            Step::Fails(test) => self.facts.push(match application(test) {
                (not, [negated]) if is_prelude(not, "not") => negated.clone(),
                _ => prelude("not").applied_to([test.clone()]),
            }),
            Step::Matches(scrutinee, arm) => return self.take_match(scrutinee, arm.left),
            Step::Misses(scrutinee, pattern) => {
                // The pattern's variables are no variables of the goal.
                let blank = Expr::new(Form::Literal("_".into()), []);
                let blanks = variables(pattern).into_iter().map(|id| (id, blank.clone()));
                let pattern = substituted(pattern, &blanks.collect());
                let parts = [("", 1, scrutinee.clone()), (" does not match ", 1, pattern)];
                self.facts.push(Expr::template(parts, "", Text::LOOSE));
            }
            Step::Draws(pattern, list) => {
                let parts = [prelude("elem"), pattern.clone(), list.clone()];
                self.facts.push(Expr::new(Form::Infix(Fixity::None, 4), parts));
            }
            Step::Receives(pattern, receiver) => {
                self.arbitrary.push((pattern.clone(), receiver.cloned()));
            }
        }
        None
    }

    fn take_match(&mut self, scrutinee: &Expr, pattern: &Expr) -> Option<Expr> {
        if variable_id(pattern).is_some() {
            self.bindings.push(binding(pattern.clone(), scrutinee.clone()));
            return None;
        }
        if (&scrutinee.form, &pattern.form) == (&Form::Tuple, &Form::Tuple)
            && scrutinee.parts.iter().all(|it| self.refinable(it).is_some())
        {
            let pairs = scrutinee.parts.iter().zip(pattern.parts.iter());
            let tests = Vec::from_iter(pairs.filter_map(|(it, part)| self.take_match(it, part)));
            return tests.into_iter().next();
        }
        let is_plain = pattern.descendants().all(|it| it.form != Form::As);
        if let (Some(id), true) = (self.refinable(scrutinee), is_plain) {
            self.refinements.insert(id, pattern.clone());
            return None;
        }
        self.facts.push(equation(scrutinee.clone(), pattern.clone()));
        Some(Expr::new(Form::Generator, [pattern.clone(), scrutinee.clone()]))
    }

    /// A variable that stands in a heading as a whole parameter or a field, and is no pattern yet.
    fn refinable(&self, expr: &Expr) -> Option<u64> {
        let id = variable_id(expr)?;
        let lefts = self.headings.iter().map(|it| &it.left).chain(self.refinements.values());
        let mut parts = lefts.flat_map(Expr::descendants);
        let first = parts.find(|it| it.parts.contains(expr) || *it == expr)?;
        (first.form != Form::As && !self.refinements.contains_key(&id)).then_some(id)
    }

    /// `expr` with the patterns for their variables.
    pub(super) fn refined(&self, expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        // A pattern's own variables may have been refined in turn.
        while variables(&expr).iter().any(|it| self.refinements.contains_key(it)) {
            expr = substituted(&expr, &self.refinements);
        }
        expr
    }

    fn refine_all(&mut self) {
        let all = |exprs: &[Expr]| Vec::from_iter(exprs.iter().map(|it| self.refined(it)));
        let heading =
            |it: &Heading| Heading { left: self.refined(&it.left), guards: all(&it.guards), ..*it };
        let headings = self.headings.iter().map(heading).collect();
        let (bindings, facts) = (all(&self.bindings), all(&self.facts));
        (self.headings, self.bindings, self.facts) = (headings, bindings, facts);
    }
}

fn prelude(name: &str) -> Expr {
    Expr::name(QName::prelude(name))
}
