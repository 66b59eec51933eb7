//! Simplifies terms by the functions' rules, the lemmas and the hypotheses, and notes each step.
//!
//! ```text
//! length (rev (x : xs))  →  length (rev xs ++ [x])  →  length (rev xs) + 1
//!                     by the rule of rev         by a lemma, and the rule of length
//! ```
//!
//! A recursive function is unfolded only where that uses up a constructor, so this ends.

use std::rc::Rc;

use absem::{Aspect, Op, Sort, Term};
use flatcurry_parse::with_stack;
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::arithmetic;
use super::lemma::{Lemma, Usage};
use super::symbols::{Definition, Symbols};
use super::terms::{atom, is_constructed, is_variable, order, replaced, selected_from};
use crate::generator::callee_of;
use crate::proof::Step;

/// How many rules are applied in all, and how many within each other.
const FUEL: usize = 1500;
const NESTING: usize = 40;

pub(super) struct Rewriter<'a> {
    pub(super) symbols: &'a Symbols<'a>,
    lemmas: Vec<Rc<Lemma>>,
    spared: Option<FuncId>,
    /// What the hypotheses say that a term is.
    known: FxHashMap<Term, Term>,
    done: FxHashMap<Term, Term>,
    pub(super) steps: IndexSet<Step, FxBuildHasher>,
    fuel: usize,
    nesting: usize,
    /// Whether rules have applied within each other up to the limit.
    pub(super) has_run_away: bool,
}

/// What keeps an application from being unfolded.
pub(super) struct Blocked {
    /// The term whose constructor is not known.
    pub(super) on: Term,
    /// Whether another argument has its constructor already, as in `atMost (S m) n`.
    pub(super) is_partly_matched: bool,
}

enum Unfolding {
    Body(Term),
    Blocked(Blocked),
    Opaque,
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(symbols: &'a Symbols<'a>, lemmas: Vec<Rc<Lemma>>) -> Rewriter<'a> {
        let (known, done, steps) =
            (FxHashMap::default(), FxHashMap::default(), IndexSet::default());
        Rewriter {
            symbols,
            lemmas,
            spared: None,
            known,
            done,
            steps,
            fuel: FUEL,
            nesting: 0,
            has_run_away: false,
        }
    }

    /// Unfolds only the base cases of `function`: its other calls are for the induction hypothesis.
    pub(super) fn sparing(self, function: Option<FuncId>) -> Rewriter<'a> {
        Rewriter { spared: function, ..self }
    }

    /// A measure of the work done.
    pub(super) fn work(&self) -> usize {
        self.done.len() + FUEL - self.fuel
    }

    /// Takes a literal in normal form for true from now on.
    pub(super) fn assume(&mut self, literal: &Term) {
        let data = &self.symbols.semantics.data;
        let (atom, holds) = atom(literal);
        self.done.clear();
        self.known.insert(atom.clone(), Term::bool(holds));
        match (atom.op(), atom.args()) {
            (Op::Eq, [term, value]) if holds && is_constructed(value) && !value.contains(term) => {
                self.known.insert(term.clone(), value.clone());
            }
            (Op::Is(id), [subject]) if holds => {
                for (other, fields) in data.constructors(subject.sort()) {
                    self.known.insert(data.destruct(*other, subject).0, Term::bool(other == id));
                    if other == id && fields.is_empty() {
                        self.known
                            .insert(subject.clone(), data.construct(subject.sort(), *id, &[]));
                    }
                }
            }
            _ => {}
        }
    }

    /// Whether the literal says what a variable is, so that it can be replaced. A variable of a
    /// recursive sort stays, or its fields would be tested in their turn, without end.
    pub(super) fn solves_variable(&self, literal: &Term) -> bool {
        let (atom, holds) = atom(literal);
        match (atom.op(), atom.args()) {
            (Op::Eq, [a, b]) => {
                holds && ((is_variable(b) && !a.contains(b)) || (is_variable(a) && !b.contains(a)))
            }
            (Op::Is(id), [subject]) if is_variable(subject) => {
                let all = self.symbols.semantics.data.constructors(subject.sort()).iter();
                let left: Vec<_> = all.filter(|(other, _)| (other == id) == holds).collect();
                matches!(left[..], [(_, fields)] if fields.is_empty() || !self.is_recursive(subject.sort()))
            }
            _ => false,
        }
    }

    pub(super) fn is_recursive(&self, sort: Sort) -> bool {
        self.symbols.semantics.data.is_recursive(sort)
    }

    pub(super) fn normal(&mut self, term: &Term) -> Term {
        if let Some(done) = self.done.get(term) {
            return done.clone();
        }
        let result = with_stack(|| self.rewrite(term));
        self.done.insert(term.clone(), result.clone());
        result
    }

    pub(super) fn blocked(&mut self, term: &Term) -> Option<Blocked> {
        if let Unfolding::Blocked(blocked) = self.unfolding(term) { Some(blocked) } else { None }
    }

    /// The variable whose constructor would let `term` be evaluated further.
    pub(super) fn blocking_variable(&mut self, term: &Term) -> Option<Term> {
        let term = selected_from(term);
        if is_variable(term) {
            return matches!(term.sort(), Sort::Data(_)).then(|| term.clone());
        }
        let blocked = self.blocked(term)?;
        self.blocking_variable(&blocked.on)
    }

    /// Whether the hypotheses tell the constructor of `term`.
    pub(super) fn knows_constructor(&self, term: &Term) -> bool {
        let data = &self.symbols.semantics.data;
        let mut tests =
            data.constructors(term.sort()).iter().map(|(id, _)| data.destruct(*id, term).0);
        tests.any(|test| self.known.contains_key(&test))
    }

    /// The body for an application, whether or not that is progress.
    pub(super) fn unfolded(&mut self, term: &Term) -> Option<Term> {
        let body = match term.op() {
            Op::Call(function, aspect, _) => {
                body(&*self.symbols.definition(*function)?, *aspect, term)
            }
            _ => self.symbols.semantics.unfolded_builtin(term)?,
        };
        self.steps.insert(Step::Unfold(term.clone()));
        Some(body)
    }

    fn rewrite(&mut self, term: &Term) -> Term {
        if let Some(value) = self.known.get(term).cloned() {
            return self.go_on(term, &value);
        }
        let rebuilt = match (term.op(), term.args()) {
            (Op::Ite, [test, yes, no]) => match self.normal(test) {
                test if test.is_true() => return self.normal(yes),
                test if test.is_false() => return self.normal(no),
                test => test.ite(&self.normal(yes), &self.normal(no)),
            },
            (Op::And | Op::Or, operands) => self.junction(term, operands),
            (_, []) => term.clone(),
            (_, args) => term.rebuilt(args.iter().map(|arg| self.normal(arg)).collect()),
        };
        let rebuilt = if rebuilt == *term { self.in_canonical_form(term) } else { rebuilt };
        if rebuilt != *term {
            return self.go_on(term, &rebuilt);
        }
        self.has_run_away |= self.nesting >= NESTING;
        if !term.is_application() || self.fuel == 0 || self.nesting >= NESTING {
            return rebuilt;
        }
        let next = match self.unfolding(term) {
            Unfolding::Body(body) => Some((Step::Unfold(term.clone()), body)),
            _ => self.by_lemma(term),
        };
        let Some((step, next)) = next else { return rebuilt };
        self.steps.insert(step);
        self.nesting += 1;
        let result = self.go_on(term, &next);
        self.nesting -= 1;
        result
    }

    /// `next` equals `term`, and is simplified in its turn while there is fuel.
    fn go_on(&mut self, term: &Term, next: &Term) -> Term {
        if self.fuel == 0 || term == next {
            return next.clone();
        }
        self.fuel -= 1;
        self.normal(next)
    }

    fn junction(&mut self, term: &Term, operands: &[Term]) -> Term {
        let deciding = Term::bool(*term.op() == Op::Or);
        let mut normal = Vec::new();
        for operand in operands {
            normal.push(self.normal(operand));
            if normal.last() == Some(&deciding) {
                return deciding;
            }
        }
        term.rebuilt(normal)
    }

    fn in_canonical_form(&self, term: &Term) -> Term {
        let data = &self.symbols.semantics.data;
        match (term.op(), term.args()) {
            (Op::Add | Op::Sub | Op::Eq | Op::Le, [a, _]) if a.sort() == Sort::Int => {
                arithmetic::normalized(term).unwrap_or_else(|| term.clone())
            }
            (Op::Mul, [a, b]) if term.is_product() && order(a, b).is_gt() => b.times(a),
            (Op::Eq, [a, b]) => {
                let goes_right = |it: &Term| is_constructed(it);
                if goes_right(a) || (!goes_right(b) && order(a, b).is_lt()) {
                    return if goes_right(b) { term.clone() } else { b.equals(a) };
                }
                match b.op() {
                    Op::Cons(id) if b.args().is_empty() => data.destruct(*id, a).0,
                    _ => term.clone(),
                }
            }
            (Op::Count, [list, element]) if *list.op() == Op::Ite => {
                let [test, yes, no] = list.args() else { return term.clone() };
                test.ite(&data.count(yes, element), &data.count(no, element))
            }
            // What is left of a match that gives its subject back.
            (Op::Ite, [test, yes, no]) => match (test.op(), yes.op()) {
                (Op::Is(id), Op::Cons(own))
                    if id == own && yes.args().is_empty() && test.args()[0] == *no =>
                {
                    no.clone()
                }
                _ => term.clone(),
            },
            (Op::Is(id), [subject]) => match data.constructors(subject.sort()) {
                [(first, _), (second, _)] if second == id && !data.is_endless(subject.sort()) => {
                    data.destruct(*first, subject).0.not()
                }
                _ => term.clone(),
            },
            _ => term.clone(),
        }
    }

    fn by_lemma(&self, term: &Term) -> Option<(Step, Term)> {
        self.lemmas.iter().find_map(|lemma| {
            let Usage::Rewrite { from, to, is_permutative } = &lemma.usage else { return None };
            let mut bound = Vec::new();
            if !from.matches(term, &mut bound) {
                return None;
            }
            let args: Vec<Term> = bound.into_iter().collect::<Option<_>>()?;
            let next = to.with(&args);
            let loops = next.contains(term) || (*is_permutative && order(&next, term).is_ge());
            (!loops).then_some((Step::Instance(lemma.source, args), next))
        })
    }

    fn unfolding(&mut self, term: &Term) -> Unfolding {
        match (term.op(), term.args()) {
            (Op::Call(function, aspect, _), _) => match self.symbols.definition(*function) {
                Some(definition) => self.unfolding_of_call(term, *aspect, &definition),
                None => Unfolding::Opaque,
            },
            (_, [subject, ..]) if term.is_application() && !is_constructed(subject) => {
                Unfolding::Blocked(Blocked { on: subject.clone(), is_partly_matched: false })
            }
            _ => self
                .symbols
                .semantics
                .unfolded_builtin(term)
                .map_or(Unfolding::Opaque, Unfolding::Body),
        }
    }

    fn unfolding_of_call(
        &mut self,
        term: &Term,
        aspect: Aspect,
        definition: &Definition,
    ) -> Unfolding {
        let args = term.args();
        if !definition.is_recursive {
            return Unfolding::Body(body(definition, aspect, term));
        }
        let guard = definition.guard.as_ref().map(|guard| guard.with(args));
        let answer = guard.as_ref().map(|guard| self.normal(guard)).filter(Term::is_literal);
        let inspected: Vec<Term> =
            definition.inspected.iter().map(|path| path.with(args)).collect();
        let is_matched = inspected.iter().any(is_constructed);
        if !is_matched && answer.is_none() {
            let blocked = |on: &Term| Blocked { on: on.clone(), is_partly_matched: false };
            return inspected.first().map(blocked).map_or(Unfolding::Opaque, Unfolding::Blocked);
        }

        let mut body = body(definition, aspect, term);
        if let Some((guard, answer)) = guard.zip(answer.as_ref()) {
            let (test, is_plain) = atom(&guard);
            body = replaced(&body, test, &if is_plain { answer.clone() } else { answer.not() });
        }
        let semantics = self.symbols.semantics;
        let is_own = |call: &&Term| {
            callee_of(call).zip(callee_of(term)).is_some_and(|(a, b)| semantics.share_group(a, b))
                && !args.iter().any(|arg| arg.contains(call))
        };
        let recursive: Vec<&Term> = body.subterms().filter(is_own).collect();
        if callee_of(term) == self.spared && !recursive.is_empty() {
            return Unfolding::Opaque;
        }
        let consumes =
            args.iter().zip(&definition.is_consumed).any(|(arg, &it)| it && is_constructed(arg));
        let is_taken_apart = |path: &&Term| {
            let mut parts = recursive.iter().flat_map(|call| call.subterms());
            parts.any(|it| matches!(it.op(), Op::Field(..)) && it.args()[0] == **path)
        };
        // A call that matches on what another has yet to make, as `decode (snd (next bits))` does.
        let waits = |call: &&Term| {
            let is_made = |path: &Term| selected_from(&path.with(call.args())).is_application();
            callee_of(call) == callee_of(term) && definition.inspected.iter().any(is_made)
        };
        let mut open = inspected.iter().filter(|path| !is_constructed(path) && body.contains(path));
        // A test that is still open may stay in the body, unless the recursion needs its fields.
        let blocker = match open.clone().any(|path| is_taken_apart(&path)) {
            true => open.next(),
            false if recursive.is_empty() || consumes => return Unfolding::Body(body),
            false if is_matched && open.clone().next().is_none() && recursive.iter().all(waits) => {
                return Unfolding::Body(body);
            }
            false if answer.is_some() && !definition.is_consumed.contains(&true) => {
                return Unfolding::Body(body);
            }
            false => open.next(),
        };
        let blocked = |on: &Term| Blocked { on: on.clone(), is_partly_matched: is_matched };
        blocker.map(blocked).map_or(Unfolding::Opaque, Unfolding::Blocked)
    }
}

fn body(definition: &Definition, aspect: Aspect, call: &Term) -> Term {
    if aspect == Aspect::Value { &definition.value } else { &definition.has_value }
        .with(call.args())
}
