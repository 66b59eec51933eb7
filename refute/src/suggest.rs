//! A precondition for a caller that has none: what its unproved calls need, under the conditions
//! on the way to them.
//!
//! ```text
//! divide'pre _ d = d /= 0
//! share total people = if total > 0 then divide total people else 0
//! ```
//!
//! The call needs `people /= 0`, and is not reached if `total <= 0`. So the suggestion is
//! `share'pre total people = total <= 0 || people /= 0`.

use contracts_transform::names::{self, Role};
use flatcurry_parse::{
    Branch, Expr, ExprKind, Function, Label, Pattern, QName, Rule, Text, mangling,
};

use crate::declarations::callees;
use crate::quote::{Bindings, Call, Quoter, as_conditional, is_dictionary};
use crate::scope::Scope;
use crate::signature::Signature;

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
    parameter_names: &[Option<String>],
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
    let mut walk = Walk { quoter, calls, covered: Vec::new(), variables: Vec::new(), visits: 0 };

    // A contract takes all the arguments of the operation's type, even if its rule is point-free.
    let positions = 0..Signature::of(function).parameters.len();
    let own_name = |position| parameter_names.get(position).and_then(Option::as_deref);
    let arguments: Vec<Text> = positions.map(|it| walk.new_variable(own_name(it))).collect();
    let written = parameters.iter().filter(|it| !is_dictionary(it.ty.as_ref()));
    let bindings: Bindings = written.map(|it| it.index).zip(arguments.iter().cloned()).collect();
    let need = walk.applied(body, &arguments[bindings.len()..], &bindings, MAX_DEPTH)?;
    let name = Text::atom(names::contract_name(&caller.name, Role::Pre));
    let text = format!("{} = {}", name.applied_to(&patterns(&arguments, &need)).text, need.text);
    (text.len() <= MAX_LENGTH).then_some(Suggestion { text, covered: walk.covered })
}

/// Each method gives the condition that a part of the caller needs, or `None` if there is none
/// that can be stated.
struct Walk<'a> {
    quoter: Quoter<'a>,
    calls: &'a [Label],
    covered: Vec<Label>,
    /// The names of those that are bound here.
    variables: Vec<String>,
    visits: usize,
}

impl Walk<'_> {
    fn need(&mut self, expr: &Expr, bindings: &Bindings, depth: usize) -> Option<Text> {
        self.applied(expr, &[], bindings, depth)
    }

    /// The need of `expr` when it is applied to `more`.
    fn applied(
        &mut self,
        expr: &Expr,
        more: &[Text],
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Text> {
        self.visits += 1;
        if depth == 0 || self.visits >= MAX_VISITS {
            return None;
        }
        let depth = depth - 1;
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
        more: &[Text],
        bindings: &Bindings,
        depth: usize,
    ) -> Vec<Option<Text>> {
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
        let quoted = |args: &[&Expr]| -> Vec<Option<Text>> {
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
        more: &[Text],
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Text> {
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
    fn site(&mut self, label: Label, operation: QName, args: Vec<Option<Text>>) -> Option<Text> {
        let args: Vec<Text> = args.into_iter().collect::<Option<_>>()?;
        let contract = self.quoter.scope.declarations.contract(operation, Role::Pre)?;
        let name = contract.name;
        let args = args.get(..Signature::of(contract).parameters.len())?;
        let is_recursive = callees(contract).any(|callee| callee == name);
        let unfolded = if is_recursive { None } else { self.quoter.unfold(contract, args) };
        let need = unfolded.or_else(|| self.quoter.apply(name, args))?;
        if !self.variables.iter().any(|variable| mentions(&need, variable)) {
            return None;
        }
        self.covered.push(label);
        Some(need)
    }

    fn local(
        &mut self,
        function: &Function,
        args: Vec<Option<Text>>,
        depth: usize,
    ) -> Option<Text> {
        let Rule::Defined { parameters, body } = &function.rule else { return None };
        let pairs = parameters.iter().zip(args.get(..parameters.len())?);
        let bindings =
            pairs.filter_map(|(parameter, arg)| Some((parameter.index, arg.clone()?))).collect();
        self.need(body, &bindings, depth)
    }

    fn for_all(
        &mut self,
        each: &Expr,
        list: Text,
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Text> {
        let element = self.new_variable(None);
        let Some(need) = self.applied(each, std::slice::from_ref(&element), bindings, depth) else {
            self.variables.pop();
            return None;
        };
        self.quoter
            .prelude("all", &[Text::loose(format!("\\{} -> {}", element.text, need.text)), list])
    }

    /// The need of `body`, which is not reached if `test` has the value `excuse`.
    fn unless(
        &mut self,
        test: &Expr,
        excuse: bool,
        body: &Expr,
        bindings: &Bindings,
        depth: usize,
    ) -> Option<Text> {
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
    ) -> Option<Text> {
        let Some(subject) = self.quoter.quote(scrutinee, bindings) else {
            let needs = branches.iter().map(|it| self.need(&it.body, bindings, depth)).collect();
            return self.conjunction(needs);
        };
        let mut alternatives: Vec<String> =
            branches.iter().filter_map(|it| self.alternative(it, bindings, depth)).collect();
        if alternatives.is_empty() {
            return None;
        }
        let constructors = match &branches.first()?.pattern {
            Pattern::Cons { name, .. } => {
                self.quoter.scope.declarations.constructor(*name)?.0.constructors().len()
            }
            Pattern::Lit(_) => usize::MAX,
        };
        if alternatives.len() < constructors {
            alternatives.push(format!("_ -> {}", self.quoter.prelude("True", &[])?.text));
        }
        Some(Text::loose(format!("case {} of {{ {} }}", subject.text, alternatives.join("; "))))
    }

    fn alternative(
        &mut self,
        branch: &Branch,
        bindings: &Bindings,
        depth: usize,
    ) -> Option<String> {
        let (variables, mut bindings) = (self.variables.len(), bindings.clone());
        let fields = match &branch.pattern {
            Pattern::Cons { fields, .. } => &fields[..],
            Pattern::Lit(_) => &[],
        };
        let names: Vec<Text> = fields.iter().map(|_| self.new_variable(None)).collect();
        bindings.extend(fields.iter().map(|field| field.index).zip(names.iter().cloned()));
        let need = self.need(&branch.body, &bindings, depth);
        self.variables.truncate(variables);
        let pattern = match &branch.pattern {
            Pattern::Cons { name, .. } => {
                self.quoter.apply(*name, &patterns(&names, need.as_ref()?))?
            }
            Pattern::Lit(literal) => Text::literal(literal),
        };
        Some(format!("{} -> {}", pattern.text, need?.text))
    }

    fn conjunction(&self, needs: Vec<Option<Text>>) -> Option<Text> {
        let mut distinct: Vec<Text> = Vec::new();
        for need in needs.into_iter().flatten() {
            if !distinct.contains(&need) {
                distinct.push(need);
            }
        }
        let last = distinct.pop()?;
        distinct.into_iter().try_rfold(last, |rest, need| self.quoter.prelude("&&", &[need, rest]))
    }

    /// The wished name, unless that would hide another variable or an operation; else `x1`, `x2`, ..
    fn new_variable(&mut self, wish: Option<&str>) -> Text {
        let numbered = (self.variables.len() + 1..).map(|number| format!("x{number}"));
        let mut names = wish.map(String::from).into_iter().chain(numbered);
        let is_free = |name: &String| {
            !self.variables.contains(name) && !self.quoter.scope.has_operation(name)
        };
        let name = names.find(is_free).unwrap_or_default();
        self.variables.push(name.clone());
        Text::atom(name)
    }
}

/// These variables as patterns: `_` for those that `body` does not use.
fn patterns(variables: &[Text], body: &Text) -> Vec<Text> {
    let pattern = |it: &Text| if mentions(body, &it.text) { it.clone() } else { Text::atom("_") };
    variables.iter().map(pattern).collect()
}

fn mentions(source: &Text, identifier: &str) -> bool {
    let is_separator = |c: char| !c.is_alphanumeric() && !"_'".contains(c);
    source.text.split(is_separator).any(|word| word == identifier)
}

/// Whether this is a lambda or local function that does not call itself. What a loop needs in its
/// first round says little.
fn is_plain_local(function: &Function) -> bool {
    mangling::is_lifted(&function.name.name)
        && callees(function).all(|callee| callee != function.name)
}
