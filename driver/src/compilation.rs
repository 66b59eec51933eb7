//! The stages after the front end.

mod claims;
mod describe;
mod places;
mod scopes;

use std::collections::HashMap;
use std::sync::Arc;

use contracts_transform::Site;
use flatcurry_parse::{Label, Module, QName, Symbol};
use kics2_bridge::Compiled;
use verifier::Verification;

use crate::compile::Main;
use crate::stored::Texts;
use crate::{CompiledModule, Diagnostic, Error, Progress, Project, Report, Session, schedule};

/// A project after the front end. Each later stage runs once, when it is first needed.
pub struct Compilation<'a> {
    pub(crate) session: &'a Session,
    pub(crate) project: Project,
    pub(crate) main: Option<Main>,
    /// Each after its imports.
    modules: Vec<CompiledModule>,
    parsed: Option<Parsed>,
    verification: Option<Verification>,
    refuted: bool,
    /// The solver's count of faults when this began. After a new fault no result is stored, since
    /// the next run may not have it.
    faults_before: u64,
}

/// Which checks the emitted program has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checks {
    None,
    All,
    #[default]
    Unproved,
    /// Like `Unproved`, and each removed check is tried on the side. Only the embedded evaluator
    /// can do that.
    Audit,
}

struct Parsed {
    program: verifier::Program,
    claims: refute::Claims,
    /// For each module, in their order.
    sites: Vec<HashMap<Label, Site>>,
}

impl<'a> Compilation<'a> {
    pub(crate) fn new(
        session: &'a Session,
        project: Project,
        main: Option<Main>,
        modules: Vec<CompiledModule>,
    ) -> Compilation<'a> {
        let faults_before = session.pool().statistics().faults;
        Compilation {
            session,
            project,
            main,
            modules,
            parsed: None,
            verification: None,
            refuted: false,
            faults_before,
        }
    }

    /// Looks for counterexamples to the checks that are kept.
    pub fn refute(&mut self) -> Result<(), Error> {
        if !self.refuted {
            self.refute_in(|_| true)?;
            self.refuted = true;
        }
        Ok(())
    }

    /// The verdicts. They have counterexamples only after [`Compilation::refute`].
    pub fn report(&mut self) -> Result<Report, Error> {
        let session = self.session;
        let key = self.main.is_none().then(|| session.report_key(&self.project, self.refuted));
        if let Some(report) =
            key.and_then(|key| session.stored_report(key, &Texts::of(&self.project)))
        {
            return Ok(report);
        }
        let report = Report::join(self.module_reports()?.into_iter().map(|(_, report)| report));
        if self.is_repeatable()
            && let Some(key) = key
        {
            session.store_report(key, &report);
        }
        Ok(report)
    }

    /// The user's modules as annotated FlatCurry, each after its imports.
    pub fn emit(&mut self, checks: Checks) -> Result<Vec<Module>, Error> {
        self.emit_with(checks, false)
    }

    /// With `names_callers`, for the embedded evaluator alone, a violation says who is to blame.
    pub(crate) fn emit_with(
        &mut self,
        checks: Checks,
        names_callers: bool,
    ) -> Result<Vec<Module>, Error> {
        let (session, sources) = (self.session, self.modules.clone());
        let key = session.emitted_key(&self.project, self.main.as_ref(), checks, names_callers);
        if let Some(modules) = session.timed(|it| &mut it.parse, || session.stored_modules(key)) {
            return Ok(modules);
        }
        let (parsed, checks) = match checks {
            Checks::None => (self.parsed()?, verifier::Checks::None),
            Checks::All => (self.parsed()?, verifier::Checks::All),
            Checks::Unproved => {
                self.verified().map(|(it, proofs)| (it, verifier::Checks::Unproved(proofs)))?
            }
            Checks::Audit => {
                self.verified().map(|(it, proofs)| (it, verifier::Checks::Audit(proofs)))?
            }
        };
        let mut modules = session.timed(|it| &mut it.emit, || parsed.program.emit(checks));
        if names_callers {
            crate::run::add_callers(&mut modules, &sources, &parsed.sites);
        }
        if self.is_repeatable() {
            session.timed(|it| &mut it.emit, || session.store_modules(key, &modules));
        }
        Ok(modules)
    }

    /// The library modules that they import, directly or not, as plain FlatCurry.
    pub fn libraries(&self) -> Result<Vec<Arc<Module>>, Error> {
        let compiled: Vec<_> = self.modules.iter().map(|it| it.compiled().clone()).collect();
        Ok(self.session.timed(|it| &mut it.parse, || Compiled::libraries(&compiled))?)
    }

    #[doc(hidden)]
    pub fn modules(&self) -> &[CompiledModule] {
        &self.modules
    }

    #[doc(hidden)]
    pub fn verify(&mut self) -> Result<&Verification, Error> {
        Ok(self.verified()?.1)
    }

    pub(crate) fn refute_in(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<(), Error> {
        let session = self.session;
        let mut scopes = self.scopes();
        scopes.retain(|(module, _)| is_wanted(module));
        let (pool, options) = (session.pool(), options(session, &self.modules));
        let modules = self.modules.clone();
        let checked = Vec::from_iter(modules.iter().map(|it| (it.name(), it.checked())));
        let (parsed, verification) = self.verified()?;
        session.tell(Progress::Refuting);
        let refute =
            || refute::refute(&parsed.program, verification, pool, &options, scopes, &checked);
        session.timed(|it| &mut it.refute, refute).map_err(Error::internal)
    }

    /// The import declarations of each module that is reported on.
    pub(crate) fn scopes(&self) -> Vec<(Symbol, Vec<refute::Import>)> {
        scopes::of(&self.modules, &self.session.system().defines())
    }

    #[doc(hidden)]
    pub fn program(&mut self) -> Result<&verifier::Program, Error> {
        Ok(&self.parsed()?.program)
    }

    /// One for each module that is reported on, with its name.
    pub(crate) fn module_reports(&mut self) -> Result<Vec<(String, Report)>, Error> {
        let (targets, modules) = (self.project.targets.clone(), self.modules.clone());
        let (parsed, verification) = self.verified()?;
        Ok(describe::reports(&targets, &modules, parsed, verification))
    }

    /// A verification that explains only this operation. It is not kept.
    pub(crate) fn verify_explaining(&mut self, operation: QName) -> Result<Verification, Error> {
        let (session, mut options) = (self.session, options(self.session, &self.modules));
        options.explained = Some(operation);
        let program = self.program()?;
        session.tell(Progress::Verifying);
        let verify = || program.verify(session.pool(), &options);
        session.timed(|it| &mut it.verify, verify).map_err(Error::internal)
    }

    pub(crate) fn is_repeatable(&self) -> bool {
        self.session.pool().statistics().faults == self.faults_before
    }

    fn verified(&mut self) -> Result<(&Parsed, &mut Verification), Error> {
        let (session, parsed) = (self.session, self.take_parsed()?);
        let parsed = self.parsed.insert(parsed);
        let verification = match self.verification.take() {
            Some(verification) => verification,
            None => {
                session.tell(Progress::Verifying);
                let options = options(session, &self.modules);
                let verify = || parsed.program.verify(session.pool(), &options);
                session.timed(|it| &mut it.verify, verify).map_err(Error::internal)?
            }
        };
        Ok((parsed, self.verification.insert(verification)))
    }

    fn parsed(&mut self) -> Result<&Parsed, Error> {
        let parsed = self.take_parsed()?;
        Ok(self.parsed.insert(parsed))
    }

    fn take_parsed(&mut self) -> Result<Parsed, Error> {
        if let Some(parsed) = self.parsed.take() {
            return Ok(parsed);
        }
        let libraries = self.libraries()?;
        self.session.timed(|it| &mut it.parse, || self.parse(libraries))
    }

    fn parse(&self, libraries: Vec<Arc<Module>>) -> Result<Parsed, Error> {
        let modules = &self.modules;
        let independent = vec![Vec::new(); modules.len()];
        let parsed = schedule::run(&independent, self.session.pool().jobs(), |index, _| {
            let mut flat = modules[index].compiled().parse()?;
            let sites = modules[index].checked().locate(&mut flat).into_iter().collect();
            Ok((flat, sites))
        });
        let (mut sources, sites): (Vec<_>, _) =
            parsed.into_iter().flatten().collect::<Result<_, Error>>()?;
        crate::run::close_main(&libraries, &mut sources)?;
        let mut program = verifier::Program::new(libraries, sources);
        let claims = claims::add_to(&mut program, modules);
        Ok(Parsed { program, claims, sites })
    }
}

impl Checks {
    /// For code that leaves this process.
    pub(crate) fn refuse_audit(self) -> Result<(), Diagnostic> {
        match self {
            Checks::Audit => Err(Diagnostic::error("an audit needs the embedded evaluator")),
            _ => Ok(()),
        }
    }
}

fn options(session: &Session, modules: &[CompiledModule]) -> verifier::Options {
    let mut options = verifier::Options::default();
    options.effort = session.settings.effort;
    options.keep_scripts = session.settings.inspect;
    options.keep_dumps = session.settings.inspect;
    for module in modules {
        let written =
            |span, outline| verifier::Written { path: module.source.place(span, "").path, outline };
        for method in &module.checked().methods {
            let name = QName::new(module.name(), &method.name);
            options.written.insert(name, written(method.span, method.outline.clone()));
        }
        for operation in &module.checked().operations {
            let name = QName::new(module.name(), &operation.compiled_name);
            options.parameter_names.insert(name, operation.parameters.clone());
            options.type_variables.insert(name, operation.type_variables.clone());
            options.written.insert(name, written(operation.span, operation.outline.clone()));
        }
    }
    options
}
