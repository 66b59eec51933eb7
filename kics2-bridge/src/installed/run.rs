//! Runs an executable of PAKCS or KiCS2, and tells how it ended.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::ControlFlow;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;

use contracts_transform::names::{ABORTED, parse_violation};

use crate::{Backend, Error, Executable};

const PAKCS_NO_VALUE: &str = "*** No value found!";
const PAKCS_SUSPENDED: &str = "*** Evaluation suspended!";
const KICS2_NO_VALUE: &str = "No value";

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The search is over, or was stopped, or the action has been performed.
    Finished,
    /// A part of the search waits for a free variable that nothing binds.
    Suspended,
    /// The action, or the whole search, has no value.
    Failed,
    /// The report, from `Precondition of` up to the line that says that execution is aborted.
    Violation(String),
    /// The program's own error or exit status, or the system ran out of memory. What it had to say
    /// has gone to the error stream.
    Error(ExitStatus),
}

impl Executable {
    /// Runs in the current folder, with this process's standard input. An action writes to this
    /// process's standard output; else `on_value` gets each value as the system prints it.
    pub fn run(
        &self,
        errors: &mut (dyn Write + Send),
        on_value: &mut dyn FnMut(&str) -> ControlFlow<()>,
    ) -> Result<Ending, Error> {
        let failed = || Error::io("run", &self.path);
        let mut command = Command::new(&self.path);
        command.stdout(if self.is_action { Stdio::inherit() } else { Stdio::piped() });
        let mut child =
            end_with_parent(&mut command).stderr(Stdio::piped()).spawn().map_err(failed())?;
        let (values, messages) = (child.stdout.take(), child.stderr.take());

        thread::scope(|scope| {
            let said = scope.spawn(|| messages.and_then(|it| relay(self.backend, it, errors)));
            let mut lines = values.map(|it| BufReader::new(it).split(b'\n').map_while(Result::ok));
            let stopped = lines.iter_mut().flatten().any(|line| {
                line != KICS2_NO_VALUE.as_bytes()
                    && on_value(&String::from_utf8_lossy(&line)).is_break()
            });
            if stopped {
                // While the pipe is still open, or the system would complain of it.
                let _ = child.kill();
            }
            let status = child.wait().map_err(failed())?;
            Ok(match said.join().ok().flatten() {
                _ if stopped => Ending::Finished,
                // A program may print what looks like a report, and go on.
                Some(Ending::Violation(report)) if !status.success() => Ending::Violation(report),
                Some(Ending::Failed) if !status.success() => Ending::Failed,
                _ if !status.success() => Ending::Error(status),
                Some(Ending::Suspended) => Ending::Suspended,
                _ => Ending::Finished,
            })
        })
    }
}

/// Copies the error stream, but for the system's words on how the run ends, which are returned.
fn relay(backend: Backend, messages: impl Read, errors: &mut dyn Write) -> Option<Ending> {
    let mut ending = None;
    let mut messages = BufReader::new(messages);
    let mut bytes = Vec::new();
    while messages.read_until(b'\n', &mut bytes).is_ok_and(|count| count > 0) {
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_end_matches('\n');
        if let Some(report) = violation(backend, line) {
            ending = Some(Ending::Violation(report.into()));
        } else if line == ABORTED && matches!(ending, Some(Ending::Violation(_))) {
            // It belongs to the report.
        } else if line == PAKCS_SUSPENDED {
            ending = Some(Ending::Suspended);
        } else if line == PAKCS_NO_VALUE || line.contains(": *** FailException: ") {
            ending = Some(Ending::Failed);
        } else {
            // The program goes on when nobody listens, so the pipe has to be drained.
            let _ = errors.write_all(&bytes).and_then(|()| errors.flush());
        }
        bytes.clear();
    }
    ending
}

/// A violation is a call of `error`, which each system reports in its own words.
fn violation(backend: Backend, line: &str) -> Option<&str> {
    let prefix = if backend == Backend::Kics2 { "*** UserException: " } else { "ERROR: " };
    let (_, message) = line.split_once(prefix)?;
    parse_violation(message).map(|_| message)
}

/// SWI-Prolog answers Ctrl-C with a prompt, and would outlive this process.
pub(super) fn end_with_parent(command: &mut Command) -> &mut Command {
    // SAFETY: `prctl` is a bare system call, which is safe between `fork` and `exec`.
    unsafe {
        command.pre_exec(|| match libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(backend: Backend, said: &str, passed_on: &str, ending: Option<Ending>) {
        let mut errors = Vec::new();
        assert_eq!(relay(backend, said.as_bytes(), &mut errors), ending);
        assert_eq!(String::from_utf8(errors).unwrap(), passed_on);
    }

    #[test]
    fn a_violation_loses_the_words_of_the_system() {
        let report = "Precondition of 'f' (module M, line 3) violated for arguments \"ERROR: \"";
        let ending = Some(Ending::Violation(report.into()));
        let pakcs = format!("trace\nERROR: {report}\n{ABORTED}\n");
        check(Backend::Pakcs, &pakcs, "trace\n", ending.clone());
        let kics2 = format!("M: *** UserException: {report}\n{ABORTED}\n");
        check(Backend::Kics2, &kics2, "", ending);
    }

    #[test]
    fn other_messages_are_passed_on() {
        check(Backend::Pakcs, "ERROR: empty\nlist", "ERROR: empty\nlist", None);
        check(Backend::Pakcs, "*** No value found!\n", "", Some(Ending::Failed));
        check(Backend::Kics2, "M: *** FailException: IO action failed\n", "", Some(Ending::Failed));
    }
}
