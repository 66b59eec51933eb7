//! The worker process.
//!
//! A new Z3 context costs ten times as much as a small query, so one is reused. What it has solved
//! before steers its search, and must not decide an answer: it gets only a small share of the
//! budget, and any goal that it leaves open is settled in a new context with all of it.

use std::io::{self, BufReader, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;

use rustc_hash::FxHashMap;

use super::protocol::{Reply, Request};
use super::session::{self, Session};
use super::{Datatype, Query, Sexp};

/// The reused context gets this fraction of a goal's budget.
const SHARE: u32 = 16;
/// A context never frees all that its queries left, so it is replaced after this many.
const LIFETIME: usize = 2000;
/// So many goals are a batch of guesses, most of which one model refutes.
const BATCH: usize = 8;

/// Answers the pool that started this process, until it goes away. A program that uses a
/// [`Pool`](super::Pool) calls this when it is run with the arguments in the pool's `Config`.
///
/// # Errors
///
/// If standard input is not the socket of a pool.
pub fn serve() -> io::Result<()> {
    let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    socket.peer_addr().map_err(|_| io::Error::other("only a solver pool can start a worker"))?;
    std::thread::Builder::new().spawn(exit_with_the_pool)?;
    session::configure();
    let mut worker = Worker { reused: Reused::new().ok() };
    let mut requests = BufReader::new(&socket);
    let send = |reply: Reply| (&socket).write_all(reply.encode().as_bytes());
    loop {
        match Request::read(&mut requests) {
            Ok(Request::Prove(query)) => worker.prove(&query, send)?,
            Ok(Request::Values(query)) => send(values(&query).unwrap_or_else(|reply| reply))?,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(()),
            Err(error) => return Err(error),
        }
    }
}

/// The kernel closes the pool's end of the socket however its process ends, even by `SIGKILL`.
fn exit_with_the_pool() {
    let mut socket = libc::pollfd { fd: libc::STDIN_FILENO, events: 0, revents: 0 };
    // SAFETY: `socket` is one valid entry. `_exit` runs no destructor under the busy solver.
    unsafe {
        while libc::poll(&mut socket, 1, -1) < 1 {}
        libc::_exit(0)
    }
}

struct Worker {
    reused: Option<Reused>,
}

struct Reused {
    session: Session,
    /// Z3 knows a datatype by its name, and remembers some facts about it after `pop`.
    datatypes: FxHashMap<String, String>,
    queries: usize,
}

impl Worker {
    fn prove(&mut self, query: &Query, send: impl Fn(Reply) -> io::Result<()>) -> io::Result<()> {
        let mut entered = None;
        let mut is_hard = false;
        let mut refuted = vec![false; query.goals.len()];
        for (index, goal) in query.goals.iter().enumerate() {
            if refuted[index] {
                send(Reply::Sat)?;
                continue;
            }
            let negation = format!("(not {goal}\n)");
            let mut note = |session: &mut Session, reply: Reply| {
                if reply == Reply::Sat && query.goals.len() >= BATCH {
                    refute_by_model(session, &query.goals[index..], &mut refuted[index..]);
                }
                reply
            };
            let attempt = (!is_hard).then(|| {
                let mut it = entered.take().map_or_else(|| self.enter(query), Ok)?;
                let reply = it.session.check(&negation, query.rlimit / SHARE)?;
                let reply = note(&mut it.session, reply);
                it.session.leave()?;
                entered = Some(it);
                Ok::<_, Reply>(reply)
            });
            let reply = attempt.and_then(Result::ok).unwrap_or_else(|| {
                is_hard = true;
                afresh(query, &negation)
                    .map_or_else(|reply| reply, |(mut it, reply)| note(&mut it, reply))
            });
            send(reply)?;
        }
        if let Some(mut reused) = entered
            && reused.session.leave().is_ok()
        {
            self.reused = Some(reused);
        }
        Ok(())
    }

    /// The reused context, or a new one where that will not do, with the query's context in it.
    fn enter(&mut self, query: &Query) -> Result<Reused, Reply> {
        let fits = |reused: &Reused| {
            let agrees = |new: &Datatype| {
                reused.datatypes.get(&new.name).is_none_or(|it| *it == new.constructors)
            };
            // On products, the order of a search decides whether it ends at all.
            reused.queries == 0
                || (reused.queries < LIFETIME
                    && !query.is_nonlinear
                    && query.datatypes.iter().all(agrees))
        };
        let mut reused = self.reused.take().filter(fits).map_or_else(Reused::new, Ok)?;
        reused.queries += 1;
        reused
            .datatypes
            .extend(query.datatypes.iter().map(|it| (it.name.clone(), it.constructors.clone())));
        reused.session.enter(&query.context)?;
        Ok(reused)
    }
}

impl Reused {
    fn new() -> Result<Reused, Reply> {
        Ok(Reused { session: Session::new()?, datatypes: FxHashMap::default(), queries: 0 })
    }
}

/// Looks for a model of the query's context and `term`, in a new context and with the whole budget.
fn afresh(query: &Query, term: &str) -> Result<(Session, Reply), Reply> {
    let mut session = Session::new()?;
    session.enter(&query.context)?;
    let reply = session.check(term, query.rlimit)?;
    Ok((session, reply))
}

/// Marks the goals that are false in the model just found. They need no search of their own.
fn refute_by_model(session: &mut Session, goals: &[String], refuted: &mut [bool]) {
    let values = session.evaluate(&format!("(get-value ({}\n))", goals.join("\n"))).ok();
    let values = values.and_then(|text| Sexp::parse(&text));
    let Some(pairs) = values.as_ref().and_then(Sexp::items).filter(|it| it.len() == goals.len())
    else {
        return;
    };
    for (pair, refuted) in pairs.iter().zip(refuted) {
        *refuted |= matches!(pair.items(), Some([_, Sexp::Atom(value)]) if value == "false");
    }
}

/// Always in a new context, since which model is found depends on all that went before.
fn values(query: &Query) -> Result<Reply, Reply> {
    let (condition, terms) = query.goals.split_first().ok_or(Reply::GaveUp)?;
    match afresh(query, condition)? {
        (_, Reply::Sat) if terms.is_empty() => Ok(Reply::Model("()".to_owned())),
        (mut session, Reply::Sat) => {
            session.evaluate(&format!("(get-value ({}\n))", terms.join("\n"))).map(Reply::Model)
        }
        (_, reply) => Ok(reply),
    }
}
