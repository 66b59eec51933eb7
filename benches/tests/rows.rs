//! The benchmarks' programs give their results, and steps show without a clock what proofs save.

#![allow(clippy::unwrap_used, reason = "the helpers of tests fail as tests do")]

use benches::rows::{MODES, ROWS, Sizes};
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
    for row in &ROWS {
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
