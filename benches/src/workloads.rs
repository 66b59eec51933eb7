//! The eleven rows of Table 1: their programs, expressions and results.

use driver::{Checks, Ending, Io, Limits, Runnable, Session};

use crate::Result;

/// The columns that are measured, with the paper's names.
pub const MODES: [(&str, Checks); 3] =
    [("no checks", Checks::None), ("dynamic", Checks::All), ("static+dynamic", Checks::Unproved)];

/// A list is consumed by a checksum, which forces all of it and prints one number.
const CHECKSUM: &str = "foldl (\\a x -> (31 * a + x) `mod` 1000003) (0 :: Int)";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sizes {
    Paper,
    /// The paper's, but smaller where the dynamic checks take quadratic time or worse.
    Sampled,
    /// What PAKCS manages in seconds.
    Small,
}

pub struct Workload {
    pub module: &'static str,
    pub source: &'static str,
    /// `#` stands for the size.
    expression: &'static str,
    /// By [`Sizes`].
    sizes: [u64; 3],
    expected: Expected,
    /// The expression behind a precondition at its entry, where that takes more than a few steps.
    pub with_entry_check: Option<&'static str>,
    /// The paper's figures: dynamic, static+dynamic, speed-up.
    pub(crate) paper: [&'static str; 3],
}

enum Expected {
    Number(fn(u64) -> u64),
    List(fn(u64) -> Vec<u64>),
    Values(fn(u64) -> Vec<u64>),
}

macro_rules! workload {
    ($module:literal, $expression:literal, $sizes:expr, $paper:expr, $expected:expr) => {
        Workload {
            module: $module,
            source: include_str!(concat!("../../tests/cases/paper/", $module, ".curry")),
            expression: $expression,
            sizes: $sizes,
            expected: $expected,
            with_entry_check: None,
            paper: $paper,
        }
    };
}

#[rustfmt::skip]
pub const WORKLOADS: [Workload; 11] = {
    use Expected::{List, Number, Values};
    [
        workload!("Fac", "fac #", [20; 3], ["0.00", "0.00", "n.a."],
             Number(|n| (1..=n).product())),
        workload!("Sum", "sum #", [1_000_000, 1_000_000, 10_000], ["0.84", "0.22", "3.88"],
             Number(|n| (1..=n).sum())),
        workload!("Fib", "fib #", [35, 35, 17], ["1.95", "0.60", "3.23"],
             Number(|n| (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0)),
        workload!("Last", "last [1..#]", [20_000_000, 20_000_000, 20_000], ["0.63", "0.35", "1.78"],
             Number(|n| n)),
        workload!("Take", "take # [1..]", [200_000, 200_000, 10_000], ["0.31", "0.19", "1.68"],
             List(|n| (1..=n).collect())),
        Workload {
            with_entry_check: Some("let xs = [1..] in if nth'pre xs # then nth xs # else failed"),
            ..workload!("Nth", "nth [1..] #", [50_000, 2_000, 300], ["26.33", "0.01", "2633"],
                   Number(|n| n + 1))
        },
        workload!("AllNats", "allNats #", [200_000, 200_000, 5_000], ["0.27", "0.19", "1.40"],
             Values(|n| (0..=n).rev().collect())),
        workload!("Init", "init [1..#]", [10_000, 2_000, 400], ["2.78", "0.00", ">277"],
             List(|n| (1..n).collect())),
        workload!("Append", "[1..#] ++ [1..1000]", [20_000, 2_000, 100], ["4.21", "0.00", ">420"],
             List(|n| (1..=n).chain(1..=1000).collect())),
        workload!("NRev", "nrev [1..#]", [1_000, 200, 60], ["3.50", "0.00", ">349"],
             List(|n| (1..=n).rev().collect())),
        workload!("Rev", "rev [1..#]", [10_000, 2_000, 400], ["1.88", "0.00", ">188"],
             List(|n| (1..=n).rev().collect())),
    ]
};

/// A workload, compiled for the embedded evaluator.
pub struct Prepared {
    runnable: Runnable,
    expected: String,
    title: String,
}

impl Workload {
    /// The expression as the paper writes it.
    pub fn title(&self, sizes: Sizes) -> String {
        self.at(self.expression, sizes)
    }

    /// A temporary folder that holds the module.
    pub(crate) fn saved(&self) -> Result<tempfile::TempDir> {
        let folder = tempfile::tempdir()?;
        std::fs::write(folder.path().join(self.module).with_extension("curry"), self.source)?;
        Ok(folder)
    }

    /// What is run.
    pub(crate) fn goal(&self, sizes: Sizes) -> String {
        match self.expected {
            Expected::List(_) => format!("{CHECKSUM} ({})", self.title(sizes)),
            _ => self.title(sizes),
        }
    }

    /// What the goal prints.
    pub(crate) fn output(&self, sizes: Sizes) -> String {
        let size = self.sizes[sizes as usize];
        let checksum = |list: Vec<u64>| list.iter().fold(0, |a, x| (31 * a + x) % 1_000_003);
        let values = match self.expected {
            Expected::Number(value) => vec![value(size)],
            Expected::List(list) => vec![checksum(list(size))],
            Expected::Values(values) => values(size),
        };
        values.iter().map(|value| format!("{value}\n")).collect()
    }

    pub fn prepare(&self, session: &Session, sizes: Sizes, checks: Checks) -> Result<Prepared> {
        self.prepare_goal(session, &self.goal(sizes), sizes, checks)
    }

    /// What static+dynamic is held against: no checks, but for the one at the entry.
    pub fn prepare_baseline(&self, session: &Session, sizes: Sizes) -> Result<Prepared> {
        let goal = self.with_entry_check.map_or(self.goal(sizes), |goal| self.at(goal, sizes));
        self.prepare_goal(session, &goal, sizes, Checks::None)
    }

    fn prepare_goal(
        &self,
        session: &Session,
        goal: &str,
        sizes: Sizes,
        checks: Checks,
    ) -> Result<Prepared> {
        let project = session.project_of_texts(&[(self.module, self.source)])?;
        let runnable = session.compile_goal(&project, Some(goal))?.runnable(checks)?;
        Ok(Prepared { runnable, expected: self.output(sizes), title: self.title(sizes) })
    }

    pub(crate) fn at(&self, expression: &str, sizes: Sizes) -> String {
        expression.replace('#', &self.sizes[sizes as usize].to_string())
    }
}

impl Prepared {
    /// Returns the number of steps, if the result is right.
    pub fn run(&self) -> Result<u64> {
        let mut output = Vec::with_capacity(self.expected.len());
        let io = Io::new(std::io::empty(), &mut output, std::io::sink());
        let run = self.runnable.run(&Limits::default(), io)?;
        if run.ending != Ending::Finished || output != self.expected.as_bytes() {
            return Err(format!("`{}` has a wrong result ({:?})", self.title, run.ending).into());
        }
        Ok(run.steps)
    }
}
