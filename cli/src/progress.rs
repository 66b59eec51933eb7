//! One line on the terminal that says what takes so long.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Quicker work shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const ERASE: &str = "\r\x1b[K";

#[derive(Default)]
pub(crate) struct StatusLine(Mutex<State>);

#[derive(Default)]
struct State {
    work: Option<(String, Instant)>,
    is_shown: bool,
}

impl StatusLine {
    pub(crate) fn start() -> Arc<StatusLine> {
        let line = Arc::new(StatusLine::default());
        let weak = Arc::downgrade(&line);
        std::thread::spawn(move || {
            while weak.upgrade().inspect(|line| line.draw()).is_some() {
                std::thread::sleep(Duration::from_millis(100));
            }
        });
        line
    }

    pub(crate) fn set(&self, text: String) {
        let mut state = self.state();
        let since = state.work.as_ref().map_or_else(Instant::now, |(_, since)| *since);
        state.work = Some((text, since));
    }

    pub(crate) fn clear(&self) {
        let mut state = self.state();
        if std::mem::take(&mut *state).is_shown {
            let _ = io::stderr().write_all(ERASE.as_bytes());
        }
    }

    fn draw(&self) {
        let mut state = self.state();
        if let Some((text, since)) =
            state.work.as_ref().filter(|(_, since)| since.elapsed() > DELAY)
        {
            let line = format!("{ERASE}{:5.1} s  {text:.50}", since.elapsed().as_secs_f32());
            state.is_shown = io::stderr().write_all(line.as_bytes()).is_ok();
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
