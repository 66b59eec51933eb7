//! Annotated FlatCurry expressions as Curry source again, where they are simple enough.
//!
//! `apply (apply (_impl#<#Prelude.Ord#Prelude.Int) v1) (fromInt dict 0)` with `n` for `v1` is `n < 0`.

use flatcurry_parse::{
    CombKind, Expr, ExprKind, Function, Label, Literal, Pattern, QName, Rule, Text, Type, mangling,
};
use rustc_hash::FxHashMap;

use crate::float_literal;
use crate::scope::Scope;

const MAX_DEPTH: usize = 24;
const MAX_LENGTH: usize = 120;

/// What the variables stand for. One that is missing cannot be expressed.
pub(crate) type Bindings = FxHashMap<u32, Text>;

/// A call, with the arguments that reach it through `apply`.
pub(crate) struct Call<'e> {
    pub(crate) name: QName,
    pub(crate) label: Option<Label>,
    /// Dictionaries among them.
    pub(crate) args: Vec<&'e Expr>,
}

impl<'e> Call<'e> {
    pub(crate) fn of(mut expr: &'e Expr) -> Option<Call<'e>> {
        let mut applied = Vec::new();
        loop {
            let ExprKind::Comb { kind, name, args, .. } = &expr.kind else { return None };
            match &args[..] {
                [head, argument]
                    if *kind == CombKind::FuncCall
                        && (name.is_prelude("apply") || name.is_prelude("$")) =>
                {
                    applied.push(argument);
                    expr = head;
                }
                _ => {
                    let args = args.iter().chain(applied.into_iter().rev()).collect();
                    return Some(Call { name: *name, label: expr.label, args });
                }
            }
        }
    }

    /// The arguments that the user wrote.
    pub(crate) fn written(&self) -> Vec<&'e Expr> {
        self.args.iter().copied().filter(|arg| !is_dictionary(arg.ty.as_ref())).collect()
    }

    /// The name that the user wrote: for an instance's method, that of the class.
    pub(crate) fn written_name(&self) -> QName {
        mangling::implemented_method(&self.name.name).map_or(self.name, |(_, method)| method)
    }
}

pub(crate) fn is_dictionary(ty: Option<&Type>) -> bool {
    ty.is_some_and(|ty| ty.as_dictionary().is_some())
}

/// The branches for `True` and for `False` of a case on a Boolean.
pub(crate) fn as_conditional(expr: &Expr) -> Option<(&Expr, [Option<&Expr>; 2])> {
    let ExprKind::Case { scrutinee, branches, .. } = &expr.kind else { return None };
    let bodies = ["True", "False"].map(|value| {
        let is_for = |pattern: &Pattern| match pattern {
            Pattern::Cons { name, .. } => name.is_prelude(value),
            Pattern::Lit(_) => false,
        };
        branches.iter().find(|branch| is_for(&branch.pattern)).map(|branch| &branch.body)
    });
    bodies.iter().any(Option::is_some).then_some((scrutinee, bodies))
}

pub(crate) struct Quoter<'s> {
    pub(crate) scope: &'s Scope<'s>,
    /// An operation that must not be mentioned, since the text is to be its precondition.
    pub(crate) forbidden: QName,
}

impl Quoter<'_> {
    pub(crate) fn quote(&self, expr: &Expr, bindings: &Bindings) -> Option<Text> {
        self.expr(expr, bindings, MAX_DEPTH)
    }

    /// The negation of a condition, without `not` if it is a comparison.
    pub(crate) fn quote_negated(&self, expr: &Expr, bindings: &Bindings) -> Option<Text> {
        const OPPOSITES: [(&str, &str); 4] =
            [("==", "/="), ("<", ">="), (">", "<="), ("even", "odd")];
        let opposite = Call::of(expr).and_then(|call| {
            let name = call.written_name();
            let args = self.all(&call.written(), bindings, MAX_DEPTH)?;
            if name.is_prelude("not") {
                return args.into_iter().next();
            }
            let mut pairs = OPPOSITES.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
            self.prelude(pairs.find(|(this, _)| name.is_prelude(this))?.1, &args)
        });
        opposite.or_else(|| self.prelude("not", &[self.quote(expr, bindings)?]))
    }

    /// The body of `function`, with `args` for the parameters that are no dictionaries.
    pub(crate) fn unfold(&self, function: &Function, args: &[Text]) -> Option<Text> {
        let Rule::Defined { parameters, body } = &function.rule else { return None };
        let written: Vec<_> =
            parameters.iter().filter(|it| !is_dictionary(it.ty.as_ref())).collect();
        if written.len() != args.len() {
            return None;
        }
        self.quote(body, &written.iter().map(|it| it.index).zip(args.iter().cloned()).collect())
    }

    pub(crate) fn apply(&self, name: QName, args: &[Text]) -> Option<Text> {
        if name == self.forbidden {
            return None;
        }
        Some(Text::apply(name, &self.scope.value(name)?, args))
    }

    pub(crate) fn prelude(&self, name: &str, args: &[Text]) -> Option<Text> {
        self.apply(QName::prelude(name), args)
    }

    fn expr(&self, expr: &Expr, bindings: &Bindings, depth: usize) -> Option<Text> {
        let depth = depth.checked_sub(1)?;
        let source = match &expr.kind {
            ExprKind::Var(index) => bindings.get(index).cloned(),
            ExprKind::Lit(Literal::Float(x)) if x.value().is_finite() => {
                Some(float_literal::text(x.value()))
            }
            ExprKind::Lit(literal) => Some(Text::literal(literal)),
            ExprKind::Typed(inner, _) => self.expr(inner, bindings, depth),
            ExprKind::Comb { .. } => self.call(expr, bindings, depth),
            ExprKind::Let { bindings: bound, body } => {
                let mut bindings = bindings.clone();
                for (binder, value) in bound {
                    bindings
                        .extend(self.expr(value, &bindings, depth).map(|it| (binder.index, it)));
                }
                self.expr(body, &bindings, depth)
            }
            ExprKind::Case { .. } => {
                let (test, [yes, no]) = as_conditional(expr)?;
                let [test, yes, no] =
                    <[_; 3]>::try_from(self.all(&[test, yes?, no?], bindings, depth)?).ok()?;
                Some(Text::loose(format!("if {} then {} else {}", test.text, yes.text, no.text)))
            }
            ExprKind::Free { .. } | ExprKind::Or(..) => None,
        };
        source.filter(|source| source.text.len() <= MAX_LENGTH)
    }

    fn call(&self, expr: &Expr, bindings: &Bindings, depth: usize) -> Option<Text> {
        if let Some(text) = expr.as_string().filter(|text| !text.is_empty()) {
            return Some(Text::atom(flatcurry_parse::show_string(text.chars().map(u32::from))));
        }
        let call = Call::of(expr)?;
        let (name, written) = (call.written_name(), call.written());
        let args = self.all(&written, bindings, depth)?;
        let is_number = |source: &Text| {
            source.text.starts_with(|c: char| c.is_ascii_digit()) && !source.text.contains(' ')
        };
        match (&args[..], written.first().map(|it| &it.kind)) {
            ([_], Some(ExprKind::Lit(Literal::Int(_) | Literal::Float(_))))
                if name.is_prelude("fromInt") || name.is_prelude("fromFloat") =>
            {
                args.into_iter().next()
            }
            ([number], _) if name.is_prelude("negate") && is_number(number) => {
                Some(Text::loose(format!("-{}", number.text)))
            }
            _ => self.apply(name, &args),
        }
    }

    fn all(&self, exprs: &[&Expr], bindings: &Bindings, depth: usize) -> Option<Vec<Text>> {
        exprs.iter().map(|expr| self.expr(expr, bindings, depth)).collect()
    }
}
