//! `curry-pact lsp`: what an editor is shown.

mod client;
mod faults;
mod real;

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{CURRY_PACT, DOWN, Sandbox, WRAPS_AROUND};
use client::{Client, uri};

const FALSE_CALL: &str = "import Down\n\nuse :: Int -> Int\nuse n = down (n - 1)\n";

fn start(sandbox: &Sandbox) -> Client {
    Client::start(sandbox.command(CURRY_PACT).arg("lsp"))
}

/// Those of the next publication, each as `line:character-character severity title`.
fn diagnostics(client: &mut Client, path: &Path) -> Vec<String> {
    let describe = |it: &Value| {
        let (start, end) = (&it["range"]["start"], &it["range"]["end"]["character"]);
        let severity = ["error", "warning", "note"][it["severity"].as_u64().unwrap() as usize - 1];
        let title = it["message"].as_str().unwrap().lines().next().unwrap();
        format!("{}:{}-{end} {severity} {title}", start["line"], start["character"])
    };
    client.published(path)["diagnostics"].as_array().unwrap().iter().map(describe).collect()
}

fn hover(client: &mut Client, path: &Path, line: u32, character: u32) -> String {
    let position = json!({"line": line, "character": character});
    let params = json!({"textDocument": {"uri": uri(path)}, "position": position});
    let response = client.request("textDocument/hover", params);
    response["result"]["contents"]["value"].as_str().unwrap_or_default().into()
}

/// `text` after the code action on `line` whose title starts with `title`.
fn after_action(client: &mut Client, path: &Path, text: &str, line: u32, title: &str) -> String {
    let at = json!({"line": line, "character": 0});
    let params = json!({
        "textDocument": {"uri": uri(path)},
        "range": {"start": at, "end": at},
        "context": {"diagnostics": []},
    });
    let actions = client.request("textDocument/codeAction", params)["result"].take();
    let is_wanted = |it: &&Value| it["title"].as_str().unwrap().starts_with(title);
    let action = actions.as_array().unwrap().iter().find(is_wanted);
    let edits = &action.unwrap_or_else(|| panic!("{actions:#}"))["edit"]["changes"][uri(path)];
    let mut lines: Vec<_> = text.split_inclusive('\n').collect();
    for edit in edits.as_array().unwrap().iter().rev() {
        let (start, end) = (&edit["range"]["start"], &edit["range"]["end"]);
        assert!(start == end && start["character"] == 0, "{edit}");
        lines.insert(start["line"].as_u64().unwrap() as usize, edit["newText"].as_str().unwrap());
    }
    lines.concat()
}

#[test]
fn errors_come_first_then_verdicts_then_counterexamples_and_nothing_is_written() {
    let sandbox = Sandbox::new().file("my files/Down.curry", DOWN);
    let (mut client, path) = (start(&sandbox), sandbox.path("my files/Use.curry"));
    client.open(&path, &FALSE_CALL.replace("(n - 1)", "nothing"));
    let errors = diagnostics(&mut client, &path);
    assert!(errors.len() == 1 && errors[0].starts_with("3:13-20 error"), "{errors:?}");

    let version = client.change(&path, FALSE_CALL);
    assert_eq!(
        client.published(&path),
        json!({"uri": uri(&path), "version": version, "diagnostics": []})
    );
    assert_eq!(
        diagnostics(&mut client, &path),
        ["3:8-20 warning cannot prove the precondition of `down` in `use`"]
    );
    assert_eq!(
        diagnostics(&mut client, &path),
        ["3:8-20 error `use 0` violates the precondition of `down`"]
    );
    assert_eq!(client.shut_down(), Some(0));
    assert_eq!(sandbox.files(), ["my files/Down.curry"]);
}

#[test]
fn importers_see_the_unsaved_buffer_until_it_is_closed() {
    let sandbox = Sandbox::new()
        .file("Down.curry", DOWN)
        .file("Middle.curry", "module Middle (module Down) where\nimport Down\n")
        .file("App/Main.curry", "module App.Main where\nimport Middle\none = down 1\n")
        .file("Unrelated.curry", "x = (");
    let mut client = start(&sandbox);
    let [down, main, other] =
        ["Down", "App/Main", "Other"].map(|it| sandbox.path(format!("{it}.curry")));
    let main = main.canonicalize().unwrap();
    client.open(&other, "");
    client.open(&down, &DOWN.replace("n >= 0", "n >= 0 && n /= 1"));
    assert_eq!(diagnostics(&mut client, &main).len(), 1);
    assert_eq!(
        diagnostics(&mut client, &main),
        ["2:6-12 error `one` violates the precondition of `down`"]
    );

    client.notify("textDocument/didClose", json!({"textDocument": {"uri": uri(&down)}}));
    assert_eq!(diagnostics(&mut client, &main), [""; 0]);
    assert!(client.unread.iter().all(|it| !it.to_string().contains("Unrelated")));
}

#[test]
fn an_open_importer_is_told_of_an_error_in_its_import_until_that_is_mended_on_disk() {
    let sandbox = Sandbox::new().file("Down.curry", "down = (\n");
    let mut client = Client::uninitialized(sandbox.command(CURRY_PACT).arg("lsp"));
    client
        .initialize(json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}));
    client.take(|it| it["method"] == "client/registerCapability");
    let path = sandbox.path("Use.curry");
    client.open(&path, FALSE_CALL);
    let told = diagnostics(&mut client, &path);
    assert!(told[0].contains("warning no verdicts") && told[0].contains("Down.curry:"), "{told:?}");

    sandbox.write("Down.curry", DOWN);
    let change = json!({"uri": uri(&sandbox.path("Down.curry")), "type": 2});
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": [change]}));
    assert_eq!(diagnostics(&mut client, &path), [""; 0]);
}

#[test]
fn each_contract_and_call_has_a_mark_and_a_hover() {
    let text = format!(
        "{DOWN}\ndown'post :: Int -> Int -> Bool\ndown'post _ r =\n  r == 0\n\nbad = down (down 1 - 1)\n"
    );
    let sandbox = Sandbox::new();
    let (mut client, path) = (start(&sandbox), sandbox.path("Down.curry"));
    client.open(&path, &text);
    let marks = [
        "1:19 proved at 3 of 4 calls",
        "4:43 ✓ proved",
        "7:13 ✓ proved",
        "10:15 ✓ proved",
        "13:18 ✓ proved",
        "13:23 ✗ false",
    ];
    assert_eq!(client.marks(&path), marks);

    let post = "**✓ proved**: postcondition of `down`\n\n```curry\ndown'post _ r =\n  r == 0\n```";
    assert_eq!(hover(&mut client, &path, 10, 3), post);
    assert_eq!(hover(&mut client, &path, 4, 0), post);
    assert!(hover(&mut client, &path, 1, 0).contains("- line 14: ✗ false"));
    assert!(hover(&mut client, &path, 13, 13).starts_with("**✓ proved**: precondition"));
    let outer = hover(&mut client, &path, 13, 7);
    assert!(outer.contains("down'pre n = n >= 0") && outer.contains("violates it"), "{outer}");
    assert_eq!(hover(&mut client, &path, 3, 0), "");
}

#[test]
fn an_open_goal_is_in_the_hover_and_an_action_inserts_its_lemma() {
    let text = format!("module Size where\n\n{WRAPS_AROUND}");
    let sandbox = Sandbox::new();
    let (mut client, path) = (start(&sandbox), sandbox.path("Size.curry"));
    client.open(&path, &text);
    assert_eq!(client.marks(&path), ["9:31 ? kept"]);
    let account = hover(&mut client, &path, 12, 0);
    let account = Vec::from_iter(account.split_whitespace()).join(" ");
    assert!(account.starts_with("**? kept**: postcondition of `size`"), "{account}");
    assert!(account.ends_with("Size.curry:13 show count xs == length xs -- open ```"), "{account}");

    let mended = after_action(&mut client, &path, &text, 12, "Add the lemma `sizeLemma xs = ");
    assert!(mended.starts_with("module Size where\n\nimport Test.Prop\n\ndata "), "{mended}");
    assert!(mended.ends_with("\n\nsize :: [Item] -> Int\nsize xs = count xs\n"), "{mended}");
    client.change(&path, &mended);
    let marks = client.marks(&path);
    assert!(marks.len() == 2 && marks[1].contains(" passed "), "{marks:?}");
}

#[test]
fn a_client_with_inlay_hints_is_told_when_they_change_and_gets_those_in_its_range() {
    let sandbox = Sandbox::new();
    let mut client = Client::uninitialized(sandbox.command(CURRY_PACT).arg("lsp"));
    let offered = client.initialize(json!({
        "textDocument": {"inlayHint": {}},
        "workspace": {"inlayHint": {"refreshSupport": true}},
    }));
    assert!(offered["inlayHintProvider"] == true && offered["codeLensProvider"].is_null());
    let path = sandbox.path("Down.curry");
    client.open(&path, DOWN);
    client.take(|it| it["method"] == "workspace/inlayHint/refresh");
    let at = |line| json!({"line": line, "character": 0});
    let range = json!({"start": at(4), "end": at(5)});
    let params = json!({"textDocument": {"uri": uri(&path)}, "range": range});
    assert_eq!(
        client.request("textDocument/inlayHint", params)["result"],
        json!([{
            "position": {"line": 4, "character": 43},
            "label": "✓ proved",
            "tooltip": "✓ proved: precondition of `down` in `down`",
            "paddingLeft": true,
        }])
    );
}

#[test]
fn a_client_without_inlay_hints_gets_code_lenses_and_is_told_when_they_change() {
    let sandbox = Sandbox::new();
    let mut client = Client::uninitialized(sandbox.command(CURRY_PACT).args(["lsp", "--stdio"]));
    let offered = client.initialize(json!({"workspace": {"codeLens": {"refreshSupport": true}}}));
    assert!(offered["codeLensProvider"].is_object() && offered["inlayHintProvider"].is_null());
    let path = sandbox.path("Down.curry");
    client.open(&path, DOWN);
    client.take(|it| it["method"] == "workspace/codeLens/refresh");
    let lenses =
        client.request("textDocument/codeLens", json!({"textDocument": {"uri": uri(&path)}}));
    assert_eq!(
        lenses["result"][2]["command"]["title"],
        "✓ proved: precondition of `down` in `main`"
    );
}

#[test]
fn contracts_in_an_unsaved_spec_module_count() {
    let sandbox = Sandbox::new().file("One.curry", "module One where\none :: Int\none = 1\n");
    let (mut client, path) = (start(&sandbox), sandbox.path("One_SPEC.curry"));
    client.open(&path, "module One_SPEC where\nimport One\none'post r = r > 1\n");
    assert_eq!(client.marks(&path), ["2:18 ✗ false"]);
    assert_eq!(
        diagnostics(&mut client, &sandbox.path("One.curry").canonicalize().unwrap()).len(),
        1
    );
}

#[test]
fn positions_count_utf16_units_and_a_suggestion_keeps_the_line_ends() {
    let text = "import Down\r\n\r\n-- é\r\nuse :: Int -> (String, Int)\r\nuse n = (\"𝒞é😀\",\tdown (n - 1))\r\n";
    let sandbox = Sandbox::new().file("Down.curry", DOWN);
    let (mut client, path) = (start(&sandbox), sandbox.path("Use.curry"));
    client.open(&path, &text.replace("(n - 1)", "nothing"));
    assert!(diagnostics(&mut client, &path)[0].starts_with("4:23-30 error"));
    client.change(&path, text);
    assert_eq!(client.marks(&path), ["4:30 ✗ false"]);
    assert_eq!(hover(&mut client, &path, 4, 17), "");
    assert_ne!(hover(&mut client, &path, 4, 18), "");

    let mended = after_action(&mut client, &path, text, 4, "Add the precondition");
    assert!(mended.starts_with("import Down\r\n\r\nuse'pre "), "{mended}");
    assert_eq!(mended.matches('\n').count(), mended.matches("\r\n").count());
    client.change(&path, &mended);
    assert_eq!(client.marks(&path).last().unwrap(), "6:30 ✓ proved");
}

#[test]
fn properties_are_marked_and_no_action_is_performed() {
    let text = "import Test.Prop\n\
        right = always (1 < 2)\n\
        wrong :: [Bool] -> Prop\n\
        wrong xs = reverse xs -=- xs\n\
        writes = (writeFile \"written\" \"\" >> return 1) `returns` 1\n";
    let sandbox = Sandbox::new();
    let (mut client, path) = (start(&sandbox), sandbox.path("Laws.curry"));
    client.open(&path, text);
    assert_eq!(client.marks(&path), ["1:22 ✓ proved", "3:28 ✗ false", "4:57 not run"]);
    assert_eq!(diagnostics(&mut client, &path), [""; 0]);
    let found = diagnostics(&mut client, &path);
    assert!(found.len() == 1 && found[0].starts_with("3:0-5 error `wrong ["), "{found:?}");
    assert!(hover(&mut client, &path, 3, 0).contains("is false"));
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn a_proof_under_assumptions_lists_them_and_a_call_that_breaks_them_is_a_warning() {
    let text = "larger'post :: Ord a => a -> a -> a -> Bool\n\
        larger'post x _ r = x <= r\n\
        larger :: Ord a => a -> a -> a\n\
        larger x y = if x <= y then y else x\n\
        data Odd = Odd deriving Eq\n\
        instance Ord Odd where _ <= _ = False\n\
        use = larger Odd Odd\n";
    let sandbox = Sandbox::new();
    let (mut client, path) = (start(&sandbox), sandbox.path("Larger.curry"));
    client.open(&path, text.split("data").next().unwrap());
    assert_eq!(client.marks(&path), ["1:26 ✓ proved if"]);
    let account = hover(&mut client, &path, 1, 0);
    assert!(account.contains("The proof assumes") && account.contains("Ord"), "{account}");

    client.unread.clear();
    client.change(&path, text);
    let found = diagnostics(&mut client, &path);
    assert!(
        found[0].starts_with("6:") && found[0].contains("assumptions of `larger`"),
        "{found:?}"
    );
}
