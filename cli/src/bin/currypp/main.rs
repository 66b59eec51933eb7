//! `currypp`: the preprocessor that a Curry front end calls for a module with the pragma
//! `{-# OPTIONS_FRONTEND -F --pgmF=currypp #-}`.
//!
//! Invariant: it exits with 0 only if OUTPUT holds the whole module, since the front end would
//! compile an empty file without complaint. It uses nothing that links the solver.

mod arguments;
mod caller;
mod foreign;
mod imports;
mod prove;
mod report;

use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;
use std::{env, fs, io};

use contracts_transform::{Checked, Diagnostic, Request, Source, names, transform};

use arguments::{Call, Job};
use caller::Caller;
use imports::SearchPath;
use report::Report;

fn main() -> ExitCode {
    match arguments::parse(env::args_os().skip(1).collect()) {
        Call::Preprocess(job) => {
            let mut report = Report::new(&job);
            match preprocess(&job, &mut report) {
                Ok(()) => ExitCode::SUCCESS,
                Err(Failure(errors)) => report.fail(&errors),
            }
        }
        Call::Help => report::answer(arguments::USAGE),
        Call::Version => {
            report::answer(&format!("currypp (curry-pact) {}\n", env!("CARGO_PKG_VERSION")))
        }
        Call::Wrong(problem) => report::wrong_usage(&problem),
    }
}

struct Failure(Vec<Diagnostic>);

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Failure {
        Failure(vec![error])
    }
}

fn preprocess(job: &Job, report: &mut Report) -> Result<(), Failure> {
    let (mut bytes, mut source) = read(&job.input, report)?;
    if job.options.foreign_code
        && let Some(original) = foreign::named_original()
        && let Some(quotation) = source.integrated_code()
    {
        foreign::hand_over(job, &original, quotation)?;
        (bytes, source) = read(&job.output, report)?;
    }
    foreign::translate(&mut source, &job.original, &job.options)?;
    let checked = check(job, &source, report)?;
    report.describe(&checked);
    if !checked.is_unchanged {
        bytes = source.encode(&checked.text);
    }
    if job.options.save_output {
        let mut copy = job.original.clone().into_os_string();
        copy.push(".CURRYPP");
        write(Path::new(&copy), &bytes)?;
    }
    write(&job.output, &bytes)?;
    report.output(&bytes);
    Ok(())
}

fn check(job: &Job, source: &Source, report: &Report) -> Result<Checked, Failure> {
    let caller = Caller::find();
    let defines = caller.as_ref().map(Caller::defines).unwrap_or_default();
    let header = source.header_with(&defines);
    let stem = job.original.file_stem().unwrap_or_default().to_string_lossy();
    let module = header.name.as_deref().unwrap_or(&stem);
    let mut path = SearchPath::new(&job.original, module, caller.as_ref());
    let summaries = path.summaries(&header, &defines);

    let mut request = Request::new(module, source);
    request.options = job.options.clone();
    request.imports = summaries.iter().map(Rc::as_ref).collect();
    request.set_functions = path.set_functions().unwrap_or(request.set_functions);
    request.has_set_functions = caller.is_none() || path.set_functions().is_some();
    let is_installed =
        defines.iter().any(|(symbol, _)| symbol == "__PAKCS__" || symbol == "__KICS2__");
    request.shows_values = is_installed && names::REPORTING_MODULES.iter().all(|it| path.has(it));
    request.defines = defines;
    request.for_currypp = true;
    let checked = transform(&request).map_err(Failure)?;
    if let Some(error) = checked.unparsed {
        return Err(error.into());
    }
    for import in &checked.added_imports {
        path.compile(import)?;
    }
    let has_checks = checked.text.contains(&names::violated_name(module));
    if !job.options.prove || !has_checks {
        return Ok(checked);
    }
    match prove::prove(job, source, &path, &request.defines) {
        Ok(proved) => {
            request.proved = Some(&proved);
            report.leaves_out(&proved);
            transform(&request).map_err(Failure)
        }
        Err(cause) => {
            report.cannot_prove(&cause);
            Ok(checked)
        }
    }
}

fn read(path: &Path, report: &mut Report) -> Result<(Vec<u8>, Source), Failure> {
    let bytes = fs::read(path).map_err(cannot("read", path))?;
    let source = Source::decode(&bytes, is_literate(path))?;
    report.quote_from(&source);
    Ok((bytes, source))
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    fs::write(path, bytes).map_err(cannot("write", path))
}

fn is_literate(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "lcurry")
}

fn cannot(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Failure {
    move |cause| Diagnostic::unplaced(format!("cannot {verb} {}: {cause}", path.display())).into()
}
