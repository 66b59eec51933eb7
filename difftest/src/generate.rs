//! Generates well-typed Curry programs with contracts.
//!
//! A program mixes idioms, which come with contracts, and random operations. Those are run on
//! samples first, to fit postconditions to them and to write callers that lean on what they return.

mod callers;
mod fit;
mod grammar;
mod mutate;
mod operation;
mod pattern;

use contracts_transform::names::{self, Role};
use reference::Value;

use crate::case::{Case, Layout, Term, replace_tokens, tokens};
use fit::{Fitter, Samples};
pub(crate) use grammar::GRAMMAR;
use grammar::Template;
use operation::Operation;
use pattern::{Expander, Scope};

/// A program that has no fitted contracts yet.
pub(crate) struct Draft {
    expander: Expander,
    /// The declarations that belong together; the first group is the support.
    groups: Vec<Vec<Term>>,
    /// The random operations, each with the index of its group.
    unfitted: Vec<(Operation, usize)>,
    /// Whether there are properties, which make a program slower to compile.
    has_properties: bool,
}

impl Draft {
    /// `size` counts idioms and random operations.
    pub(crate) fn new(seed: u64, size: usize) -> Draft {
        let mut expander = Expander::new(seed);
        let mut support: Vec<Term> =
            GRAMMAR.support.split("\n\n").map(|text| Term::text(None, text)).collect();
        for template in &GRAMMAR.instances {
            support.push(Term::text(None, expander.instantiate(&template.pattern, "Int")));
        }
        let has_properties = expander.chance(25);
        let mut draft =
            Draft { expander, groups: vec![support], unfitted: Vec::new(), has_properties };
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
        let case = Case { declarations: self.groups.concat(), layout: Layout::default() };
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
            let has_property = self.has_properties && self.expander.chance(35);
            if has_property || self.expander.chance(30) {
                // A fact that no contract states has to be inferred.
                if facts.is_empty() || self.expander.chance(25) {
                    facts = self.facts(&operation, &fitter);
                }
                if has_property {
                    self.add_property(&operation, &facts);
                }
                self.add_client(&operation, facts);
            }
        }
        let own: Vec<String> = self.groups[1..].iter().flatten().map(Term::to_string).collect();
        let case = Case { layout: self.layout(), declarations: self.groups.concat() };
        case.needed_by(own.iter().flat_map(|text| tokens(text)))
    }

    fn layout(&mut self) -> Layout {
        let expander = &mut self.expander;
        let split = if expander.chance(20) { expander.rng.usize(..self.groups.len()) } else { 0 };
        Layout {
            imported: self.groups[..split].iter().map(Vec::len).sum(),
            is_reexported: expander.chance(60),
            has_spec_module: expander.chance(8),
            option: expander.weighted([(90, None), (7, Some("-t")), (3, Some("-e"))]).flatten(),
        }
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
        let pattern = self.choose(&GRAMMAR.skeletons);
        let result = self.expander.any_type();
        let depth = self.expander.weighted([(5, 1), (6, 2), (1, 3)]).unwrap_or(1);
        let (mut group, operations) = self.declarations(pattern, result, depth);
        if let ([operation], Some(rules)) = (operations.as_slice(), group.first())
            && fit::has_equality(&operation.result)
            && !pattern.contains("'default")
            && !pattern.contains("DET")
            && self.expander.chance(8)
        {
            group.push(self.specification(operation, rules));
        }
        let (index, mut guarded) = (self.groups.len(), Vec::new());
        for mut operation in operations {
            let mut conjuncts = Vec::new();
            if !operation.has_precondition && self.expander.chance(50) {
                conjuncts = self.blind_conjuncts(&operation);
            }
            let terms: Vec<Term> = conjuncts.iter().map(|(_, term)| term.clone()).collect();
            if !conjuncts.is_empty() {
                operation.has_precondition = true;
                group.push(operation.contract(Role::Pre, terms.clone()));
                if self.expander.chance(5) {
                    group.extend(self.contract_of_precondition(&operation));
                }
                guarded.push((operation.clone(), conjuncts));
            }
            let calls = operation.calls(&terms, &mut self.expander);
            self.expander.calls.extend(calls);
            self.unfitted.push((operation, index));
        }
        self.groups.push(group);
        for (operation, conjuncts) in guarded {
            if self.expander.chance(70) {
                self.add_caller(&operation, &conjuncts);
            }
        }
    }

    /// For a precondition: each with the variable that it is about. Two are often about the same.
    fn blind_conjuncts(&mut self, operation: &Operation) -> Vec<(&'static str, Term)> {
        let variables = operation.variables(Role::Pre);
        let (mut conjuncts, mut subject) = (Vec::new(), None);
        for _ in 0..self.expander.weighted([(5, 1), (4, 2), (1, 3)]).unwrap_or(1) {
            if subject.is_none() || self.expander.chance(80) {
                subject = self.expander.rng.choice(&variables).copied();
            }
            let Some(subject) = subject else { break };
            let conjunct = operation.blind_conjunct(Role::Pre, subject, &mut self.expander);
            let before = conjuncts.len();
            conjuncts.extend(conjunct.map(|term| (subject.0, term)));
            if self.expander.chance(25) {
                let other = self.expander.rng.choice(&variables).copied().unwrap_or(subject);
                let subject = if self.expander.chance(50) { subject } else { other };
                let place = if self.expander.chance(60) { before } else { conjuncts.len() };
                if let Some(truism) = operation.truism(subject, &mut self.expander) {
                    conjuncts.insert(place, (subject.0, truism));
                }
            }
        }
        conjuncts
    }

    fn contract_of_precondition(&mut self, operation: &Operation) -> Option<Term> {
        let name = names::contract_name(&operation.name, Role::Pre);
        let contract = Operation { name, result: "Bool".into(), ..operation.clone() };
        let (_, conjunct) = self.blind_conjuncts(&contract).pop()?;
        let role = if self.expander.chance(70) { Role::Pre } else { Role::Post };
        Some(contract.contract(role, vec![conjunct]))
    }

    fn choose(&mut self, templates: &'static [Template]) -> &'static str {
        let patterns = templates.iter().map(|it| (it.weight, it.pattern.as_str()));
        self.expander.weighted(patterns).unwrap_or_default()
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
                _ => {
                    let subject = self.expander.rng.choice(operation.variables(Role::Post));
                    subject
                        .and_then(|it| operation.blind_conjunct(Role::Post, it, &mut self.expander))
                }
            });
        }
        self.expander.calls = calls;
        facts
    }
}
