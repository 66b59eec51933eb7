//! Looks into the expressions of an outline, and rewrites them.

use contract_conventions::outline::{Anchor, Expr, Form};
use flatcurry_parse::{QName, with_stack};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// A function's rule, a local binding, or an alternative of a `case`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Rule<'a> {
    pub(crate) place: Option<Anchor>,
    pub(crate) left: &'a Expr,
    pub(crate) locals: &'a [Expr],
    /// One without a guard, or several with.
    pub(crate) results: &'a [Expr],
}

impl<'a> Rule<'a> {
    pub(crate) fn of(expr: &'a Expr) -> Option<Rule<'a>> {
        let (Form::Rule(place), [left, locals, results @ ..]) = (&expr.form, &*expr.parts) else {
            return None;
        };
        Some(Rule { place: *place, left, locals: &locals.parts, results })
    }

    pub(crate) fn parameters(&self) -> &'a [Expr] {
        application(self.left).1
    }

    /// The variable that it defines, if it is a rule of a local function.
    pub(crate) fn local_function(&self) -> Option<&'a Expr> {
        let (head, parameters) = application(self.left);
        (variable_id(head).is_some() && !parameters.is_empty()).then_some(head)
    }

    /// The local names that it defines.
    pub(crate) fn defined(&self) -> IndexSet<u64> {
        variables(self.local_function().unwrap_or(self.left))
    }

    pub(crate) fn unguarded_result(&self) -> Option<&'a Expr> {
        self.results.first().filter(|it| !matches!(it.form, Form::Guarded(_)))
    }
}

/// `pattern = value`
pub(crate) fn binding(pattern: Expr, value: Expr) -> Expr {
    Expr::new(Form::Rule(None), [pattern, Expr::new(Form::Block, []), value])
}

/// The function and its arguments. What is no application has none.
pub(crate) fn application(expr: &Expr) -> (&Expr, &[Expr]) {
    match (&expr.form, &*expr.parts) {
        (Form::Apply | Form::Infix(..), [function, args @ ..]) => (function, args),
        _ => (expr, &[]),
    }
}

pub(crate) fn target(expr: &Expr) -> Option<QName> {
    if let Form::Name { target, .. } = expr.form { target } else { None }
}

pub(crate) fn is_prelude(expr: &Expr, name: &str) -> bool {
    target(expr).is_some_and(|it| it.is_prelude(name))
}

pub(crate) fn is_always_true(expr: &Expr) -> bool {
    is_prelude(expr, "otherwise") || is_prelude(expr, "True")
}

pub(crate) fn variable_id(expr: &Expr) -> Option<u64> {
    if let Form::Variable { id, .. } = expr.form { Some(id) } else { None }
}

/// The name that a pattern gives to the whole value.
pub(crate) fn variable_name(pattern: &Expr) -> Option<&str> {
    match (&pattern.form, &*pattern.parts) {
        (Form::Variable { name, .. }, _) => name.as_deref(),
        (Form::As, [variable, _]) => variable_name(variable),
        _ => None,
    }
}

/// The unqualified constructor and the fields. Lists, strings and tuples are made of constructors,
/// and any other literal counts as one.
pub(crate) fn constructed(expr: &Expr) -> Option<(String, Vec<Expr>)> {
    let literal = |text: String| Expr::new(Form::Literal(text), []);
    match (&expr.form, &*expr.parts) {
        (Form::Tuple, parts) => {
            Some((format!("({})", ",".repeat(parts.len().saturating_sub(1))), parts.into()))
        }
        (Form::List, []) => Some(("[]".into(), Vec::new())),
        (Form::List, [first, rest @ ..]) => {
            Some((":".into(), vec![first.clone(), Expr::new(Form::List, rest.iter().cloned())]))
        }
        (Form::Literal(text), _) if text.starts_with('"') => {
            let mut letters = text[1..].strip_suffix('"')?.chars();
            match letters.next() {
                None => Some(("[]".into(), Vec::new())),
                Some('\\') => None,
                Some(first) => {
                    let rest = literal(format!("\"{}\"", letters.as_str()));
                    Some((":".into(), vec![literal(format!("{first:?}")), rest]))
                }
            }
        }
        (Form::Literal(text), _) => Some((text.clone(), Vec::new())),
        _ => {
            let (head, fields) = application(expr);
            let Form::Name { text, target } = &head.form else { return None };
            let name = target.as_ref().map_or(text.as_str(), |it| it.name.as_str());
            let is_constructor = name.starts_with(|it: char| it == ':' || it.is_uppercase());
            is_constructor.then(|| (name.into(), fields.into()))
        }
    }
}

/// What the syntax alone says of a match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Matches {
    No,
    Maybe,
    Yes,
}

/// Notes in `bound` what the pattern's variables stand for.
pub(crate) fn matches(pattern: &Expr, value: &Expr, bound: &mut FxHashMap<u64, Expr>) -> Matches {
    if let Some(id) = variable_id(pattern) {
        bound.insert(id, value.clone());
        return Matches::Yes;
    }
    let pairs = match (&pattern.form, constructed(pattern).zip(constructed(value))) {
        (Form::As, _) => pattern.parts.iter().map(|it| (it.clone(), value.clone())).collect(),
        (_, Some(((own, _), (other, _)))) if own != other => return Matches::No,
        (_, Some(((_, patterns), (_, values)))) => Vec::from_iter(patterns.into_iter().zip(values)),
        (_, None) => return Matches::Maybe,
    };
    let outcomes =
        pairs.iter().map(|(pattern, value)| with_stack(|| matches(pattern, value, bound)));
    outcomes.min().unwrap_or(Matches::Yes)
}

/// The operands of `&&`, but for those that are always true.
pub(crate) fn conjuncts(expr: &Expr) -> Vec<&Expr> {
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(next) = pending.pop() {
        match application(next) {
            (and, [left, right]) if is_prelude(and, "&&") && next.label.is_none() => {
                pending.extend([right, left]);
            }
            _ if is_always_true(next) => {}
            _ => found.push(next),
        }
    }
    found
}

pub(crate) fn variables(expr: &Expr) -> IndexSet<u64> {
    expr.descendants().filter_map(variable_id).collect()
}

/// The variables that something within `expr` binds.
pub(crate) fn bound_variables(expr: &Expr) -> IndexSet<u64> {
    let patterns = expr.descendants().flat_map(|it| match it.form {
        Form::Lambda => &it.parts[..it.parts.len() - 1],
        Form::Rule(_) | Form::Generator => &it.parts[..1],
        Form::Free => &it.parts[..],
        _ => &[],
    });
    patterns.flat_map(variables).collect()
}

pub(crate) fn free_variables(expr: &Expr) -> IndexSet<u64> {
    &variables(expr) - &bound_variables(expr)
}

/// Replaces each outermost part for which `replacement` has an expression.
pub(crate) fn replaced(expr: &Expr, replacement: &dyn Fn(&Expr) -> Option<Expr>) -> Expr {
    replacement(expr).unwrap_or_else(|| {
        let parts = expr.parts.iter().map(|it| with_stack(|| replaced(it, replacement)));
        let parts = Vec::from_iter(parts);
        match (&expr.form, &parts[..]) {
            (Form::Apply, [function, args @ ..]) => function.clone().applied_to(args.to_vec()),
            _ => Expr { parts: parts.into(), ..expr.clone() },
        }
    })
}

pub(crate) fn substituted(expr: &Expr, values: &FxHashMap<u64, Expr>) -> Expr {
    replaced(expr, &|part| values.get(&variable_id(part)?).cloned())
}

/// A pattern as the value that it matches.
pub(crate) fn without_as_patterns(pattern: &Expr) -> Expr {
    replaced(pattern, &|part| (part.form == Form::As).then(|| part.parts[0].clone()))
}
