//! `check --watch`, with sources saved as editors save them.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::support::{DOWN, Sandbox};

/// Only a test that fails waits so long.
const PATIENCE: Duration = Duration::from_secs(300);

struct Watcher {
    child: Child,
    reports: Receiver<String>,
}

impl Watcher {
    /// Returns once it has checked `DOWN`.
    fn start(sandbox: &Sandbox, targets: &[&str]) -> Watcher {
        let mut child =
            sandbox.spawn(&[&["check", "--watch", "--format", "json"], targets].concat());
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, reports) = channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        let watcher = Watcher { child, reports };
        watcher.until(is_clean);
        watcher
    }

    /// A save in several steps may give reports in between.
    #[track_caller]
    fn until(&self, holds: impl Fn(&str) -> bool) {
        while !holds(&self.reports.recv_timeout(PATIENCE).unwrap()) {}
    }

    #[track_caller]
    fn says(&self, text: &str) {
        self.until(|report| report.contains(text));
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn is_clean(report: &str) -> bool {
    report.contains("\"proved\"") && !report.contains("\"kept\"") && !report.contains("\"error\"")
}

fn violating() -> String {
    DOWN.replace(">= 0", ">= 4")
}

#[test]
fn each_way_to_save_is_seen() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    let (watcher, source) = (Watcher::start(&sandbox, &["M"]), sandbox.path("M.curry"));

    // A new file is moved over the old.
    sandbox.write("M.curry.tmp", violating());
    fs::rename(sandbox.path("M.curry.tmp"), &source).unwrap();
    watcher.says("\"kept\"");

    // The old file is moved away first.
    fs::rename(&source, sandbox.path("M.curry~")).unwrap();
    watcher.says("cannot find the module `M`");
    sandbox.write("M.curry", DOWN);
    watcher.until(is_clean);

    // In place, with the old size and time.
    let time = fs::metadata(&source).unwrap().modified().unwrap();
    sandbox.write("M.curry", violating());
    File::open(&source).unwrap().set_modified(time).unwrap();
    watcher.says("\"kept\"");
}

#[test]
fn modules_may_come_go_and_break() {
    let sandbox = Sandbox::new().file("src/M.curry", DOWN);
    let watcher = Watcher::start(&sandbox, &["src"]);
    sandbox.write("src/User.curry", "import Sub.Later\n");
    watcher.says("cannot find the module `Sub.Later`");
    sandbox.write("src/Sub/Later.curry", format!("module Sub.Later where\n{}", violating()));
    watcher.says("\"kept\"");
    sandbox.write("src/Sub/Later.curry", "module Sub.Later where\nx :: Int\nx = True\n");
    watcher.until(|report| report.contains("Type error") && report.contains("\"proved\""));
    fs::remove_dir_all(sandbox.path("src/Sub")).unwrap();
    fs::remove_file(sandbox.path("src/User.curry")).unwrap();
    watcher.until(is_clean);
    sandbox.write("src/M_SPEC.curry", "import M\nmain'post :: Int -> Bool\nmain'post r = r > 0\n");
    watcher.says("\"kept\"");
}

#[test]
fn the_source_folder_of_a_package_may_go_and_come_back() {
    let sandbox = Sandbox::new().file("package.json", "{}").file("src/M.curry", DOWN);
    let watcher = Watcher::start(&sandbox, &[]);
    fs::rename(sandbox.path("src"), sandbox.path(".away")).unwrap();
    watcher.says("there is no Curry source in src");
    fs::rename(sandbox.path(".away"), sandbox.path("src")).unwrap();
    watcher.until(is_clean);
}
