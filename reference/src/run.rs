//! What a run is told, and what it reports.

use flatcurry_parse::Symbol;

use crate::Value;

/// Whose behaviour to follow where systems differ in an external operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// IEEE floats, and `False & b` is `False`. KiCS2 and the embedded system do so.
    Standard,
    /// A float that is not finite is an error, and `&` fails unless both sides are `True`.
    Pakcs,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub dialect: Dialect,
    /// A step is a call. A path that needs more is cut off, and the search goes on.
    pub steps_of_a_path: u32,
    /// The whole search is cut off after these.
    pub steps: u32,
    /// The goal is an IO action, and its result is wanted. What it prints is dropped.
    pub perform: bool,
}

/// How one path of a search ends.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// A normal form.
    Value(Value),
    Failure,
    /// With the message that the report starts with.
    Violation(Symbol),
    /// A call of `error`, or a zero divisor.
    Error,
    /// It waits for a free variable that nothing binds.
    Suspension,
    /// An expression needs its own value.
    Loop,
    /// At a limit, or at an external operation that the machine does not have.
    CutOff,
}

/// All that happened in a search. A violation or an error ends only its own path.
#[derive(Clone, Debug, Default)]
pub struct Run {
    /// Depth first.
    pub endings: Vec<Ending>,
    pub alarms: Vec<Alarm>,
    /// How many times a watched test was started.
    pub watched: u64,
    /// Some path waited for a free variable. Systems differ in what they do meanwhile.
    pub has_waited: bool,
    /// Some path computed a set of values.
    pub has_encapsulated: bool,
    /// Some optional test waited, narrowed or did not end before it had evaluated all that it would.
    pub has_stalled: bool,
    /// Some optional test had further paths inside a set function, which took them for values.
    pub has_skipped_in_a_set: bool,
}

/// A watched test did harm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alarm {
    /// The number that was given to [`probe::watch`](crate::probe::watch).
    pub watch: u32,
    pub harm: Harm,
}

/// What a test does by its own rules. What its arguments do when it evaluates them does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Harm {
    False,
    Failure,
    Violation,
    /// On some system: a path's first float that is not finite counts in every dialect.
    Error,
}

impl Run {
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.endings.iter().filter_map(|ending| match ending {
            Ending::Value(value) => Some(value),
            _ => None,
        })
    }

    pub fn has(&self, ending: &Ending) -> bool {
        self.endings.contains(ending)
    }

    pub fn has_violation(&self) -> bool {
        self.endings.iter().any(|ending| matches!(ending, Ending::Violation(_)))
    }

    /// Whether every path came to its end, so that there are no other endings.
    pub fn is_complete(&self) -> bool {
        !self.has(&Ending::CutOff)
    }
}
