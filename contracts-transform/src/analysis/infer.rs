//! Type inference for definitions that have no signature.
//!
//! It may find too little, but nothing wrong: its type is at least as general as the front end's, and
//! it asks for no constraint that the front end would not. So an unknown name has any type, and a
//! function without a signature is inferred anew at each use in place of being generalised.
//!
//! For `f'pre xs = xs /= sort xs`, the uses of `/=` and `sort` give the type `[?1] -> Bool`, and leave
//! `Eq [?1]` and `Ord ?1` in `wanted`.

mod expressions;

use rustc_hash::FxHashMap;

use super::definition::Definition;
use super::program::Program;
use super::summary::Value;
use super::ty::{Constraint, Ty};
use super::unify::Unifier;
use crate::diagnostic::File;
use crate::syntax::*;

const MAX_DEPENDENCY_CHAIN: usize = 8;

pub(crate) struct Inference<'p, 'a> {
    pub(crate) program: &'p Program<'a>,
    pub(crate) types: Unifier,
    /// The constraints that checks need.
    pub(crate) wanted: Vec<Constraint>,
    /// Whether the code being typed runs as part of a check. Only then are its declared constraints
    /// collected: other code already satisfies its own.
    pub(crate) in_check: bool,
    /// Called after the rules of each operation without a signature, whose check also affects its type.
    pub(crate) after_rules: Option<&'p AfterRules<'p, 'a>>,
    /// A name whose type we do not know has been met, so a result may be too general.
    pub(crate) has_guessed: bool,
    in_pattern: bool,
    locals: FxHashMap<(File, TokenId), Local<'a>>,
    in_progress: FxHashMap<&'a str, Ty>,
}

type AfterRules<'p, 'a> = dyn Fn(&mut Inference<'_, 'a>, &Definition<'a>, &Ty) + 'p;

#[derive(Clone)]
enum Local<'a> {
    Typed(Ty),
    Function {
        rules: Vec<&'a Rule>,
        signature: Option<&'a QualifiedType>,
    },
    /// A function with a signature, seen from its own rules: recursion may use it at other types.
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
            has_guessed: false,
            in_pattern: false,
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

    /// The signature of `definition`, or else what can be relied on of its inferred type.
    pub(crate) fn type_of(program: &'p Program<'a>, definition: &Definition<'a>) -> Option<Ty> {
        if let Some(scheme) = &program.values.get(definition.name)?.scheme {
            return Some(scheme.ty.clone());
        }
        let mut inference = Inference::new(program);
        let ty = inference.use_of(definition);
        let ty = inference.types.solve(&ty);
        inference.types.is_reliable().then_some(ty)
    }

    pub(crate) fn rules_of(&mut self, definition: &Definition<'a>, ty: &Ty) {
        definition.rules.iter().for_each(|(_, rule)| self.rule(definition.unit, rule, ty));
    }

    /// Types a rule of a method, in the class or the instance that has this `head`.
    pub(crate) fn method_rule(&mut self, unit: &'a Unit, rule: &'a Rule, head: &Constraint) {
        let mut ty = self.types.fresh();
        let method = self.program.value(unit, rule.name.token);
        if let Some(scheme) = method.and_then(|value| value.scheme.as_ref()) {
            let context;
            (ty, context) = self.types.instantiate(&scheme.ty, &Vec::from_iter(&scheme.context));
            for own in context.iter().filter(|it| it.class == head.class) {
                own.types.iter().zip(&head.types).for_each(|(a, b)| self.types.unify(a, b));
            }
        }
        self.rule(unit, rule, &ty);
    }

    /// Takes the wanted constraints, with all put in that unification and the functional
    /// dependencies have found.
    pub(crate) fn take_wanted(&mut self, given: &[Constraint]) -> Vec<Constraint> {
        let mut wanted = std::mem::take(&mut self.wanted);
        // One round finds one more link in a chain of dependencies.
        for _ in 0..MAX_DEPENDENCY_CHAIN {
            wanted = wanted.iter().map(|it| it.map(|ty| self.types.solve(ty))).collect();
            let improvements =
                wanted.iter().flat_map(|it| self.program.classes.improvements(given, it));
            let equal: Vec<_> = improvements.filter(|(left, right)| left != right).collect();
            if equal.is_empty() {
                break;
            }
            equal.iter().for_each(|(left, right)| self.types.unify(left, right));
        }
        wanted
    }

    pub(crate) fn want(&mut self, class: &str, ty: &Ty) {
        if self.in_check {
            self.wanted.push(Constraint::prelude(class, ty.clone()));
        }
    }

    fn value(&mut self, value: Option<&Value>) -> Ty {
        let Some(Value { scheme: Some(scheme), added, .. }) = value else {
            self.has_guessed = true;
            return self.types.fresh();
        };
        let declared = if self.in_check { scheme.context.as_slice() } else { &[] };
        let (ty, context) =
            self.types.instantiate(&scheme.ty, &declared.iter().chain(added).collect::<Vec<_>>());
        self.wanted.extend(context);
        ty
    }

    /// The type that a local signature or an annotation states, with unknowns for its variables.
    fn annotation(&mut self, unit: &Unit, ty: &QualifiedType) -> Ty {
        self.types.instantiate(&self.program.scheme(unit, ty).ty, &[]).0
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
            Some(Local::Function { rules, signature }) => {
                let mut inside = Local::Typed(ty.clone());
                if let Some(signature) = signature {
                    let declared = self.annotation(unit, signature);
                    self.types.unify(&ty, &declared);
                    inside = Local::Opaque;
                }
                self.locals.insert(binder, inside);
                rules.iter().for_each(|rule| self.rule(unit, rule, &ty));
                self.locals.insert(binder, Local::Function { rules, signature });
            }
            Some(Local::Opaque) | None => {}
        }
        ty
    }

    fn rule(&mut self, unit: &'a Unit, rule: &'a Rule, ty: &Ty) {
        let was_in_pattern = std::mem::replace(&mut self.in_pattern, false);
        let parameters = rule.parameters.iter().map(|p| self.pattern(unit, p)).collect();
        let result = self.types.fresh();
        self.types.unify(ty, &Ty::function(parameters, result.clone()));
        self.rhs(unit, &rule.rhs, &result);
        self.in_pattern = was_in_pattern;
    }

    /// A pattern is typed like an expression whose variables are new.
    fn pattern(&mut self, unit: &'a Unit, pattern: &'a Expr) -> Ty {
        self.in_pattern = true;
        let ty = self.expr(unit, pattern);
        self.in_pattern = false;
        ty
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
                            let function = Local::Function { rules: vec![rule], signature: None };
                            self.locals.insert((unit.file, binder), function);
                        }
                    }
                }
                DeclKind::Pattern(pattern, rhs) => {
                    bound_patterns.push((self.pattern(unit, pattern), rhs))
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
                match self.locals.get_mut(&(unit.file, unit.binder(name.token))) {
                    Some(Local::Function { signature: own, .. }) => *own = Some(&signature.ty),
                    Some(Local::Typed(variable)) => {
                        let variable = variable.clone();
                        let declared = self.annotation(unit, &signature.ty);
                        self.types.unify(&variable, &declared);
                    }
                    Some(Local::Opaque) | None => {}
                }
            }
        }
        bound_patterns.iter().for_each(|(ty, rhs)| self.rhs(unit, rhs, ty));
    }
}
