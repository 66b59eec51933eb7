//! Resolves the names of tables, aliases and columns.
//!
//! The library tells two uses of a table apart by a number: how often the table came before. In
//! `From Keeper As a, Keeper As b`, the column `b.Name` is `colNum keeperColumnName 1`.

use super::Translator;
use super::model::{Attribute, Entity};
use super::syntax::{Column, Name};
use crate::message::{Message, Result};
use crate::term::{Term, call};

/// The tables of each enclosing query, outermost first.
#[derive(Default)]
pub(super) struct Scope<'a>(pub(super) Vec<Vec<TableUse<'a>>>);

#[derive(Clone, Copy)]
pub(super) struct TableUse<'a> {
    pub(super) entity: &'a Entity,
    pub(super) number: usize,
    pub(super) alias: Option<&'a str>,
}

#[derive(Clone, Copy)]
pub(super) struct Resolved<'a> {
    pub(super) table: TableUse<'a>,
    pub(super) attribute: &'a Attribute,
}

impl<'a> TableUse<'a> {
    fn name(&self) -> &'a str {
        self.alias.unwrap_or(&self.entity.name)
    }
}

impl<'a> Scope<'a> {
    /// Innermost first.
    fn tables(&self) -> impl Iterator<Item = TableUse<'a>> + Clone {
        self.0.iter().rev().flatten().copied()
    }
}

impl<'a> Translator<'_, 'a> {
    /// Brings the tables of one query into scope, each with its alias.
    pub(super) fn enter<'t>(
        &mut self,
        tables: impl IntoIterator<Item = (&'t Name<'a>, Option<&'t Name<'a>>)>,
    ) -> Result<Vec<TableUse<'a>>>
    where
        'a: 't,
    {
        let mut level: Vec<TableUse> = Vec::new();
        for (table, alias) in tables {
            let entity = self.entity(table)?;
            let earlier: Vec<_> = self.scope.tables().chain(level.iter().copied()).collect();
            let Name { text, range } = alias.unwrap_or(table);
            if earlier.iter().any(|other| other.name().eq_ignore_ascii_case(text)) {
                return Err(Message::new(range.clone(), format!("`{text}` already names a table"))
                    .hint("give each use of a table a name of its own, with `As`"));
            }
            let number = earlier.iter().filter(|other| other.entity.name == entity.name).count();
            level.push(TableUse { entity, number, alias: alias.map(|alias| alias.text) });
        }
        self.scope.0.push(level.clone());
        Ok(level)
    }

    pub(super) fn entity(&mut self, table: &Name) -> Result<&'a Entity> {
        let entities = self.model.entities.iter().map(|entity| (entity.name.as_str(), entity));
        self.choose(table, entities.collect(), "the model has no table")
    }

    pub(super) fn table(&mut self, name: &Name) -> Result<TableUse<'a>> {
        let tables = self.scope.tables().map(|table| (table.name(), table));
        self.choose(name, tables.collect(), "this query has no table or alias")
    }

    pub(super) fn attribute(&mut self, entity: &'a Entity, name: &Name) -> Result<&'a Attribute> {
        let attributes = entity.attributes.iter().map(|it| (it.name.as_str(), it));
        self.choose(name, attributes.collect(), &format!("`{}` has no column", entity.name))
    }

    pub(super) fn column(&mut self, column: &Column) -> Result<Resolved<'a>> {
        let table = match &column.table {
            Some(table) => self.table(table)?,
            None => self.owner(&column.name)?,
        };
        Ok(Resolved { table, attribute: self.attribute(table.entity, &column.name)? })
    }

    /// The table of a bare column: one without an alias, in the innermost query that has such.
    fn owner(&mut self, column: &Name) -> Result<TableUse<'a>> {
        let Name { text, range } = column;
        let has_it = |table: &TableUse| {
            table.entity.attributes.iter().any(|it| it.name.eq_ignore_ascii_case(text))
        };
        for level in self.scope.0.iter().rev() {
            let mut owners = level.iter().copied().filter(|it| it.alias.is_none() && has_it(it));
            let Some(owner) = owners.next() else { continue };
            let name = owner.name();
            let hint = format!("write `{name}.{text}`");
            if let Some(other) = owners.next() {
                let text = format!("both `{name}` and `{}` have a column `{text}`", other.name());
                return Err(Message::new(range.clone(), text).hint(hint));
            }
            if owner.number > 0 {
                let text =
                    format!("this is a column of the first use of `{name}`, which has an alias");
                self.job.warn(Message::new(range.clone(), text).hint(hint));
            }
            return Ok(TableUse { number: 0, ..owner });
        }
        let tables: Vec<_> = self.scope.tables().collect();
        match (tables.iter().find(|table| has_it(table)), tables.as_slice()) {
            (Some(owner), _) => {
                let problem = "a column of a table that has an alias needs that alias";
                let hint = format!("write `{}.{text}`", owner.name());
                Err(Message::new(range.clone(), problem).hint(hint))
            }
            // The caller's error will list its columns.
            (None, [only]) => Ok(*only),
            (None, _) => {
                Err(Message::new(range.clone(), format!("no table has a column `{text}`")))
            }
        }
    }

    /// The candidate called `name`, if need be in another case. `lack` starts the error.
    pub(super) fn choose<T: Copy>(
        &mut self,
        name: &Name,
        candidates: Vec<(&str, T)>,
        lack: &str,
    ) -> Result<T> {
        let Name { text, range } = name;
        if let Some((_, exact)) = candidates.iter().find(|(other, _)| other == text) {
            return Ok(*exact);
        }
        if let Some((other, found)) = candidates.iter().find(|it| it.0.eq_ignore_ascii_case(text)) {
            self.job.warn(Message::new(range.clone(), format!("`{text}` is spelt `{other}`")));
            return Ok(*found);
        }
        let error = Message::new(range.clone(), format!("{lack} `{text}`"));
        let names: Vec<&str> = candidates.iter().map(|(name, _)| *name).collect();
        Err(if names.is_empty() {
            error
        } else {
            error.hint(format!("there are: {}", names.join(", ")))
        })
    }

    /// The model's constant for a column, such as `animalColumnAge`.
    pub(super) fn column_name(&self, entity: &Entity, attribute: &Attribute) -> String {
        self.of_entity(entity, &format!("Column{}", attribute.name))
    }

    pub(super) fn column_value(&self, Resolved { table, attribute }: Resolved) -> Term {
        let column = self.column_name(table.entity, attribute);
        call!(self.cdbi("colNum"), column, table.number.to_string())
    }
}
