//! The expressions of one goal as text, in which different variables have different names.
//!
//! Put the argument `x + 1` into the contract `all (\x -> x < bound) xs`, and the lambda would seem
//! to capture it. So it prints as `all (\x' -> x' < x + 1) xs`.

use contract_conventions::outline::{Expr, Form, Template};
use flatcurry_parse::{Text, mangling, with_stack};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::syntax::{Rule, bound_variables, free_variables, variable_id};

/// A minus sign binds like a subtraction.
const NEGATION: u8 = 6;

#[derive(Default)]
pub(super) struct Printer {
    /// A variable that is not here is `_`.
    names: FxHashMap<u64, String>,
}

impl Printer {
    /// For a goal whose own variables are the free ones of `exprs`. The earlier of two with one name
    /// keeps it. A `_` gets a name, the one that `hint` has for it if any, once it occurs twice.
    pub(super) fn new(exprs: &[&Expr], hint: &dyn Fn(u64) -> Option<String>) -> Printer {
        let own: IndexSet<u64> = exprs.iter().flat_map(|it| free_variables(it)).collect();
        let occurrences = || exprs.iter().flat_map(|it| it.descendants());
        let mut printer = Printer::default();
        let mut taken = Vec::new();
        for (id, name) in occurrences().filter_map(named).filter(|(id, _)| own.contains(id)) {
            printer.names.entry(id).or_insert_with(|| unused(&[name], &mut taken));
        }
        for &id in &own {
            let is_repeated = || occurrences().filter(|it| variable_id(it) == Some(id)).count() > 1;
            if !printer.names.contains_key(&id) && is_repeated() {
                let hint = hint(id);
                let wanted = hint.as_deref().map_or(vec!["x", "y", "z"], |it| vec![it]);
                printer.names.insert(id, unused(&wanted, &mut taken));
            }
        }
        printer
    }

    pub(super) fn text(&mut self, expr: &Expr) -> Text {
        if matches!(
            expr.form,
            Form::Lambda | Form::Let | Form::Case | Form::Comprehension | Form::Do
        ) {
            self.name_bound_variables(expr);
        }
        with_stack(|| match (&expr.form, &*expr.parts) {
            (Form::Variable { .. } | Form::Name { .. }, _) => match self.spelling(expr) {
                Some(name) if is_symbolic(name) => Text::atom(format!("({name})")),
                name => Text::atom(name.unwrap_or("_")),
            },
            (Form::Literal(text), _) if text.starts_with('-') => {
                Text { text: text.clone(), precedence: NEGATION }
            }
            (Form::Literal(text), _) => Text::atom(text),
            (Form::Infix(side, precedence), [operator, left, right])
                if operator.parts.is_empty() =>
            {
                let (left, right) = (self.text(left), self.text(right));
                Text::infix(&left, &self.operator(operator), (*side, *precedence), &right)
            }
            (Form::Apply | Form::Infix(..), [function, args @ ..]) => {
                self.text(function).applied_to(&self.texts(args))
            }
            (Form::Section { operand_is_left }, [operator, operand]) => {
                let operand = self.text(operand).within(Text::APPLICATION);
                let operator = self.operator(operator);
                Text::atom(match operand_is_left {
                    true => format!("({operand} {operator})"),
                    false => format!("({operator} {operand})"),
                })
            }
            (Form::Tuple, parts) => Text::tuple(&self.texts(parts)),
            (Form::List, parts) => Text::list(&self.texts(parts)),
            (Form::As, [variable, pattern]) => {
                let pattern = self.text(pattern).within(Text::ATOM);
                Text::atom(format!("{}@{pattern}", self.text(variable)))
            }
            (Form::Comprehension, [element, statements @ ..]) => {
                Text::atom(format!("[{} | {}]", self.text(element), self.joined(statements, ", ")))
            }
            (Form::Template(template), parts) => self.filled(template, parts),
            _ => Text::loose(self.with_keywords(expr)),
        })
    }

    /// What extends as far to the right as it can.
    fn with_keywords(&mut self, expr: &Expr) -> String {
        match (&expr.form, &*expr.parts) {
            (Form::If, [test, yes, no]) => {
                format!("if {} then {} else {}", self.text(test), self.text(yes), self.text(no))
            }
            (Form::Case, [scrutinee, arms @ ..]) => {
                let arms = Vec::from_iter(arms.iter().map(|it| self.rule(it, "->"))).join("; ");
                format!("case {} of {{ {arms} }}", self.text(scrutinee))
            }
            (Form::Let, [block, body]) => format!("{} in {}", self.text(block), self.text(body)),
            (Form::Block, declarations) => format!("let {{ {} }}", self.joined(declarations, "; ")),
            (Form::Lambda, [patterns @ .., body]) => {
                let patterns = self.texts(patterns).into_iter().map(|it| it.within(Text::ATOM));
                format!("\\{} -> {}", Vec::from_iter(patterns).join(" "), self.text(body))
            }
            (Form::Do, statements) => format!("do {{ {} }}", self.joined(statements, "; ")),
            (Form::Generator, [pattern, value]) => {
                format!("{} <- {}", self.text(pattern), self.text(value))
            }
            (Form::Free, variables) => format!("{} free", self.joined(variables, ", ")),
            _ => self.rule(expr, "="),
        }
    }

    fn rule(&mut self, rule: &Expr, equals: &str) -> String {
        let Some(Rule { left, locals, results, .. }) = Rule::of(rule) else { return "_".into() };
        if !locals.is_empty() {
            self.name_bound_variables(&rule.parts[1]);
        }
        let mut text = self.text(left).text;
        for result in results {
            text += &match (&result.form, &*result.parts) {
                (Form::Guarded(_), [guard, result]) => {
                    format!(" | {} {equals} {}", self.text(guard), self.text(result))
                }
                _ => format!(" {equals} {}", self.text(result)),
            };
        }
        if !locals.is_empty() {
            text += &format!(" where {{ {} }}", self.joined(locals, "; "));
        }
        text
    }

    fn filled(&mut self, template: &Template, parts: &[Expr]) -> Text {
        let mut text = String::new();
        for ((before, least), part) in template.holes.iter().zip(parts) {
            text += &format!("{before}{}", self.text(part).within(*least));
        }
        Text { text: text + &template.end, precedence: template.precedence }
    }

    /// Only the names that `scope` has from outside are taken.
    fn name_bound_variables(&mut self, scope: &Expr) {
        let outer = free_variables(scope);
        let taken: Vec<String> =
            outer.iter().filter_map(|it| self.names.get(it)).cloned().collect();
        let bound = bound_variables(scope);
        for (id, name) in scope.descendants().filter_map(named).filter(|it| bound.contains(&it.0)) {
            self.names.insert(id, unused(&[name], &mut taken.clone()));
        }
    }

    fn spelling<'e>(&'e self, name: &'e Expr) -> Option<&'e str> {
        match &name.form {
            Form::Variable { id, .. } => self.names.get(id).map(String::as_str),
            Form::Name { text, .. } => Some(text),
            _ => None,
        }
    }

    fn operator(&mut self, operator: &Expr) -> String {
        match self.spelling(operator) {
            Some(name) if is_symbolic(name) => name.into(),
            _ => format!("`{}`", self.text(operator).within(Text::ATOM)),
        }
    }

    fn texts(&mut self, exprs: &[Expr]) -> Vec<Text> {
        exprs.iter().map(|it| self.text(it)).collect()
    }

    fn joined(&mut self, exprs: &[Expr], separator: &str) -> String {
        Vec::from_iter(exprs.iter().map(|it| self.text(it).text)).join(separator)
    }
}

fn named(expr: &Expr) -> Option<(u64, &str)> {
    let Form::Variable { name: Some(name), id } = &expr.form else { return None };
    Some((*id, name))
}

/// A qualified operator starts with a letter.
fn is_symbolic(name: &str) -> bool {
    name.ends_with(mangling::is_symbol)
}

/// Takes the first of `wanted` that is free, with primes if none is.
fn unused(wanted: &[&str], taken: &mut Vec<String>) -> String {
    let primed = |primes| wanted.iter().map(move |it| format!("{it}{}", "'".repeat(primes)));
    let name = (0..).flat_map(primed).find(|it| !taken.contains(it)).unwrap_or_default();
    taken.push(name.clone());
    name
}
