//! Values in Curry syntax.

use std::fmt::{self, Display, Formatter};

use contract_conventions::names;
use flatcurry_parse::mangling::{is_operator, tuple_size};
use flatcurry_parse::{Float, QName, Type, show_char, show_string, with_stack};
use num_traits::Signed;

use super::Value;
use crate::notation::Notation;

/// The precedence of a constructor's argument.
pub(crate) const ARGUMENT: u8 = 11;
/// That of an operator without a fixity declaration.
const OPERATOR: u8 = 9;

#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    pub(crate) value: &'a Value,
    pub(crate) precedence: u8,
    /// It alone tells `""` from `[]`.
    pub(crate) ty: Option<&'a Type>,
    pub(crate) notation: &'a Notation,
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Shown { value: self, precedence: 0, ty: None, notation: &Notation::default() }.fmt(f)
    }
}

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        with_stack(|| match self.value {
            Value::Int(n) => parenthesised(f, n.is_negative() && self.precedence > 6, |f| n.fmt(f)),
            Value::Float(x) => {
                let is_negative = x.is_sign_negative() && !x.is_nan();
                parenthesised(f, is_negative && self.precedence > 6, |f| Float::new(*x).fmt(f))
            }
            Value::Char(code) => f.write_str(&show_char(*code)),
            Value::List(items) => self.list(f, &items.iter().collect::<Vec<_>>()),
            Value::Cons(name, args) if name.is_prelude(":") && args.len() == 2 => self.open_list(f),
            Value::Cons(name, args) => self.application(f, *name, args),
            Value::Apply(name, args) if is_users_name(*name) => self.application(f, *name, args),
            Value::Apply(..) | Value::Function => f.write_str("<function>"),
            Value::Free(number) => match u8::try_from(*number) {
                Ok(letter @ 0..26) => write!(f, "_{}", char::from(b'a' + letter)),
                _ => write!(f, "_x{number}"),
            },
            Value::Unknown => f.write_str("_"),
        })
    }
}

impl<'a> Shown<'a> {
    fn part(self, value: &'a Value, ty: Option<&'a Type>, precedence: u8) -> Shown<'a> {
        Shown { value, precedence, ty, ..self }
    }

    fn list(self, f: &mut Formatter<'_>, items: &[&Value]) -> fmt::Result {
        let element = match self.ty {
            Some(Type::Cons(name, args)) if name.is_prelude("[]") => args.first(),
            _ => None,
        };
        let code = |item: &&Value| if let Value::Char(code) = item { Some(*code) } else { None };
        let is_string = matches!(element, Some(Type::Cons(name, _)) if name.is_prelude("Char"));
        match items.iter().map(code).collect::<Option<Vec<u32>>>() {
            Some(codes) if is_string || !codes.is_empty() => f.write_str(&show_string(codes)),
            _ => separated(f, "[]", items.iter().map(|item| self.part(item, element, 0))),
        }
    }

    /// A list whose end is not known: `[1,2] ++ _`.
    fn open_list(self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut items, mut rest) = (Vec::new(), self.value);
        while let Value::Cons(name, args) = rest
            && let (true, [head, tail]) = (name.is_prelude(":"), args.as_slice())
        {
            items.push(head);
            rest = tail;
        }
        if let Value::List(last) = rest {
            items.extend(last);
            return self.list(f, &items);
        }
        parenthesised(f, self.precedence > 5, |f| {
            self.list(f, &items)?;
            write!(f, " ++ {}", self.part(rest, self.ty, 5))
        })
    }

    fn application(self, f: &mut Formatter<'_>, head: QName, args: &[Value]) -> fmt::Result {
        let (name, declared) = (head.name.as_str(), self.notation.constructor(head, self.ty));
        let types = self.notation.field_types(head, self.ty);
        let arg = |index: usize, precedence| self.part(&args[index], types.get(index), precedence);
        if tuple_size(head) == Some(args.len()) {
            return separated(f, "()", (0..args.len()).map(|index| arg(index, 0)));
        }
        let labels = declared.map(|it| &it.labels).filter(|labels| labels.len() == args.len());
        let labels = labels.filter(|labels| !labels.is_empty());
        if is_operator(name) && args.len() == 2 && labels.is_none() {
            let own = declared.and_then(|it| it.precedence).unwrap_or(OPERATOR).min(OPERATOR);
            return parenthesised(f, self.precedence > own, |f| {
                write!(f, "{} {name} {}", arg(0, own + 1), arg(1, own + 1))
            });
        }
        parenthesised(f, !args.is_empty() && self.precedence >= ARGUMENT, |f| {
            prefix_name(f, name)?;
            let Some(labels) = labels else {
                return (0..args.len())
                    .try_for_each(|index| write!(f, " {}", arg(index, ARGUMENT)));
            };
            for (index, label) in labels.iter().enumerate() {
                f.write_str(if index == 0 { " {" } else { ", " })?;
                prefix_name(f, label)?;
                write!(f, " = {}", arg(index, 0))?;
            }
            f.write_str("}")
        })
    }
}

fn prefix_name(f: &mut Formatter<'_>, name: &str) -> fmt::Result {
    parenthesised(f, is_operator(name), |f| f.write_str(name))
}

fn is_users_name(name: QName) -> bool {
    names::user_name(&name.name).is_some_and(|user| user == name.name.as_str())
}

fn parenthesised(
    f: &mut Formatter<'_>,
    is_needed: bool,
    inner: impl FnOnce(&mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    if !is_needed {
        return inner(f);
    }
    f.write_str("(")?;
    inner(f)?;
    f.write_str(")")
}

fn separated<'a>(
    f: &mut Formatter<'_>,
    brackets: &str,
    items: impl Iterator<Item = Shown<'a>>,
) -> fmt::Result {
    let (open, close) = brackets.split_at(1);
    f.write_str(open)?;
    for (index, item) in items.enumerate() {
        write!(f, "{}{item}", if index == 0 { "" } else { "," })?;
    }
    f.write_str(close)
}
