//! How soon the language server's verdicts follow an edit, and whether its memory grows.
//!
//!     cargo run --release -p benches --example editing [EDITS]

#[path = "../../cli/tests/cli/lsp/client.rs"]
#[allow(dead_code, clippy::unwrap_used, reason = "it is the client of the tests")]
mod client;

use std::process::ExitCode;
use std::time::{Instant, SystemTime};
use std::{env, fs};

use benches::Result;
use client::Client;

const EDITS: usize = 1000;
/// These make a module of 200 lines.
const OPERATIONS: usize = 31;

fn main() -> ExitCode {
    if let Some(exit) = benches::serve_as_tool() {
        return exit;
    }
    match measure() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn measure() -> Result<()> {
    let edits = env::args().nth(1).map_or(Ok(EDITS), |it| it.parse())?.max(10);
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("M0.curry");
    let module = benches::scale::module(0, OPERATIONS);
    let mut client = Client::start(benches::tool()?.args(["lsp", "--backend", "embedded"]));
    let server = client.server.id();
    client.open(&path, &module);
    let marks = client.marks(&path);
    if marks.is_empty() || marks.iter().any(|mark| mark.contains(['?', '✗'])) {
        return Err(format!("not all is proved: {marks:?}").into());
    }

    // Each edit puts a new number into a rule, so no cache has its FlatCurry or its queries.
    let first_number = SystemTime::UNIX_EPOCH.elapsed()?.as_micros();
    let (mut latencies, mut memory) = (Vec::new(), Vec::new());
    let time_before = processor_time(server)?;
    for edit in 1..=edits {
        client.unread.clear();
        let text = module.replacen(
            "then 1 else",
            &format!("then {} else", first_number + edit as u128),
            1,
        );
        let start = Instant::now();
        let version = client.change(&path, &text);
        let published = client.published(&path);
        latencies.push(start.elapsed().as_secs_f64());
        if published["version"] != version || client.marks(&path).len() != marks.len() {
            return Err(format!("edit {edit} got {published}").into());
        }
        if [edits / 10, edits / 2, edits].contains(&edit) {
            memory.push(format!("{:.1} MB after {edit}", resident_megabytes(server)?));
        }
    }
    let time = (processor_time(server)? - time_before) / edits as f64;
    client.shut_down();

    latencies.sort_by(f64::total_cmp);
    let percentile = |percent: usize| latencies[(edits - 1) * percent / 100];
    println!("{} lines, {} marks, {edits} edits", module.lines().count(), marks.len());
    println!(
        "edit to verdicts: median {:.2} s, 95th percentile {:.2} s",
        percentile(50),
        percentile(95)
    );
    println!("processor time of the server and its analyses: {time:.2} s for each edit");
    println!("the server's resident memory: {}", memory.join(", "));
    Ok(())
}

/// In seconds, with that of the children that have ended.
fn processor_time(process: u32) -> Result<f64> {
    const TICKS_IN_A_SECOND: f64 = 100.0;
    let status = fs::read_to_string(format!("/proc/{process}/stat"))?;
    let after_name = status.rsplit(')').next().unwrap_or_default();
    let ticks = after_name.split_whitespace().skip(11).take(4).map(str::parse::<f64>);
    Ok(ticks.sum::<std::result::Result<f64, _>>()? / TICKS_IN_A_SECOND)
}

fn resident_megabytes(process: u32) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let kilobytes = size.and_then(|it| it.split_whitespace().next()).ok_or("no VmRSS")?;
    Ok(kilobytes.parse::<f64>()? * 1024e-6)
}
