//! Verifies all units, and turns what was decided into obligations and a plan.

pub(crate) mod describe;

use std::collections::HashMap;

use absem::Semantics;
use flatcurry_parse::{Label, QName, Symbol};
use indexmap::{IndexMap, IndexSet};
use normalize::{FuncId, LinkError};

use crate::catalogue::Split;
use crate::explain::Names;
use crate::obligations::decide;
use crate::plan::{Context, Decisions, Plan};
use crate::program::Program;
use crate::prove::Prover;
use crate::report::{InstanceOutcome, Obligation, Subject};
use crate::solver::{Answer, Pool};
use crate::{explain, parallel};
use describe::{Described, Describer};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Multiplies the solver's budget, and deepens unfolding by its logarithm.
    pub effort: u32,
    pub keep_scripts: bool,
    /// Also for [`Verification::explain`].
    pub keep_dumps: bool,
    /// What the source calls the parameters of an operation, for explanations.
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
    #[cfg(feature = "mistakes")]
    let semantics = Semantics::new(&normal, options.mistake);
    #[cfg(not(feature = "mistakes"))]
    let semantics = Semantics::new(&normal, None);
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
        dumps: names.map(|names| explain::dumps(&semantics, &names, &modules)).unwrap_or_default(),
        explanations: findings.explanations,
    })
}

#[derive(Default)]
struct Findings {
    /// By unit and call.
    obligations: IndexMap<(QName, Option<Label>), Obligation>,
    scripts: IndexMap<String, Script>,
    explanations: IndexMap<QName, String>,
}

impl Findings {
    fn add(&mut self, unit: QName, described: Described) {
        let Described { obligation, instance, scripts, explanation } = described;
        let (call, caller) = match obligation.subject {
            Subject::Pre { caller, call } => {
                (Some(call), QName { module: unit.module, name: caller })
            }
            Subject::Post => (None, unit),
        };
        if let Some(explanation) = explanation {
            for operation in IndexSet::from([caller, obligation.operation]) {
                let text = self.explanations.entry(operation).or_default();
                *text += &format!("{}{explanation}", if text.is_empty() { "" } else { "\n" });
            }
        }
        let stem = match call {
            Some(_) => format!("{caller}.pre-{}", obligation.operation.name),
            None => format!("{caller}.post"),
        };
        let outcome = obligation.outcome.clone();
        let entry = self.obligations.entry((unit, call));
        let position = entry.index();
        let general = entry.or_insert(obligation);
        if let Some(instance) = instance.filter(|_| outcome.verdict > general.outcome.verdict) {
            general.instances.push(InstanceOutcome { instance, outcome });
        }
        scripts
            .into_iter()
            .for_each(|(text, answer)| self.add_script(&stem, text, answer, Some(position)));
    }

    fn add_auxiliary_scripts(&mut self, prover: &Prover) {
        let Some(Ok(scripts)) = prover.auxiliary.as_ref().map(|scripts| scripts.lock()) else {
            return;
        };
        let named = scripts.iter().map(|(function, text)| {
            (explain::title(prover.semantics.program[*function].name), text)
        });
        for (name, text) in named.collect::<std::collections::BTreeSet<_>>() {
            self.add_script(&format!("{name}.step"), text.clone(), Answer::Proved, None);
        }
    }

    fn add_script(&mut self, stem: &str, text: String, answer: Answer, obligation: Option<usize>) {
        let taken = self.scripts.keys().rev().take_while(|name| name.starts_with(stem)).count();
        let numbered = (taken + 1..)
            .map(|n| if n == 1 { format!("{stem}.smt2") } else { format!("{stem}.{n}.smt2") });
        let name =
            numbered.into_iter().find(|name| !self.scripts.contains_key(name)).unwrap_or_default();
        let expected = match &answer {
            Answer::Proved => "unsat, so the goal holds",
            Answer::Unproved => "sat, so the goal does not follow",
            Answer::Unknown(_) => "nothing",
        };
        let text = format!("; Z3 answered {expected}.\n{text}");
        self.scripts.insert(name.clone(), Script { name, text, answer, obligation });
    }
}
