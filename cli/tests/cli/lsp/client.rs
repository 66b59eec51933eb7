//! A scripted client of the language server. The benchmark of editing uses it too.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(300);

pub(crate) struct Client {
    pub(crate) server: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    /// What has arrived, and nobody has asked for yet.
    pub(crate) unread: VecDeque<Value>,
    /// The last id of a request or version of a document.
    counter: i64,
}

pub(crate) fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20")
}

impl Client {
    /// A client with inlay hints, which cannot be told to ask for them again.
    pub(crate) fn start(command: &mut Command) -> Client {
        let mut client = Client::uninitialized(command);
        client.initialize(json!({"textDocument": {"inlayHint": {}}}));
        client
    }

    pub(crate) fn uninitialized(command: &mut Command) -> Client {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let input = server.stdin.take().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length = header.strip_prefix("Content-Length:").unwrap().trim();
                let mut rest = vec![0; "\r\n".len() + length.parse::<usize>().unwrap()];
                output.read_exact(&mut rest).unwrap();
                let _ = sender.send(serde_json::from_slice(&rest).unwrap());
                header.clear();
            }
        });
        Client { server, input, messages, unread: VecDeque::new(), counter: 0 }
    }

    /// Returns the server's capabilities.
    pub(crate) fn initialize(&mut self, capabilities: Value) -> Value {
        let mut response = self.request("initialize", json!({"capabilities": capabilities}));
        self.notify("initialized", json!({}));
        response["result"]["capabilities"].take()
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub(crate) fn write_message(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        let message = json!({"jsonrpc": "2.0", "method": method, "params": params});
        self.write_message(&message.to_string());
    }

    /// Returns the request's id.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.counter += 1;
        let id = self.counter;
        let message = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.write_message(&message.to_string());
        id
    }

    pub(crate) fn response(&mut self, id: i64) -> Value {
        self.take(|message| message["id"] == id && message["method"].is_null())
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.response(id)
    }

    /// Waits for the first message that `is_wanted`.
    pub(crate) fn take(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index).unwrap();
            }
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push_back(message),
                Err(cause) => panic!("{cause}, after {:#?}", self.unread),
            }
        }
    }

    pub(crate) fn open(&mut self, path: &Path, text: &str) {
        let document = json!({"uri": uri(path), "languageId": "curry", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Returns the document's version.
    pub(crate) fn change(&mut self, path: &Path, text: &str) -> i64 {
        self.counter += 1;
        let document = json!({"uri": uri(path), "version": self.counter});
        let change = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.notify("textDocument/didChange", change);
        self.counter
    }

    /// The parameters of the next publication for `path`.
    pub(crate) fn published(&mut self, path: &Path) -> Value {
        let is_wanted = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri(path)
        };
        self.take(is_wanted)["params"].take()
    }

    pub(crate) fn ask_for_marks(&mut self, path: &Path) -> i64 {
        let at = |line| json!({"line": line, "character": 0});
        let range = json!({"start": at(0), "end": at(1_000_000)});
        self.ask(
            "textDocument/inlayHint",
            json!({"textDocument": {"uri": uri(path)}, "range": range}),
        )
    }

    /// Each as `line:character label`, once all stages are done with `path`.
    pub(crate) fn marks(&mut self, path: &Path) -> Vec<String> {
        let id = self.ask_for_marks(path);
        let describe = |hint: &Value| {
            let (position, label) = (&hint["position"], hint["label"].as_str().unwrap());
            format!("{}:{} {label}", position["line"], position["character"])
        };
        self.response(id)["result"].as_array().unwrap().iter().map(describe).collect()
    }

    /// Returns the server's exit code.
    pub(crate) fn shut_down(mut self) -> Option<i32> {
        assert!(self.request("shutdown", Value::Null)["error"].is_null());
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}
