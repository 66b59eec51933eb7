//! One goal: what it assumes, what it must show, and which of that is open.
//!
//! The verifier proves a postcondition for all rules at once. Here each path through the rules is
//! judged alone, given the postconditions of its calls, as a person would go about it.

use absem::{Aspect, Call, Fork, Op, Seed, Term};
use flatcurry_parse::{Label, Text};
use indexmap::IndexSet;
use normalize::FuncId;

use crate::formulas::{bearing_on, conjuncts, is_about_evaluation, of_values};
use crate::layout::Line;
use crate::rules::{Origin, origin_of_call, origins};
use crate::source::{Source, user_name};
use crate::spelling::Spelling;
use crate::variables::Variables;

/// How the prover finds a claim, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    /// A sample meets the assumptions, and not the claim.
    False,
    Open,
    Proved,
}

/// The prover, as far as an explanation needs it.
pub trait Judge {
    /// One for each claim, about the parameters of `frame`. Without `searches`, it is quick.
    fn marks(
        &self,
        frame: FuncId,
        assumptions: &[Term],
        claims: &[Term],
        searches: bool,
    ) -> Vec<Mark>;

    /// Whether the formula follows from the rules of its functions alone.
    fn is_evident(&self, frame: FuncId, formula: &Term) -> bool;
}

pub(crate) struct State<'a> {
    source: &'a Source<'a>,
    frame: FuncId,
    pub(crate) origin: Origin<'a>,
    /// As the prover has them.
    assumptions: Vec<Term>,
    valid: Term,
    /// As the reader gets them.
    facts: Vec<Fact>,
    claims: Vec<(Term, Mark)>,
}

/// `premise ==> formula`
struct Fact {
    premise: Term,
    formula: Term,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    /// A literal in a pattern.
    Matched,
    /// The formula is a condition that is `False`.
    Failed,
    Postcondition(FuncId),
}

impl<'a> State<'a> {
    /// One for each path through the function. The conjuncts with the labels `proved` are.
    pub(crate) fn of_post(
        source: &'a Source<'a>,
        frame: FuncId,
        proved: &[Label],
    ) -> Vec<State<'a>> {
        let semantics = source.semantics;
        let (Some(post), Some(cases)) = (semantics.post(frame), semantics.cases(frame)) else {
            return Vec::new();
        };
        let mut states = Vec::new();
        for (case, origin) in cases.iter().zip(origins(source, frame, &cases)) {
            let args = semantics.parameters_and(frame, &case.value);
            let reading = post.read(&args, &[], Seed::of("goal"));
            let mut state = State::new(source, frame, origin, &reading.valid);
            state.assume(&semantics.precondition(frame), Kind::Plain);
            for fork in &case.forks {
                match fork {
                    Fork::Condition { condition, holds: false } => {
                        state.assume(condition, Kind::Failed)
                    }
                    Fork::Match(test) => state.assume(test, Kind::Matched),
                    _ => state.assume(&fork.test(), Kind::Plain),
                }
            }
            state.assumptions.push(case.evaluated.clone());
            let settled = reading.parts.iter().filter(|part| proved.contains(&part.label));
            state.assumptions.extend(settled.map(|part| part.valid.clone()));
            state.assume_postconditions(&[case.tests(), vec![case.value.clone()]].concat());
            states.push(state);
        }
        states
    }

    /// For a check whose `valid` is to follow from `assumptions`, as the formulas `proved` do.
    pub(crate) fn of_check(
        source: &'a Source<'a>,
        frame: FuncId,
        assumptions: &[Term],
        valid: &Term,
        proved: &[Term],
    ) -> State<'a> {
        let known = Term::all(assumptions.iter().cloned());
        let origin = origin_of_call(source, frame, &known.conjuncts());
        let mut state = State::new(source, frame, origin, valid);
        state.assume(&known, Kind::Plain);
        state.assumptions.extend(proved.iter().cloned());
        state.assume_postconditions(&[of_values(&known), of_values(valid)]);
        state
    }

    fn new(source: &'a Source<'a>, frame: FuncId, origin: Origin<'a>, valid: &Term) -> State<'a> {
        let claims =
            conjuncts(&of_values(valid)).into_iter().map(|it| (it, Mark::Proved)).collect();
        let valid = valid.clone();
        State { source, frame, origin, assumptions: Vec::new(), valid, facts: Vec::new(), claims }
    }

    fn assume(&mut self, formula: &Term, kind: Kind) {
        self.assumptions.push(if kind == Kind::Failed { formula.not() } else { formula.clone() });
        self.facts.push(Fact { premise: Term::bool(true), formula: of_values(formula), kind });
    }

    fn assume_postconditions(&mut self, terms: &[Term]) {
        let semantics = self.source.semantics;
        let is_value =
            |it: &&Term| matches!(it.op(), Op::Call(_, Aspect::Value | Aspect::Result, _));
        let values = terms.iter().flat_map(Term::subterms).filter(is_value);
        let mut calls: IndexSet<Call> = values.filter_map(|it| semantics.call_in(it)).collect();
        calls.sort_by_cached_key(|call| call.result().depth());
        for call in &calls {
            let Some(post) = semantics.post(call.function) else { continue };
            let pre = semantics.pre(call.function).map(|it| it.holds(call.args(), Seed::of(call)));
            let premise = of_values(&Term::all(pre));
            let holds = post.holds(&call.args_and_result(), Seed::of(call));
            self.assumptions.push(premise.implies(&holds));
            if semantics.share_group(call.function, self.frame) {
                self.assumptions.push(call.defined().and(&call.safe()));
            }
            let kind = Kind::Postcondition(call.function);
            self.facts.push(Fact { premise, formula: of_values(&holds), kind });
        }
    }

    /// Leaves out the premises of postconditions that are met.
    pub(crate) fn discharge_premises(&mut self, judge: &dyn Judge) {
        let premises: Vec<Term> = self.facts.iter().map(|it| it.premise.clone()).collect();
        let marks = judge.marks(self.frame, &self.assumptions, &premises, false);
        for (fact, mark) in self.facts.iter_mut().zip(marks) {
            if mark == Mark::Proved {
                fact.premise = Term::bool(true);
            }
        }
    }

    /// Marks each claim as if all calls had values. If all then hold, it asks for those values.
    pub(crate) fn judge(&mut self, judge: &dyn Judge, searches: bool) {
        let needs: Vec<Term> =
            self.valid.subterms().filter(|it| is_about_evaluation(it)).cloned().collect();
        let given = [&self.assumptions[..], &needs].concat();
        let claims: Vec<Term> = self.claims.iter().map(|(claim, _)| claim.clone()).collect();
        let marks = judge.marks(self.frame, &given, &claims, searches);
        self.claims = claims.into_iter().zip(marks).collect();
        if self.mark() == Mark::Proved && !needs.is_empty() {
            let given = [self.assumptions.clone(), vec![of_values(&self.valid)]].concat();
            let goals = [&needs[..], std::slice::from_ref(&self.valid)].concat();
            let mut marks = judge.marks(self.frame, &given, &goals, false);
            if marks.pop() != Some(Mark::Proved) {
                let open = needs.into_iter().zip(marks).filter(|(_, mark)| *mark != Mark::Proved);
                self.claims.extend(open.map(|(need, _)| (need, Mark::Open)));
            }
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        self.claims.iter().map(|(_, mark)| *mark).min().unwrap_or(Mark::Proved)
    }

    /// The heading first. Unless `shows_all`, only the facts that bear on what is open.
    pub(crate) fn lines(&self, root: FuncId, shows_all: bool) -> Vec<Line> {
        // 1. Put patterns for tests and selectors, in all terms at once.
        let (source, semantics) = (self.source, self.source.semantics);
        let operation = semantics.program[root].name;
        let known = self.facts.iter().map(|fact| match fact.kind {
            Kind::Failed => fact.formula.not(),
            _ => fact.premise.implies(&fact.formula),
        });
        let mut terms: Vec<Term> = known.collect();
        terms.extend(self.facts.iter().flat_map(|it| [it.premise.clone(), it.formula.clone()]));
        terms.extend(self.claims.iter().map(|(claim, _)| claim.clone()));
        terms.push(semantics.own_call(self.frame).result());
        for fact in self.facts.iter().filter(|fact| fact.kind == Kind::Matched) {
            if let (Op::Eq, [variable, literal]) = (fact.formula.op(), fact.formula.args()) {
                let replacement = |part: &Term| (part == variable).then(|| literal.clone());
                if matches!(variable.op(), Op::Var(_)) {
                    terms.iter_mut().for_each(|term| *term = term.replace(&replacement));
                }
            }
        }
        let mut variables = Variables::new(source, operation, &terms);
        variables.suggest(self.origin.names.iter().cloned());
        variables.suggest_parameters(self.frame);
        variables.suggest(self.captured(root));
        let unknowns = variables.name_unknowns(&mut terms);
        let equations = variables.introduce_patterns(&mut terms, self.facts.len());
        variables.settle_names(&[&terms[..], &equations].concat());
        let spelling = Spelling::new(source, operation, variables);
        let (facts, rest) = terms[self.facts.len()..].split_at(2 * self.facts.len());
        let (claims, call) = rest.split_at(self.claims.len());

        // 2. What is to be shown.
        let mut shown: Vec<(Term, Mark)> = Vec::new();
        for (claim, (_, mark)) in claims.iter().zip(&self.claims) {
            shown.extend(conjuncts(claim).into_iter().map(|it| (it, *mark)));
        }
        let is_of_interest = |mark: Mark| mark != Mark::Proved || self.mark() == Mark::Proved;
        let goal = shown.iter().filter(|(_, mark)| is_of_interest(*mark)).map(|it| it.0.clone());
        let goal = Term::all(goal.filter(|it| !it.is_false()));

        // 3. What may be assumed for that.
        let mut assumed = self.assumed(facts, equations);
        let formulas: Vec<Term> =
            assumed.iter().map(|it| it.premise.implies(&it.formula)).collect();
        let mut bears = bearing_on(&goal, &formulas).into_iter();
        assumed.retain(|_| bears.next().unwrap_or(true) || shows_all);

        let mut lines = vec![self.heading(&spelling, root, &call[0])];
        lines.extend(assumed.iter().map(|fact| self.assumption(&spelling, fact)));
        let is_shown = |it: &&Term| {
            shown
                .iter()
                .map(|it| &it.0)
                .chain(assumed.iter().map(|it| &it.formula))
                .any(|own| own.contains(it))
        };
        for unknown in unknowns.iter().filter(is_shown) {
            let remark = "a choice, or the result of an unknown function";
            lines.push(Line::new("any", spelling.text(unknown).text, remark));
        }
        lines.extend(shown.iter().map(|(claim, mark)| claim_line(&spelling, claim, *mark)));
        if shown.is_empty() {
            lines.push(Line::new("show", "True".into(), "proved, by evaluation"));
        }
        lines
    }

    /// One fact for each line, from the rewritten premise and formula of each.
    fn assumed(&self, rewritten: &[Term], equations: Vec<Term>) -> Vec<Fact> {
        let plain = |formula| Fact { premise: Term::bool(true), formula, kind: Kind::Plain };
        let mut all: Vec<Fact> = Vec::new();
        for (pair, &Fact { kind, .. }) in rewritten.chunks(2).zip(&self.facts) {
            let (premise, formula) = (&pair[0], &pair[1]);
            match kind {
                Kind::Failed if matches!(formula.op(), Op::Not | Op::Eq | Op::Bool(_)) => {
                    all.extend(conjuncts(&formula.not()).into_iter().map(plain));
                }
                Kind::Failed => all.push(Fact { kind, ..plain(formula.clone()) }),
                _ if premise.is_false() => {}
                _ => all.extend(conjuncts(formula).into_iter().map(|formula| Fact {
                    premise: premise.clone(),
                    formula,
                    kind,
                })),
            }
        }
        let first_call =
            all.iter().take_while(|it| !matches!(it.kind, Kind::Postcondition(_))).count();
        all.splice(first_call..first_call, equations.into_iter().map(plain));
        let mut seen = IndexSet::new();
        all.retain(|it| seen.insert((it.formula.clone(), it.kind == Kind::Failed)));
        all
    }

    /// The call by which `root` enters this goal's loop, and its place among the rules.
    fn entry(&self, root: FuncId) -> Option<(&'a Call, Origin<'a>)> {
        if root == self.frame {
            return None;
        }
        let sites = &self.source.semantics.summary(root)?.calls;
        let site = sites.iter().find(|it| it.call.function == self.frame)?;
        Some((&site.call, origin_of_call(self.source, root, &site.reach.conjuncts())))
    }

    /// The names of the root's variables, for the parameters that a loop gets them as.
    fn captured(&self, root: FuncId) -> Vec<(Term, &'a str)> {
        let Some((call, Origin { names, .. })) = self.entry(root) else { return Vec::new() };
        let named = |(arg, parameter): (&Term, Term)| {
            Some((parameter, names.iter().find(|it| it.0 == *arg)?.1))
        };
        let parameters = self.source.semantics.parameters(self.frame);
        call.args().iter().zip(parameters).filter_map(named).collect()
    }

    /// A loop of the library has no place in the source but that of its call.
    fn heading(&self, spelling: &Spelling, root: FuncId, call: &Term) -> Line {
        let mut text = spelling.text(call).text;
        text.extend(self.origin.guard.map(|guard| format!(" | {}", guard.text)));
        let (owner, place) = match self.origin.place() {
            Some(place) => (self.frame, Some(place)),
            None => (root, self.entry(root).and_then(|(_, origin)| origin.place())),
        };
        let written = self.source.written(self.source.semantics.program[owner].name);
        let remark = written.zip(place).map(|(it, at)| format!("{}:{}", it.path, at.line));
        Line { section: "", text, remark: remark.unwrap_or_default() }
    }

    fn assumption(&self, spelling: &Spelling, Fact { premise, formula, kind }: &Fact) -> Line {
        let semantics = self.source.semantics;
        let remark = match *kind {
            Kind::Failed => {
                let text = Text::atom("not").applied_to(&[spelling.text(formula)]);
                return Line::new("assume", text.text, "");
            }
            Kind::Postcondition(it) if semantics.share_group(it, self.frame) => {
                "by induction".into()
            }
            Kind::Postcondition(it) => {
                format!("postcondition of `{}`", user_name(semantics.program[it].name))
            }
            Kind::Plain | Kind::Matched => String::new(),
        };
        Line::new("assume", spelling.implication(premise, formula), &remark)
    }
}

fn claim_line(spelling: &Spelling, claim: &Term, mark: Mark) -> Line {
    let call =
        if is_about_evaluation(claim) { spelling.source.semantics.call_in(claim) } else { None };
    let text = match (call, claim.op()) {
        (Some(call), Op::Call(_, Aspect::Safe, _)) => {
            format!("that {} violates no contract", spelling.text(&call.result()))
        }
        (Some(call), _) => format!("that {} has a value", spelling.text(&call.result())),
        _ => spelling.text(claim).text,
    };
    let remark = match mark {
        Mark::False => "open, false on a sample",
        Mark::Open => "open",
        Mark::Proved => "proved",
    };
    Line::new("show", text, remark)
}
