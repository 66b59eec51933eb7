//! The seeded slice of the differential run, and the proof that it can fail.

#![allow(clippy::unwrap_used, reason = "these are tests, their helpers included")]

mod installed;
mod primitives;
mod sabotage;
mod second_solver;
mod solver_faults;

use std::ops::ControlFlow;

use difftest::{Campaign, Statistics, Tester};
use driver::{Backend, Compilation, Session, Settings, WORKER_ARGUMENT, solver};

const SLICE: std::ops::Range<u64> = 3..5;

fn workers() -> solver::Config {
    solver::Config::new(env!("CARGO_BIN_EXE_difftest"), &[WORKER_ARGUMENT])
}

fn tester() -> Tester {
    Tester::new(&workers(), Backend::Embedded).unwrap()
}

fn session(adjust: impl FnOnce(&mut Settings)) -> Session {
    let mut settings = Settings::new(workers());
    settings.backend = Some(Backend::Embedded);
    adjust(&mut settings);
    Session::new(settings).unwrap()
}

/// Compiles `text` as the body of a module `M`.
fn compile<'a>(session: &'a Session, text: &str) -> Compilation<'a> {
    let project = session.project_of_texts(&[("M", &format!("module M where\n{text}"))]).unwrap();
    session.compile(&project).unwrap()
}

/// Panics at the first finding.
fn run(tester: &Tester, campaign: &Campaign) -> Statistics {
    tester.run(campaign, |_, findings| match findings.first() {
        Some(finding) => panic!("{finding}"),
        None => ControlFlow::Continue(()),
    })
}

#[test]
fn generated_programs_keep_the_guarantee() {
    let mut campaign = Campaign::new(SLICE);
    campaign.repeat_every = Some(SLICE.end - SLICE.start);
    let total = run(&tester(), &campaign);
    println!("{total}");
    // A test in which nothing is proved, or nothing is violated, is idle.
    assert!(total.operations >= 40 && total.repeated == 1 && total.at_full_effort == 1);
    assert!(total.proved * 4 >= total.obligations && total.watched >= total.goals / 4);
    assert!(
        total.with_inner_violations * 20 >= total.goals && total.with_values * 4 >= total.goals
    );
    assert!(total.suspended > 0 && total.with_several_paths > 0 && total.differing > 0);
}

#[test]
fn a_seed_always_makes_the_same_program() {
    let (tester, mut campaign) = (tester(), Campaign::new(0..0));
    campaign.size = 6;
    assert_eq!(tester.program(&campaign, 1), tester.program(&campaign, 1));
    assert_ne!(tester.program(&campaign, 1), tester.program(&campaign, 2));
}

#[test]
fn a_written_program_is_tested_like_a_generated_one() {
    let text = include_str!("../../../tests/cases/sound/KeptChoice.curry");
    let total = tester().test_program(&[("KeptChoice".into(), text.into())], 0).unwrap();
    assert!(total.partly == 1 && total.watched > 0 && total.with_violations > 0, "{total}");
}

#[test]
fn a_proved_property_is_run_and_a_false_one_is_not() {
    let text = "import Test.Prop
holds, fails :: Int -> Prop
holds n = n > 0 ==> (n, n + 1) `is` \\(a, b) -> a < b
fails n = (n, head [] :: Int) `is` \\(a, _) -> a == n
";
    let total = tester().test_program(&[("Laws".into(), text.into())], 0).unwrap();
    assert_eq!(total.properties, 1);
}

#[test]
fn a_constant_answer_is_no_removed_conjunct() {
    let text = "f'pre :: [Int] -> Bool
f'pre xs = case xs of { [] -> False; x : _ -> x == x }
f, g :: [Int] -> Int
f _ = 0
g xs = f xs
";
    let total = tester().test_program(&[("Answer".into(), text.into())], 0).unwrap();
    assert!(total.partly == 1 && total.with_inner_violations > 0, "{total}");
}
