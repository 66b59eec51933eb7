//! What is to be proved, from what, and with which knowledge.

use absem::{Call, Mode, Op, Seed, Substitution, Term};
use normalize::FuncId;
use rustc_hash::FxHashSet;

use crate::infer::Vocabulary;

#[derive(Clone)]
pub(crate) struct Problem<'a> {
    pub(crate) subject: FuncId,
    pub(crate) scope: Scope<'a>,
    pub(crate) mode: Mode,
    pub(crate) assumptions: Vec<Term>,
    pub(crate) schemas: Vec<Schema>,
    pub(crate) goals: Vec<Term>,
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
    /// The [`Facts`] of the subject's recursive group.
    Facts {
        is_deterministic: bool,
    },
    /// Whether the checks within that group all pass.
    Safety,
    /// The lemmas of that group, given the functions that it calls.
    Lemmas {
        vocabulary: &'a Vocabulary,
        below: &'a FxHashSet<FuncId>,
    },
}

/// A claim about a call that holds for all values of its variables beyond the result.
#[derive(Clone)]
pub(crate) struct Schema {
    pub(crate) call: Call,
    pub(crate) guard: Term,
    pub(crate) claim: Term,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(
        subject: FuncId,
        scope: Scope<'a>,
        assumptions: Vec<Term>,
        goals: Vec<Term>,
    ) -> Problem<'a> {
        let mode = match scope {
            Scope::Obligation | Scope::Invariants | Scope::Safety => Mode::Checked,
            Scope::Facts { .. } | Scope::Lemmas { .. } => Mode::Unchecked,
        };
        Problem {
            subject,
            scope,
            mode,
            assumptions,
            schemas: Vec::new(),
            goals,
            general: Vec::new(),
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

impl Schema {
    /// The claim with `values` for its further variables, if they fit.
    pub(crate) fn instance(&self, values: &[Term]) -> Option<Term> {
        let own = self.call.args.len() + 1;
        let fits = |variable: &Term| match variable.op() {
            Op::Var(index) if *index >= own => {
                values.get(index - own).is_some_and(|it| it.sort() == variable.sort())
            }
            _ => true,
        };
        if !self.claim.variables().iter().all(fits) {
            return None;
        }
        let args = [&self.call.args_and_result(), values].concat();
        Some(
            self.guard.implies(
                &Substitution::new(&args, Seed::of((&self.call, "claim"))).apply(&self.claim),
            ),
        )
    }
}
