//! Set functions, by the simplest means: the search starts afresh for each value.
//!
//! For the values of `f x` with `x = 1 ? 2`, a copy of `f` is applied to `x` in a search of its own.
//! When that needs `x`, it is given up and undone, `x` is evaluated outside, and it starts again.
//! So there is one set for `1` and one for `2`.

use std::ops::ControlFlow;

use super::primitives::{Attempt, Obstacle};
use super::search::Search;
use super::{Machine, State, Stop};
use crate::heap::{Node, Ref, Snapshot};
use crate::link::builtin::{APPLY, CONS, NEXT_VALUE, NIL};

pub(super) struct Capsule {
    /// As it was when the set was first needed.
    expression: Snapshot,
    /// Otherwise it is PAKCS's `allValues`, which waits until a value has no free variable.
    takes_argument: bool,
}

impl<'p> Machine<'p> {
    pub(super) fn encapsulate(&mut self, inside: Ref, argument: Option<Ref>) -> Attempt<State<'p>> {
        let takes_argument = argument.is_some();
        let functions = &self.program.functions;
        let can_copy = |node| match node {
            Node::Running => false,
            Node::Free => takes_argument,
            Node::Thunk(id, ..) if functions[id as usize].declares_variables => takes_argument,
            _ => true,
        };
        self.run.has_encapsulated = true;
        let expression = self.heap.snapshot(inside, self.search.boundary, can_copy);
        // Only this machine waits for the thunks under evaluation before it copies.
        self.run.has_waited |= expression.is_err();
        let expression = match expression {
            // PAKCS would walk round it for ever, looking for a free variable.
            Ok(expression) if !takes_argument && expression.is_cyclic() => {
                return Err(Stop::CutOff.into());
            }
            Ok(expression) => expression,
            // Nothing from outside can bind what the thunk declares.
            Err(node) if matches!(self.heap.follow(node).1, Node::Thunk(..)) => {
                return Err(Obstacle::Needs(self.heap.add(Node::Free)));
            }
            Err(node) => return Err(Obstacle::Needs(node)),
        };
        self.capsules.push(Capsule { expression, takes_argument });
        let number = self.heap.add(Node::Int(self.capsules.len() as i64 - 1));
        let none = self.heap.add(Node::Int(0));
        Ok(State::Enter(self.thunk(NEXT_VALUE, &[number, argument.unwrap_or(none), none])))
    }

    /// The list of the values after the first `skipped`.
    pub(super) fn next_value(
        &mut self,
        number: Ref,
        argument: Ref,
        skipped: Ref,
    ) -> Attempt<State<'p>> {
        let (Node::Int(index), Node::Int(skipped)) =
            (self.heap.follow(number).1, self.heap.follow(skipped).1)
        else {
            return Err(Stop::CutOff.into());
        };
        let (before, fuel) = (self.heap.mark(), self.fuel);
        let found = self.nth_value(index as usize, argument, skipped);
        self.heap.undo(before);
        self.path.steps_left = self.path.steps_left.saturating_sub(fuel - self.fuel);

        let Some(value) = found? else { return Ok(State::Return(self.construct(NIL, &[]))) };
        let head = self.heap.restore(&value);
        let skipped = self.heap.add(Node::Int(skipped + 1));
        let tail = self.thunk(NEXT_VALUE, &[number, argument, skipped]);
        Ok(State::Return(self.construct(CONS, &[head, tail])))
    }

    fn nth_value(
        &mut self,
        index: usize,
        argument: Ref,
        mut skipped: i64,
    ) -> Attempt<Option<Snapshot>> {
        let boundary = self.heap.mark().nodes;
        let takes_argument = self.capsules[index].takes_argument;
        let mut root = self.heap.restore(&self.capsules[index].expression);
        if takes_argument {
            root = self.thunk(APPLY, &[root, argument]);
        }
        let start = State::normal_form(root, !takes_argument);
        let mut found = Ok(None);
        let is_exhausted =
            self.explore(start, Search { boundary, ..self.search }, |machine, stop| {
                found = match stop {
                    Stop::Failure => return ControlFlow::Continue(()),
                    Stop::Value(_) if skipped > 0 => {
                        skipped -= 1;
                        return ControlFlow::Continue(());
                    }
                    Stop::Value(_) => {
                        let value = machine.heap.snapshot(root, boundary, |_| true);
                        value.map(Some).map_err(Obstacle::Needs)
                    }
                    Stop::Outside(node) => Err(Obstacle::Needs(node)),
                    stop => Err(stop.into()),
                };
                ControlFlow::Break(())
            });
        match found {
            Ok(None) if !is_exhausted => Err(Stop::CutOff.into()),
            found => found,
        }
    }
}
