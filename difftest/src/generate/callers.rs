//! Operations that are written around another, so that the verifier has something to prove of it.

use contracts_transform::names::Role;

use super::operation::Operation;
use super::{Draft, GRAMMAR, fit};
use crate::case::{Term, replace_tokens};

impl Draft {
    /// A caller that establishes the precondition of `callee`, or seems to. It has `conjuncts`,
    /// each with the variable that it is about.
    pub(super) fn add_caller(&mut self, callee: &Operation, conjuncts: &[(&str, Term)]) {
        let mut pattern = self.choose(&GRAMMAR.callers).to_owned();
        if pattern.contains("@fed") {
            let (feeders, arguments) = self.feeders(callee, conjuncts);
            pattern = feeders + &pattern.replace("@fed", &arguments);
        }
        let variables = callee.variables(Role::Pre);
        let first = variables.iter().find(|(name, _)| *name == conjuncts[0].0);
        for (place, variable) in [("@first", first), ("@last", variables.last())] {
            if let Some((name, ty)) = variable {
                pattern = pattern.replace(&format!("{place}Type"), ty).replace(place, name);
            }
        }
        let unifiable = variables.into_iter().filter(|(_, ty)| fit::has_equality(ty));
        let guard = match self.expander.rng.choice(unifiable.collect::<Vec<_>>()) {
            Some((variable, ty)) => format!("({variable} =:= «{ty}») &> "),
            None => String::new(),
        };
        let pattern = pattern.replace("@unified", &guard);
        let test = conjunction(conjuncts.iter().map(|(_, term)| term));
        let pattern = callee.spell_out(&pattern).replace("@test", &test);
        let (group, operations) = self.declarations(&pattern, &callee.result, 1);
        if let Some(caller) = operations.last() {
            let calls = caller.calls(&[], &mut self.expander);
            self.expander.calls.extend(calls);
        }
        self.groups.push(group);
    }

    /// The patterns of operations that each give one argument, and the arguments that call them.
    fn feeders(&mut self, callee: &Operation, conjuncts: &[(&str, Term)]) -> (String, String) {
        let (mut declarations, mut arguments) = (String::new(), Vec::new());
        for (variable, ty) in callee.variables(Role::Pre) {
            let own = conjuncts.iter().filter(|(subject, _)| *subject == variable);
            let test = conjunction(own.map(|(_, term)| term));
            if test.is_empty() || self.expander.chance(10) {
                arguments.push(variable.to_owned());
                continue;
            }
            let promise = replace_tokens(&test, |it| (it == variable).then(|| "r".to_owned()));
            let name = format!("%feed{}", variable.to_uppercase());
            let feeder = self.choose(&GRAMMAR.feeders).replace("%feed", &name);
            let feeder = feeder.replace("@test", &test).replace("@promise", &promise);
            declarations += &feeder.replace("@ownType", ty).replace("@own", variable);
            declarations += "\n\n";
            arguments.push(format!("({name} @names)"));
        }
        (declarations, arguments.join(" "))
    }

    /// An operation that needs `facts` of `callee` as its precondition, and one that calls it.
    pub(super) fn add_client(&mut self, callee: &Operation, facts: Vec<Term>) {
        if facts.is_empty() {
            return;
        }
        let (names, with_result) = (callee.names(Role::Pre), callee.names(Role::Post));
        let need = format!("{}Need", callee.name);
        let mut pattern = callee.signature(&need, Role::Post, "Int");
        pattern += &format!("{need} {with_result} = ⟦0¦0¦r `seq` 0¦«Int; @scope; r :: @a»⟧\n\n");
        pattern += &callee.signature("%use", Role::Pre, "Int");
        pattern += &self.choose(&GRAMMAR.clients).replace("%need", &need);
        if callee.has_precondition && self.expander.chance(85) {
            let signature = callee.signature("%use'pre", Role::Pre, "Bool");
            pattern += &format!("\n\n{signature}%use'pre {names} = {}'pre {names}", callee.name);
        }
        let (mut group, _) = self.declarations(&callee.spell_out(&pattern), &callee.result, 1);
        group.push(callee.predicate(&format!("{need}'pre"), Role::Post, facts));
        self.groups.push(group);
    }

    /// A property that claims `facts` of `subject`, or less. The verifier may use it once proved.
    pub(super) fn add_property(&mut self, subject: &Operation, facts: &[Term]) {
        if facts.is_empty() {
            return;
        }
        let claim = conjunction(facts);
        let inlined = replace_tokens(&claim, |it| (it == "r").then(|| "@call".to_owned()));
        let claim = format!("⟦({inlined})¦(let {{ r = @call }} in {claim})⟧");
        let premise = if subject.has_precondition { "⟦@op'pre @names ==> ¦⟧" } else { "" };
        let property = self.choose(&GRAMMAR.properties).replace("@claim", &claim);
        let pattern = format!("@opLaw :: @types Prop\n@opLaw @names = {premise}{property}");
        let (group, _) = self.declarations(&subject.spell_out(&pattern), &subject.result, 1);
        self.groups.push(group);
    }
}

fn conjunction<'a>(conjuncts: impl IntoIterator<Item = &'a Term>) -> String {
    conjuncts.into_iter().map(Term::to_string).collect::<Vec<_>>().join(" && ")
}
