//! An operation as the generator knows it, and the contracts and calls that it writes for one.

use contracts_transform::names::{self, Role};

use super::grammar::{GRAMMAR, Production};
use super::mutate;
use super::pattern::{Expander, Scope, split_outside_brackets};
use crate::case::{Piece, Term, replace_tokens};

/// What contracts call the arguments.
const PARAMETERS: [&str; 4] = ["x", "y", "z", "w"];
const RESULT: &str = "r";

#[derive(Clone)]
pub(super) struct Operation {
    pub(super) name: String,
    pub(super) parameters: Vec<String>,
    pub(super) result: String,
    pub(super) has_precondition: bool,
}

impl Operation {
    /// The operation that a declaration defines, if the grammar has expressions for all its types.
    pub(super) fn declared_by(declaration: &str, group: &str) -> Option<Operation> {
        let (name, ty) = declaration.lines().next()?.split_once(" :: ")?;
        let types = split_outside_brackets(ty, " -> ").into_iter();
        let mut parameters: Vec<String> =
            types.map(|ty| ty.trim_start_matches("DET ").to_owned()).collect();
        let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric());
        let is_known = |ty: &String| GRAMMAR.knows(ty) && !ty.starts_with("(IO ");
        if !is_plain || parameters.len() > PARAMETERS.len() + 1 || !parameters.iter().all(is_known)
        {
            return None;
        }
        let has_precondition =
            group.contains(&format!("\n{}", names::contract_name(name, Role::Pre)));
        Some(Operation {
            name: name.into(),
            result: parameters.pop()?,
            parameters,
            has_precondition,
        })
    }

    /// The names and types of the arguments that a contract with this role has.
    pub(super) fn variables(&self, role: Role) -> Vec<(&'static str, &str)> {
        let arguments = PARAMETERS.into_iter().zip(self.parameters.iter().map(String::as_str));
        arguments.chain((role == Role::Post).then_some((RESULT, &*self.result))).collect()
    }

    pub(super) fn names(&self, role: Role) -> String {
        self.variables(role).iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn signature(&self, name: &str, role: Role, result: &str) -> String {
        let types: String =
            self.variables(role).iter().map(|(_, ty)| format!("{ty} -> ")).collect();
        format!("{name} :: {types}{result}\n")
    }

    pub(super) fn contract(&self, role: Role, conjuncts: Vec<Term>) -> Term {
        self.predicate(&names::contract_name(&self.name, role), role, conjuncts)
    }

    /// Defines `name` as a conjunction about the variables of `role`.
    pub(super) fn predicate(&self, name: &str, role: Role, conjuncts: Vec<Term>) -> Term {
        let head = format!("{}{name} {} = ", self.signature(name, role, "Bool"), self.names(role));
        let mut pieces = vec![Piece::Text(head)];
        for conjunct in conjuncts {
            pieces.extend((pieces.len() > 1).then(|| Piece::Text(" && ".to_owned())));
            pieces.push(Piece::Term(conjunct));
        }
        Term { ty: None, pieces }
    }

    /// A conjunct about one of the variables, with no regard to what the operation does.
    pub(super) fn blind_conjunct(
        &self,
        role: Role,
        variable: (&str, &str),
        expander: &mut Expander,
    ) -> Option<Term> {
        let (subject, ty) = self.subject(role, variable, 10, expander);
        let pattern = choose_conjunct("about", &ty, expander)?;
        let pattern = pattern.replace("@x", &subject).replace("@t", &ty);
        let scope = self.scope(role, variable.0, u32::from(expander.chance(25)));
        Some(expander.expand(&pattern, "Bool", &scope))
    }

    /// A conjunct of a precondition that looks at one of the variables, and is never `False`.
    pub(super) fn truism(&self, variable: (&str, &str), expander: &mut Expander) -> Option<Term> {
        let (subject, ty) = self.subject(Role::Pre, variable, 25, expander);
        let pattern = choose_conjunct("always", &ty, expander)?.replace("@x", &subject);
        Some(expander.expand(&pattern, "Bool", &Scope { entries: Vec::new(), depth: 0 }))
    }

    /// The text and the type of what a conjunct is about: the variable or, with a chance of
    /// `percent`, what an earlier operation makes of the variables.
    fn subject(
        &self,
        role: Role,
        (name, ty): (&str, &str),
        percent: u32,
        expander: &mut Expander,
    ) -> (String, String) {
        if expander.chance(percent)
            && let Some(call) = expander.rng.choice(&expander.calls)
        {
            let (pattern, ty) = (call.pattern.clone(), call.ty.clone());
            return (expander.expand(&pattern, &ty, &self.scope(role, "", 0)).to_string(), ty);
        }
        (name.to_owned(), ty.to_owned())
    }

    fn scope(&self, role: Role, without: &str, depth: u32) -> Scope {
        let others = self.variables(role).into_iter().filter(|&(name, _)| name != without);
        Scope { entries: others.map(|(name, ty)| (name.into(), ty.into())).collect(), depth }
    }

    /// Fills in what the templates of callers, clients, feeders and properties have in common.
    pub(super) fn spell_out(&self, template: &str) -> String {
        let variables = self.variables(Role::Pre);
        let names = self.names(Role::Pre);
        let scope: String =
            variables.iter().map(|(name, ty)| format!("; {name} :: {ty}")).collect();
        let others: Vec<String> =
            variables.iter().map(|(_, ty)| format!("«{ty}{scope}»")).collect();
        let mixed = |(name, ty): &(&str, &str)| {
            let doomed = format!(
                "⟦(failed :: {ty})¦(head [] :: {ty})¦(if «Bool{scope}» then {name} else failed)⟧"
            );
            let constant = GRAMMAR.simplest(ty);
            format!("⟦{name}¦«{ty}»¦{constant}¦{constant}¦{doomed}¦{doomed}⟧")
        };
        let mixed: Vec<String> = variables.iter().map(mixed).collect();
        let types: String = variables.iter().map(|(_, ty)| format!("{ty} -> ")).collect();
        template
            .replace("; @scope", &scope)
            .replace("@others", &others.join(" "))
            .replace("@mixed", &mixed.join(" "))
            .replace("@call", &format!("({} {names})", self.name))
            .replace("@names", &names)
            .replace("@types ", &types)
            .replace("@op", &self.name)
    }

    /// Patterns for calls: bare, partial, and behind a test that implies `precondition` or nearly.
    pub(super) fn calls(&self, precondition: &[Term], expander: &mut Expander) -> Vec<Production> {
        let Operation { name, result, .. } = self;
        let call = |parameters: &[String]| match parameters {
            [] => name.clone(),
            _ => format!("({name} «{}»)", parameters.join("» «")),
        };
        let mut calls = vec![(result.clone(), 3, call(&self.parameters))];
        if let Some((last, others)) = self.parameters.split_last() {
            calls.push((format!("({last} -> {result})"), 1, call(others)));
        }
        if self.has_precondition && !self.parameters.is_empty() {
            let fresh = |text: &str| {
                replace_tokens(text, |token| {
                    PARAMETERS.contains(&token).then(|| format!("%{token}"))
                })
            };
            let names = fresh(&self.names(Role::Pre));
            let bind = |(name, ty): &(&str, &str)| format!("%{name} = «{ty}»");
            let bindings =
                self.variables(Role::Pre).iter().map(bind).collect::<Vec<_>>().join("; ");
            let mut tests = vec![(3, format!("{name}'pre {names}"))];
            if !precondition.is_empty() {
                let conjuncts: Vec<String> = precondition.iter().map(Term::to_string).collect();
                let mut test = fresh(&conjuncts.join(" && "));
                tests.push((5, test.clone()));
                mutate::slip(vec![&mut test], &mut expander.rng);
                tests.push((3, test));
            }
            for (weight, test) in tests {
                let call = format!("if {test} then {name} {names} else «{result}»");
                calls.push((result.clone(), weight, format!("(let {{ {bindings} }} in {call})")));
            }
        }
        let production = |(ty, weight, pattern)| Production { ty, weight, wild: false, pattern };
        calls.into_iter().map(production).collect()
    }
}

/// A pattern from the section `kind ty`, or from the one of that kind for any type.
fn choose_conjunct(kind: &str, ty: &str, expander: &mut Expander) -> Option<&'static str> {
    let (sections, wild) = ([format!("{kind} {ty}"), format!("{kind} @a")], expander.wild);
    let conjuncts = GRAMMAR.expressions.iter().filter(|it| sections.contains(&it.ty));
    let conjuncts = conjuncts.filter(|it| wild || !it.wild);
    expander.weighted(conjuncts.map(|it| (it.weight, it.pattern.as_str())))
}
