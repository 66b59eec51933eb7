//! The world outside: the console, and files.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Seek, SeekFrom, Write};
use std::time::Instant;

use crate::event::{Event, Stop};

/// Slices of steps that output may stay in its buffer: a few milliseconds.
const FLUSH_TICKS: u32 = 256;

/// The streams that a program's actions use, and whether they may use more.
pub struct Io<'a> {
    input: Option<Box<dyn BufRead + 'a>>,
    output: Box<dyn Write + 'a>,
    errors: Box<dyn Write + 'a>,
    /// By handle, less the three above.
    files: Vec<Stream>,
    pub(crate) has_system: bool,
    pub(crate) start: Instant,
    /// How long the output has been unflushed.
    unflushed: Option<u32>,
}

enum Stream {
    Reading(BufReader<File>),
    Writing(BufWriter<File>),
    Closed,
}

#[derive(Clone, Copy)]
pub(crate) enum Mode {
    Read,
    Write,
    Append,
}

pub(crate) type Handle = usize;
pub(crate) const STDIN: Handle = 0;
pub(crate) const STDOUT: Handle = 1;
pub(crate) const STDERR: Handle = 2;

impl<'a> Io<'a> {
    /// Standard input, output and error, and nothing else. `output` should be buffered.
    pub fn new(input: impl BufRead + 'a, output: impl Write + 'a, errors: impl Write + 'a) -> Self {
        Io {
            input: Some(Box::new(input)),
            output: Box::new(output),
            errors: Box::new(errors),
            files: Vec::new(),
            has_system: false,
            start: Instant::now(),
            unflushed: None,
        }
    }

    /// Throws output away, and stops the run at any input.
    pub fn discard() -> Self {
        Io { input: None, ..Io::new(io::empty(), io::sink(), io::sink()) }
    }

    /// Also lets the program use files, the environment and the clock.
    pub fn with_system(self) -> Self {
        Io { has_system: true, ..self }
    }

    fn output(&mut self) -> &mut dyn Write {
        self.unflushed.get_or_insert(0);
        &mut self.output
    }

    pub(crate) fn tick(&mut self) -> Result<(), Event> {
        let Some(ticks) = &mut self.unflushed else { return Ok(()) };
        *ticks += 1;
        if *ticks < FLUSH_TICKS { Ok(()) } else { self.flush() }
    }

    pub(crate) fn print(&mut self, text: &str) -> Result<(), Event> {
        self.output().write_all(text.as_bytes()).map_err(output_failure)
    }

    pub(crate) fn flush(&mut self) -> Result<(), Event> {
        self.flush_output().map_err(output_failure)
    }

    fn flush_output(&mut self) -> io::Result<()> {
        self.unflushed.take().map_or(Ok(()), |_| self.output.flush())
    }

    pub(crate) fn open(&mut self, path: &str, mode: Mode) -> io::Result<Handle> {
        let stream = match mode {
            Mode::Read => Stream::Reading(BufReader::new(File::open(path)?)),
            _ => Stream::Writing(BufWriter::new(open_to_write(path, mode)?)),
        };
        self.files.push(stream);
        Ok(STDERR + self.files.len())
    }

    pub(crate) fn close(&mut self, handle: Handle) -> io::Result<()> {
        match self.file(handle).map(|stream| std::mem::replace(stream, Stream::Closed)) {
            Some(Stream::Writing(mut file)) => file.flush(),
            _ => Ok(()),
        }
    }

    pub(crate) fn seek(&mut self, handle: Handle, position: SeekFrom) -> io::Result<u64> {
        match self.file(handle) {
            Some(Stream::Reading(file)) => file.seek(position),
            Some(Stream::Writing(file)) => file.seek(position),
            _ => Err(io::Error::other("the handle is no open file")),
        }
    }

    /// A prompt shows before the program waits for the answer.
    pub(crate) fn reader(&mut self, handle: Handle) -> io::Result<&mut dyn BufRead> {
        if handle == STDIN {
            self.flush_output()?;
            return Ok(self.input.as_mut().ok_or(ErrorKind::Unsupported)?);
        }
        match self.file(handle) {
            Some(Stream::Reading(file)) => Ok(file),
            _ => Err(io::Error::other("the handle is not open for reading")),
        }
    }

    pub(crate) fn writer(&mut self, handle: Handle) -> io::Result<&mut dyn Write> {
        match handle {
            STDOUT => Ok(self.output()),
            STDERR => {
                self.flush_output()?;
                Ok(&mut self.errors)
            }
            _ => match self.file(handle) {
                Some(Stream::Writing(file)) => Ok(file),
                _ => Err(io::Error::other("the handle is not open for writing")),
            },
        }
    }

    fn file(&mut self, handle: Handle) -> Option<&mut Stream> {
        self.files.get_mut(handle.checked_sub(STDERR + 1)?)
    }
}

fn output_failure(error: io::Error) -> Event {
    match error.kind() {
        ErrorKind::BrokenPipe => Event::Stopped(Stop::ClosedOutput),
        _ => Event::Error(format!("cannot write to standard output: {error}")),
    }
}

pub(crate) fn open_to_write(path: &str, mode: Mode) -> io::Result<File> {
    let append = matches!(mode, Mode::Append);
    OpenOptions::new().create(true).write(true).append(append).truncate(!append).open(path)
}

/// The next character of UTF-8, if any. What is malformed becomes the replacement character.
pub(crate) fn read_char(reader: &mut dyn BufRead) -> io::Result<Option<char>> {
    let mut bytes = Vec::new();
    while let Some(&byte) = reader.fill_buf()?.first() {
        if !bytes.is_empty() && byte & 0xC0 != 0x80 {
            break;
        }
        reader.consume(1);
        bytes.push(byte);
        if bytes.len() >= bytes[0].leading_ones().min(4) as usize {
            break;
        }
    }
    Ok(String::from_utf8_lossy(&bytes).chars().next())
}
