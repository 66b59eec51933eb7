//! Prints the tables of the benchmark page. It is no binary, so that `cargo install` skips it.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use benches::table1::Table;
use benches::workloads::Sizes;
use clap::{Parser, ValueEnum};

/// Prints measurements as Markdown
#[derive(Parser)]
#[command(bin_name = "cargo measure")]
enum Command {
    /// The paper's Table 1
    Table1 {
        #[arg(long, value_name = "SYSTEM", default_value = "embedded", value_parser = ["embedded", "kics2", "pakcs"])]
        backend: String,
        /// [default: small for PAKCS, sampled for KiCS2, else paper]
        #[arg(long)]
        sizes: Option<SizesName>,
        /// Where to draw it [default: docs/table1.svg, for the embedded evaluator at the paper's sizes]
        #[arg(long, value_name = "FILE")]
        svg: Option<PathBuf>,
    },
    /// Reading FlatCurry, preprocessing, verifying, and answering from the cache
    Stages,
    /// A package of 5 modules against one of 50
    Scale,
}

#[derive(Clone, Copy, ValueEnum)]
enum SizesName {
    Paper,
    Sampled,
    Small,
}

fn main() -> ExitCode {
    if let Some(exit) = benches::serve_as_tool() {
        return exit;
    }
    let measured = match Command::parse() {
        Command::Table1 { backend, sizes, svg } => table1(&backend, sizes, svg),
        Command::Stages => benches::stages::measure().map(|tables| print!("{tables}")),
        Command::Scale => benches::scale::measure().map(|table| print!("{table}")),
    };
    measured
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn table1(backend: &str, sizes: Option<SizesName>, svg: Option<PathBuf>) -> benches::Result<()> {
    let sizes = match (sizes, backend) {
        (Some(SizesName::Small), _) | (None, "pakcs") => Sizes::Small,
        (Some(SizesName::Sampled), _) | (None, "kics2") => Sizes::Sampled,
        (Some(SizesName::Paper) | None, _) => Sizes::Paper,
    };
    let is_embedded = backend == "embedded";
    let table =
        if is_embedded { Table::embedded(sizes)? } else { Table::installed(backend, sizes)? };
    print!("{table}");
    let in_docs = PathBuf::from(env!("CARGO_MANIFEST_DIR")).with_file_name("docs/table1.svg");
    if let Some(path) = svg.or((is_embedded && sizes == Sizes::Paper).then_some(in_docs)) {
        fs::write(&path, table.svg()).map_err(|error| format!("{}: {error}", path.display()))?;
        eprintln!("drew {}", path.display());
    }
    Ok(())
}
