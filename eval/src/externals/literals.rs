//! Showing and reading literals.

use flatcurry_parse::Float;

use super::{External, function};
use crate::heap::Heap;
use crate::machine::{Flow, Machine};
use crate::read::Input;
use crate::word::{Word, known};

pub(super) const ALL: &[External] = &[
    function("Prelude.prim_showIntLiteral", 1, show_int),
    function("Prelude.prim_showFloatLiteral", 1, show_float),
    function("Prelude.prim_showCharLiteral", 1, show_char),
    function("Prelude.prim_showStringLiteral", 1, show_string),
    function("Prelude.prim_readNatLiteral", 1, |m, args| {
        Ok(read(m, args[0], |input| input.natural(), |heap, value| heap.integer(&value)))
    }),
    function("Prelude.prim_readFloatLiteral", 1, |m, args| {
        Ok(read(m, args[0], |input| input.float(), Heap::float))
    }),
    function("Prelude.prim_readCharLiteral", 1, |m, args| {
        Ok(read(m, args[0], |input| input.char_literal(), |_, code| Word::char(code)))
    }),
    function("Prelude.prim_readStringLiteral", 1, |m, args| {
        let store = |heap: &mut Heap, codes: Vec<u32>| heap.list(codes.into_iter().map(Word::char));
        Ok(read(m, args[0], |input| input.string_literal(), store))
    }),
];

fn show_int(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let digits = match args[0] {
        small if small.is_int() => small.as_int().to_string(),
        large => machine.heap.as_integer(large).to_string(),
    };
    Ok(machine.heap.string(&digits))
}

fn show_float(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let value = Float::new(super::float(machine, args[0]));
    Ok(machine.heap.string(&value.to_string()))
}

fn show_char(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    Ok(machine.heap.string(&flatcurry_parse::show_char(args[0].code())))
}

fn show_string(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let literal = flatcurry_parse::show_string(machine.heap.elements(args[0]).map(Word::code));
    Ok(machine.heap.string(&literal))
}

/// A list of the literal at the start of `string` and the rest, or an empty one.
fn read<T>(
    machine: &mut Machine<'_>,
    string: Word,
    parse: impl FnOnce(&mut Input) -> Option<T>,
    store: impl FnOnce(&mut Heap, T) -> Word,
) -> Word {
    let mut input = Input::in_heap(&machine.heap, string);
    let (Some(value), Some(rest)) = (parse(&mut input), input.rest_in_heap()) else {
        return Word::NIL;
    };
    let value = store(&mut machine.heap, value);
    let pair = machine.heap.construct(known::PAIR, &[value, rest]);
    machine.heap.construct(known::CONS, &[pair, Word::NIL])
}
