//! Which names are local, and where they are bound.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;

use super::lexer::TokenId;
use super::tree::*;
use super::unit::Unit;

/// What a token does in an expression or pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// It is no name of a value, or the one that a top-level declaration defines.
    Other,
    /// It binds a local name. In a pattern it may be a constructor without arguments instead.
    Binds,
    /// It stands for what this token binds.
    Local(TokenId),
    /// It names something of the module or of an import.
    Global,
}

/// The use of each token of `unit`, and the fixities that are declared for local names.
pub(super) fn resolve(unit: &Unit) -> (Vec<Use>, FxHashMap<TokenId, Fixity>) {
    let uses = vec![Use::Other; unit.tokens.len()];
    let mut resolver = Resolver {
        unit,
        uses,
        fixities: FxHashMap::default(),
        visible: FxHashMap::default(),
        shadowed: Vec::new(),
    };
    resolver.bodies(&unit.tree.decls);
    unit.goal.iter().for_each(|goal| resolver.rule(&[], goal));
    (resolver.uses, resolver.fixities)
}

struct Resolver<'a> {
    unit: &'a Unit,
    uses: Vec<Use>,
    fixities: FxHashMap<TokenId, Fixity>,
    visible: FxHashMap<&'a str, TokenId>,
    /// What each binding of the open scopes has replaced in `visible`.
    shadowed: Vec<(&'a str, Option<TokenId>)>,
}

impl<'a> Resolver<'a> {
    fn scope(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.shadowed.len();
        with_stack(|| inside(self));
        for (name, previous) in self.shadowed.drain(outer..).rev() {
            match previous {
                Some(binder) => self.visible.insert(name, binder),
                None => self.visible.remove(name),
            };
        }
    }

    /// A name that is bound again since `group_start` is the same name: a function's next rule,
    /// or a variable that a pattern repeats.
    fn bind(&mut self, token: TokenId, group_start: TokenId) {
        let name = self.unit.text(token);
        self.uses[token] = match self.visible.get(name) {
            Some(&binder) if (group_start..token).contains(&binder) => Use::Local(binder),
            _ => {
                self.shadowed.push((name, self.visible.insert(name, token)));
                Use::Binds
            }
        };
    }

    fn refer(&mut self, token: TokenId) {
        self.uses[token] = self
            .visible
            .get(self.unit.text(token))
            .map_or(Use::Global, |binder| Use::Local(*binder));
    }

    fn group(&mut self, decls: &[Decl]) {
        let Some(start) = decls.first().map(|decl| decl.extent.first) else { return };
        for decl in decls {
            match &decl.kind {
                DeclKind::Rule(rule) => self.bind(rule.name.token, start),
                DeclKind::Pattern(pattern, _) => self.pattern(pattern, start),
                DeclKind::Free(names) => names.iter().for_each(|name| self.bind(name.token, start)),
                _ => {}
            }
        }
        for decl in decls {
            match &decl.kind {
                DeclKind::Signature(signature) => {
                    signature.names.iter().for_each(|name| self.refer(name.token))
                }
                DeclKind::Fixity(fixity, names) => {
                    let binder = |name: &Name| self.visible.get(self.unit.text(name.token));
                    self.fixities.extend(names.iter().filter_map(binder).map(|b| (*b, *fixity)));
                }
                _ => {}
            }
        }
        self.bodies(decls);
    }

    fn bodies(&mut self, decls: &[Decl]) {
        for decl in decls {
            match &decl.kind {
                DeclKind::Rule(rule) => self.rule(&rule.parameters, &rule.rhs),
                DeclKind::Pattern(_, rhs) => self.rule(&[], rhs),
                DeclKind::Class { members, .. } | DeclKind::Instance { members, .. } => {
                    with_stack(|| self.bodies(members))
                }
                _ => {}
            }
        }
    }

    fn rule(&mut self, parameters: &[Expr], rhs: &Rhs) {
        self.scope(|resolver| {
            resolver.patterns(parameters);
            resolver.group(&rhs.locals);
            for (guard, result) in &rhs.results {
                guard.iter().chain([result]).for_each(|expr| resolver.expr(expr));
            }
        });
    }

    fn patterns(&mut self, patterns: &[Expr]) {
        let Some(start) = patterns.first().map(|pattern| pattern.extent.first) else { return };
        patterns.iter().for_each(|pattern| self.pattern(pattern, start));
    }

    fn pattern(&mut self, pattern: &Expr, start: TokenId) {
        let mut head = None;
        match &pattern.kind {
            ExprKind::Name(name) if self.unit.qualifier(name.token).is_some() => {
                self.refer(name.token)
            }
            ExprKind::Name(Name { token, .. }) | ExprKind::As(token, _) => self.bind(*token, start),
            ExprKind::Apply(applied, _) | ExprKind::Record(applied, _) => {
                self.expr(applied);
                head = Some(applied.extent);
            }
            ExprKind::Chain(_, operators) => operators.iter().for_each(|op| self.refer(op.token)),
            _ => {}
        }
        Node::Expr(pattern).each_child(&mut |child| match child {
            Node::Expr(part) if Some(part.extent) != head => {
                with_stack(|| self.pattern(part, start))
            }
            _ => {}
        });
    }

    fn statements(&mut self, statements: &[Statement], last: Option<&Expr>) {
        self.scope(|resolver| {
            for statement in statements {
                match statement {
                    Statement::Expr(expr) => resolver.expr(expr),
                    Statement::Bind(pattern, expr) => {
                        resolver.expr(expr);
                        resolver.pattern(pattern, pattern.extent.first);
                    }
                    Statement::Let(decls) => resolver.group(decls),
                }
            }
            last.into_iter().for_each(|expr| resolver.expr(expr));
        });
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(name) => return self.refer(name.token),
            ExprKind::Section { operator, .. } => self.refer(operator.token),
            ExprKind::Chain(_, operators) => operators.iter().for_each(|op| self.refer(op.token)),
            ExprKind::Do(statements) => return self.statements(statements, None),
            ExprKind::Comprehension(element, statements) => {
                return self.statements(statements, Some(element));
            }
            ExprKind::Lambda(parameters, body) => {
                return self.scope(|resolver| {
                    resolver.patterns(parameters);
                    resolver.expr(body);
                });
            }
            ExprKind::Let(decls, body) => {
                return self.scope(|resolver| {
                    resolver.group(decls);
                    resolver.expr(body);
                });
            }
            ExprKind::Case { arms, .. } => {
                arms.iter().for_each(|(pattern, rhs)| self.rule(std::slice::from_ref(pattern), rhs))
            }
            _ => {}
        }
        Node::Expr(expr).each_child(&mut |child| {
            if let Node::Expr(part) = child {
                with_stack(|| self.expr(part));
            }
        });
    }
}
