//! Every place at which a unit's calls can be made, with what is known there.
//!
//! A call in a lambda is made inside whatever function the lambda is passed to. Normalization has
//! specialised that function to it, so it is a *carrier*, as are the unit's local functions. A
//! carrier's calls are lifted into its caller, unless it is a loop, which gets a frame of its own:
//!
//! ```text
//! f n = map (\x -> fac (x + n)) [1 .. n]      frames: `f`, and `map` specialised to the lambda,
//!                                             in which the call of `fac` stands
//! ```

use absem::{CallSite, Frame, Seed, Semantics, Term};
use flatcurry_parse::with_stack;
use indexmap::IndexMap;
use normalize::FuncId;
use rustc_hash::FxHashSet;

use super::sites::Sites;

/// After so many lifted calls, a carrier gets a frame even if it is no loop.
const LIFTED_CALLS: usize = 1000;

/// The root's frame comes first.
pub(super) fn collect(semantics: &Semantics, root: FuncId, own: &Sites) -> Vec<Frame> {
    let mut walk = Walk { semantics, own, loops: FxHashSet::default(), room: LIFTED_CALLS };
    walk.find_loops(root, &mut Vec::new(), &mut FxHashSet::default());
    let mut frames = IndexMap::new();
    let mut pending = vec![root];
    while let Some(function) = pending.pop() {
        if !frames.contains_key(&function) {
            let frame = walk.frame(function);
            pending.extend(frame.entries.iter().map(|entry| entry.call.function));
            frames.insert(function, frame);
        }
    }
    frames.into_values().collect()
}

struct Walk<'a> {
    semantics: &'a Semantics<'a>,
    own: &'a Sites<'a>,
    loops: FxHashSet<FuncId>,
    room: usize,
}

impl Walk<'_> {
    fn frame(&mut self, function: FuncId) -> Frame {
        let sites = self.semantics.summary(function).map_or(&[][..], |summary| &summary.calls);
        let calls: Vec<CallSite> = sites.iter().filter(|site| self.is_own(site)).cloned().collect();
        let assumed = self.semantics.precondition(function);
        let mut frame =
            Frame { function, assumed, direct_calls: calls.len(), calls, entries: Vec::new() };
        sites.iter().for_each(|site| self.follow(site, &mut frame));
        frame
    }

    fn follow(&mut self, site: &CallSite, frame: &mut Frame) {
        let (semantics, call) = (self.semantics, &site.call);
        if !self.is_carrier(call.function) {
            return;
        }
        contract_calls(semantics, site).iter().for_each(|check| self.follow(check, frame));
        if self.loops.contains(&call.function) || self.room == 0 {
            return frame.entries.push(site.clone());
        }
        let pre = semantics
            .pre(call.function)
            .map(|pre| pre.holds(call.args(), Seed::of((call, "entered"))));
        let entered = site.reach.and(&Term::all(pre));
        let mut activation = call.activation();
        for inner in semantics.summary(call.function).into_iter().flat_map(|summary| &summary.calls)
        {
            if !self.is_own(inner) && !self.is_carrier(inner.call.function) {
                continue;
            }
            self.room = self.room.saturating_sub(1);
            let mut inner = inner.substituted(&mut activation);
            inner.reach = entered.and(&inner.reach);
            with_stack(|| self.follow(&inner, frame));
            frame.calls.extend(self.is_own(&inner).then_some(inner));
        }
    }

    fn find_loops(
        &mut self,
        function: FuncId,
        path: &mut Vec<FuncId>,
        done: &mut FxHashSet<FuncId>,
    ) {
        path.push(function);
        for &callee in self.semantics.graph.callees(function) {
            if !self.is_carrier(callee) {
                continue;
            }
            if path.contains(&callee) {
                self.loops.insert(callee);
            } else if done.insert(callee) {
                with_stack(|| self.find_loops(callee, path, done));
            }
        }
        path.pop();
    }

    fn is_own(&self, site: &CallSite) -> bool {
        self.own.label(site).is_some()
    }

    fn is_carrier(&self, id: FuncId) -> bool {
        let semantics = self.semantics;
        semantics.meets_checks(id) && self.own.is_carried_by(&semantics.program[id])
    }
}

/// The callee's contracts get its function arguments too, and may call them.
fn contract_calls(semantics: &Semantics, site: &CallSite) -> Vec<CallSite> {
    let (function, call) = (&semantics.program[site.call.function], &site.call);
    let result =
        Term::local(Seed::of((call, "result")), semantics.result_variable(call.function).sort());
    let args = [call.args(), &[result]].concat();
    let check = |contract: FuncId| CallSite {
        call: semantics.call(
            contract,
            &args[..semantics.program[contract].arity()],
            Seed::of((call, contract)),
        ),
        label: None,
        ..site.clone()
    };
    function.pre.into_iter().chain(function.post).map(check).collect()
}
