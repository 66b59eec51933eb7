//! Checks the types of operands, and writes them as Curry values and as values of the library.
//!
//! Operands that meet have one type: that of the first column among them, or else of the first
//! literal. Embedded Curry takes that type, and an integer can be a key.

use std::ops::Range;

use super::Translator;
use super::model::{Type, lower_initial};
use super::syntax::{Embedded, Literal, Operand, Value};
use crate::message::{Message, Result};
use crate::term::{Term, call};

impl Translator<'_, '_> {
    /// The type of `operands`, and each as a `Value` of the library. `required` is that type, if
    /// something else fixes it.
    pub(super) fn operands(
        &mut self,
        operands: &[Operand],
        required: Option<Type>,
    ) -> Result<(Type, Vec<Term>)> {
        let mut columns = Vec::new();
        for operand in operands {
            if let Operand::Column(column) = operand {
                columns.push(self.column(column)?);
            }
        }
        let of_column = columns.first().map(|column| column.attribute.ty.clone());
        let of_literal = operands.iter().find_map(|operand| match operand {
            Operand::Literal(literal) => own_type(&literal.value),
            Operand::Column(_) => None,
        });
        let Some(ty) = required.or(of_column).or(of_literal) else {
            let range = operands[0].range().start..operands[operands.len() - 1].range().end;
            return Err(Message::new(range, "no column or literal tells the type of this"));
        };
        let (mut columns, mut terms) = (columns.into_iter(), Vec::new());
        for operand in operands {
            if let Operand::Literal(literal) = operand {
                terms.push(self.library_value(literal, &ty)?);
            } else if let Some(column) = columns.next() {
                if column.attribute.ty != ty {
                    return Err(mismatch(operand.range(), &ty, &column.attribute.ty));
                }
                terms.push(self.column_value(column));
            }
        }
        Ok((ty, terms))
    }

    pub(super) fn library_value(&mut self, literal: &Literal, ty: &Type) -> Result<Term> {
        let wrapper = match ty {
            Type::Int => self.cdbi("int"),
            Type::Float => self.cdbi("float"),
            Type::String => self.cdbi("string"),
            Type::Char => self.cdbi("char"),
            Type::Bool => self.cdbi("bool"),
            Type::Date => self.cdbi("date"),
            Type::Key(entity) => self.own(&format!("{}ID", lower_initial(entity))),
        };
        Ok(call!(wrapper, self.curry_value(literal, ty)?))
    }

    pub(super) fn curry_value(&mut self, literal: &Literal, ty: &Type) -> Result<Term> {
        let range = literal.range.clone();
        Ok(match (&literal.value, ty) {
            (Value::Embedded(embedded), _) => self.embedded(embedded)?,
            (Value::Int(key), Type::Key(_)) => call!(self.own(&ty.to_string()), number(key)),
            (Value::Int(text), Type::Int) | (Value::Float(text), Type::Float) => number(text),
            (Value::String(text), Type::String) => Term::string(text),
            (Value::Char(c), Type::Char) => Term::char(*c),
            (Value::Bool(truth), Type::Bool) => if *truth { "True" } else { "False" }.into(),
            (Value::Date(parts), Type::Date) => self.date(parts, range),
            (other, _) => {
                return Err(match own_type(other) {
                    Some(found) => mismatch(range, ty, &found),
                    None => Message::new(range, "`Null` can only be inserted")
                        .hint("test for it with `Is Null` or `Not Null`"),
                });
            }
        })
    }

    pub(super) fn embedded(&self, Embedded(range): &Embedded) -> Result<Term> {
        self.job.embedded(range.start + 1..range.end - 1, range.clone())
    }

    fn date(&mut self, parts: &[u32; 6], range: Range<usize>) -> Term {
        let [_year, month, day, hour, minute, second] = *parts;
        let is_day = (1..=12).contains(&month) && (1..=31).contains(&day);
        if !is_day || hour > 23 || minute > 59 || second > 60 {
            let text = "this is no date of the form year:month:day:hour:minute:second";
            self.job.warn(Message::new(range, text));
        }
        let time = self.job.import("Data.Time");
        let (fields, utc) = (parts.map(|part| part.to_string()).join(" "), "0");
        call!(format!("{time}toClockTime"), call!(format!("{time}CalendarTime"), fields, utc))
    }
}

pub(super) fn number(text: &str) -> Term {
    if text.starts_with('-') { call!(text) } else { text.into() }
}

fn own_type(value: &Value) -> Option<Type> {
    match value {
        Value::Int(_) => Some(Type::Int),
        Value::Float(_) => Some(Type::Float),
        Value::String(_) => Some(Type::String),
        Value::Char(_) => Some(Type::Char),
        Value::Bool(_) => Some(Type::Bool),
        Value::Date(_) => Some(Type::Date),
        Value::Null | Value::Embedded(_) => None,
    }
}

fn mismatch(range: Range<usize>, expected: &Type, found: &Type) -> Message {
    Message::new(range, format!("expected the type `{expected}`, found `{found}`"))
}
