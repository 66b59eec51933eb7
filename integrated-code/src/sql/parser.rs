//! Parses statements by recursive descent.

mod conditions;
mod queries;

use std::ops::Range;

use super::syntax::{Assignment, Condition, Embedded, Literal, Name, Row, Statement, Value};
use super::token::{self, SqlToken, Token};
use crate::message::{MAX_NESTING, Message, Result};

const CONTROL: [(&str, &str); 3] =
    [("Begin", "begin"), ("Commit", "commit"), ("Rollback", "rollback")];

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
}

pub(super) fn statements(code: &str) -> Result<Vec<Statement<'_>>> {
    Parser { tokens: token::tokens(code)?, position: 0, depth: 0 }.statements_up_to("")
}

impl<'a> Parser<'a> {
    fn statements_up_to(&mut self, end: &str) -> Result<Vec<Statement<'a>>> {
        let mut statements = Vec::new();
        loop {
            statements.push(self.statement()?);
            self.expect(";")?;
            if self.peek(0).text == end {
                return Ok(statements);
            }
        }
    }

    fn statement(&mut self) -> Result<Statement<'a>> {
        let start = self.start();
        if self.at("Select") {
            Ok(Statement::Select(self.select()?.into()))
        } else if self.eat("Insert") {
            self.insert()
        } else if self.eat("Update") {
            self.update()
        } else if self.eat("Delete") {
            self.expect("From")?;
            Ok(Statement::Delete { table: self.name("a table")?, filter: self.filter()? })
        } else if self.eat("In") {
            self.expect("Transaction")?;
            let keywords = self.since(start);
            let statements = self.parenthesised(|parser| parser.statements_up_to(")"))?;
            Ok(Statement::InTransaction { keywords, statements })
        } else {
            let action = self.eat_one_of(&CONTROL);
            action.map(Statement::Control).ok_or_else(|| self.expected("a statement"))
        }
    }

    fn insert(&mut self) -> Result<Statement<'a>> {
        self.expect("Into")?;
        let table = self.name("a table")?;
        let mut columns = None;
        if self.at("(") {
            columns = Some(self.parenthesised(|it| it.separated(|it| it.name("a column")))?);
        }
        self.expect("Values")?;
        Ok(Statement::Insert { table, columns, rows: self.separated(Parser::row)? })
    }

    fn row(&mut self) -> Result<Row<'a>> {
        if let Some(entity) = self.eat_embedded() {
            return Ok(Row::Entity(entity));
        }
        let start = self.start();
        Ok(Row::Values(self.literals()?, self.since(start)))
    }

    fn update(&mut self) -> Result<Statement<'a>> {
        let table = self.name("a table")?;
        self.expect("Set")?;
        if let Some(entity) = self.eat_embedded() {
            return Ok(Statement::Replace { table, entity });
        }
        let mut assignments = vec![self.assignment()?];
        while self.eat(",") || self.peek(1).text == "=" {
            assignments.push(self.assignment()?);
        }
        Ok(Statement::Update { table, assignments, filter: self.filter()? })
    }

    fn assignment(&mut self) -> Result<Assignment<'a>> {
        let column = self.name("a column")?;
        self.expect("=")?;
        Ok((column, self.literal()?))
    }

    fn filter(&mut self) -> Result<Option<Condition<'a>>> {
        if self.eat("Where") { self.condition(false).map(Some) } else { Ok(None) }
    }

    fn literals(&mut self) -> Result<Vec<Literal<'a>>> {
        self.parenthesised(|parser| parser.separated(Parser::literal))
    }

    fn literal(&mut self) -> Result<Literal<'a>> {
        let Token { kind: SqlToken::Value(value), range, .. } = self.peek(0).clone() else {
            return Err(self.expected("a value"));
        };
        self.position += 1;
        Ok(Literal { value, range })
    }

    fn name(&mut self, what: &str) -> Result<Name<'a>> {
        let Token { kind: SqlToken::Word, text, range } = self.peek(0).clone() else {
            return Err(self.expected(what));
        };
        self.position += 1;
        Ok(Name { text, range })
    }

    fn separated<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn parenthesised<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expect("(")?;
        let parsed = self.nested(inside)?;
        self.expect(")")?;
        Ok(parsed)
    }

    /// Every cycle in the grammar passes through here.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_NESTING {
            return Err(Message::too_deep(self.peek(0).range.clone()));
        }
        self.depth += 1;
        let parsed = inside(self);
        self.depth -= 1;
        parsed
    }

    fn peek(&self, ahead: usize) -> &Token<'a> {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    /// Whether the keyword or symbol `word` comes next.
    fn at(&self, word: &str) -> bool {
        self.peek(0).text.eq_ignore_ascii_case(word)
    }

    fn eat_embedded(&mut self) -> Option<Embedded> {
        let SqlToken::Value(Value::Embedded(embedded)) = self.peek(0).kind.clone() else {
            return None;
        };
        self.position += 1;
        Some(embedded)
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_there = self.at(word);
        self.position += usize::from(is_there);
        is_there
    }

    /// The meaning of the next word, if `words` has it.
    fn eat_one_of<T: Copy>(&mut self, words: &[(&str, T)]) -> Option<T> {
        words.iter().find(|(word, _)| self.eat(word)).map(|(_, meaning)| *meaning)
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expected(&self, what: &str) -> Message {
        let Token { kind, text, range } = self.peek(0);
        let text = match kind {
            SqlToken::End => format!("expected {what}, but the quotation ends"),
            _ => format!("expected {what}, found `{text}`"),
        };
        Message::new(range.clone(), text)
    }

    fn start(&self) -> usize {
        self.peek(0).range.start
    }

    /// Up to the end of the last token that was read.
    fn since(&self, start: usize) -> Range<usize> {
        start..self.tokens[self.position - 1].range.end
    }
}
