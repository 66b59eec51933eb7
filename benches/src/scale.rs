//! How `check` grows with the size of a package.

use std::fs;
use std::path::Path;
use std::time::{Instant, SystemTime};

use crate::progress::Progress;
use crate::stages::require_all_proved;
use crate::{Result, Reuse, check_command, clock, figure, hardware, markdown};

const MODULES: [usize; 2] = [5, 50];
const OPERATIONS: usize = 20;
const RUNS: usize = 3;

/// `@` is the operation, `#` a number of its own, so that no two queries are alike, and `$` an
/// operation of the first kind: in an imported module where there is one.
const KINDS: [&str; 5] = [
    "@'pre :: Int -> Bool
@'pre n = n >= 0
@'post :: Int -> Int -> Bool
@'post _ r = r >= #
@ :: Int -> Int
@ n = if n == 0 then # else n + @ (n - 1)",
    "@'pre :: [Int] -> Bool
@'pre xs = not (null xs)
@ :: [Int] -> Int
@ [x]          = x + #
@ (x : y : ys) = max x (@ (y : ys))",
    "@'post :: [Int] -> [Int] -> Bool
@'post xs ys = length ys == length xs + 1
@ :: [Int] -> [Int]
@ []       = [#]
@ (x : xs) = x + # : @ xs",
    "@'pre :: Int -> Int -> Bool
@'pre low high = low <= high
@'post :: Int -> Int -> Int -> Bool
@'post low high r = low <= r && r <= high
@ :: Int -> Int -> Int
@ low high | high - low < # = low
           | otherwise      = @ (low + 1) high",
    "@'post :: Int -> Int -> Bool
@'post _ r = r > 0
@ :: Int -> Int
@ n | n < #     = 1
    | otherwise = $ (n - #) + 1",
];

/// Module `M{index}`, whose operations all have true contracts. The imports form a binary tree.
pub fn module(index: usize, operations: usize) -> String {
    let parent = index.saturating_sub(1) / 2;
    let import = if index == 0 { String::new() } else { format!("\nimport M{parent}\n") };
    let operations = KINDS.iter().cycle().take(operations).enumerate().map(|(number, kind)| {
        let text = kind.replace('@', &format!("m{index}op{number}"));
        let text = text.replace('#', &(1000 * index + number + 1).to_string());
        format!("\n{}\n", text.replace('$', &format!("m{parent}op0")))
    });
    format!("module M{index} where\n{import}{}", operations.collect::<String>())
}

/// The tables, as Markdown.
pub fn measure() -> Result<String> {
    let mut progress = Progress::new(MODULES.len() * (RUNS + 2));
    let (mut rows, mut again, mut totals) = (Vec::new(), Vec::new(), Vec::new());
    for modules in MODULES {
        let title = format!("{modules} modules, {} operations", modules * OPERATIONS);
        let package = tempfile::tempdir()?;
        let folder = package.path();
        (0..modules).try_for_each(|index| save(folder, index))?;
        let mut runs = Vec::new();
        for _ in 0..RUNS {
            progress.begin(&title);
            runs.push(check(folder)?);
        }
        let best = runs.into_iter().min_by(|a, b| a.total.total_cmp(&b.total)).ok_or("no run")?;

        progress.begin("memory");
        let (run, megabytes) = clock::with_peak_memory(|| check_command(folder, &["--no-cache"]));
        run?;
        let mut cells = vec![title.clone(), best.obligations.to_string()];
        cells.extend([best.total, best.front_end, best.total - best.front_end].map(figure));
        cells.push(format!("{megabytes:.0} MB"));
        rows.push(cells);
        totals.push(best.total);

        progress.begin("checking again");
        check_command(folder, &[])?;
        let mut cells = vec![title];
        for edited in [None, Some(modules - 1), Some(0)] {
            cells.push(figure(check_again(folder, edited)?));
        }
        again.push(cells);
    }
    let header = ["package", "obligations", "total", "front end", "all else", "peak memory"];
    let after = ["package", "unchanged", "a leaf edited", "the root edited"];
    Ok(format!(
        "Elapsed seconds; {}.\n\n{}\nTen times the package takes {:.1} times as long.\n\n{}",
        hardware(),
        markdown(&header, &rows),
        totals[1] / totals[0],
        markdown(&after, &again)
    ))
}

/// Writes the module with one more operation, whose rule and contract no cache has seen.
fn save_edited(folder: &Path, index: usize) -> Result<()> {
    let number = SystemTime::UNIX_EPOCH.elapsed()?.as_micros();
    let more = KINDS[0].replace('@', &format!("m{index}edited")).replace('#', &number.to_string());
    let text = format!("{}\n{more}\n", module(index, OPERATIONS));
    Ok(fs::write(folder.join(format!("M{index}.curry")), text)?)
}

fn save(folder: &Path, index: usize) -> Result<()> {
    Ok(fs::write(folder.join(format!("M{index}.curry")), module(index, OPERATIONS))?)
}

/// The least elapsed seconds of the whole command, after an edit of one module's code or of none.
fn check_again(folder: &Path, edited: Option<usize>) -> Result<f64> {
    let time = || -> Result<f64> {
        edited.iter().try_for_each(|&index| save_edited(folder, index))?;
        Ok(check_command(folder, &["--deny-unproved"])?.elapsed)
    };
    // The first edit changes the module's interface too.
    time()?;
    (0..RUNS).try_fold(f64::INFINITY, |least, _| time().map(|it| least.min(it)))
}

/// In elapsed seconds.
struct Checked {
    obligations: usize,
    total: f64,
    /// Front ends run side by side with each other and the preprocessor. This is the time of that
    /// stage, less the preprocessor's.
    front_end: f64,
}

fn check(folder: &Path) -> Result<Checked> {
    let start = Instant::now();
    let session = crate::session(Reuse::Library)?;
    let mut compiling = 0.0;
    let (report, errors) = session.load(&[folder.into()])?.gather(|project| {
        session.pool().warm_up();
        let before = Instant::now();
        let mut compilation = session.compile(project)?;
        compiling += before.elapsed().as_secs_f64();
        compilation.refute()?;
        compilation.report()
    });
    errors.into_iter().try_for_each(Err)?;
    let obligations = require_all_proved(&report)?;
    let front_end = compiling - session.timings().transform.as_secs_f64();
    drop(session);
    Ok(Checked { obligations, total: start.elapsed().as_secs_f64(), front_end })
}
