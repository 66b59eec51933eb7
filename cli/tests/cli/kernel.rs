//! The trusted kernel by itself: its induction schemes, removal, and what it does with bad guesses.

mod layers;
mod nonsense;
mod removal;
mod schemes;

use std::path::Path;
use std::sync::Arc;

use conjecture::Guesser;
use verifier::{Obligation, Options, Subject};

use crate::support::session;

/// The obligations in the module at `path`, with no guess but those of `guesser`.
fn obligations(path: &Path, guesser: impl Guesser + 'static) -> Vec<Obligation> {
    let project = session().project(path).unwrap();
    let mut compilation = session().compile(&project).unwrap();
    let mut options = Options::default();
    options.guesser = Arc::new(guesser);
    let verification = compilation.program().unwrap().verify(session().pool(), &options).unwrap();
    let own =
        verification.obligations().iter().filter(|it| it.module.as_str() == project.main_module());
    own.cloned().collect()
}

/// As a case names it: `post f`, or `pre f in g`.
fn name(obligation: &Obligation) -> String {
    match obligation.subject {
        Subject::Pre { caller, .. } => format!("pre {} in {caller}", obligation.operation.name),
        Subject::Post => format!("post {}", obligation.operation.name),
    }
}
