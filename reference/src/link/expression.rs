//! Translates one rule.

use flatcurry_parse::{
    self as flat, BigInt, Branch, CaseKind, CombKind, Expr, ExprKind, Literal, QName, with_stack,
};

use super::{LinkError, Linker, builtin};
use crate::code::{Case, Code, Constant, Function, Graph, Pattern, Slot, probe};

/// The variables of one function.
pub(super) struct Scope {
    /// FlatCurry's numbers with their slots, the innermost last.
    variables: Vec<(u32, Slot)>,
    /// No slot is used twice, so a path that backtracks finds the older ones as it left them.
    pub(super) slots: Slot,
}

impl Scope {
    pub(super) fn of(parameters: impl IntoIterator<Item = u32>) -> Scope {
        let variables: Vec<(u32, Slot)> = parameters.into_iter().zip(0..).collect();
        Scope { slots: variables.len() as Slot, variables }
    }

    fn bind(&mut self, variable: u32) -> Slot {
        self.variables.push((variable, self.slots));
        self.slots += 1;
        self.slots - 1
    }

    fn slot(&self, variable: u32) -> Result<Slot, LinkError> {
        let found = self.variables.iter().rfind(|(other, _)| *other == variable);
        found.map(|&(_, slot)| slot).ok_or(LinkError::Unbound(variable))
    }
}

impl Linker<'_> {
    pub(super) fn code(&mut self, expr: &Expr, scope: &mut Scope) -> Result<Code, LinkError> {
        let outer = scope.variables.len();
        let code = with_stack(|| self.code_in_open_scope(expr, scope));
        scope.variables.truncate(outer);
        code
    }

    fn code_in_open_scope(&mut self, expr: &Expr, scope: &mut Scope) -> Result<Code, LinkError> {
        Ok(match &expr.kind {
            ExprKind::Typed(inner, _) => self.code(inner, scope)?,
            ExprKind::Comb { kind: CombKind::FuncCall, name, args, .. } => {
                self.call(*name, args, scope)?
            }
            ExprKind::Var(_) | ExprKind::Lit(_) | ExprKind::Comb { .. } => {
                Code::Graph(self.graph(expr, scope)?)
            }
            ExprKind::Or(left, right) => {
                Code::Or(self.code(left, scope)?.into(), self.code(right, scope)?.into())
            }
            ExprKind::Free { variables, body } => {
                let variables = variables.iter().map(|it| (scope.bind(it.index), Graph::Free));
                Code::Let(variables.collect(), self.code(body, scope)?.into())
            }
            ExprKind::Let { bindings, body } => {
                let slots: Vec<Slot> = bindings.iter().map(|it| scope.bind(it.0.index)).collect();
                let mut graphs = Vec::new();
                for (slot, (_, bound)) in slots.into_iter().zip(bindings) {
                    graphs.push((slot, node_of_its_own(self.graph(bound, scope)?)));
                }
                Code::Let(graphs, self.code(body, scope)?.into())
            }
            ExprKind::Case { kind, scrutinee, branches } => {
                self.case(*kind, scrutinee, branches, scope)?
            }
        })
    }

    fn call(&mut self, name: QName, args: &[Expr], scope: &mut Scope) -> Result<Code, LinkError> {
        if (self.is_violation)(name) {
            let message = args.first().and_then(Expr::as_string);
            return Ok(Code::Violation(message.ok_or(LinkError::NoLiteral(name))?.into()));
        }
        Ok(match args {
            [number, test] if name.module == probe::MODULE && name.name == probe::WATCH => {
                let number = match &number.kind {
                    ExprKind::Lit(Literal::Int(number)) => u32::try_from(number).ok(),
                    _ => None,
                };
                Code::Watch(
                    number.ok_or(LinkError::NoLiteral(name))?,
                    self.code(test, scope)?.into(),
                )
            }
            [test] if name.module == probe::MODULE => {
                Code::Optional(self.code(test, scope)?.into())
            }
            [function, argument] if name.is_prelude("apply") => {
                Code::Apply(self.code(function, scope)?.into(), self.graph(argument, scope)?)
            }
            _ => Code::Call(self.callee(name, args.len())?, self.graphs(args, scope)?),
        })
    }

    fn case(
        &mut self,
        kind: CaseKind,
        scrutinee: &Expr,
        branches: &[Branch],
        scope: &mut Scope,
    ) -> Result<Code, LinkError> {
        // Matching a newtype's constructor evaluates nothing: it only names the value.
        if let [Branch { pattern: flat::Pattern::Cons { name, fields, .. }, body, .. }] = branches
            && let [field] = fields.as_slice()
            && self.program.erases(*name)
        {
            let value = node_of_its_own(self.graph(scrutinee, scope)?);
            let slot = scope.bind(field.index);
            return Ok(Code::Let(vec![(slot, value)], self.code(body, scope)?.into()));
        }
        let scrutinee = self.code(scrutinee, scope)?;
        let mut translated = Vec::new();
        for Branch { pattern, body, .. } in branches {
            let outer = scope.variables.len();
            let pattern = match pattern {
                flat::Pattern::Lit(literal) => Pattern::Constant(constant(literal)),
                flat::Pattern::Cons { name, fields, .. } => {
                    let first = scope.slots;
                    for field in fields {
                        scope.bind(field.index);
                    }
                    Pattern::Cons(self.constructor(*name, fields.len()), first)
                }
            };
            translated.push((pattern, self.code(body, scope)?));
            scope.variables.truncate(outer);
        }
        let is_flexible = kind == CaseKind::Flex;
        Ok(Code::Case(Box::new(Case { is_flexible, scrutinee, branches: translated })))
    }

    fn graph(&mut self, expr: &Expr, scope: &Scope) -> Result<Graph, LinkError> {
        let (kind, name, args) = match &expr.kind {
            ExprKind::Var(variable) => return Ok(Graph::Var(scope.slot(*variable)?)),
            ExprKind::Lit(literal) => return Ok(Graph::Constant(constant(literal))),
            ExprKind::Typed(inner, _) => return self.graph(inner, scope),
            ExprKind::Comb { kind, name, args, .. } => (*kind, *name, args),
            _ => return self.lift(expr, scope),
        };
        Ok(match kind {
            CombKind::FuncCall if name.module == probe::MODULE || (self.is_violation)(name) => {
                self.lift(expr, scope)?
            }
            CombKind::FuncCall => {
                Graph::Call(self.callee(name, args.len())?, self.graphs(args, scope)?)
            }
            CombKind::FuncPartCall(missing) => {
                Graph::Call(self.callee(name, args.len() + missing)?, self.graphs(args, scope)?)
            }
            CombKind::ConsCall => match args.as_slice() {
                [field] if self.program.erases(name) => self.graph(field, scope)?,
                _ => Graph::Cons(self.constructor(name, args.len()), self.graphs(args, scope)?),
            },
            CombKind::ConsPartCall(missing) => {
                let function = self.constructor_function(name, args.len() + missing);
                Graph::Call(function, self.graphs(args, scope)?)
            }
        })
    }

    fn graphs(&mut self, exprs: &[Expr], scope: &Scope) -> Result<Vec<Graph>, LinkError> {
        with_stack(|| exprs.iter().map(|expr| self.graph(expr, scope)).collect())
    }

    fn callee(&mut self, name: QName, arguments: usize) -> Result<u32, LinkError> {
        let id = self.function(name)?;
        if self.program.functions[id as usize].arity as usize != arguments {
            return Err(LinkError::Arity(name, arguments));
        }
        Ok(id)
    }

    fn lift(&mut self, expr: &Expr, scope: &Scope) -> Result<Graph, LinkError> {
        let (mut variables, mut arguments) = (Vec::new(), Vec::new());
        for part in expr.descendants() {
            if let ExprKind::Var(variable) = part.kind
                && let Ok(slot) = scope.slot(variable)
                && !variables.contains(&variable)
            {
                variables.push(variable);
                arguments.push(Graph::Var(slot));
            }
        }
        let mut inner = Scope::of(variables);
        let body = self.code(expr, &mut inner)?;
        let mut function = Function::new(arguments.len() as u32, inner.slots, body);
        function.declares_variables = declares_variables(expr);
        Ok(Graph::Call(self.add(function), arguments))
    }
}

/// Outside the branches of a `case`, which PAKCS makes a function of.
fn declares_variables(expr: &Expr) -> bool {
    with_stack(|| match &expr.kind {
        ExprKind::Let { .. } | ExprKind::Free { .. } => true,
        ExprKind::Case { scrutinee: inner, .. } | ExprKind::Typed(inner, _) => {
            declares_variables(inner)
        }
        ExprKind::Comb { args, .. } => args.iter().any(declares_variables),
        ExprKind::Var(_) | ExprKind::Lit(_) | ExprKind::Or(..) => false,
    })
}

/// So that `let x = x` is an expression that needs its own value, like any other.
fn node_of_its_own(graph: Graph) -> Graph {
    match graph {
        Graph::Var(_) => Graph::Call(builtin::IDENTITY, vec![graph]),
        _ => graph,
    }
}

fn constant(literal: &Literal) -> Constant {
    match literal {
        Literal::Int(number) => Constant::from(number.clone()),
        Literal::Float(number) => Constant::Float(number.value()),
        Literal::Char(code) => Constant::Char(*code),
    }
}

impl From<BigInt> for Constant {
    fn from(number: BigInt) -> Constant {
        i64::try_from(&number).map_or(Constant::Big(number), Constant::Int)
    }
}
