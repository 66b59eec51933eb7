//! Cancellation, crashes and malformed messages.

use std::fs;
use std::time::Duration;

use serde_json::{Value, json};

use super::client::{Client, uri};
use super::{diagnostics, hover, start};
use crate::support::{CURRY_PACT, DOWN, Sandbox};

/// `DOWN` with a preprocessor that writes its process id to `held`, and waits for a file `go`.
fn held_module(sandbox: &Sandbox) -> String {
    let [script, held, go] =
        ["hold", "held", "go"].map(|it| sandbox.path(it).display().to_string());
    let wait = format!("for _ in $(seq 3000); do [ -e {go} ] && break; sleep 0.1; done");
    sandbox.script("hold", &format!("echo $$ >{held}; {wait}; tail -n +2 \"$2\" >\"$3\""));
    format!("{{-# OPTIONS_FRONTEND -F --pgmF={script} #-}}\n{DOWN}")
}

#[track_caller]
fn eventually<T>(mut find: impl FnMut() -> Option<T>) -> T {
    let mut attempts = (0..6000).map(|_| std::thread::sleep(Duration::from_millis(20)));
    attempts.find_map(|()| find()).expect("it never happened")
}

fn preprocessor(sandbox: &Sandbox) -> i32 {
    eventually(|| fs::read_to_string(sandbox.path("held")).ok()?.trim().parse().ok())
}

fn has_ended(process: i32) -> Option<()> {
    match fs::read_to_string(format!("/proc/{process}/stat")) {
        Ok(status) if !status.contains(") Z ") => None,
        _ => Some(()),
    }
}

/// The child of `parent` that has `argument` in its command line.
fn child(parent: i32, argument: &str) -> i32 {
    eventually(|| {
        let threads = fs::read_dir(format!("/proc/{parent}/task")).ok()?.flatten();
        let children: String =
            threads.filter_map(|it| fs::read_to_string(it.path().join("children")).ok()).collect();
        let command = |child: &str| fs::read_to_string(format!("/proc/{child}/cmdline"));
        let mut children = children.split_whitespace();
        children.find(|it| command(it).is_ok_and(|it| it.contains(argument)))?.parse().ok()
    })
}

/// Whether a thread of `process` is reading from a socket. If the system does not tell, it may be.
fn awaits_a_reply(process: i32) -> Option<()> {
    let threads = fs::read_dir(format!("/proc/{process}/task")).ok()?.flatten();
    let calls: Vec<_> =
        threads.flat_map(|it| fs::read_to_string(it.path().join("syscall"))).collect();
    let is_receiving = |call: &String| call.starts_with(&format!("{} ", libc::SYS_recvfrom));
    if calls.is_empty() || calls.iter().any(is_receiving) { Some(()) } else { None }
}

fn signal(process: i32, signal: i32) {
    // SAFETY: it has no precondition. The process is one below the test's own server.
    assert_eq!(unsafe { libc::kill(process, signal) }, 0);
}

#[test]
fn a_newer_edit_ends_older_work_and_the_requests_that_wait_for_it() {
    let sandbox = Sandbox::new();
    let (mut client, path) = (start(&sandbox), sandbox.path("Down.curry"));
    client.open(&path, &held_module(&sandbox));
    let held = preprocessor(&sandbox);
    let (cancelled, outdated) = (client.ask_for_marks(&path), client.ask_for_marks(&path));
    assert_eq!(hover(&mut client, &path, 2, 0), "");
    client.notify("$/cancelRequest", json!({"id": cancelled}));
    assert_eq!(client.response(cancelled)["error"]["code"], -32800);

    let version = client.change(&path, DOWN);
    assert_eq!(client.response(outdated)["error"]["code"], -32801);
    assert_eq!(client.published(&path)["version"], version);
    eventually(|| has_ended(held));
}

#[test]
fn an_analysis_does_not_outlive_its_server() {
    let sandbox = Sandbox::new();
    let mut client = start(&sandbox);
    client.open(&sandbox.path("Down.curry"), &held_module(&sandbox));
    let held = preprocessor(&sandbox);
    client.server.kill().unwrap();
    eventually(|| has_ended(held));
}

#[test]
fn a_crashed_analysis_is_reported_and_the_next_one_works() {
    let sandbox = Sandbox::new();
    let (mut client, path) = (start(&sandbox), sandbox.path("Down.curry"));
    client.open(&path, &held_module(&sandbox));
    let held = preprocessor(&sandbox);
    signal(child(client.server.id() as i32, "--analysis"), libc::SIGKILL);
    assert!(diagnostics(&mut client, &path)[0].contains("the analysis stopped (signal: 9"));
    sandbox.write("go", "");
    eventually(|| has_ended(held));
    client.change(&path, DOWN);
    assert_eq!(client.marks(&path)[0], "1:19 proved at 2 of 2 calls");
}

#[test]
fn a_crashed_solver_does_not_end_the_server() {
    let sandbox = Sandbox::new();
    let mut client = Client::start(sandbox.command(CURRY_PACT).args(["lsp", "--no-cache", "-j1"]));
    let path = sandbox.path("Down.curry");
    client.open(&path, &held_module(&sandbox));
    preprocessor(&sandbox);
    let analysis = child(client.server.id() as i32, "--analysis");
    let solver = child(analysis, driver::WORKER_ARGUMENT);
    signal(solver, libc::SIGSTOP);
    sandbox.write("go", "");
    // It must die with a query in hand: an idle one is just replaced.
    eventually(|| awaits_a_reply(analysis));
    signal(solver, libc::SIGKILL);
    assert!(!client.marks(&path).is_empty());
    client.change(&path, DOWN);
    assert_eq!(client.marks(&path)[0], "1:19 proved at 2 of 2 calls");
}

#[test]
fn a_missing_front_end_is_a_diagnostic() {
    let sandbox = Sandbox::new().env("CURRY_PACT_FRONTEND", "nowhere");
    let (mut client, path) = (start(&sandbox), sandbox.path("Down.curry"));
    client.open(&path, DOWN);
    assert!(diagnostics(&mut client, &path)[0].contains("error CURRY_PACT_FRONTEND names nowhere"));
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let sandbox = Sandbox::new();
    let mut client = Client::uninitialized(sandbox.command(CURRY_PACT).arg("lsp"));
    let code = |response: Value| response["error"]["code"].clone();
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32002);
    client.initialize(json!({"textDocument": {"inlayHint": {}}, "workspace": 7}));

    let cases: [(&[u8], i32); 4] = [
        (b"Content-Length: 2\r\n\r\n{]", -32700),
        (b"Content-Length: 3\r\n\r\n\"\xff\"", -32700),
        (b"Content-Length: 5\r\n\r\n{\"too\": \"short a length\"}", -32700),
        (b"content-length:2\nContent-Type: text\n\n[]", -32600),
    ];
    for (bytes, expected) in cases {
        client.write(bytes);
        assert_eq!(code(client.take(|it| it["id"].is_null())), expected);
    }
    client
        .write(b"noise\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999\r\n\r\n{}");
    assert_eq!(code(client.request("textDocument/rename", json!({}))), -32601);
    assert_eq!(code(client.request("textDocument/hover", json!({"position": 1}))), -32602);
    client.notify("textDocument/didOpen", json!({"textDocument": 1}));
    client.take(|it| it["method"] == "window/logMessage");

    let path = sandbox.path("Down.curry");
    client.open(&sandbox.path("notes.txt"), "x = (");
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri(&path)}}));
    client.open(&path, DOWN);
    assert_eq!(client.marks(&path).len(), 3);
    assert!(client.unread.iter().all(|it| !it.to_string().contains("notes.txt")));
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}
