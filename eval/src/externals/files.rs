//! Files by name: those of the Prelude, and the package `directory`.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::streams::handle_word;
use super::{External, action, strings, system, time};
use crate::event::Stop;
use crate::io::{Mode, open_to_write};
use crate::machine::{Flow, Machine};
use crate::word::{Word, known};

pub(super) const ALL: &[External] = &[
    action("Prelude.prim_readFile", 1, read),
    action("Prelude.prim_writeFile", 2, |m, args| write(m, args, Mode::Write)),
    action("Prelude.prim_appendFile", 2, |m, args| write(m, args, Mode::Append)),
    action("System.IO.prim_openFile", 2, open),
    action("System.Directory.prim_doesFileExist", 1, |m, args| {
        on_file(m, args[0], |path| Ok(Word::bool(fs::metadata(path).is_ok_and(|it| !it.is_dir()))))
    }),
    action("System.Directory.prim_doesDirectoryExist", 1, |m, args| {
        on_file(m, args[0], |path| Ok(Word::bool(path.is_dir())))
    }),
    action("System.Directory.prim_fileSize", 1, |m, args| {
        let size = on_file(m, args[0], |path| Ok(fs::metadata(path)?.len()))?;
        Ok(m.heap.integer(&size.into()))
    }),
    action("System.Directory.prim_getModificationTime", 1, |m, args| {
        let seconds = on_file(m, args[0], |path| Ok(fs::metadata(path)?.mtime()))?;
        time::clock_time(m, seconds)
    }),
    action("System.Directory.getCurrentDirectory", 0, |m, _| {
        let folder = on_name(m, ".", |path| fs::canonicalize(path))?;
        Ok(m.heap.string(&folder.to_string_lossy()))
    }),
    action("System.Directory.prim_setCurrentDirectory", 1, enter_folder),
    action("System.Directory.prim_getDirectoryContents", 1, list_folder),
    action("System.Directory.prim_createDirectory", 1, |m, args| {
        on_file(m, args[0], |path| fs::create_dir(path).map(|()| Word::UNIT))
    }),
    action("System.Directory.prim_removeDirectory", 1, |m, args| {
        on_file(m, args[0], |path| fs::remove_dir(path).map(|()| Word::UNIT))
    }),
    action("System.Directory.prim_removeFile", 1, |m, args| {
        on_file(m, args[0], |path| fs::remove_file(path).map(|()| Word::UNIT))
    }),
    action("System.Directory.prim_renameDirectory", 2, rename),
    action("System.Directory.prim_renameFile", 2, rename),
];

fn open(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let mode = match machine.constructor_name(args[1]) {
        "ReadMode" => Mode::Read,
        "WriteMode" => Mode::Write,
        _ => Mode::Append,
    };
    let file = on_file(machine, args[0], |path| match mode {
        Mode::Read => fs::File::open(path),
        _ => open_to_write(path, mode),
    })?;
    let io = machine.io.as_mut().ok_or(Stop::ForbiddenIo)?;
    Ok(handle_word(match mode {
        Mode::Read => io.add_stream(Some(file.into()), None),
        _ => io.add_stream(None, Some(file.into())),
    }))
}

/// A file that is not UTF-8 is taken for Latin-1.
fn read(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let bytes = on_file(machine, args[0], |path| fs::read(path))?;
    machine.ensure_room(3 * bytes.len())?;
    let latin = |bytes: Vec<u8>| bytes.into_iter().map(char::from).collect();
    let text = String::from_utf8(bytes).unwrap_or_else(|error| latin(error.into_bytes()));
    Ok(machine.heap.string(&text))
}

fn write(machine: &mut Machine<'_>, args: &[Word], mode: Mode) -> Flow<Word> {
    let text = machine.heap.text(args[1]);
    on_file(machine, args[0], |path| open_to_write(path, mode)?.write_all(text.as_bytes()))?;
    Ok(Word::UNIT)
}

fn rename(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let target = machine.heap.text(args[1]);
    let target = system(machine)?.path(&target);
    on_file(machine, args[0], |path| fs::rename(path, target).map(|()| Word::UNIT))
}

fn enter_folder(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let folder = on_file(machine, args[0], |path| match fs::canonicalize(path)? {
        folder if folder.is_dir() => Ok(folder),
        _ => Err(ErrorKind::NotADirectory.into()),
    })?;
    system(machine)?.folder = folder;
    Ok(Word::UNIT)
}

/// Sorted, so that a run can be repeated, and with `.` and `..` as on the installed systems.
fn list_folder(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let mut names: Vec<String> = on_file(machine, args[0], |path| {
        fs::read_dir(path)?.map(|it| Ok(it?.file_name().to_string_lossy().into_owned())).collect()
    })?;
    names.extend([".".into(), "..".into()]);
    names.sort();
    Ok(strings(machine, &names))
}

fn on_file<T>(
    machine: &mut Machine<'_>,
    name: Word,
    act: impl FnOnce(&Path) -> io::Result<T>,
) -> Flow<T> {
    on_name(machine, &machine.heap.text(name), act)
}

/// An error names the file as the program did.
fn on_name<T>(
    machine: &mut Machine<'_>,
    name: &str,
    act: impl FnOnce(&Path) -> io::Result<T>,
) -> Flow<T> {
    let path = system(machine)?.path(name);
    act(&path).map_err(|error| machine.io_error(known::IO_ERROR, &format!("{name}: {error}")))
}
