//! Generates well-typed Curry programs with contracts.
//!
//! A program mixes idioms, which come with contracts, and random operations. Those are run on
//! samples first, to fit postconditions to them and to write callers that lean on what they return.

mod fit;
mod grammar;
mod mutate;
mod operation;
mod pattern;

use contracts_transform::names::Role;
use eval::Value;

use crate::case::{Case, Term, replace_tokens, tokens};
use fit::{Fitter, Samples};
pub(crate) use grammar::GRAMMAR;
use operation::Operation;
use pattern::{Expander, Scope};

/// A program that has no fitted contracts yet.
pub(crate) struct Draft {
    expander: Expander,
    /// The declarations that belong together; the first group is the support.
    groups: Vec<Vec<Term>>,
    /// The random operations, each with the index of its group.
    unfitted: Vec<(Operation, usize)>,
}

impl Draft {
    /// `size` counts idioms and random operations.
    pub(crate) fn new(seed: u64, size: usize) -> Draft {
        let support = GRAMMAR.support.split("\n\n").map(|text| Term::text(None, text)).collect();
        let mut draft =
            Draft { expander: Expander::new(seed), groups: vec![support], unfitted: Vec::new() };
        let mut idioms: Vec<_> = GRAMMAR.idioms.iter().collect();
        for _ in 0..size {
            let expander = &mut draft.expander;
            expander.wild = expander.chance(45);
            let weights = idioms.iter().enumerate().map(|(index, idiom)| (idiom.weight, index));
            match expander.weighted(weights) {
                Some(index) if expander.chance(20) => {
                    draft.add_idiom(&idioms.remove(index).pattern)
                }
                _ => draft.add_random_operation(),
            }
        }
        draft
    }

    /// The operations to take samples of, and a program that has them, for the front end alone.
    pub(crate) fn to_sample(&self) -> (Vec<&str>, Case) {
        let names: Vec<&str> = self.unfitted.iter().map(|(it, _)| it.name.as_str()).collect();
        let case = Case { declarations: self.groups.concat(), imported: 0 };
        let case = case.needed_by(names.iter().copied());
        (names, case)
    }

    /// `samples` has, for each operation of [`Draft::to_sample`], rows of arguments and a result.
    pub(crate) fn finish(mut self, samples: Vec<Vec<Vec<Value>>>) -> Case {
        for ((operation, group), rows) in
            std::mem::take(&mut self.unfitted).into_iter().zip(samples)
        {
            let (names, types) = operation.variables(Role::Post).into_iter().unzip();
            let fitter = Fitter::new(&Samples { names, types, rows });
            self.expander.wild = self.expander.chance(30);
            let mut facts = Vec::new();
            if self.expander.chance(78) {
                facts = self.facts(&operation, &fitter);
                if !facts.is_empty() {
                    self.groups[group].push(operation.contract(Role::Post, facts.clone()));
                }
            }
            if self.expander.chance(35) {
                // A fact that no contract states has to be inferred.
                if facts.is_empty() || self.expander.chance(25) {
                    facts = self.facts(&operation, &fitter);
                }
                self.add_client(&operation, facts);
            }
        }
        let own: Vec<String> = self.groups[1..].iter().flatten().map(Term::to_string).collect();
        let has_two_modules = self.expander.chance(30);
        let split = if has_two_modules { self.expander.rng.usize(..self.groups.len()) } else { 0 };
        let imported = self.groups[..split].iter().map(Vec::len).sum();
        let case = Case { declarations: self.groups.concat(), imported };
        case.needed_by(own.iter().flat_map(|text| tokens(text)))
    }

    fn add_idiom(&mut self, pattern: &str) {
        let (mut group, operations) = self.declarations(pattern, "Int", 1);
        for _ in 0..self.expander.weighted([(5, 0), (4, 1), (1, 2)]).unwrap_or(0) {
            mutate::slip(
                group.iter_mut().flat_map(Term::texts_mut).collect(),
                &mut self.expander.rng,
            );
        }
        for operation in operations {
            let calls = operation.calls(&[], &mut self.expander);
            self.expander.calls.extend(calls);
        }
        self.groups.push(group);
    }

    fn add_random_operation(&mut self) {
        let skeletons = GRAMMAR.skeletons.iter().map(|it| (it.weight, &it.pattern));
        let Some(pattern) = self.expander.weighted(skeletons) else { return };
        let result = self.expander.any_type();
        let depth = self.expander.weighted([(5, 1), (6, 2), (1, 3)]).unwrap_or(1);
        let (mut group, operations) = self.declarations(pattern, result, depth);
        if let ([operation], Some(rules)) = (operations.as_slice(), group.first())
            && fit::has_equality(&operation.result)
            && self.expander.chance(8)
        {
            group.push(self.specification(operation, rules));
        }
        for mut operation in operations {
            let mut conjuncts = Vec::new();
            if !operation.has_precondition && self.expander.chance(45) {
                for _ in 0..self.expander.weighted([(6, 1), (3, 2), (1, 3)]).unwrap_or(1) {
                    conjuncts.extend(operation.blind_conjunct(Role::Pre, &mut self.expander));
                }
            }
            if !conjuncts.is_empty() {
                operation.has_precondition = true;
                group.push(operation.contract(Role::Pre, conjuncts.clone()));
            }
            let calls = operation.calls(&conjuncts, &mut self.expander);
            self.expander.calls.extend(calls);
            self.unfitted.push((operation, self.groups.len()));
        }
        self.groups.push(group);
    }

    fn declarations(&mut self, pattern: &str, ty: &str, depth: u32) -> (Vec<Term>, Vec<Operation>) {
        let text = self.expander.instantiate(pattern, ty);
        let scope = Scope { entries: Vec::new(), depth };
        let fill =
            |block: &str| Term { ty: None, pieces: self.expander.fill(block.trim_end(), &scope) };
        let operations =
            text.split("\n\n").filter_map(|block| Operation::declared_by(block, &text));
        (text.split("\n\n").map(fill).collect(), operations.collect())
    }

    /// The operation's own rules again, perhaps with a slip.
    fn specification(&mut self, operation: &Operation, rules: &Term) -> Term {
        let mut rules = rules.clone();
        for text in rules.texts_mut() {
            *text = replace_tokens(text, |it| (it == operation.name).then(|| format!("{it}'spec")));
        }
        if self.expander.chance(40) {
            mutate::slip(rules.texts_mut(), &mut self.expander.rng);
        }
        rules
    }

    fn facts(&mut self, operation: &Operation, fitter: &Fitter) -> Vec<Term> {
        // Some operations come later than this one, perhaps in the other module.
        let calls = std::mem::take(&mut self.expander.calls);
        let mut facts = Vec::new();
        for _ in 0..self.expander.weighted([(5, 1), (3, 2), (1, 3)]).unwrap_or(1) {
            let nearly = self.expander.chance(15);
            let fitted = fitter.fact(nearly, &mut self.expander.rng);
            facts.extend(match fitted {
                Some(fact) if self.expander.chance(94) => Some(Term::text(Some("Bool"), fact)),
                _ => operation.blind_conjunct(Role::Post, &mut self.expander),
            });
        }
        self.expander.calls = calls;
        facts
    }

    /// An operation that needs `facts` of `callee` as its precondition, and one that calls it.
    fn add_client(&mut self, callee: &Operation, facts: Vec<Term>) {
        let clients = GRAMMAR.clients.iter().map(|it| (it.weight, &it.pattern));
        let Some(client) = self.expander.weighted(clients).filter(|_| !facts.is_empty()) else {
            return;
        };
        let (names, with_result) = (callee.names(Role::Pre), callee.names(Role::Post));
        let need = format!("{}Need", callee.name);
        let mut pattern = callee.signature(&need, Role::Post, "Int");
        pattern += &format!("{need} {with_result} = ⟦0¦0¦r `seq` 0¦«Int; @scope; r :: @a»⟧\n\n");
        pattern += &callee.signature("%use", Role::Pre, "Int");
        pattern += &client.replace("%need", &need);
        if callee.has_precondition && self.expander.chance(85) {
            let signature = callee.signature("%use'pre", Role::Pre, "Bool");
            pattern += &format!("\n\n{signature}%use'pre {names} = {}'pre {names}", callee.name);
        }
        let scope =
            callee.variables(Role::Pre).into_iter().map(|(name, ty)| format!("{name} :: {ty}"));
        let pattern = pattern
            .replace("@scope", &scope.collect::<Vec<_>>().join("; "))
            .replace("@call", &format!("({} {names})", callee.name))
            .replace("@names", &names);
        let (mut group, _) = self.declarations(&pattern, &callee.result, 1);
        group.push(callee.predicate(&format!("{need}'pre"), Role::Post, facts));
        self.groups.push(group);
    }
}
