//! How much was tested, and whether the test had anything to do.

use std::fmt;
use std::ops::AddAssign;

macro_rules! statistics {
    ($($name:ident $meaning:literal $(of $whole:ident)?,)*) => {
        /// Counts over all programs of a campaign.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Statistics {
            $(#[doc = $meaning] pub $name: u64,)*
        }

        impl AddAssign for Statistics {
            fn add_assign(&mut self, other: Statistics) {
                $(self.$name += other.$name;)*
            }
        }

        impl fmt::Display for Statistics {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                $(
                    write!(out, "{:>9} {}", self.$name, $meaning)?;
                    $(write!(out, " ({:.1}%)", 100.0 * self.$name as f64 / self.$whole.max(1) as f64)?;)?
                    writeln!(out)?;
                )*
                Ok(())
            }
        }
    };
}

statistics! {
    programs "programs",
    with_two_modules "  of two modules" of programs,
    repeated "  optimised twice" of programs,
    operations "operations with contracts",
    obligations "obligations",
    proved "  proved" of obligations,
    partly "  partly proved" of obligations,
    at_instances "  proved further at some instance" of obligations,
    goals "calls, each run in four modes",
    with_values "  with a value" of goals,
    with_several_values "  with several values" of goals,
    with_violations "  with a violation" of goals,
    with_inner_violations "  with a violation, though their own precondition holds" of goals,
    cut_off "  cut off by a limit, or suspended" of goals,
    audits "removed checks tried on the side",
    replayed "scripts of proofs replayed on cvc5",
    confirmed "  unsat there too" of replayed,
}
