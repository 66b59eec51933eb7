//! A lifted lambda, put back where it is used.
//!
//! ```text
//! f._#lambda2 v1 v2 = apply (apply (<= dict) v2) v1      on `n + 1`, is      \x -> x <= n + 1
//! ```
//!
//! The body is FlatCurry's, since the captured variables have values by now. The names of the
//! parameters are those of the source's lambda that mentions the same functions.

use contract_conventions::outline::{self, Form};
use flatcurry_parse::{
    Branch, Expr, ExprKind, Function, Pattern, QName, Rule, Text, mangling, with_stack,
};
use rustc_hash::FxHashMap;

use super::spelling::{Spelling, applied};
use crate::source::user_name;
use crate::syntax::{constructed, target, variable_name};

/// More variables than this in scope, and a lambda is left out.
const NESTING: usize = 40;

struct Printer<'s, 'a> {
    spelling: &'s Spelling<'a>,
    /// `None` is a dictionary.
    scope: FxHashMap<u32, Option<Text>>,
}

pub(crate) fn is_lambda(name: QName) -> bool {
    mangling::is_lifted(&name.name) && mangling::local_name(&name.name).is_none()
}

pub(crate) fn text(spelling: &Spelling, name: QName, mut args: Vec<Option<Text>>) -> Text {
    let outer = spelling.variables.borrow().reserved.len();
    let function = spelling.source.function(name).map(|it| &it.rule);
    let (Some(Rule::Defined { parameters, body }), true) = (function, outer < NESTING) else {
        spelling.is_curry.set(false);
        return Text::atom("…");
    };
    let further = args.split_off(args.len().min(parameters.len()));
    let own = &parameters[args.len()..];
    let written = written(spelling, name, body, own.len());
    let scope = parameters.iter().map(|it| it.index).zip(args).collect();
    let (mut printer, mut body) = (Printer { spelling, scope }, body);
    let mut patterns = Vec::new();
    for (position, parameter) in own.iter().enumerate() {
        let pattern = written.map(|it| &it[position]);
        patterns.push(printer.parameter(parameter.index, pattern, &mut body).within(Text::ATOM));
    }
    let mut text = printer.value(body);
    if !patterns.is_empty() {
        text = Text::loose(format!("\\{} -> {text}", patterns.join(" ")));
    }
    spelling.variables.borrow_mut().reserved.truncate(outer);
    text.applied_to(&Vec::from_iter(further.into_iter().flatten()))
}

/// `[x | x <- list, x > 0]` for `concatMap lambda list`, if `lambda` is `\x -> if x > 0 then [x] else []`.
pub(crate) fn comprehension(
    spelling: &Spelling,
    lambda: QName,
    captured: Vec<Option<Text>>,
    list: &Text,
) -> Option<Text> {
    let Rule::Defined { parameters, body } = &spelling.source.function(lambda)?.rule else {
        return None;
    };
    let [own] = parameters.get(captured.len()..)? else { return None };
    let (mut tests, mut rest) = (Vec::new(), body);
    while let Some([test, yes, no]) = conditional(rest)
        && is_nil(no)
    {
        tests.push(test);
        rest = yes;
    }
    let ExprKind::Comb { name, args, .. } = &rest.kind else { return None };
    let [element, end] = &args[..] else { return None };
    if !name.is_prelude(":") || !is_nil(end) {
        return None;
    }
    let outer = spelling.variables.borrow().reserved.len();
    let mut printer =
        Printer { spelling, scope: parameters.iter().map(|it| it.index).zip(captured).collect() };
    let variable = printer.bind(own.index, None, body);
    let tests: String = tests.into_iter().map(|it| format!(", {}", printer.value(it))).collect();
    let text = format!("[{} | {variable} <- {list}{tests}]", printer.value(element));
    spelling.variables.borrow_mut().reserved.truncate(outer);
    Some(Text::atom(text))
}

/// The arguments on which `wrapper`, whose rule is one call, makes that call with the `given` ones.
/// `None` among them is a dictionary.
pub(crate) fn arguments_for(
    spelling: &Spelling,
    wrapper: &Function,
    given: &[Option<Text>],
) -> Option<Vec<Option<Text>>> {
    let Rule::Defined { parameters, body } = &wrapper.rule else { return None };
    let ExprKind::Comb { args, .. } = &body.kind else { return None };
    let further = given.get(args.len()..)?;
    let (dictionaries, own) = parameters.split_at_checked(wrapper.ty.split_context().0.len())?;
    let mut bound = FxHashMap::default();
    for (arg, text) in args.iter().zip(given) {
        let fits = match &arg.kind {
            ExprKind::Var(var) => *bound.entry(*var).or_insert(text) == text,
            _ if own.iter().any(|it| uses(arg, it.index)) => false,
            _ => Printer { spelling, scope: FxHashMap::default() }.expr(arg) == *text,
        };
        if !fits {
            return None;
        }
    }
    let own = own.iter().map(|it| bound.get(&it.index).copied().cloned());
    dictionaries
        .iter()
        .map(|_| Some(None))
        .chain(own)
        .chain(further.iter().cloned().map(Some))
        .collect()
}

/// The patterns of the source's lambda that is most like this one.
fn written<'a>(
    spelling: &Spelling<'a>,
    name: QName,
    body: &Expr,
    arity: usize,
) -> Option<&'a [outline::Expr]> {
    let called: Vec<String> = body.descendants().filter_map(Expr::callee).map(user_name).collect();
    let likeness = |lambda: &&outline::Expr| {
        let mentions = Vec::from_iter(lambda.descendants().filter_map(target).map(user_name));
        let shared = mentions.iter().filter(|it| called.contains(it)).count();
        (std::cmp::Reverse(shared), mentions.len())
    };
    let all =
        spelling.source.written(name)?.outline.rules.iter().flat_map(outline::Expr::descendants);
    let lambdas = all.filter(|it| it.form == Form::Lambda && it.parts.len() == arity + 1);
    Some(&lambdas.min_by_key(likeness)?.parts[..arity])
}

/// The test and the branches of an `if`.
fn conditional(expr: &Expr) -> Option<[&Expr; 3]> {
    let ExprKind::Case { scrutinee, branches, .. } = &expr.kind else { return None };
    let side = |truth: &str| {
        let is_it = |it: &&Branch| matches!(it.pattern, Pattern::Cons { name, .. } if name.is_prelude(truth));
        Some(&branches.iter().find(is_it)?.body)
    };
    Some([scrutinee, side("True")?, side("False")?])
}

impl Printer<'_, '_> {
    /// The pattern for a variable. A `case` with one branch at the start of `body` goes into it.
    fn parameter(&mut self, var: u32, written: Option<&outline::Expr>, body: &mut &Expr) -> Text {
        let whole = *body;
        if let ExprKind::Case { scrutinee, branches, .. } = &whole.kind
            && scrutinee.kind == ExprKind::Var(var)
            && let [Branch { pattern: Pattern::Cons { name, fields, .. }, body: rest, .. }] =
                &branches[..]
        {
            *body = rest;
            let parts = written.and_then(constructed).map(|(_, parts)| parts).unwrap_or_default();
            let fields = fields.iter().enumerate();
            let fields = fields
                .map(|(at, it)| Some(self.parameter(it.index, parts.get(at), body)))
                .collect();
            let pattern = self.spelling.apply(*name, fields);
            self.scope.insert(var, pattern.clone());
            if !uses(rest, var) || !pattern.as_ref().is_some_and(|it| it.text.contains('_')) {
                return pattern.unwrap_or(Text::atom("_"));
            }
            let name = self.bind(var, None, rest);
            return Text::atom(format!(
                "{name}@{}",
                pattern.map_or("_".into(), |it| it.within(Text::ATOM))
            ));
        }
        self.bind(var, written.and_then(variable_name), whole)
    }

    fn bind(&mut self, var: u32, name: Option<&str>, scope: &Expr) -> Text {
        if !uses(scope, var) {
            return Text::atom("_");
        }
        let mut variables = self.spelling.variables.borrow_mut();
        let name = variables.unused(&name.map_or(vec!["x", "y", "z"], |it| vec![it]));
        variables.reserved.push(name.clone());
        self.scope.insert(var, Some(Text::atom(&name)));
        Text::atom(name)
    }

    fn value(&mut self, expr: &Expr) -> Text {
        self.expr(expr).unwrap_or(Text::atom("_"))
    }

    fn expr(&mut self, expr: &Expr) -> Option<Text> {
        with_stack(|| match &expr.kind {
            ExprKind::Var(var) => self.scope.get(var).cloned().flatten(),
            ExprKind::Lit(literal) => Some(Text::literal(literal)),
            ExprKind::Typed(inner, _) => self.expr(inner),
            ExprKind::Comb { .. } => self.application(expr),
            ExprKind::Or(left, right) => {
                self.spelling.apply(QName::prelude("?"), vec![self.expr(left), self.expr(right)])
            }
            ExprKind::Case { scrutinee, branches, .. } => Some(match conditional(expr) {
                Some(parts) => {
                    let [test, yes, no] = parts.map(|it| self.value(it));
                    Text::loose(format!("if {test} then {yes} else {no}"))
                }
                None => self.case(scrutinee, branches),
            }),
            ExprKind::Free { variables, body } => {
                let names = variables.iter().map(|it| self.bind(it.index, None, body).text);
                let names = Vec::from_iter(names).join(", ");
                Some(Text::loose(format!("let {names} free in {}", self.value(body))))
            }
            ExprKind::Let { bindings, body } => {
                let names =
                    Vec::from_iter(bindings.iter().map(|it| self.bind(it.0.index, None, expr)));
                let equations = names.iter().zip(bindings);
                let equations =
                    equations.map(|(name, it)| format!("{name} = {}", self.value(&it.1)));
                let equations = Vec::from_iter(equations).join("; ");
                Some(Text::loose(format!("let {{ {equations} }} in {}", self.value(body))))
            }
        })
    }

    /// With the arguments that `apply` adds one by one.
    fn application(&mut self, mut expr: &Expr) -> Option<Text> {
        let mut added = Vec::new();
        while let ExprKind::Comb { name, args, .. } = &expr.kind
            && let (true, [function, argument]) = (name.is_prelude("apply"), &args[..])
        {
            added.insert(0, argument);
            expr = function;
        }
        let ExprKind::Comb { name, args, .. } = &expr.kind else {
            let function = self.expr(expr)?;
            let args = added.into_iter().filter_map(|it| self.expr(it));
            return applied(&Vec::from_iter([function].into_iter().chain(args)));
        };
        let args = args.iter().chain(added).map(|it| self.expr(it)).collect();
        self.spelling.apply(*name, args)
    }

    fn case(&mut self, scrutinee: &Expr, branches: &[Branch]) -> Text {
        let scrutinee = self.value(scrutinee);
        let mut arms = Vec::new();
        for Branch { pattern, body, .. } in branches {
            let pattern = match pattern {
                Pattern::Lit(literal) => Some(Text::literal(literal)),
                Pattern::Cons { name, fields, .. } => {
                    let fields = fields.iter().map(|it| Some(self.bind(it.index, None, body)));
                    let fields = fields.collect();
                    self.spelling.apply(*name, fields)
                }
            };
            arms.push(format!("{} -> {}", pattern.unwrap_or(Text::atom("_")), self.value(body)));
        }
        Text::loose(format!("case {scrutinee} of {{ {} }}", arms.join("; ")))
    }
}

fn is_nil(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Comb { name, .. } if name.is_prelude("[]"))
}

fn uses(expr: &Expr, var: u32) -> bool {
    expr.descendants().any(|it| it.kind == ExprKind::Var(var))
}
