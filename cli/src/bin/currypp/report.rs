//! What we tell the user. The front end lets both streams through.

use std::io::{self, Write};
use std::process::ExitCode;

use contracts_transform::render::Message;
use contracts_transform::{Checked, Diagnostic, Operation, Proved, Severity, Source};

use crate::arguments::{Job, USAGE};

pub(crate) struct Report {
    path: String,
    text: String,
    verbosity: u8,
}

impl Report {
    pub(crate) fn new(job: &Job) -> Report {
        let path = job.original.display().to_string();
        Report { path, text: String::new(), verbosity: job.options.verbosity }
    }

    pub(crate) fn quote_from(&mut self, source: &Source) {
        self.text = source.text().into();
    }

    pub(crate) fn fail(&self, errors: &[Diagnostic]) -> ExitCode {
        errors.iter().for_each(|error| self.diagnostic(error));
        ExitCode::FAILURE
    }

    pub(crate) fn describe(&self, checked: &Checked) {
        if self.verbosity == 0 {
            return;
        }
        checked.diagnostics.iter().for_each(|remark| self.diagnostic(remark));
        let list = |heading: &str, is_listed: fn(&Operation) -> bool| {
            let listed = checked.operations.iter().filter(|operation| is_listed(operation));
            let names: Vec<&str> = listed.map(|operation| operation.name.as_str()).collect();
            if !names.is_empty() {
                say(&format!("{heading}: {}\n", names.join(" ")));
            }
        };
        list("Adding default rules to", |operation| operation.has_default_rule);
        list("Keeping one value of", |operation| operation.keeps_one_value);
        list("Adding contract checking to", |operation| !operation.contracts.is_empty());
        if self.verbosity < 2 {
            return;
        }
        for operation in &checked.operations {
            for (role, span) in &operation.contracts {
                let (noun, name) = (role.noun(), &operation.name);
                say(&format!("{}:{}: {noun} of {name}\n", self.path, span.line));
            }
        }
    }

    pub(crate) fn leaves_out(&self, Proved { postconditions, calls }: &Proved) {
        if self.verbosity > 0 {
            let (calls, postconditions) = (calls.len(), postconditions.len());
            say(&format!(
                "Leaving out proved checks: {calls} at calls, {postconditions} of results\n"
            ));
        }
    }

    pub(crate) fn cannot_prove(&self, cause: &str) {
        let mut warning =
            Diagnostic::unplaced(format!("cannot prove, so all checks stay: {cause}"));
        warning.severity = Severity::Warning;
        self.diagnostic(&warning);
    }

    pub(crate) fn output(&self, bytes: &[u8]) {
        if self.verbosity >= 4 {
            say(&String::from_utf8_lossy(bytes));
        }
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) {
        let text = Message::in_file(diagnostic, &self.path, &self.text).render(true);
        // The stream takes the colours out again where they are not wanted.
        let _ = writeln!(anstream::stderr(), "{text}");
    }
}

pub(crate) fn answer(text: &str) -> ExitCode {
    say(text);
    ExitCode::SUCCESS
}

pub(crate) fn wrong_usage(problem: &str) -> ExitCode {
    let _ = writeln!(io::stderr(), "error: {problem}");
    say(USAGE);
    ExitCode::FAILURE
}

/// A closed stream is no reason to fail a compilation.
fn say(text: &str) {
    let _ = io::stdout().write_all(text.as_bytes());
}
