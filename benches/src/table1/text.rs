//! The table as Markdown.

use std::fmt;

use super::{Measured, Table};
use crate::workloads::Sizes;
use crate::{figure, hardware, markdown};

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Milliseconds {} on {}; {}.\n", self.measure, self.system(), hardware())?;
        let mut header =
            vec!["expression", "no checks", "dynamic", "static+dynamic", "speed-up", "overhead"];
        if self.sizes == Sizes::Paper {
            header.extend(["paper: dynamic (s)", "paper: static+dynamic (s)", "paper: speed-up"]);
        }
        let rows: Vec<_> = self.rows.iter().map(|measured| self.cells(measured)).collect();
        write!(f, "{}", markdown(&header, &rows))?;
        for Measured { row, baseline, .. } in &self.rows {
            if row.with_entry_check.is_some() {
                let (title, time) = (row.title(self.sizes), milliseconds(*baseline));
                writeln!(
                    f,
                    "\n\\* Against {time} ms for `{title}` with only the check at its entry."
                )?;
            }
        }
        if let Some([none, all, unproved]) = self.memory_of_last {
            writeln!(
                f,
                "\nPeak memory of `curry-pact run` on the row `last`: {none:.0} MB with no checks, \
                 {all:.0} MB with all, {unproved:.0} MB as emitted."
            )?;
        }
        match &self.python {
            Some((python, seconds)) if self.sizes != Sizes::Small => {
                self.against_python(f, python, *seconds)
            }
            _ => Ok(()),
        }
    }
}

impl Table {
    fn cells(&self, measured: &Measured) -> Vec<String> {
        let Measured { row, none, dynamic, optimised, baseline } = *measured;
        let mark = if row.with_entry_check.is_some() { "\\*" } else { "" };
        let mut cells = vec![format!("`{}`", row.title(self.sizes))];
        cells.extend([none, dynamic, optimised].map(milliseconds));
        cells.push(figure(dynamic / optimised));
        cells.push(format!("{:+.1}%{mark}", 100.0 * (optimised / baseline - 1.0)));
        if self.sizes == Sizes::Paper {
            cells.extend(row.paper.map(String::from));
        }
        cells
    }

    fn against_python(
        &self,
        f: &mut fmt::Formatter<'_>,
        python: &str,
        seconds: f64,
    ) -> fmt::Result {
        if let Some(fib) = self.rows.iter().find(|measured| measured.row.module == "Fib") {
            let (time, ratio) = (milliseconds(seconds), figure(fib.optimised / seconds));
            writeln!(
                f,
                "\n{python} takes {time} ms for `fib(35)`; `fib 35` as emitted takes {ratio} of that."
            )?;
        }
        Ok(())
    }
}

fn milliseconds(seconds: f64) -> String {
    figure(1000.0 * seconds)
}
