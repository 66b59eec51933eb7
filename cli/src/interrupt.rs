//! Ctrl-C while a program runs: its output and files are flushed before the process ends.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

/// From now on the first Ctrl-C only sets this flag, and ends a wait for input.
pub(crate) fn catch() -> Arc<AtomicBool> {
    let flag = INTERRUPTED.get_or_init(Arc::default).clone();
    // SAFETY: all zeros is a valid `sigaction`, and the handler only loads and stores atomics.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGINT, std::ptr::null(), &mut action);
        // A shell has its background jobs ignore Ctrl-C.
        if action.sa_sigaction != libc::SIG_IGN {
            action.sa_sigaction = note as extern "C" fn(libc::c_int) as libc::sighandler_t;
            action.sa_flags = libc::SA_RESETHAND;
            libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
        }
    }
    flag
}

/// If Ctrl-C was caught, ends the process by that signal, which is how a shell learns of it.
pub(crate) fn pass_on() {
    if INTERRUPTED.get().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
        // SAFETY: it has no precondition. The handler was for one signal only.
        unsafe { libc::raise(libc::SIGINT) };
    }
}

extern "C" fn note(_: libc::c_int) {
    if let Some(flag) = INTERRUPTED.get() {
        flag.store(true, Ordering::Relaxed);
    }
}
