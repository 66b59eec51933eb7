//! A progress bar on a terminal, and a line for each step anywhere else.

use std::io::{self, IsTerminal};
use std::time::Instant;

const WIDTH: usize = 22;
const CLEAR: &str = "\r\x1b[K";

pub(crate) struct Progress {
    done: usize,
    total: usize,
    start: Instant,
}

impl Progress {
    pub(crate) fn new(total: usize) -> Progress {
        Progress { done: 0, total, start: Instant::now() }
    }

    pub(crate) fn begin(&mut self, step: &str) {
        let filled = WIDTH * self.done / self.total;
        self.done += 1;
        let line =
            format!("{}/{} {:>3} s  {step}", self.done, self.total, self.start.elapsed().as_secs());
        if io::stderr().is_terminal() {
            eprint!("{CLEAR}[{:<WIDTH$}] {line}", "=".repeat(filled));
        } else {
            eprintln!("{line}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if io::stderr().is_terminal() {
            eprint!("{CLEAR}");
        }
    }
}
