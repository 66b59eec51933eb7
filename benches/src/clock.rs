//! Processor time and memory, which depend less on the machine's load than the time of day does.

use std::fs;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Result;

/// A child process that has ended well.
pub(crate) struct Finished {
    pub(crate) output: String,
    /// In seconds, with that of its own children.
    pub(crate) processor_time: f64,
    pub(crate) elapsed: f64,
}

/// The seconds of processor time that this thread spends on `work`.
pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let now = || {
        let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        // SAFETY: the pointer is to a live `timespec`.
        unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
        time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
    };
    let start = now();
    let result = work();
    (result, now() - start)
}

/// Otherwise a short run mostly times page faults, as many as the run before it happened to cause.
pub(crate) fn keep_freed_memory() {
    #[cfg(target_env = "gnu")]
    // SAFETY: `mallopt` has no preconditions.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 256 << 20);
    }
}

/// No other child may end meanwhile.
pub(crate) fn finish(command: &mut Command) -> Result<Finished> {
    let (before, start) = (children_time(), Instant::now());
    let result = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    let (elapsed, processor_time) = (start.elapsed().as_secs_f64(), children_time() - before);
    if !result.status.success() {
        let said = String::from_utf8_lossy(&result.stderr);
        return Err(format!("{command:?}: {}\n{said}", result.status).into());
    }
    Ok(Finished { output: String::from_utf8(result.stdout)?, processor_time, elapsed })
}

fn children_time() -> f64 {
    // SAFETY: all zeros is a valid `rusage`, and the pointer is to a live one.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime].iter().map(|t| t.tv_sec as f64 + t.tv_usec as f64 * 1e-6).sum()
}

/// The most megabytes that all processes below this one held at once during `work`. It looks every
/// 10 ms, and counts shared pages in each process.
pub(crate) fn with_peak_memory<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut peak = 0;
            while !is_done.load(Ordering::Relaxed) {
                // Not at once: until it has started its program, a child shows this process's memory.
                std::thread::sleep(Duration::from_millis(10));
                peak = peak.max(kilobytes_below("self"));
            }
            peak as f64 * 1024e-6
        });
        let result = work();
        is_done.store(true, Ordering::Relaxed);
        (result, watcher.join().unwrap_or(f64::NAN))
    })
}

fn kilobytes_below(process: &str) -> u64 {
    let resident = |child: &str| -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{child}/status")).ok()?;
        let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
        size.split_whitespace().next()?.parse().ok()
    };
    let threads = fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    let children: String =
        threads.filter_map(|it| fs::read_to_string(it.path().join("children")).ok()).collect();
    children.split_whitespace().map(|it| resident(it).unwrap_or(0) + kilobytes_below(it)).sum()
}
