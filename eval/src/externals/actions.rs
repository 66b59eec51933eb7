//! Console and file actions.

use std::io::{self, ErrorKind, SeekFrom, Write};

use crate::event::Stop;
use crate::io::{Handle, Io, Mode, open_to_write, read_char};
use crate::machine::{Flow, Machine};
use crate::word::{Word, known};

pub(super) fn get_char(machine: &mut Machine<'_>, handle: Handle) -> Flow<Word> {
    let next = on_streams(machine, |io| {
        read_char(io.reader(handle)?)?.ok_or_else(|| io::Error::other("end of file"))
    })?;
    Ok(Word::char(next.into()))
}

pub(super) fn put_char(machine: &mut Machine<'_>, handle: Handle, code: Word) -> Flow<Word> {
    let char = char::from_u32(code.code()).unwrap_or(char::REPLACEMENT_CHARACTER);
    let mut bytes = [0; 4];
    let text = char.encode_utf8(&mut bytes);
    on_streams(machine, |io| io.writer(handle)?.write_all(text.as_bytes())).map(|()| Word::UNIT)
}

pub(super) fn flush(machine: &mut Machine<'_>, handle: Handle) -> Flow<Word> {
    on_streams(machine, |io| io.writer(handle)?.flush()).map(|()| Word::UNIT)
}

pub(super) fn close(machine: &mut Machine<'_>, handle: Handle) -> Flow<Word> {
    on_streams(machine, |io| io.close(handle)).map(|()| Word::UNIT)
}

pub(super) fn is_at_end(machine: &mut Machine<'_>, handle: Handle) -> Flow<Word> {
    on_streams(machine, |io| Ok(Word::bool(io.reader(handle)?.fill_buf()?.is_empty())))
}

pub(super) fn is_readable(machine: &mut Machine<'_>, handle: Handle) -> Flow<Word> {
    on_streams(machine, |io| Ok(Word::bool(io.reader(handle).is_ok())))
}

pub(super) fn is_writable(machine: &mut Machine<'_>, handle: Handle) -> Flow<Word> {
    on_streams(machine, |io| Ok(Word::bool(io.writer(handle).is_ok())))
}

pub(super) fn seek(machine: &mut Machine<'_>, handle: Handle, mode: Word, by: Word) -> Flow<Word> {
    let position = match machine.constructor_name(mode) {
        "AbsoluteSeek" => SeekFrom::Start(by.as_int().max(0) as u64),
        "RelativeSeek" => SeekFrom::Current(by.as_int()),
        _ => SeekFrom::End(by.as_int()),
    };
    on_streams(machine, |io| io.seek(handle, position)).map(|_| Word::UNIT)
}

pub(super) fn open_file(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let mode = match machine.constructor_name(args[1]) {
        "ReadMode" => Mode::Read,
        "WriteMode" => Mode::Write,
        _ => Mode::Append,
    };
    on_file(machine, args[0], |io, path| io.open(path, mode)).map(|h| Word::count(h as u64))
}

/// A file that is not UTF-8 is taken for Latin-1.
pub(super) fn read_file(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let bytes = on_file(machine, args[0], |_, path| std::fs::read(path))?;
    machine.ensure_room(3 * bytes.len())?;
    let latin = |bytes: Vec<u8>| bytes.into_iter().map(char::from).collect();
    let text = String::from_utf8(bytes).unwrap_or_else(|error| latin(error.into_bytes()));
    Ok(machine.heap.string(&text))
}

pub(super) fn write_file(machine: &mut Machine<'_>, args: &[Word], mode: Mode) -> Flow<Word> {
    let text = machine.heap.text(args[1]);
    on_file(machine, args[0], |_, path| open_to_write(path, mode)?.write_all(text.as_bytes()))?;
    Ok(Word::UNIT)
}

pub(super) fn environment_variable(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let value =
        on_file(machine, args[0], |_, name| Ok(std::env::var_os(name).unwrap_or_default()))?;
    Ok(machine.heap.string(&value.to_string_lossy()))
}

/// Since the run began. The machine has one thread, so this serves as its processor time too.
pub(super) fn milliseconds(machine: &mut Machine<'_>, _: &[Word]) -> Flow<Word> {
    let io = machine.io.as_ref().filter(|io| io.has_system).ok_or(Stop::ForbiddenIo)?;
    Ok(Word::count(io.start.elapsed().as_millis() as u64))
}

fn on_streams<T>(
    machine: &mut Machine<'_>,
    act: impl FnOnce(&mut Io<'_>) -> io::Result<T>,
) -> Flow<T> {
    let io = machine.io.as_mut().ok_or(Stop::ForbiddenIo)?;
    act(io).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::ClosedOutput.into(),
        ErrorKind::Unsupported => Stop::ForbiddenIo.into(),
        ErrorKind::Interrupted => Stop::Interrupt.into(),
        _ => machine.io_error(known::IO_ERROR, &error.to_string()),
    })
}

/// An error names the file.
fn on_file<T>(
    machine: &mut Machine<'_>,
    path: Word,
    act: impl FnOnce(&mut Io<'_>, &str) -> io::Result<T>,
) -> Flow<T> {
    let path = machine.heap.text(path);
    let io = machine.io.as_mut().filter(|io| io.has_system).ok_or(Stop::ForbiddenIo)?;
    act(io, &path).map_err(|error| machine.io_error(known::IO_ERROR, &format!("{path}: {error}")))
}
