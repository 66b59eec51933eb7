//! What a program can learn of its surroundings, and of the system that runs it.

use super::{External, action, function, strings, system};
use crate::machine::{Flow, Machine};
use crate::word::{Word, known};

const NAME: &str = "curry-pact";
const MAJOR: &str = env!("CARGO_PKG_VERSION_MAJOR");
const MINOR: &str = env!("CARGO_PKG_VERSION_MINOR");
const REVISION: &str = env!("CARGO_PKG_VERSION_PATCH");
/// The version of the package `base` whose interface the embedded library has.
const BASE_VERSION: &str = "3.4.0";

macro_rules! distribution {
    ($name:literal, $run:expr) => {
        function(concat!("Curry.Compiler.Distribution.", $name), 0, $run)
    };
}

pub(super) const ALL: &[External] = &[
    action("System.Environment.getArgs", 0, |m, _| {
        let arguments = m.io.as_ref().map_or(Vec::new(), |io| io.arguments.clone());
        Ok(strings(m, &arguments))
    }),
    action("System.Environment.getProgName", 0, |m, _| Ok(m.heap.string(NAME))),
    action("System.Environment.getHostname", 0, |m, _| {
        system(m)?;
        Ok(m.heap.string(&rustix::system::uname().nodename().to_string_lossy()))
    }),
    action("System.Environment.prim_getEnviron", 1, |m, args| {
        let name = m.heap.text(args[0]);
        let value = system(m)?.variable(&name).unwrap_or_default();
        Ok(m.heap.string(&value))
    }),
    action("System.Environment.prim_setEnviron", 2, |m, args| {
        set_variable(m, args[0], Some(m.heap.text(args[1])))
    }),
    action("System.Environment.prim_unsetEnviron", 1, |m, args| set_variable(m, args[0], None)),
    function("System.Environment.isWindows", 0, |_, _| Ok(Word::bool(cfg!(windows)))),
    distribution!("curryCompiler", |m, _| Ok(m.heap.string(NAME))),
    distribution!("curryCompilerMajorVersion", |_, _| Ok(number(MAJOR))),
    distribution!("curryCompilerMinorVersion", |_, _| Ok(number(MINOR))),
    distribution!("curryCompilerRevisionVersion", |_, _| Ok(number(REVISION))),
    distribution!("curryRuntime", |m, _| Ok(m.heap.string(NAME))),
    distribution!("curryRuntimeMajorVersion", |_, _| Ok(number(MAJOR))),
    distribution!("curryRuntimeMinorVersion", |_, _| Ok(number(MINOR))),
    distribution!("baseVersion", |m, _| Ok(m.heap.string(BASE_VERSION))),
    distribution!("installDir", install_folder),
];

fn number(digits: &str) -> Word {
    Word::count(digits.parse().unwrap_or(0))
}

fn set_variable(machine: &mut Machine<'_>, name: Word, value: Option<String>) -> Flow<Word> {
    let name = machine.heap.text(name);
    if name.is_empty() || name.contains(['=', '\0']) {
        let message = format!("{name:?} is no name for an environment variable");
        return Err(machine.io_error(known::IO_ERROR, &message));
    }
    system(machine)?.variables.insert(name, value);
    Ok(Word::UNIT)
}

/// The folder above that of the running executable, as an installed system's is above its `bin`.
fn install_folder(machine: &mut Machine<'_>, _: &[Word]) -> Flow<Word> {
    system(machine)?;
    let executable = std::env::current_exe().unwrap_or_default();
    let folder = executable.ancestors().nth(2).unwrap_or(&executable);
    Ok(machine.heap.string(&folder.to_string_lossy()))
}
