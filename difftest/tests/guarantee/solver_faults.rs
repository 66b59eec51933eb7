//! Whatever goes wrong with the solver, the checks stay, and the report says why.

use std::time::Duration;

use driver::{Checks, solver};
use verifier::{Cause, Verdict};

use super::{compile, session};

const PROGRAM: &str = "
next'pre :: Int -> Bool
next'pre n = n >= 0

next'post :: Int -> Int -> Bool
next'post _ r = r > 0

next :: Int -> Int
next n = n + 1

twice :: Int -> Int
twice n = if n > 3 then next (n + n) else 0
";

#[test]
fn a_fault_leaves_every_check_in_place_with_its_reason() {
    // Each mock is a shell script, whose standard input is the pool's socket.
    for (script, reason) in [
        ("read request; kill -KILL $$", "the solver was killed"),
        ("read request; exit 101", "the solver ran out of memory"),
        ("exec sleep 600", "the solver hung"),
        ("exec yes unknown >&0", "the solver answered `unknown`"),
    ] {
        let session = session(|settings| {
            settings.solver = solver::Config::new("sh", &["-c", script]);
            settings.use_cache = false;
            if reason.ends_with("hung") {
                settings.solver.limits.stall = Duration::ZERO;
            }
        });
        let mut compilation = compile(&session, PROGRAM);
        let obligations = compilation.verify().unwrap().obligations();
        assert_eq!(obligations.len(), 2);
        for outcome in obligations.iter().map(|obligation| &obligation.outcome) {
            assert_eq!(outcome.verdict, Verdict::Kept);
            let causes: Vec<&Cause> =
                outcome.failures.iter().map(|failure| &failure.cause).collect();
            assert!(causes.contains(&&Cause::Solver(reason.to_owned())), "{reason}: {causes:?}");
        }
        let emitted = compilation.emit(Checks::Unproved).unwrap();
        let twice = flatcurry_parse::QName::new("M", "twice");
        assert_eq!(verifier::reachable_checks(&emitted, twice).len(), 2);
    }
}
