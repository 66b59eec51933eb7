//! `regex`: regular expressions, as calls of the builders that `RegExp` and `RegExpEff` export.
//!
//! A sequence is read from left to right, with the latest atom held back for an operator to take.
//! It starts as the empty expression, and is that again after `*`, `+`, `$` and a capture group.
//! Leaving out the lists of enclosing groups that each builder gets:
//!
//! ```text
//! ab*c      conc eps (conc a (conc (rep b) (conc eps c)))
//! ab|cd     conc eps (conc a (alt b (conc eps (conc c d))))
//! ```
//!
//! So `|` takes only one atom to its left. Programs rely on these terms, since what the libraries
//! capture depends on their shape; where one is not what POSIX would make of it, we warn.

mod bracket;
mod symbol;

use std::mem;
use std::ops::Range;

use crate::cursor::Cursor;
use crate::job::Job;
use crate::message::{MAX_NESTING, Message, Result};
use crate::term::{Term, call};
use symbol::Symbol::{Operator, Plain};
use symbol::{Symbol, Symbols, unclosed};

pub(crate) fn translate(job: &mut Job) -> Result<Term> {
    let mut parser = Parser {
        symbols: Symbols(Cursor::new(job.code)),
        library: job.qualifier_if_needed(&["RegExp", "RegExpEff"]),
        job,
        enclosing: vec![0],
        last_group: 0,
        highest_group: 0,
        depth: 0,
    };
    let whole = parser.sequence(None)?;
    Ok(call!(parser.name("captureG"), "0", whole))
}

struct Parser<'j, 'a> {
    job: &'j mut Job<'a>,
    symbols: Symbols<'a>,
    library: String,
    /// The numbers of the capture groups that are open, outermost first.
    enclosing: Vec<usize>,
    /// The next capture group gets the number after this.
    last_group: usize,
    highest_group: usize,
    depth: usize,
}

/// A sequence as far as it is read.
struct Sequence {
    /// Calls that lack their last argument, which is all that follows.
    head: Term,
    /// What closes each of them.
    closings: Vec<&'static str>,
    /// `None` is the empty expression.
    held: Option<Term>,
    /// The atoms and anchors since the start, or since the last `|`.
    length: usize,
    /// A `^` has been read, and takes effect with the next symbol.
    is_anchored: bool,
    /// Groups after the first `|`, `{…}` or `<…>` do not count once the parenthesis is closed.
    counted_groups: Option<usize>,
}

impl Parser<'_, '_> {
    /// Reads to the end, or past the `)` that closes the parenthesis at `opening`.
    fn sequence(&mut self, opening: Option<Range<usize>>) -> Result<Term> {
        let mut sequence = Sequence {
            head: Term::default(),
            closings: Vec::new(),
            held: None,
            length: 0,
            is_anchored: false,
            counted_groups: None,
        };
        loop {
            match (self.symbols.next(), &opening) {
                (None, None) | (Some((Operator(')'), _)), Some(_)) => break,
                (None, Some(opening)) => return Err(unclosed('(', opening.clone())),
                (Some((symbol, range)), _) => self.step(&mut sequence, symbol, range)?,
            }
        }
        self.last_group = sequence.counted_groups.unwrap_or(self.last_group);
        self.anchor(&mut sequence);
        let last = self.release(&mut sequence);
        sequence.head.push(last);
        sequence.closings.iter().rev().for_each(|closing| sequence.head.push(*closing));
        Ok(sequence.head)
    }

    fn step(&mut self, sequence: &mut Sequence, symbol: Symbol, range: Range<usize>) -> Result<()> {
        if matches!(symbol, Operator('|' | '{' | '?' | '<')) {
            sequence.counted_groups.get_or_insert(self.last_group);
        }
        match symbol {
            Operator('|') => self.alternative(sequence, range),
            Operator(operator @ ('*' | '+' | '$')) => {
                let operand = self.operand(sequence, operator, range);
                let term = match operator {
                    '*' => self.build("rep", [operand]),
                    '+' => self.build("pl", [operand]),
                    _ => self.build("end", [operand, "False".into()]),
                };
                self.append(sequence, term);
            }
            Operator(operator @ ('?' | '{')) => {
                let (least, most) = match operator {
                    '?' => ("0".into(), "1".into()),
                    _ => self.bounds(range.clone())?,
                };
                let operand = self.operand(sequence, operator, self.symbols.0.since(range.start));
                sequence.held = Some(self.build("times", [least, most, operand]));
            }
            Operator('^') => {
                self.flush(sequence);
                sequence.is_anchored = true;
                sequence.length += 1;
            }
            Plain('/') if self.symbols.eat(Operator('(')) => {
                self.flush(sequence);
                let group = self.capture_group(self.symbols.0.since(range.start))?;
                self.append(sequence, group);
                sequence.length += 1;
            }
            _ => {
                self.flush(sequence);
                sequence.held = Some(self.atom(symbol, range)?);
                sequence.length += 1;
            }
        }
        Ok(())
    }

    fn atom(&mut self, symbol: Symbol, range: Range<usize>) -> Result<Term> {
        Ok(match symbol {
            Plain(c) => {
                if c == '\\' && range.len() == 1 {
                    self.warn_of_backslash(range);
                }
                self.build("literal", [Term::char(c)])
            }
            Operator('.') => self.build("anyL", []),
            Operator('(') => self.parenthesis(range)?,
            Operator('<') => {
                let symbol = self.symbols.embedded(range)?;
                self.build("literal", [symbol])
            }
            Operator('[') => {
                let name = if self.symbols.eat(Operator('^')) { "negBracket" } else { "bracket" };
                let items = bracket::items(self.job, &mut self.symbols, range)?;
                self.build(name, [items])
            }
            Operator(closing) => {
                let hint = if self.job.code[..range.start].ends_with(":]") {
                    "a class has single brackets, as in `[:digit:]`".into()
                } else {
                    format!("write `\\{closing}` for the character")
                };
                return Err(
                    Message::new(range, format!("this `{closing}` closes nothing")).hint(hint)
                );
            }
        })
    }

    fn parenthesis(&mut self, opening: Range<usize>) -> Result<Term> {
        if self.depth == MAX_NESTING {
            return Err(Message::too_deep(opening));
        }
        self.depth += 1;
        let inside = self.sequence(Some(opening))?;
        self.depth -= 1;
        Ok(inside)
    }

    fn capture_group(&mut self, opening: Range<usize>) -> Result<Term> {
        self.last_group += 1;
        let number = self.last_group;
        if number <= self.highest_group {
            let text = format!("this group has the number {number}, as an earlier one has");
            self.job.warn(Message::new(opening.clone(), text).hint(
                "a group that follows `|`, `?`, `{…}` or `<…>` in parentheses is not counted outside them",
            ));
        }
        self.highest_group = self.highest_group.max(number);
        self.enclosing.push(number);
        let inside = self.parenthesis(opening.clone())?;
        self.enclosing.pop();
        if !self.symbols.eat(Plain('/')) {
            return Err(Message::new(opening, "this capture group does not end in `)/`")
                .hint("write `[/]` for a slash before a parenthesis"));
        }
        Ok(call!(self.name("captureG"), number.to_string(), inside))
    }

    /// Reads the `n,m}` after the brace at `opening`.
    fn bounds(&mut self, opening: Range<usize>) -> Result<(Term, Term)> {
        let cursor = &mut self.symbols.0;
        let inside = cursor.take_while(|c| c != '}');
        if !cursor.eat("}") {
            return Err(unclosed('{', opening));
        }
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let range = cursor.since(opening.start);
        let (Ok(least), Ok(most)) = (least.trim().parse::<u64>(), most.trim().parse::<u64>())
        else {
            return Err(Message::new(range, "expected a count, as in `{3}` or `{2,4}`"));
        };
        if least > most {
            self.job.warn(Message::new(range, "the lower bound is above the upper"));
        }
        Ok((least.to_string().into(), most.to_string().into()))
    }

    fn alternative(&mut self, sequence: &mut Sequence, range: Range<usize>) {
        let takes_all = sequence.length == usize::from(sequence.held.is_some());
        if !takes_all {
            let text = match sequence.held {
                Some(_) => "the left side of this `|` is only the atom just before it",
                None => {
                    "the left side of this `|` is empty, after `*`, `+`, `$` or a capture group"
                }
            };
            let hint = "put the left side in parentheses, as in `(ab)|cd`";
            self.job.warn(Message::new(range, text).hint(hint));
        }
        self.anchor(sequence);
        let left = self.release(sequence);
        self.open(sequence, "alt", Some(left), ")");
        sequence.length = 0;
    }

    /// The atom that a postfix operator takes.
    fn operand(&mut self, sequence: &mut Sequence, operator: char, range: Range<usize>) -> Term {
        if sequence.held.is_none() && (operator != '$' || sequence.length > 0) {
            let text = format!("`{}` applies to nothing here", &self.job.code[range.clone()]);
            let hint = "put what it should apply to in parentheses, as in `(/(a)/)*`";
            self.job.warn(Message::new(range, text).hint(hint));
        }
        self.release(sequence)
    }

    fn warn_of_backslash(&mut self, range: Range<usize>) {
        let hint = "only operators, `-`, `\\`, a tab and a line end can be escaped; \
                    write `<'\\n'>` for a line end and `[:digit:]` for a digit";
        self.job.warn(Message::new(range, "this backslash stands for itself").hint(hint));
    }

    /// Writes out the atom that is held.
    fn flush(&self, sequence: &mut Sequence) {
        let held = self.release(sequence);
        self.append(sequence, held);
    }

    fn append(&self, sequence: &mut Sequence, term: Term) {
        self.open(sequence, "conc", Some(term), ")");
        self.anchor(sequence);
    }

    fn anchor(&self, sequence: &mut Sequence) {
        if mem::take(&mut sequence.is_anchored) {
            self.open(sequence, "start", None, " False)");
        }
    }

    fn release(&self, sequence: &mut Sequence) -> Term {
        sequence.held.take().unwrap_or_else(|| call!(self.name("eps"), "[0]"))
    }

    fn open(
        &self,
        sequence: &mut Sequence,
        name: &str,
        first: Option<Term>,
        closing: &'static str,
    ) {
        let parts = [self.name(name), self.groups()].into_iter().chain(first);
        sequence.head.push(Term::joined("(", parts, " ", " "));
        sequence.closings.push(closing);
    }

    fn build<const N: usize>(&self, name: &str, arguments: [Term; N]) -> Term {
        Term::joined("(", [self.name(name), self.groups()].into_iter().chain(arguments), " ", ")")
    }

    fn groups(&self) -> Term {
        Term::list(self.enclosing.iter().map(|number| number.to_string().into()))
    }

    fn name(&self, builder: &str) -> Term {
        format!("{}{builder}", self.library).into()
    }
}
