//! Code for arithmetic and comparisons. The instructions look at the types of their operands, so
//! one serves integers, floats and characters.
//!
//! A thunk for a little arithmetic costs more than the arithmetic. So the argument of `go (n - 1)` is
//! computed at once if `n` is a small integer by then, and becomes a thunk only if it is not. That is
//! done for *cheap* expressions alone, which cannot fail, choose or loop: not for ``m `div` n``.

use flatcurry_parse::Literal;
use normalize::{Expr, Primitive, Var};
use num_traits::Zero;

use super::bindings::{Location, Operand};
use super::expression::{Dest, Generator};
use crate::code::{Arithmetic, Op, Routine, Scalar, Site};
use crate::word::Word;

/// The largest expression, in nodes, that is computed before it is needed.
const CHEAP_SIZE: usize = 24;

enum Action {
    Equal,
    LessOrEqual,
    Compute(Arithmetic),
}

impl<'p> Generator<'_, 'p> {
    pub(super) fn primitive(&mut self, primitive: Primitive, args: &[Var], dest: Dest) {
        let operands = self.needed_in_order(args);
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        let Some((action, scalar)) = describe(primitive) else {
            let reg = self.in_register(a);
            if primitive == Primitive::Error {
                let message = self.register();
                self.asm.call(message, Routine::GroundForm as u32, &[reg]);
                return self.asm.tail_call(Routine::Raise as u32, &[message]);
            }
            self.asm.emit(Op::Wait { reg });
            return self.deliver(Operand::Forced(reg), dest);
        };
        let site = Site::Operand(scalar);
        match (action, dest) {
            (Action::Compute(operation), _) => self.compute(operation, site, a, b, dest),
            (action, Dest::Branch { yes, no, .. }) => self.compare(action, site, a, b, yes, no),
            (action, _) => {
                let (yes, no, end) = (self.asm.label(), self.asm.label(), self.asm.label());
                self.compare(action, site, a, b, yes, no);
                for (label, word) in [(yes, Word::TRUE), (no, Word::FALSE)] {
                    self.asm.place(label);
                    self.deliver(Operand::Constant(word), dest);
                    self.asm.emit(Op::Jump { to: end });
                }
                self.asm.place(end);
            }
        }
        args.iter().for_each(|&arg| self.note_forced(arg));
    }

    fn compare(&mut self, action: Action, site: Site, a: Operand, b: Operand, yes: u32, to: u32) {
        let when = false;
        let op = match (action, immediate(a), immediate(b)) {
            (Action::Equal, _, Some(word)) => Op::IfIs { reg: self.in_register(a), word, when, to },
            (Action::Equal, Some(word), _) => Op::IfIs { reg: self.in_register(b), word, when, to },
            (Action::Equal, ..) => {
                Op::IfEqual { a: self.in_register(a), b: self.in_register(b), when, to }
            }
            (_, _, Some(word)) => Op::IfAtMost { reg: self.in_register(a), word, when, to },
            // c <= x unless x <= c - 1.
            (_, Some(word), _) if word.is_int() && Word::int(word.as_int() - 1).is_some() => {
                let word = Word(word.0.wrapping_sub(2));
                Op::IfAtMost { reg: self.in_register(b), word, when: true, to }
            }
            _ => Op::IfLessOrEqual { a: self.in_register(a), b: self.in_register(b), when, to },
        };
        self.asm.emit_at(site, op);
        self.asm.emit(Op::Jump { to: yes });
    }

    fn compute(&mut self, operation: Arithmetic, site: Site, a: Operand, b: Operand, dest: Dest) {
        let negated = |word: Word| Word::int(-word.as_int());
        let increment = match operation {
            Arithmetic::Add => immediate(b).map(|word| (a, word)).or(immediate(a).map(|w| (b, w))),
            Arithmetic::Subtract => immediate(b).and_then(negated).map(|word| (a, word)),
            _ => None,
        };
        if let Some((a, word)) = increment {
            let a = self.in_register(a);
            return self
                .produce(dest, |asm, dst| asm.emit_at(site, Op::AddConstant { dst, a, word }));
        }
        let (a, b) = (self.in_register(a), self.in_register(b));
        self.produce(dest, |asm, dst| {
            let op = match operation {
                Arithmetic::Add => Op::Add { dst, a, b },
                Arithmetic::Subtract => Op::Subtract { dst, a, b },
                _ => Op::Compute { operation, dst, a, b },
            };
            asm.emit_at(site, op);
        });
    }

    /// Whether `expr` has a value after a few steps, given that its variables are small values.
    pub(super) fn is_cheap(&self, expr: &'p Expr) -> bool {
        let mut nodes: Vec<&Expr> = Vec::new();
        let mut parts = vec![expr];
        while let Some(part) = parts.pop() {
            for node in part.descendants() {
                nodes.push(node);
                parts.extend(node.operands().filter_map(|var| self.sole_binding(var)));
                if nodes.len() > CHEAP_SIZE {
                    return false;
                }
            }
        }
        let is_total = |node: &&Expr| match node {
            Expr::Var(_) | Expr::Lit(_) | Expr::Let(..) | Expr::Seq(..) => true,
            Expr::Cons(_, fields) => fields.is_empty(),
            Expr::Case { branches, .. } => self.is_conditional(branches),
            Expr::Primitive(primitive, args) => match describe(*primitive) {
                Some((Action::Compute(operation), _)) if operation.divides_integers() => {
                    self.is_nonzero_literal(args[1], &nodes)
                }
                action => action.is_some(),
            },
            _ => false,
        };
        nodes.iter().all(is_total) && nodes.iter().any(|node| matches!(node, Expr::Primitive(..)))
    }

    fn is_nonzero_literal(&self, var: Var, nodes: &[&Expr]) -> bool {
        let is_nonzero = |expr: &Expr| matches!(expr, Expr::Lit(Literal::Int(n)) if !n.is_zero());
        match self.locations[var.index()] {
            Location::At(operand) => immediate(operand).is_some_and(|word| word.as_int() != 0),
            Location::Pending(bound) => is_nonzero(bound),
            Location::Unbound => nodes.iter().any(|node| {
                matches!(node, Expr::Let(bindings, _)
                    if bindings.iter().any(|(bound, expr)| *bound == var && is_nonzero(expr)))
            }),
        }
    }
}

fn immediate(operand: Operand) -> Option<Word> {
    match operand {
        Operand::Constant(word) if !word.is_reference() => Some(word),
        _ => None,
    }
}

/// What a primitive does, and the type of its operands.
fn describe(primitive: Primitive) -> Option<(Action, Scalar)> {
    use Action::{Compute, Equal, LessOrEqual};
    Some(match primitive {
        Primitive::EqInt => (Equal, Scalar::Int),
        Primitive::LtEqInt => (LessOrEqual, Scalar::Int),
        Primitive::PlusInt => (Compute(Arithmetic::Add), Scalar::Int),
        Primitive::MinusInt => (Compute(Arithmetic::Subtract), Scalar::Int),
        Primitive::TimesInt => (Compute(Arithmetic::Multiply), Scalar::Int),
        Primitive::DivInt => (Compute(Arithmetic::Div), Scalar::Int),
        Primitive::ModInt => (Compute(Arithmetic::Mod), Scalar::Int),
        Primitive::QuotInt => (Compute(Arithmetic::Quot), Scalar::Int),
        Primitive::RemInt => (Compute(Arithmetic::Rem), Scalar::Int),
        Primitive::IntToFloat => (Compute(Arithmetic::ToFloat), Scalar::Int),
        Primitive::EqChar => (Equal, Scalar::Char),
        Primitive::LtEqChar => (LessOrEqual, Scalar::Char),
        Primitive::Ord => (Compute(Arithmetic::Ord), Scalar::Char),
        Primitive::Chr => (Compute(Arithmetic::Chr), Scalar::Int),
        Primitive::EqFloat => (Equal, Scalar::Float),
        Primitive::LtEqFloat => (LessOrEqual, Scalar::Float),
        Primitive::PlusFloat => (Compute(Arithmetic::Add), Scalar::Float),
        Primitive::MinusFloat => (Compute(Arithmetic::Subtract), Scalar::Float),
        Primitive::TimesFloat => (Compute(Arithmetic::Multiply), Scalar::Float),
        Primitive::DivFloat => (Compute(Arithmetic::Divide), Scalar::Float),
        Primitive::NegateFloat => (Compute(Arithmetic::Negate), Scalar::Float),
        Primitive::EnsureNotFree | Primitive::Error => return None,
    })
}
