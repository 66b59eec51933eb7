//! Standard output for what was asked for, standard error for all else.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use clap::ColorChoice;
use driver::{Diagnostic, Progress, Severity};

use crate::exit::{Exit, Failure};
use crate::progress::StatusLine;
use crate::render::Painter;

#[derive(Clone)]
pub(crate) struct Console {
    /// For text that goes to standard output.
    pub(crate) painter: Painter,
    error_painter: Painter,
    status: Option<Arc<StatusLine>>,
}

impl Console {
    pub(crate) fn new(color: ColorChoice) -> Console {
        let painter = |detected| Painter {
            colour: color == ColorChoice::Always
                || color == ColorChoice::Auto && detected != anstream::ColorChoice::Never,
        };
        let shows_progress =
            io::stderr().is_terminal() && std::env::var_os("TERM").is_some_and(|it| it != "dumb");
        Console {
            painter: painter(anstream::AutoStream::choice(&io::stdout())),
            error_painter: painter(anstream::AutoStream::choice(&io::stderr())),
            status: shows_progress.then(StatusLine::start),
        }
    }

    /// Writes to standard output.
    pub(crate) fn print(&self, text: &str) -> io::Result<()> {
        self.end_progress();
        let mut output = io::stdout().lock();
        output.write_all(text.as_bytes()).and_then(|()| output.flush())
    }

    /// Writes to standard error. If that fails there is nowhere left to say so.
    pub(crate) fn say(&self, text: &str) {
        self.end_progress();
        let _ = io::stderr().write_all(text.as_bytes());
    }

    pub(crate) fn report(&self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.say(&self.error_painter.diagnostic(diagnostic));
        }
    }

    pub(crate) fn fail(&self, failure: &Failure) -> Exit {
        match failure {
            Failure::Pipeline(error) => {
                self.report(&error.diagnostics());
                Exit::of(error)
            }
            // The reader has seen all that it wants.
            Failure::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Exit::Done,
            Failure::Output(cause) => {
                self.report(&[Diagnostic::error(format!("cannot write the output: {cause}"))]);
                Exit::Fault
            }
        }
    }

    /// Call it before anything else writes to the terminal.
    pub(crate) fn end_progress(&self) {
        if let Some(status) = &self.status {
            status.clear();
        }
    }

    pub(crate) fn progress(&self) -> Arc<dyn Fn(Progress<'_>) + Send + Sync> {
        let console = self.clone();
        Arc::new(move |progress| match (progress, &console.status) {
            (Progress::Notice(text), _) => console.report(&[Diagnostic::new(Severity::Note, text)]),
            (Progress::Compiling(module), Some(status)) => {
                status.set(format!("compiling {module}"))
            }
            (Progress::Verifying, Some(status)) => status.set("proving".into()),
            (Progress::Refuting, Some(status)) => status.set("looking for counterexamples".into()),
            (Progress::Testing(name), Some(status)) => status.set(format!("testing {name}")),
            (Progress::Translating(backend), Some(status)) => {
                status.set(format!("compiling with {}", backend.title()))
            }
            _ => {}
        })
    }
}
