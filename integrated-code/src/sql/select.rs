//! Queries: `Select *` gives entities, and a list of items gives tuples.

use super::Translator;
use super::model::Type;
use super::scope::{Resolved, Scope, TableUse};
use super::syntax::{Aggregate, Column, Condition, Function, Item, Operand, Query, Select};
use super::value::number;
use crate::message::{Message, Result};
use crate::term::{Term, call};

/// For 1 to 6 items: the action, the constructor of a query, and what combines the items.
const BY_WIDTH: [[&str; 3]; 6] = [
    ["getColumn", "SingleCS", ""],
    ["getColumnTuple", "TupleCS", "tupleCol"],
    ["getColumnTriple", "TripleCS", "tripleCol"],
    ["getColumnFourTuple", "FourCS", "fourCol"],
    ["getColumnFiveTuple", "FiveCS", "fiveCol"],
    ["getColumnSixTuple", "SixCS", "sixCol"],
];

/// A column of the result.
pub(super) struct Projection {
    term: Term,
    curry_type: String,
}

impl<'a> Translator<'_, 'a> {
    pub(super) fn select(&mut self, select: &Select<'a>) -> Result<Term> {
        let is_star = select.first.items.is_empty() && select.others.is_empty();
        let mut action = if is_star { self.entities(&select.first)? } else { self.tuples(select)? };
        let mut order = Vec::new();
        for (direction, column) in &select.order {
            order.push(call!(self.cdbi(direction), self.reference(column)?));
        }
        action.extend([Term::list(order), Term::maybe(select.limit.map(number))]);
        Ok(Term::joined("(", action, " ", ")"))
    }

    pub(super) fn enter_query(&mut self, query: &Query<'a>) -> Result<Vec<TableUse<'a>>> {
        self.enter(query.tables.iter().map(|table| (&table.name, table.alias.as_ref())))
    }

    /// The action and its arguments, but for order and limit.
    fn entities(&mut self, query: &Query<'a>) -> Result<Vec<Term>> {
        let tables = self.enter_query(query)?;
        let (joins, criteria) = (Term::list(self.joins(query)?), self.criteria(query)?);
        let specifier = self.cdbi(query.specifier).into();
        let numbered = |it: &TableUse| format!("{} {}", self.description(it.entity), it.number);
        let combine = self.cdbi("combineDescriptions");
        let description = match tables.as_slice() {
            [only] => {
                let description = self.description(only.entity).into();
                return Ok(vec![self.cdbi("getEntries").into(), specifier, description, criteria]);
            }
            [a, b] => call!(combine, numbered(a), numbered(b), "(,)", "(\\x'1 -> x'1)"),
            // The third place is filled in before anything can look at it.
            [a, b, c] => call!(
                self.cdbi("addDescription"),
                numbered(c),
                "(\\x'3 (x'1, x'2, _) -> (x'1, x'2, x'3))",
                "(\\(_, _, x'3) -> x'3)",
                call!(
                    combine,
                    numbered(a),
                    numbered(b),
                    "(\\x'1 x'2 -> (x'1, x'2, Prelude.failed))",
                    "(\\(x'1, x'2, _) -> (x'1, x'2))"
                )
            ),
            _ => {
                let text = "`Select *` takes at most three tables";
                return Err(Message::new(query.head.clone(), text).hint("list the columns"));
            }
        };
        Ok(vec![self.cdbi("getEntriesCombined").into(), specifier, description, joins, criteria])
    }

    /// Like `entities`. It leaves the tables of all sides in scope, for `Order By`.
    fn tuples(&mut self, select: &Select<'a>) -> Result<Vec<Term>> {
        let (mut sides, mut all_tables) = (Vec::new(), Scope::default());
        let mut first_type = None;
        for query in [&select.first].into_iter().chain(select.others.iter().map(|(_, it)| it)) {
            let (side, ty) = self.side(query)?;
            let expected = first_type.get_or_insert_with(|| ty.clone());
            if ty != *expected {
                let text = format!("this query selects `{ty}`, but the first selects `{expected}`");
                return Err(Message::new(query.head.clone(), text));
            }
            sides.push(side);
            all_tables.0.append(&mut self.scope.0);
        }
        self.scope = all_tables;
        let [action, ..] = names_for(&select.first)?;
        let operators = select.others.iter().map(|(operator, _)| self.cdbi(operator).into());
        Ok(vec![self.cdbi(action).into(), Term::list(operators), Term::list(sides)])
    }

    /// One query with items, and the type of its rows.
    fn side(&mut self, query: &Query<'a>) -> Result<(Term, String)> {
        let [_, constructor, combiner] = names_for(query)?;
        let tables = self.enter_query(query)?;
        let items = query.items.iter().map(|item| self.item(item));
        let items = items.collect::<Result<Vec<_>>>()?;
        let ty = items.iter().map(|item| item.curry_type.as_str()).collect::<Vec<_>>().join(", ");
        let combiner = (!combiner.is_empty()).then(|| self.cdbi(combiner).into());
        let items = combiner.into_iter().chain(items.into_iter().map(|item| item.term));

        let mut joins = self.joins(query)?;
        let mut clause = None;
        for table in tables.iter().rev() {
            let joined = clause.and_then(|rest| Some(Term::pair(joins.pop()?, rest)));
            let (name, number) = (self.of_entity(table.entity, "Table"), table.number.to_string());
            clause = Some(call!(self.cdbi("TC"), name, number, Term::maybe(joined)));
        }
        let side = call!(
            self.cdbi(constructor),
            self.cdbi(query.specifier),
            Term::joined("(", items, " ", ")"),
            clause.unwrap_or_default(),
            self.criteria(query)?
        );
        Ok((side, ty))
    }

    /// One for each table but the first.
    fn joins(&mut self, query: &Query<'a>) -> Result<Vec<Term>> {
        let join = |on: &Option<Condition<'a>>| match on {
            Some(on) => Ok(call!(self.cdbi("innerJoin"), self.constraint(on)?)),
            None => Ok(self.cdbi("crossJoin").into()),
        };
        query.tables[1..].iter().map(|table| &table.on).map(join).collect()
    }

    fn criteria(&mut self, query: &Query<'a>) -> Result<Term> {
        let filter = self.filter(query.filter.as_ref())?;
        let mut grouping = match &query.having {
            Some(condition) => call!(self.cdbi("having"), self.having(condition)?),
            None => self.cdbi("noHave").into(),
        };
        for (index, column) in query.groups.iter().enumerate().rev() {
            let builder = if index == 0 { "groupBy" } else { "groupByCol" };
            grouping = call!(self.cdbi(builder), self.reference(column)?, grouping);
        }
        let grouping = Term::maybe((!query.groups.is_empty()).then_some(grouping));
        Ok(call!(self.cdbi("Criteria"), filter, grouping))
    }

    fn reference(&mut self, column: &Column) -> Result<Term> {
        let column = self.column(column)?;
        Ok(self.column_value(column))
    }

    pub(super) fn item(&mut self, item: &Item<'a>) -> Result<Projection> {
        let (column, function, result) = match item {
            Item::Case(condition, branches) => return self.case(condition, branches),
            Item::Column(column) => (self.column(column)?, self.cdbi("none").into(), None),
            Item::Aggregate(aggregate) => {
                let specified = |name| call!(self.cdbi(name), self.cdbi(aggregate.specifier));
                let (function, result) = match aggregate.function {
                    Function::Count => (specified("count"), Some(Type::Int)),
                    Function::Sum => (specified("sum"), Some(Type::Float)),
                    Function::Avg => (specified("avg"), Some(Type::Float)),
                    Function::Min => (self.cdbi("minV").into(), None),
                    Function::Max => (self.cdbi("maxV").into(), None),
                };
                (self.aggregated(aggregate)?, function, result)
            }
        };
        let Resolved { table, attribute } = column;
        let curry_type = match result {
            Some(ty) => ty.to_string(),
            None if attribute.is_optional() => format!("Maybe {}", attribute.ty),
            None => attribute.ty.to_string(),
        };
        let description = self.of_entity(table.entity, &format!("{}ColDesc", attribute.name));
        let term = call!(self.cdbi("singleCol"), description, table.number.to_string(), function);
        Ok(Projection { term, curry_type })
    }

    /// The column of an aggregate.
    pub(super) fn aggregated(&mut self, aggregate: &Aggregate) -> Result<Resolved<'a>> {
        let column = self.column(&aggregate.column)?;
        let ty = &column.attribute.ty;
        let needs_numbers = matches!(aggregate.function, Function::Sum | Function::Avg);
        if needs_numbers && !matches!(ty, Type::Int | Type::Float) {
            let text = format!("`Sum` and `Avg` need numbers, and this column has the type `{ty}`");
            return Err(Message::new(aggregate.column.range(), text));
        }
        Ok(column)
    }

    fn case(&mut self, condition: &Condition<'a>, branches: &[Operand; 2]) -> Result<Projection> {
        let condition = call!(self.cdbi("condition"), self.constraint(condition)?);
        let (ty, mut values) = self.operands(branches, None)?;
        let reader = match &ty {
            Type::Key(_) => {
                let range = branches[0].range().start..branches[1].range().end;
                return Err(Message::new(range, "a `Case` cannot give keys"));
            }
            // The library does not export its `caseResultDate`.
            Type::Date => {
                let from = self.job.import("Database.CDBI.Connection");
                format!("({from}SQLTypeDate, \\({from}SQLDate x'1) -> x'1)")
            }
            plain => self.cdbi(&format!("caseResult{plain}")),
        };
        let (then, otherwise) = (values.remove(0), values.remove(0));
        let term = call!(self.cdbi("caseThen"), condition, then, otherwise, reader);
        Ok(Projection { term, curry_type: ty.to_string() })
    }
}

fn names_for(query: &Query) -> Result<[&'static str; 3]> {
    let error = |text| Message::new(query.head.clone(), text);
    let Some(index) = query.items.len().checked_sub(1) else {
        let text = "`Select *` cannot be a side of `Union`, `Intersect` or `Except`";
        return Err(error(text).hint("list the columns"));
    };
    BY_WIDTH.get(index).copied().ok_or_else(|| error("a query can select at most six items"))
}
