//! Questions for the solver, and its answers.

/// Goals that share their assumptions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    /// SMT-LIB declarations and assertions: quantifier-free, over `Int`, `Bool`, uninterpreted
    /// functions and monomorphic datatypes.
    pub context: String,
    /// `Bool` terms, each to be shown valid in the context, independently of the others.
    pub goals: Vec<String>,
    /// The budget for each goal, in Z3's steps.
    pub rlimit: u32,
    /// Those that the context declares.
    pub datatypes: Vec<Datatype>,
    /// Whether it multiplies two unknowns, or divides by one.
    pub is_nonlinear: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Datatype {
    pub name: String,
    pub constructors: String,
}

/// What became of one goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Proved,
    /// The context has a model in which the goal is false.
    Unproved,
    /// The text is a plain reason, such as "the solver ran out of its budget".
    Unknown(String),
}

impl Query {
    pub fn digest(&self) -> u128 {
        let text = format!("{}\0{}\0{}", self.rlimit, self.context, self.goals.join("\0"));
        xxhash_rust::xxh3::xxh3_128(text.as_bytes())
    }

    /// A script for any SMT-LIB solver, which answers `unsat` if the goal with this index holds.
    pub fn script(&self, goal: usize) -> String {
        let (context, goal) = (self.context.trim_end(), &self.goals[goal]);
        format!("(set-logic ALL)\n{context}\n(assert (not {goal}))\n(check-sat)\n")
    }
}
