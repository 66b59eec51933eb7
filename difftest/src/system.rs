//! Holds an installed PAKCS or KiCS2 to the reference semantics, on the emitted program.
//!
//! Translating a module costs a system seconds, so all goals go into one module, with the values that
//! the reference found. It prints one line for each goal:
//!
//! ```text
//! goal 3 values True 2        the same set of values, and there were two
//! goal 4 error … Precondition of 'f' (module Case, line 7) violated …
//! ```

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use flatcurry_parse::{Expr, ExprKind, Module, QName, TypeBody};
use reference::{Dialect, Ending, Run, Value};

use crate::Statistics;
use crate::fault::{Disagreement, Fault, Outcome, breakdown, show_endings};
use crate::goal::{Goal, atom, subterms, type_text};
use crate::trials::reaching;
use crate::types::Types;

const GOALS_OF_AN_OPERATION: usize = 4;
/// Of the values of one goal together.
const MOST_NODES: usize = 60;

const HARNESS: &str = r#"
pactTest :: Data a => Int -> [a] -> a -> IO ()
pactTest n expected goal = pactGuard n (pactCompare n expected (All.allValues goal))

pactTestAction :: Data a => Int -> [a] -> IO a -> IO ()
pactTestAction n expected goal = pactGuard n (goal >>= pactCompare n expected . All.allValues)

pactGuard :: Int -> IO () -> IO ()
pactGuard n action = catch action (\e -> pactSay n ("error " ++ unwords (lines (show e))))

pactSay :: Int -> String -> IO ()
pactSay n text = putStrLn $## ("\ngoal " ++ show n ++ " " ++ text)

pactCompare :: Data a => Int -> [a] -> [a] -> IO ()
pactCompare n expected found = (\vs -> pactSay n (pactVerdict expected vs)) $## found

pactVerdict :: Data a => [a] -> [a] -> String
pactVerdict xs ys = unwords ["values", show (within xs ys && within ys xs), show (length ys)]
 where within as bs = all (\a -> any (=== a) bs) as
"#;

pub(crate) struct System<'a> {
    pub(crate) launcher: &'a Path,
    pub(crate) dialect: Dialect,
    /// The library module that has `allValues`.
    pub(crate) all_values: &'a str,
}

impl System<'_> {
    /// `folder` has the `modules` of these names, as they are emitted for the system.
    pub(crate) fn agrees(
        &self,
        folder: &Path,
        modules: &[&str],
        types: &Types,
        runs: &[(Goal, Run)],
        statistics: &mut Statistics,
    ) -> Outcome<Vec<Disagreement>> {
        let mut sample = Vec::new();
        for runs in runs.chunk_by(|a, b| a.0.operation == b.0.operation) {
            let mut fit: Vec<_> =
                runs.iter().filter(|it| self.can_run(&it.0, &it.1, types)).collect();
            // Every other one is among those with the most paths.
            let first = fit.len().min(GOALS_OF_AN_OPERATION / 2);
            fit[first..].sort_by_key(|(_, run)| std::cmp::Reverse(run.endings.len()));
            sample.extend(fit.into_iter().take(GOALS_OF_AN_OPERATION));
        }
        let seconds = self.most_seconds(sample.len());
        let output = self.run(folder, &self.harness(modules, types, &sample), seconds);
        let output =
            output.map_err(|error| breakdown(format!("{}: {error}", self.launcher.display())))?;

        let mut disagreements = Vec::new();
        for (number, (goal, run)) in sample.into_iter().enumerate() {
            let start = format!("goal {number} ");
            let Some(answer) = output.lines().find_map(|line| line.strip_prefix(&start)) else {
                let lines: Vec<&str> = output.lines().filter(|it| !it.is_empty()).collect();
                let last = lines[lines.len().saturating_sub(12)..].join("\n");
                let detail = format!("no answer within {seconds} s of processor time\n{last}");
                disagreements.push(Disagreement::new(Fault::RealSystem, detail).on(goal));
                break;
            };
            statistics.on_system += 1;
            if !self.is_right(answer, run) {
                let detail = format!("the system says {answer}\nreference: {}", show_endings(run));
                disagreements.push(Disagreement::new(Fault::RealSystem, detail).on(goal));
            }
        }
        Ok(disagreements)
    }

    /// The functions that the system gets wrong with or without curry-pact. PAKCS 3.4.1 erases
    /// only the outer constructor in `Age (years (Age y))`, where `Age` is a newtype's.
    pub(crate) fn miscompiled(&self, modules: &[Module]) -> BTreeSet<QName> {
        if self.dialect != Dialect::Pakcs {
            return BTreeSet::new();
        }
        let types = modules.iter().flat_map(|module| &module.types);
        let newtypes = types.filter(|it| matches!(it.body, TypeBody::Newtype(_)));
        let erased: Vec<QName> =
            newtypes.flat_map(|it| it.constructors()).map(|it| it.name).collect();
        let wraps = |expr: &&Expr| matches!(expr.kind, ExprKind::Comb { name, .. } if erased.contains(&name));
        let wraps_twice = |body: &Expr| {
            body.descendants()
                .filter(wraps)
                .any(|outer| outer.descendants().filter(wraps).count() > 1)
        };
        let functions = modules.iter().flat_map(|module| &module.functions);
        let wrong = functions.filter(|it| it.body().is_some_and(wraps_twice));
        let wrong: BTreeSet<QName> = wrong.map(|it| it.name).collect();
        reaching(modules, |name| wrong.contains(&name))
    }

    /// Whether the goal ends, and its values can be written down exactly.
    fn can_run(&self, goal: &Goal, run: &Run, types: &Types) -> bool {
        let values: Vec<&Value> = run.values().flat_map(subterms).collect();
        let is_inexact = |it: &&Value| matches!(it, Value::Free(_) | Value::Float(_));
        let is_endless_float =
            |it: &Value| matches!(it, Value::Float(number) if !number.is_finite());
        let is_single =
            matches!(run.endings[..], [Ending::Value(_) | Ending::Violation(_) | Ending::Error]);
        run.is_complete()
            && !run.has(&Ending::Loop)
            && types.is_data(goal.action_result().unwrap_or(goal.result()))
            && (goal.action_result().is_none() || is_single)
            && values.len() <= MOST_NODES
            && !values.iter().any(is_inexact)
            && !goal.arguments.iter().flat_map(subterms).any(is_endless_float)
            // KiCS2 narrows where PAKCS waits.
            && (self.dialect == Dialect::Pakcs || !run.has_waited)
    }

    fn is_right(&self, answer: &str, run: &Run) -> bool {
        let is_abort = |ending: &&Ending| matches!(ending, Ending::Violation(_) | Ending::Error);
        // PAKCS searches depth first and from left to right, as the reference does.
        let is_exact = self.dialect == Dialect::Pakcs && !run.has_waited;
        let aborts =
            run.endings.iter().filter(is_abort).take(if is_exact { 1 } else { usize::MAX });
        let aborts: Vec<&Ending> = aborts.collect();
        let is_suspension = answer.contains("suspended");
        if let Some(error) = answer.strip_prefix("error ") {
            let fits = |ending: &&Ending| match ending {
                Ending::Violation(message) => error.contains(message.as_str()),
                _ => !error.contains("violated") && !is_suspension,
            };
            return aborts.iter().any(fits) || is_suspension && run.has(&Ending::Suspension);
        }
        let count = answer.strip_prefix("values True ").and_then(|it| it.parse::<usize>().ok());
        aborts.is_empty()
            && !run.has(&Ending::Suspension)
            && count.is_some_and(|count| !is_exact || count == run.values().count())
    }

    fn harness(&self, modules: &[&str], types: &Types, sample: &[&(Goal, Run)]) -> String {
        let mut text = format!("module Goals where\nimport qualified {} as All\n", self.all_values);
        text.extend(modules.iter().map(|name| format!("import {name}\n")));
        text += HARNESS;
        let mut tests = Vec::new();
        for (n, (goal, run)) in sample.iter().enumerate() {
            // A constant of its own, since PAKCS's `allValues` waits for the variables of a term.
            let (ty, expression) = (type_text(goal.result()), goal.annotated());
            _ = writeln!(text, "\npactGoal{n} :: {ty}\npactGoal{n} = {expression}");
            let ty = goal.action_result().unwrap_or(goal.result());
            let values = run.values().map(|value| types.with_newtypes(value, ty)).collect();
            let test = if goal.action_result().is_some() { "pactTestAction" } else { "pactTest" };
            tests.push(format!("{test} {n} {} pactGoal{n}", atom(&Value::List(values))));
        }
        text + &format!("\npactAll :: IO ()\npactAll = sequence_ [{}]\n", tests.join(",\n  "))
    }

    /// About three times what it takes to translate the goals and to run them.
    fn most_seconds(&self, goals: usize) -> usize {
        if self.dialect == Dialect::Pakcs { 10 + goals / 20 } else { 60 + goals }
    }

    /// All that the system prints. Each of its processes is killed after `seconds` of processor
    /// time, so a busy machine changes no result, and a loop does not outlive the campaign for long.
    fn run(&self, folder: &Path, harness: &str, seconds: usize) -> io::Result<String> {
        fs::write(folder.join("Goals.curry"), harness)?;
        // Two files, since KiCS2 buffers its output and a report would land in the middle of a line.
        let (output, errors) = (folder.join("output"), folder.join("errors"));
        let arguments = "-Dbindingoptimization=no -Ddefaultparams= --nocypm --noreadline \
                         :set v0 :load Goals :eval pactAll :quit";
        Command::new("sh")
            .args(["-c", r#"ulimit -t "$0" && exec "$@""#, &seconds.to_string()])
            .arg(self.launcher)
            .args(arguments.split(' '))
            .current_dir(folder)
            .env("LC_ALL", "C.UTF-8")
            .env_remove("FCYPP")
            .stdin(Stdio::null())
            .stderr(File::create(&errors)?)
            .stdout(File::create(&output)?)
            .status()?;
        let all = [fs::read(output)?, fs::read(errors)?].join(&b'\n');
        Ok(String::from_utf8_lossy(&all).into_owned())
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    #[test]
    fn nested_newtypes_and_their_callers_are_not_run_on_pakcs() {
        let source = "module M where\nnewtype N = N Int\nget (N x) = x\nonce x = N x\n\
                      twice x = N (get (N x))\ncaller x = twice x\n";
        let program = kics2_bridge::flatcurry_of(&[source]).unwrap();
        let system = System { launcher: Path::new(""), dialect: Dialect::Pakcs, all_values: "" };
        let expected = ["twice", "caller"].map(|name| QName::new("M", name));
        assert_eq!(system.miscompiled(&program.sources), expected.into());
    }

    #[test]
    fn a_system_that_loops_is_stopped_and_its_answers_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let launcher = folder.path().join("system");
        let script = "#!/bin/sh\necho goal 0 values True 1\nwhile :; do :; done\n";
        fs::write(&launcher, script).unwrap();
        fs::set_permissions(&launcher, fs::Permissions::from_mode(0o755)).unwrap();
        let system = System { launcher: &launcher, dialect: Dialect::Pakcs, all_values: "" };
        let output = system.run(folder.path(), "", 1).unwrap();
        assert!(output.starts_with("goal 0 values True 1\n"), "{output}");
    }
}
