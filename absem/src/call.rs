//! One call, and the terms that speak of it.

use normalize::{FuncId, Sort};

use crate::logic::{Aspect, Op, Seed, Substitution, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: FuncId,
    pub(crate) args: Vec<Term>,
    pub(crate) seed: Seed,
    pub(crate) class: Class,
    pub(crate) result_sort: Sort,
    pub(crate) meets_checks: bool,
}

/// How much of a mathematical function the syntax alone shows a Curry function to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// Deterministic, complete, and recursive only on parts of its arguments.
    Total,
    /// Deterministic, with a result that is whole once it is in head normal form.
    Flat,
    /// Anything else: two calls share nothing until more is proved.
    Opaque,
}

impl Call {
    pub fn args(&self) -> &[Term] {
        &self.args
    }

    /// The value of the heap node.
    pub fn result(&self) -> Term {
        self.term(if self.class == Class::Opaque { Aspect::Result } else { Aspect::Value })
    }

    /// The value as a function of the arguments. Unless the class says that there is one, it is the
    /// node's only if the function is deterministic and the call is [`defined`](Self::defined).
    pub fn value(&self) -> Term {
        self.term(Aspect::Value)
    }

    /// Without checks, every choice gives a finite value, and there is one.
    pub fn defined(&self) -> Term {
        if self.class == Class::Total { Term::bool(true) } else { self.term(Aspect::Defined) }
    }

    /// Without checks, the node has a head normal form.
    pub fn returns(&self) -> Term {
        if self.class == Class::Opaque { self.term(Aspect::Returns) } else { self.defined() }
    }

    /// The result is what the rule says. That can be arranged for any one heap node, but for a
    /// function of the arguments only if its recursion ends: no integer solves `f x = f x + 1`.
    pub fn follows_rule(&self) -> Term {
        if self.class == Class::Flat { self.term(Aspect::Terminates) } else { Term::bool(true) }
    }

    /// The run has evaluated the node; left out where that would tell nothing.
    pub fn forced(&self) -> Term {
        match self.class == Class::Total && !self.meets_checks {
            true => Term::bool(true),
            false => self.term(Aspect::Forced),
        }
    }

    /// Evaluating the call violates no contract.
    pub fn safe(&self) -> Term {
        if self.meets_checks { self.term(Aspect::Safe) } else { Term::bool(true) }
    }

    /// The arguments and the result, as a postcondition takes them.
    pub fn args_and_result(&self) -> Vec<Term> {
        self.args.iter().cloned().chain([self.result()]).collect()
    }

    /// Puts the callee's template to work for this call.
    pub fn activation(&self) -> Substitution<'_> {
        Substitution::new(&self.args, Seed::of(self))
    }

    pub fn substituted(&self, substitution: &mut Substitution) -> Call {
        let args = self.args.iter().map(|arg| substitution.apply(arg)).collect();
        Call { args, seed: substitution.reseed(self.seed), ..*self }
    }

    fn term(&self, aspect: Aspect) -> Term {
        let is_value = matches!(aspect, Aspect::Value | Aspect::Result);
        let sort = if is_value { self.result_sort } else { Sort::Bool };
        Term::raw(Op::Call(self.function, aspect, self.seed), self.args.clone(), sort)
    }
}
