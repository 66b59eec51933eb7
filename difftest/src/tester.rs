//! Takes one program through the pipeline, and holds all that comes out to the guarantee.

use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};

use driver::{Backend, Compilation, Session, Settings, solver};
use eval::{Machine, Value};
use flatcurry_parse::{Format, Module, QName};
use verifier::solver::Answer;
use verifier::{Cause, Checks, Failure, Obligation, Verdict};

use crate::case::Case;
use crate::generate::Draft;
use crate::goal::Goal;
use crate::inputs::Inputs;
use crate::oracle::{Disagreement, Fault, Modes, Outcome, breakdown};
use crate::run::{Limits, Run};
use crate::trials::{link, random_goals, run_goals};
use crate::{Statistics, instrument, replay};

/// Calls of each operation whose contracts are to be fitted.
const SAMPLES: usize = 80;

/// The pipeline, set up for testing. Any number of threads may share one.
pub struct Tester {
    first: Session,
    /// It has another number of workers, with another history, and keeps its scripts.
    second: Session,
    options: verifier::Options,
    has_cvc5: bool,
}

/// Which tests a program gets.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub(crate) seed: u64,
    /// By default, random ones for every operation.
    pub(crate) goal: Option<&'a Goal>,
    /// Whether to optimise it again, and to replay its proofs.
    pub(crate) repeat: bool,
}

impl Tester {
    /// `workers` says how to start the solver's workers.
    pub fn new(workers: &solver::Config) -> Result<Tester, driver::Error> {
        let session = |jobs: NonZero<usize>, inspect| {
            let mut settings = Settings::new(workers.clone());
            settings.solver.jobs = jobs;
            settings.backend = Some(Backend::Embedded);
            settings.use_cache = false;
            settings.inspect = inspect;
            Session::new(settings)
        };
        Ok(Tester {
            first: session(workers.jobs, false)?,
            second: session(workers.jobs.saturating_add(1), true)?,
            options: verifier::Options::default(),
            has_cvc5: replay::has_cvc5(),
        })
    }

    /// Verifies with these options, in all but the repetitions.
    pub fn with_options(self, options: verifier::Options) -> Tester {
        Tester { options, ..self }
    }

    /// How long the front end has run, summed over all threads.
    pub fn front_end_time(&self) -> std::time::Duration {
        self.first.timings().front_end + self.second.timings().front_end
    }

    pub(crate) fn jobs(&self) -> usize {
        self.first.pool().jobs()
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
        let modules = case.modules();
        let texts: Vec<&str> = modules.iter().map(|(_, text)| text.as_str()).collect();
        let program = self.first.compiler().program(&texts).map_err(breakdown)?;
        let libraries: Vec<&Module> = program.libraries.iter().map(|it| &**it).collect();
        let mut inputs = Inputs::new(seed, &libraries, &program.sources);
        let mut goals_for = |name: &&str| {
            let name = QName::new(crate::case::MAIN, name);
            (0..SAMPLES).filter_map(|_| inputs.sample(name)).collect()
        };
        let goals: Vec<Vec<Goal>> = operations.iter().map(&mut goals_for).collect();
        let code = link(&libraries, &program.sources, goals.iter().flatten())?;
        let mut machine = Machine::new(&code);
        let mut rows_for = |goal: &Goal| {
            let mut run = |goal: Value| Run::of(&mut machine, &goal, Limits::USUAL);
            let is_admitted = goal.precondition().is_none_or(|test| run(test).is_always(true));
            let results = if is_admitted { run(goal.expression()).values } else { Vec::new() };
            let row = |result| goal.arguments.iter().cloned().chain([result]).collect();
            results.into_iter().take(4).map(row).collect::<Vec<_>>()
        };
        Ok(goals.iter().map(|goals| goals.iter().flat_map(&mut rows_for).collect()).collect())
    }

    /// `modules` are names and texts. Of several goals that disagree, the shortest is returned.
    pub(crate) fn examine(
        &self,
        modules: &[(String, String)],
        plan: Plan,
        statistics: &mut Statistics,
    ) -> Outcome<()> {
        without_panics(|| {
            let compilation = compile(&self.first, modules)?;
            let libraries = compilation.libraries().map_err(breakdown)?;
            let program = verifier::Program::new(libraries.clone(), sources(&compilation)?);
            let verification =
                program.verify(self.first.pool(), &self.options).map_err(breakdown)?;
            let obligations = verification.obligations();
            count(&compilation, obligations, statistics)?;
            let libraries: Vec<&Module> = libraries.iter().map(|it| &**it).collect();
            let emit = |checks| well_typed(program.emit(checks), &libraries);
            let mut programs = Modes {
                none: emit(Checks::None)?,
                all: emit(Checks::All)?,
                unproved: emit(Checks::Unproved(&verification))?,
                audit: emit(Checks::Audit(&verification))?,
                shadow: Vec::new(),
            };
            let goals = match plan.goal {
                Some(goal) => vec![vec![goal.clone()]],
                None => random_goals(plan.seed, &libraries, &programs.all),
            };
            programs.shadow = programs.all.clone();
            instrument::audit_every_check(&mut programs.shadow);
            instrument::mark_proved_checks(&mut programs.all, &libraries, obligations)
                .map_err(breakdown)?;
            run_goals(&libraries, &programs, &goals, statistics)?;
            if plan.repeat {
                self.repeat(modules, &programs.unproved, statistics)?;
            }
            Ok(())
        })
    }

    fn repeat(
        &self,
        modules: &[(String, String)],
        emitted: &[Module],
        statistics: &mut Statistics,
    ) -> Outcome<()> {
        let mut compilation = compile(&self.second, modules)?;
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

fn compile<'a>(session: &'a Session, modules: &[(String, String)]) -> Outcome<Compilation<'a>> {
    let texts: Vec<(&str, &str)> = modules.iter().map(|(name, text)| (&**name, &**text)).collect();
    session.project_of_texts(&texts).and_then(|it| session.compile(&it)).map_err(breakdown)
}

fn count(
    compilation: &Compilation,
    obligations: &[Obligation],
    statistics: &mut Statistics,
) -> Outcome<()> {
    let operations = compilation.modules().iter().flat_map(|module| &module.checked().operations);
    statistics.programs += 1;
    statistics.with_two_modules += u64::from(compilation.modules().len() == 2);
    statistics.operations += operations.filter(|it| !it.contracts.is_empty()).count() as u64;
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
