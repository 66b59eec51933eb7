//! A worker process, as its pool sees it: started, watched and ended.

use std::ffi::OsString;
use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::protocol::Reply;

/// How often a silent worker is looked at.
const TICK: Duration = Duration::from_millis(50);
/// The budget that `Limits::cpu` is meant for.
const ORDINARY_RLIMIT: u32 = 500_000;
/// Z3's exit code when an allocation fails.
const EXIT_OUT_OF_MEMORY: i32 = 101;
/// A Z3 context fills 16 MB of tables. Huge pages make the first one cheap, and keeping freed
/// memory the later ones. Only glibc reads this.
const MALLOC_TUNING: &str = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304:\
    glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=134217728";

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

/// Why a worker gave no reply. It cannot be used again.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error("the solver could not be started: {0}")]
    NotStarted(String),
    #[error("the solver crashed")]
    Crashed,
    #[error("the solver was killed")]
    Killed,
    #[error("the solver hung")]
    Hung,
    #[error("the solver ran out of memory")]
    OutOfMemory,
    #[error("the solver gave an unreadable answer")]
    Garbage,
}

/// Dropping it ends the process.
pub(super) struct Process {
    child: Child,
    socket: BufReader<Watched>,
}

impl Process {
    pub(super) fn start(program: &Path, arguments: &[OsString]) -> Result<Process, Fault> {
        let start = || {
            let (ours, theirs) = UnixStream::pair()?;
            ours.set_read_timeout(Some(TICK))?;
            ours.set_write_timeout(Some(TICK))?;
            let child = Command::new(program)
                .args(arguments)
                .env("GLIBC_TUNABLES", MALLOC_TUNING)
                // Both directions use this socket, so nothing that Z3 prints can pass for a reply.
                .stdin(OwnedFd::from(theirs))
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                // Z3 would answer the terminal's Ctrl-C with `unknown`, as if its budget had run out.
                .process_group(0)
                .spawn()?;
            let watch = Watch::new(child.id(), Limits::default());
            Ok(Process { child, socket: BufReader::new(Watched { stream: ours, watch }) })
        };
        start().map_err(|error: io::Error| {
            Fault::NotStarted(format!("{}: {error}", program.display()))
        })
    }

    /// Whether it is still running, and has said nothing beyond the replies that were read.
    pub(super) fn is_usable(&mut self) -> bool {
        self.socket.buffer().is_empty() && matches!(self.child.try_wait(), Ok(None))
    }

    pub(super) fn send(&mut self, request: &str, limits: Limits, rlimit: u32) -> Result<(), Fault> {
        let cpu = limits.cpu.saturating_mul(rlimit.div_ceil(ORDINARY_RLIMIT).max(1));
        let socket = self.socket.get_mut();
        socket.watch = Watch::new(self.child.id(), Limits { cpu, ..limits });
        socket.write_all(request.as_bytes()).map_err(|error| self.diagnose(error))
    }

    pub(super) fn receive(&mut self) -> Result<Reply, Fault> {
        let watch = &mut self.socket.get_mut().watch;
        *watch = Watch::new(watch.id, watch.limits);
        Reply::read(&mut self.socket).map_err(|error| self.diagnose(error))
    }

    fn diagnose(&mut self, error: io::Error) -> Fault {
        match error.downcast::<Fault>() {
            Ok(fault) => fault,
            Err(error) if error.kind() == ErrorKind::InvalidData => Fault::Garbage,
            Err(_) => self.cause_of_death(),
        }
    }

    /// A process closes its socket a moment before it can be waited for.
    fn cause_of_death(&mut self) -> Fault {
        for _ in 0..200 {
            if let Ok(Some(status)) = self.child.try_wait() {
                return match (status.code(), status.signal()) {
                    (Some(EXIT_OUT_OF_MEMORY), _) => Fault::OutOfMemory,
                    (_, Some(libc::SIGKILL | libc::SIGTERM | libc::SIGINT)) => Fault::Killed,
                    _ => Fault::Crashed,
                };
            }
            std::thread::sleep(TICK / 10);
        }
        Fault::Crashed
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Both fail only if the process is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A socket that waits for as long as the worker at its other end keeps within its limits.
struct Watched {
    stream: UnixStream,
    watch: Watch,
}

impl Watched {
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
pub(super) fn usage(id: u32) -> Option<(Duration, u64)> {
    let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    // proc(5) numbers the fields from 1; the second is the command, in parentheses.
    let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
    let field = |number: usize| fields.get(number - 3)?.parse::<u64>().ok();
    // SAFETY: `sysconf` has no preconditions.
    let setting = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    let millis = ((field(14)? + field(15)?) * 1000).checked_div(setting(libc::_SC_CLK_TCK)?)?;
    Some((Duration::from_millis(millis), field(24)? * setting(libc::_SC_PAGESIZE)?))
}
