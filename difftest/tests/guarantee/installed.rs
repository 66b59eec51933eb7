//! An installed PAKCS or KiCS2 agrees with the reference semantics on a generated program.

use difftest::{Campaign, Tester};
use driver::Backend;

#[test]
fn an_installed_system_agrees_with_the_reference() {
    for backend in [Backend::Pakcs, Backend::Kics2] {
        let Ok(tester) = Tester::new(&super::workers(), backend) else {
            eprintln!("skipped: {backend} is not installed");
            continue;
        };
        let mut campaign = Campaign::new(1..2);
        (campaign.size, campaign.repeat_every, campaign.shrink_attempts) = (8, None, 1);
        assert!(super::run(&tester, &campaign).on_system >= 20);
    }
}
