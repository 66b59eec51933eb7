//! The conditions of `Where`, `On`, `When` and `Having`.

use super::Parser;
use crate::message::Result;
use crate::sql::syntax::{Condition, Connective, Operand};
use crate::sql::token::SqlToken;

const CONNECTIVES: [(&str, &str); 2] = [("And", "And"), ("Or", "Or")];
const COMPARISONS: [(&str, &str); 7] = [
    ("=", "equal"),
    ("!=", "notEqual"),
    ("<", "lessThan"),
    ("<=", "lessThanEqual"),
    (">", "greaterThan"),
    (">=", "greaterThanEqual"),
    ("Like", "like"),
];

impl<'a> Parser<'a> {
    pub(super) fn condition(&mut self, in_having: bool) -> Result<Condition<'a>> {
        let mut chain = Vec::new();
        loop {
            let (atom, range) = (self.atom(in_having)?, self.peek(0).range.clone());
            match self.eat_one_of(&CONNECTIVES) {
                Some(name) => chain.push((atom, Connective { name, range })),
                None if chain.is_empty() => return Ok(atom),
                None => return Ok(Condition::Chain(chain, atom.into())),
            }
        }
    }

    fn atom(&mut self, in_having: bool) -> Result<Condition<'a>> {
        if self.at("(") {
            self.parenthesised(|parser| parser.condition(in_having))
        } else if self.at("Not") {
            self.nested(|parser| parser.negation(in_having))
        } else if self.eat("Exists") {
            Ok(Condition::Exists(self.parenthesised(Parser::select)?.into()))
        } else if self.eat("Satisfies") {
            let (left, role) = (self.name("a table or alias")?, self.name("a role")?);
            Ok(Condition::Satisfies { left, role, right: self.name("a table or alias")? })
        } else if let Some(aggregate) = self.aggregate()? {
            Ok(Condition::AggregateTest(aggregate, self.comparison()?, self.operand()?))
        } else {
            self.test()
        }
    }

    /// After `Having`, a `Not` takes all that follows.
    fn negation(&mut self, in_having: bool) -> Result<Condition<'a>> {
        let keyword = self.peek(0).range.clone();
        self.expect("Not")?;
        let (mut operand, range) = (self.atom(in_having)?, self.peek(0).range.clone());
        let connective = if in_having { self.eat_one_of(&CONNECTIVES) } else { None };
        if let Some(name) = connective {
            let rest = self.condition(in_having)?;
            operand = Condition::Chain(vec![(operand, Connective { name, range })], rest.into());
        }
        Ok(Condition::Not { keyword, operand: operand.into(), takes_a_chain: connective.is_some() })
    }

    fn test(&mut self) -> Result<Condition<'a>> {
        let mut operands = vec![self.operand()?];
        if self.eat("In") {
            operands.extend(self.literals()?.into_iter().map(Operand::Literal));
            return Ok(Condition::In(operands));
        }
        let test = if let Some(test) = self.eat_one_of(&[("Is", "isNull"), ("Not", "isNotNull")]) {
            self.expect("Null")?;
            test
        } else if self.eat("Between") {
            operands.push(self.operand()?);
            self.expect("And")?;
            operands.push(self.operand()?);
            "between"
        } else {
            let comparison = self.comparison()?;
            operands.push(self.operand()?);
            comparison
        };
        Ok(Condition::Test(test, operands))
    }

    fn comparison(&mut self) -> Result<&'static str> {
        self.eat_one_of(&COMPARISONS).ok_or_else(|| self.expected("a comparison"))
    }

    pub(super) fn operand(&mut self) -> Result<Operand<'a>> {
        match self.peek(0).kind {
            SqlToken::Word => self.column().map(Operand::Column),
            SqlToken::Value(_) => self.literal().map(Operand::Literal),
            _ => Err(self.expected("a column or a value")),
        }
    }
}
