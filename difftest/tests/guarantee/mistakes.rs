//! The oracle bites: a verifier with a classic mistake planted in it is caught.

use std::ops::ControlFlow;

use difftest::{Campaign, Fault, Finding};
use verifier::Mistake;

use super::tester;

/// Where `every_mistake_is_caught_from_the_first_seed` first caught each, if not with 0. They only
/// save time: if the generator or the verifier changes, the search goes on from there.
const SEEDS: [(Mistake, u64); 3] =
    [(Mistake::ChoiceIsFunction, 2), (Mistake::EuclideanDivision, 75), (Mistake::LoopIsAxiom, 3)];

#[test]
fn every_mistake_is_caught() {
    for &mistake in Mistake::ALL {
        catch(mistake, seed(mistake), false);
    }
}

#[test]
#[ignore = "takes minutes; run it with --release --nocapture"]
fn every_mistake_is_caught_from_the_first_seed() {
    for &mistake in Mistake::ALL {
        catch(mistake, 0, false);
    }
}

#[test]
fn a_finding_is_shrunk_to_a_small_case() {
    let mistake = Mistake::BranchConditionLeaks;
    let finding = catch(mistake, seed(mistake), true);
    println!("{finding}");
    let [(_, text)] = finding.modules.as_slice() else { panic!("{finding}") };
    assert!(text.lines().count() <= 30, "{finding}");
}

fn seed(mistake: Mistake) -> u64 {
    SEEDS.iter().find(|(other, _)| *other == mistake).map_or(0, |&(_, seed)| seed)
}

/// The first program that breaks the guarantee with the mistake. It must keep it without.
fn catch(mistake: Mistake, first_seed: u64, shrink: bool) -> Finding {
    let mut options = verifier::Options::default();
    options.mistake = Some(mistake);
    let mut campaign = Campaign::new(first_seed..first_seed + 200);
    (campaign.repeat_every, campaign.shrink) = (None, shrink);
    let mut workers = super::workers();
    // A second program would be in flight when the first is caught.
    workers.jobs = std::num::NonZero::<usize>::MIN;
    let mut caught = None;
    let planted = difftest::Tester::new(&workers).unwrap().with_options(options);
    let total = planted.run(&campaign, |_, finding| {
        caught = finding;
        if caught.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let finding = caught.unwrap_or_else(|| panic!("{mistake:?} goes unnoticed"));
    let Finding { seed, fault, .. } = finding;
    println!("{mistake:?}: {fault:?} with seed {seed}, after {} operations", total.operations);
    assert!(matches!(fault, Fault::FalseProof | Fault::LostViolation), "{finding}");

    // The seeded slice shows that the others keep the guarantee without the mistake.
    if !super::SLICE.contains(&seed) {
        (campaign.seeds, campaign.shrink) = (seed..seed + 1, false);
        tester().run(&campaign, |_, finding| match finding {
            Some(finding) => panic!("{mistake:?} is not to blame: {finding}"),
            None => ControlFlow::Continue(()),
        });
    }
    finding
}
