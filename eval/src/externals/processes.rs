//! The packages `process` and `io-extra`. A command is a line for `/bin/sh`.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::streams::handle_word;
use super::{External, action, small_integer, system};
use crate::event::Stop;
use crate::io::System;
use crate::machine::{Flow, Machine};
use crate::word::{Word, known};

/// The longest that a sleeping program takes to notice an interrupt.
const NAP: Duration = Duration::from_millis(20);

pub(super) const ALL: &[External] = &[
    action("System.Process.getPID", 0, |m, _| {
        system(m).map(|_| Word::count(std::process::id().into()))
    }),
    action("System.Process.prim_exitWith", 1, |m, args| {
        Err(Stop::Exit(small_integer(m, args[0])?).into())
    }),
    action("System.Process.prim_sleep", 1, sleep),
    action("System.Process.prim_system", 1, run_to_end),
    action("System.IOExts.prim_execCmd", 1, start_with_three_handles),
    action("System.IOExts.prim_connectToCmd", 1, start_with_one_handle),
];

fn sleep(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    system(machine)?;
    let seconds: i64 = small_integer(machine, args[0])?;
    machine.flush()?;
    let (start, length) = (Instant::now(), Duration::from_secs(seconds.max(0) as u64));
    while let Some(left) = length.checked_sub(start.elapsed()) {
        machine.check_interrupt()?;
        std::thread::sleep(left.min(NAP));
    }
    Ok(Word::UNIT)
}

/// The exit status, as a shell gives it: for a signal, 128 more than its number.
fn run_to_end(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let status = on_command(machine, args[0], |_, command| command.status())?;
    let code = status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0));
    Ok(machine.heap.integer(&code.into()))
}

fn start_with_three_handles(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let (input, output, errors) = on_command(machine, args[0], |system, command| {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let child = system.spawn(command)?;
        Ok((child.stdin.take(), child.stdout.take(), child.stderr.take()))
    })?;
    let io = machine.io.as_mut().ok_or(Stop::ForbiddenIo)?;
    let handles = [
        io.add_stream(None, input.map(Into::into)),
        io.add_stream(output.map(Into::into), None),
        io.add_stream(errors.map(Into::into), None),
    ];
    machine.construct("Prelude", "(,,)", &handles.map(handle_word))
}

fn start_with_one_handle(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let (input, output) = on_command(machine, args[0], |system, command| {
        let child = system.spawn(command.stdin(Stdio::piped()).stdout(Stdio::piped()))?;
        Ok((child.stdin.take(), child.stdout.take()))
    })?;
    let io = machine.io.as_mut().ok_or(Stop::ForbiddenIo)?;
    Ok(handle_word(io.add_stream(output.map(Into::into), input.map(Into::into))))
}

/// What the program has printed comes out before what the command prints.
fn on_command<T>(
    machine: &mut Machine<'_>,
    line: Word,
    start: impl FnOnce(&mut System, &mut Command) -> io::Result<T>,
) -> Flow<T> {
    let line = machine.heap.text(line);
    machine.flush()?;
    let system = system(machine)?;
    let mut command = system.shell(&line);
    start(system, &mut command)
        .map_err(|error| machine.io_error(known::IO_ERROR, &format!("{line}: {error}")))
}
