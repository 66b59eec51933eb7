//! Terms outside the machine: goals on their way in, and results on their way out.

use flatcurry_parse::{BigInt, QName};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(BigInt),
    Float(f64),
    /// A code point.
    Char(u32),
    /// A list that ends in `[]`. Any other is a chain of `Cons`.
    List(Vec<Value>),
    /// A result never has the constructor of a newtype.
    Cons(QName, Vec<Value>),
    /// Only in a goal: a function, applied to any number of arguments.
    Apply(QName, Vec<Value>),
    /// Only in a result: a partial application.
    Function,
    /// Equal numbers are the same free variable.
    Free(u32),
    /// Only in a goal: an expression that has no value.
    Failed,
}

impl Value {
    pub fn int(value: impl Into<BigInt>) -> Value {
        Value::Int(value.into())
    }

    pub fn bool(value: bool) -> Value {
        Value::Cons(QName::prelude(if value { "True" } else { "False" }), Vec::new())
    }

    pub fn string(text: &str) -> Value {
        Value::List(text.chars().map(|c| Value::Char(c.into())).collect())
    }

    pub fn parts(&self) -> &[Value] {
        match self {
            Value::Apply(_, parts) | Value::Cons(_, parts) | Value::List(parts) => parts,
            _ => &[],
        }
    }

    /// Whether `specific` has this shape, with anything in the place of each free variable:
    /// `1 : _` covers `[1, 2]`. Functions cannot be compared, so one covers any other.
    pub fn covers(&self, specific: &Value) -> bool {
        let pairwise = || self.parts().iter().zip(specific.parts()).all(|(a, b)| a.covers(b));
        match (self, specific) {
            (Value::Free(_), _) => true,
            (Value::Float(a), Value::Float(b)) => a == b || a.is_nan() && b.is_nan(),
            (Value::List(a), Value::List(b)) => a.len() == b.len() && pairwise(),
            (Value::Cons(a, _), Value::Cons(b, _)) => a == b && pairwise(),
            (Value::Cons(_, cell), Value::List(items)) => match (&cell[..], items.split_first()) {
                ([head, tail], Some((first, rest))) => {
                    head.covers(first) && tail.covers(&Value::List(rest.to_vec()))
                }
                _ => false,
            },
            _ => self == specific,
        }
    }
}
