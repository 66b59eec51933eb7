//! The options pragma that names a preprocessor.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::syntax::Unit;

/// The preprocessor that a module's options pragmas ask for.
#[derive(Default)]
pub(crate) struct Preprocessor<'a> {
    pub(crate) command: Option<&'a str>,
    arguments: Vec<(&'a str, Range<usize>)>,
    /// Where the flags that call it stand.
    pub(crate) flags: Vec<Range<usize>>,
}

impl<'a> Preprocessor<'a> {
    pub(crate) fn of(unit: &'a Unit) -> Preprocessor<'a> {
        let mut found = Preprocessor::default();
        for tool in ["OPTIONS_FRONTEND", "OPTIONS_CYMAKE"] {
            let mut words = unit.pragma_words(tool).into_iter();
            while let Some((word, mut range)) = words.next() {
                let (flag, value) = match word.split_once('=') {
                    Some((flag, value)) => (flag, Some(value)),
                    None => (word, None),
                };
                if !matches!(flag, "-F" | "--pgmF" | "--optF") {
                    continue;
                }
                if flag != "-F" {
                    let value = value.or_else(|| {
                        let (value, next) = words.next()?;
                        range.end = next.end;
                        Some(value)
                    });
                    match flag {
                        "--pgmF" => found.command = value,
                        _ => found.arguments.extend(value.map(|value| (value, range.clone()))),
                    }
                }
                found.flags.push(range);
            }
        }
        found
    }

    pub(crate) fn is_currypp(&self) -> bool {
        self.command.is_some_and(|command| command.rsplit('/').next() == Some("currypp"))
    }

    pub(crate) fn options(&self, unit: &Unit) -> Result<Options, Diagnostic> {
        Options::parse(self.arguments.iter().map(|(argument, _)| *argument)).map_err(|unknown| {
            let place = self.arguments.iter().find(|(argument, _)| *argument == unknown);
            let span = unit.span_of_bytes(place.map_or(0..0, |(_, range)| range.clone()));
            Diagnostic::error(format!("currypp has no option `{unknown}`"), span).with_hint(
                "the targets are `contracts`, `defaultrules` and `foreigncode`; \
                 `currypp --help` lists the options",
            )
        })
    }
}
