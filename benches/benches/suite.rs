//! Table 1 three ways, and the tool's own stages. Each name holds the size that is sampled.
//! The run ends by printing the table from criterion's estimates.

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use benches::table1::{ENTRY_CHECK, GROUP, Table};
use benches::workloads::{MODES, Sizes, WORKLOADS};
use benches::{Result, Reuse, stages};
use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, Throughput};

fn main() -> Result<ExitCode> {
    if let Some(exit) = benches::serve_as_tool() {
        return Ok(exit);
    }
    let folder = env::var_os("CRITERION_HOME").map_or_else(
        || Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("criterion"),
        PathBuf::from,
    );
    let start = SystemTime::now();
    let mut criterion = Criterion::default()
        .output_directory(&folder)
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    table1(&mut criterion)?;
    tool(&mut criterion)?;
    criterion.final_summary();
    if let Some(table) = Table::from_criterion(&folder, start) {
        print!("\n{table}");
    }
    Ok(ExitCode::SUCCESS)
}

fn table1(criterion: &mut Criterion) -> Result<()> {
    let session = benches::session(Reuse::All)?;
    let mut group = criterion.benchmark_group(GROUP);
    group.sampling_mode(SamplingMode::Flat);
    for row in &WORKLOADS {
        let mut variants = Vec::new();
        for (mode, checks) in MODES {
            variants.push((mode, row.prepare(&session, Sizes::Sampled, checks)?));
        }
        if row.with_entry_check.is_some() {
            variants.push((ENTRY_CHECK, row.prepare_baseline(&session, Sizes::Sampled)?));
        }
        for (mode, prepared) in variants {
            group.bench_function(BenchmarkId::new(row.title(Sizes::Sampled), mode), |bencher| {
                bencher.iter(|| prepared.run().expect("the result is right"));
            });
        }
    }
    group.finish();
    Ok(())
}

fn tool(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("parse");
    for (format, text) in stages::flatcurry(&benches::session(Reuse::All)?)? {
        group.throughput(Throughput::BytesDecimal(text.len() as u64));
        group.bench_function(format, |bencher| {
            let read = |()| flatcurry_parse::read(text.as_bytes()).expect("we wrote it");
            bencher.iter_batched(|| (), read, BatchSize::PerIteration);
        });
    }
    group.finish();

    let source = stages::thousand_lines();
    criterion.bench_function("preprocess/1000 lines", |bencher| {
        bencher.iter(|| stages::preprocess(&source).expect("the module is well formed"));
    });

    let mut group = criterion.benchmark_group("verify");
    group.sampling_mode(SamplingMode::Flat);
    let session = benches::session(Reuse::FlatCurry)?;
    for row in &WORKLOADS {
        let project = session.project_of_texts(&[(row.module, row.source)])?;
        stages::require_all_proved(&session.check(&project)?)?;
        group.bench_function(row.module, |bencher| {
            let compile = || session.compile(&project).expect("it has compiled before");
            bencher.iter_batched_ref(compile, |it| it.verify().is_ok(), BatchSize::PerIteration);
        });
    }
    group.finish();
    Ok(())
}
