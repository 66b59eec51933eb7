//! Quantifier-free terms, each of one [`Sort`], which is a monomorphic type of the program.
//!
//! An ill-sorted term cannot be built. There is no constructor that takes a sort on trust: each one
//! checks its operands, and panics if they do not fit. A term from elsewhere is therefore well sorted
//! within itself, and [`Term::fits`] tells whether its variables suit the place where it is to go.

mod fold;
mod substitute;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use normalize::{ConsId, FuncId, Primitive, Sort};
use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::{SmallVec, smallvec};
use xxhash_rust::xxh3::xxh3_128;

pub use substitute::Substitution;

const SMALL: u32 = 48;

/// An immutable, shared term. Two terms are equal if their 128-bit digests are.
#[derive(Clone, Debug)]
pub struct Term(Arc<Node>);

#[derive(Debug)]
struct Node {
    op: Op,
    args: Box<[Term]>,
    sort: Sort,
    digest: u128,
    depth: u32,
    weight: u32,
    has_variables: bool,
    has_locals: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Bool(bool),
    Int(BigInt),
    /// A code point.
    Char(u32),
    /// A bit pattern.
    Float(u64),
    /// A parameter.
    Var(usize),
    /// A value of which nothing is known, and which each activation has anew.
    Local(Seed),
    /// What completes a node that has no value. Nothing is known of it, and each sort has only one:
    /// a value picked to suit one proof could contradict another specialisation of the same code.
    Failed,
    Not,
    And,
    Or,
    Ite,
    Eq,
    /// On numbers, characters, and a type variable, whose order is that of its lawful instance.
    Le,
    Add,
    Sub,
    Mul,
    /// Euclidean, as in SMT-LIB: the remainder is never negative.
    Div,
    Mod,
    Ord,
    /// The character 0 for a number that is no code point.
    Chr,
    /// A float primitive: some function of its operands.
    OnFloats(Primitive),
    /// Whether that primitive has a result, rather than ending in an error.
    HasResult(Primitive),
    Cons(ConsId),
    Is(ConsId),
    Field(ConsId, usize),
    /// The seed is [`Seed::SHARED`] if all calls with the same arguments are alike.
    Call(FuncId, Aspect, Seed),
    /// How many constructors with fields a value has, not counting those of a container's elements.
    Size,
    /// How often a list, the first argument, has the second for an element.
    Count,
    /// Whether each element of a list, the first argument, satisfies the predicate. There,
    /// variable 0 is the element and the others are the further arguments.
    Every(Term),
    /// The first element that does not, if there is one. Its arguments are those of `Every`.
    Exception(Term),
}

/// What a term says about a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aspect {
    /// The value, as a function of the arguments.
    Value,
    /// The value of this one heap node.
    Result,
    /// Without checks, every choice gives a finite value, and there is one.
    Defined,
    /// Without checks, the node has a head normal form.
    Returns,
    /// Its recursion comes to an end, though perhaps in a failure.
    Terminates,
    /// The run has evaluated the node, with its checks.
    Forced,
    /// Evaluating it violates no contract.
    Safe,
}

/// Tells apart the unknowns of different activations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Seed(u128);

impl Seed {
    pub const SHARED: Seed = Seed(0);

    pub fn of(identity: impl Hash) -> Seed {
        Seed(digest(identity))
    }
}

impl Term {
    /// The term as it stands, with no folding. The caller answers for its sorts.
    pub(crate) fn raw(op: Op, args: Vec<Term>, sort: Sort) -> Term {
        let is_local = match &op {
            Op::Local(_) => true,
            Op::Call(_, aspect, seed) => {
                *seed != Seed::SHARED || matches!(aspect, Aspect::Result | Aspect::Returns)
            }
            _ => false,
        };
        Term(Arc::new(Node {
            digest: digest((&op, &args, sort)),
            depth: args.iter().map(|arg| arg.0.depth + 1).max().unwrap_or(0),
            weight: args.iter().fold(1, |sum, arg| sum.saturating_add(arg.0.weight)),
            has_variables: matches!(op, Op::Var(_)) || args.iter().any(|a| a.0.has_variables),
            has_locals: is_local || args.iter().any(Term::has_locals),
            op,
            args: args.into(),
            sort,
        }))
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// The number of its nodes as a tree, up to `u32::MAX`.
    pub fn weight(&self) -> u32 {
        self.0.weight
    }

    /// Whether walking it as a tree is cheaper than keeping track of the parts that it shares.
    pub fn is_small(&self) -> bool {
        self.0.weight <= SMALL
    }

    /// Whether it depends on anything but its variables.
    pub fn has_locals(&self) -> bool {
        self.0.has_locals
    }

    pub fn has_variables(&self) -> bool {
        self.0.has_variables
    }

    pub fn is_true(&self) -> bool {
        self.0.op == Op::Bool(true)
    }

    pub fn is_false(&self) -> bool {
        self.0.op == Op::Bool(false)
    }

    /// Whether it is a call, or one of the logic's own recursive functions.
    pub fn is_application(&self) -> bool {
        matches!(self.op(), Op::Call(..) | Op::Size | Op::Count | Op::Every(_) | Op::Exception(_))
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.op(), Op::Bool(_) | Op::Int(_) | Op::Char(_) | Op::Float(_))
    }

    /// Whether each variable has the sort at its index.
    pub fn fits(&self, sorts: &[Sort]) -> bool {
        self.subterms().all(|part| match part.op() {
            Op::Var(index) => sorts.get(*index) == Some(&part.sort()),
            _ => true,
        })
    }

    /// Whether it is about values alone: no heap node, no choice, and nothing that a run has done.
    /// What such a formula says does not depend on where it is used.
    pub fn is_pure(&self) -> bool {
        !self.has_locals() && !self.speaks_of_a_run()
    }

    /// Whether it says what a run has evaluated, or which checks that meets.
    pub fn speaks_of_a_run(&self) -> bool {
        self.subterms().any(|it| matches!(it.op(), Op::Call(_, Aspect::Forced | Aspect::Safe, _)))
    }

    /// Whether all its calls, those in predicates of elements too, are of `allowed` functions.
    pub fn calls_only(&self, allowed: &dyn Fn(FuncId) -> bool) -> bool {
        self.subterms().all(|part| match part.op() {
            Op::Call(function, ..) => allowed(*function),
            Op::Every(predicate) | Op::Exception(predicate) => predicate.calls_only(allowed),
            _ => true,
        })
    }

    /// Whether it multiplies two unknowns.
    pub fn is_product(&self) -> bool {
        self.0.op == Op::Mul && self.args().iter().all(|factor| factor.as_int().is_none())
    }

    /// Each distinct subterm once, parents first.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending: SmallVec<[&Term; 16]> = smallvec![self];
        let room = self.0.weight.min(4 * SMALL) as usize;
        let mut seen = FxHashSet::with_capacity_and_hasher(room, FxBuildHasher);
        std::iter::from_fn(move || {
            let next = std::iter::from_fn(|| pending.pop()).find(|&term| seen.insert(term))?;
            pending.extend(next.args().iter().rev());
            Some(next)
        })
    }

    /// The variables, in the order in which they appear.
    pub fn variables(&self) -> Vec<Term> {
        self.subterms().filter(|term| matches!(term.op(), Op::Var(_))).cloned().collect()
    }

    pub fn contains(&self, part: &Term) -> bool {
        if self.depth() <= part.depth() {
            return self == part;
        }
        if self.is_small() {
            return self.args().iter().any(|arg| arg.contains(part));
        }
        self.subterms().any(|it| it == part)
    }

    /// The parts of nested conjunctions.
    pub fn conjuncts(&self) -> Vec<Term> {
        let (mut parts, mut pending, mut seen) =
            (Vec::new(), vec![self.clone()], FxHashSet::default());
        while let Some(term) = pending.pop() {
            match (term.op(), term.args()) {
                _ if !seen.insert(term.clone()) || term.is_true() => {}
                (Op::And, inner) => pending.extend(inner.iter().rev().cloned()),
                (Op::Not, [any]) if *any.op() == Op::Or => {
                    pending.extend(any.args().iter().rev().map(Term::not))
                }
                _ => parts.push(term),
            }
        }
        parts
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.0.digest == other.0.digest
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u128(self.0.digest);
    }
}

fn digest(value: impl Hash) -> u128 {
    struct Bytes(SmallVec<[u8; 256]>);

    impl Hasher for Bytes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
        }

        fn finish(&self) -> u64 {
            xxh3_128(&self.0) as u64
        }
    }

    let mut bytes = Bytes(SmallVec::new());
    value.hash(&mut bytes);
    xxh3_128(&bytes.0)
}
