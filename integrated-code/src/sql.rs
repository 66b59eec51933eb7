//! `sql` and `sql*`: statements, checked against a data model, as actions of the package `cdbi`.
//!
//! ```text
//! Select a.Age From Animal As a Where a.Age > {k};
//!
//! getColumn [] [SingleCS All (singleCol animalAgeColDesc 0 none) (TC animalTable 0 Nothing)
//!                 (Criteria (greaterThan (colNum animalColumnAge 0) (int (k))) Nothing)] [] Nothing
//! ```
//!
//! No SQL text is generated: a value reaches the database as a typed value of the library.
//!
//! `token` and `parser` make the tree of `syntax`. `select`, `change` and `condition` translate it
//! in one pass, in which `scope` resolves the names and `value` checks the types.

mod change;
mod condition;
mod model;
mod parser;
mod scope;
mod select;
mod syntax;
mod token;
mod value;

use crate::job::Job;
use crate::message::{Message, Result};
use crate::term::{Term, call};
use model::Entity;
pub use model::Model;
use scope::Scope;
use syntax::Statement;

const LIBRARY: &str = "Database.CDBI.ER";

#[derive(Clone, Copy)]
pub(crate) enum Run {
    /// `sql`: an `IO` action that connects to the model's database.
    Now,
    /// `sql*`: a `DBAction`.
    Later,
}

struct Translator<'j, 'a> {
    job: &'j mut Job<'a>,
    model: &'a Model,
    scope: Scope<'a>,
    library_qualifier: String,
    model_qualifier: String,
}

pub(crate) fn translate<'a>(job: &mut Job<'a>, model: &'a Model, run: Run) -> Result<Term> {
    let statements = parser::statements(job.code)?;
    let mut translator = Translator {
        library_qualifier: job.qualifier(LIBRARY).unwrap_or_default(),
        model_qualifier: job.qualifier(&model.module).unwrap_or_default(),
        job,
        model,
        scope: Scope::default(),
    };
    let action = translator.statements(&statements)?;
    Ok(match run {
        Run::Now => call!(translator.cdbi("runWithDB"), translator.own("sqliteDBFile"), action),
        Run::Later => action,
    })
}

impl<'a> Translator<'_, 'a> {
    fn statements(&mut self, statements: &[Statement<'a>]) -> Result<Term> {
        let actions = statements.iter().map(|statement| self.statement(statement));
        let actions = actions.collect::<Result<Vec<_>>>()?;
        Ok(Term::joined("(", actions, &format!(" {} ", self.cdbi(">+")), ")"))
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Result<Term> {
        self.scope = Scope::default();
        match statement {
            Statement::Select(select) => self.select(select),
            Statement::Insert { table, columns, rows } => {
                self.insert(table, columns.as_deref(), rows)
            }
            Statement::Delete { table, filter } => self.delete(table, filter.as_ref()),
            Statement::Update { table, assignments, filter } => {
                self.update(table, assignments, filter.as_ref())
            }
            Statement::Replace { table, entity } => self.replace(table, entity),
            Statement::Control(action) => Ok(self.cdbi(action).into()),
            Statement::InTransaction { keywords, statements } => {
                let text =
                    "`In Transaction` runs its statements in order, but starts no transaction";
                let hint = "pass an `sql*` quotation to `runInTransaction`";
                self.job.warn(Message::new(keywords.clone(), text).hint(hint));
                self.statements(statements)
            }
        }
    }

    /// A name of the library.
    fn cdbi(&self, name: &str) -> String {
        format!("{}{name}", self.library_qualifier)
    }

    /// A name of the model's module.
    fn own(&self, name: &str) -> String {
        format!("{}{name}", self.model_qualifier)
    }

    /// What the model's module defines for `entity`, as `animalTable` for the suffix `Table`.
    fn of_entity(&self, entity: &Entity, suffix: &str) -> String {
        self.own(&format!("{}{suffix}", model::lower_initial(&entity.name)))
    }

    fn description(&self, entity: &Entity) -> String {
        self.of_entity(entity, "_CDBI_Description")
    }
}
