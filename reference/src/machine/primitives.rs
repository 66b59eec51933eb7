//! Rule PrimOp, and unification.
//!
//! A primitive asks for its arguments one by one. Where one is not ready, the machine evaluates it,
//! or waits for it, and then starts the primitive again.

use super::{Env, Frame, Machine, Next, State, Stop};
use crate::Dialect;
use crate::code::{FunctionId, Primitive};
use crate::heap::{Cells, Node, Ref};
use crate::link::builtin::{AND, BOTH, FALSE, MATCH, TRUE, UNIFY};

/// Why a primitive has no result yet, or none at all.
pub(super) enum Obstacle {
    /// The head normal form of a thunk, or the binding of a free variable.
    Needs(Ref),
    Stop(Stop),
}

pub(super) type Attempt<T> = Result<T, Obstacle>;

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Obstacle {
        Obstacle::Stop(stop)
    }
}

impl<'p> Machine<'p> {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        again: State<'p>,
        env: Env,
    ) -> Next<'p> {
        match self.attempt(primitive, env) {
            Ok(next) => Ok(next),
            Err(Obstacle::Stop(stop)) => Err(stop),
            Err(Obstacle::Needs(node)) => {
                self.push(Frame::Then(again));
                match self.heap.follow(node) {
                    (at, Node::Free) => self.wait_for(at),
                    (at, _) => Ok(State::Enter(at)),
                }
            }
        }
    }

    fn attempt(&mut self, primitive: Primitive, env: Env) -> Attempt<State<'p>> {
        let argument = |index| self.slot(env, index);
        match primitive {
            Primitive::Failed => Err(Stop::Failure.into()),
            Primitive::Error => Err(Stop::Error.into()),
            Primitive::Unsupported => Err(Stop::CutOff.into()),
            Primitive::StrictApply => {
                let (function, (value, _)) = (argument(0), self.head(argument(1))?);
                self.push(Frame::Apply(value));
                Ok(State::Enter(function))
            }
            Primitive::EnsureNotFree => Ok(State::Return(self.bound(argument(0))?.0)),
            Primitive::Both => self.both(argument(0), argument(1)),
            Primitive::Unify => self.unify(argument(0), argument(1)),
            Primitive::Match => self.match_pattern(argument(0), argument(1)),
            Primitive::Encapsulate => self.encapsulate(argument(0), Some(argument(1))),
            Primitive::EncapsulateGround => self.encapsulate(argument(0), None),
            Primitive::NextValue => self.next_value(argument(0), argument(1), argument(2)),
            Primitive::Unary(operator) => {
                let result = self.unary(operator, self.bound(argument(0))?.1)?;
                Ok(State::Return(self.heap.add(result)))
            }
            Primitive::Binary { operator, is_reversed } => {
                let (first, second) = (self.bound(argument(0))?.1, self.bound(argument(1))?.1);
                let (left, right) = if is_reversed { (second, first) } else { (first, second) };
                let result = self.binary(operator, left, right)?;
                Ok(State::Return(self.heap.add(result)))
            }
        }
    }

    fn head(&self, node: Ref) -> Attempt<(Ref, Node)> {
        match self.heap.follow(node) {
            (at, Node::Thunk(..) | Node::Running) => Err(Obstacle::Needs(at)),
            found => Ok(found),
        }
    }

    fn bound(&self, node: Ref) -> Attempt<(Ref, Node)> {
        match self.head(node)? {
            (at, Node::Free) => Err(Obstacle::Needs(at)),
            found => Ok(found),
        }
    }

    pub(super) fn truth(&mut self, value: bool) -> State<'p> {
        State::Return(self.heap.add(boolean(value)))
    }

    fn both(&mut self, left: Ref, right: Ref) -> Attempt<State<'p>> {
        if self.dialect == Dialect::Pakcs {
            for (at, node) in [self.head(left)?, self.head(right)?] {
                match node {
                    Node::Free => self.bind_own(at, boolean(true))?,
                    Node::Cons(FALSE, _) => return Err(Stop::Failure.into()),
                    _ => {}
                }
            }
            return Ok(self.truth(true));
        }
        Ok(State::Enter(self.thunk(AND, &[left, right])))
    }

    fn unify(&mut self, left: Ref, right: Ref) -> Attempt<State<'p>> {
        match (self.head(left)?, self.head(right)?) {
            ((a, Node::Free), (b, Node::Free)) => {
                // The newer one, since the older may lie outside an encapsulated search.
                if a != b {
                    self.bind_own(a.max(b), Node::Forward(a.min(b)))?;
                }
                Ok(self.truth(true))
            }
            ((variable, Node::Free), term) | (term, (variable, Node::Free)) => {
                self.instantiate(variable, term, UNIFY)
            }
            ((_, a), (_, b)) => self.compare_heads(a, b, UNIFY),
        }
    }

    /// A variable of the pattern is bound to the argument as it is, evaluated or not.
    fn match_pattern(&mut self, pattern: Ref, argument: Ref) -> Attempt<State<'p>> {
        let pattern = self.head(pattern)?;
        if let (variable, Node::Free) = pattern {
            let argument = self.heap.follow(argument).0;
            if argument != variable {
                self.bind_own(variable, Node::Forward(argument))?;
            }
            return Ok(self.truth(true));
        }
        match self.head(argument)? {
            (variable, Node::Free) => self.instantiate(variable, pattern, MATCH),
            (_, argument) => self.compare_heads(pattern.1, argument, MATCH),
        }
    }

    /// Gives the variable the head of `term`, with new variables to be equated with its fields.
    fn instantiate(
        &mut self,
        variable: Ref,
        (at, term): (Ref, Node),
        equate: FunctionId,
    ) -> Attempt<State<'p>> {
        let Node::Cons(constructor, fields) = term else {
            self.bind_own(variable, Node::Forward(at))?;
            return Ok(self.truth(true));
        };
        if self.occurs(variable, at)? {
            return Err(Stop::Failure.into());
        }
        let variables = self.free_variables(fields.count);
        self.bind_own(variable, Node::Cons(constructor, variables))?;
        Ok(self.equate_fields(fields, variables, equate))
    }

    fn compare_heads(&mut self, a: Node, b: Node, equate: FunctionId) -> Attempt<State<'p>> {
        match (a, b) {
            (Node::Cons(one, left), Node::Cons(other, right)) if one == other => {
                Ok(self.equate_fields(left, right, equate))
            }
            _ if self.heap.are_equal_constants(a, b) => Ok(self.truth(true)),
            _ => Err(Stop::Failure.into()),
        }
    }

    /// `left1 =:= right1 & left2 =:= right2 & …`
    fn equate_fields(&mut self, left: Cells, right: Cells, equate: FunctionId) -> State<'p> {
        let mut rest = None;
        for index in (0..left.count).rev() {
            let pair = [self.slot(left.first, index), self.slot(right.first, index)];
            let equation = self.thunk(equate, &pair);
            rest = Some(rest.map_or(equation, |rest| self.thunk(BOTH, &[equation, rest])));
        }
        rest.map_or_else(|| self.truth(true), State::Enter)
    }

    /// In the part of `term` that is evaluated.
    fn occurs(&mut self, variable: Ref, term: Ref) -> Result<bool, Stop> {
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            self.count_step()?;
            match self.heap.follow(next) {
                (at, _) if at == variable => return Ok(true),
                (_, Node::Cons(_, fields)) => pending.extend(self.heap.get(fields)),
                _ => {}
            }
        }
        Ok(false)
    }

    /// An encapsulated search binds no variable from outside, but waits for it.
    fn bind_own(&mut self, variable: Ref, node: Node) -> Attempt<()> {
        if variable < self.search.boundary {
            return Err(Obstacle::Needs(variable));
        }
        self.bind(variable, node);
        Ok(())
    }
}

pub(super) fn boolean(value: bool) -> Node {
    Node::Cons(if value { TRUE } else { FALSE }, Cells { first: 0, count: 0 })
}
