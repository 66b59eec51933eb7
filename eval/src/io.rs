//! The world outside: the console, files and pipes.

mod system;

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, IsTerminal, Seek, SeekFrom, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::path::Path;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::event::{Event, Stop};
pub(crate) use system::System;

/// Slices of steps that output may stay in its buffer: a few milliseconds.
const FLUSH_TICKS: u32 = 256;

/// The streams that a program's actions use, and whether they may use more.
pub struct Io<'a> {
    input: Input<'a>,
    output: Box<dyn Write + 'a>,
    errors: Box<dyn Write + 'a>,
    /// By handle, less the three above.
    streams: Vec<Stream>,
    pub(crate) arguments: Vec<String>,
    /// Without it the program reaches no file, process, clock or environment variable.
    pub(crate) system: Option<System>,
    /// How long the output has been unflushed.
    unflushed: Option<u32>,
}

enum Input<'a> {
    Forbidden,
    Given(Box<dyn BufRead + 'a>),
    /// That of this process, which then has the other two streams as well.
    Standard(BufReader<File>),
}

/// A file, or the pipes of a process. A closed one has neither side.
#[derive(Default)]
struct Stream {
    reader: Option<BufReader<File>>,
    writer: Option<BufWriter<File>>,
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
            input: Input::Given(Box::new(input)),
            output: Box::new(output),
            errors: Box::new(errors),
            streams: Vec::new(),
            arguments: Vec::new(),
            system: None,
            unflushed: None,
        }
    }

    /// The three standard streams of this process, and nothing else.
    pub fn standard() -> Self {
        let io = Io::new(io::empty(), BufWriter::new(io::stdout().lock()), io::stderr());
        match io::stdin().as_fd().try_clone_to_owned() {
            Ok(input) => Io { input: Input::Standard(BufReader::new(input.into())), ..io },
            Err(_) => io,
        }
    }

    /// Throws output away, and stops the run at any input.
    pub fn discard() -> Self {
        Io { input: Input::Forbidden, ..Io::new(io::empty(), io::sink(), io::sink()) }
    }

    /// Also lets the program use files, processes, the environment and the clock. A change of its
    /// folder or environment holds for the program and its processes, not for the caller.
    pub fn with_system(self) -> Self {
        Io { system: Some(System::new()), ..self }
    }

    /// As [`Io::with_system`], for a program that starts in `folder`.
    #[doc(hidden)]
    pub fn with_system_in(self, folder: &Path) -> Self {
        let mut system = System::new();
        system.folder = folder.into();
        Io { system: Some(system), ..self }
    }

    /// What `getArgs` returns.
    pub fn with_arguments(self, arguments: Vec<String>) -> Self {
        Io { arguments, ..self }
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

    pub(crate) fn add_stream(
        &mut self,
        reader: Option<OwnedFd>,
        writer: Option<OwnedFd>,
    ) -> Handle {
        self.streams.push(Stream {
            reader: reader.map(|it| BufReader::new(it.into())),
            writer: writer.map(|it| BufWriter::new(it.into())),
        });
        STDERR + self.streams.len()
    }

    pub(crate) fn close(&mut self, handle: Handle) -> io::Result<()> {
        let writer = self.stream_mut(handle).and_then(|stream| std::mem::take(stream).writer);
        writer.map_or(Ok(()), |mut file| file.flush())
    }

    pub(crate) fn seek(&mut self, handle: Handle, position: SeekFrom) -> io::Result<u64> {
        match self.stream_mut(handle) {
            Some(Stream { reader: Some(file), .. }) => file.seek(position),
            Some(Stream { writer: Some(file), .. }) => file.seek(position),
            _ => Err(io::Error::other("the handle is no open file")),
        }
    }

    /// A prompt shows before the program waits for the answer, and so does a request to a process.
    pub(crate) fn reader(&mut self, handle: Handle) -> io::Result<&mut dyn BufRead> {
        if handle == STDIN {
            self.flush_output()?;
            return match &mut self.input {
                Input::Forbidden => Err(ErrorKind::Unsupported.into()),
                Input::Given(input) => Ok(input),
                Input::Standard(input) => Ok(input),
            };
        }
        match self.stream_mut(handle) {
            Some(Stream { reader: Some(reader), writer }) => {
                writer.as_mut().map_or(Ok(()), Write::flush)?;
                Ok(reader)
            }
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
            _ => match self.stream_mut(handle) {
                Some(Stream { writer: Some(file), .. }) => Ok(file),
                _ => Err(io::Error::other("the handle is not open for writing")),
            },
        }
    }

    /// The position of the first handle that can be read without waiting, once there is one.
    pub(crate) fn wait_for_input(
        &mut self,
        handles: &[Handle],
        timeout: Option<Duration>,
    ) -> io::Result<Option<usize>> {
        for &handle in handles {
            self.reader(handle)?;
        }
        let mut descriptors = Vec::new();
        for (position, &handle) in handles.iter().enumerate() {
            match self.file_reader(handle) {
                Some(reader) if reader.buffer().is_empty() => {
                    descriptors.push(PollFd::new(reader.get_ref(), PollFlags::IN));
                }
                _ => return Ok(Some(position)),
            }
        }
        let timeout = timeout.and_then(|it| Timespec::try_from(it).ok());
        poll(&mut descriptors, timeout.as_ref())?;
        Ok(descriptors.iter().position(|it| !it.revents().is_empty()))
    }

    pub(crate) fn is_terminal(&self, handle: Handle) -> bool {
        let is_standard = matches!(self.input, Input::Standard(_));
        match handle {
            STDOUT => is_standard && io::stdout().is_terminal(),
            STDERR => is_standard && io::stderr().is_terminal(),
            _ => {
                let writer = self.stream(handle).and_then(|it| it.writer.as_ref());
                let reader = self.file_reader(handle).map(BufReader::get_ref);
                reader.or(writer.map(BufWriter::get_ref)).is_some_and(File::is_terminal)
            }
        }
    }

    fn file_reader(&self, handle: Handle) -> Option<&BufReader<File>> {
        match &self.input {
            Input::Standard(input) if handle == STDIN => Some(input),
            _ => self.stream(handle)?.reader.as_ref(),
        }
    }

    fn stream(&self, handle: Handle) -> Option<&Stream> {
        self.streams.get(handle.checked_sub(STDERR + 1)?)
    }

    fn stream_mut(&mut self, handle: Handle) -> Option<&mut Stream> {
        self.streams.get_mut(handle.checked_sub(STDERR + 1)?)
    }
}

fn output_failure(error: io::Error) -> Event {
    match error.kind() {
        ErrorKind::BrokenPipe => Event::Stopped(Stop::ClosedOutput),
        _ => Event::Error(format!("cannot write to standard output: {error}")),
    }
}

pub(crate) fn open_to_write(path: &Path, mode: Mode) -> io::Result<File> {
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
