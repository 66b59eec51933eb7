//! `Select` and its clauses.

use super::Parser;
use crate::message::Result;
use crate::sql::syntax::{Aggregate, Column, Function, Item, Query, Select, Table, Value};
use crate::sql::token::SqlToken;

const SET_OPERATORS: [(&str, &str); 3] =
    [("Union", "Union"), ("Intersect", "Intersect"), ("Except", "Except")];
const SPECIFIERS: [(&str, &str); 2] = [("Distinct", "Distinct"), ("All", "All")];
const DIRECTIONS: [(&str, &str); 2] = [("Asc", "ascOrder"), ("Desc", "descOrder")];
const FUNCTIONS: [(&str, Function); 5] = [
    ("Count", Function::Count),
    ("Sum", Function::Sum),
    ("Avg", Function::Avg),
    ("Min", Function::Min),
    ("Max", Function::Max),
];
/// Where a column is missing, one of these is likely to come next.
const NO_COLUMNS: [&str; 6] = ["From", "Where", "Having", "And", "Or", "Select"];

impl<'a> Parser<'a> {
    pub(super) fn select(&mut self) -> Result<Select<'a>> {
        let mut select =
            Select { first: self.query()?, others: Vec::new(), order: Vec::new(), limit: None };
        while let Some(operator) = self.eat_one_of(&SET_OPERATORS) {
            select.others.push((operator, self.query()?));
        }
        if self.eat("Order") {
            self.expect("By")?;
            select.order = self.separated(|parser| {
                let column = parser.column()?;
                Ok((parser.eat_one_of(&DIRECTIONS).unwrap_or("ascOrder"), column))
            })?;
        }
        if self.eat("Limit") {
            let SqlToken::Value(Value::Int(limit)) = self.peek(0).kind else {
                return Err(self.expected("an integer"));
            };
            self.position += 1;
            select.limit = Some(limit);
        }
        Ok(select)
    }

    fn query(&mut self) -> Result<Query<'a>> {
        let start = self.start();
        self.expect("Select")?;
        let specifier = self.specifier();
        let items = if self.eat("*") { Vec::new() } else { self.separated(Parser::item)? };
        let head = self.since(start);
        self.expect("From")?;
        let (tables, filter) = (self.tables()?, self.filter()?);
        let (mut groups, mut having) = (Vec::new(), None);
        if self.eat("Group") {
            self.expect("By")?;
            groups = self.separated(Parser::column)?;
            if self.eat("Having") {
                having = Some(self.condition(true)?);
            }
        }
        Ok(Query { head, specifier, items, tables, filter, groups, having })
    }

    fn specifier(&mut self) -> &'static str {
        self.eat_one_of(&SPECIFIERS).unwrap_or("All")
    }

    fn item(&mut self) -> Result<Item<'a>> {
        if let Some(aggregate) = self.aggregate()? {
            return Ok(Item::Aggregate(aggregate));
        }
        if !self.eat("Case") {
            return self.column().map(Item::Column);
        }
        self.expect("When")?;
        let condition = self.condition(false)?;
        self.expect("Then")?;
        let then = self.operand()?;
        self.expect("Else")?;
        let otherwise = self.operand()?;
        self.expect("End")?;
        Ok(Item::Case(condition.into(), [then, otherwise]))
    }

    pub(super) fn aggregate(&mut self) -> Result<Option<Aggregate<'a>>> {
        let start = self.start();
        if self.peek(1).text != "(" {
            return Ok(None);
        }
        let Some(function) = self.eat_one_of(&FUNCTIONS) else { return Ok(None) };
        let (specifier, column) = self.parenthesised(|it| Ok((it.specifier(), it.column()?)))?;
        Ok(Some(Aggregate { function, specifier, column, range: self.since(start) }))
    }

    pub(super) fn column(&mut self) -> Result<Column<'a>> {
        if NO_COLUMNS.iter().any(|keyword| self.at(keyword)) {
            return Err(self.expected("a column"));
        }
        let first = self.name("a column")?;
        if !self.eat(".") {
            return Ok(Column { table: None, name: first });
        }
        Ok(Column { table: Some(first), name: self.name("a column")? })
    }

    fn tables(&mut self) -> Result<Vec<Table<'a>>> {
        let mut tables = vec![self.table()?];
        loop {
            let is_inner = self.at("Inner");
            if self.eat("Inner") || self.eat("Cross") {
                self.expect("Join")?;
            } else if !self.eat(",") {
                return Ok(tables);
            }
            let mut table = self.table()?;
            if is_inner {
                self.expect("On")?;
                table.on = Some(self.condition(false)?);
            }
            tables.push(table);
        }
    }

    fn table(&mut self) -> Result<Table<'a>> {
        let name = self.name("a table")?;
        let alias = if self.eat("As") { Some(self.name("an alias")?) } else { None };
        Ok(Table { name, alias, on: None })
    }
}
