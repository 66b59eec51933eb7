//! Runs the properties that the prover has proved, on the reference semantics.
//!
//! A proof is about a property's Boolean claim. The run is of the property itself, with the
//! combinators as `Test.Prop` defines them, so it also tests how the one is made from the other.

use driver::solver::Pool;
use flatcurry_parse::{Module, QName};
use reference::{Dialect, Ending, Machine, Run, Value};
use refute::Claims;
use verifier::{ClaimOutcome, Program};

use crate::fault::{Disagreement, Fault, Outcome, breakdown, show_endings};
use crate::goal::{Goal, subterms};
use crate::inputs::Inputs;
use crate::tester::Plan;
use crate::trials::{Verified, is_refused, link};
use crate::{Statistics, oracle};

/// Calls of each proved property.
const TESTS: usize = 16;

/// `program` has its claims, and the embedded library.
pub(crate) fn try_proved(
    program: &Program,
    pool: &Pool,
    verified: &Verified,
    plan: Plan,
    statistics: &mut Statistics,
) -> Outcome<()> {
    let proved = proved(program, pool, plan)?;
    statistics.properties += proved.len() as u64;
    if proved.is_empty() {
        return Ok(());
    }
    let goals = match plan.goal {
        Some(goal) if proved.contains(&goal.operation) => vec![goal.clone()],
        Some(_) => Vec::new(),
        None => finite_goals(plan.seed, &proved, &verified.libraries, &verified.checked),
    };
    let reports = QName::new("Test.Prop", "reports");
    let roots: Vec<QName> = goals.iter().flat_map(Goal::roots).chain([reports]).collect();
    let code = link(&verified.libraries, &verified.checked, &roots)?;
    let mut machine = Machine::new(&code);
    for goal in &goals {
        let test = Value::Apply(reports, vec![goal.expression()]);
        let run = machine.run(&test, &oracle::options(Dialect::Standard, goal, 1));
        let run = run.map_err(breakdown)?;
        if has_failed(&run) && !is_refused(goal, &run) {
            let detail = format!("it is proved, but its test reports {}", show_endings(&run));
            return Err(Disagreement::new(Fault::FalseProperty, detail).on(goal));
        }
    }
    Ok(())
}

/// Those that are proved with no assumption.
fn proved(program: &Program, pool: &Pool, plan: Plan) -> Outcome<Vec<QName>> {
    let functions = program.sources().iter().flat_map(|module| &module.functions);
    let claims = Claims::of(program.libraries(), program.sources(), functions.map(|it| it.name));
    // The front end lifts a lambda that gives a `Prop`, and that is no property of the user's.
    let is_written = |(name, _): &(QName, QName)| !flatcurry_parse::mangling::is_lifted(&name.name);
    let (properties, wanted): (Vec<QName>, Vec<QName>) =
        claims.by_property.into_iter().filter(is_written).unzip();
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    let outcomes =
        program.prove_claims(pool, &plan.effort.options(), &wanted).map_err(breakdown)?;
    let verdicts = properties.into_iter().zip(outcomes);
    Ok(verdicts.filter(|it| matches!(it.1, ClaimOutcome::Proved)).map(|it| it.0).collect())
}

/// A proof says nothing of an argument that has a part with no value.
fn finite_goals(
    seed: u64,
    properties: &[QName],
    libraries: &[&Module],
    sources: &[Module],
) -> Vec<Goal> {
    let mut inputs = Inputs::new(seed, libraries, sources);
    let mut goals = Vec::new();
    for &property in properties {
        goals.extend((0..TESTS).filter_map(|_| inputs.sample(property)));
    }
    goals.retain(|goal| !goal.arguments.iter().flat_map(subterms).any(|it| *it == Value::Failed));
    goals
}

/// The reports of a property have `Fails` for each test that does, and `End` after the last.
fn has_failed(run: &Run) -> bool {
    let reports =
        |wanted: &str| run.values().any(|it| matches!(it, Value::Cons(it, _) if it.name == wanted));
    let has_no_value = run.is_complete() && !reports("End");
    reports("Fails") || has_no_value || run.has_violation() || run.has(&Ending::Error)
}
