//! Reports and diagnostics as text. Nothing here prints.

mod diagnostic;
mod json;
pub(crate) mod obligation;
pub(crate) mod properties;
mod report;

use std::time::Duration;

use anstyle::AnsiColor;
use driver::{Finding, Status, Timings, solver};

pub(crate) use json::{json, json_findings, json_of_tests};
pub(crate) use report::Style;

/// Renders with colour or without.
#[derive(Clone, Copy)]
pub(crate) struct Painter {
    pub(crate) colour: bool,
}

impl Painter {
    pub(crate) fn findings(self, findings: &[Finding]) -> String {
        let mut text = format!("curry-pact {}\n", env!("CARGO_PKG_VERSION"));
        for Finding { subject, status, detail, remedy, .. } in findings {
            let status = match status {
                Status::Ok => self.paint("ok    ", AnsiColor::Green),
                Status::Absent => self.paint("absent", AnsiColor::Yellow),
                Status::Broken => self.paint("broken", AnsiColor::Red),
            };
            text += &format!("  {status}  {subject:9}  {detail}\n");
            text.extend(remedy.iter().map(|remedy| format!("{:21}help: {remedy}\n", "")));
        }
        text
    }

    fn paint(self, text: &str, colour: AnsiColor) -> String {
        let style = colour.on_default().bold();
        if self.colour { format!("{style}{text}{style:#}") } else { text.into() }
    }
}

pub(crate) fn timings(timings: &Timings, solver: &solver::Statistics) -> String {
    let line = |stage: &str, time: Duration, counts: &str| {
        format!("{stage:10} {:9.1} ms{counts}\n", time.as_secs_f64() * 1000.0)
    };
    let queries = format!("  queries solved: {}, cached: {}", solver.solved, solver.cached);
    [
        line("transform", timings.transform, ""),
        line("front end", timings.front_end, &format!("  calls: {}", timings.front_end_calls)),
        line("parse", timings.parse, ""),
        line("verify", timings.verify, &queries),
        line("refute", timings.refute, ""),
        line("test", timings.test, ""),
        line("emit", timings.emit, ""),
    ]
    .concat()
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The user's text on one line of bounded length, with nothing that a terminal would obey.
fn clipped(text: &str) -> String {
    const LIMIT: usize = 160;
    let shown = text.chars().take(LIMIT).map(|c| if c.is_control() { '\u{fffd}' } else { c });
    shown.chain(text.chars().nth(LIMIT).map(|_| '…')).collect()
}
