//! All that the `refute` crate needs of the prover. Nothing here can change a verdict.

use absem::{Semantics, Term};
use flatcurry_parse::{BigInt, Label, Module, QName, Symbol};
use normalize::{FuncId, LinkError, TypedProgram};
use solver::{Pool, Sexp};

pub use crate::parallel::map as parallel_map;
use crate::prove::axioms::axioms;
use crate::prove::knowledge::Tier;
use crate::prove::library::Library;
use crate::prove::problem::{Attempt, Problem, Scope};
use crate::prove::prover::Prover;
use crate::split::Split;
use crate::{Obligation, Program, Verification, smt};

/// The normal form of all that `roots` reach. They may stand in `added`, which has no contracts.
pub fn normalize_with(
    program: &Program,
    added: Module,
    roots: &[QName],
) -> Result<TypedProgram, LinkError> {
    Split::new(program).with(added).normalize(program, roots)
}

/// A label of `module`, as the normal form has it.
pub fn normalized_label(program: &Program, module: Symbol, label: Label) -> Label {
    program.catalogue.global(module, label)
}

/// For adding counterexamples and suggestions.
pub fn obligations_mut(verification: &mut Verification) -> &mut [Obligation] {
    &mut verification.report.obligations
}

/// Asks the solver for models in place of proofs.
pub struct ModelFinder<'a>(Library<'a>);

impl<'a> ModelFinder<'a> {
    pub fn new(semantics: &'a Semantics<'a>, pool: &'a Pool, effort: u32) -> ModelFinder<'a> {
        ModelFinder(Library::new(semantics, pool, &conjecture::Heuristics, effort, false))
    }

    /// What is known of the calls in a formula about `subject`, with recursion unfolded `depth`
    /// times.
    pub fn axioms(&self, subject: FuncId, formula: &Term, depth: u32) -> Vec<Term> {
        let problem = Problem::new(subject, Scope::Obligation, vec![formula.clone()], Vec::new());
        axioms(self.0.prover(), &problem, &[], Attempt::at(Tier::Proved, depth), None)
    }

    /// The values of integer `unknowns` in a model of `assertions`. The budget `rlimit` is
    /// multiplied by the effort.
    pub fn integers(
        &self,
        assertions: &[Term],
        unknowns: &[Term],
        rlimit: u32,
    ) -> Option<Vec<BigInt>> {
        let Prover { semantics, queries, .. } = self.0.prover();
        let query = smt::query(semantics, assertions, unknowns, smt::Products::Exact);
        let rlimit = rlimit.saturating_mul(queries.effort);
        let values = queries.pool.values(&query.context, "true", &query.goals, rlimit)?;
        values.iter().map(Sexp::integer).collect()
    }
}
