//! What is to be proved, from what, and with which knowledge.

use absem::{Mode, Term};
use conjecture::Vocabulary;
use normalize::FuncId;
use rustc_hash::FxHashSet;
use solver::Answer;

use super::knowledge::{Facts, Notes, Schema, Tier};

#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub(crate) subject: FuncId,
    pub(crate) scope: Scope<'a>,
    pub(crate) mode: Mode,
    pub(crate) assumptions: Vec<Term>,
    pub(crate) schemas: Vec<Schema>,
    pub(crate) goals: Vec<Term>,
    /// Once one of these goals is proved, the others are of no interest.
    pub(crate) sufficient: Vec<Term>,
    /// Hypotheses for every call that has the same argument at this position as the schema's own.
    pub(crate) general: Vec<(usize, Schema)>,
    /// If not set, that of the problem itself.
    pub(crate) vocabulary: Option<&'a Vocabulary>,
}

/// What a problem is part of. That settles which knowledge it may use without a circle.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    Obligation,
    /// The invariants of local functions.
    Invariants,
    /// The [`Facts`] of the subject's recursive group, of which those `so_far` are proved.
    Facts {
        so_far: &'a [(FuncId, Facts)],
    },
    /// Whether the checks within that group all pass.
    Safety,
    /// The lemmas of that group, given the functions that it calls.
    Lemmas {
        vocabulary: &'a Vocabulary,
        below: &'a FxHashSet<FuncId>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub(crate) tier: Tier,
    /// How often recursion is unfolded.
    pub(crate) depth: u32,
    /// Whether the goals themselves are given to the search.
    pub(crate) searches: bool,
}

#[derive(Clone)]
pub(crate) struct Solution {
    pub(crate) answer: Answer,
    /// A sample has made the goal false, so no further attempt is worth its time.
    pub(crate) is_refuted: bool,
    /// The last query, if scripts are kept.
    pub(crate) script: Option<String>,
    /// Of the last attempt.
    pub(crate) tier: Tier,
    pub(crate) notes: Notes,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(
        subject: FuncId,
        scope: Scope<'a>,
        assumptions: Vec<Term>,
        goals: Vec<Term>,
    ) -> Self {
        let mode = match scope {
            Scope::Obligation | Scope::Invariants | Scope::Safety => Mode::Checked,
            Scope::Facts { .. } | Scope::Lemmas { .. } => Mode::Unchecked,
        };
        let (schemas, sufficient, general) = (Vec::new(), Vec::new(), Vec::new());
        Problem {
            subject,
            scope,
            mode,
            assumptions,
            schemas,
            goals,
            sufficient,
            general,
            vocabulary: None,
        }
    }

    pub(super) fn given_vocabulary(&self) -> Option<&'a Vocabulary> {
        match self.scope {
            Scope::Lemmas { vocabulary, .. } => Some(vocabulary),
            _ => self.vocabulary,
        }
    }
}

impl Attempt {
    pub(crate) const fn search(tier: Tier) -> Attempt {
        Attempt { tier, depth: 1, searches: true }
    }

    pub(crate) const fn at(tier: Tier, depth: u32) -> Attempt {
        Attempt { tier, depth, searches: false }
    }
}

impl Solution {
    pub(crate) fn new(answer: Answer, script: Option<String>) -> Solution {
        Solution {
            answer,
            is_refuted: false,
            script,
            tier: Tier::Syntactic,
            notes: Notes::default(),
        }
    }

    pub(crate) fn is_unknown(&self) -> bool {
        matches!(self.answer, Answer::Unknown(_))
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.answer == Answer::Proved
    }
}
