//! Verifies all units, and turns what was decided into obligations and a plan.

mod describe;
mod findings;

use std::collections::HashMap;

use absem::Semantics;
use flatcurry_parse::{QName, Symbol};
use indexmap::{IndexMap, IndexSet};
use normalize::{FuncId, LinkError};
use solver::{Answer, Pool};

use crate::catalogue::Split;
use crate::explain::{Names, dumps};
use crate::obligations::decide;
use crate::parallel;
use crate::plan::{Context, Decisions, Plan};
use crate::program::Program;
use crate::prove::Prover;
use crate::report::Obligation;
use describe::Describer;
use findings::Findings;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Multiplies the solver's budget, and deepens unfolding by its logarithm.
    pub effort: u32,
    pub keep_scripts: bool,
    /// Also for [`Verification::explain`].
    pub keep_dumps: bool,
    /// What the source calls the parameters of an operation, for explanations.
    #[doc(hidden)]
    pub parameter_names: HashMap<QName, Vec<Option<String>>>,
    #[cfg(feature = "mistakes")]
    pub mistake: Option<absem::Mistake>,
}

#[derive(Debug)]
pub struct Verification {
    pub(crate) obligations: Vec<Obligation>,
    pub(crate) plan: Plan,
    scripts: Vec<Script>,
    dumps: Vec<Dump>,
    explanations: IndexMap<QName, String>,
}

/// A query that stands alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Script {
    /// Such as `Fac.fac.post.smt2`; no two are the same.
    pub name: String,
    pub text: String,
    pub answer: Answer,
    /// Its position in [`Verification::obligations`]; `None` for a step on the way, such as a lemma.
    pub obligation: Option<usize>,
}

/// An intermediate form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dump {
    /// Such as `Fac.normal.txt`.
    pub name: String,
    pub text: String,
}

impl Verification {
    /// By module, then by enclosing function. The postconditions of IO actions come last.
    pub fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    /// The last query of each goal, and the proved steps that they rest on.
    pub fn scripts(&self) -> &[Script] {
        &self.scripts
    }

    pub fn dumps(&self) -> &[Dump] {
        &self.dumps
    }

    /// The assumptions, goals and inferred facts of the obligations in or about `operation`.
    pub fn explain(&self, operation: QName) -> Option<String> {
        self.explanations.get(&operation).cloned()
    }
}

impl Default for Options {
    fn default() -> Options {
        Options {
            effort: 1,
            keep_scripts: false,
            keep_dumps: false,
            parameter_names: HashMap::new(),
            #[cfg(feature = "mistakes")]
            mistake: None,
        }
    }
}

pub(crate) fn verify(
    program: &Program,
    pool: &Pool,
    options: &Options,
) -> Result<Verification, LinkError> {
    let catalogue = &program.catalogue;
    let has_post =
        |name: &QName| catalogue.operations.get(name).is_some_and(|it| it.post.is_some());
    let roots =
        catalogue.units.iter().filter(|(name, unit)| !unit.sites.is_empty() || has_post(name));
    let roots: IndexSet<QName> = roots.map(|(&name, _)| name).collect();
    let normal = Split::new(program).normalize(program, &Vec::from_iter(roots.iter().copied()))?;
    let semantics = Semantics::new(&normal);
    #[cfg(feature = "mistakes")]
    let semantics = semantics.with_mistake(options.mistake);
    let prover = Prover::new(&semantics, pool, options.effort.max(1), options.keep_scripts);
    let names = options.keep_dumps.then(|| Names::new(&program.sources, &options.parameter_names));
    let describer = Describer { prover: &prover, program, names: names.as_ref() };

    let mut units: IndexSet<FuncId> = roots.iter().filter_map(|&name| normal.root(name)).collect();
    let (mut contexts, mut findings) = (IndexMap::<Context, Decisions>::new(), Findings::default());
    while contexts.len() < units.len() {
        let round: Vec<FuncId> = units.iter().skip(contexts.len()).copied().collect();
        let results = parallel::map(&round, pool.jobs(), |&root| {
            let decided = decide(
                &prover,
                catalogue,
                root,
                contexts.get(&Context::at_large(normal[root].name)),
            );
            (describer.describe(root, &decided), decided.decisions, decided.instances)
        });
        for (root, (described, decisions, instances)) in round.into_iter().zip(results) {
            described.into_iter().for_each(|it| findings.add(normal[root].name, it));
            contexts.insert(Context::of(&normal[root]), decisions);
            units.extend(instances.into_iter().filter(|&it| roots.contains(&normal[it].name)));
        }
    }
    describe::action_postconditions(program)
        .for_each(|it| findings.add(it.obligation.operation, it));
    findings.add_auxiliary_scripts(&prover);
    let modules: Vec<Symbol> = program.sources.iter().map(|module| module.name).collect();
    Ok(Verification {
        obligations: findings.obligations.into_values().collect(),
        plan: Plan::new(contexts),
        scripts: findings.scripts.into_values().collect(),
        dumps: names.map(|names| dumps(&semantics, &names, &modules)).unwrap_or_default(),
        explanations: findings.explanations,
    })
}
