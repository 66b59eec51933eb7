//! Hands queries to the cache, and failing that to a worker.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::cache::{Cache, CacheSlot};
use super::process::{Fault, Process};
use super::protocol::{Reply, Request};
use super::watch::Limits;
use super::{Answer, Query, Sexp};

/// A small module's few queries are answered sooner than a second worker has loaded Z3. So at first a
/// query waits about that long for a busy worker.
const FEW_QUERIES: u64 = 16;
const WORKER_START: Duration = Duration::from_millis(8);

/// Worker processes, started when first needed and ended when the pool is dropped. Any number of
/// threads may share one.
pub struct Pool {
    config: Config,
    state: Mutex<State>,
    vacancy: Condvar,
}

/// How a [`Pool`] gets its answers.
#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    /// A program that calls [`serve`](super::serve) when it is given `arguments`.
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    /// The most workers at any time; by default one for each core.
    pub jobs: NonZero<usize>,
    #[doc(hidden)]
    pub cache: Option<Arc<dyn Cache>>,
    #[doc(hidden)]
    pub limits: Limits,
}

/// What a [`Pool`] has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Queries that went to a worker.
    pub solved: u64,
    /// Queries that the cache answered.
    pub cached: u64,
    /// Goals that were lost to a fault of a worker, or that Z3 rejected.
    pub faults: u64,
    pub(crate) workers_started: u64,
}

#[derive(Default)]
struct State {
    idle: Vec<Process>,
    busy: usize,
    statistics: Statistics,
}

impl Config {
    pub fn new(program: impl Into<PathBuf>, arguments: &[&str]) -> Config {
        Config {
            program: program.into(),
            arguments: arguments.iter().map(OsString::from).collect(),
            jobs: std::thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN),
            cache: None,
            limits: Limits::default(),
        }
    }
}

impl Pool {
    pub fn new(config: Config) -> Pool {
        Pool { config, state: Mutex::default(), vacancy: Condvar::new() }
    }

    /// How many queries can be solved at once.
    pub fn jobs(&self) -> usize {
        self.config.jobs.get()
    }

    #[doc(hidden)]
    pub fn statistics(&self) -> Statistics {
        self.state().statistics
    }

    /// Starts a worker if there is none, without waiting for it, so that Z3 loads while the caller
    /// does something else.
    pub fn warm_up(&self) {
        if self.state().statistics.workers_started == 0 {
            // If it cannot be started, the first query says why.
            let _ = self.seat().worker();
        }
    }

    /// One answer for each goal.
    #[doc(hidden)]
    pub fn prove(&self, query: &Query) -> Vec<Answer> {
        let request = |settled: usize| Request::prove(query, settled);
        self.ask(request, query.goals.len(), query.rlimit).into_iter().map(answer).collect()
    }

    /// The values of `terms` in a model of `context` and `condition`, if one is found. The same
    /// arguments give the same model.
    #[doc(hidden)]
    pub fn values(
        &self,
        context: &str,
        condition: &str,
        terms: &[String],
        rlimit: u32,
    ) -> Option<Vec<Sexp>> {
        let request = |_| Request::values(context, condition, terms, rlimit);
        let Ok(Reply::Model(text)) = self.ask(request, 1, rlimit).pop()? else { return None };
        let pairs = Sexp::parse(&text)?;
        let pairs = pairs.items().filter(|pairs| pairs.len() == terms.len())?;
        pairs.iter().map(|pair| pair.items()?.get(1)?.without_lets()).collect()
    }

    /// Gets `count` replies; `request(n)` asks for all but the first `n` of them.
    fn ask(
        &self,
        request: impl Fn(usize) -> String,
        count: usize,
        rlimit: u32,
    ) -> Vec<Result<Reply, Fault>> {
        if count == 0 {
            return Vec::new();
        }
        let entry = self.config.cache.as_deref().map(|cache| CacheSlot::new(cache, &request(0)));
        if let Some(replies) = entry.as_ref().and_then(|entry| entry.load(count)) {
            self.state().statistics.cached += 1;
            return replies.into_iter().map(Ok).collect();
        }
        let mut seat = self.seat();
        let mut replies = Vec::with_capacity(count);
        while replies.len() < count {
            let exchange = seat.worker().and_then(|worker| {
                worker.send(&request(replies.len()), self.config.limits, rlimit)?;
                (replies.len()..count)
                    .try_for_each(|_| worker.receive().map(|it| replies.push(Ok(it))))
            });
            if let Err(fault) = exchange {
                seat.worker = None;
                replies.push(Err(fault));
            }
        }
        drop(seat);
        let repeatable: Vec<&Reply> =
            replies.iter().flatten().filter(|reply| reply.is_repeatable()).collect();
        if let Some(entry) = entry
            && repeatable.len() == count
        {
            entry.store(&repeatable);
        }
        let statistics = &mut self.state().statistics;
        statistics.solved += 1;
        statistics.faults += (count - repeatable.len()) as u64;
        replies
    }

    fn seat(&self) -> Seat<'_> {
        let is_worth_waiting = |state: &mut State| {
            state.busy > 0 && state.idle.is_empty() && state.statistics.solved < FEW_QUERIES
        };
        let waited = self.vacancy.wait_timeout_while(self.state(), WORKER_START, is_worth_waiting);
        let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let waited = self.vacancy.wait_while(state, |state| state.busy >= self.jobs());
        let mut state = waited.unwrap_or_else(PoisonError::into_inner);
        state.busy += 1;
        Seat { pool: self, worker: state.idle.pop() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn answer(reply: Result<Reply, Fault>) -> Answer {
    Answer::Unknown(match reply {
        Ok(Reply::Unsat) => return Answer::Proved,
        Ok(Reply::Sat) => return Answer::Unproved,
        Ok(Reply::OutOfBudget) => "the solver ran out of its budget".to_owned(),
        Ok(Reply::GaveUp) => "the solver answered `unknown`".to_owned(),
        Ok(Reply::Rejected(message)) => format!("the solver rejected the query: {message}"),
        Ok(Reply::OutOfMemory) => Fault::OutOfMemory.to_string(),
        Ok(Reply::Model(_)) => Fault::Garbage.to_string(),
        Err(fault) => fault.to_string(),
    })
}

/// The right to run one worker. Dropping it gives the worker back.
struct Seat<'a> {
    pool: &'a Pool,
    worker: Option<Process>,
}

impl Seat<'_> {
    fn worker(&mut self) -> Result<&mut Process, Fault> {
        // One that died while it was idle is no fault of the next query.
        let worker = match self.worker.take_if(Process::is_usable) {
            Some(worker) => worker,
            None => {
                let worker =
                    Process::start(&self.pool.config.program, &self.pool.config.arguments)?;
                self.pool.state().statistics.workers_started += 1;
                worker
            }
        };
        Ok(self.worker.insert(worker))
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        let mut state = self.pool.state();
        // After a panic, the worker may still owe replies.
        if !std::thread::panicking() {
            state.idle.extend(self.worker.take());
        }
        state.busy -= 1;
        self.pool.vacancy.notify_all();
    }
}
