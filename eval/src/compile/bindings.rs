//! Where variables are, and when a `let` becomes a thunk.
//!
//! A binding emits no code: it is *pending*. If the first thing to happen to it is that its value is
//! needed, it is evaluated on the spot. Only if it has to be passed on first does it become a thunk:
//!
//! ```text
//! let a = f x; b = g x in         (nothing yet)
//! case a of                       Call f r1 → r2       `a` is needed
//!   True -> h b                   Thunk g r1 → r3      `b` is passed on
//!                                 TailCall h r3
//! ```

use std::mem;

use flatcurry_parse::with_stack;
use normalize::{Expr, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Compiler;
use super::expression::{Dest, Generator, Job};
use crate::code::{Op, Reg};
use crate::word::{ObjectKind, Word};

#[derive(Clone, Copy)]
pub(super) enum Location<'p> {
    Unbound,
    Pending(&'p Expr),
    At(Operand),
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Constant(Word),
    /// May be a thunk, or a free variable, which a functional pattern can still bind to a thunk.
    Lazy(Reg),
    /// Is neither, and so stays evaluated.
    Forced(Reg),
}

impl<'p> Generator<'_, 'p> {
    pub(super) fn postpone(&mut self, bindings: &'p [(Var, Expr)]) {
        bindings.iter().for_each(|(var, bound)| self.set(*var, Location::Pending(bound)));
    }

    pub(super) fn bind_recursively(&mut self, bindings: &'p [(Var, Expr)]) {
        let cells: Vec<Reg> = bindings.iter().map(|_| self.register()).collect();
        for (&dst, (var, _)) in cells.iter().zip(bindings) {
            self.asm.emit(Op::Reserve { dst });
            self.set(*var, Location::At(Operand::Lazy(dst)));
        }
        for (&cell, (_, bound)) in cells.iter().zip(bindings) {
            // A cycle of mere aliases must be a black hole, not an endless chain of indirections.
            let is_alias = matches!(after_lets(bound), Expr::Var(_));
            let value = if is_alias { self.thunk(bound) } else { self.suspend(bound) };
            let value = self.in_register(value);
            self.asm.emit(Op::Tie { cell, value });
        }
    }

    /// A variable whose value the next instruction needs. That instruction forces a thunk itself.
    pub(super) fn needed(&mut self, var: Var) -> Operand {
        let Location::Pending(bound) = self.locations[var.index()] else { return self.passed(var) };
        let value = if is_value(after_lets(bound)) {
            self.suspend(bound)
        } else {
            let dst = self.register();
            self.expr(bound, Dest::Register(dst));
            Operand::Lazy(dst)
        };
        self.set(var, Location::At(value));
        value
    }

    /// The same for several variables, which the next instruction forces from left to right.
    pub(super) fn needed_in_order(&mut self, vars: &[Var]) -> Vec<Operand> {
        let last = vars.iter().rposition(|&var| self.runs_code(var)).unwrap_or(0);
        let vars = vars.iter().enumerate();
        vars.map(|(i, &var)| if i < last { self.force(var) } else { self.needed(var) }).collect()
    }

    /// Whether [`Generator::needed`] evaluates the variable on the spot.
    fn runs_code(&self, var: Var) -> bool {
        match self.locations[var.index()] {
            Location::Pending(bound) => !is_value(after_lets(bound)),
            _ => false,
        }
    }

    /// The head normal form may be a free variable, so a later use forces it again.
    pub(super) fn force(&mut self, var: Var) -> Operand {
        let is_computed_here = self.runs_code(var);
        let value = self.needed(var);
        if let Operand::Lazy(reg) = value
            && !is_computed_here
        {
            self.asm.emit(Op::Force { reg });
        }
        value
    }

    /// For a variable whose constructor or number the code has looked at.
    pub(super) fn note_forced(&mut self, var: Var) {
        if let Location::At(Operand::Lazy(reg)) = self.locations[var.index()] {
            self.set(var, Location::At(Operand::Forced(reg)));
        }
    }

    /// A variable that is passed on as it is.
    fn passed(&mut self, var: Var) -> Operand {
        match self.locations[var.index()] {
            Location::At(value) => value,
            Location::Pending(bound) => {
                let value = self.suspend(bound);
                self.set(var, Location::At(value));
                value
            }
            Location::Unbound => unreachable!("normalized code binds each variable that it uses"),
        }
    }

    pub(super) fn arguments(&mut self, vars: &[Var]) -> Vec<Reg> {
        let operands = self.all_passed(vars);
        operands.into_iter().map(|operand| self.in_register(operand)).collect()
    }

    /// Builds the last argument first. A list literal is then built from its end, and takes two
    /// registers however long it is.
    fn all_passed(&mut self, vars: &[Var]) -> Vec<Operand> {
        let mut operands: Vec<Operand> = vars.iter().rev().map(|&var| self.passed(var)).collect();
        operands.reverse();
        operands
    }

    pub(super) fn in_register(&mut self, operand: Operand) -> Reg {
        match operand {
            Operand::Lazy(reg) | Operand::Forced(reg) => reg,
            Operand::Constant(word) => {
                let dst = self.register();
                self.asm.constant(dst, word);
                dst
            }
        }
    }

    /// Builds `expr` in the heap, and evaluates nothing that a run could notice.
    pub(super) fn suspend(&mut self, expr: &'p Expr) -> Operand {
        with_stack(|| match expr {
            Expr::Var(var) => self.passed(*var),
            Expr::Lit(literal) => Operand::Constant(self.compiler.code.constants.literal(literal)),
            Expr::Cons(id, args) if args.is_empty() => {
                Operand::Constant(Word::constructor(self.compiler.constructor(*id)))
            }
            Expr::Cons(id, args) => {
                self.object(ObjectKind::CONS, self.compiler.constructor(*id), args)
            }
            Expr::Partial { function, args, .. } => {
                self.object(ObjectKind::PARTIAL, Compiler::block_of(*function), args)
            }
            Expr::PartialCons(id, args) => {
                let id = self.compiler.constructor(*id) as usize;
                self.object(ObjectKind::PARTIAL, self.compiler.code.constructors[id].block, args)
            }
            Expr::Free => {
                let dst = self.register();
                self.asm.emit(Op::Free { dst });
                Operand::Lazy(dst)
            }
            Expr::Let(bindings, body) if is_value(after_lets(body)) => {
                self.postpone(bindings);
                self.suspend(body)
            }
            _ => self.thunk(expr),
        })
    }

    fn object(&mut self, kind: ObjectKind, number: u32, args: &[Var]) -> Operand {
        let mark = self.next;
        let operands = self.all_passed(args);
        let constant = |operand: &Operand| match operand {
            Operand::Constant(word) => Some(*word),
            _ => None,
        };
        if let Some(fields) = operands.iter().map(constant).collect::<Option<Vec<_>>>() {
            return Operand::Constant(self.compiler.code.constants.object(kind, number, &fields));
        }
        let fields: Vec<Reg> = operands.into_iter().map(|field| self.in_register(field)).collect();
        self.release(mark);
        let dst = self.register();
        self.asm.object(dst, kind, number, &fields);
        Operand::Forced(dst)
    }

    fn thunk(&mut self, expr: &'p Expr) -> Operand {
        if let Expr::Call { function, args, .. } = expr
            && !args.iter().any(|&arg| self.sole_binding(arg).is_some())
        {
            let args = self.arguments(args);
            let dst = self.register();
            self.asm.thunk(dst, Compiler::block_of(*function), &args);
            return Operand::Lazy(dst);
        }
        let (captured, locations) = self.capture(expr);
        let block = self.compiler.new_block(captured.len());
        self.jobs.push(Job { block, body: expr, arity: captured.len(), locations });
        let dst = self.register();
        if !self.is_cheap(expr) {
            self.asm.thunk(dst, block, &captured);
            return Operand::Lazy(dst);
        }
        // If its operands are small values by now, the result costs less than the thunk.
        let (lazily, at_once, end) = (self.asm.label(), self.asm.label(), self.asm.label());
        for &reg in &captured {
            self.asm.emit(Op::IfCheap { reg, when: false, to: lazily });
        }
        self.asm.emit(Op::Jump { to: at_once });
        self.asm.place(lazily);
        self.asm.thunk(dst, block, &captured);
        self.asm.emit(Op::Jump { to: end });
        self.asm.place(at_once);
        self.scoped(|this| this.expr(expr, Dest::Register(dst)));
        self.asm.place(end);
        Operand::Lazy(dst)
    }

    /// The pending binding of a variable that has one use, and so is compiled in that place.
    pub(super) fn sole_binding(&self, var: Var) -> Option<&'p Expr> {
        match self.locations[var.index()] {
            Location::Pending(bound) if self.uses[var.index()] == 1 => Some(bound),
            _ => None,
        }
    }

    /// The registers that a thunk for `expr` holds, and where its code finds each variable.
    fn capture(&mut self, expr: &'p Expr) -> (Vec<Reg>, Vec<(Var, Location<'p>)>) {
        let (mut captured, mut locations) = (Vec::new(), Vec::new());
        let mut seen = FxHashSet::default();
        let mut parts = vec![expr];
        while let Some(part) = parts.pop() {
            for var in part.descendants().flat_map(Expr::operands) {
                if matches!(self.locations[var.index()], Location::Unbound) || !seen.insert(var) {
                    continue;
                }
                if let Some(bound) = self.sole_binding(var) {
                    parts.push(bound);
                    locations.push((var, Location::Pending(bound)));
                    continue;
                }
                let operand = match self.passed(var) {
                    Operand::Constant(word) => Operand::Constant(word),
                    Operand::Lazy(reg) | Operand::Forced(reg) => {
                        captured.push(reg);
                        Operand::Lazy(captured.len() as Reg)
                    }
                };
                locations.push((var, Location::At(operand)));
            }
        }
        (captured, locations)
    }

    /// Before the code branches: builds each pending variable that a branch uses, unless no other
    /// code does. Two evaluations of its binding would not share their choices.
    pub(super) fn settle_before(&mut self, branches: &[&'p Expr]) {
        if self.shared_pending == 0 {
            return;
        }
        let mut shared = Vec::new();
        for &branch in branches {
            let mut counts: FxHashMap<Var, u32> = FxHashMap::default();
            let mut parts = vec![branch];
            while let Some(part) = parts.pop() {
                for var in part.descendants().flat_map(Expr::operands) {
                    let Location::Pending(bound) = self.locations[var.index()] else { continue };
                    let count = counts.entry(var).or_default();
                    *count += 1;
                    if *count == 1 {
                        parts.push(bound);
                    }
                }
            }
            let elsewhere = counts.into_iter().filter(|(var, n)| *n < self.uses[var.index()]);
            shared.extend(elsewhere.map(|(var, _)| var));
        }
        shared.sort_unstable();
        for var in shared {
            self.passed(var);
        }
    }

    /// Compiles one branch, and forgets what it learnt.
    pub(super) fn scoped(&mut self, compile: impl FnOnce(&mut Self)) {
        let (changes, next, pinned) = (self.changes.len(), self.next, self.pinned);
        compile(self);
        for (var, location) in self.changes.split_off(changes).into_iter().rev() {
            self.replace(var, location);
        }
        (self.next, self.pinned) = (next, pinned);
    }

    pub(super) fn set(&mut self, var: Var, location: Location<'p>) {
        if let Location::At(Operand::Lazy(reg) | Operand::Forced(reg)) = location
            && self.uses[var.index()] > 1
        {
            self.pinned = self.pinned.max(usize::from(reg) + 1);
        }
        let earlier = self.replace(var, location);
        self.changes.push((var, earlier));
    }

    fn replace(&mut self, var: Var, location: Location<'p>) -> Location<'p> {
        let earlier = mem::replace(&mut self.locations[var.index()], location);
        if self.uses[var.index()] > 1 {
            self.shared_pending += usize::from(matches!(location, Location::Pending(_)));
            self.shared_pending -= usize::from(matches!(earlier, Location::Pending(_)));
        }
        earlier
    }
}

fn after_lets(mut expr: &Expr) -> &Expr {
    while let Expr::Let(_, body) = expr {
        expr = body;
    }
    expr
}

fn is_value(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Lit(_) | Expr::Cons(..) | Expr::Partial { .. } | Expr::PartialCons(..) | Expr::Free
    )
}
