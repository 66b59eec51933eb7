//! Operations on terms of any type: those of `System.IO.Unsafe`, and the package `read-legacy`.
//!
//! They write a term in prefix notation, with each application in parentheses:
//! `(Node (Just (-1)) [(1,'a')] "text" _7)`. There `_7` is a free variable.

use std::cmp::Ordering;
use std::fmt::Write;

use flatcurry_parse::mangling::{is_operator, tuple_size};
use flatcurry_parse::{QName, with_stack};

use super::{External, function};
use crate::code::Routine;
use crate::machine::{Flow, Machine};
use crate::read::{Input, read_declared};
use crate::value::Value;
use crate::word::{ObjectKind, Word, known};

/// An unevaluated expression may be cyclic.
const EXPRESSION_NODES: usize = 10_000;

pub(super) const ALL: &[External] = &[
    function("System.IO.Unsafe.prim_isVar", 1, |m, args| {
        Ok(Word::bool(m.heap.is(args[0], ObjectKind::FREE)))
    })
    .evaluating_by(Routine::Identity),
    function("System.IO.Unsafe.prim_identicalVar", 2, |m, args| {
        Ok(Word::bool(args[0] == args[1] && m.heap.is(args[0], ObjectKind::FREE)))
    })
    .evaluating_by(Routine::Identity),
    function("System.IO.Unsafe.prim_isGround", 1, is_ground).lazy_in_last_argument(),
    function("CurryPact.isGround", 1, is_ground).lazy_in_last_argument(),
    function("System.IO.Unsafe.compareAnyTerm", 2, compare).evaluating_by(Routine::NormalForm),
    function("System.IO.Unsafe.prim_showAnyTerm", 1, |m, args| Ok(show(m, args[0], usize::MAX)))
        .evaluating_by(Routine::NormalForm),
    function("System.IO.Unsafe.showAnyExpression", 1, |m, args| {
        Ok(show(m, args[0], EXPRESSION_NODES))
    })
    .lazy_in_last_argument(),
    function("System.IO.Unsafe.prim_readsAnyUnqualifiedTerm", 2, read),
    function("ReadShowTerm.prim_showTerm", 1, |m, args| Ok(show(m, args[0], usize::MAX))),
    function("ReadShowTerm.prim_readsUnqualifiedTerm", 2, read),
];

/// Of a term in normal form.
fn is_ground(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let mut pending = vec![args[0]];
    while let Some(next) = pending.pop() {
        let next = machine.heap.resolve(next);
        if next.is_suspension() {
            return Ok(Word::FALSE);
        }
        pending.extend(machine.heap.constructor_fields(next).iter().rev());
    }
    Ok(Word::TRUE)
}

/// Constructors are in the order of their declaration. Variables come before them, in the order of
/// their addresses, which holds until the next collection.
fn compare(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let heap = &machine.heap;
    let mut order = Ordering::Equal;
    let mut pending = vec![(args[0], args[1])];
    while order.is_eq()
        && let Some((a, b)) = pending.pop()
    {
        let (a, b) = (heap.resolve(a), heap.resolve(b));
        order = if a.is_suspension() || b.is_suspension() {
            (!a.is_suspension(), a.0).cmp(&(!b.is_suspension(), b.0))
        } else if let (Some(a), Some(b)) = (heap.as_float(a), heap.as_float(b)) {
            a.total_cmp(&b)
        } else if a.is_int() || heap.is(a, ObjectKind::BIG) {
            heap.as_integer(a).cmp(&heap.as_integer(b))
        } else if a.is_char() {
            a.code().cmp(&b.code())
        } else {
            heap.constructor_of(a).cmp(&heap.constructor_of(b))
        };
        let pairs = heap.constructor_fields(a).iter().zip(heap.constructor_fields(b));
        pending.extend(pairs.rev().map(|(&a, &b)| (a, b)));
    }
    let name = match order {
        Ordering::Less => "LT",
        Ordering::Equal => "EQ",
        Ordering::Greater => "GT",
    };
    machine.construct("Prelude", name, &[])
}

fn show(machine: &mut Machine<'_>, term: Word, nodes: usize) -> Word {
    let mut text = String::new();
    write_term(&machine.reader().read(term, nodes), &mut text);
    machine.heap.string(&text)
}

fn write_term(term: &Value, text: &mut String) {
    with_stack(|| match term {
        Value::List(items) if items.is_empty() || term.as_text().is_none() => {
            write_all(items, ["[", ",", "]"], text);
        }
        Value::Cons(name, args) if tuple_size(*name) == Some(args.len()) => {
            write_all(args, ["(", ",", ")"], text);
        }
        Value::Cons(name, args) | Value::Apply(name, args) => {
            let name = name.name.as_str();
            let name = if is_operator(name) { format!("({name})") } else { name.into() };
            if args.is_empty() {
                text.push_str(&name);
            } else {
                write_all(args, [&format!("({name} "), " ", ")"], text);
            }
        }
        Value::Free(number) => drop(write!(text, "_{number}")),
        literal => match literal.to_string() {
            negative if negative.starts_with('-') => drop(write!(text, "({negative})")),
            shown => text.push_str(&shown),
        },
    });
}

fn write_all(terms: &[Value], [open, separator, close]: [&str; 3], text: &mut String) {
    text.push_str(open);
    for (index, term) in terms.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { separator });
        write_term(term, text);
    }
    text.push_str(close);
}

/// The arguments are the modules whose constructors may occur, and the text.
fn read(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let (heap, code) = (&machine.heap, machine.code);
    let modules =
        Vec::from_iter(heap.elements(args[0]).map(|it| heap.text(it)).chain(["Prelude".into()]));
    let declared = |name: &str| {
        modules.iter().find_map(|module| {
            let name = QName::new(module, name);
            let &id = code.constructor_ids.get(&name)?;
            Some((name, code.constructors[id as usize].arity))
        })
    };
    let mut input = Input::in_heap(heap, args[1]);
    let (Some(term), Some(rest)) = (read_declared(&mut input, &declared), input.rest_in_heap())
    else {
        return Ok(Word::NIL);
    };
    let Ok(term) = machine.load_with_new_variables(&term) else { return Ok(Word::NIL) };
    let pair = machine.heap.construct(known::PAIR, &[term, rest]);
    Ok(machine.heap.construct(known::CONS, &[pair, Word::NIL]))
}
