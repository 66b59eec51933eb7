//! One goal in the words of the source.

mod lines;

use contract_conventions::outline::{Anchor, Expr, Form};
use flatcurry_parse::{Label, QName, Text};
use indexmap::{IndexMap, IndexSet};

use super::context::{Context, Heading};
use super::contracts::{Conjunct, Contracts};
use super::printer::Printer;
use super::route::Route;
use super::sequent::{Findings, Mark};
use crate::obligation::{Obligation, Subject};
use crate::source::{Source, user_name};
use crate::syntax::{
    Rule, application, binding, bound_variables, free_variables, target, variable_id,
    without_as_patterns,
};

pub(super) struct Statement<'a> {
    source: &'a Source<'a>,
    /// The operation that holds the goal.
    root: QName,
    context: Context,
    /// The call whose precondition is to be shown.
    call: Option<Expr>,
    /// Each with a remark on where it comes from.
    facts: Vec<(Expr, String)>,
    claims: Vec<(Expr, Mark)>,
}

impl<'a> Statement<'a> {
    pub(super) fn new(
        source: &'a Source<'a>,
        obligation: &Obligation,
        route: &Route,
        findings: &Findings,
    ) -> Statement<'a> {
        let root = source.semantics.program[obligation.root].name;
        let context = Context::of(&route.steps, obligation.subject == Subject::Post);
        let mut this =
            Statement { source, root, context, call: None, facts: Vec::new(), claims: Vec::new() };
        let mut contracts = Contracts::new(source, this.context.bindings.clone());

        // 1. The operation's arguments meet its precondition, and the route's tests hold.
        let (args, added) = this.arguments(&mut contracts);
        let pre = contracts.conjuncts(root, &args, None).into_iter().map(|it| it.expr);
        let tests = std::mem::take(&mut this.context.facts);
        this.facts.extend(pre.chain(tests.clone()).map(|it| (it, String::new())));

        // 2. What is to be shown.
        let end = route.end.map(|it| this.context.refined(it));
        let (conjuncts, evaluated) = match obligation.subject {
            Subject::Post => {
                let own_call = || Expr::name(root).applied_to(args.clone());
                let result = end.map(|it| it.applied_to(added));
                let value = result.clone().unwrap_or_else(own_call);
                (
                    this.postcondition(&mut contracts, obligation, &args, value),
                    Vec::from_iter(result),
                )
            }
            Subject::Pre { callee, .. } => {
                let call = end.unwrap_or_else(|| Expr::name(callee));
                let args = this.complete_call(&mut contracts, callee, call, route.receiver);
                (contracts.conjuncts(callee, &args, None), args)
            }
        };
        this.mark_claims(obligation, conjuncts, findings);

        // 3. The calls on the way meet their postconditions.
        let values = this.context.bindings.iter().filter_map(Rule::of);
        let values = values.filter(|it| it.local_function().is_none()).flat_map(|it| it.results);
        let evaluated = Vec::from_iter(tests.iter().chain(values).chain(&evaluated).cloned());
        this.assume_postconditions(&mut contracts, &evaluated, findings);
        this.context.bindings = contracts.bindings;
        this.claim_values(findings);
        this
    }

    /// The operation's arguments, and those among them that its rule leaves out.
    fn arguments(&mut self, contracts: &mut Contracts) -> (Vec<Expr>, Vec<Expr>) {
        if self.context.headings.is_empty() {
            let name = QName::new(&self.root.module, &user_name(self.root));
            let place = self.source.rules(self.root).first().and_then(|it| it.place);
            self.context.headings.push(Heading::new(Expr::name(name), place));
        }
        let left = &mut self.context.headings[0].left;
        let arity = self.source.check(self.root).map_or(0, |it| it.arity);
        let missing = application(left).1.len()..arity;
        let name = |position| self.source.written_parameter(self.root, position);
        let added = Vec::from_iter(missing.map(|it| contracts.fresh_variable(name(it))));
        *left = left.clone().applied_to(added.clone());
        (application(left).1.iter().map(without_as_patterns).collect(), added)
    }

    /// A result that may make a choice is named if it occurs twice, or each copy would seem to
    /// choose anew.
    fn postcondition(
        &self,
        contracts: &mut Contracts,
        obligation: &Obligation,
        args: &[Expr],
        mut result: Expr,
    ) -> Vec<Conjunct> {
        if !self.source.semantics.determinism.of(obligation.root) && variable_id(&result).is_none()
        {
            let variable = contracts.fresh_variable(Some("result"));
            let trial =
                Contracts::new(self.source, Vec::new()).conjuncts(self.root, args, Some(&variable));
            let parts = trial.iter().flat_map(|it| it.expr.descendants());
            if parts.filter(|it| **it == variable).count() > 1 {
                contracts.bindings.push(binding(variable.clone(), result));
                result = variable;
            }
        }
        contracts.conjuncts(self.root, args, Some(&result))
    }

    /// The arguments of the call, with a variable for each that a partial application lacks.
    fn complete_call(
        &mut self,
        contracts: &mut Contracts,
        callee: QName,
        mut call: Expr,
        receiver: Option<&Expr>,
    ) -> Vec<Expr> {
        let mut arbitrary = |position| {
            let variable =
                contracts.fresh_variable(self.source.written_parameter(callee, position));
            self.context.arbitrary.push((variable.clone(), receiver.cloned()));
            variable
        };
        if let (Form::Section { operand_is_left }, [operator, operand]) = (&call.form, &*call.parts)
        {
            let first = (!operand_is_left).then(|| arbitrary(0));
            call = operator.clone().applied_to(first.into_iter().chain([operand.clone()]));
        }
        let arity = self.source.check(callee).map_or(0, |it| it.arity);
        let missing = Vec::from_iter((application(&call).1.len()..arity).map(arbitrary));
        let args = [application(&call).1, &missing].concat();
        self.call = Some(call.applied_to(missing));
        args
    }

    /// A conjunct has the worst mark of its labels. If the verifier knows none of those, as with a
    /// specification, it answers for all that no other conjunct does.
    fn mark_claims(&mut self, obligation: &Obligation, claims: Vec<Conjunct>, findings: &Findings) {
        let conjuncts = obligation.goals.iter().flat_map(|goal| &goal.conjuncts);
        let known: IndexSet<Label> = conjuncts.map(|it| it.label).collect();
        let is_claimed = |label: &Label| claims.iter().any(|it| it.labels.contains(label));
        let unclaimed = findings.conjuncts.iter().filter(|(label, _)| !is_claimed(label));
        let rest = unclaimed.map(|(_, mark)| *mark).chain(findings.whole).min();
        let rest = rest.unwrap_or(Mark::Proved);
        let mut shows_rest = rest == Mark::Proved;
        for Conjunct { expr, labels } in &claims {
            let mark = |label| findings.conjuncts.get(label).copied().unwrap_or(Mark::Proved);
            let own = labels.iter().filter(|it| known.contains(*it)).map(mark).min();
            // A contract that is left as a call also stands for its patterns and guards.
            let is_call = target(application(expr).0).is_some_and(|it| is_contract(&it));
            let takes_rest = own.is_none() || is_call;
            shows_rest |= takes_rest;
            let mark = own.into_iter().chain(takes_rest.then_some(rest)).min();
            self.claims.push((expr.clone(), mark.unwrap_or(rest)));
        }
        if !shows_rest {
            self.claims.push((words("that the contract has a value"), rest));
        }
    }

    fn assume_postconditions(
        &mut self,
        contracts: &mut Contracts,
        evaluated: &[Expr],
        findings: &Findings,
    ) {
        let mut seen = IndexSet::new();
        for call in evaluated.iter().flat_map(closed_parts_inside_out) {
            let (function, args) = application(call);
            let Some((name, callee)) =
                target(function).and_then(|it| findings.callees.get_key_value(&it))
            else {
                continue;
            };
            let is_whole = self.source.check(*name).is_some_and(|it| it.arity == args.len());
            if !is_whole || !seen.insert(self.identity(call)) {
                continue;
            }
            let mut remark = match callee.is_recursive {
                true => "by induction".into(),
                false => format!("postcondition of `{}`", user_name(*name)),
            };
            if callee.may_miss_precondition {
                remark += ", if its precondition holds";
            }
            let result = contracts.alias(call);
            let conjuncts = contracts.conjuncts(*name, args, Some(&result));
            self.facts.extend(conjuncts.into_iter().map(|it| (it.expr, remark.clone())));
        }
    }

    /// What is equal for two places that have the same expression.
    fn identity(&self, expr: &Expr) -> (String, Vec<u64>) {
        let text = Printer::new(&[expr], &|_| None).text(expr).text;
        (text, Vec::from_iter(free_variables(expr)))
    }

    /// Names the calls that may fail, or their function if the goal does not show them.
    fn claim_values(&mut self, findings: &Findings) {
        let needs = [
            (&findings.may_fail, " has a value"),
            (&findings.may_violate, " violates no contract"),
        ];
        let shown = Vec::from_iter(self.claims.iter().map(|(claim, _)| claim.clone()));
        let mut claims = IndexMap::new();
        for (function, need) in
            needs.iter().flat_map(|(all, need)| all.iter().map(move |it| (it, need)))
        {
            let name = user_name(*function);
            let is_call = |it: &&Expr| match (&application(it).0.form, it.parts.is_empty()) {
                (Form::Name { text, .. } | Form::Variable { name: Some(text), .. }, false) => {
                    *text == name
                }
                _ => false,
            };
            let calls = shown.iter().flat_map(closed_parts_inside_out).filter(is_call);
            let claim =
                |call: &Expr| Expr::template([("that ", 1, call.clone())], need, Text::LOOSE);
            let mut own = Vec::from_iter(calls.map(claim));
            if own.is_empty() {
                own.push(words(&format!("that each call of `{name}` on the way{need}")));
            }
            claims.extend(own.into_iter().map(|it| (self.identity(&it), it)));
        }
        self.claims.extend(claims.into_values().map(|it| (it, Mark::Open)));
    }

    /// Of the innermost heading.
    pub(super) fn place(&self) -> Option<Anchor> {
        self.context.headings.last()?.place
    }
}

/// The parts of `expr` that use no variable that it binds, each after its own parts.
fn closed_parts_inside_out(expr: &Expr) -> Vec<&Expr> {
    let bound = bound_variables(expr);
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(next) = pending.pop() {
        found.push(next);
        pending.extend(next.parts.iter());
    }
    found.retain(|it| bound.is_empty() || free_variables(it).is_disjoint(&bound));
    found.reverse();
    found
}

fn is_contract(name: &QName) -> bool {
    contract_conventions::names::contract_of(&name.name).is_some()
}

fn words(text: &str) -> Expr {
    Expr::template([], text, Text::LOOSE)
}
