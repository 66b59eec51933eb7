//! One Z3 context, driven by SMT-LIB text.

use std::ffi::{CStr, CString};
use std::ptr::NonNull;

use z3_sys::{
    ErrorCode, Z3_context, Z3_del_config, Z3_del_context, Z3_eval_smtlib2_string,
    Z3_get_error_code, Z3_mk_config, Z3_mk_context_rc, Z3_set_error_handler,
};

use super::protocol::Reply;

/// The `z3` crate can neither own more than its thread's context nor evaluate a script, and its
/// `Solver::from_string` hides syntax errors.
pub(crate) struct Session(Z3_context);

/// Sets what every later session inherits.
pub(crate) fn configure() {
    // Z3's other, tactic-based solver switches strategy by the clock.
    z3::set_global_param("combined_solver.ignore_solver1", "true");
    z3::set_global_param("combined_solver.solver2_unknown", "0");
    z3::set_global_param("model.completion", "true");
    // Before 4.9, the default arithmetic solver runs far past its budget on products.
    let (mut major, mut minor, mut build, mut revision) = (0, 0, 0, 0);
    // SAFETY: the four pointers are valid for writing.
    unsafe { z3_sys::Z3_get_version(&mut major, &mut minor, &mut build, &mut revision) };
    if (major, minor) < (4, 9) {
        z3::set_global_param("smt.arith.solver", "2");
    }
}

impl Session {
    pub(crate) fn new() -> Result<Session, Reply> {
        // SAFETY: the configuration lives until the context is made. Without a handler, Z3 records
        // an error and returns.
        let mut session = unsafe {
            let config = Z3_mk_config().ok_or(Reply::OutOfMemory)?;
            let context: Option<NonNull<_>> = Z3_mk_context_rc(config);
            Z3_del_config(config);
            let context = context.ok_or(Reply::OutOfMemory)?;
            Z3_set_error_handler(context, None);
            Session(context)
        };
        // The first `push` builds the solver.
        session.run("(set-option :rlimit 0)(push 1)(pop 1)")?;
        Ok(session)
    }

    /// Runs commands that print nothing.
    pub(crate) fn run(&mut self, commands: &str) -> Result<(), Reply> {
        let output = self.evaluate(commands)?;
        if output.is_empty() { Ok(()) } else { Err(failure(&output)) }
    }

    /// Opens a scope that holds `context`. Z3 reads assertions lazily, at the next `push`.
    pub(crate) fn enter(&mut self, context: &str) -> Result<(), Reply> {
        self.run(&format!("(push 1)\n{context}\n"))
    }

    pub(crate) fn leave(&mut self) -> Result<(), Reply> {
        self.run("(pop 1)")
    }

    /// Opens a scope that holds `term`, and looks for a model. `Ok` is `Sat` or `Unsat`; after any
    /// other reply the session must not be used again.
    pub(crate) fn check(&mut self, term: &str, rlimit: u32) -> Result<Reply, Reply> {
        // To Z3, a limit of 0 is none.
        let rlimit = rlimit.max(1);
        let commands = format!(
            "(push 1)(assert {term}\n)(set-option :rlimit {rlimit})(check-sat)(set-option :rlimit 0)"
        );
        match self.evaluate(&commands)?.as_str() {
            "unsat" => Ok(Reply::Unsat),
            "sat" => Ok(Reply::Sat),
            "unknown" => Err(match self.evaluate("(get-info :reason-unknown)")? {
                reason if reason.contains("incomplete") => Reply::GaveUp,
                reason if reason.contains("memout") || reason.contains("memory") => {
                    Reply::OutOfMemory
                }
                _ => Reply::OutOfBudget,
            }),
            output => Err(failure(output)),
        }
    }

    /// Runs `commands`, and returns what they print.
    pub(crate) fn evaluate(&mut self, commands: &str) -> Result<String, Reply> {
        let commands = CString::new(commands).map_err(|_| failure("a NUL character"))?;
        // SAFETY: the context is alive, and the output is copied before the next call on it.
        let (output, code) = unsafe {
            let output = Z3_eval_smtlib2_string(self.0, commands.as_ptr());
            if output.is_null() {
                return Err(failure("no output"));
            }
            (CStr::from_ptr(output).to_string_lossy().trim().to_owned(), Z3_get_error_code(self.0))
        };
        if code == ErrorCode::Ok { Ok(output) } else { Err(failure(&output)) }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // SAFETY: this is the only owner of the context.
        unsafe { Z3_del_context(self.0) }
    }
}

fn failure(output: &str) -> Reply {
    if output.contains("out of memory") {
        Reply::OutOfMemory
    } else if output.contains("resource limit") || output.contains("canceled\")") {
        Reply::OutOfBudget
    } else {
        Reply::Rejected(output.lines().next().unwrap_or_default().to_owned())
    }
}
