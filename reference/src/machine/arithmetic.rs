//! The primitives on numbers and characters.

use flatcurry_parse::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::primitives::boolean;
use super::{Machine, Stop};
use crate::code::{Binary, Constant, Unary};
use crate::heap::Node;
use crate::{Dialect, Harm};

/// A path with a larger number is cut off: a few steps of squaring would fill the memory.
const MOST_BITS: u64 = 2_000;
const LAST_CODE_POINT: i64 = 0x10FFFF;

impl Machine<'_> {
    pub(super) fn unary(&mut self, operator: Unary, operand: Node) -> Result<Node, Stop> {
        match (operator, operand) {
            (Unary::Ord, Node::Char(code)) => Ok(Node::Int(code.into())),
            (Unary::Chr, Node::Int(code @ 0..=LAST_CODE_POINT)) => Ok(Node::Char(code as u32)),
            (Unary::Chr, _) => Err(Stop::Error),
            (Unary::IntToFloat, _) => {
                self.float(self.integer(operand)?.to_f64().ok_or(Stop::CutOff)?, &[])
            }
            (Unary::Negate, Node::Float(x)) => Ok(Node::Float(-x)),
            (Unary::Sqrt, Node::Float(x)) => self.float(x.sqrt(), &[x]),
            _ => Err(Stop::CutOff),
        }
    }

    pub(super) fn binary(&mut self, operator: Binary, x: Node, y: Node) -> Result<Node, Stop> {
        match (operator, x, y) {
            // PAKCS compares floats as Prolog terms, among which the two zeros differ.
            (Binary::Equal, Node::Float(x), Node::Float(y)) if self.dialect == Dialect::Pakcs => {
                Ok(boolean(x.to_bits() == y.to_bits()))
            }
            (Binary::Equal, _, _) => Ok(boolean(self.heap.are_equal_constants(x, y))),
            (Binary::AtMost, Node::Int(x), Node::Int(y)) => Ok(boolean(x <= y)),
            (Binary::AtMost, Node::Char(x), Node::Char(y)) => Ok(boolean(x <= y)),
            (Binary::AtMost, Node::Float(x), Node::Float(y)) => Ok(boolean(x <= y)),
            (Binary::AtMost, _, _) => Ok(boolean(self.integer(x)? <= self.integer(y)?)),
            (Binary::Plus, Node::Float(x), Node::Float(y)) => self.float(x + y, &[x, y]),
            (Binary::Minus, Node::Float(x), Node::Float(y)) => self.float(x - y, &[x, y]),
            (Binary::Times, Node::Float(x), Node::Float(y)) => self.float(x * y, &[x, y]),
            (Binary::Divide, Node::Float(x), Node::Float(y)) => self.float(x / y, &[x, y]),
            // No result of two operands of 64 bits overflows 128.
            (_, Node::Int(x), Node::Int(y)) => {
                let result = on_integers(operator, i128::from(x), i128::from(y))?;
                i64::try_from(result).map(Node::Int).or_else(|_| self.large(result.into()))
            }
            _ => self.large(on_integers(operator, self.integer(x)?, self.integer(y)?)?),
        }
    }

    fn integer(&self, node: Node) -> Result<BigInt, Stop> {
        match node {
            Node::Int(number) => Ok(number.into()),
            Node::Big(index) => Ok(self.heap.large_numbers[index as usize].clone()),
            _ => Err(Stop::CutOff),
        }
    }

    fn large(&mut self, number: BigInt) -> Result<Node, Stop> {
        if number.bits() > MOST_BITS {
            return Err(Stop::CutOff);
        }
        Ok(self.heap.constant(&Constant::from(number)))
    }

    fn float(&mut self, result: f64, operands: &[f64]) -> Result<Node, Stop> {
        if !result.is_finite() && operands.iter().all(|operand| operand.is_finite()) {
            if self.dialect == Dialect::Pakcs {
                return Err(Stop::Error);
            }
            if !self.path.has_left_finite_floats {
                self.raise(self.path.owner, Harm::Error);
            }
            self.path.has_left_finite_floats = true;
        }
        Ok(Node::Float(result))
    }
}

fn on_integers<N: Integer + Signed>(operator: Binary, x: N, y: N) -> Result<N, Stop> {
    match operator {
        Binary::Plus => Ok(x + y),
        Binary::Minus => Ok(x - y),
        Binary::Times => Ok(x * y),
        Binary::Div | Binary::Mod | Binary::Quot | Binary::Rem if y.is_zero() => Err(Stop::Error),
        Binary::Div => Ok(x.div_floor(&y)),
        Binary::Mod => Ok(x.mod_floor(&y)),
        Binary::Quot => Ok(x / y),
        Binary::Rem => Ok(x % y),
        Binary::Equal | Binary::AtMost | Binary::Divide => Err(Stop::CutOff),
    }
}
