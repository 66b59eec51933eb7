//! Reads a value as PAKCS or KiCS2 prints it, so that it is shown as on the embedded system.
//!
//! Neither prints as `show` does: PAKCS has `M.:+ 1 (-2)` and `1.0e+22`, KiCS2 has `(Just -1)`.

use eval::Value;
use flatcurry_parse::mangling::is_symbol;
use flatcurry_parse::{QName, show_char, with_stack};

/// What KiCS2 prints for the values that the embedded system prints as `<function>`.
const OPAQUE: [&str; 2] = ["<<function>>", "<<IO action>>"];

/// `None` if `text` is no term. Names have the module `Prelude` unless they are qualified.
pub(super) fn read(text: &str, escapes: Escapes) -> Option<Value> {
    let mut reader = Reader { rest: text, escapes, variables: Vec::new() };
    let term = reader.term()?;
    reader.rest.trim().is_empty().then_some(term)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Escapes {
    Standard,
    /// PAKCS's: a control character has two digits, and no `\&` ends a number.
    Unseparated,
}

struct Reader<'a> {
    rest: &'a str,
    escapes: Escapes,
    /// The free variables so far.
    variables: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    /// An infix operand that is not the tail of a list is always in parentheses.
    fn term(&mut self) -> Option<Value> {
        with_stack(|| {
            let left = self.application()?;
            match self.operator() {
                Some(operator) => {
                    Some(Value::Cons(QName::prelude(operator), vec![left, self.term()?]))
                }
                None => Some(left),
            }
        })
    }

    fn application(&mut self) -> Option<Value> {
        let Some(name) = self.name(true) else { return self.atom() };
        let mut arguments = Vec::new();
        while self.starts_atom() {
            arguments.push(self.atom()?);
        }
        Some(Value::Cons(name, arguments))
    }

    fn atom(&mut self) -> Option<Value> {
        if let Some(name) = self.name(false) {
            Some(Value::Cons(name, Vec::new()))
        } else if OPAQUE.iter().any(|token| self.eat(token)) {
            Some(Value::Function)
        } else if self.eat("(") {
            Some(Value::tuple(self.terms(")")?))
        } else if self.eat("[") {
            Some(Value::List(self.terms("]")?))
        } else if self.eat("'") {
            let code = self.character()?;
            self.eat("'").then_some(Value::Char(code))
        } else if self.eat("\"") {
            self.string()
        } else if self.rest.starts_with('_') {
            let name = self.take(is_name_part);
            let known = self.variables.iter().position(|it| *it == name);
            let number = known.unwrap_or(self.variables.len());
            if known.is_none() {
                self.variables.push(name);
            }
            Some(Value::Free(number.try_into().ok()?))
        } else {
            let text = self.take(|c| c.is_ascii_digit() || "-+.e".contains(c));
            text.parse().map(Value::Int).or_else(|_| text.parse().map(Value::Float)).ok()
        }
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

    /// An identifier, or an operator that is qualified, in parentheses or `at_head`.
    fn name(&mut self, at_head: bool) -> Option<QName> {
        self.rest = self.rest.trim_start();
        let start = self.rest;
        if self.eat("(") {
            if let Some(operator) = self.operator()
                && self.eat(")")
            {
                return Some(QName::prelude(operator));
            }
            self.rest = start;
            return None;
        }
        if !start.starts_with(char::is_alphabetic) {
            return at_head.then(|| self.operator()).flatten().map(QName::prelude);
        }
        let mut name = self.take(is_name_part);
        let mut module = "Prelude";
        while name.starts_with(char::is_alphabetic) && self.rest.starts_with('.') {
            module = &start[..start.len() - self.rest.len()];
            self.rest = &self.rest[1..];
            name = self.operator().unwrap_or_else(|| self.take(is_name_part));
        }
        Some(QName::new(module, name))
    }

    fn operator(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        if self.starts_number() || self.starts_opaque() {
            return None;
        }
        Some(self.take(is_symbol)).filter(|it| !it.is_empty())
    }

    fn string(&mut self) -> Option<Value> {
        let mut characters = Vec::new();
        loop {
            if let Some(rest) = self.rest.strip_prefix('"') {
                self.rest = rest;
                return Some(Value::List(characters));
            }
            match self.rest.strip_prefix("\\&") {
                Some(rest) => self.rest = rest,
                None => characters.push(Value::Char(self.character()?)),
            }
        }
    }

    fn character(&mut self) -> Option<u32> {
        let first = self.rest.chars().next()?;
        let text = &self.rest[first.len_utf8()..];
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let (length, code) = match first {
            '\\' if digits > 0 => {
                let is_code = |&(length, code): &(usize, u32)| match self.escapes {
                    Escapes::Standard => true,
                    Escapes::Unseparated if length <= 2 => true,
                    Escapes::Unseparated => {
                        !text.starts_with('0') && (127..=0x10_FFFF).contains(&code)
                    }
                };
                let readings = (1..=digits.min(7)).rev();
                readings.filter_map(|n| Some((n, text[..n].parse().ok()?))).find(is_code)?
            }
            '\\' if text.starts_with('"') => (1, '"'.into()),
            // The longest, since `\SO` starts `\SOH`.
            '\\' => (0..128)
                .filter_map(|code| {
                    let shown = show_char(code);
                    let name = shown.strip_prefix("'\\")?.strip_suffix('\'')?;
                    text.starts_with(name).then_some((name.len(), code))
                })
                .max()?,
            plain => (0, plain.into()),
        };
        self.rest = &text[length..];
        Some(code)
    }

    fn starts_atom(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        self.starts_number()
            || self.starts_opaque()
            || self.rest.starts_with(|c: char| c.is_alphabetic() || "_(['\"".contains(c))
    }

    fn starts_opaque(&self) -> bool {
        OPAQUE.iter().any(|token| self.rest.starts_with(token))
    }

    fn starts_number(&self) -> bool {
        self.rest.strip_prefix('-').unwrap_or(self.rest).starts_with(|c: char| c.is_ascii_digit())
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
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
        assert_eq!(read(printed, escapes).map(|it| it.to_string()).as_deref(), Some(shown));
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
            assert_eq!(read(text, Escapes::Standard), None, "{text}");
        }
    }
}
