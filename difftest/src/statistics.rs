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
    with_imports "  of several modules" of programs,
    at_full_effort "  proved with full effort" of programs,
    repeated "  optimised twice" of programs,
    preprocessed "  through `currypp --prove` too" of programs,
    operations "operations with contracts",
    operations_at_full_effort "  in programs proved with full effort" of operations,
    obligations "obligations",
    proved "  proved" of obligations,
    partly "  partly proved" of obligations,
    at_instances "  proved further at some instance" of obligations,
    properties "properties proved, and then tested",
    goals "calls",
    with_values "  with a value" of goals,
    with_several_paths "  with several paths" of goals,
    with_violations "  with a violation" of goals,
    with_inner_violations "  with another violation than of their own precondition" of goals,
    suspended "  with a suspended path" of goals,
    cut_off "  with a path that is cut off" of goals,
    differing "  with an ending that only the emitted program has" of goals,
    undecided "    neither explained nor found wrong" of differing,
    on_system "  run on the installed system too" of goals,
    watched "evaluations of removed checks and conjuncts, watched",
    replayed "scripts of proofs replayed on cvc5",
    confirmed "  unsat there too" of replayed,
}
