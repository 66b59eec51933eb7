//! A compiled project, and the stages after the front end. Each runs once, when it is first needed.

use std::collections::HashMap;
use std::sync::Arc;

use contracts_transform::Site;
use flatcurry_parse::QName;
use flatcurry_parse::{Label, Module};
use kics2_bridge::Compiled;
use verifier::Verification;

use crate::{CompiledModule, Error, Main, Progress, Project, Report, Session, describe, schedule};

pub struct Compilation<'a> {
    pub(crate) session: &'a Session,
    pub(crate) project: Project,
    pub(crate) main: Option<Main>,
    modules: Vec<CompiledModule>,
    parsed: Option<Parsed>,
    verification: Option<Verification>,
    refuted: bool,
    /// A fault of the solver may not happen again, so nothing that follows one is stored.
    faults_before: u64,
}

/// Which checks the emitted program has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Checks {
    None,
    All,
    #[default]
    Unproved,
    /// Like `Unproved`, and each removed check is tried on the side.
    Audit,
}

pub(crate) struct Parsed {
    pub(crate) program: verifier::Program,
    /// For each module, in their order.
    pub(crate) sites: Vec<HashMap<Label, Site>>,
}

impl<'a> Compilation<'a> {
    pub(crate) fn new(
        session: &'a Session,
        project: Project,
        main: Option<Main>,
        modules: Vec<CompiledModule>,
    ) -> Compilation<'a> {
        let faults_before = session.pool().statistics().faults;
        let (parsed, verification, refuted) = Default::default();
        Compilation {
            session,
            project,
            main,
            modules,
            parsed,
            verification,
            refuted,
            faults_before,
        }
    }

    /// The user's modules, each after its imports.
    pub fn modules(&self) -> &[CompiledModule] {
        &self.modules
    }

    /// The library modules that they import, directly or not.
    pub fn libraries(&self) -> Result<Vec<Arc<Module>>, Error> {
        Ok(self.session.timed(|it| &mut it.parse, || Compiled::libraries(&self.compiled()))?)
    }

    pub fn verify(&mut self) -> Result<&Verification, Error> {
        Ok(self.verified()?.1)
    }

    /// Looks for counterexamples to the checks that are kept.
    pub fn refute(&mut self) -> Result<(), Error> {
        if !self.refuted {
            let session = self.session;
            let scopes = crate::refute::scopes(&self.modules, &session.system().defines());
            let (parsed, verification) = self.verified()?;
            session.tell(Progress::Refuting);
            let (pool, options) = (session.pool(), options(session));
            let refute = || verifier::refute(&parsed.program, verification, pool, &options, scopes);
            session.timed(|it| &mut it.refute, refute).map_err(Error::internal)?;
            self.refuted = true;
        }
        Ok(())
    }

    /// It has counterexamples only after [`Compilation::refute`].
    pub fn report(&mut self) -> Result<Report, Error> {
        let is_plain = self.main.is_none();
        if is_plain && let Some(report) = self.session.stored_report(&self.project, self.refuted) {
            return Ok(report);
        }
        let (project, modules) = (self.project.clone(), self.modules.clone());
        let (parsed, verification) = self.verified()?;
        let report = describe::report(&project, &modules, parsed, verification);
        if is_plain && self.is_repeatable() {
            self.session.store_report(&self.project, self.refuted, &report);
        }
        Ok(report)
    }

    /// The user's modules as annotated FlatCurry, in the order of [`Compilation::modules`].
    pub fn emit(&mut self, checks: Checks) -> Result<Vec<Module>, Error> {
        let session = self.session;
        let key = session.emitted_key(&self.project, self.main.as_ref(), checks);
        if let Some(modules) = session.timed(|it| &mut it.parse, || session.stored_modules(key)) {
            return Ok(modules);
        }
        let (parsed, checks) = match checks {
            Checks::None => (&*self.parsed()?, verifier::Checks::None),
            Checks::All => (&*self.parsed()?, verifier::Checks::All),
            Checks::Unproved => {
                self.verified().map(|(it, proofs)| (it, verifier::Checks::Unproved(proofs)))?
            }
            Checks::Audit => {
                self.verified().map(|(it, proofs)| (it, verifier::Checks::Audit(proofs)))?
            }
        };
        let modules = session.timed(|it| &mut it.emit, || parsed.program.emit(checks));
        if self.is_repeatable() {
            session.timed(|it| &mut it.emit, || session.store_modules(key, &modules));
        }
        Ok(modules)
    }

    pub(crate) fn verified(&mut self) -> Result<(&Parsed, &mut Verification), Error> {
        self.parsed()?;
        let session = self.session;
        let parsed = self.parsed.as_ref().ok_or_else(|| Error::internal("nothing was parsed"))?;
        let verification = match self.verification.take() {
            Some(verification) => verification,
            None => {
                session.tell(Progress::Verifying);
                let mut options = options(session);
                for module in self.modules.iter().filter(|_| session.settings.inspect) {
                    let operations = module.checked().operations.iter();
                    let names = operations
                        .map(|it| (QName::new(module.name(), &it.name), it.parameters.clone()));
                    options.parameter_names.extend(names);
                }
                let verify = || parsed.program.verify(session.pool(), &options);
                session.timed(|it| &mut it.verify, verify).map_err(Error::internal)?
            }
        };
        Ok((parsed, self.verification.insert(verification)))
    }

    fn parsed(&mut self) -> Result<&mut Parsed, Error> {
        let parsed = match self.parsed.take() {
            Some(parsed) => parsed,
            None => {
                let libraries = self.libraries()?;
                self.session.timed(|it| &mut it.parse, || self.parse(libraries))?
            }
        };
        Ok(self.parsed.insert(parsed))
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
        Ok(Parsed { program: verifier::Program::new(libraries, sources), sites })
    }

    fn compiled(&self) -> Vec<Arc<Compiled>> {
        self.modules.iter().map(|module| module.compiled().clone()).collect()
    }

    fn is_repeatable(&self) -> bool {
        self.session.pool().statistics().faults == self.faults_before
    }
}

fn options(session: &Session) -> verifier::Options {
    let mut options = verifier::Options::default();
    options.effort = session.settings.effort;
    options.keep_scripts = session.settings.inspect;
    options.keep_dumps = session.settings.inspect;
    options
}
