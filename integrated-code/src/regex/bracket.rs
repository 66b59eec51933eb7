//! The inside of `[…]`.
//!
//! ```text
//! [a-z_]      [(Right ('a', 'z')), (Left '_')]
//! ```

use std::ops::Range;

use super::symbol::{Symbol, Symbols, unclosed};
use crate::job::Job;
use crate::message::{Message, Result};
use crate::term::{Term, call};

/// Each class with the bounds of its ranges, in pairs.
const CLASSES: [(&str, &str); 12] = [
    ("alnum", "AZaz09"),
    ("alpha", "AZaz"),
    ("blank", "  \t\t"),
    ("cntrl", "\0\x1f\x7f\x7f"),
    ("digit", "09"),
    ("graph", "!~"),
    ("lower", "az"),
    ("print", " ~"),
    ("punct", "!/:@[`{~"),
    ("space", "  \t\r"),
    ("upper", "AZ"),
    ("xdigit", "AFaf09"),
];

struct Member {
    term: Term,
    /// `None` for embedded Curry.
    symbol: Option<Symbol>,
    range: Range<usize>,
}

/// Reads up to the `]` that closes the `[` at `opening`.
pub(super) fn items(job: &mut Job, symbols: &mut Symbols, opening: Range<usize>) -> Result<Term> {
    for (name, bounds) in CLASSES {
        if symbols.0.eat(&format!(":{name}:]")) {
            let range = |pair: &[u8]| range(Term::char(pair[0].into()), Term::char(pair[1].into()));
            return Ok(Term::list(bounds.as_bytes().chunks(2).map(range)));
        }
    }
    let members = members(job, symbols, opening)?;
    let (mut items, mut rest) = (Vec::new(), members.as_slice());
    while let [first, others @ ..] = rest {
        rest = others;
        if let [dash, last, others @ ..] = others
            && dash.symbol == Some(Symbol::Plain('-'))
            && is_range(job, first, dash, last)
        {
            items.push(range(first.term.clone(), last.term.clone()));
            rest = others;
        } else {
            items.push(call!("Left", first.term.clone()));
        }
    }
    Ok(Term::list(items))
}

fn range(first: Term, last: Term) -> Term {
    call!("Right", Term::pair(first, last))
}

fn members(job: &mut Job, symbols: &mut Symbols, opening: Range<usize>) -> Result<Vec<Member>> {
    let mut members = Vec::new();
    loop {
        let (symbol, range) = symbols.next().ok_or_else(|| unclosed('[', opening.clone()))?;
        let member = |symbol: Symbol| Member {
            term: Term::char(symbol.char()),
            symbol: Some(symbol),
            range: range.clone(),
        };
        match symbol {
            Symbol::Operator(']') if !members.is_empty() => return Ok(members),
            Symbol::Operator('<') => {
                let term = symbols.embedded(range.clone())?;
                members.push(Member { term, symbol: None, range: symbols.0.since(range.start) });
            }
            Symbol::Operator('?') => {
                let text = "in brackets, `?` stands for the five characters of `{0,1}`";
                job.warn(Message::new(range.clone(), text).hint("write `\\?` for a question mark"));
                members.push(member(Symbol::Operator('{')));
                members.extend("0,1".chars().map(Symbol::Plain).map(member));
                members.push(member(Symbol::Operator('}')));
            }
            _ => members.push(member(symbol)),
        }
    }
}

fn is_range(job: &mut Job, first: &Member, dash: &Member, last: &Member) -> bool {
    let whole = first.range.start..last.range.end;
    for bound in [first, last] {
        if let Some(Symbol::Operator(operator)) = bound.symbol {
            let text = format!("this is no range, since its bound `{operator}` is an operator");
            job.warn(Message::new(whole, text).hint(format!("write `\\{operator}`")));
            return false;
        }
    }
    let is_escaped = dash.range.len() > 1;
    if is_escaped {
        job.warn(
            Message::new(whole, "this is a range, though its `-` is escaped")
                .hint("put the `-` last in the brackets"),
        );
    }
    true
}
