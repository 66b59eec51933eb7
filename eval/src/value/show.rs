//! Values in Curry syntax.

use std::fmt::{self, Display, Formatter};

use contracts_transform::names;
use flatcurry_parse::{Float, QName, Type, show_char, show_string, with_stack};
use num_traits::Signed;

use super::Value;

/// The precedence of a constructor's argument, and that of the operand of any infix constructor:
/// FlatCurry has no fixities.
const ARGUMENT: u8 = 11;
const OPERAND: u8 = 10;

/// The types of a constructor's fields, given the type of the whole.
type FieldTypes<'a> = &'a dyn Fn(QName, &Type) -> Option<Vec<Type>>;

#[derive(Clone, Copy)]
struct Shown<'a> {
    value: &'a Value,
    precedence: u8,
    ty: Option<&'a Type>,
    field_types: FieldTypes<'a>,
}

impl Value {
    /// In parentheses unless it is atomic.
    pub fn as_argument(&self) -> impl Display {
        Shown { value: self, precedence: ARGUMENT, ty: None, field_types: &|_, _| None }
    }

    /// With its type, which alone tells `""` from `[]`. `field_types` gives those of a
    /// constructor's fields when it builds a value of the given type.
    pub fn typed<'a>(&'a self, ty: &'a Type, field_types: FieldTypes<'a>) -> impl Display {
        Shown { value: self, precedence: 0, ty: Some(ty), field_types }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Shown { value: self, precedence: 0, ty: None, field_types: &|_, _| None }.fmt(f)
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
            Value::Cons(name, args) => {
                let types = self.ty.and_then(|ty| (self.field_types)(*name, ty));
                self.application(f, &name.name, args, &types.unwrap_or_default())
            }
            Value::Apply(name, args) if is_users_name(*name) => {
                self.application(f, &name.name, args, &[])
            }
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

    fn application(
        self,
        f: &mut Formatter<'_>,
        name: &str,
        args: &[Value],
        types: &[Type],
    ) -> fmt::Result {
        let arg = |index: usize, precedence| self.part(&args[index], types.get(index), precedence);
        if name.starts_with("(,") && args.len() + 1 == name.len() {
            return separated(f, "()", (0..args.len()).map(|index| arg(index, 0)));
        }
        let is_operator = names::is_operator(name);
        if is_operator && args.len() == 2 {
            return parenthesised(f, self.precedence >= OPERAND, |f| {
                write!(f, "{} {name} {}", arg(0, OPERAND), arg(1, OPERAND))
            });
        }
        parenthesised(f, !args.is_empty() && self.precedence >= ARGUMENT, |f| {
            parenthesised(f, is_operator, |f| f.write_str(name))?;
            (0..args.len()).try_for_each(|index| write!(f, " {}", arg(index, ARGUMENT)))
        })
    }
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
