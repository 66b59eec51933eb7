//! The process of an analysis, as the server sees it.

use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::process::{ChildStdin, Command, Stdio};
use std::sync::mpsc::Sender;
use std::thread;

use super::Event;
use crate::findings::Job;

pub(super) struct Running {
    /// The analysis ends when this is closed, so it does not outlive the server either.
    input: Option<ChildStdin>,
}

impl Running {
    /// `events` gets its findings, and then [`Event::Ended`].
    pub(super) fn start(
        command: &mut Command,
        job: &Job,
        events: Sender<Event>,
    ) -> io::Result<Running> {
        let line = serde_json::to_string(job)? + "\n";
        // In a group of its own, it can end its front ends with itself.
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).process_group(0).spawn()?;
        let (mut input, output) = (child.stdin.take(), child.stdout.take());
        thread::spawn(move || {
            let lines = output.into_iter().flat_map(|it| BufReader::new(it).lines());
            // The last line of a cancelled analysis may be cut off.
            for findings in lines.map_while(|line| serde_json::from_str(&line.ok()?).ok()) {
                let _ = events.send(Event::Found(findings));
            }
            let _ = events.send(Event::Ended(child.wait()));
        });
        // If it has died already, its status says so.
        let _ = input.as_mut().map(|input| input.write_all(line.as_bytes()));
        Ok(Running { input })
    }

    pub(super) fn cancel(&mut self) {
        self.input = None;
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.input.is_none()
    }
}
