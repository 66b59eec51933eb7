//! `--prove`. The solver stays out of this program: `curry-pact` beside it does the proving.

use std::env;
use std::io::Write;
use std::process::{Command, Stdio};

use contracts_transform::{Proved, Source};

use crate::arguments::Job;
use crate::imports::SearchPath;

/// What is proved in `source`, or why proving could not run.
pub(crate) fn prove(
    job: &Job,
    source: &Source,
    path: &SearchPath,
    defines: &[(String, i64)],
) -> Result<Proved, String> {
    let tool = env::current_exe().unwrap_or_default().with_file_name("curry-pact");
    let cannot_run = |cause| format!("cannot run {}: {cause}", tool.display());
    let mut command = Command::new(&tool);
    command.args(["--color=never", "prove-in-source"]);
    for folder in path.user_folders() {
        command.arg("--import-dir").arg(folder);
    }
    if let Some((backend, launcher)) = path.system() {
        command.args(["--backend", backend, "--launcher"]).arg(launcher);
    }
    command.args(defines.iter().map(|(symbol, value)| format!("--define={symbol}={value}")));
    command.arg("--").arg(job.original.with_extension("curry")).args(&job.arguments);

    let pipe = Stdio::piped;
    let mut child =
        command.stdin(pipe()).stdout(pipe()).stderr(pipe()).spawn().map_err(cannot_run)?;
    // It reads all before it writes. If it ends early, its own message says why.
    let sent = child.stdin.take().map(|mut stdin| stdin.write_all(source.plain_text().as_bytes()));
    let output = child.wait_with_output().map_err(cannot_run)?;
    if output.status.success()
        && let Some(Ok(())) = sent
        && let Ok(proved) = String::from_utf8_lossy(&output.stdout).parse()
    {
        return Ok(proved);
    }
    let said = String::from_utf8_lossy(&output.stderr);
    let cause = said.lines().find_map(|line| line.strip_prefix("error: ")).or(said.lines().next());
    Err(cause.map_or_else(
        || format!("{} gave no answer ({})", tool.display(), output.status),
        String::from,
    ))
}
