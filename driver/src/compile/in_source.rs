//! Proofs for `currypp --prove`, which leaves the proved checks out of the source that it writes.
//!
//! This is trusted code. An import may be compiled without its checks, and a front end need not
//! compile a module anew while the interfaces of its imports stay the same. So these proofs must hold
//! whatever an import's rules and contracts are, and the verifier sees the user's imports as external
//! operations.

use std::path::Path;
use std::sync::Arc;

use contracts_transform::{CallVerdict, Options, Proved, Source, transform};
use flatcurry_parse::{Module, Rule};
use verifier::Subject;

use crate::source::{SourceFile, SourceModule};
use crate::{CompiledModule, Diagnostic, Error, Progress, Project, Report, Session};

/// No back end has an external operation of this name.
const UNKNOWN: &str = "unknown";

#[doc(hidden)]
impl Session {
    /// What is proved in `text`, which stands for the file at `path`, as `currypp` checks it with
    /// `options`. `defines` are the CPP symbols that its front end has.
    pub fn prove_text_in_source(
        &self,
        path: &Path,
        text: &str,
        options: &Options,
        defines: &[(String, i64)],
    ) -> Result<Proved, Error> {
        let mut proved = Proved::default();
        let (_, errors) = self.load_unsaved(&[path.into()], &[(path, text)])?.gather(|project| {
            proved = self.prove_in_source(project, options, defines)?;
            Ok(Report::default())
        });
        errors.into_iter().next().map_or(Ok(proved), Err)
    }

    fn prove_in_source(
        &self,
        project: &Project,
        options: &Options,
        defines: &[(String, i64)],
    ) -> Result<Proved, Error> {
        let project = as_under_currypp(project, options)?;
        let compilation = self.compile(&project)?;
        let (own, imports): (Vec<_>, Vec<_>) =
            compilation.modules().iter().partition(|it| it.name() == project.main_module());
        let [module] = own[..] else { return Err(Error::internal("no module to prove")) };
        let mut flat = module.compiled().parse()?;
        let sites = module.checked().locate(&mut flat);
        if let Some(obstacle) = self.obstacle(&module.source.file.source, &flat, defines) {
            return Err(Diagnostic::error(obstacle).into());
        }

        let mut libraries = compilation.libraries()?;
        for import in imports {
            libraries.push(interface(import)?.into());
        }
        self.tell(Progress::Verifying);
        let mut verifier_options = verifier::Options::default();
        verifier_options.effort = self.settings.effort;
        let program = verifier::Program::new(libraries, vec![flat]);
        let verification =
            program.verify(self.pool(), &verifier_options).map_err(Error::internal)?;

        let (mut proved, mut verdicts) = (Proved::default(), Vec::new());
        for obligation in verification.obligations() {
            let (callee, is_proved) = (obligation.operation, obligation.leaves_nothing);
            match obligation.subject {
                Subject::Pre { call, .. } => {
                    verdicts.push(CallVerdict { label: call, callee, is_proved })
                }
                Subject::Post if is_proved => {
                    _ = proved.postconditions.insert(callee.name.to_string())
                }
                Subject::Post => {}
            }
        }
        proved.calls = module.checked().proved_calls(&sites, &verdicts);
        Ok(proved)
    }

    /// Each module of `project` by its name, as `currypp --prove` writes it. A module has all its
    /// checks if it cannot be proved.
    pub fn proved_sources(&self, project: &Project) -> Result<Vec<(String, String)>, Error> {
        let (compilation, defines) = (self.compile(project)?, self.system().defines());
        let mut sources = Vec::new();
        for (index, module) in compilation.modules().iter().enumerate() {
            let SourceModule { name, options, imports, .. } = &*module.source;
            let (modules, targets) = (project.modules[..=index].to_vec(), vec![name.clone()]);
            let so_far = Project { modules, targets, ..project.clone() };
            let proved = match self.prove_in_source(&so_far, options, &defines) {
                Err(Error::Input(_)) => Proved::default(),
                other => other?,
            };
            let imports =
                compilation.modules().iter().filter(|it| imports.contains(&it.source.name));
            let imports: Vec<_> = imports.cloned().collect();
            let mut request = self.request(&module.source, &imports, None)?;
            (request.spec, request.for_currypp, request.proved) = (None, true, Some(&proved));
            let checked = transform(&request).map_err(|errors| {
                Error::Input(
                    errors.into_iter().map(|it| module.source.diagnostic(it, "")).collect(),
                )
            })?;
            sources.push((name.clone(), checked.text));
        }
        Ok(sources)
    }

    /// Why the program that the front end makes may not be the one that we verify.
    fn obstacle(
        &self,
        source: &Source,
        flat: &Module,
        defines: &[(String, i64)],
    ) -> Option<&'static str> {
        if source.text().contains("#if") && defines != self.system().defines() {
            Some("the module has conditionals, and the front end's symbols are not the system's")
        } else if source.has_lazy_patterns() {
            Some("the module has a lazy pattern, which the front end may make strict")
        } else if kics2_bridge::has_exposed_comparison(flat) {
            Some("the system's optimiser may turn an `==` of this module into a unification")
        } else {
            None
        }
    }
}

/// The main module as plain text, with `options`, and without the `M_SPEC` that `currypp` ignores.
fn as_under_currypp(project: &Project, options: &Options) -> Result<Project, Error> {
    let mut project = project.clone();
    let name = project.main_module().to_owned();
    for module in project.modules.iter_mut().filter(|module| module.name == name) {
        let path = module.file.path.with_extension("curry");
        let file = SourceFile::decode(&path, module.file.source.plain_text().as_bytes())?;
        let options = options.clone();
        *module =
            Arc::new(SourceModule { file, spec: None, options, ..SourceModule::clone(module) });
    }
    Ok(project)
}

/// The types of a module, and nothing of what its operations do.
fn interface(module: &CompiledModule) -> Result<Module, Error> {
    let mut flat = module.compiled().parse()?;
    for function in &mut flat.functions {
        function.rule = Rule::External(UNKNOWN.into());
    }
    Ok(flat)
}
