//! Position marks: `(pact'at N (…))` around calls and conjuncts, for `locate` to find in FlatCurry.

use flatcurry_parse::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use crate::diagnostic::File;
use crate::locate::{Site, SiteKind};
use crate::names::{self, Role};
use crate::plan::{Plan, Redirection};
use crate::syntax::{DeclKind, Expr, ExprKind, Extent, Name, Node, Rhs, TokenId, Unit, Use};

/// The places of a module. A place's label is its index in `sites`, a mark's number in `marks`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub(crate) sites: Vec<Site>,
    pub(crate) marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// The outermost call of the site's operation.
    Call(usize),
    /// The calls that an operator chain makes, from left to right.
    Chain(Vec<usize>),
    Conjunct(usize),
}

/// Marks one top-level rule.
struct Marker<'m, 'e, 'a> {
    emitter: &'m mut Emitter<'e, 'a>,
    redirections: &'m FxHashMap<(File, TokenId), &'m Redirection<'m>>,
    unit: &'a Unit,
    caller: &'a str,
    /// The occurrences of names that already have a site.
    claimed: FxHashSet<TokenId>,
    /// Right-hand sides of local variables, which a mark could stop from being polymorphic.
    values: FxHashSet<Extent>,
}

const AND_PRECEDENCE: u8 = 3;
const CLOSING: &str = "))";

impl<'a> Emitter<'_, 'a> {
    pub(super) fn mark_places(&mut self, plan: &Plan<'a>) {
        if !self.has_places() {
            return;
        }
        let redirections =
            plan.redirections.iter().map(|it| ((it.unit.file, it.token), it)).collect();
        let contracts = plan.checks.iter().flat_map(|check| &check.contracts);
        let conditions: FxHashSet<&str> = contracts
            .filter(|(role, _)| matches!(role, Role::Pre | Role::Post))
            .map(|(_, name)| *name)
            .collect();
        for &unit in &self.program.units {
            for decl in unit.tree.decls.iter().flat_map(|it| [it].into_iter().chain(it.members())) {
                let DeclKind::Rule(rule) = &decl.kind else { continue };
                let caller = unit.name(rule.name.token);
                let mut marker = Marker {
                    emitter: self,
                    redirections: &redirections,
                    unit,
                    caller,
                    claimed: FxHashSet::default(),
                    values: FxHashSet::default(),
                };
                marker.calls(decl.extent, &rule.rhs);
                if conditions.contains(caller) {
                    marker.conjuncts_of(&rule.rhs);
                }
            }
        }
        if !self.marks.marks.is_empty() {
            let at = names::at_name(self.program.module);
            self.append(format!("{at} :: {}.Int -> a -> a", self.prelude()));
            self.append(format!("{at} _ x'1 = x'1"));
        }
    }

    /// For a conjunct that we write ourselves.
    pub(super) fn marked_conjunct(&mut self, site: Site, conjunct: String) -> String {
        if !self.has_places() || !self.request.marks {
            return conjunct;
        }
        self.marks.sites.push(site);
        let opening = self.open_mark(Mark::Conjunct(self.marks.sites.len() - 1));
        format!("{opening}{conjunct}{CLOSING}")
    }

    fn open_mark(&mut self, mark: Mark) -> String {
        self.marks.marks.push(mark);
        format!("({} {} (", names::at_name(self.program.module), self.marks.marks.len() - 1)
    }

    /// Not under currypp, and not in a text that has marks already.
    fn has_places(&self) -> bool {
        !self.request.for_currypp
            && self.program.definition(&names::at_name(self.program.module)).is_none()
    }
}

impl Marker<'_, '_, '_> {
    fn calls(&mut self, rule: Extent, rhs: &Rhs) {
        Node::Rhs(rhs).walk(&mut |node| match node {
            Node::Expr(expr) => self.call(expr),
            Node::Group(decls) => {
                self.values.extend(decls.iter().filter_map(|decl| match &decl.kind {
                    DeclKind::Rule(local) if local.parameters.is_empty() => {
                        Some(local.rhs.results.first()?.1.without_parens().extent)
                    }
                    _ => None,
                }))
            }
            Node::Rhs(_) => {}
        });
        // What is left stands in a functional pattern. `locate` matches such calls by their order.
        for token in self.unit.globals(rule) {
            self.claim(token, Extent::of(token));
        }
    }

    fn call(&mut self, expr: &Expr) {
        if let ExprKind::Chain(_, operators) = &expr.kind {
            let sites: Vec<_> =
                operators.iter().filter_map(|op| self.claim(op.token, op.extent)).collect();
            if !sites.is_empty() {
                self.mark(expr.extent, Mark::Chain(sites));
            }
        } else if let Some((name, arguments)) = callee(expr) {
            let program = self.emitter.program;
            let arity = program.value(self.unit, name.token).and_then(|value| value.precondition);
            let is_section = matches!(expr.kind, ExprKind::Section { .. });
            let is_plain = !is_section && name.extent.first == expr.extent.first;
            let extent = if is_plain { expr.extent } else { name.extent };
            if let Some(site) = self.claim(name.token, extent)
                && (Some(arguments) >= arity || !self.values.contains(&expr.extent))
            {
                self.mark(expr.extent, Mark::Call(site));
            }
        }
    }

    /// A new site, if `token` names an operation with a precondition and has none yet.
    fn claim(&mut self, token: TokenId, extent: Extent) -> Option<usize> {
        let value = self.emitter.program.value(self.unit, token)?;
        let (operation, has_precondition) = match self.redirections.get(&(self.unit.file, token)) {
            Some(redirection) => (redirection.target.as_str(), redirection.has_precondition),
            None => (self.unit.name(token), value.precondition.is_some()),
        };
        if self.unit.uses[token] != Use::Global || !has_precondition || !self.claimed.insert(token)
        {
            return None;
        }
        let kind = SiteKind::Call { module: value.module.clone(), operation: operation.into() };
        Some(self.site(extent, kind))
    }

    fn site(&mut self, extent: Extent, kind: SiteKind) -> usize {
        let caller = names::user_name(self.caller).unwrap_or(self.caller.into()).into_owned();
        let sites = &mut self.emitter.marks.sites;
        sites.push(Site { span: self.unit.span_of(extent), caller, kind, text: None });
        sites.len() - 1
    }

    fn mark(&mut self, extent: Extent, mark: Mark) {
        if self.emitter.request.marks {
            let opening = self.emitter.open_mark(mark);
            self.emitter.edits(self.unit).wrap(extent, opening, CLOSING);
        }
    }

    fn conjuncts_of(&mut self, rhs: &Rhs) {
        rhs.results.iter().for_each(|(_, result)| self.conjuncts(result, false));
    }

    /// An `if`, `case` or `let` that is an operand of `&&` is a conjunct as well as its arms.
    fn conjuncts(&mut self, expr: &Expr, is_operand: bool) {
        let expr = expr.without_parens();
        let is_composite = with_stack(|| {
            match &expr.kind {
                ExprKind::If(parts) => parts[1..].iter().for_each(|arm| self.conjuncts(arm, false)),
                ExprKind::Case { arms, .. } => {
                    arms.iter().for_each(|(_, rhs)| self.conjuncts_of(rhs))
                }
                ExprKind::Let(_, body) | ExprKind::Lambda(_, body) => self.conjuncts(body, false),
                ExprKind::Typed(body, _) => self.conjuncts(body, false),
                _ => return false,
            }
            true
        });
        let was_split = match &expr.kind {
            ExprKind::Chain(operands, operators) => with_stack(|| self.split(operands, operators)),
            _ => false,
        };
        if !was_split && (is_operand || !is_composite) {
            self.conjunct(expr.extent);
        }
    }

    /// Marks the operands of `&&` in an operator chain. Returns false if the chain is one conjunct. If
    /// a fixity is unknown, nothing is marked, and the verifier splits the FlatCurry by itself.
    fn split(&mut self, operands: &[Expr], operators: &[Name]) -> bool {
        let (program, unit) = (self.emitter.program, self.unit);
        let is_and = |operator: &Name| {
            unit.name(operator.token) == "&&"
                && unit.uses[operator.token] == Use::Global
                && program
                    .value(unit, operator.token)
                    .is_some_and(|value| value.module == "Prelude")
        };
        let precedence = |operator: &Name| Some(program.fixity(unit, operator.token)?.precedence);
        let others = || operators.iter().filter(|operator| !is_and(operator)).map(precedence);
        if !operators.iter().any(is_and) || others().flatten().any(|it| it <= AND_PRECEDENCE) {
            return false;
        }
        if others().any(|precedence| precedence.is_none()) {
            return true;
        }
        let mut start = 0;
        for end in (0..operands.len()).filter(|&index| operators.get(index).is_none_or(is_and)) {
            match start == end {
                true => self.conjuncts(&operands[end], true),
                false => self.conjunct(operands[start].extent.to(operands[end].extent)),
            }
            start = end + 1;
        }
        true
    }

    fn conjunct(&mut self, extent: Extent) {
        if self.emitter.request.marks {
            let site = self.site(extent, SiteKind::Conjunct);
            self.mark(extent, Mark::Conjunct(site));
        }
    }
}

/// The name that `expr` applies, with the number of arguments that it gets.
fn callee(expr: &Expr) -> Option<(Name, usize)> {
    let (mut head, mut arguments) = (expr, 0);
    loop {
        match &head.kind {
            ExprKind::Name(name) => return Some((*name, arguments)),
            ExprKind::Section { operator, .. } => return Some((*operator, arguments + 1)),
            ExprKind::Apply(inner, more) => {
                (head, arguments) = (inner.without_parens(), arguments + more.len())
            }
            _ => return None,
        }
    }
}
