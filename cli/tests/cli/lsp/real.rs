//! Real clients, with the set-ups that the docs give.

use std::fs;

use super::FALSE_CALL;
use crate::support::{DOWN, Run, Sandbox, repository};

fn set_up(language: &str) -> String {
    let page = fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    page.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap().into()
}

#[test]
fn neovim_shows_a_counterexample_and_applies_its_fix() {
    let saved = FALSE_CALL.replace("down (n - 1)", "n").replace('\n', "\r\n");
    let sandbox = Sandbox::new()
        .file("../init.lua", set_up("lua"))
        .file("../session.lua", include_str!("session.lua"))
        .file("Down.curry", DOWN)
        .file("Use.curry", &saved);
    let arguments = ["--headless", "-n", "-u", "../init.lua", "Use.curry", "-S", "../session.lua"];
    let Ok(output) = sandbox.command("nvim").args(arguments).output() else {
        return eprintln!("skipped: there is no `nvim`");
    };
    let run = Run::from(output).exits(0);
    let run = run.says("marked: down (n - 1)").says("`use 0` violates the precondition of `down`");
    run.says("hover: **✗ false**").says("line 3: use'pre ").says("diagnostics at the end: 0");
    assert_eq!((sandbox.files().len(), sandbox.read("Use.curry")), (2, saved));
}

#[test]
fn emacs_shows_a_counterexample_and_applies_its_fix() {
    let sandbox = Sandbox::new()
        .file("../init.el", set_up("elisp"))
        .file("../session.el", include_str!("session.el"))
        .file("Down.curry", DOWN)
        .file("Use.curry", FALSE_CALL.replace("use n = down (n - 1)\n", ""));
    let emacs = |arguments: &[&str]| {
        let start = ["--batch", "--eval", "(progn (package-initialize) (require 'eglot))"];
        sandbox.command("emacs").env("LC_ALL", "C.UTF-8").args(start).args(arguments).output()
    };
    if !emacs(&[]).is_ok_and(|it| it.status.success()) {
        return eprintln!("skipped: there is no `emacs` with Eglot");
    }
    let run = Run::from(emacs(&["-l", "../init.el", "-l", "../session.el"]).unwrap()).exits(0);
    let run = run.says("marked: down (n - 1)").says("`use 0` violates the precondition of `down`");
    run.says("\nuse'pre ").says("no diagnostics at the end");
    assert_eq!(sandbox.files().len(), 2);
}
