//! `Insert`, `Update` and `Delete`.

use std::ops::Range;

use super::Translator;
use super::model::{Attribute, Entity, KEY};
use super::syntax::{Assignment, Condition, Embedded, Literal, Name, Row, Value};
use crate::message::{Message, Result};
use crate::term::{Term, call};

/// The database chooses the key of a new row, whatever the entity holds.
const IGNORED_KEY: &str = "42";

impl<'a> Translator<'_, 'a> {
    pub(super) fn insert(
        &mut self,
        table: &Name,
        columns: Option<&[Name]>,
        rows: &[Row],
    ) -> Result<Term> {
        let entity = self.entity(table)?;
        let listed = columns.map(|columns| self.listed(entity, columns)).transpose()?;
        let mut entities = Vec::new();
        for row in rows {
            entities.push(match row {
                Row::Values(values, range) => self.row(entity, listed.as_deref(), values, range)?,
                Row::Entity(whole) if listed.is_none() => self.embedded(whole)?,
                Row::Entity(Embedded(range)) => {
                    let text = "this is a whole entity, so no columns can be listed";
                    return Err(Message::new(range.clone(), text));
                }
            });
        }
        let description = self.description(entity);
        Ok(match <[Term; 1]>::try_from(entities) {
            Ok([only]) => call!(self.cdbi("insertEntry"), description, only),
            Err(several) => call!(self.cdbi("insertEntries"), description, Term::list(several)),
        })
    }

    fn listed(&mut self, entity: &'a Entity, columns: &[Name]) -> Result<Vec<&'a str>> {
        let mut listed = Vec::new();
        for column in columns {
            let name = self.attribute(entity, column)?.name.as_str();
            if listed.contains(&name) {
                return Err(Message::new(
                    column.range.clone(),
                    format!("`{name}` is listed twice"),
                ));
            }
            listed.push(name);
        }
        Ok(listed)
    }

    /// The entity's constructor, applied to a value for each column.
    fn row(
        &mut self,
        entity: &Entity,
        listed: Option<&[&str]>,
        values: &[Literal],
        range: &Range<usize>,
    ) -> Result<Term> {
        let all: Vec<&str> = entity.attributes.iter().map(|it| it.name.as_str()).collect();
        let given = match (listed, all.as_slice()) {
            (Some(listed), _) => listed,
            (None, [KEY, others @ ..]) if values.len() < all.len() => others,
            (None, all) => all,
        };
        if values.len() != given.len() {
            let text = format!("expected {} values, found {}", given.len(), values.len());
            let hint = format!("the columns are: {}", given.join(", "));
            return Err(Message::new(range.clone(), text).hint(hint));
        }
        let mut term = vec![self.own(&entity.name).into()];
        for attribute in &entity.attributes {
            let value = given.iter().position(|name| *name == attribute.name);
            let missing = Literal { value: Value::Null, range: range.clone() };
            term.push(self.field(attribute, value.map_or(&missing, |index| &values[index]))?);
        }
        Ok(Term::joined("(", term, " ", ")"))
    }

    fn field(&mut self, attribute: &Attribute, literal: &Literal) -> Result<Term> {
        let Attribute { name, ty, is_nullable } = attribute;
        if name == KEY {
            return Ok(call!(self.own(&ty.to_string()), IGNORED_KEY));
        }
        match (literal.value == Value::Null, attribute.is_optional()) {
            (false, false) => self.curry_value(literal, ty),
            (false, true) => Ok(Term::maybe(Some(self.curry_value(literal, ty)?))),
            (true, true) => Ok(Term::maybe(None)),
            (true, false) if *is_nullable => Ok(Term::string("")),
            (true, false) => {
                let text = format!("`{name}` needs a value, since it cannot be null");
                Err(Message::new(literal.range.clone(), text))
            }
        }
    }

    pub(super) fn update(
        &mut self,
        table: &Name<'a>,
        assignments: &[Assignment],
        filter: Option<&Condition<'a>>,
    ) -> Result<Term> {
        let entity = self.enter([(table, None)])?[0].entity;
        let mut changes = Vec::new();
        for (column, value) in assignments {
            let attribute = self.attribute(entity, column)?;
            if attribute.name == KEY {
                return Err(Message::new(column.range.clone(), "the key of a row cannot be set"));
            }
            let value = self.library_value(value, &attribute.ty)?;
            changes.push(call!(self.cdbi("colVal"), self.column_name(entity, attribute), value));
        }
        let (changes, filter) = (Term::list(changes), self.filter(filter)?);
        Ok(call!(self.cdbi("updateEntries"), self.description(entity), changes, filter))
    }

    pub(super) fn replace(&mut self, table: &Name, whole: &Embedded) -> Result<Term> {
        let entity = self.entity(table)?;
        let whole = self.embedded(whole)?;
        Ok(call!(self.cdbi("updateEntry"), self.description(entity), whole))
    }

    pub(super) fn delete(
        &mut self,
        table: &Name<'a>,
        filter: Option<&Condition<'a>>,
    ) -> Result<Term> {
        let entity = self.enter([(table, None)])?[0].entity;
        let filter = filter.map(|filter| self.constraint(filter)).transpose()?;
        Ok(call!(self.cdbi("deleteEntries"), self.description(entity), Term::maybe(filter)))
    }
}
