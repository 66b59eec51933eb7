//! `curry-pact completions` and `curry-pact man-pages`, both made from the grammar of the commands.

use std::path::PathBuf;

use clap::{Command, CommandFactory, ValueHint};
use clap_complete::Shell;

use super::{contracts, fcypp};
use crate::console::Console;
use crate::exit::{Exit, Failure};

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  curry-pact completions bash > ~/.local/share/bash-completion/completions/curry-pact
  curry-pact completions zsh > ~/.zfunc/_curry-pact
  curry-pact completions fish > ~/.config/fish/completions/curry-pact.fish";

const MAN_EXAMPLES: &str = "\
Examples:
  curry-pact man-pages ~/.local/share/man/man1";

/// Print the script with which a shell completes the arguments of curry-pact
#[derive(clap::Args)]
#[command(after_help = COMPLETIONS_EXAMPLES)]
pub(crate) struct CompletionsArgs {
    /// The shell that will read it
    shell: Shell,
}

/// Write a man page for each command
#[derive(clap::Args)]
#[command(after_help = MAN_EXAMPLES)]
pub(crate) struct ManArgs {
    /// Where to write them; it is made if need be
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    folder: PathBuf,
}

pub(crate) fn completions(args: &CompletionsArgs, console: &Console) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    // The generator's script for bash finds no subcommand of a program with a hyphen in its name.
    let name = if args.shell == Shell::Bash { "curry_pact" } else { "curry-pact" };
    clap_complete::generate(args.shell, &mut for_users(), name, &mut script);
    console.print(&String::from_utf8_lossy(&script).replace(" curry_pact\n", " curry-pact\n"))?;
    Ok(Exit::Done)
}

pub(crate) fn man_pages(args: &ManArgs) -> Result<Exit, Failure> {
    let mut tool = for_users().disable_help_subcommand(true);
    tool.build();
    let mut commands: Vec<_> = tool.get_subcommands().cloned().collect();
    commands.extend([tool, contracts::Args::command(), fcypp::Args::command()]);
    commands.push(currypp());
    let pages = commands.into_iter().map(page).collect::<Result<Vec<_>, _>>()?;
    driver::write_texts(&args.folder, &pages)?;
    Ok(Exit::Done)
}

/// Without the subcommands that are hidden, which a completion script would still offer.
fn for_users() -> Command {
    let all = crate::command();
    let visible = all.get_subcommands().filter(|it| !it.is_hide_set()).cloned();
    Command::new("curry-pact")
        .version(env!("CARGO_PKG_VERSION"))
        .about(all.get_about().cloned().unwrap_or_default())
        .after_help(all.get_after_help().cloned().unwrap_or_default())
        .args(all.get_arguments())
        .subcommand_required(true)
        .subcommands(visible)
}

/// It reads its arguments itself, so its page is made from its help.
fn currypp() -> Command {
    let help = include_str!("../bin/currypp/usage.txt");
    let (about, rest) = help.split_once("\n\nUsage: ").unwrap_or((help, ""));
    let (usage, sections) = rest.split_once("\n\n").unwrap_or((rest, ""));
    Command::new("currypp")
        .disable_help_flag(true)
        .about(about)
        .override_usage(usage)
        .after_help(sections)
}

/// Its file name and its text.
fn page(command: Command) -> std::io::Result<(String, String)> {
    // The generator would fill the lines of the examples into one paragraph.
    let closing = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let man = clap_mangen::Man::new(command.after_help(None::<&str>))
        .source(concat!("curry-pact ", env!("CARGO_PKG_VERSION")));
    let mut bytes = Vec::new();
    man.render(&mut bytes)?;
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    for paragraph in closing.split_terminator("\n\n") {
        let section = paragraph.split_once(":\n").filter(|(heading, _)| !heading.contains('\n'));
        let (heading, lines) = section.unwrap_or(("Use", paragraph));
        let lines = lines.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
        text += &format!(".SH \"{}\"\n.nf\n{lines}\n.fi\n", heading.to_uppercase());
    }
    Ok((man.get_filename(), text))
}
