//! Takes one program through the pipeline, and holds all that comes out to the guarantee.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use driver::{Backend, Compilation, Session, Settings, solver};
use flatcurry_parse::{Format, Function, Module, QName};
use kics2_bridge::Emitted;
use reference::{Dialect, Ending, Machine, Value};
use verifier::solver::Answer;
use verifier::{Cause, Checks, Failure, Obligation, Verdict};

use crate::answers::Answers;
use crate::case::{ALL_VALUES, Case, MAIN, Modules};
use crate::effort::Effort;
use crate::fault::{Disagreement, Fault, Outcome, breakdown};
use crate::generate::Draft;
use crate::goal::Goal;
use crate::inputs::Inputs;
use crate::system::System;
use crate::trials::{Verified, link, random_goals};
use crate::types::Types;
use crate::{Statistics, oracle, properties, replay};

/// Calls of each operation whose contracts are to be fitted.
const SAMPLES: usize = 60;
/// After so many that are cut off, an operation gets no more.
const ENDLESS_SAMPLES: usize = 5;

/// The pipeline, set up for testing. Any number of threads may share one.
pub struct Tester {
    first: Session,
    /// It has another number of workers, with another history and no cache, and keeps its scripts.
    second: Session,
    dialect: Dialect,
    has_cvc5: bool,
    tries_currypp: bool,
    sabotage: Option<fn(&mut Function)>,
}

/// Which tests a program gets.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub(crate) seed: u64,
    /// By default, random ones for every operation.
    pub(crate) goal: Option<&'a Goal>,
    pub(crate) effort: Effort,
    /// Whether to optimise it again, and to replay its proofs.
    pub(crate) repeat: bool,
    /// Whether to run it on the installed system too, if the tester has one.
    pub(crate) on_system: bool,
}

impl Tester {
    /// `workers` says how to start the solver's workers. With an installed `backend`, programs are
    /// verified against its library, and it runs a sample of their goals.
    pub fn new(workers: &solver::Config, backend: Backend) -> Result<Tester, driver::Error> {
        let session = |jobs: NonZero<usize>, inspect| {
            let mut settings = Settings::new(workers.clone());
            settings.solver.jobs = jobs;
            settings.backend = Some(backend);
            settings.use_cache = false;
            settings.inspect = inspect;
            if !inspect {
                settings.solver.cache = Some(Arc::new(Answers::default()));
            }
            Session::new(settings)
        };
        Ok(Tester {
            first: session(workers.jobs, false)?,
            second: session(workers.jobs.saturating_add(1), true)?,
            dialect: if backend == Backend::Pakcs { Dialect::Pakcs } else { Dialect::Standard },
            has_cvc5: replay::has_cvc5(),
            tries_currypp: false,
            sabotage: None,
        })
    }

    /// Whether to judge each program again, as `currypp --prove` writes it.
    pub fn with_currypp(self, tries_currypp: bool) -> Tester {
        Tester { tries_currypp, ..self }
    }

    /// Edits each emitted function before it is judged, to show that the oracle notices.
    pub fn with_sabotage(self, edit: fn(&mut Function)) -> Tester {
        Tester { sabotage: Some(edit), ..self }
    }

    pub(crate) fn jobs(&self) -> usize {
        self.first.pool().jobs()
    }

    /// `currypp --prove` always has it, and is judged by the same verdicts.
    pub(crate) fn needs_full_effort(&self) -> bool {
        self.tries_currypp
    }

    pub(crate) fn modules(&self, case: &Case) -> Modules {
        case.modules(&|name| self.has_library(name))
    }

    fn has_library(&self, module: &str) -> bool {
        self.first.compiler().library_source(module).is_ok_and(|source| source.is_some())
    }

    /// The program with this seed, or the draft of it that broke down.
    pub(crate) fn generate(
        &self,
        seed: u64,
        size: usize,
    ) -> Result<Case, Box<(Case, Disagreement)>> {
        let draft = Draft::new(seed, size);
        let (operations, case) = draft.to_sample();
        match without_panics(|| self.sample(seed, &operations, &case)) {
            Ok(samples) => Ok(draft.finish(samples)),
            Err(disagreement) => Err(Box::new((case, disagreement))),
        }
    }

    /// For each operation: arguments that its precondition admits, each with a result.
    fn sample(&self, seed: u64, operations: &[&str], case: &Case) -> Outcome<Vec<Vec<Vec<Value>>>> {
        let modules = self.modules(case);
        let texts: Vec<&str> = modules.iter().map(|(_, text)| text.as_str()).collect();
        let program = self.first.compiler().program(&texts).map_err(breakdown)?;
        let libraries: Vec<&Module> = program.libraries.iter().map(|it| &**it).collect();
        let mut inputs = Inputs::new(seed, &libraries, &program.sources);
        let mut goals_for = |name: &&str| {
            (0..SAMPLES).filter_map(|_| inputs.sample(QName::new(MAIN, name))).collect()
        };
        let goals: Vec<Vec<Goal>> = operations.iter().map(&mut goals_for).collect();
        let mut roots = BTreeSet::new();
        for goal in goals.iter().flatten() {
            roots.extend(goal.roots());
            if let Some(Value::Apply(precondition, _)) = goal.precondition() {
                roots.insert(precondition);
            }
        }
        let code = link(&libraries, &program.sources, &Vec::from_iter(roots))?;
        let mut machine = Machine::new(&code);
        goals.iter().map(|goals| self.rows(&mut machine, goals)).collect()
    }

    fn rows(&self, machine: &mut Machine, goals: &[Goal]) -> Outcome<Vec<Vec<Value>>> {
        let (mut rows, mut endless) = (Vec::new(), 0);
        for goal in goals {
            let options = oracle::options(self.dialect, goal, 1);
            let mut run = |term: &Value| machine.run(term, &options).map_err(breakdown);
            if let Some(test) = goal.precondition()
                && run(&test)?.endings != [Ending::Value(Value::bool(true))]
            {
                continue;
            }
            let results = run(&goal.expression())?;
            // Like the result, the arguments are measured without their newtypes.
            let arguments = run(&Value::List(goal.arguments.clone()))?;
            let arguments = arguments.values().next().map_or(&goal.arguments[..], Value::parts);
            let row = |result: &Value| [arguments, std::slice::from_ref(result)].concat();
            rows.extend(results.values().take(4).map(row));
            endless += usize::from(!results.is_complete());
            if endless == ENDLESS_SAMPLES {
                break;
            }
        }
        Ok(rows)
    }

    /// The last of `modules` imports the others.
    pub(crate) fn examine(
        &self,
        modules: &[(String, String)],
        plan: Plan,
        statistics: &mut Statistics,
    ) -> Vec<Disagreement> {
        without_panics(|| self.try_program(modules, plan, statistics)).unwrap_or_else(|it| vec![it])
    }

    fn try_program(
        &self,
        modules: &[(String, String)],
        plan: Plan,
        statistics: &mut Statistics,
    ) -> Outcome<Vec<Disagreement>> {
        // The driver finds an `M_SPEC` only among files.
        let folder = tempfile::tempdir().map_err(breakdown)?;
        let mut main = folder.path().to_owned();
        for (name, text) in modules {
            main = folder.path().join(format!("{name}.curry"));
            std::fs::write(&main, text).map_err(breakdown)?;
        }
        let compilation = compile(&self.first, &main)?;
        let libraries = compilation.libraries().map_err(breakdown)?;
        let mut program = verifier::Program::new(libraries.clone(), sources(&compilation)?);
        compilation.add_claims_to(&mut program);
        let options = plan.effort.options();
        let verification = program.verify(self.first.pool(), &options).map_err(breakdown)?;
        count(&compilation, verification.obligations(), plan.effort, statistics)?;

        let libraries: Vec<&Module> = libraries.iter().map(|it| &**it).collect();
        let mut verified = Verified {
            obligations: verification.obligations(),
            unchecked: program.emit(Checks::None),
            checked: program.emit(Checks::All),
            emitted: well_typed(program.emit(Checks::Unproved(&verification)), &libraries)?,
            audited: program.emit(Checks::Audit(&verification)),
            libraries,
        };
        if let Some(edit) = self.sabotage {
            verified.emitted.iter_mut().flat_map(|module| &mut module.functions).for_each(edit);
        }
        let goals = match plan.goal {
            Some(goal) => vec![vec![goal.clone()]],
            None => random_goals(plan.seed, &verified.libraries, &verified.checked),
        };
        let mut trials = verified.try_goals(&goals, self.dialect, statistics)?;
        // The `Test.Prop` of an installed system has only the types of the combinators.
        if self.first.backend() == Backend::Embedded {
            let tested =
                properties::try_proved(&program, self.first.pool(), &verified, plan, statistics);
            trials.disagreements.extend(tested.err());
        }

        if let Some(launcher) = &self.first.system().launcher
            && plan.on_system
        {
            self.write(folder.path(), &compilation, &verified.emitted)?;
            let all_values = ALL_VALUES.into_iter().find(|name| self.has_library(name));
            let all_values =
                all_values.ok_or_else(|| breakdown("the system has no `allValues`"))?;
            let system = System { launcher, dialect: self.dialect, all_values };
            let names: Vec<&str> = verified.emitted.iter().map(|it| it.name.as_str()).collect();
            let types = Types::of(verified.libraries.iter().copied().chain(&verified.emitted));
            let miscompiled = system.miscompiled(&verified.emitted);
            trials
                .runs
                .retain(|(goal, _)| !goal.roots().into_iter().any(|it| miscompiled.contains(&it)));
            let found = system.agrees(folder.path(), &names, &types, &trials.runs, statistics)?;
            trials.disagreements.extend(found);
        }
        if plan.repeat {
            well_typed(verified.unchecked.clone(), &verified.libraries)?;
            well_typed(verified.audited.clone(), &verified.libraries)?;
            trials.disagreements.extend(self.repeat(&main, &verified.emitted, statistics).err());
        }
        // currypp reads no `M_SPEC`, so it would make another program.
        if self.tries_currypp && !modules.iter().any(|(name, _)| name.ends_with("_SPEC")) {
            trials.disagreements.extend(self.try_currypp(&main, verified, &goals)?);
            statistics.preprocessed += 1;
        }
        Ok(trials.disagreements)
    }

    /// Puts `emitted` where the installed system loads it, as `curry-pact build` does.
    fn write(&self, root: &Path, compilation: &Compilation, emitted: &[Module]) -> Outcome<()> {
        let path = |module: &Module| root.join(format!("{}.curry", module.name));
        let paths: Vec<_> = emitted.iter().map(path).collect();
        let mut placed = Vec::new();
        for ((module, source), original) in emitted.iter().zip(&paths).zip(compilation.modules()) {
            let compiled = original.compiled();
            placed.push(Emitted { root, source, spec: None, compiled, module });
        }
        self.first.compiler().write(&placed, SystemTime::now()).map(drop).map_err(breakdown)
    }

    /// Judges what `currypp --prove` writes in the place of the emitted program.
    fn try_currypp(
        &self,
        main: &Path,
        mut verified: Verified,
        goals: &[Vec<Goal>],
    ) -> Outcome<Vec<Disagreement>> {
        let session = &self.first;
        let sources = session.project(main).and_then(|it| session.proved_sources(&it));
        let sources = sources.map_err(breakdown)?;
        let texts: Vec<(&str, &str)> = sources.iter().map(|(a, b)| (&**a, &**b)).collect();
        let compilation = session.project_of_texts(&texts).and_then(|it| session.compile(&it));
        let emitted = compilation.and_then(|mut it| it.emit(driver::Checks::All));
        verified.emitted = emitted.map_err(breakdown)?;
        verified.audited.clone_from(&verified.emitted);
        let trials = verified.try_goals(goals, self.dialect, &mut Statistics::default())?;
        let mut found = trials.disagreements;
        // The others have been found without currypp.
        found.retain(|it| !matches!(it.fault, Fault::LostViolation | Fault::Evaluator));
        found.iter_mut().for_each(|it| it.detail += "\nwith `currypp --prove`");
        Ok(found)
    }

    fn repeat(&self, main: &Path, emitted: &[Module], statistics: &mut Statistics) -> Outcome<()> {
        let mut compilation = compile(&self.second, main)?;
        let bytes = |module| flatcurry_parse::write(module, Format::Annotated).map_err(breakdown);
        for (first, second) in
            emitted.iter().zip(&compilation.emit(driver::Checks::Unproved).map_err(breakdown)?)
        {
            if bytes(first)? != bytes(second)? {
                let mut pairs = first.functions.iter().zip(&second.functions);
                let pair = pairs.find(|(a, b)| a != b).map(|(a, b)| format!("{a}\nagainst\n{b}"));
                return Err(Disagreement::new(Fault::Unrepeatable, pair.unwrap_or_default()));
            }
        }
        statistics.repeated += 1;
        if self.has_cvc5 {
            let scripts = compilation.verify().map_err(breakdown)?.scripts();
            let proofs = scripts.iter().filter(|script| script.answer == Answer::Proved);
            let proofs: Vec<_> = proofs.map(|script| (&*script.name, &*script.text)).collect();
            statistics.replayed += proofs.len() as u64;
            statistics.confirmed += replay::replay(&proofs)
                .map_err(|wrong| Disagreement::new(Fault::SecondSolver, wrong))?
                as u64;
        }
        // The search for counterexamples, and the report, must cope with any program too.
        compilation.refute().and_then(|()| compilation.report()).map(drop).map_err(breakdown)
    }
}

fn compile<'a>(session: &'a Session, main: &Path) -> Outcome<Compilation<'a>> {
    session.project(main).and_then(|it| session.compile(&it)).map_err(breakdown)
}

fn count(
    compilation: &Compilation,
    obligations: &[Obligation],
    effort: Effort,
    statistics: &mut Statistics,
) -> Outcome<()> {
    let operations = compilation.modules().iter().flat_map(|module| &module.checked().operations);
    let operations = operations.filter(|it| !it.contracts.is_empty()).count() as u64;
    statistics.programs += 1;
    statistics.with_imports += u64::from(compilation.modules().len() > 1);
    statistics.operations += operations;
    if effort == Effort::Full {
        statistics.at_full_effort += 1;
        statistics.operations_at_full_effort += operations;
    }
    for Obligation { outcome, instances, .. } in obligations {
        statistics.obligations += 1;
        statistics.proved += u64::from(outcome.verdict == Verdict::Proved);
        statistics.partly += u64::from(outcome.verdict == Verdict::Partly);
        statistics.at_instances += u64::from(!instances.is_empty());
        if let Some(reason) = outcome.failures.iter().find_map(rejection) {
            return Err(breakdown(reason));
        }
    }
    Ok(())
}

/// Why the solver refused a query, which it never should.
fn rejection(failure: &Failure) -> Option<&str> {
    match &failure.cause {
        Cause::Solver(reason) if reason.contains("rejected") => Some(reason),
        _ => None,
    }
}

fn sources(compilation: &Compilation) -> Outcome<Vec<Module>> {
    let source = |module: &driver::CompiledModule| {
        let mut source = module.compiled().parse().map_err(breakdown)?;
        module.checked().locate(&mut source);
        Ok(source)
    };
    compilation.modules().iter().map(source).collect()
}

fn well_typed(modules: Vec<Module>, libraries: &[&Module]) -> Outcome<Vec<Module>> {
    let all: Vec<&Module> = libraries.iter().copied().chain(&modules).collect();
    match modules.iter().find_map(|module| flatcurry_parse::typecheck(module, &all).err()?.pop()) {
        Some(error) => Err(Disagreement::new(Fault::IllTyped, error)),
        None => Ok(modules),
    }
}

fn without_panics<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str);
        let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        Err(breakdown(format!("panic: {message}")))
    })
}
