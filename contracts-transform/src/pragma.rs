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
        let mut words = unit.header_pragmas().flags().into_iter();
        while let Some((word, mut range)) = words.next() {
            let (flag, mut value) = match word.split_once('=') {
                Some((flag, value)) => (flag, Some(value)),
                None => (word, None),
            };
            if matches!(flag, "--pgmF" | "--optF")
                && value.is_none()
                && let Some((next, place)) = words.next()
            {
                (value, range.end) = (Some(next), place.end);
            }
            match flag {
                "-F" => {}
                "--pgmF" => found.command = value,
                "--optF" => found.arguments.extend(value.map(|value| (value, range.clone()))),
                _ => continue,
            }
            found.flags.push(range);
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
