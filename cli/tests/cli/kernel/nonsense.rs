//! Whatever the kernel is handed in place of conjectures, it proves no false contract.

use std::fs;

use absem::{Frame, Seed, Semantics, Sort, Term};
use conjecture::{Findings, Guesser, Kernel, Proof, Source, Step, Vocabulary};
use fastrand::Rng;
use indexmap::IndexMap;
use normalize::FuncId;
use verifier::Verdict;

use super::{name, obligations};
use crate::support::{files_below, repository};

const GUESSES: usize = 10;

/// Guesses what is false, what is of the wrong sort for its place, and what chance has it.
#[derive(Debug)]
struct Nonsense;

/// Terms to build guesses from.
struct Pieces {
    terms: Vec<Term>,
    rng: Rng,
}

impl Pieces {
    fn of(formulas: &[Term]) -> Pieces {
        let mut terms = vec![Term::bool(false), Term::int(-1), Term::char(97)];
        terms.extend([Sort::Int, Sort::Bool, Sort::Char].map(|sort| Term::var(0, sort)));
        terms.extend([Term::var(9, Sort::Int), Term::local(Seed::of("any"), Sort::Int)]);
        terms.extend(formulas.iter().flat_map(|it| it.subterms().take(30)).cloned());
        Pieces { rng: Rng::with_seed(terms.len() as u64), terms }
    }

    fn about(semantics: &Semantics, function: FuncId) -> Pieces {
        let call = semantics.own_call(function);
        let mut formulas = vec![call.forced(), call.defined(), semantics.result_variable(function)];
        formulas.extend(semantics.summary(function).map(|it| it.value.clone()));
        formulas.extend(semantics.summary(function).map(|it| it.evaluated.clone()));
        Pieces::of(&formulas)
    }

    fn term(&mut self) -> Term {
        self.terms[self.rng.usize(..self.terms.len())].clone()
    }

    fn of_sort(&mut self, sort: Sort) -> Option<Term> {
        let fitting: Vec<&Term> = self.terms.iter().filter(|it| it.sort() == sort).collect();
        self.rng.choice(fitting).cloned()
    }

    fn formula(&mut self) -> Term {
        let left = self.term();
        let right = self.of_sort(left.sort()).unwrap();
        match (left.sort(), self.rng.u8(..3)) {
            (Sort::Bool, 0) => left,
            (Sort::Bool, _) => left.implies(&right.not()),
            (Sort::Int, 0 | 1) => left.lt(&right),
            (_, 0) => left.equals(&right).not(),
            _ => left.equals(&right),
        }
    }

    /// `False`, then formulas and terms of any sort by turns.
    fn guesses(mut self) -> Vec<Term> {
        let random = (0..GUESSES).flat_map(|_| [self.formula(), self.term()]);
        [Term::bool(false)].into_iter().chain(random).collect()
    }
}

impl Guesser for Nonsense {
    fn search(
        &self,
        semantics: &Semantics,
        kernel: &dyn Kernel,
        assumptions: &[Term],
        goals: &[Term],
    ) -> Findings {
        let mut pieces = Pieces::of(&[goals, assumptions].concat());
        let calls = pieces.terms.iter().filter_map(|it| semantics.call_in(it));
        let sources =
            calls.flat_map(|it| [Source::Postconditions, Source::Claim].map(|to| to(it.function)));
        let mut sources: Vec<Source> = sources.collect();
        sources.extend([Source::Hypothesis, Source::Theorem(0), Source::Theorem(99)]);
        let mut steps = Vec::new();
        for _ in 0..GUESSES {
            let args = (0..pieces.rng.usize(..4)).map(|_| pieces.term()).collect();
            steps.push(Step::Instance(*pieces.rng.choice(&sources).unwrap(), args));
            steps.push(Step::Unfold(pieces.term()));
        }

        // Inductions that go round in a circle, or down for ever.
        let (n, zero, one) = (Term::var(0, Sort::Int), Term::int(0), Term::int(1));
        for (measure, next) in [(&n, n.clone()), (&n, n.minus(&one)), (&zero, n.plus(&one))] {
            let steps = vec![Step::Instance(Source::Hypothesis, vec![next])];
            let proof = Proof { claim: one.lt(&n), measure: Some(measure.clone()), steps };
            assert_eq!(kernel.check(&proof), None);
        }
        for claim in goals.iter().cloned().chain([pieces.formula(), pieces.term()]) {
            let (claim, originals) = claim.canonical();
            let mut own = steps.clone();
            own.push(Step::Instance(Source::Hypothesis, claim.canonical().1));
            let proof = Proof { claim, measure: Some(pieces.term()), steps: own };
            steps.extend(kernel.check(&proof).map(|source| Step::Instance(source, originals)));
        }
        Findings { steps, ..Findings::default() }
    }

    fn lemmas(&self, semantics: &Semantics, function: FuncId, _: &Vocabulary) -> Vec<Term> {
        Pieces::about(semantics, function).guesses()
    }

    fn measures(&self, semantics: &Semantics, function: FuncId, _: &Term) -> Vec<Term> {
        Pieces::about(semantics, function).guesses()
    }

    fn termination_domains(&self, semantics: &Semantics, function: FuncId) -> Vec<Term> {
        Pieces::about(semantics, function).guesses()
    }

    fn value_domains(
        &self,
        semantics: &Semantics,
        function: FuncId,
        _: &dyn Fn(FuncId) -> Option<Term>,
    ) -> Vec<Term> {
        Pieces::about(semantics, function).guesses()
    }

    fn invariants(
        &self,
        semantics: &Semantics,
        frames: &[Frame],
        _: &dyn Fn(FuncId, Vec<Term>) -> Vocabulary,
    ) -> IndexMap<FuncId, Vec<Term>> {
        let guesses = |it: &Frame| (it.function, Pieces::about(semantics, it.function).guesses());
        frames.iter().map(guesses).collect()
    }

    fn topics(&self, _: &Semantics, goals: &[Term]) -> Vec<Term> {
        Pieces::of(goals).guesses()
    }
}

#[test]
fn no_guess_gets_a_false_contract_proved() {
    let mut tried = 0;
    for path in files_below(&repository().join("tests/cases")) {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let must_stay = |line: &'_ str| {
            let named = line.strip_prefix("-- violated: ").or(line.strip_prefix("-- kept: "));
            named.filter(|it| *it != "all").map(|it| it.trim().to_owned())
        };
        let selections: Vec<String> = text.lines().filter_map(must_stay).collect();
        if selections.is_empty() || path.extension().is_none_or(|it| it != "curry") {
            continue;
        }
        let all = obligations(&path, Nonsense);
        for selection in selections {
            let is_selected =
                |name: String| name == selection || name.starts_with(&format!("{selection} in "));
            let selected = all.iter().filter(|it| is_selected(name(it)));
            let verdicts: Vec<Verdict> = selected.map(|it| it.outcome.verdict).collect();
            tried += usize::from(!verdicts.is_empty());
            let is_lost = !verdicts.is_empty() && verdicts.iter().all(|&it| it == Verdict::Proved);
            assert!(!is_lost, "{}: {selection} is proved", path.display());
        }
    }
    assert!(tried > 150, "only {tried} false contracts were found");
}
