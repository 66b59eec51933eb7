//! The external operations that are plain Rust functions on evaluated arguments.
//!
//! Each module below has a table of them, by their names in FlatCurry. Those of the packages are
//! here too, since a package brings Prolog and Haskell code for them and none for this machine.

mod any_term;
mod environment;
mod files;
mod literals;
mod processes;
mod streams;
mod time;

use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use crate::code::Routine;
use crate::event::Stop;
use crate::io::System;
use crate::machine::{Flow, Machine};
use crate::word::Word;

pub(crate) const MAX_ARITY: usize = 3;

type Run = fn(&mut Machine<'_>, &[Word]) -> Flow<Word>;

pub(crate) struct External {
    name: &'static str,
    pub(crate) arity: usize,
    /// How many arguments, from the first, are evaluated by `form` before `run` gets them.
    pub(crate) evaluated: usize,
    pub(crate) form: Routine,
    /// Whether its type ends in `IO a`. Then `run` performs the action, and returns the `a`.
    pub(crate) is_action: bool,
    pub(crate) run: Run,
}

pub(crate) static ALL: LazyLock<Vec<&External>> = LazyLock::new(|| {
    let tables = [
        FLOATS,
        BLAME,
        CELLS,
        any_term::ALL,
        environment::ALL,
        files::ALL,
        literals::ALL,
        processes::ALL,
        streams::ALL,
        time::ALL,
    ];
    tables.into_iter().flatten().collect()
});

pub(crate) fn find(name: &str) -> Option<(u16, &'static External)> {
    (0..).zip(ALL.iter().copied()).find(|(_, external)| external.name == name)
}

/// Its arguments are in normal form and have no free variables.
const fn function(name: &'static str, arity: usize, run: Run) -> External {
    External { name, arity, evaluated: arity, form: Routine::GroundForm, is_action: false, run }
}

const fn action(name: &'static str, arity: usize, run: Run) -> External {
    External { is_action: true, ..function(name, arity, run) }
}

impl External {
    const fn lazy_in_last_argument(self) -> External {
        External { evaluated: self.arity - 1, ..self }
    }

    const fn evaluating_by(self, form: Routine) -> External {
        External { form, ..self }
    }
}

macro_rules! on_floats {
    ($name:literal, $method:ident) => {
        function($name, 1, |m, args| Ok(m.heap.float(float(m, args[0]).$method())))
    };
}

const FLOATS: &[External] = &[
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
];

const BLAME: &[External] = &[function("CurryPact.blame", 2, |m, args| {
    m.caller = Some(m.heap.text(args[0]));
    Ok(args[1])
})
.lazy_in_last_argument()];

/// An `IORef` and a global entity are both a record of one field.
const CELLS: &[External] = &[
    action("Data.IORef.newIORef", 1, |m, args| Ok(m.heap.record(&args[..1])))
        .lazy_in_last_argument(),
    action("Data.IORef.prim_readIORef", 1, |m, args| Ok(m.heap.fields(args[0])[0])),
    action("Data.IORef.prim_writeIORef", 2, |m, args| write_cell(m, args[0], args[1]))
        .lazy_in_last_argument(),
    function("Data.Global.prim_globalT", 2, global).lazy_in_last_argument(),
    action("Data.Global.prim_readGlobalT", 1, |m, args| Ok(m.heap.fields(args[0])[0])),
    action("Data.Global.prim_writeGlobalT", 2, |m, args| {
        // The entity outlives backtracking, which would turn the original back into a thunk.
        let value = m.copy(args[1], 0);
        write_cell(m, args[0], value)
    }),
];

fn write_cell(machine: &mut Machine<'_>, cell: Word, value: Word) -> Flow<Word> {
    machine.heap.write(cell.address() + 1, value);
    Ok(Word::UNIT)
}

/// A top-level constant is evaluated anew at each use, so the name is what identifies the entity.
fn global(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let entry = machine.globals.entry(machine.heap.text(args[0]));
    Ok(*entry.or_insert_with(|| machine.heap.record(&args[1..2])))
}

/// Every operation on files, processes, clocks or the environment starts here.
fn system<'m>(machine: &'m mut Machine<'_>) -> Flow<&'m mut System> {
    Ok(machine.io.as_mut().and_then(|io| io.system.as_mut()).ok_or(Stop::ForbiddenIo)?)
}

fn small_integer<T: TryFrom<i64>>(machine: &mut Machine<'_>, word: Word) -> Flow<T> {
    let value = machine.heap.as_integer(word);
    let small = value.to_i64().and_then(|it| T::try_from(it).ok());
    small.ok_or_else(|| machine.error(&format!("the number {value} is out of range")))
}

fn strings(machine: &mut Machine<'_>, texts: &[String]) -> Word {
    let strings: Vec<Word> = texts.iter().map(|text| machine.heap.string(text)).collect();
    machine.heap.list(strings.into_iter())
}

fn float(machine: &Machine<'_>, word: Word) -> f64 {
    machine.heap.as_float(word).unwrap_or(f64::NAN)
}

fn whole(machine: &mut Machine<'_>, value: f64) -> Flow<Word> {
    match BigInt::from_f64(value) {
        Some(integer) => Ok(machine.heap.integer(&integer)),
        None => Err(machine.error("an infinite or undefined Float has no integer value")),
    }
}
