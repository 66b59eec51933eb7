//! Reads terms from text, in two dialects.
//!
//! | dialect | written by | `Just (1 :+ -2)` is | a constructor takes |
//! | --- | --- | --- | --- |
//! | declared | `showAnyTerm` | `(Just ((:+) 1 (-2)))` | as many terms as its declaration says |
//! | printed | PAKCS and KiCS2, as a result | `Just (M.:+ 1 (-2))`, `(Just (:+ 1 -2))` | all the atoms that follow |

mod input;

use flatcurry_parse::mangling::is_symbol;
use flatcurry_parse::{QName, with_stack};
use rustc_hash::FxHashMap;

use crate::value::Value;
pub use input::Escapes;
pub(crate) use input::Input;

/// What KiCS2 prints for the values that we print as `<function>`.
const OPAQUE: [&str; 2] = ["<<function>>", "<<IO action>>"];

/// A value as PAKCS or KiCS2 prints it. `None` if `text` is no term. Names have the module `Prelude`
/// unless they are qualified.
pub fn read_printed(text: &str, escapes: Escapes) -> Option<Value> {
    let mut reader = Reader::new(Input::of_text(text, escapes), Dialect::Printed);
    let term = reader.term()?;
    reader.skip_spaces();
    reader.input.peek().is_none().then_some(term)
}

/// Consumes a term whose constructors are all known to `declared`, which gives their arities.
pub(crate) fn read_declared<'a>(
    input: &mut Input<'a>,
    declared: Declarations<'a>,
) -> Option<Value> {
    let mut reader = Reader::new(*input, Dialect::Declared(declared));
    reader.term().inspect(|_| *input = reader.input)
}

type Declarations<'a> = &'a dyn Fn(&str) -> Option<(QName, usize)>;

#[derive(Clone, Copy)]
enum Dialect<'a> {
    Declared(Declarations<'a>),
    Printed,
}

struct Reader<'a> {
    input: Input<'a>,
    dialect: Dialect<'a>,
    /// The number of each free variable, by its name.
    variables: FxHashMap<String, u32>,
}

impl<'a> Reader<'a> {
    fn new(input: Input<'a>, dialect: Dialect<'a>) -> Reader<'a> {
        Reader { input, dialect, variables: FxHashMap::default() }
    }

    fn term(&mut self) -> Option<Value> {
        with_stack(|| match self.dialect {
            Dialect::Declared(declared) => {
                let Some(name) = self.prefix_name() else { return self.atom() };
                let (name, arity) = declared(&name)?;
                Some(Value::Cons(name, (0..arity).map(|_| self.term()).collect::<Option<_>>()?))
            }
            // An infix operand that is not the tail of a list is always in parentheses.
            Dialect::Printed => {
                let left = self.application()?;
                let Some(operator) = self.operator() else { return Some(left) };
                Some(Value::Cons(QName::prelude(&operator), vec![left, self.term()?]))
            }
        })
    }

    fn application(&mut self) -> Option<Value> {
        let name = self.qualified_name().or_else(|| Some(QName::prelude(&self.operator()?)));
        let Some(name) = name else { return self.atom() };
        let mut arguments = Vec::new();
        while self.starts_atom() {
            let constant = self.qualified_name().map(|it| Value::Cons(it, Vec::new()));
            arguments.push(constant.or_else(|| self.atom())?);
        }
        Some(Value::Cons(name, arguments))
    }

    /// Any but a constructor.
    fn atom(&mut self) -> Option<Value> {
        if matches!(self.dialect, Dialect::Printed) && OPAQUE.iter().any(|token| self.eat(token)) {
            return Some(Value::Function);
        }
        if self.eat("(") {
            return Some(Value::tuple(self.terms(")")?));
        }
        if self.eat("[") {
            return Some(Value::List(self.terms("]")?));
        }
        if self.input.peek() == Some('_') {
            let (name, next) = (self.input.run_of(is_name_part)?, self.variables.len() as u32);
            return Some(Value::Free(*self.variables.entry(name).or_insert(next)));
        }
        if let Some(codes) = self.input.attempt(Input::string_literal) {
            return Some(Value::List(codes.into_iter().map(Value::Char).collect()));
        }
        self.input.attempt(Input::char_literal).map(Value::Char).or_else(|| self.number())
    }

    fn terms(&mut self, close: &str) -> Option<Vec<Value>> {
        let mut terms = Vec::new();
        while !self.eat(close) {
            if !terms.is_empty() && !self.eat(",") {
                return None;
            }
            terms.push(self.term()?);
        }
        Some(terms)
    }

    fn number(&mut self) -> Option<Value> {
        let sign = if self.eat("-") { -1 } else { 1 };
        let mut as_float = self.input;
        let (natural, float) = (self.input.natural()?, as_float.float()?);
        if as_float.is_at(&self.input) {
            return Some(Value::Int(natural * sign));
        }
        self.input = as_float;
        Some(Value::Float(float * f64::from(sign)))
    }

    /// An identifier, or an operator in parentheses.
    fn prefix_name(&mut self) -> Option<String> {
        self.skip_spaces();
        if self.input.peek()?.is_alphabetic() {
            return self.input.run_of(is_name_part);
        }
        self.input.attempt(|input| {
            input.expect("(")?;
            let operator = input.run_of(is_symbol)?;
            input.expect(")").map(|()| operator)
        })
    }

    fn qualified_name(&mut self) -> Option<QName> {
        let mut name = self.prefix_name()?;
        let mut qualifiers = Vec::new();
        while name.starts_with(char::is_alphabetic) && self.input.expect(".").is_some() {
            let next = self.input.run_of(is_symbol).or_else(|| self.input.run_of(is_name_part))?;
            qualifiers.push(std::mem::replace(&mut name, next));
        }
        let module = if qualifiers.is_empty() { "Prelude".into() } else { qualifiers.join(".") };
        Some(QName::new(&module, &name))
    }

    fn operator(&mut self) -> Option<String> {
        if self.starts_atom() { None } else { self.input.run_of(is_symbol) }
    }

    fn starts_atom(&mut self) -> bool {
        self.skip_spaces();
        let starts_with = |token: &str| { self.input }.expect(token).is_some();
        let mut unsigned = self.input;
        unsigned.expect("-");
        unsigned.peek().is_some_and(|c| c.is_ascii_digit())
            || OPAQUE.into_iter().any(starts_with)
            || self.input.peek().is_some_and(|c| c.is_alphabetic() || "_(['\"".contains(c))
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip_spaces();
        self.input.expect(token).is_some()
    }

    fn skip_spaces(&mut self) {
        self.input.run_of(char::is_whitespace);
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(escapes: Escapes, printed: &str, shown: &str) {
        assert_eq!(read_printed(printed, escapes).map(|it| it.to_string()).as_deref(), Some(shown));
    }

    #[test]
    fn what_pakcs_prints() {
        let check = |printed, shown| check(Escapes::Unseparated, printed, shown);
        check("(-3)", "-3");
        check("([1.0e+22,0.001,(-2.0)],G (-2),(),[[]])", "([1.0e22,1.0e-3,-2.0],G (-2),(),[[]])");
        check("A.B.:+ 1 (A.B.:+ 2 A.B.R')", "1 :+ (2 :+ R')");
        check("Just (1 :+ 2)", "Just (1 :+ 2)");
        check("(_7,'a':_b,_7)", "(_a,\"a\" ++ _b,_a)");
        check(
            r#"("\228\14H\127\001\141\a'\" \\",'\'','"',' ')"#,
            r#"("\228\SO\&H\DEL\NUL1\141\a'\" \\",'\'','"',' ')"#,
        );
        check("(:+) 1", "(:+) 1");
    }

    #[test]
    fn what_kics2_prints() {
        let check = |printed, shown| check(Escapes::Standard, printed, shown);
        check("(Just -1)", "Just (-1)");
        check("(:+ 1 (S (S Z)))", "1 :+ S (S Z)");
        check("(G <<function>> 2)", "G <function> 2");
        check("[(<<IO action>>,<<function>>)]", "[(<function>,<function>)]");
        check("(1:2:_x3)", "[1,2] ++ _a");
        check(r#""\228\&1\SO\&H\SOH""#, r#""\228\&1\SO\&H\SOH""#);
    }

    #[test]
    fn other_text_is_no_term() {
        for text in ["", "(1,", "[1 2", "\"open", "'ab'", "{x=1} 2", "1)"] {
            assert_eq!(read_printed(text, Escapes::Standard), None, "{text}");
        }
    }
}
