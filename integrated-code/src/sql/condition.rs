//! Conditions. The library has two types for them: `Constraint`, and `Condition` for `Having`.

use std::ops::Range;

use super::Translator;
use super::model::{Attribute, Cardinality, Entity, KEY, Type};
use super::scope::{Resolved, TableUse};
use super::syntax::{Aggregate, Condition, Connective, Function, Name, Operand, Select};
use crate::message::{Message, Result};
use crate::term::{Term, call};

impl<'a> Translator<'_, 'a> {
    /// The `Constraint` of a `Where` that may be missing.
    pub(super) fn filter(&mut self, filter: Option<&Condition<'a>>) -> Result<Term> {
        match filter {
            Some(condition) => self.constraint(condition),
            None => Ok(self.cdbi("None").into()),
        }
    }

    pub(super) fn constraint(&mut self, condition: &Condition<'a>) -> Result<Term> {
        Ok(match condition {
            Condition::Chain(chain, last) => self.chain(chain, last, "", Self::constraint)?,
            Condition::Not { operand, .. } => call!(self.cdbi("Not"), self.constraint(operand)?),
            Condition::Exists(select) => self.exists(select)?,
            Condition::Satisfies { left, role, right } => self.satisfies(left, role, right)?,
            Condition::Test(test, operands) => {
                let (_, values) = self.operands(operands, None)?;
                Term::joined("(", [self.cdbi(test).into()].into_iter().chain(values), " ", ")")
            }
            Condition::In(operands) => {
                let (_, mut values) = self.operands(operands, None)?;
                call!(self.cdbi("isIn"), values.remove(0), Term::list(values))
            }
            Condition::AggregateTest(aggregate, ..) => {
                let text = "only a condition after `Having` can hold an aggregate";
                return Err(Message::new(aggregate.range.clone(), text));
            }
        })
    }

    pub(super) fn having(&mut self, condition: &Condition<'a>) -> Result<Term> {
        Ok(match condition {
            Condition::Chain(chain, last) => self.chain(chain, last, "H", Self::having)?,
            Condition::Not { keyword, operand, takes_a_chain } => {
                if *takes_a_chain {
                    let text = "after `Having`, a `Not` negates all that follows it";
                    let hint = "write `(Not a) And b` or `Not (a And b)`";
                    self.job.warn(Message::new(keyword.clone(), text).hint(hint));
                }
                call!(self.cdbi("Neg"), self.having(operand)?)
            }
            Condition::AggregateTest(aggregate, comparison, operand) => {
                self.aggregate_test(aggregate, comparison, operand)?
            }
            _ => call!(self.cdbi("condition"), self.constraint(condition)?),
        })
    }

    /// `And` and `Or` have one precedence, and group to the right. Their constructors start with
    /// `prefix`.
    fn chain(
        &mut self,
        chain: &[(Condition<'a>, Connective)],
        last: &Condition<'a>,
        prefix: &str,
        translate: fn(&mut Self, &Condition<'a>) -> Result<Term>,
    ) -> Result<Term> {
        let (mut term, mut previous) = (Term::default(), "");
        for (operand, Connective { name, range }) in chain {
            if (previous, *name) == ("And", "Or") {
                let text = "unlike in SQL, `a And b Or c` means `a And (b Or c)`";
                self.job.warn(Message::new(range.clone(), text).hint("add parentheses"));
            }
            previous = name;
            term.push(format!("({} [", self.cdbi(&format!("{prefix}{name}"))));
            term.push(translate(self, operand)?);
            term.push(", ");
        }
        term.push(translate(self, last)?);
        term.push("])".repeat(chain.len()));
        Ok(term)
    }

    fn aggregate_test(
        &mut self,
        aggregate: &Aggregate,
        comparison: &str,
        operand: &Operand,
    ) -> Result<Term> {
        let column = self.aggregated(aggregate)?;
        let ty = &column.attribute.ty;
        let (test, result) = match aggregate.function {
            Function::Count => ("countCol".into(), Type::Int),
            Function::Sum => (format!("sum{ty}Col"), ty.clone()),
            Function::Avg => (format!("avg{ty}Col"), Type::Float),
            Function::Min => ("minCol".into(), ty.clone()),
            Function::Max => ("maxCol".into(), ty.clone()),
        };
        let (_, mut values) = self.operands(std::slice::from_ref(operand), Some(result))?;
        let (specifier, column) = (self.cdbi(aggregate.specifier), self.column_value(column));
        Ok(call!(self.cdbi(&test), specifier, column, values.remove(0), self.cdbi(comparison)))
    }

    fn exists(&mut self, select: &Select<'a>) -> Result<Term> {
        let query = &select.first;
        let beyond_the_library = [
            (query.tables.len() > 1, "more than one table"),
            (!query.groups.is_empty(), "`Group By`"),
            (!select.others.is_empty(), "`Union`, `Intersect` or `Except`"),
            (!select.order.is_empty(), "`Order By`"),
            (select.limit.is_some(), "`Limit`"),
        ];
        if let Some((_, what)) = beyond_the_library.iter().find(|(is_there, _)| *is_there) {
            return Err(Message::new(query.head.clone(), format!("a subquery cannot have {what}")));
        }
        let table = self.enter_query(query)?[0];
        // They make no difference to `Exists`, but may be misspelt.
        for item in &query.items {
            self.item(item)?;
        }
        let filter = self.filter(query.filter.as_ref())?;
        self.scope.0.pop();
        Ok(self.exists_in(table, filter))
    }

    fn exists_in(&self, table: TableUse, constraint: Term) -> Term {
        let name = self.of_entity(table.entity, "Table");
        call!(self.cdbi("Exists"), name, table.number.to_string(), constraint)
    }

    /// The foreign key to `A` for a relationship `R` is the column `ARKey`. It is in the table on
    /// the many side; if both are, in the table `R`.
    fn satisfies(&mut self, left: &Name, role: &Name, right: &Name) -> Result<Term> {
        let (model, left, right) = (self.model, self.table(left)?, self.table(right)?);
        let (from, to) = (&left.entity.name, &right.entity.name);
        let roles = model.roles.iter().filter(|it| it.from == *from && it.to == *to);
        let roles = roles.map(|it| (it.name.as_str(), it)).collect();
        let found =
            self.choose(role, roles, &format!("from `{from}` to `{to}` there is no role"))?;

        let relationship = &found.relationship;
        let refers = |holder: TableUse<'a>, target: TableUse<'a>| {
            let foreign = format!("{}{relationship}{KEY}", target.entity.name);
            let value = |table: TableUse<'a>, name| {
                let attribute = required(table.entity, name, &role.range)?;
                Ok(self.column_value(Resolved { table, attribute }))
            };
            Ok(call!(self.cdbi("equal"), value(target, KEY)?, value(holder, &foreign)?))
        };
        match found.cardinality {
            Cardinality::OneToMany => refers(right, left),
            Cardinality::ManyToOne => refers(left, right),
            Cardinality::ManyToMany => {
                let entity = model.entities.iter().find(|it| it.name == *relationship);
                let entity = entity.ok_or_else(|| lacks(relationship, &role.range))?;
                let pairs = TableUse { entity, number: 0, alias: None };
                let both = Term::list([refers(pairs, left)?, refers(pairs, right)?]);
                Ok(self.exists_in(pairs, call!(self.cdbi("And"), both)))
            }
        }
    }
}

fn required<'a>(entity: &'a Entity, name: &str, role: &Range<usize>) -> Result<&'a Attribute> {
    let found = entity.attributes.iter().find(|attribute| attribute.name == name);
    found.ok_or_else(|| lacks(&format!("{}.{name}", entity.name), role))
}

fn lacks(what: &str, role: &Range<usize>) -> Message {
    Message::new(role.clone(), format!("the model lacks `{what}`, which this role needs"))
}
