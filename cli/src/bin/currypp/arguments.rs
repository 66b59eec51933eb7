//! The command line. The front end fixes its form, and passes it through a shell without quotes.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use contracts_transform::Options;

pub(crate) const USAGE: &str = include_str!("usage.txt");

pub(crate) enum Call {
    Preprocess(Job),
    Help,
    Version,
    Wrong(String),
}

pub(crate) struct Job {
    pub(crate) original: PathBuf,
    pub(crate) input: PathBuf,
    pub(crate) output: PathBuf,
    pub(crate) options: Options,
    /// The words that `options` were read from.
    pub(crate) arguments: Vec<String>,
}

pub(crate) fn parse(words: Vec<OsString>) -> Call {
    let is_help = |word: &str| matches!(word, "-h" | "-?" | "--help");
    match words.first().and_then(|word| word.to_str()) {
        Some(word) if is_help(word) => return Call::Help,
        Some("--version" | "-V") => return Call::Version,
        _ => {}
    }
    let Some(([original, input, output], rest)) = files(&words) else {
        return Call::Wrong("three files are needed: ORIGINAL, INPUT and OUTPUT".into());
    };
    let arguments: Vec<String> = rest.iter().map(|word| word.to_string_lossy().into()).collect();
    let options = match Options::parse(arguments.iter().map(String::as_str)) {
        Ok(options) => options,
        // Success would leave the front end with an empty module.
        Err(word) if is_help(word) => {
            return Call::Wrong(format!("with `{word}` nothing is translated"));
        }
        Err(word) => return Call::Wrong(format!("unknown argument `{word}`")),
    };
    let real = |path: &Path| fs::canonicalize(path).ok();
    if real(&output).is_some_and(|output| Some(output) == real(&original)) {
        return Call::Wrong(format!("OUTPUT would overwrite the source {}", original.display()));
    }
    Call::Preprocess(Job { original, input, output, options, arguments })
}

/// A path with spaces arrives as several words. Each of the front end's ends in `curry`.
fn files(words: &[OsString]) -> Option<([PathBuf; 3], &[OsString])> {
    let is_whole = words.get(..2)?.iter().all(|word| Path::new(word).is_file());
    let ends_path = |word: &OsString| {
        Path::new(word).extension().is_some_and(|it| it == "curry" || it == "lcurry")
    };
    let pieces: Vec<&[OsString]> = words.split_inclusive(ends_path).take(3).collect();
    match pieces[..] {
        [original, input, output] if !is_whole && output.last().is_some_and(ends_path) => {
            let join = |piece: &[OsString]| PathBuf::from(piece.join(" ".as_ref()));
            let used = original.len() + input.len() + output.len();
            Some(([join(original), join(input), join(output)], &words[used..]))
        }
        _ => {
            let (files, rest) = words.split_first_chunk::<3>()?;
            Some((files.each_ref().map(PathBuf::from), rest))
        }
    }
}
