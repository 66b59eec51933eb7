//! A precondition for a caller that has none: what its unproved calls need, under the conditions
//! on the way to them.

use contracts_transform::names::{self, Role};
use flatcurry_parse::{Branch, Expr, ExprKind, Function, Label, Pattern, QName, Rule};

use crate::declarations::callees;
use crate::quote::{Bindings, Call, Quoter, as_conditional, is_dictionary};
use crate::scope::Scope;
use crate::signature::Signature;
use crate::source::Source;

const MAX_DEPTH: usize = 64;
const MAX_VISITS: usize = 5_000;
const MAX_LENGTH: usize = 240;
/// The Prelude's functions that apply their first argument to each element of their second.
const TRAVERSALS: [&str; 7] = ["map", "concatMap", "filter", "all", "any", "mapM", "mapM_"];

pub(crate) struct Suggestion {
    /// A definition in Curry.
    pub(crate) text: String,
    /// The calls whose needs it states.
    pub(crate) covered: Vec<Label>,
}

/// `None` if `caller` has a precondition, or if no need of `calls` is a matter of its arguments.
pub(crate) fn precondition(
    caller: QName,
    calls: &[Label],
    scope: &Scope<'_>,
) -> Option<Suggestion> {
    let declarations = scope.declarations;
    if declarations.contract(caller, Role::Pre).is_some()
        || names::contract_of(&caller.name).is_some()
    {
        return None;
    }
    let unchecked = QName::new(&caller.module, &names::body_name(&caller.name));
    let function = declarations.function(unchecked).or(declarations.function(caller))?;
    let Rule::Defined { parameters, body } = &function.rule else { return None };
    let quoter = Quoter { scope, forbidden: caller };
    let mut walk = Walk { quoter, calls, covered: Vec::new(), variables: 0, visits: 0 };

    // A contract takes all the arguments of the operation's type, even if its rule is point-free.
    let arguments: Vec<Source> =
        Signature::of(function).parameters.iter().map(|_| walk.fresh()).collect();
    let written = parameters.iter().filter(|it| !is_dictionary(it.ty.as_ref()));
    let bindings: Bindings = written.map(|it| it.index).zip(arguments.iter().cloned()).collect();
    let need = walk.applied(body, &arguments[bindings.len()..], &bindings, MAX_DEPTH)?;
    let name = Source::atom(names::contract_name(&caller.name, Role::Pre));
    let text = format!("{} = {}", name.applied_to(&patterns(&arguments, &need)).text, need.text);
    (text.len() <= MAX_LENGTH).then_some(Suggestion { text, covered: walk.covered })
}

/// Each method gives the condition that a part of the caller needs, or `None` if there is none
/// that can be stated.
struct Walk<'a> {
    quoter: Quoter<'a>,
    calls: &'a [Label],
    covered: Vec<Label>,
    variables: usize,
    visits: usize,
}

impl Walk<'_> {
    fn need(&mut self, expr: &Expr, bindings: &Bindings, depth: usize) -> Option<Source> {
        self.applied(expr, &[], bindings, depth)
    }

    /// The need of `expr` when it is applied to `more`.
    fn applied(
        &mut self,
        expr: &Expr,
        more: &[Source],
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Source> {
        self.visits += 1;
        let depth = depth.checked_sub(1).filter(|_| self.visits < MAX_VISITS)?;
        let needs = if let Some(call) = Call::of(expr) {
            self.call(&call, more, bindings, depth)
        } else if let Some((test, [yes, no])) = as_conditional(expr) {
            let yes = yes.and_then(|it| self.unless(test, false, it, bindings, depth));
            let no = no.and_then(|it| self.unless(test, true, it, bindings, depth));
            vec![self.need(test, bindings, depth), yes, no]
        } else if let ExprKind::Case { scrutinee, branches, .. } = &expr.kind {
            vec![
                self.need(scrutinee, bindings, depth),
                self.case(scrutinee, branches, bindings, depth),
            ]
        } else {
            let mut bindings = bindings.clone();
            if let ExprKind::Let { bindings: bound, .. } = &expr.kind {
                for (binder, value) in bound {
                    bindings
                        .extend(self.quoter.quote(value, &bindings).map(|it| (binder.index, it)));
                }
            }
            expr.children().into_iter().map(|child| self.need(child, &bindings, depth)).collect()
        };
        self.conjunction(needs)
    }

    fn call(
        &mut self,
        call: &Call<'_>,
        more: &[Source],
        bindings: &Bindings,
        depth: usize,
    ) -> Vec<Option<Source>> {
        let written = call.written();
        if let [test, rest] = written[..]
            && (call.name.is_prelude("&&") || call.name.is_prelude("||"))
        {
            let decisive = call.name.is_prelude("||");
            return vec![
                self.need(test, bindings, depth),
                self.unless(test, decisive, rest, bindings, depth),
            ];
        }
        let mut needs: Vec<_> = written.iter().map(|arg| self.need(arg, bindings, depth)).collect();
        let quoted = |args: &[&Expr]| -> Vec<Option<Source>> {
            let quoted = args.iter().map(|arg| self.quoter.quote(arg, bindings));
            quoted.chain(more.iter().cloned().map(Some)).collect()
        };
        needs.push(if let Some(label) = call.label.filter(|label| self.calls.contains(label)) {
            let args = quoted(&written);
            self.site(label, call.name, args)
        } else if let Some(local) =
            self.quoter.scope.declarations.function(call.name).filter(|it| is_plain_local(it))
        {
            let args = quoted(&call.args);
            self.local(local, args, depth)
        } else if TRAVERSALS.iter().any(|name| call.name.is_prelude(name)) {
            let list = quoted(&written).into_iter().nth(1).flatten();
            list.zip(written.first())
                .and_then(|(list, each)| self.for_all(each, list, bindings, depth))
        } else {
            self.combinator(call, more, bindings, depth)
        });
        needs
    }

    /// A right section, which is a call of `flip`, or a composition.
    fn combinator(
        &mut self,
        call: &Call<'_>,
        more: &[Source],
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Source> {
        let (&[first, second], [argument, ..]) = (&call.written()[..], more) else { return None };
        let inner = self.quoter.quote(second, bindings);
        if call.name.is_prelude("flip") {
            self.applied(first, &[argument.clone(), inner?], bindings, depth)
        } else if call.name.is_prelude(".") {
            let result = inner.map(|it| it.applied_to(&more[..1]));
            let outer = result.and_then(|it| self.applied(first, &[it], bindings, depth));
            let inner = self.applied(second, &more[..1], bindings, depth);
            self.conjunction(vec![inner, outer])
        } else {
            None
        }
    }

    /// The precondition of `operation` for these arguments.
    fn site(
        &mut self,
        label: Label,
        operation: QName,
        args: Vec<Option<Source>>,
    ) -> Option<Source> {
        let args: Vec<Source> = args.into_iter().collect::<Option<_>>()?;
        let contract = self.quoter.scope.declarations.contract(operation, Role::Pre)?;
        let name = contract.name;
        let args = args.get(..Signature::of(contract).parameters.len())?;
        let is_recursive = callees(contract).any(|callee| callee == name);
        let unfolded = self.quoter.unfold(contract, args).filter(|_| !is_recursive);
        let need = unfolded.or_else(|| self.quoter.apply(name, args))?;
        let is_open = (1..=self.variables).any(|number| need.mentions(&variable(number)));
        self.covered.extend(is_open.then_some(label));
        is_open.then_some(need)
    }

    fn local(
        &mut self,
        function: &Function,
        args: Vec<Option<Source>>,
        depth: usize,
    ) -> Option<Source> {
        let Rule::Defined { parameters, body } = &function.rule else { return None };
        let pairs = parameters.iter().zip(args.get(..parameters.len())?);
        let bindings =
            pairs.filter_map(|(parameter, arg)| Some((parameter.index, arg.clone()?))).collect();
        self.need(body, &bindings, depth)
    }

    fn for_all(
        &mut self,
        each: &Expr,
        list: Source,
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Source> {
        let element = self.fresh();
        let Some(need) = self.applied(each, std::slice::from_ref(&element), bindings, depth) else {
            self.variables -= 1;
            return None;
        };
        self.quoter
            .prelude("all", &[Source::loose(format!("\\{} -> {}", element.text, need.text)), list])
    }

    /// The need of `body`, which is not reached if `test` has the value `excuse`.
    fn unless(
        &mut self,
        test: &Expr,
        excuse: bool,
        body: &Expr,
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Source> {
        let need = self.need(body, bindings, depth)?;
        let condition = match excuse {
            _ if Call::of(test).is_some_and(|call| call.name.is_prelude("otherwise")) => None,
            true => self.quoter.quote(test, bindings),
            false => self.quoter.quote_negated(test, bindings),
        };
        // Without the condition the suggestion asks for more than it must, but still for enough.
        condition.and_then(|it| self.quoter.prelude("||", &[it, need.clone()])).or(Some(need))
    }

    fn case(
        &mut self,
        scrutinee: &Expr,
        branches: &[Branch],
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Source> {
        let Some(subject) = self.quoter.quote(scrutinee, bindings) else {
            let needs = branches.iter().map(|it| self.need(&it.body, bindings, depth)).collect();
            return self.conjunction(needs);
        };
        let mut alternatives: Vec<String> =
            branches.iter().filter_map(|it| self.alternative(it, bindings, depth)).collect();
        let constructors = match &branches.first().filter(|_| !alternatives.is_empty())?.pattern {
            Pattern::Cons { name, .. } => {
                self.quoter.scope.declarations.constructor(*name)?.0.constructors().len()
            }
            Pattern::Lit(_) => usize::MAX,
        };
        if alternatives.len() < constructors {
            alternatives.push(format!("_ -> {}", self.quoter.prelude("True", &[])?.text));
        }
        Some(Source::loose(format!("case {} of {{ {} }}", subject.text, alternatives.join("; "))))
    }

    fn alternative(
        &mut self,
        branch: &Branch,
        bindings: &Bindings,
        depth: usize,
    ) -> Option<String> {
        let (variables, mut bindings) = (self.variables, bindings.clone());
        let fields = match &branch.pattern {
            Pattern::Cons { fields, .. } => &fields[..],
            Pattern::Lit(_) => &[],
        };
        let names: Vec<Source> = fields.iter().map(|_| self.fresh()).collect();
        bindings.extend(fields.iter().map(|field| field.index).zip(names.iter().cloned()));
        let need = self.need(&branch.body, &bindings, depth);
        self.variables = variables;
        let pattern = match &branch.pattern {
            Pattern::Cons { name, .. } => {
                self.quoter.apply(*name, &patterns(&names, need.as_ref()?))?
            }
            Pattern::Lit(literal) => Source::literal(literal),
        };
        Some(format!("{} -> {}", pattern.text, need?.text))
    }

    fn conjunction(&self, needs: Vec<Option<Source>>) -> Option<Source> {
        let mut distinct: Vec<Source> = Vec::new();
        for need in needs.into_iter().flatten() {
            if !distinct.contains(&need) {
                distinct.push(need);
            }
        }
        let last = distinct.pop()?;
        distinct.into_iter().try_rfold(last, |rest, need| self.quoter.prelude("&&", &[need, rest]))
    }

    fn fresh(&mut self) -> Source {
        self.variables += 1;
        Source::atom(variable(self.variables))
    }
}

/// These variables as patterns: `_` for those that `body` does not use.
fn patterns(variables: &[Source], body: &Source) -> Vec<Source> {
    let pattern =
        |it: &Source| if body.mentions(&it.text) { it.clone() } else { Source::atom("_") };
    variables.iter().map(pattern).collect()
}

fn variable(number: usize) -> String {
    format!("x{number}")
}

/// Whether this is a lambda or local function that does not call itself. What a loop needs in its
/// first round says little.
fn is_plain_local(function: &Function) -> bool {
    normalize::is_lifted(function.name) && callees(function).all(|callee| callee != function.name)
}
