//! Runs an executable of PAKCS or KiCS2, and tells how it ended.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::ControlFlow;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use contracts_transform::names::{ABORTED, parse_violation};

use crate::{Error, Executable, locked};

const PAKCS_ERROR: &str = "ERROR: ";
const PAKCS_NO_VALUE: &str = "*** No value found!";
const PAKCS_SUSPENDED: &str = "*** Evaluation suspended!";
const KICS2_ERROR: &str = ": *** UserException: ";
const KICS2_FAILED: &str = ": *** FailException: ";
const KICS2_FAILED_ACTION: &str = "IO action failed: ";
const KICS2_NO_VALUE: &str = "No value";
/// From a violation's first line until the program is stopped.
const TIME_TO_REPORT: Duration = Duration::from_secs(3);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The search is over, or was stopped, or the action has been performed.
    Finished,
    /// A branch waits for a free variable that nothing binds. PAKCS tries no branch after that.
    Suspended,
    /// The action, or the whole search, has no value. KiCS2 says why.
    Failed(Option<String>),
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
        arguments: &[String],
        errors: &mut (dyn Write + Send),
        on_value: &mut dyn FnMut(&str) -> ControlFlow<()>,
    ) -> Result<Ending, Error> {
        let failed = || Error::io("run", &self.path);
        let mut command = Command::new(&self.path);
        command.args(arguments).stdout(if self.is_action {
            Stdio::inherit()
        } else {
            Stdio::piped()
        });
        let mut child =
            end_with_parent(&mut command).stderr(Stdio::piped()).spawn().map_err(failed())?;
        let (values, messages) = (child.stdout.take(), child.stderr.take());

        let child = Mutex::new(child);
        let stop = || drop(locked(&child).kill());
        let (announce, announced) = mpsc::channel();

        let (stopped, said) = thread::scope(|scope| {
            let said = scope.spawn(move || messages.and_then(|it| relay(it, errors, &announce)));
            scope.spawn(move || {
                if announced.recv().is_ok() && is_overdue(&announced) {
                    stop();
                }
            });
            let mut lines = values.map(|it| BufReader::new(it).split(b'\n').map_while(Result::ok));
            let stopped = lines.iter_mut().flatten().any(|line| {
                line != KICS2_NO_VALUE.as_bytes()
                    && on_value(&String::from_utf8_lossy(&line)).is_break()
            });
            if stopped {
                // While the pipe is still open, or the system would complain of it.
                stop();
            }
            (stopped, said.join().ok().flatten())
        });
        let status = locked(&child).wait().map_err(failed())?;
        Ok(match said {
            // What comes after the last value that was asked for is a matter of timing.
            _ if stopped => Ending::Finished,
            Some(Ending::Violation(report)) => Ending::Violation(report),
            Some(Ending::Failed(cause)) if !status.success() => Ending::Failed(cause),
            _ if !status.success() => Ending::Error(status),
            Some(Ending::Suspended) => Ending::Suspended,
            _ => Ending::Finished,
        })
    }
}

/// Whether the program is still running when its time to finish a report is up.
fn is_overdue(announced: &Receiver<()>) -> bool {
    announced.recv_timeout(TIME_TO_REPORT) != Err(RecvTimeoutError::Disconnected)
}

/// Copies the error stream, but for the system's words on how the run ends, which are returned.
///
/// A program writes a violation's first line before it shows the values. From then on the run is a
/// violation, even if a value never ends or a `catch` goes on, and `announce` is told so once.
fn relay(messages: impl Read, errors: &mut dyn Write, announce: &Sender<()>) -> Option<Ending> {
    // The program goes on when nobody listens, so the pipe is drained whatever becomes of a write.
    let mut pass_on = |text: &[u8]| drop(errors.write_all(text).and_then(|()| errors.flush()));
    let mut messages = BufReader::new(messages);
    let mut next_line = || {
        let mut line = Vec::new();
        messages.read_until(b'\n', &mut line).is_ok_and(|count| count > 0).then_some(line)
    };
    let (mut ending, mut violation) = (None, None);
    while let Some(mut bytes) = next_line() {
        let line = String::from_utf8_lossy(&bytes).trim_end_matches('\n').to_owned();
        if line.ends_with(" violated") && parse_violation(&line).is_some() {
            if violation.is_none() {
                violation = Some(line);
                let _ = announce.send(());
            }
        } else if line == PAKCS_SUSPENDED {
            ending = Some(Ending::Suspended);
        } else if line == PAKCS_NO_VALUE {
            ending = Some(Ending::Failed(None));
        } else if let Some((_, cause)) = line.split_once(KICS2_FAILED) {
            let cause = cause.strip_prefix(KICS2_FAILED_ACTION).unwrap_or(cause);
            ending = Some(Ending::Failed(Some(cause.into())));
        } else if line == PAKCS_ERROR || line.ends_with(KICS2_ERROR) {
            // A violation is a call of `error` with a report that starts on a line of its own.
            let mut report = next_line().unwrap_or_default();
            if parse_violation(&String::from_utf8_lossy(&report)).is_some() {
                while let Some(line) = next_line().filter(|it| !it.starts_with(ABORTED.as_bytes()))
                {
                    report.extend(line);
                }
                let report = String::from_utf8_lossy(&report).trim_end().to_owned();
                if violation.as_ref().is_none_or(|first_line| report.starts_with(first_line)) {
                    violation = Some(report);
                }
            } else {
                bytes.extend(report);
                pass_on(&bytes);
            }
        } else {
            pass_on(&bytes);
        }
    }
    violation.map(Ending::Violation).or(ending)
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

    fn check(said: &str, passed_on: &str, ending: Option<Ending>) {
        let mut errors = Vec::new();
        assert_eq!(relay(said.as_bytes(), &mut errors, &mpsc::channel().0), ending);
        assert_eq!(String::from_utf8(errors).unwrap(), passed_on);
    }

    #[test]
    fn a_violation_loses_the_words_of_the_system() {
        let report = "Precondition of 'f' (module M, line 3) violated for:\n(-1)";
        let ending = Some(Ending::Violation(report.into()));
        check(&format!("trace\nERROR: \n{report}\n{ABORTED}\n"), "trace\n", ending.clone());
        check(&format!("M: *** UserException: \n{report}\n{ABORTED}\n"), "", ending);
    }

    #[test]
    fn the_first_line_of_a_violation_decides() {
        let first = "Precondition of 'f' (module M, line 3) violated";
        let violation = |report: &str| Some(Ending::Violation(report.into()));
        let whole = format!("{first} for:\n(-1)");
        check(&format!("{first}\nERROR: \n{whole}\n{ABORTED}\n"), "", violation(&whole));
        check(&format!("{first}\ncaught\n{PAKCS_NO_VALUE}\n"), "caught\n", violation(first));
        let other = whole.replace("'f'", "'g'");
        check(&format!("{first}\nERROR: \n{other}\n{ABORTED}\n"), "", violation(first));
    }

    #[test]
    fn other_messages_are_passed_on() {
        for said in ["ERROR: empty\nlist", "ERROR: \nempty list\n", "ERROR: \n"] {
            check(said, said, None);
        }
        check("*** No value found!\n", "", Some(Ending::Failed(None)));
        let cause = Some(Ending::Failed(Some("Division by Zero".into())));
        check("M: *** FailException: IO action failed: Division by Zero\n", "", cause);
    }
}
