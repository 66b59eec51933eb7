//! The console, and the handles of `System.IO`.

use std::io::{self, ErrorKind, SeekFrom};
use std::time::Duration;

use super::{External, action, function, small_integer};
use crate::event::Stop;
use crate::io::{Handle, Io, STDERR, STDIN, STDOUT, read_char};
use crate::machine::{Flow, Machine};
use crate::word::{Word, known};

pub(super) const ALL: &[External] = &[
    action("Prelude.getChar", 0, |m, _| get_char(m, STDIN)),
    action("Prelude.prim_putChar", 1, |m, args| put_char(m, STDOUT, args[0])),
    function("CurryPact.putChar", 1, |m, args| put_char(m, STDOUT, args[0])),
    function("System.IO.stdin", 0, |_, _| Ok(handle_word(STDIN))),
    function("System.IO.stdout", 0, |_, _| Ok(handle_word(STDOUT))),
    function("System.IO.stderr", 0, |_, _| Ok(handle_word(STDERR))),
    function("System.IO.handle_eq", 2, |_, args| Ok(Word::bool(args[0] == args[1]))),
    action("System.IO.prim_hGetChar", 1, |m, args| get_char(m, handle(args[0]))),
    action("System.IO.prim_hPutChar", 2, |m, args| put_char(m, handle(args[0]), args[1])),
    action("System.IO.prim_hSeek", 3, seek),
    action("System.IO.prim_hClose", 1, |m, args| {
        on_stream(m, handle(args[0]), |io, handle| io.close(handle).map(|()| Word::UNIT))
    }),
    action("System.IO.prim_hFlush", 1, |m, args| {
        on_stream(m, handle(args[0]), |io, handle| io.writer(handle)?.flush().map(|()| Word::UNIT))
    }),
    action("System.IO.prim_hIsEOF", 1, |m, args| {
        test(m, args[0], |io, handle| Ok(io.reader(handle)?.fill_buf()?.is_empty()))
    }),
    action("System.IO.prim_hIsReadable", 1, |m, args| {
        test(m, args[0], |io, handle| Ok(io.reader(handle).is_ok()))
    }),
    action("System.IO.prim_hIsWritable", 1, |m, args| {
        test(m, args[0], |io, handle| Ok(io.writer(handle).is_ok()))
    }),
    action("System.IO.prim_hIsTerminalDevice", 1, |m, args| {
        test(m, args[0], |io, handle| Ok(io.is_terminal(handle)))
    }),
    action("System.IO.prim_hWaitForInput", 2, |m, args| {
        Ok(Word::bool(wait_for_input(m, &[handle(args[0])], args[1])?.is_some()))
    }),
    action("System.IO.prim_hWaitForInputs", 2, |m, args| {
        let handles: Vec<Handle> = m.heap.elements(args[0]).map(handle).collect();
        let position = wait_for_input(m, &handles, args[1])?;
        Ok(m.heap.integer(&position.map_or((-1).into(), Into::into)))
    }),
];

pub(super) fn handle_word(handle: Handle) -> Word {
    Word::count(handle as u64)
}

fn handle(word: Word) -> Handle {
    word.as_int() as Handle
}

fn get_char(machine: &mut Machine<'_>, handle: Handle) -> Flow<Word> {
    let next = on_stream(machine, handle, |io, handle| {
        read_char(io.reader(handle)?)?.ok_or_else(|| io::Error::other("end of file"))
    })?;
    Ok(Word::char(next.into()))
}

fn put_char(machine: &mut Machine<'_>, handle: Handle, code: Word) -> Flow<Word> {
    let char = char::from_u32(code.code()).unwrap_or(char::REPLACEMENT_CHARACTER);
    let mut bytes = [0; 4];
    let text = char.encode_utf8(&mut bytes);
    on_stream(machine, handle, |io, handle| io.writer(handle)?.write_all(text.as_bytes()))?;
    Ok(Word::UNIT)
}

fn seek(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let offset: i64 = small_integer(machine, args[2])?;
    let position = match machine.constructor_name(args[1]) {
        "AbsoluteSeek" => SeekFrom::Start(offset.max(0) as u64),
        "RelativeSeek" => SeekFrom::Current(offset),
        _ => SeekFrom::End(offset),
    };
    on_stream(machine, handle(args[0]), |io, handle| io.seek(handle, position))?;
    Ok(Word::UNIT)
}

/// With a negative number of milliseconds it waits for ever.
fn wait_for_input(
    machine: &mut Machine<'_>,
    handles: &[Handle],
    milliseconds: Word,
) -> Flow<Option<usize>> {
    let milliseconds: i64 = small_integer(machine, milliseconds)?;
    let timeout = u64::try_from(milliseconds).ok().map(Duration::from_millis);
    if timeout != Some(Duration::ZERO) {
        super::system(machine)?;
    }
    on_stream(machine, STDIN, |io, _| io.wait_for_input(handles, timeout))
}

fn test(
    machine: &mut Machine<'_>,
    word: Word,
    holds: impl FnOnce(&mut Io<'_>, Handle) -> io::Result<bool>,
) -> Flow<Word> {
    on_stream(machine, handle(word), holds).map(Word::bool)
}

fn on_stream<T>(
    machine: &mut Machine<'_>,
    handle: Handle,
    act: impl FnOnce(&mut Io<'_>, Handle) -> io::Result<T>,
) -> Flow<T> {
    let io = machine.io.as_mut().ok_or(Stop::ForbiddenIo)?;
    act(io, handle).map_err(|error| match error.kind() {
        // Only a closed standard stream ends the run. Any other is an IO error, which can be caught.
        ErrorKind::BrokenPipe if handle <= STDERR => Stop::ClosedOutput.into(),
        ErrorKind::Unsupported => Stop::ForbiddenIo.into(),
        ErrorKind::Interrupted => Stop::Interrupt.into(),
        _ => machine.io_error(known::IO_ERROR, &error.to_string()),
    })
}
