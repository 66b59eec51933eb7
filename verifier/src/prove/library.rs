//! Keeps what has been proved about functions. Each result is computed when a proof first needs it,
//! and shared between threads.

use std::sync::Arc;

use absem::Semantics;
use conjecture::{Guesser, Vocabulary};
use flatcurry_parse::Symbol;
use normalize::FuncId;
use rustc_hash::FxHashMap;
use solver::Pool;

use super::guesses::Guesses;
use super::knowledge::{Established, Facts, Lemmas, Notes, Tier};
use super::memo::Memo;
use super::prover::Prover;
use super::queries::Queries;
use super::{claims, facts, lemmas, safety};

/// A larger group is more likely a parser's monad than anything with a simple lemma.
const LEMMA_GROUP_SIZE: usize = 6;

type GroupFacts = Arc<(Vec<(FuncId, Facts)>, Notes)>;

pub(crate) struct Library<'a> {
    semantics: &'a Semantics<'a>,
    queries: Queries<'a>,
    guesser: &'a dyn Guesser,
    /// For each module, the user's claims in its imports, then its own.
    pub(crate) visible_claims: FxHashMap<Symbol, Vec<FuncId>>,
    /// These are by the number of a recursive group.
    facts: Memo<(usize, Tier), GroupFacts>,
    lemmas: Memo<(usize, Vocabulary), Arc<Lemmas>>,
    safe: Memo<usize, bool>,
    claims: Memo<FuncId, bool>,
}

impl<'a> Library<'a> {
    pub(crate) fn new(
        semantics: &'a Semantics<'a>,
        pool: &'a Pool,
        guesser: &'a dyn Guesser,
        effort: u32,
        keep_scripts: bool,
    ) -> Library<'a> {
        Library {
            semantics,
            queries: Queries::new(semantics, pool, effort.max(1), keep_scripts),
            guesser,
            visible_claims: FxHashMap::default(),
            facts: Memo::default(),
            lemmas: Memo::default(),
            safe: Memo::default(),
            claims: Memo::default(),
        }
    }

    /// One that knows none of the user's claims, as the results that are kept here must not.
    pub(crate) fn prover(&self) -> Prover<'_> {
        let (semantics, guesser) = (self.semantics, self.guesser);
        let guesses = Guesses { semantics, guesser };
        Prover {
            semantics,
            queries: &self.queries,
            guesses,
            established: self,
            claims: &[],
            deepest: Tier::Deep,
        }
    }

    pub(crate) fn prover_in(&self, module: Symbol) -> Prover<'_> {
        Prover {
            claims: self.visible_claims.get(&module).map_or(&[], Vec::as_slice),
            ..self.prover()
        }
    }

    fn members(&self, function: FuncId) -> (usize, &[FuncId]) {
        let group = self.semantics.graph.group_of(function);
        (group, &self.semantics.graph.groups()[group])
    }

    fn group_facts(&self, function: FuncId, tier: Tier) -> GroupFacts {
        let (group, members) = self.members(function);
        self.facts.get((group, tier), || {
            let before = match tier {
                Tier::Syntactic => {
                    let evident =
                        members.iter().map(|&it| (it, facts::evident(self.semantics, it)));
                    return Arc::new((evident.collect(), Notes::default()));
                }
                Tier::Proved => self.group_facts(function, Tier::Syntactic),
                Tier::Searched => self.group_facts(function, Tier::Proved),
                Tier::Observed => self.group_facts(function, Tier::Searched),
                Tier::Deep => self.group_facts(function, Tier::Observed),
            };
            match before.0.iter().all(|(_, facts)| facts.is_complete) {
                true => before,
                false => Arc::new(facts::establish(self.prover(), before.0.clone(), tier)),
            }
        })
    }
}

impl Established for Library<'_> {
    fn facts(&self, function: FuncId, tier: Tier) -> Facts {
        let all = self.group_facts(function, tier);
        all.0
            .iter()
            .find(|(member, _)| *member == function)
            .map(|it| it.1.clone())
            .unwrap_or_default()
    }

    fn notes(&self, function: FuncId, tier: Tier) -> Notes {
        self.group_facts(function, tier).1.clone()
    }

    fn lemmas(&self, function: FuncId, vocabulary: &Vocabulary) -> Arc<Lemmas> {
        let (group, members) = self.members(function);
        if members.len() > LEMMA_GROUP_SIZE {
            return Arc::default();
        }
        let vocabulary = vocabulary.relevant_to(self.semantics, members);
        let discover = || Arc::new(lemmas::discover(self.prover(), members, &vocabulary));
        self.lemmas.get((group, vocabulary.clone()), discover)
    }

    fn is_safe(&self, function: FuncId) -> bool {
        let (group, members) = self.members(function);
        self.safe.get(group, || members.iter().all(|&it| safety::passes(self.prover(), it)))
    }

    /// Its lemmas are the claims before it, so that no two rest on each other.
    fn claim_holds(&self, claim: FuncId) -> bool {
        let prover = self.prover_in(self.semantics.program[claim].name.module);
        let earlier = &prover.claims[..prover.claims.iter().take_while(|&&it| it != claim).count()];
        self.claims
            .get(claim, || claims::is_always_true(Prover { claims: earlier, ..prover }, claim))
    }
}
