//! A real client, with the set-up that the docs give.

use std::fs;

use super::FALSE_CALL;
use crate::support::{DOWN, Run, Sandbox, repository};

#[test]
fn neovim_shows_a_counterexample_and_applies_its_fix() {
    let page = fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let set_up = page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let saved = FALSE_CALL.replace("down (n - 1)", "n").replace('\n', "\r\n");
    let sandbox = Sandbox::new()
        .file("../init.lua", set_up)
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
