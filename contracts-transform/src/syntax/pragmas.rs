//! The pragmas of a text. To the lexer they are comments.

use std::ops::Range;

use super::unit::Unit;

const FLAGS_WITHOUT_VALUE: [char; 4] = ['e', 'f', 'F', 'q'];

/// A word of a pragma, with its place.
pub(crate) type Word<'a> = (&'a str, Range<usize>);

/// `{-# NAME words #-}`
pub(crate) struct Pragma<'a> {
    pub(crate) name: Word<'a>,
    pub(crate) words: Vec<Word<'a>>,
}

/// The pragmas before the first token, which are the only ones that the front end obeys.
#[derive(Default)]
pub(crate) struct HeaderPragmas<'a>(Vec<Pragma<'a>>);

impl<'a> Pragma<'a> {
    /// `inside` is the text between `{-#` and `#-}`.
    fn read(code: &'a str, inside: Range<usize>) -> Option<Pragma<'a>> {
        let mut words = words(code, inside).into_iter();
        Some(Pragma { name: words.next()?, words: words.collect() })
    }

    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.0.eq_ignore_ascii_case(name)
    }
}

impl<'a> HeaderPragmas<'a> {
    pub(super) fn new(code: &'a str, all: &[Range<usize>], first_token: usize) -> Self {
        let leading = all.iter().take_while(|inside| inside.end <= first_token);
        HeaderPragmas(leading.filter_map(|inside| Pragma::read(code, inside.clone())).collect())
    }

    /// The flags for the front end, in the order in which it applies them.
    pub(crate) fn flags(&self) -> Vec<Word<'a>> {
        self.words_of("OPTIONS_FRONTEND").chain(self.words_of("OPTIONS_CYMAKE")).collect()
    }

    /// The extensions that `LANGUAGE` and the flag `-X` turn on.
    pub(crate) fn extensions(&self) -> Vec<Word<'a>> {
        let mut found = self.values_of('X');
        for (list, place) in self.words_of("LANGUAGE") {
            let mut start = place.start;
            for name in list.split(',') {
                if !name.is_empty() {
                    found.push((name, start..start + name.len()));
                }
                start += name.len() + 1;
            }
        }
        found
    }

    pub(super) fn has_language(&self, extension: &str) -> bool {
        self.words_of("LANGUAGE").any(|(list, _)| list.split(',').any(|name| name == extension))
    }

    pub(super) fn turn_on_cpp(&self) -> bool {
        self.extensions().iter().any(|(name, _)| *name == "CPP")
            || self.flags().iter().any(|(flag, _)| *flag == "--cpp")
    }

    /// The symbols that flags such as `-DCHECKED=1` define.
    pub(super) fn defines(&self) -> Vec<(String, i64)> {
        let define = |(text, _): Word| {
            let (symbol, value) = text.split_once('=')?;
            Some((symbol.into(), value.parse().ok()?))
        };
        self.values_of('D').into_iter().filter_map(define).collect()
    }

    /// The values of a one-letter flag, as in `-DA=1`, `-D A=1` and, after other flags, `-qDA=1`.
    fn values_of(&self, flag: char) -> Vec<Word<'a>> {
        let mut values = Vec::new();
        let mut flags = self.flags().into_iter();
        while let Some((word, place)) = flags.next() {
            let letters = word.strip_prefix('-').unwrap_or_default();
            match letters.trim_start_matches(FLAGS_WITHOUT_VALUE).strip_prefix(flag) {
                Some("") => values.extend(flags.next()),
                Some(value) => values.push((value, place)),
                None if word == "--optF" => drop(flags.next()),
                None => {}
            }
        }
        values
    }

    fn words_of(&self, name: &str) -> impl Iterator<Item = Word<'a>> {
        self.0.iter().filter(move |pragma| pragma.is(name)).flat_map(|it| it.words.clone())
    }
}

impl Unit {
    /// Wherever they stand.
    pub(crate) fn pragmas(&self) -> impl Iterator<Item = Pragma<'_>> {
        self.pragmas.iter().filter_map(|inside| Pragma::read(&self.code, inside.clone()))
    }

    pub(crate) fn header_pragmas(&self) -> HeaderPragmas<'_> {
        HeaderPragmas::new(&self.code, &self.pragmas, self.tokens[0].start)
    }

    pub(crate) fn extensions(&self) -> Vec<&str> {
        self.header_pragmas().extensions().into_iter().map(|(name, _)| name).collect()
    }
}

/// As for the front end, quotes around a word are no part of it. Its place includes them.
fn words(code: &str, within: Range<usize>) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut rest = code[within.clone()].trim_start();
    while let Some(first) = rest.chars().next() {
        let closing = if matches!(first, '"' | '\'') { rest[1..].find(first) } else { None };
        let (word, length) = match closing {
            Some(length) => (&rest[1..=length], length + 2),
            None => {
                let length = rest.find(char::is_whitespace).unwrap_or(rest.len());
                (&rest[..length], length)
            }
        };
        let start = within.end - rest.len();
        words.push((word, start..start + length));
        rest = rest[length..].trim_start();
    }
    words
}
