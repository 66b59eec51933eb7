//! Lazy patterns as pattern declarations. Front ends before 3.1.0 drop the `~` of a parameter, and
//! so evaluate an argument that the program may never need.
//!
//! ```text
//! pick b ~(x, _) = if b then x else 1
//! pick b pact'lazy = (if b then x else 1) where { (x, _) = pact'lazy }
//! ```

use super::Emitter;
use crate::syntax::{
    Decl, DeclKind, Expr, ExprKind, Extent, Node, Rule, Statement, TokenId, TokenKind, Unit, Use,
};

impl<'a> Emitter<'_, 'a> {
    /// Comes after all other edits that wrap expressions, so that it stands outside them.
    pub(super) fn bind_lazy_patterns(&mut self, unit: &Unit, root: Node) {
        if self.request.for_currypp || unit.tokens.iter().all(|it| it.kind != TokenKind::Fixed("~"))
        {
            return;
        }
        root.walk(&mut |node| match node {
            Node::Group(decls) => {
                for Decl { extent, kind } in decls {
                    if let DeclKind::Rule(rule) = kind {
                        self.in_rule(unit, rule, *extent);
                    }
                }
            }
            Node::Expr(expr) => self.in_expression(unit, expr),
            Node::Rhs(_) => {}
        });
    }

    fn in_rule(&mut self, unit: &Unit, rule: &Rule, extent: Extent) {
        let Some((_, last)) = rule.rhs.results.last() else { return };
        let Some(bindings) = self.take_out(unit, &rule.parameters, extent) else { return };
        let edits = self.edits(unit);
        let keyword = last.extent.last + 1;
        if let Some(first) = rule.rhs.locals.first() {
            edits.wrap(Extent::of(first.extent.first), format!("{bindings}; "), "");
        } else if keyword > extent.last {
            // The parentheses close any block that the result ends in.
            edits.wrap(last.extent, "(", format!(") where {{ {bindings} }}"));
        } else if keyword == extent.last {
            edits.wrap(Extent::of(keyword), "", format!(" {{ {bindings} }}"));
        } else {
            edits.wrap(Extent::of(keyword + 1), "", format!(" {bindings} "));
        }
    }

    fn in_expression(&mut self, unit: &Unit, expr: &Expr) {
        let (statements, separator) = match &expr.kind {
            ExprKind::Lambda(parameters, body) => {
                if let Some(bindings) = self.take_out(unit, parameters, expr.extent) {
                    self.edits(unit).wrap(body.extent, format!("let {{ {bindings} }} in "), "");
                }
                return;
            }
            ExprKind::Comprehension(_, statements) => (statements, ','),
            ExprKind::Do(statements) => (statements, ';'),
            _ => return,
        };
        for statement in statements {
            if let Statement::Bind(pattern, bound) = statement
                && let Some(bindings) =
                    self.take_out(unit, std::slice::from_ref(pattern), expr.extent)
            {
                self.edits(unit).wrap(
                    bound.extent,
                    "(",
                    format!("){separator} let {{ {bindings} }}"),
                );
            }
        }
    }

    /// Puts a variable in the place of each lazy pattern, and returns the declarations that match
    /// them. The patterns' variables are visible in `scope`.
    fn take_out(&mut self, unit: &Unit, patterns: &[Expr], scope: Extent) -> Option<String> {
        let all = patterns.first()?.extent.to(patterns.last()?.extent);
        let mut bindings = Vec::new();
        for Extent { first, last } in outermost_lazy(patterns) {
            let pattern = Extent { first: first + 1, last };
            let is_variable = |&token: &TokenId| !self.program.is_constructor(unit, token);
            let binders: Vec<TokenId> = pattern
                .tokens()
                .filter(|&it| unit.uses[it] == Use::Binds)
                .filter(is_variable)
                .collect();
            // A repeated variable is a unification, which evaluates the argument in any case.
            let repeats = pattern
                .tokens()
                .filter(is_variable)
                .any(|it| matches!(unit.uses[it], Use::Local(_)));
            if repeats || binders.iter().any(|&binder| unit.is_used(binder, all)) {
                continue;
            }
            // One that is not used may be hidden by a declaration beside which it now stands.
            let text = unit.one_line_with(pattern, |token| {
                let is_unused = binders.contains(&token) && !unit.is_used(token, scope);
                is_unused.then(|| format!("pact'unused{token}"))
            });
            // Even a pattern that binds nothing stays, since it says what type the argument has.
            let variable = format!("pact'lazy{first}");
            bindings.push(format!("{text} = {variable}"));
            let touches_previous =
                first > 0 && unit.tokens[first - 1].end == unit.tokens[first].start;
            let is_after_word =
                touches_previous && !matches!(unit.text(first - 1), "(" | "[" | "{" | ";");
            let edits = self.edits(unit);
            pattern.tokens().for_each(|token| edits.replace(token, ""));
            edits.replace(first, format!("{}{variable} ", if is_after_word { " " } else { "" }));
        }
        (!bindings.is_empty()).then(|| bindings.join("; "))
    }
}

/// The lazy patterns that stand in no other. The front end is right about the inner ones.
fn outermost_lazy(patterns: &[Expr]) -> Vec<Extent> {
    let mut found: Vec<Extent> = Vec::new();
    for pattern in patterns {
        Node::Expr(pattern).walk(&mut |node| {
            if let Node::Expr(Expr { extent, kind: ExprKind::Lazy(_) }) = node
                && found.last().is_none_or(|outer| outer.last < extent.first)
            {
                found.push(*extent);
            }
        });
    }
    found
}
