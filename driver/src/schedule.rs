//! Runs tasks on several threads, each task after those that it needs.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, PoisonError};

/// `needs[i]` lists tasks before `i`. A task gets their results, and is skipped if one failed.
pub(crate) fn run<T: Clone + Send, E: Send>(
    needs: &[Vec<usize>],
    jobs: usize,
    task: impl Fn(usize, Vec<T>) -> Result<T, E> + Sync,
) -> Vec<Option<Result<T, E>>> {
    let states = Mutex::new(needs.iter().map(|_| State::Waiting).collect::<Vec<_>>());
    let changed = Condvar::new();
    let lock = || states.lock().unwrap_or_else(PoisonError::into_inner);
    let work = || {
        let mut states = lock();
        while states.iter().any(|state| matches!(state, State::Waiting)) {
            let is_ready = |index: &usize| {
                matches!(states[*index], State::Waiting)
                    && needs[*index].iter().all(|need| matches!(states[*need], State::Over(_)))
            };
            let Some(index) = (0..needs.len()).find(is_ready) else {
                states = changed.wait(states).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            let inputs: Option<Vec<T>> =
                needs[index].iter().map(|need| states[*need].value()).collect();
            states[index] = State::Running;
            drop(states);
            // A panic must not leave the other threads waiting.
            let outcome = catch_unwind(AssertUnwindSafe(|| Some(task(index, inputs?))));
            states = lock();
            changed.notify_all();
            states[index] = State::Over(None);
            states[index] = State::Over(outcome.unwrap_or_else(|panic| resume_unwind(panic)));
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..jobs.min(needs.len()) {
            scope.spawn(work);
        }
        work();
    });
    let over = |state| if let State::Over(result) = state { result } else { None };
    std::mem::take(&mut *lock()).into_iter().map(over).collect()
}

enum State<T, E> {
    Waiting,
    Running,
    Over(Option<Result<T, E>>),
}

impl<T: Clone, E> State<T, E> {
    fn value(&self) -> Option<T> {
        if let State::Over(Some(Ok(value))) = self { Some(value.clone()) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_skips_only_what_needs_it() {
        let needs = [vec![], vec![], vec![0], vec![1, 2], vec![0, 2]];
        for jobs in 1..4 {
            let results = run(&needs, jobs, |index, inputs: Vec<usize>| match index {
                1 => Err(()),
                _ => Ok(1 + inputs.iter().sum::<usize>()),
            });
            assert_eq!(results, [Some(Ok(1)), Some(Err(())), Some(Ok(2)), None, Some(Ok(4))]);
        }
    }

    #[test]
    fn independent_tasks_run_at_once() {
        let both = std::sync::Barrier::new(2);
        let results = run(&[vec![], vec![]], 2, |_, _| Ok::<_, ()>(both.wait().is_leader()));
        assert_ne!(results[0], results[1]);
    }
}
