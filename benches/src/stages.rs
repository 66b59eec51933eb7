//! The tool's own stages: reading FlatCurry, preprocessing, verifying, and answering from the cache.

use std::time::Instant;

use contracts_transform::{Request, Source};
use driver::{Report, Session, Verdict};
use flatcurry_parse::Format;

use crate::progress::Progress;
use crate::workloads::{WORKLOADS, Workload};
use crate::{Result, Reuse, check_command, clock, figure, hardware, markdown, scale};

const RUNS: usize = 20;
const CHECKS: usize = 5;

/// FlatCurry to read: the embedded Prelude as `.fcy`, and a module with its types as `.afcy`.
pub fn flatcurry(session: &Session) -> Result<[(&'static str, String); 2]> {
    let source = thousand_lines();
    let project = session.project_of_texts(&[("M0", &source)])?;
    let mut compilation = session.compile(&project)?;
    let (libraries, modules) = (compilation.libraries()?, compilation.emit(driver::Checks::All)?);
    Ok([
        (".fcy", flatcurry_parse::write(&libraries[0], Format::Plain)?),
        (".afcy", flatcurry_parse::write(&modules[0], Format::Annotated)?),
    ])
}

/// A module of at least 1,000 lines, in which every operation has contracts.
pub fn thousand_lines() -> String {
    let mut modules = (1..).map(|operations| scale::module(0, 10 * operations));
    modules.find(|source| source.lines().count() >= 1000).unwrap_or_default()
}

/// From the bytes of a source to its text with checks.
pub fn preprocess(source: &str) -> Result<String> {
    let source = Source::decode(source.as_bytes(), false).map_err(|error| error.message)?;
    let mut request = Request::new("M0", &source);
    request.marks = true;
    let checked = contracts_transform::transform(&request);
    Ok(checked.map_err(|errors| format!("{errors:?}"))?.text)
}

/// Returns the number of obligations.
pub fn require_all_proved(report: &Report) -> Result<usize> {
    match report.obligations().filter(|it| it.verdict != Verdict::Proved).count() {
        0 => Ok(report.obligations().count()),
        kept => Err(format!("{kept} obligations are not proved").into()),
    }
}

/// The tables, as Markdown.
pub fn measure() -> Result<String> {
    let mut progress = Progress::new(WORKLOADS.len() + 1);
    progress.begin("reading and preprocessing");
    let mut stages = Vec::new();
    for (format, text) in flatcurry(&crate::session(Reuse::All)?)? {
        let megabytes = text.len() as f64 / 1e6;
        let seconds = least_time(|| Ok(flatcurry_parse::read(text.as_bytes())?))?;
        let title = format!("reading {megabytes:.1} MB of `{format}`");
        stages.push(vec![
            title,
            figure(1000.0 * seconds),
            format!("{:.0} MB/s", megabytes / seconds),
        ]);
    }
    let source = thousand_lines();
    let (lines, seconds) = (source.lines().count(), least_time(|| preprocess(&source))?);
    let rate = format!("{:.0} lines/ms", lines as f64 / seconds / 1000.0);
    stages.push(vec![format!("preprocessing {lines} lines"), figure(1000.0 * seconds), rate]);

    let checks = WORKLOADS.iter().map(|row| {
        progress.begin(row.module);
        check(row)
    });
    let checks = checks.collect::<Result<Vec<_>>>()?;
    let header =
        ["module", "obligations", "front end", "all else", "of which verifying", "unchanged"];
    Ok(format!(
        "Milliseconds; {}.\n\n{}\n{}",
        hardware(),
        markdown(&["stage", "processor time", "rate"], &stages),
        markdown(&header, &checks)
    ))
}

/// The result is dropped after the clock has stopped.
fn least_time<T>(work: impl Fn() -> Result<T>) -> Result<f64> {
    (0..RUNS).try_fold(f64::INFINITY, |least, _| {
        let (result, seconds) = clock::timed(&work);
        result.map(|_| least.min(seconds))
    })
}

/// Elapsed times: of `check` with only the library cached, and of the command when all is.
fn check(row: &Workload) -> Result<Vec<String>> {
    let folder = row.saved()?;
    let path = folder.path().join(row.module);
    let (mut times, mut obligations) = ([f64::INFINITY; 4], 0);
    for _ in 0..CHECKS {
        let start = Instant::now();
        let session = crate::session(Reuse::Library)?;
        obligations = require_all_proved(&session.check(&session.project(&path)?)?)?;
        let timings = session.timings();
        drop(session);
        let fresh = [timings.front_end, start.elapsed() - timings.front_end, timings.verify];
        let unchanged = check_command(&path, &[])?;
        let found = fresh.map(|time| time.as_secs_f64()).into_iter().chain([unchanged.elapsed]);
        times.iter_mut().zip(found).for_each(|(least, time)| *least = least.min(time));
    }
    let mut cells = vec![format!("`{}`", row.module), obligations.to_string()];
    cells.extend(times.map(|seconds| figure(1000.0 * seconds)));
    Ok(cells)
}
