//! The typing rules of expressions and patterns.

use flatcurry_parse::with_stack;

use super::Inference;
use crate::analysis::Ty;
use crate::syntax::*;

impl<'a> Inference<'_, 'a> {
    pub(super) fn check(&mut self, unit: &'a Unit, expr: &'a Expr, expected: &Ty) {
        let found = self.expr(unit, expr);
        self.types.unify(&found, expected);
    }

    fn all(&mut self, unit: &'a Unit, exprs: &'a [Expr]) -> Vec<Ty> {
        exprs.iter().map(|expr| self.expr(unit, expr)).collect()
    }

    fn apply(&mut self, function: &Ty, arguments: Vec<Ty>) -> Ty {
        arguments.into_iter().fold(function.clone(), |function, argument| {
            let result = self.types.fresh();
            self.types.unify(&function, &Ty::function(vec![argument], result.clone()));
            result
        })
    }

    pub(super) fn expr(&mut self, unit: &'a Unit, expr: &'a Expr) -> Ty {
        let ty = self.types.fresh();
        if self.needs_data(unit, expr) {
            self.want("Data", &ty);
        }
        if self.types.step() {
            with_stack(|| {
                if let Some(found) = self.infer(unit, expr, &ty) {
                    self.types.unify(&ty, &found);
                }
            });
        }
        ty
    }

    /// Whether `expr` is an anonymous free variable, a functional pattern or a repeated variable.
    fn needs_data(&self, unit: &Unit, expr: &Expr) -> bool {
        let is_function = |name: &Name| !self.program.is_constructor(unit, name.token);
        match &expr.kind {
            ExprKind::Wildcard => !self.in_pattern,
            _ if !self.in_pattern => false,
            ExprKind::Name(name) => {
                matches!(unit.uses[name.token], Use::Local(_)) && is_function(name)
            }
            ExprKind::Apply(head, _) => {
                matches!(&head.kind, ExprKind::Name(name) if is_function(name))
            }
            ExprKind::Chain(_, operators) => operators.iter().all(is_function),
            _ => false,
        }
    }

    /// Returns the type of `expr`, or else has unified it with `ty`.
    fn infer(&mut self, unit: &'a Unit, expr: &'a Expr, ty: &Ty) -> Option<Ty> {
        match &expr.kind {
            ExprKind::Name(name) => return Some(self.name(unit, name.token)),
            ExprKind::Wildcard => {}
            ExprKind::Literal => {
                let character = Ty::con("Prelude.Char", Vec::new());
                match unit.tokens[expr.extent.first].kind {
                    TokenKind::Char => return Some(character),
                    TokenKind::String => return Some(Ty::list(character)),
                    TokenKind::Float => self.want("Fractional", ty),
                    _ => self.want("Num", ty),
                }
            }
            ExprKind::TupleConstructor(count) => {
                let components: Vec<Ty> = (0..*count).map(|_| self.types.fresh()).collect();
                return Some(Ty::function(components.clone(), Ty::tuple(components)));
            }
            ExprKind::Apply(head, arguments) => {
                let (head, arguments) = (self.expr(unit, head), self.all(unit, arguments));
                return Some(self.apply(&head, arguments));
            }
            ExprKind::Chain(operands, operators) => return self.chain(unit, operands, operators),
            ExprKind::Negate(inner) => {
                self.want("Num", ty);
                self.check(unit, inner, ty);
            }
            ExprKind::Paren(inner) | ExprKind::Lazy(inner) => self.check(unit, inner, ty),
            ExprKind::As(name, inner) => {
                self.check(unit, inner, ty);
                return Some(self.name(unit, *name));
            }
            ExprKind::Tuple(components) => return Some(Ty::tuple(self.all(unit, components))),
            ExprKind::List(elements) | ExprKind::Range(elements) => {
                let element = self.types.fresh();
                elements.iter().for_each(|expr| self.check(unit, expr, &element));
                if matches!(expr.kind, ExprKind::Range(_)) {
                    self.want("Enum", &element);
                }
                return Some(Ty::list(element));
            }
            ExprKind::Comprehension(element, statements) => {
                self.statements(unit, statements, &Ty::con("[]", Vec::new()), Some(&Ty::bool()));
                return Some(Ty::list(self.expr(unit, element)));
            }
            ExprKind::Do(statements) => {
                let monad = self.types.fresh();
                return self.statements(unit, statements, &monad, None);
            }
            ExprKind::Section { operator, operand, operand_is_left } => {
                let (operator, missing) = (self.name(unit, operator.token), self.types.fresh());
                let mut arguments = vec![missing.clone(), self.expr(unit, operand)];
                if *operand_is_left {
                    arguments.reverse();
                }
                return Some(Ty::function(vec![missing], self.apply(&operator, arguments)));
            }
            ExprKind::Lambda(parameters, body) => {
                let parameters = parameters.iter().map(|p| self.pattern(unit, p)).collect();
                return Some(Ty::function(parameters, self.expr(unit, body)));
            }
            ExprKind::Let(decls, body) => {
                self.group(unit, decls);
                self.check(unit, body, ty);
            }
            ExprKind::If(parts) => {
                self.check(unit, &parts[0], &Ty::bool());
                parts[1..].iter().for_each(|arm| self.check(unit, arm, ty));
            }
            ExprKind::Case { scrutinee, arms, .. } => {
                let matched = self.expr(unit, scrutinee);
                for (pattern, rhs) in arms {
                    let found = self.pattern(unit, pattern);
                    self.types.unify(&found, &matched);
                    self.rhs(unit, rhs, ty);
                }
            }
            ExprKind::Typed(inner, annotation) => {
                let annotated = self.annotation(unit, annotation);
                self.check(unit, inner, &annotated);
                return Some(annotated);
            }
            ExprKind::Record(base, fields) => return Some(self.record(unit, base, fields)),
        }
        None
    }

    /// A construction, a pattern or an update. An update may change the arguments of the record's
    /// type, so the old and the new record each get their own.
    fn record(&mut self, unit: &'a Unit, base: &'a Expr, fields: &'a [(TokenId, Expr)]) -> Ty {
        let is_constructor = matches!(base.without_parens().kind,
            ExprKind::Name(name) if self.program.is_constructor(unit, name.token));
        let base = self.expr(unit, base);
        let (old, new) = match is_constructor {
            true => (None, self.types.solve(&base).split(usize::MAX).1.clone()),
            false => (Some(base), self.types.fresh()),
        };
        for (label, value) in fields {
            let selector = self.program.value(unit, *label);
            let (of_new, field) = (self.value(selector), self.expr(unit, value));
            self.types.unify(&of_new, &Ty::function(vec![new.clone()], field));
            if let Some(old) = &old {
                let of_old = self.value(selector);
                self.apply(&of_old, vec![old.clone()]);
            }
        }
        new
    }

    /// Returns the type of the last statement. In a comprehension, `guard` is that of each.
    fn statements(
        &mut self,
        unit: &'a Unit,
        statements: &'a [Statement],
        monad: &Ty,
        guard: Option<&Ty>,
    ) -> Option<Ty> {
        let action = |result| Ty { head: monad.head.clone(), arguments: [result].into() };
        let has_steps = statements.iter().filter(|s| !matches!(s, Statement::Let(_))).count() > 1;
        let mut last = None;
        for statement in statements {
            match statement {
                Statement::Let(decls) => self.group(unit, decls),
                Statement::Bind(pattern, expr) => {
                    let result = self.pattern(unit, pattern);
                    self.check(unit, expr, &action(result));
                }
                Statement::Expr(expr) => {
                    let any = self.types.fresh();
                    let expected =
                        guard.cloned().unwrap_or(if has_steps { action(any) } else { any });
                    self.check(unit, expr, &expected);
                    last = Some(expected);
                }
            }
        }
        last
    }

    fn unknown(&mut self) -> Option<Ty> {
        self.has_guessed = true;
        None
    }

    /// Applies the operators by their precedence. `None` if one of them is not known.
    fn chain(&mut self, unit: &'a Unit, operands: &'a [Expr], operators: &[Name]) -> Option<Ty> {
        let mut types = self.all(unit, operands).into_iter();
        let mut waiting: Vec<(Ty, TokenId, Fixity)> = Vec::new();
        let mut current = types.next()?;
        for (index, operator) in operators.iter().enumerate() {
            let fixity = match self.program.fixity(unit, operator.token) {
                None if operators.len() == 1 => Fixity::DEFAULT,
                Some(known) => known,
                None => return self.unknown(),
            };
            // In `- a * b` the minus takes in the product, which our tree does not show.
            if matches!(operands[index].kind, ExprKind::Negate(_)) && fixity.precedence > 6 {
                return self.unknown();
            }
            while let Some((left, token, _)) =
                waiting.pop_if(|(.., left)| left.binds_before(fixity))
            {
                let function = self.name(unit, token);
                current = self.apply(&function, vec![left, current]);
            }
            waiting.push((current, operator.token, fixity));
            current = types.next()?;
        }
        for (left, token, _) in waiting.into_iter().rev() {
            let function = self.name(unit, token);
            current = self.apply(&function, vec![left, current]);
        }
        Some(current)
    }
}
