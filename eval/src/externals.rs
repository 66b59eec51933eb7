//! The external operations that are plain Rust functions on evaluated arguments.

mod actions;
mod literals;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use crate::io::{Mode, STDERR, STDIN, STDOUT};
use crate::machine::{Flow, Machine};
use crate::word::{Kind, Word};

pub(crate) const MAX_ARITY: usize = 3;

type Run = fn(&mut Machine<'_>, &[Word]) -> Flow<Word>;

pub(crate) struct External {
    name: &'static str,
    pub(crate) arity: usize,
    /// How many arguments, from the first, it gets in normal form and without free variables.
    pub(crate) evaluated: usize,
    /// Whether its type ends in `IO a`. Then `run` performs the action, and returns the `a`.
    pub(crate) is_action: bool,
    pub(crate) run: Run,
}

pub(crate) fn find(name: &str) -> Option<(u16, &'static External)> {
    (0..).zip(ALL).find(|(_, external)| external.name == name)
}

const fn function(name: &'static str, arity: usize, run: Run) -> External {
    External { name, arity, evaluated: arity, is_action: false, run }
}

const fn action(name: &'static str, arity: usize, run: Run) -> External {
    External { is_action: true, ..function(name, arity, run) }
}

/// Its last argument stays as it is.
const fn storing(name: &'static str, arity: usize, run: Run) -> External {
    External { evaluated: arity - 1, ..action(name, arity, run) }
}

macro_rules! on_floats {
    ($name:literal, $method:ident) => {
        function($name, 1, |m, args| Ok(m.heap.float(float(m, args[0]).$method())))
    };
}

pub(crate) const ALL: &[External] = &[
    function("Prelude.prim_showIntLiteral", 1, literals::show_int),
    function("Prelude.prim_showFloatLiteral", 1, literals::show_float),
    function("Prelude.prim_showCharLiteral", 1, literals::show_char),
    function("Prelude.prim_showStringLiteral", 1, literals::show_string),
    function("Prelude.prim_readNatLiteral", 1, literals::read_natural),
    function("Prelude.prim_readFloatLiteral", 1, literals::read_float),
    function("Prelude.prim_readCharLiteral", 1, literals::read_char),
    function("Prelude.prim_readStringLiteral", 1, literals::read_string),
    function("Prelude.prim_truncateFloat", 1, |m, args| whole(m, float(m, args[0]).trunc())),
    function("Prelude.prim_roundFloat", 1, |m, args| whole(m, float(m, args[0]).round())),
    on_floats!("Prelude.prim_expFloat", exp),
    on_floats!("Prelude.prim_logFloat", ln),
    on_floats!("Prelude.prim_sqrtFloat", sqrt),
    on_floats!("Prelude.prim_sinFloat", sin),
    on_floats!("Prelude.prim_cosFloat", cos),
    on_floats!("Prelude.prim_tanFloat", tan),
    on_floats!("Prelude.prim_asinFloat", asin),
    on_floats!("Prelude.prim_acosFloat", acos),
    on_floats!("Prelude.prim_atanFloat", atan),
    on_floats!("Prelude.prim_sinhFloat", sinh),
    on_floats!("Prelude.prim_coshFloat", cosh),
    on_floats!("Prelude.prim_tanhFloat", tanh),
    on_floats!("Prelude.prim_asinhFloat", asinh),
    on_floats!("Prelude.prim_acoshFloat", acosh),
    on_floats!("Prelude.prim_atanhFloat", atanh),
    action("Prelude.getChar", 0, |m, _| actions::get_char(m, STDIN)),
    action("Prelude.prim_putChar", 1, |m, args| actions::put_char(m, STDOUT, args[0])),
    action("Prelude.prim_readFile", 1, actions::read_file),
    action("Prelude.prim_writeFile", 2, |m, args| actions::write_file(m, args, Mode::Write)),
    action("Prelude.prim_appendFile", 2, |m, args| actions::write_file(m, args, Mode::Append)),
    function("System.IO.stdin", 0, |_, _| Ok(Word::count(STDIN as u64))),
    function("System.IO.stdout", 0, |_, _| Ok(Word::count(STDOUT as u64))),
    function("System.IO.stderr", 0, |_, _| Ok(Word::count(STDERR as u64))),
    function("System.IO.handle_eq", 2, |_, args| Ok(Word::bool(args[0] == args[1]))),
    action("System.IO.prim_openFile", 2, actions::open_file),
    action("System.IO.prim_hClose", 1, |m, args| actions::close(m, handle(args))),
    action("System.IO.prim_hFlush", 1, |m, args| actions::flush(m, handle(args))),
    action("System.IO.prim_hIsEOF", 1, |m, args| actions::is_at_end(m, handle(args))),
    action("System.IO.prim_hSeek", 3, |m, args| actions::seek(m, handle(args), args[1], args[2])),
    action("System.IO.prim_hGetChar", 1, |m, args| actions::get_char(m, handle(args))),
    action("System.IO.prim_hPutChar", 2, |m, args| actions::put_char(m, handle(args), args[1])),
    action("System.IO.prim_hIsReadable", 1, |m, args| actions::is_readable(m, handle(args))),
    action("System.IO.prim_hIsWritable", 1, |m, args| actions::is_writable(m, handle(args))),
    action("System.Environment.getArgs", 0, |_, _| Ok(Word::NIL)),
    action("System.Environment.prim_getEnviron", 1, actions::environment_variable),
    action("System.CPUTime.getCPUTime", 0, actions::milliseconds),
    action("System.CPUTime.getElapsedTime", 0, actions::milliseconds),
    function("System.Environment.isWindows", 0, |_, _| Ok(Word::bool(cfg!(windows)))),
    storing("Data.IORef.newIORef", 1, |m, args| Ok(m.heap.record(&args[..1]))),
    action("Data.IORef.prim_readIORef", 1, |m, args| Ok(m.heap.fields(args[0])[0])),
    storing("Data.IORef.prim_writeIORef", 2, |m, args| {
        m.heap.write(args[0].address() + 1, args[1]);
        Ok(Word::UNIT)
    }),
    External { evaluated: 0, ..function("System.IO.Unsafe.prim_isVar", 1, is_variable) },
    External { evaluated: 0, ..function("System.IO.Unsafe.prim_isGround", 1, is_ground) },
    function("CurryPact.putChar", 1, |m, args| actions::put_char(m, STDOUT, args[0])),
    External { evaluated: 0, ..function("CurryPact.isGround", 1, is_ground) },
];

fn float(machine: &Machine<'_>, word: Word) -> f64 {
    machine.heap.as_float(word).unwrap_or(f64::NAN)
}

fn whole(machine: &mut Machine<'_>, value: f64) -> Flow<Word> {
    match BigInt::from_f64(value) {
        Some(integer) => Ok(machine.heap.integer(&integer)),
        None => Err(machine.error("an infinite or undefined Float has no integer value")),
    }
}

fn handle(args: &[Word]) -> usize {
    args[0].as_int() as usize
}

fn is_variable(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    Ok(Word::bool(machine.heap.is(args[0], Kind::FREE)))
}

/// Of a term in normal form.
fn is_ground(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let mut pending = vec![args[0]];
    while let Some(next) = pending.pop() {
        let next = machine.heap.resolve(next);
        if next.is_suspension() {
            return Ok(Word::FALSE);
        }
        pending.extend(machine.heap.subterms(next).iter().rev());
    }
    Ok(Word::TRUE)
}
