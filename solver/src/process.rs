//! A worker process, as its pool sees it: started, watched and ended.

use std::ffi::OsString;
use std::io::{self, BufReader, ErrorKind, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::protocol::Reply;
use super::watch::{Limits, TICK, Watched};

/// The budget that `Limits::cpu` is meant for.
const ORDINARY_RLIMIT: u32 = 500_000;
/// Z3's exit code when an allocation fails.
const EXIT_OUT_OF_MEMORY: i32 = 101;
/// A Z3 context fills 16 MB of tables. Huge pages make the first one cheap, and keeping freed
/// memory the later ones. Only glibc reads this.
const MALLOC_TUNING: &str = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304:\
    glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=134217728";

/// Why a worker gave no reply. It cannot be used again.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Fault {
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
pub(crate) struct Process {
    child: Child,
    socket: BufReader<Watched>,
}

impl Process {
    pub(crate) fn start(program: &Path, arguments: &[OsString]) -> Result<Process, Fault> {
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
            let socket = BufReader::new(Watched::new(ours, child.id()));
            Ok(Process { child, socket })
        };
        start().map_err(|error: io::Error| {
            Fault::NotStarted(format!("{}: {error}", program.display()))
        })
    }

    /// Whether it is still running, and has said nothing beyond the replies that were read.
    pub(crate) fn is_usable(&mut self) -> bool {
        self.socket.buffer().is_empty() && matches!(self.child.try_wait(), Ok(None))
    }

    pub(crate) fn send(&mut self, request: &str, limits: Limits, rlimit: u32) -> Result<(), Fault> {
        let cpu = limits.cpu.saturating_mul(rlimit.div_ceil(ORDINARY_RLIMIT).max(1));
        let socket = self.socket.get_mut();
        socket.start_watch(Limits { cpu, ..limits });
        socket.write_all(request.as_bytes()).map_err(|error| self.diagnose(error))
    }

    pub(crate) fn receive(&mut self) -> Result<Reply, Fault> {
        self.socket.get_mut().restart_watch();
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
