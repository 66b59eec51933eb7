//! How soon the language server's verdicts follow an edit, and whether its memory grows.
//!
//!     cargo run --release -p benches --example editing

#[path = "../../cli/tests/cli/lsp/client.rs"]
#[allow(dead_code, clippy::unwrap_used, reason = "it is the client of the tests")]
mod client;

use std::fs;
use std::process::ExitCode;
use std::time::{Instant, SystemTime};

use benches::Result;
use client::Client;
use serde_json::json;

const EDITS: usize = 1000;
/// These edits are timed. The later ones come back to their texts, which the cache then answers.
const NEW_TEXTS: usize = 20;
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
    println!("a module of {} lines, with {} marks", module.lines().count(), marks.len());

    // An edit puts a number into a rule. No earlier run has left these numbers in the cache.
    let first_number = SystemTime::UNIX_EPOCH.elapsed()?.as_micros();
    let mut edit = |index: usize| -> Result<f64> {
        let number = first_number + (index % NEW_TEXTS) as u128;
        let text = module.replacen("then 1 else", &format!("then {number} else"), 1);
        client.unread.clear();
        let start = Instant::now();
        let version = client.change(&path, &text);
        let published = client.published(&path);
        let latency = start.elapsed().as_secs_f64();
        if published != json!({"uri": client::uri(&path), "version": version, "diagnostics": []}) {
            return Err(format!("edit {index} got {published}").into());
        }
        Ok(latency)
    };

    let time_before = processor_time(server)?;
    let mut latencies = (0..NEW_TEXTS).map(&mut edit).collect::<Result<Vec<_>>>()?;
    let time = (processor_time(server)? - time_before) / NEW_TEXTS as f64;
    latencies.sort_by(f64::total_cmp);
    let (median, worst) = (latencies[NEW_TEXTS / 2], latencies[NEW_TEXTS - 1]);
    println!("from an edit to its verdicts: median {median:.2} s, worst {worst:.2} s");
    println!("processor time of the server and its analyses: {time:.2} s for each edit");

    for index in NEW_TEXTS..EDITS {
        edit(index)?;
        if [100, 500, EDITS].contains(&(index + 1)) {
            println!("the server after {} edits: {:.1} MB", index + 1, resident_megabytes(server)?);
        }
    }
    client.shut_down();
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
