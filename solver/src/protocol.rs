//! What a pool and a worker say to each other.
//!
//! A message is a line that holds a word and the lengths of its fields, then the fields. A worker
//! replies to each goal as soon as it is settled, so a fault costs one goal only.

use std::io::{self, BufRead, Read};

use super::{Datatype, Query};

/// No line of lengths, and no field, is longer than this.
const LONGEST: u64 = 1 << 30;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    /// One reply for each goal.
    Prove(Query),
    /// One reply. The first goal is the condition, and the others are the terms to evaluate.
    Values(Query),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Unsat,
    Sat,
    /// What `get-value` printed.
    Model(String),
    OutOfBudget,
    /// Z3 answered `unknown` with budget to spare.
    GaveUp,
    OutOfMemory,
    /// Z3's error message.
    Rejected(String),
}

impl Request {
    /// For all but the first `settled` goals.
    pub(crate) fn prove(query: &Query, settled: usize) -> String {
        Self::encode("prove", query, &query.goals[settled..])
    }

    pub(crate) fn values(context: &str, condition: &str, terms: &[String], rlimit: u32) -> String {
        let query = Query { context: context.to_owned(), rlimit, ..Query::default() };
        Self::encode("values", &query, &[&[condition.to_owned()], terms].concat())
    }

    fn encode(word: &str, query: &Query, goals: &[String]) -> String {
        let numbers = [query.rlimit as usize, query.is_nonlinear.into(), query.datatypes.len()];
        let numbers = numbers.map(|number| number.to_string());
        let datatypes = query.datatypes.iter().flat_map(|it| [&it.name, &it.constructors]);
        let fields = numbers.iter().chain(datatypes).chain([&query.context]).chain(goals);
        message(word, &Vec::from_iter(fields.map(String::as_str)))
    }

    pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Request> {
        let (word, fields) = read_message(input)?;
        let mut fields = fields.into_iter();
        let mut next = || fields.next().ok_or_else(garbage);
        let mut number = || next()?.parse::<u32>().map_err(|_| garbage());
        let (rlimit, is_nonlinear, count) = (number()?, number()? > 0, number()?);
        let datatypes = (0..count).map(|_| Ok(Datatype { name: next()?, constructors: next()? }));
        let (datatypes, context) = (datatypes.collect::<io::Result<_>>()?, next()?);
        let query = Query { context, goals: fields.collect(), rlimit, datatypes, is_nonlinear };
        match word.as_str() {
            "prove" => Ok(Request::Prove(query)),
            "values" => Ok(Request::Values(query)),
            _ => Err(garbage()),
        }
    }
}

impl Reply {
    pub(crate) fn encode(&self) -> String {
        match self {
            Reply::Unsat => message("unsat", &[]),
            Reply::Sat => message("sat", &[]),
            Reply::Model(text) => message("model", &[text]),
            Reply::OutOfBudget => message("budget", &[]),
            Reply::GaveUp => message("unknown", &[]),
            Reply::OutOfMemory => message("memory", &[]),
            Reply::Rejected(text) => message("error", &[text]),
        }
    }

    pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Reply> {
        let (word, mut fields) = read_message(input)?;
        match (word.as_str(), fields.pop(), fields.is_empty()) {
            ("unsat", None, _) => Ok(Reply::Unsat),
            ("sat", None, _) => Ok(Reply::Sat),
            ("model", Some(text), true) => Ok(Reply::Model(text)),
            ("budget", None, _) => Ok(Reply::OutOfBudget),
            ("unknown", None, _) => Ok(Reply::GaveUp),
            ("memory", None, _) => Ok(Reply::OutOfMemory),
            ("error", Some(text), true) => Ok(Reply::Rejected(text)),
            _ => Err(garbage()),
        }
    }

    /// Whether the same request would get this reply again.
    pub(crate) fn is_repeatable(&self) -> bool {
        !matches!(self, Reply::OutOfMemory | Reply::Rejected(_))
    }
}

fn message(word: &str, fields: &[&str]) -> String {
    let mut text = word.to_owned();
    for field in fields {
        text.push(' ');
        text.push_str(&field.len().to_string());
    }
    text.push('\n');
    text.extend(fields.iter().copied());
    text
}

fn read_message(input: &mut impl BufRead) -> io::Result<(String, Vec<String>)> {
    let mut line = String::new();
    input.take(LONGEST).read_line(&mut line)?;
    let mut words = line.strip_suffix('\n').ok_or(io::ErrorKind::UnexpectedEof)?.split(' ');
    let word = words.next().unwrap_or_default().to_owned();
    let lengths: Option<Vec<u64>> =
        words.map(|length| length.parse().ok().filter(|&length| length <= LONGEST)).collect();
    let mut fields = Vec::new();
    for length in lengths.ok_or_else(garbage)? {
        let mut field = String::new();
        if input.take(length).read_to_string(&mut field)? as u64 != length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        fields.push(field);
    }
    Ok((word, fields))
}

fn garbage() -> io::Error {
    io::ErrorKind::InvalidData.into()
}
