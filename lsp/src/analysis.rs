//! One analysis: the edited modules and then their importers, each in stages.

mod convert;
mod describe;
mod part;
mod text;

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::thread;

use driver::{
    Diagnostic, Error, ModuleReport, Obligation, Property, Report, Session, TestedModule,
};

use crate::findings::{Findings, Job, Stage};
pub(crate) use convert::error_at_start;
use part::{Part, Step};

/// What the command line says about a verdict, if anything. The editor says the same.
#[derive(Clone, Copy)]
pub struct Wording {
    pub obligation: fn(&ModuleReport, &Obligation) -> Option<Diagnostic>,
    /// The calls that break what a proof assumes.
    pub breaches: fn(&Report) -> Vec<Diagnostic>,
    pub property: fn(&TestedModule, &Property) -> Option<Diagnostic>,
}

struct Analysis<'a> {
    session: &'a Session,
    wording: Wording,
    unsaved: Vec<(&'a Path, &'a str)>,
}

/// Reads a job from standard input, and writes the findings to standard output. When the input is
/// closed, this process is killed with its group.
pub fn analyse(open: impl FnOnce() -> Result<Session, Error>, wording: Wording) -> io::Result<()> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    let changed: Vec<_> = job.changed.iter().cloned().collect();
    let edited: Vec<_> =
        changed.iter().filter(|it| job.buffers.contains_key(*it)).cloned().collect();

    // The first run fetches the front end and compiles the Prelude. That takes seconds, so it
    // would never be done while the user types, if an edit could cancel it.
    let session = open().and_then(|session| {
        session.compiler().library("Prelude")?;
        Ok(session)
    });
    let session = match session {
        Ok(session) => session,
        Err(error) => return send_errors(&edited, &error.diagnostics()),
    };
    end_with_the_input();
    session.pool().warm_up();

    let unsaved = job.buffers.iter().map(|(path, text)| (&**path, &**text)).collect();
    let analysis = Analysis { session: &session, wording, unsaved };
    analysis.run(&session.whole_modules(&edited, &analysis.unsaved), |_| true)?;
    // An importer that is not open is not told of errors elsewhere: they show where they are.
    let importers = session.importers(&changed, &analysis.unsaved);
    analysis.run(&importers, |file| job.buffers.contains_key(file))
}

impl Analysis<'_> {
    /// Sends the findings on `files`. `hears_of_imports` says whether a file gets a diagnostic for
    /// an error that is not its own.
    fn run(&self, files: &[PathBuf], hears_of_imports: impl Fn(&Path) -> bool) -> io::Result<()> {
        if files.is_empty() {
            return Ok(());
        }
        // 1. The front end.
        let (mut parts, errors) = self.compile(files);
        for file in files {
            if parts.iter().any(|part| part.files.contains(file)) {
                send(&Findings::new(file.clone(), Stage::Compiled, Vec::new()))?;
            } else {
                let diagnostics = convert::errors(file, &errors, hears_of_imports(file));
                send(&Findings::new(file.clone(), Stage::Broken, diagnostics))?;
            }
        }
        // 2. Verdicts, then counterexamples, then properties: the quickest first.
        for step in [Step::Verify, Step::Refute, Step::Test] {
            for part in parts.iter_mut().filter(|part| part.next == Some(step)) {
                match part.take(step, self.session) {
                    Ok(()) => part.findings(self.wording).iter().try_for_each(send)?,
                    Err(error) => send_errors(&part.files, &error.diagnostics())?,
                }
            }
        }
        Ok(())
    }

    /// All that can be compiled, and why the rest cannot.
    fn compile(&self, files: &[PathBuf]) -> (Vec<Part<'_>>, Vec<Diagnostic>) {
        let inputs = match self.session.load_unsaved(files, &self.unsaved) {
            Ok(inputs) => inputs,
            Err(error) => return (Vec::new(), error.diagnostics()),
        };
        let mut parts = Vec::new();
        let (_, errors) = inputs.gather(|project| {
            parts.push(Part::compile(project, files, self.session)?);
            Ok(Report::default())
        });
        (parts, errors.iter().flat_map(Error::diagnostics).collect())
    }
}

fn send_errors(files: &[PathBuf], errors: &[Diagnostic]) -> io::Result<()> {
    let findings = |file: &PathBuf| {
        Findings::new(file.clone(), Stage::Broken, convert::errors(file, errors, true))
    };
    files.iter().map(findings).try_for_each(|it| send(&it))
}

fn send(findings: &Findings) -> io::Result<()> {
    let mut output = io::stdout().lock();
    writeln!(output, "{}", serde_json::to_string(findings)?)?;
    output.flush()
}

/// The cache stays whole if a run is killed, and the solver's workers notice it by themselves.
fn end_with_the_input() {
    thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        // SAFETY: neither has a precondition. No group has our id unless this process leads it.
        unsafe { libc::killpg(libc::getpid(), libc::SIGKILL) };
    });
}
