//! Type inference for definitions that have no signature.
//!
//! It errs on one side only: what it finds is at least as general as the front end's type, and it
//! wants no constraint that the front end would not. So an unknown name has any type, and a
//! function without a signature is inferred anew at each use in place of being generalised.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;

use super::program::{Definition, Program};
use super::summary::Value;
use super::ty::{Constraint, Ty};
use super::unify::Unifier;
use crate::diagnostic::File;
use crate::syntax::*;

pub(crate) struct Inference<'p, 'a> {
    pub(crate) program: &'p Program<'a>,
    pub(crate) types: Unifier,
    /// The constraints that checks need.
    pub(crate) wanted: Vec<Constraint>,
    /// Whether the code at hand runs as part of a check. Other code was well typed without us.
    pub(crate) in_check: bool,
    /// Called with each operation whose type has been inferred, since its check is part of that.
    pub(crate) after_rules: Option<&'p AfterRules<'p, 'a>>,
    locals: FxHashMap<(File, TokenId), Local<'a>>,
    in_progress: FxHashMap<&'a str, Ty>,
}

type AfterRules<'p, 'a> = dyn Fn(&mut Inference<'_, 'a>, &Definition<'a>, &Ty) + 'p;

#[derive(Clone)]
enum Local<'a> {
    Typed(Ty),
    Function {
        rules: Vec<&'a Rule>,
        has_signature: bool,
    },
    /// A function with a signature, inside its own rules, where it may have any type.
    Opaque,
}

impl<'p, 'a> Inference<'p, 'a> {
    pub(crate) fn new(program: &'p Program<'a>) -> Inference<'p, 'a> {
        Inference {
            program,
            types: Unifier::new(),
            wanted: Vec::new(),
            in_check: false,
            after_rules: None,
            locals: FxHashMap::default(),
            in_progress: FxHashMap::default(),
        }
    }

    /// The type of one use of `definition`.
    pub(crate) fn use_of(&mut self, definition: &Definition<'a>) -> Ty {
        if definition.signature.is_some() {
            return self.value(self.program.values.get(definition.name));
        }
        if let Some(ty) = self.in_progress.get(definition.name) {
            return ty.clone();
        }
        let ty = self.types.fresh();
        self.in_progress.insert(definition.name, ty.clone());
        self.rules_of(definition, &ty);
        if let Some(after_rules) = self.after_rules {
            after_rules(self, definition, &ty);
        }
        self.in_progress.remove(definition.name);
        ty
    }

    /// The type of `definition` with the variables of its signature left as they are.
    pub(crate) fn own_type(&mut self, definition: &Definition<'a>) -> Ty {
        match self.program.values.get(definition.name).and_then(|value| value.scheme.as_ref()) {
            Some(scheme) => scheme.ty.clone(),
            None => self.use_of(definition),
        }
    }

    pub(crate) fn rules_of(&mut self, definition: &Definition<'a>, ty: &Ty) {
        definition.rules.iter().for_each(|(_, rule)| self.rule(definition.unit, rule, ty));
    }

    pub(crate) fn want(&mut self, class: &str, ty: &Ty) {
        if self.in_check {
            self.wanted.push(Constraint::prelude(class, ty.clone()));
        }
    }

    fn value(&mut self, value: Option<&Value>) -> Ty {
        let Some(Value { scheme: Some(scheme), added, .. }) = value else {
            return self.types.fresh();
        };
        let declared = scheme.context.iter().filter(|_| self.in_check);
        let (ty, context) =
            self.types.instantiate(&scheme.ty, &declared.chain(added).collect::<Vec<_>>());
        self.wanted.extend(context);
        ty
    }

    fn name(&mut self, unit: &'a Unit, token: TokenId) -> Ty {
        let program = self.program;
        let binder = match unit.uses[token] {
            _ if unit.text(token) == ":" => {
                let element = self.types.fresh();
                let list = Ty::list(element.clone());
                return Ty::function(vec![element, list.clone()], list);
            }
            _ if program.is_constructor(unit, token) => {
                return self.value(program.value(unit, token));
            }
            Use::Local(binder) => (unit.file, binder),
            Use::Binds => {
                let ty = self.types.fresh();
                self.locals.insert((unit.file, token), Local::Typed(ty.clone()));
                return ty;
            }
            Use::Global | Use::Other => {
                return match program.definition_at(unit, token) {
                    Some(definition) => self.use_of(definition),
                    None => self.value(program.value(unit, token)),
                };
            }
        };
        let ty = self.types.fresh();
        match self.locals.get(&binder).cloned() {
            Some(Local::Typed(known)) => return known,
            Some(Local::Function { rules, has_signature }) => {
                let inside = if has_signature { Local::Opaque } else { Local::Typed(ty.clone()) };
                self.locals.insert(binder, inside);
                rules.iter().for_each(|rule| self.rule(unit, rule, &ty));
                self.locals.insert(binder, Local::Function { rules, has_signature });
            }
            Some(Local::Opaque) | None => {}
        }
        ty
    }

    fn rule(&mut self, unit: &'a Unit, rule: &'a Rule, ty: &Ty) {
        let (parameters, result) = (self.all(unit, &rule.parameters), self.types.fresh());
        self.types.unify(ty, &Ty::function(parameters, result.clone()));
        self.rhs(unit, &rule.rhs, &result);
    }

    fn rhs(&mut self, unit: &'a Unit, rhs: &'a Rhs, ty: &Ty) {
        self.group(unit, &rhs.locals);
        for (guard, result) in &rhs.results {
            guard.iter().for_each(|guard| self.check(unit, guard, &Ty::bool()));
            self.check(unit, result, ty);
        }
    }

    fn group(&mut self, unit: &'a Unit, decls: &'a [Decl]) {
        let mut bound_patterns = Vec::new();
        for decl in decls {
            match &decl.kind {
                DeclKind::Rule(rule) => {
                    let (binder, name) = (unit.binder(rule.name.token), rule.name.token);
                    match self.locals.get_mut(&(unit.file, binder)) {
                        Some(Local::Function { rules, .. }) if binder != name => rules.push(rule),
                        _ => {
                            let function =
                                Local::Function { rules: vec![rule], has_signature: false };
                            self.locals.insert((unit.file, binder), function);
                        }
                    }
                }
                DeclKind::Pattern(pattern, rhs) => {
                    bound_patterns.push((self.expr(unit, pattern), rhs))
                }
                DeclKind::Free(names) => {
                    for name in names {
                        let ty = self.name(unit, name.token);
                        self.want("Data", &ty);
                    }
                }
                _ => {}
            }
        }
        for decl in decls {
            let DeclKind::Signature(signature) = &decl.kind else { continue };
            for name in &signature.names {
                let local = self.locals.get_mut(&(unit.file, unit.binder(name.token)));
                if let Some(Local::Function { has_signature, .. }) = local {
                    *has_signature = true;
                }
            }
        }
        bound_patterns.iter().for_each(|(ty, rhs)| self.rhs(unit, rhs, ty));
    }

    fn check(&mut self, unit: &'a Unit, expr: &'a Expr, expected: &Ty) {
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

    /// A pattern is typed like an expression whose variables are new.
    fn expr(&mut self, unit: &'a Unit, expr: &'a Expr) -> Ty {
        let ty = self.types.fresh();
        if self.types.step() {
            with_stack(|| {
                if let Some(found) = self.infer(unit, expr, &ty) {
                    self.types.unify(&ty, &found);
                }
            });
        }
        ty
    }

    /// Returns the type of `expr`, or else has unified it with `ty`.
    fn infer(&mut self, unit: &'a Unit, expr: &'a Expr, ty: &Ty) -> Option<Ty> {
        match &expr.kind {
            ExprKind::Name(name) => return Some(self.name(unit, name.token)),
            ExprKind::Wildcard => {}
            ExprKind::Literal => {
                let character = Ty::con("Prelude.Char", Vec::new());
                match unit.tokens[expr.extent.first].kind {
                    Kind::Char => return Some(character),
                    Kind::String => return Some(Ty::list(character)),
                    Kind::Float => self.want("Fractional", ty),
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
                return Some(Ty::function(self.all(unit, parameters), self.expr(unit, body)));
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
                    self.check(unit, pattern, &matched);
                    self.rhs(unit, rhs, ty);
                }
            }
            ExprKind::Typed(inner, annotation) => {
                let scheme = self.program.scheme(unit, annotation);
                self.expr(unit, inner);
                return Some(self.types.instantiate(&scheme.ty, &[]).0);
            }
            ExprKind::Record(base, fields) => {
                // An update may change the record's type, so only the parts are looked at.
                self.expr(unit, base);
                fields.iter().for_each(|(_, value)| drop(self.expr(unit, value)));
            }
        }
        None
    }

    /// Returns the type of the last statement. In a comprehension, `guard` is that of each.
    fn statements(
        &mut self,
        unit: &'a Unit,
        statements: &'a [Statement],
        monad: &Ty,
        guard: Option<&Ty>,
    ) -> Option<Ty> {
        let action = |result| Ty { head: monad.head.clone(), arguments: vec![result] };
        let has_steps = statements.iter().filter(|s| !matches!(s, Statement::Let(_))).count() > 1;
        let mut last = None;
        for statement in statements {
            match statement {
                Statement::Let(decls) => self.group(unit, decls),
                Statement::Bind(pattern, expr) => {
                    let result = self.expr(unit, pattern);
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

    /// Applies the operators by their precedence. `None` if one of them is not known.
    fn chain(&mut self, unit: &'a Unit, operands: &'a [Expr], operators: &[Name]) -> Option<Ty> {
        let mut types = self.all(unit, operands).into_iter();
        let mut waiting: Vec<(Ty, TokenId, Fixity)> = Vec::new();
        let mut current = types.next()?;
        for (index, operator) in operators.iter().enumerate() {
            let fixity = match self.program.fixity(unit, operator.token) {
                None if operators.len() == 1 => Fixity::DEFAULT,
                known => known?,
            };
            // In `- a * b` the minus takes in the product, which our tree does not show.
            if matches!(operands[index].kind, ExprKind::Negate(_)) && fixity.precedence > 6 {
                return None;
            }
            let binds_first = |left: Fixity| {
                left.precedence > fixity.precedence
                    || left.precedence == fixity.precedence && !fixity.to_the_right
            };
            while let Some((left, token, _)) = waiting.pop_if(|(.., left)| binds_first(*left)) {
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
