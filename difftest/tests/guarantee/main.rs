//! The seeded slice of the differential run, and the proof that it can fail.

mod mistakes;
mod primitives;

use std::ops::ControlFlow;
use std::path::Path;

use difftest::{Campaign, Tester};
use driver::{WORKER_ARGUMENT, solver};

fn workers() -> solver::Config {
    solver::Config::new(env!("CARGO_BIN_EXE_difftest"), &[WORKER_ARGUMENT])
}

fn tester() -> Tester {
    Tester::new(&workers()).unwrap()
}

#[test]
fn generated_programs_keep_the_guarantee() {
    let mut campaign = Campaign::new(0..4);
    campaign.repeat_every = Some(4);
    let total = tester().run(&campaign, |_, finding| match finding {
        Some(finding) => panic!("{finding}"),
        None => ControlFlow::Continue(()),
    });
    println!("{total}");
    // A test in which nothing is proved, or nothing is violated, is idle.
    assert!(total.operations >= 60 && total.repeated == 1);
    assert!(total.proved * 4 >= total.obligations && total.audits >= total.goals / 4);
    assert!(
        total.with_inner_violations * 20 >= total.goals && total.with_values * 4 >= total.goals
    );
}

#[test]
fn a_seed_always_makes_the_same_program() {
    let (tester, mut campaign) = (tester(), Campaign::new(0..0));
    campaign.size = 6;
    assert_eq!(tester.program(&campaign, 1), tester.program(&campaign, 1));
    assert_ne!(tester.program(&campaign, 1), tester.program(&campaign, 2));
}

#[test]
fn the_proofs_of_the_written_cases_hold_on_cvc5_and_in_runs() {
    let tester = tester();
    let mut total = difftest::Statistics::default();
    for folder in ["paper", "sound", "reach"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases").join(folder);
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.extension().is_some_and(|extension| extension == "curry") {
                let name = path.file_stem().unwrap().to_string_lossy().into_owned();
                let modules = [(name, std::fs::read_to_string(&path).unwrap())];
                total += tester.test_program(&modules, 0).unwrap_or_else(|it| panic!("{it}"));
            }
        }
    }
    println!("{total}");
    assert!(total.proved > 50 && total.with_violations > 50);
    if difftest::has_cvc5() {
        assert!(total.replayed > 50 && total.confirmed * 10 >= total.replayed * 9);
    } else {
        eprintln!("skipped: the replay on cvc5, which is not installed");
    }
}
