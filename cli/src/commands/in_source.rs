//! `curry-pact prove-in-source`, which only `currypp --prove` calls. It reads the module's text from
//! standard input, and prints what is proved in it.

use std::io;
use std::path::PathBuf;

use contracts_transform::Options;
use driver::{Diagnostic, Error, Session};

use crate::args::SessionArgs;
use crate::console::Console;
use crate::exit::{Exit, Failure};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Where the module is
    path: PathBuf,
    /// Those of currypp, after its files
    arguments: Vec<String>,
    /// The command of the system that has called currypp
    #[arg(long, requires = "backend")]
    launcher: Option<PathBuf>,
    /// A CPP symbol of its front end
    #[arg(long = "define", value_name = "SYMBOL=NUMBER", value_parser = define)]
    defines: Vec<(String, i64)>,
    #[command(flatten)]
    session: SessionArgs,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    let text =
        io::read_to_string(io::stdin()).map_err(|cause| Error::Internal(cause.to_string()))?;
    let options = Options::parse(args.arguments.iter().map(String::as_str))
        .map_err(|word| Error::from(Diagnostic::error(format!("unknown argument `{word}`"))))?;
    let mut settings = args.session.settings(console)?;
    settings.launcher.clone_from(&args.launcher);
    let session = Session::new(settings)?;

    let proved = session.prove_text_in_source(&args.path, &text, &options, &args.defines)?;
    console.print(&proved.to_string())?;
    Ok(Exit::Done)
}

fn define(text: &str) -> Result<(String, i64), &'static str> {
    let parsed =
        text.split_once('=').and_then(|(symbol, it)| Some((symbol.into(), it.parse().ok()?)));
    parsed.ok_or("expected SYMBOL=NUMBER")
}
