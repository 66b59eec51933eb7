//! Terms outside the machine: goals on their way in, and results on their way out.

mod show;

use flatcurry_parse::{BigInt, QName};

pub(crate) use show::{ARGUMENT, Shown};

/// A term. Its `Display` is Curry syntax, as `show` would print it but for what only declarations
/// tell: records, fixities and empty strings. Dropping one takes no stack in proportion to its depth.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(BigInt),
    Float(f64),
    /// A code point; unlike a Rust `char` it may be a surrogate.
    Char(u32),
    /// A list that ends in `[]`. Any other is a chain of `Cons`.
    List(Vec<Value>),
    /// With too few arguments, a partial application.
    Cons(QName, Vec<Value>),
    /// A function with any number of arguments. In a goal it must be a root, and a call is lazy; in
    /// a result it is a partial application.
    Apply(QName, Vec<Value>),
    /// A function that has no name in the program. In a goal it is [`Value::Unknown`].
    Function,
    /// Equal numbers are the same free variable.
    Free(u32),
    /// In a result, a part that was not evaluated. In a goal, an expression that has no value.
    Unknown,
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

    /// The unit for no components, and the component itself for one.
    pub fn tuple(mut components: Vec<Value>) -> Value {
        if components.len() == 1 {
            return components.swap_remove(0);
        }
        let name = format!("({})", ",".repeat(components.len().saturating_sub(1)));
        Value::Cons(QName::prelude(&name), components)
    }

    /// The text of a list of characters. A surrogate becomes the replacement character.
    pub fn as_text(&self) -> Option<String> {
        let Value::List(items) = self else { return None };
        let char = |item: &Value| match *item {
            Value::Char(code) => Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)),
            _ => None,
        };
        items.iter().map(char).collect()
    }

    fn parts_mut(&mut self) -> Option<&mut Vec<Value>> {
        match self {
            Value::List(parts) | Value::Cons(_, parts) | Value::Apply(_, parts) => Some(parts),
            _ => None,
        }
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        let Some(pending) = self.parts_mut() else { return };
        while let Some(mut next) = pending.pop() {
            if let Some(parts) = next.parts_mut() {
                pending.append(parts);
            }
        }
    }
}
