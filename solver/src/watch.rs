//! Holds a busy worker to its limits of time and memory.

use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use super::process::Fault;

/// How often a silent worker is looked at.
pub(crate) const TICK: Duration = Duration::from_millis(50);

/// When to give up on a worker. These catch faults; the budget proper is the query's `rlimit`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// CPU time for one goal. It grows with a budget above the ordinary.
    pub cpu: Duration,
    /// Wall-clock time in which a busy worker uses no CPU at all.
    pub stall: Duration,
    /// Resident memory, in bytes.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { cpu: Duration::from_secs(4), stall: Duration::from_secs(60), memory: 2 << 30 }
    }
}

/// A socket that waits for as long as the worker at its other end keeps within its limits.
pub(crate) struct Watched {
    stream: UnixStream,
    watch: Watch,
}

impl Watched {
    /// `stream` must time out after each [`TICK`].
    pub(crate) fn new(stream: UnixStream, process: u32) -> Watched {
        Watched { stream, watch: Watch::new(process, Limits::default()) }
    }

    pub(crate) fn start_watch(&mut self, limits: Limits) {
        self.watch = Watch::new(self.watch.id, limits);
    }

    pub(crate) fn restart_watch(&mut self) {
        self.start_watch(self.watch.limits);
    }

    fn patiently(
        &mut self,
        mut transfer: impl FnMut(&mut UnixStream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match transfer(&mut self.stream) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    self.watch.tick().map_err(io::Error::other)?;
                }
                result => return result,
            }
        }
    }
}

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.patiently(|stream| stream.read(buffer))
    }
}

impl Write for Watched {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.patiently(|stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The wait for one reply. It counts ticks instead of reading a clock, so that a run which was
/// suspended does not wake up to find its workers overdue.
struct Watch {
    id: u32,
    limits: Limits,
    /// The worker's CPU time at the first tick, and at the latest.
    cpu: Option<(Duration, Duration)>,
    stalled: Duration,
}

impl Watch {
    fn new(id: u32, limits: Limits) -> Watch {
        Watch { id, limits, cpu: None, stalled: Duration::ZERO }
    }

    fn tick(&mut self) -> Result<(), Fault> {
        // Without /proc the worker seems idle, and the wall clock is all there is.
        let (cpu, memory) = usage(self.id).unwrap_or_default();
        let (first, latest) = self.cpu.unwrap_or((cpu, cpu));
        self.cpu = Some((first, cpu));
        self.stalled = if cpu == latest { self.stalled + TICK } else { Duration::ZERO };
        if memory > self.limits.memory {
            Err(Fault::OutOfMemory)
        } else if cpu.saturating_sub(first) > self.limits.cpu || self.stalled > self.limits.stall {
            Err(Fault::Hung)
        } else {
            Ok(())
        }
    }
}

/// The CPU time and the resident memory of a process.
pub(crate) fn usage(id: u32) -> Option<(Duration, u64)> {
    let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    // proc(5) numbers the fields from 1; the second is the command, in parentheses.
    let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
    let field = |number: usize| fields.get(number - 3)?.parse::<u64>().ok();
    // SAFETY: `sysconf` has no preconditions.
    let setting = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    let millis = ((field(14)? + field(15)?) * 1000).checked_div(setting(libc::_SC_CLK_TCK)?)?;
    Some((Duration::from_millis(millis), field(24)? * setting(libc::_SC_PAGESIZE)?))
}
