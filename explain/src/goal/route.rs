//! The way through an operation's source to one of its results, or to one of its calls.
//!
//! ```text
//! delete k (Node l x r) | k < x     = Node (delete k l) x r
//!                       | otherwise = Node l m r
//!   where m = minKey r
//! ```
//!
//! The steps to `minKey r` are: the rule, its `where`, that `k < x` fails, and the guard `otherwise`.
//! The last two are there because a binding is evaluated only where it is used.

use contract_conventions::outline::{Anchor, Expr, Form};
use flatcurry_parse::{Label, with_stack};
use rustc_hash::FxHashMap;

use crate::syntax::{Matches, Rule, application, is_prelude, matches, variable_id};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Route<'a> {
    pub(super) steps: Vec<Step<'a>>,
    /// The result or the call. `None` if the way to it is not known.
    pub(super) end: Option<&'a Expr>,
    /// The function that a partial application is an argument of.
    pub(super) receiver: Option<&'a Expr>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step<'a> {
    /// Into a rule of the operation, or of a local function.
    Rule(Rule<'a>),
    /// Past these declarations.
    Let(&'a [Expr]),
    /// A guard holds.
    Guard(&'a Expr, Anchor),
    /// Another condition holds.
    Holds(&'a Expr),
    Fails(&'a Expr),
    /// The scrutinee matches this alternative of a `case`.
    Matches(&'a Expr, Rule<'a>),
    /// The scrutinee does not match this pattern.
    Misses(&'a Expr, &'a Expr),
    /// The generator `pattern <- list` of a comprehension.
    Draws(&'a Expr, &'a Expr),
    /// The pattern of a lambda that is passed to this function, or of a statement in a `do`.
    Receives(&'a Expr, Option<&'a Expr>),
}

/// The steps into the guarded or only result at `index`, and that result.
pub(super) fn into_result<'a>(rule: Rule<'a>, index: usize) -> (Vec<Step<'a>>, &'a Expr) {
    let mut steps =
        Vec::from_iter(rule.results[..index].iter().map(|it| Step::Fails(&it.parts[0])));
    let result = &rule.results[index];
    let (Form::Guarded(place), [guard, result]) = (&result.form, &*result.parts) else {
        return (steps, result);
    };
    steps.push(Step::Guard(guard, *place));
    (steps, result)
}

/// The steps into the alternative at `index` of a `case`. An earlier one is passed in silence if the
/// patterns exclude each other, or if it has guards, since it may have matched.
pub(super) fn into_alternative<'a>(
    scrutinee: &'a Expr,
    alternatives: &[Rule<'a>],
    index: usize,
) -> Vec<Step<'a>> {
    let taken = alternatives[index];
    let is_news = |earlier: &&Rule| {
        earlier.unguarded_result().is_some()
            && matches(earlier.left, taken.left, &mut FxHashMap::default()) != Matches::No
    };
    let earlier = alternatives[..index].iter().filter(is_news);
    let mut steps = Vec::from_iter(earlier.map(|it| Step::Misses(scrutinee, it.left)));
    steps.push(Step::Matches(scrutinee, taken));
    steps
}

/// `None` if none of the rules has a call with this label.
pub(super) fn to_call(rules: &[Expr], label: Label) -> Option<Route<'_>> {
    let is_callee = |it: &Expr| it.label == Some(label);
    let rule = rules.iter().find(|rule| rule.descendants().any(is_callee)).and_then(Rule::of)?;
    let mut search =
        Search { is_sought: &is_callee, steps: vec![Step::Rule(rule)], found: Vec::new() };
    // A functional pattern is made of calls.
    rule.parameters().iter().for_each(|pattern| search.expr(pattern, None));
    search.rule(rule);
    search.found.into_iter().next()
}

struct Search<'a, 's> {
    is_sought: &'s dyn Fn(&Expr) -> bool,
    steps: Vec<Step<'a>>,
    found: Vec<Route<'a>>,
}

/// A part of the source, searched from wherever the search stands.
type Scope<'a, 'p> = &'p dyn Fn(&mut Search<'a, '_>);

impl<'a> Search<'a, '_> {
    fn after(&mut self, steps: impl IntoIterator<Item = Step<'a>>, inside: impl FnOnce(&mut Self)) {
        let length = self.steps.len();
        self.steps.extend(steps);
        inside(self);
        self.steps.truncate(length);
    }

    fn has_sought(&self, expr: &Expr) -> bool {
        expr.descendants().any(self.is_sought)
    }

    fn rule(&mut self, rule: Rule<'a>) {
        self.block(rule.locals, &|search| {
            for (index, whole) in rule.results.iter().enumerate() {
                let (steps, result) = into_result(rule, index);
                if let Form::Guarded(_) = whole.form {
                    search.after(steps[..index].to_vec(), |it| it.expr(&whole.parts[0], None));
                }
                search.after(steps, |it| it.expr(result, None));
            }
        });
    }

    fn block(&mut self, declarations: &'a [Expr], scope: Scope<'a, '_>) {
        self.after([Step::Let(declarations)], |search| {
            scope(search);
            for declaration in declarations {
                if let Some(rule) = Rule::of(declaration)
                    && declaration.parts[1..].iter().any(|it| search.has_sought(it))
                {
                    let mut steps = way_to_uses(rule, declarations, scope);
                    steps.extend(rule.local_function().map(|_| Step::Rule(rule)));
                    search.after(steps, |it| it.rule(rule));
                }
            }
        });
    }

    /// `receiver` is the function that `expr` is an argument of.
    fn expr(&mut self, expr: &'a Expr, receiver: Option<&'a Expr>) {
        if !self.has_sought(expr) {
            return;
        }
        let head = match expr.form {
            Form::Section { .. } => &expr.parts[0],
            _ => application(expr).0,
        };
        if (self.is_sought)(head) {
            self.found.push(Route { steps: self.steps.clone(), end: Some(expr), receiver });
        }
        with_stack(|| match (&expr.form, &*expr.parts) {
            (Form::If, [test, yes, no]) => {
                self.expr(test, None);
                self.after([Step::Holds(test)], |it| it.expr(yes, None));
                self.after([Step::Fails(test)], |it| it.expr(no, None));
            }
            (Form::Infix(..), [_, left, right])
                if is_prelude(head, "&&") || is_prelude(head, "||") =>
            {
                self.expr(left, None);
                let step =
                    if is_prelude(head, "&&") { Step::Holds(left) } else { Step::Fails(left) };
                self.after([step], |it| it.expr(right, None));
            }
            (Form::Case, [scrutinee, alternatives @ ..]) => {
                self.expr(scrutinee, None);
                let alternatives = Vec::from_iter(alternatives.iter().filter_map(Rule::of));
                for (index, &alternative) in alternatives.iter().enumerate() {
                    let steps = into_alternative(scrutinee, &alternatives, index);
                    self.after(steps, |it| it.rule(alternative));
                }
            }
            (Form::Let, [block, body]) => self.block(&block.parts, &|it| it.expr(body, None)),
            (Form::Lambda, [patterns @ .., body]) => {
                let steps = patterns.iter().map(|it| Step::Receives(it, receiver));
                self.after(steps, |it| it.expr(body, None));
            }
            (Form::Comprehension, [element, statements @ ..]) => {
                self.statements(statements, Some(element));
            }
            (Form::Do, statements) => self.statements(statements, None),
            (Form::Apply | Form::Infix(..) | Form::Section { .. }, [function, args @ ..]) => {
                if !function.parts.is_empty() {
                    self.expr(function, None);
                }
                args.iter().for_each(|arg| self.expr(arg, Some(function)));
            }
            (_, parts) => parts.iter().for_each(|part| self.expr(part, None)),
        });
    }

    /// Those of a comprehension, which has an `element`, or of a `do`.
    fn statements(&mut self, statements: &'a [Expr], element: Option<&'a Expr>) {
        let Some((first, rest)) = statements.split_first() else {
            return element.into_iter().for_each(|it| self.expr(it, None));
        };
        let (value, step) = match (&first.form, &*first.parts, element) {
            (Form::Block, declarations, _) => {
                return self.block(declarations, &|it| it.statements(rest, element));
            }
            (Form::Generator, [pattern, list], Some(_)) => (list, Some(Step::Draws(pattern, list))),
            (Form::Generator, [pattern, action], _) => {
                (action, Some(Step::Receives(pattern, None)))
            }
            _ => (first, element.map(|_| Step::Holds(first))),
        };
        self.expr(value, None);
        self.after(step, |it| with_stack(|| it.statements(rest, element)));
    }
}

/// The steps that all uses of `rule` in `scope` have in common. A use of another of the
/// `declarations` counts too, if that one needs `rule`.
fn way_to_uses<'a>(
    rule: Rule<'a>,
    declarations: &'a [Expr],
    scope: Scope<'a, '_>,
) -> Vec<Step<'a>> {
    let mut names = rule.defined();
    for _ in declarations {
        let needs_one =
            |it: &&Expr| it.descendants().filter_map(variable_id).any(|id| names.contains(&id));
        let users = Vec::from_iter(declarations.iter().filter(needs_one).filter_map(Rule::of));
        let known = names.len();
        names.extend(users.iter().flat_map(Rule::defined));
        if names.len() == known {
            break;
        }
    }
    let is_use = |it: &Expr| variable_id(it).is_some_and(|id| names.contains(&id));
    let mut search = Search { is_sought: &is_use, steps: Vec::new(), found: Vec::new() };
    scope(&mut search);
    let common = |mut one: Vec<Step<'a>>, other: Vec<Step<'a>>| {
        one.truncate(one.iter().zip(&other).take_while(|(a, b)| a == b).count());
        one
    };
    search.found.into_iter().map(|it| it.steps).reduce(common).unwrap_or_default()
}
