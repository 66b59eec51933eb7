//! The benchmarks' programs give their results, and steps show without a clock what proofs save.

#![allow(clippy::unwrap_used, reason = "the helpers of tests fail as tests do")]

use std::time::{Duration, SystemTime};

use benches::table1::{GROUP, Table};
use benches::workloads::{MODES, Sizes, WORKLOADS};
use criterion::{BenchmarkId, Criterion};
use driver::{Backend, Session, Settings, Verdict, solver};

#[test]
#[ignore = "the other tests start this as the solver's worker"]
fn worker() {
    let _ = solver::serve();
}

fn session() -> Session {
    let program = std::env::current_exe().unwrap();
    let mut settings =
        Settings::new(solver::Config::new(program, &["--ignored", "--exact", "worker"]));
    settings.backend = Some(Backend::Embedded);
    Session::new(settings).unwrap()
}

#[test]
fn what_is_emitted_takes_the_steps_of_no_checks() {
    let session = session();
    for row in &WORKLOADS {
        let steps = |checks| row.prepare(&session, Sizes::Small, checks).unwrap().run().unwrap();
        let [none, dynamic, optimised] = MODES.map(|(_, checks)| steps(checks));
        let baseline = row.prepare_baseline(&session, Sizes::Small).unwrap().run().unwrap();
        assert!(
            optimised <= baseline + baseline / 100 + 5,
            "{}: {optimised}, {baseline}",
            row.module
        );
        assert!(none <= dynamic && optimised <= dynamic, "{}: {none}, {dynamic}", row.module);
    }
}

#[test]
fn the_generated_package_is_proved() {
    let session = session();
    let (first, second) = (benches::scale::module(0, 5), benches::scale::module(1, 5));
    let project = session.project_of_texts(&[("M0", &first), ("M1", &second)]).unwrap();
    let report = session.check(&project).unwrap();
    assert_eq!(report.obligations().filter(|it| it.verdict == Verdict::Proved).count(), 16);
}

#[test]
fn the_table_shows_what_criterion_has_just_estimated() {
    let folder = tempfile::tempdir().unwrap();
    let mut criterion = Criterion::default()
        .output_directory(folder.path())
        .sample_size(10)
        .nresamples(1001)
        .warm_up_time(Duration::from_millis(1))
        .measurement_time(Duration::from_millis(20));
    let mut group = criterion.benchmark_group(GROUP);
    let title = WORKLOADS[3].title(Sizes::Sampled);
    for ((mode, _), milliseconds) in MODES.into_iter().zip([2, 9, 3]) {
        group.bench_function(BenchmarkId::new(&title, mode), |bencher| {
            bencher.iter_custom(|runs| {
                // Criterion chooses the number of runs by the time that really passes.
                std::thread::sleep(Duration::from_millis(runs));
                Duration::from_nanos(runs * milliseconds * 1_000_000 + runs % 7)
            });
        });
    }
    group.finish();

    let table = Table::from_criterion(folder.path(), SystemTime::UNIX_EPOCH).unwrap().to_string();
    let row = format!("| `{title}` | 2.00 | 9.00 | 3.00 | 3.00 | +50.0% |\n");
    assert!(table.ends_with(&row), "{table}");
    let later = SystemTime::now() + Duration::from_secs(1);
    assert!(Table::from_criterion(folder.path(), later).is_none());
}
