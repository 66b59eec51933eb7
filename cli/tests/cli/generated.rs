//! Shell completions and man pages.

use crate::support::{Run, Sandbox};

#[test]
fn bash_completes_commands_and_values() {
    let sandbox = Sandbox::new();
    sandbox.write("completions", sandbox.run(&["completions", "bash"]).exits(0).stdout);
    let complete = |words: &str| {
        let script = format!(
            ". ./completions; COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             $(complete -p curry-pact | sed 's/.*-F \\([^ ]*\\).*/\\1/') curry-pact \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"
             echo \"${{COMPREPLY[*]}}\""
        );
        Run::from(sandbox.command("bash").args(["-c", &script]).output().unwrap()).exits(0).stdout
    };
    assert_eq!(complete("curry-pact bu"), "build\n");
    assert_eq!(complete("curry-pact check --backend p"), "pakcs\n");
    assert_eq!(complete("curry-pact sol"), "\n");
}

#[test]
fn other_shells_get_a_script() {
    for shell in ["zsh", "fish"] {
        Sandbox::new().run(&["completions", shell]).exits(0).says("deny-unproved");
    }
}

#[test]
fn each_command_has_a_man_page_with_examples() {
    let sandbox = Sandbox::new();
    sandbox.run(&["man-pages", "man"]).exits(0);
    let tool = curry_pact::command();
    let visible = tool.get_subcommands().filter(|it| !it.is_hide_set());
    let mut names: Vec<_> = visible.map(|it| format!("curry-pact-{}", it.get_name())).collect();
    names.extend(["curry-pact", "curry-contracts", "curry-pact-fcypp"].map(String::from));
    for name in &names {
        assert!(sandbox.read(format!("man/{name}.1")).contains(".SH \"EXAMPLES\""), "{name}");
    }
    assert!(sandbox.read("man/currypp.1").contains("ORIGINAL INPUT OUTPUT"));
    assert_eq!(sandbox.files().len(), names.len() + 1);
}
