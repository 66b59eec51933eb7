//! The server's loop. It waits for nothing but the next event, so it always answers at once.

mod answers;
mod capabilities;
mod documents;
mod requests;
mod running;
mod transport;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, StdoutLock};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeWatchedFiles, Exit, LogMessage, Notification as Kind, PublishDiagnostics,
};
use lsp_types::request::{Initialize, RegisterCapability, Request as _, Shutdown};
use lsp_types::{Diagnostic, LogMessageParams, MessageType, PublishDiagnosticsParams};
use serde_json::{Value, json};

use crate::analysis::error_at_start;
use crate::findings::{Findings, Job, Stage};
use crate::uri;
use capabilities::Client;
use documents::Document;
use running::Running;
use transport::Malformed;

/// An analysis starts when there has been no event for this long. A burst of edits then costs one.
const PAUSE: Duration = Duration::from_millis(20);

/// How the client took its leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    AfterShutdown,
    Abrupt,
}

enum Event {
    Received(Result<Message, Malformed>),
    EndOfInput,
    Found(Findings),
    /// The analysis has ended.
    Ended(io::Result<ExitStatus>),
}

#[derive(PartialEq, Eq)]
enum Phase {
    Uninitialized,
    Serving,
    ShutDown,
}

struct Server<'a> {
    output: StdoutLock<'static>,
    events: Sender<Event>,
    analysis: &'a mut Command,
    phase: Phase,
    client: Client,
    requests_sent: i32,
    documents: BTreeMap<PathBuf, Document>,
    /// On the present text of open documents.
    findings: BTreeMap<PathBuf, Findings>,
    /// The files for which the client holds diagnostics, with the stage that found them.
    published: BTreeMap<PathBuf, Stage>,
    /// See [`Job::changed`].
    changed: BTreeSet<PathBuf>,
    /// There is one analysis at a time, so a cancelled one ends before the next starts.
    running: Option<Running>,
    waiting: Vec<Request>,
}

/// Serves the client on standard input and output. `analysis` must lead to [`crate::analyse`].
pub fn serve(analysis: &mut Command) -> io::Result<Ending> {
    let (events, received) = mpsc::channel();
    let to_server = events.clone();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(message)) = transport::read(&mut input) {
            let _ = to_server.send(Event::Received(message));
        }
        let _ = to_server.send(Event::EndOfInput);
    });
    let mut server = Server {
        output: io::stdout().lock(),
        events,
        analysis,
        phase: Phase::Uninitialized,
        client: Client::of(&Value::Null),
        requests_sent: 0,
        documents: BTreeMap::new(),
        findings: BTreeMap::new(),
        published: BTreeMap::new(),
        changed: BTreeSet::new(),
        running: None,
        waiting: Vec::new(),
    };
    server.run(&received)?;
    Ok(if server.phase == Phase::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt })
}

impl Server<'_> {
    fn run(&mut self, events: &Receiver<Event>) -> io::Result<()> {
        loop {
            let is_due = self.running.is_none() && !self.changed.is_empty();
            let event = if is_due { events.recv_timeout(PAUSE).ok() } else { events.recv().ok() };
            let is_current = self.running.as_ref().is_some_and(|it| !it.is_cancelled());
            match event {
                None => self.start_analysis()?,
                Some(Event::EndOfInput) => return Ok(()),
                Some(Event::Received(Ok(Message::Notification(it))))
                    if it.method == Exit::METHOD =>
                {
                    return Ok(());
                }
                Some(Event::Received(Ok(message))) => self.receive(message)?,
                Some(Event::Received(Err(malformed))) => malformed.answer(&mut self.output)?,
                Some(Event::Found(findings)) if is_current => self.take_in(findings)?,
                Some(Event::Found(_)) => {}
                Some(Event::Ended(status)) if is_current => self.conclude(status)?,
                Some(Event::Ended(_)) => self.running = None,
            }
        }
    }

    fn receive(&mut self, message: Message) -> io::Result<()> {
        let request = match message {
            Message::Request(request) => request,
            Message::Notification(it) if self.phase == Phase::Serving => return self.notice(it),
            _ => return Ok(()),
        };
        let id = request.id.clone();
        let refusal =
            |code: ErrorCode, cause: &str| Response::new_err(id.clone(), code as i32, cause.into());
        let response = match (&self.phase, &*request.method) {
            (Phase::Uninitialized, Initialize::METHOD) => {
                (self.phase, self.client) = (Phase::Serving, Client::of(&request.params));
                Response::new_ok(id, self.client.offer())
            }
            (Phase::Uninitialized, _) => {
                refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::Serving, Initialize::METHOD) => {
                refusal(ErrorCode::InvalidRequest, "the server is initialized already")
            }
            (Phase::Serving, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                self.running.iter_mut().for_each(Running::cancel);
                self.changed.clear();
                self.answer_waiting()?;
                Response::new_ok(id, ())
            }
            (Phase::Serving, _) => return self.request(request),
            (Phase::ShutDown, _) => refusal(ErrorCode::InvalidRequest, "the server is shut down"),
        };
        self.send(response)
    }

    fn analyse_again(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            self.changed.insert(path);
            self.running.iter_mut().for_each(Running::cancel);
        }
    }

    fn start_analysis(&mut self) -> io::Result<()> {
        let buffers = self.documents.iter().map(|(path, it)| (path.clone(), it.text.clone()));
        let job = Job { buffers: buffers.collect(), changed: self.changed.clone() };
        match Running::start(self.analysis, &job, self.events.clone()) {
            Ok(running) => self.running = Some(running),
            Err(cause) => self.conclude(Err(cause))?,
        }
        Ok(())
    }

    fn take_in(&mut self, findings: Findings) -> io::Result<()> {
        let Findings { path, stage, diagnostics, .. } = &findings;
        if *stage == Stage::Compiled {
            // Errors that are mended go at once. Verdicts stay until there are new ones.
            if self.published.get(path) == Some(&Stage::Broken) {
                self.withdraw(path)?;
            }
            return Ok(());
        }
        self.publish(path, *stage, diagnostics.clone())?;
        if self.documents.contains_key(path) {
            self.findings.insert(path.clone(), findings);
            self.answer_waiting()?;
            if self.client.refreshes_marks {
                self.ask(self.client.refresh_method(), Value::Null)?;
            }
        }
        Ok(())
    }

    /// After a crash, the documents that it has left without their last word say so.
    fn conclude(&mut self, status: io::Result<ExitStatus>) -> io::Result<()> {
        self.running = None;
        let changed = std::mem::take(&mut self.changed);
        let cause = match status {
            Ok(status) if status.success() => return self.answer_waiting(),
            Ok(status) => status.to_string(),
            Err(cause) => cause.to_string(),
        };
        let message = format!("the analysis stopped ({cause}); the next edit starts another");
        self.log(MessageType::ERROR, message.clone())?;
        for path in changed {
            let mut diagnostics = match self.findings.get(&path) {
                Some(findings) if findings.stage == Stage::Verified => findings.diagnostics.clone(),
                None if self.documents.contains_key(&path) => Vec::new(),
                _ => continue,
            };
            diagnostics.push(error_at_start(message.clone()));
            self.publish(&path, Stage::Broken, diagnostics)?;
        }
        self.answer_waiting()
    }

    fn publish(
        &mut self,
        path: &Path,
        stage: Stage,
        diagnostics: Vec<Diagnostic>,
    ) -> io::Result<()> {
        if diagnostics.is_empty() {
            self.published.remove(path);
        } else {
            self.published.insert(path.into(), stage);
        }
        let document = self.documents.get(path);
        let Some(uri) = document.map(|it| it.uri.clone()).or_else(|| uri::of_path(path)) else {
            return Ok(());
        };
        let version = document.map(|it| it.version);
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version })
    }

    fn withdraw(&mut self, path: &Path) -> io::Result<()> {
        self.publish(path, Stage::Complete, Vec::new())
    }

    fn ask_to_watch_files(&mut self) -> io::Result<()> {
        if !self.client.watches_files {
            return Ok(());
        }
        let patterns = ["**/*.curry", "**/*.lcurry", "**/package.json", "**/CURRYPATH_CACHE"];
        let options = json!({"watchers": patterns.map(|it| json!({"globPattern": it}))});
        let method = DidChangeWatchedFiles::METHOD;
        let registration = json!({"id": method, "method": method, "registerOptions": options});
        self.ask(RegisterCapability::METHOD, json!({"registrations": [registration]}))
    }

    /// The client's response is not needed.
    fn ask(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.send(Request::new(self.requests_sent.into(), method.into(), params))
    }

    fn log(&mut self, typ: MessageType, message: String) -> io::Result<()> {
        self.notify::<LogMessage>(LogMessageParams { typ, message })
    }

    fn notify<N: Kind>(&mut self, params: N::Params) -> io::Result<()> {
        self.send(Notification::new(N::METHOD.into(), params))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}
