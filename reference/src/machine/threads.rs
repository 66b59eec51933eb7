//! Waiting for a free variable, while the other side of an `&` runs.
//!
//! In `(x + 1 =:= y) & (x =:= 2)` the right side is set aside as a thread that has not started. The
//! left side waits for `x`, so the right one runs and binds it, and then the left one goes on.

use super::{Frame, Machine, Next, State, Stop};
use crate::heap::{Node, Ref};

/// It goes on by entering `node`.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    node: Ref,
    top: u32,
    owner: u32,
    has_started: bool,
}

impl<'p> Machine<'p> {
    pub(super) fn spark(&mut self, node: Ref) {
        let heap = &self.heap;
        let is_thunk = |node| matches!(heap.follow(node).1, Node::Thunk(..));
        self.path.waiting.retain(|thread| thread.has_started || is_thunk(thread.node));
        if is_thunk(node) {
            let own = self.path.top;
            self.push(Frame::EndOfThread);
            let (top, owner) = (std::mem::replace(&mut self.path.top, own), self.path.owner);
            self.path.waiting.push(Thread { node, top, owner, has_started: false });
        }
    }

    /// `node` is a free variable, or under evaluation. The stack gets it once it is neither.
    pub(super) fn wait_for(&mut self, node: Ref) -> Next<'p> {
        if node < self.search.boundary {
            return Err(Stop::Outside(node));
        }
        self.run.has_waited |= matches!(self.heap.follow(node).1, Node::Free);
        let (top, owner) = (self.path.top, self.path.owner);
        self.path.waiting.push(Thread { node, top, owner, has_started: true });
        self.switch_thread()
    }

    pub(super) fn switch_thread(&mut self) -> Next<'p> {
        self.count_step()?;
        let node_of = |thread: &Thread| self.heap.follow(thread.node).1;
        let can_go_on = |thread: &Thread| !matches!(node_of(thread), Node::Free | Node::Running);
        let Some(position) = self.path.waiting.iter().rposition(can_go_on) else {
            let needs_variable = |it: &Thread| it.has_started && matches!(node_of(it), Node::Free);
            let is_suspended = self.path.waiting.iter().any(needs_variable);
            return Err(if is_suspended { Stop::Suspension } else { Stop::Loop });
        };
        let thread = self.path.waiting.remove(position);
        (self.path.top, self.path.owner) = (thread.top, thread.owner);
        Ok(State::Enter(thread.node))
    }
}
