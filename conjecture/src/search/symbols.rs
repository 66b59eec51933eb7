//! The program's functions as the search sees them: as mathematical functions, with equations.
//!
//! The logic speaks of heap nodes, and of whether each has a value. For a deterministic function the
//! search drops that distinction: `returns (f x) && result (f x) > 0` is read as `f x > 0`. That is
//! hopeful rather than sound, and the kernel finds out where the hope was wrong.

use std::cell::RefCell;
use std::rc::Rc;

use absem::{Aspect, Call, Class, Op, Seed, Semantics, Sort, Term};
use flatcurry_parse::with_stack;
use normalize::FuncId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{applications, is_variable, selected_from};
use crate::generator::callee_of;
use crate::proof::Kernel;

/// A larger body is not unfolded.
const LARGEST_BODY: usize = 1200;
/// Nor is one larger than this, where a proved postcondition can speak for it.
const LARGEST_SPECIFIED_BODY: usize = 60;

pub(super) struct Symbols<'a> {
    pub(super) semantics: &'a Semantics<'a>,
    pub(super) kernel: &'a dyn Kernel,
    /// The calls that stay heap nodes.
    nodes: FxHashSet<Call>,
    symbols: RefCell<FxHashMap<FuncId, Rc<Symbol>>>,
    definitions: RefCell<FxHashMap<FuncId, Option<Rc<Definition>>>>,
}

pub(super) struct Symbol {
    /// Whether equal arguments give equal results.
    pub(super) is_function: bool,
    /// As the kernel has them; `True` for a total function.
    has_value_if: Option<Term>,
    postconditions: Vec<Term>,
    /// Whether it has a postcondition, and all of that is proved.
    pub(super) is_specified: bool,
}

/// All terms are over the function's parameters.
pub(super) struct Definition {
    pub(super) value: Term,
    pub(super) has_value: Term,
    pub(super) is_recursive: bool,
    /// The parameters, and the parts of them, whose constructor or fields the body looks at.
    pub(super) inspected: Vec<Term>,
    /// The first test, if it is no pattern.
    pub(super) guard: Option<Term>,
    /// For each parameter: whether a recursive call gets a part of it, and whether all get it as it is.
    pub(super) is_consumed: Vec<bool>,
    pub(super) is_fixed: Vec<bool>,
}

impl<'a> Symbols<'a> {
    /// A call that `assumptions` take as evaluated, and that is not known to end, stays a heap node. All
    /// that is known of it is its contract, which serves for partial correctness.
    pub(super) fn new(
        semantics: &'a Semantics<'a>,
        kernel: &'a dyn Kernel,
        assumptions: &[Term],
    ) -> Symbols<'a> {
        let parts = assumptions.iter().flat_map(Term::subterms);
        let forced = parts.filter(|it| matches!(it.op(), Op::Call(_, Aspect::Forced, _)));
        let is_node = |call: &Call| {
            semantics.post(call.function).is_some()
                && kernel.knowledge(call.function).has_value_if.is_none()
        };
        let nodes = forced.filter_map(|it| semantics.call_in(it)).filter(is_node).collect();
        Symbols {
            semantics,
            kernel,
            nodes,
            symbols: RefCell::default(),
            definitions: RefCell::default(),
        }
    }

    pub(super) fn of(&self, function: FuncId) -> Rc<Symbol> {
        if let Some(known) = self.symbols.borrow().get(&function) {
            return known.clone();
        }
        let knowledge = self.kernel.knowledge(function);
        let is_total = self.semantics.class(function) == Class::Total;
        let symbol = Rc::new(Symbol {
            is_function: is_total || knowledge.is_deterministic,
            has_value_if: if is_total { Some(Term::bool(true)) } else { knowledge.has_value_if },
            is_specified: knowledge.is_complete && !knowledge.postconditions.is_empty(),
            postconditions: knowledge.postconditions,
        });
        self.symbols.borrow_mut().insert(function, symbol.clone());
        symbol
    }

    /// `None` if the function is unknown, or its body no pure term.
    pub(super) fn definition(&self, function: FuncId) -> Option<Rc<Definition>> {
        if let Some(known) = self.definitions.borrow().get(&function) {
            return known.clone();
        }
        let definition = self.define(function).map(Rc::new);
        self.definitions.borrow_mut().insert(function, definition.clone());
        definition
    }

    pub(super) fn is_total(&self, function: FuncId) -> bool {
        self.of(function).has_value_if.as_ref().is_some_and(Term::is_true)
    }

    /// Over the function's parameters.
    pub(super) fn has_value_if(&self, function: FuncId) -> Option<Term> {
        Some(self.purified(self.of(function).has_value_if.as_ref()?)).filter(Term::is_pure)
    }

    /// Where all calls in `term` have a value; `None` if that is not known.
    pub(super) fn domain(&self, term: &Term) -> Option<Term> {
        let condition = |call: &Term| match callee_of(call) {
            Some(function) => Some(self.has_value_if(function)?.with(call.args())),
            None => Some(Term::bool(true)),
        };
        applications([term]).iter().rev().map(condition).collect::<Option<Vec<_>>>().map(Term::all)
    }

    pub(super) fn postconditions(&self, function: FuncId) -> Vec<Term> {
        let all = self.of(function).postconditions.clone();
        all.iter().map(|it| self.purified(it)).filter(|it| it.is_pure() && !it.is_true()).collect()
    }

    /// `term` about values rather than heap nodes, as far as its functions allow.
    pub(super) fn purified(&self, term: &Term) -> Term {
        self.purify(term, &mut FxHashMap::default())
    }

    fn purify(&self, term: &Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(known) = done.get(term) {
            return known.clone();
        }
        let result = with_stack(|| match (term.op(), self.semantics.call_in(term)) {
            (Op::Call(_, aspect, _), Some(call)) => self.purify_call(term, *aspect, &call, done),
            _ if term.args().is_empty() => term.clone(),
            _ => term.rebuilt(term.args().iter().map(|arg| self.purify(arg, done)).collect()),
        });
        done.insert(term.clone(), result.clone());
        result
    }

    fn purify_call(
        &self,
        term: &Term,
        aspect: Aspect,
        call: &Call,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        let (semantics, function) = (self.semantics, call.function);
        let (pre, post) = (semantics.pre(function), semantics.post(function));
        match aspect {
            Aspect::Terminates => Term::bool(true),
            // A contract that calls its own operation would bring such terms without end.
            Aspect::Safe
                if semantics.program[function]
                    .pre
                    .is_some_and(|it| semantics.share_group(it, function)) =>
            {
                Term::bool(true)
            }
            Aspect::Safe => {
                self.purify(&Term::all(pre.map(|pre| pre.valid(call.args(), Seed::of(term)))), done)
            }
            Aspect::Forced => {
                let mut known = vec![call.returns()];
                known.extend(pre.map(|it| it.holds(call.args(), Seed::of((call, "pre")))));
                known.extend(
                    post.map(|it| it.holds(&call.args_and_result(), Seed::of((call, "post")))),
                );
                self.purify(&Term::all(known), done)
            }
            _ if !self.of(function).is_function => term.clone(),
            Aspect::Result | Aspect::Returns if self.nodes.contains(call) => term.clone(),
            _ => {
                let args: Vec<Term> =
                    call.args().iter().map(|arg| self.purify(arg, done)).collect();
                let pure = semantics.pure_call(function, &args);
                match aspect {
                    Aspect::Value | Aspect::Result => pure.value(),
                    _ if self.is_total(function) => Term::bool(true),
                    _ => pure.defined(),
                }
            }
        }
    }

    fn define(&self, function: FuncId) -> Option<Definition> {
        let summary = self.semantics.summary(function)?;
        let symbol = self.of(function);
        let is_abstract = symbol.is_specified && !self.semantics.graph.is_recursive(function);
        let largest = if is_abstract { LARGEST_SPECIFIED_BODY } else { LARGEST_BODY };
        if !symbol.is_function || summary.value.subterms().nth(largest).is_some() {
            return None;
        }
        // The rules of a deterministic function exclude each other, so any choice among them will do.
        let is_choice = |it: &Term| matches!(it.op(), Op::Local(_)) && it.sort() == Sort::Bool;
        let pure = |term: &Term| {
            self.purified(term).replace(&|part| is_choice(part).then(|| Term::bool(true)))
        };
        let (value, has_value) = (pure(&summary.value), pure(&summary.defined));
        if !value.is_pure() || !has_value.is_pure() {
            return None;
        }
        let mut inspected: Vec<Term> = Vec::new();
        for part in value.subterms().chain(has_value.subterms()) {
            if let (Op::Is(_) | Op::Field(..), [path]) = (part.op(), part.args())
                && is_variable(selected_from(path))
                && !inspected.contains(path)
            {
                inspected.push(path.clone());
            }
        }
        let sites: Vec<&Call> =
            self.semantics.recursive_calls(function).map(|it| &it.call).collect();
        let parameters = self.semantics.parameters(function);
        let is_consumed = |parameter: &Term| {
            let mut parts = sites.iter().flat_map(|call| call.args()).flat_map(Term::subterms);
            matches!(parameter.sort(), Sort::Data(_))
                && parts.any(|it| {
                    it != parameter
                        && selected_from(it) == parameter
                        && self.semantics.data.is_recursive(it.sort())
                })
        };
        let is_fixed = |(position, parameter): (usize, &Term)| {
            sites.iter().all(|call| call.args().get(position) == Some(parameter))
        };
        let is_pattern = |test: &Term| test.subterms().any(|it| matches!(it.op(), Op::Is(_)));
        Some(Definition {
            is_recursive: !sites.is_empty(),
            inspected,
            guard: summary.first_test.as_ref().map(pure).filter(|test| !is_pattern(test)),
            is_consumed: parameters.iter().map(is_consumed).collect(),
            is_fixed: parameters.iter().enumerate().map(is_fixed).collect(),
            value,
            has_value,
        })
    }
}
