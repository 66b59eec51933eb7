//! Each file in `schemes` needs one induction scheme, and has a false twin for it. Its snapshot shows
//! the verdicts with one kind of guess at a time, so a scheme is tested apart from the others.

use std::fs;

use absem::{Frame, Semantics, Term};
use conjecture::{Findings, Guesser, Heuristics, Kernel, Vocabulary};
use indexmap::IndexMap;
use normalize::FuncId;

use super::{name, obligations};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Only {
    Nothing,
    Measures,
    Lemmas,
    Invariants,
    Proofs,
}

impl Only {
    fn gives<T: Default>(self, kind: Only, guess: impl FnOnce() -> T) -> T {
        if self == kind { guess() } else { T::default() }
    }
}

impl Guesser for Only {
    fn search(&self, of: &Semantics, kernel: &dyn Kernel, from: &[Term], to: &[Term]) -> Findings {
        self.gives(Only::Proofs, || Heuristics.search(of, kernel, from, to))
    }

    fn lemmas(&self, of: &Semantics, function: FuncId, vocabulary: &Vocabulary) -> Vec<Term> {
        self.gives(Only::Lemmas, || Heuristics.lemmas(of, function, vocabulary))
    }

    fn measures(&self, of: &Semantics, function: FuncId, domain: &Term) -> Vec<Term> {
        self.gives(Only::Measures, || Heuristics.measures(of, function, domain))
    }

    fn termination_domains(&self, _: &Semantics, _: FuncId) -> Vec<Term> {
        Vec::new()
    }

    fn value_domains(
        &self,
        _: &Semantics,
        _: FuncId,
        _: &dyn Fn(FuncId) -> Option<Term>,
    ) -> Vec<Term> {
        Vec::new()
    }

    fn invariants(
        &self,
        of: &Semantics,
        frames: &[Frame],
        vocabulary: &dyn Fn(FuncId, Vec<Term>) -> Vocabulary,
    ) -> IndexMap<FuncId, Vec<Term>> {
        self.gives(Only::Invariants, || Heuristics.invariants(of, frames, vocabulary))
    }

    fn topics(&self, _: &Semantics, _: &[Term]) -> Vec<Term> {
        Vec::new()
    }
}

#[test]
fn each_scheme_proves_its_case_and_not_the_twin() {
    insta::glob!("schemes/*.curry", |path| {
        let mut rows: IndexMap<(usize, String), Vec<String>> = IndexMap::new();
        for only in [Only::Nothing, Only::Measures, Only::Lemmas, Only::Invariants, Only::Proofs] {
            for (index, obligation) in obligations(path, only).iter().enumerate() {
                let row = rows.entry((index, name(obligation))).or_default();
                if obligation.outcome.verdict == verifier::Verdict::Proved {
                    row.push(format!("{only:?}"));
                }
            }
        }
        let mut text = fs::read_to_string(path).unwrap() + "\n----- proved with the guesses\n";
        for ((_, name), proved) in rows {
            let proved = if proved.is_empty() { "never".into() } else { proved.join(", ") };
            text += &format!("{name:<28}{proved}\n");
        }
        insta::assert_snapshot!(text);
    });
}
