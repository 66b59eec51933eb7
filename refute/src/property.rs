//! Tests the properties of `Test.Prop`, and postconditions that are not proved.
//!
//! ```text
//! wrong xs ys = rev (xs ++ ys) -=- rev xs ++ rev ys
//! ```
//!
//! runs on `[] []`, `[False] []` and so on, first in the order of size and then at random, until a
//! call such as `wrong [True, False] [True]` fails. That is shrunk to `wrong [False] [True]`, and
//! run once more for the values of both sides.

mod claims;
mod contract;
mod equivalence;
mod generators;
mod library;
mod plan;
mod runner;
mod tester;

use std::cell::LazyCell;
use std::path::Path;

use contracts_transform::Checked;
use contracts_transform::names::Role;
use eval::{Code, CompileError};
use flatcurry_parse::{Module, QName, Symbol};
use indexmap::IndexSet;
use verifier::for_refute::parallel_map;
use verifier::solver::Pool;
use verifier::{Checks, Program};

use crate::declarations::Declarations;
use crate::models;
use crate::roots::Roots;
use crate::scope::{Import, Scope};
pub use claims::Claims;
pub use library::{MODULES as PROPERTY_LIBRARY, property_of};
use plan::Plan;
use tester::Tester;

/// What is to be tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// An operation whose result type is `Prop`.
    Pure(QName),
    /// One whose result type is `PropIO`.
    Action(QName),
    /// That an operation meets its postcondition, or its specification.
    Contract(QName, Role),
}

/// A program, and how to test it.
pub struct Suite<'a> {
    pub program: &'a Program,
    pub claims: &'a Claims,
    /// The embedded [`PROPERTY_LIBRARY`], which takes the place of the program's own.
    pub library: &'a [Module],
    /// The modules that hold the properties, each with the imports that it declares.
    pub scopes: Vec<(Symbol, Vec<Import>)>,
    /// How the values of all source modules are printed.
    pub checked: &'a [(&'a str, &'a Checked)],
    /// Where the actions of each module are performed.
    pub folders: &'a [(&'a str, &'a Path)],
    pub pool: &'a Pool,
    pub budget: Budget,
    /// Hears the position of each property whose tests begin, on any thread.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// How many tests a property is to pass.
    pub tests: u32,
    pub seed: u64,
    /// A factor on all steps.
    pub effort: u32,
}

/// What the tests of one property have shown.
#[derive(Clone, Debug, Default)]
pub struct Tested {
    pub passed: u32,
    /// Inputs that did not meet a condition.
    pub discarded: u32,
    /// Inputs on which a test did not end within its steps.
    pub cut_off: u32,
    pub smallest_cut_off: Option<Input>,
    /// The texts of `label` and its like, each with the number of tests that had it.
    pub labels: Vec<(String, u32)>,
    /// There is no input but those that were tried, and each test ran to its end.
    pub is_exhaustive: bool,
    pub failure: Option<(Input, Failure)>,
    /// Why no test, or no further one, can be run.
    pub obstacle: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Input {
    /// The call, in the scope of the property's module.
    pub call: String,
    /// What `for` and `forAll` chose, or what the sides of `<=>` were applied to.
    pub arguments: Vec<String>,
}

/// How a test failed.
#[derive(Clone, Debug)]
pub enum Failure {
    /// The values of the expressions that the combinator looked at, as far as they can be shown.
    Falsified(Vec<String>),
    /// The left or the right side of `<=>` has this value, perhaps partial, and the other has not.
    OnlyLeft(String),
    OnlyRight(String),
    /// The operation has no value, but its specification has this one.
    LacksValue(String),
    /// The property itself has no value, as when its patterns do not match.
    NoValue,
    Error(String),
    /// The report of the violation.
    Violation(String),
}

impl Property {
    pub fn operation(self) -> QName {
        let (Property::Pure(name) | Property::Action(name) | Property::Contract(name, _)) = self;
        name
    }
}

impl Suite<'_> {
    /// One result for each of `properties`. The actions among them run last, in their order.
    ///
    /// Tests are much cheaper than a proof that fails, so they come first. Then `prove` is given
    /// the properties that are still open, and returns those that it has proved. For the others, narrowing and the
    /// solver look for the rare inputs that tests miss.
    pub fn test(
        &self,
        properties: &[Property],
        prove: impl FnOnce(&[QName]) -> Vec<QName>,
    ) -> Result<Vec<Tested>, CompileError> {
        // 1. The program as it runs, and the inputs of each property.
        let libraries = self.program.libraries().iter().map(|it| &**it).collect();
        let mut declarations = Declarations::new(libraries, self.program.sources());
        declarations.add_notation(self.checked);
        let invariants = self.invariants().into_iter().filter_map(|it| declarations.function(it));
        let invariants: Vec<_> = invariants.collect();
        let scope = |(name, imports): &(Symbol, Vec<Import>)| {
            let mut scope = Scope::new(&declarations, *name, imports.clone());
            scope.invariants.clone_from(&invariants);
            scope
        };
        let scopes: Vec<Scope<'_>> = self.scopes.iter().map(scope).collect();
        let mut roots = Roots::default();
        library::add_roots(&mut roots, self.library);
        let mut plans: Vec<Result<Plan<'_>, String>> =
            properties.iter().map(|it| Plan::new(*it, &scopes, self.claims, &mut roots)).collect();
        self.claims.functions.iter().for_each(|function| roots.declare(function.clone()));

        let checked = self.link(self.program.sources(), &roots)?;
        let unchecked = match plans.iter().flatten().any(Plan::is_equivalence) {
            true => Some(self.link(&self.program.emit(Checks::None), &roots)?),
            false => None,
        };
        for plan in plans.iter_mut().flatten() {
            plan.draw_samples(&checked, self.budget);
        }
        let testers: Vec<Result<Tester<'_>, &String>> = plans
            .iter()
            .map(|plan| Ok(Tester::new(plan.as_ref()?, &checked, unchecked.as_ref(), self.budget)))
            .collect();

        // 2. The tests.
        let indices: Vec<usize> = (0..properties.len()).collect();
        let is_action = |index: &usize| matches!(properties[*index], Property::Action(_));
        let mut results =
            parallel_map(&indices, self.pool.jobs(), |index| match &testers[*index] {
                Err(obstacle) => {
                    Tested { obstacle: Some(obstacle.to_string()), ..Tested::default() }
                }
                Ok(_) if is_action(index) => Tested::default(),
                Ok(tester) => {
                    (self.progress)(*index);
                    tester.test()
                }
            });
        for (module, folder) in self.folders {
            let mut world = LazyCell::new(|| runner::machine_with_files(&checked, folder));
            for index in indices.iter().copied().filter(is_action) {
                if let Ok(tester) = &testers[index]
                    && properties[index].operation().module == *module
                {
                    (self.progress)(index);
                    results[index] = tester.perform(&mut world);
                }
            }
        }

        // 3. Proofs, and a last search where there is none.
        let mut open = indices;
        open.retain(|&index| results[index].failure.is_none() && !results[index].is_exhaustive);
        let proved = prove(&Vec::from_iter(open.iter().map(|&it| properties[it].operation())));
        open.retain(|&index| !proved.contains(&properties[index].operation()));
        let open: Vec<(usize, &Tester<'_>)> = open
            .into_iter()
            .filter_map(|index| Some((index, testers[index].as_ref().ok()?)))
            .filter(|(_, tester)| tester.can_search())
            .collect();
        let found = self.search(&open, &roots)?;
        for ((index, _), failure) in open.iter().zip(found) {
            results[*index].failure = failure;
        }
        Ok(results)
    }

    /// The predicates of all `INVARIANT` pragmas that some operation checks.
    fn invariants(&self) -> IndexSet<QName> {
        let mut predicates = IndexSet::new();
        for (module, source) in self.checked {
            let checked = source.operations.iter().flat_map(|it| &it.invariants);
            predicates.extend(checked.map(|(name, _)| QName::new(module, name)));
        }
        predicates
    }

    fn search(
        &self,
        open: &[(usize, &Tester<'_>)],
        roots: &Roots,
    ) -> Result<Vec<Option<(Input, Failure)>>, CompileError> {
        if open.is_empty() {
            return Ok(Vec::new());
        }
        let needed = roots.only(open.iter().flat_map(|(_, tester)| tester.search_roots()));
        let (pool, effort) = (self.pool, self.budget.effort);
        Ok(models::with_solver(self.program, &needed, pool, effort, |solver| {
            parallel_map(open, pool.jobs(), |(_, tester)| tester.search(&solver.falsifying()))
        })?)
    }

    fn link(&self, sources: &[Module], roots: &Roots) -> Result<Code, CompileError> {
        let own = self.program.libraries().iter().map(|it| &**it).chain(sources);
        let (replaced, kept): (Vec<&Module>, Vec<&Module>) =
            own.partition(|module| self.library.iter().any(|it| it.name == module.name));
        let (library, added) = (library::replacing(self.library, &replaced), roots.module());
        let all: Vec<&Module> = kept.into_iter().chain(&library).chain([&added]).collect();
        eval::link(&all, &roots.names())
    }
}
