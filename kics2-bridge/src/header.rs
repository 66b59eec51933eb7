//! A module's name and imports, read without parsing the module.

/// Both branches of a conditional count, so `imports` may hold more than the front end needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    pub name: Option<String>,
    /// In the order of the text, each once, without the implicit Prelude.
    pub imports: Vec<String>,
}

impl Header {
    /// `text` is plain Curry, not literate. `module` and `import` are reserved words, so outside
    /// comments and literals they mean nothing else.
    pub fn of(text: &str) -> Header {
        let mut header = Header::default();
        let mut words = Words(text).peekable();
        if words.next_if_eq(&"module").is_some() {
            header.name = words.next().map(String::from);
        }
        while let Some(word) = words.next() {
            if word == "import" {
                words.next_if_eq(&"qualified");
                let module = words.next().map(String::from);
                header.imports.extend(module.filter(|module| !header.imports.contains(module)));
            }
        }
        header
    }
}

/// The names in a text, qualified ones whole.
struct Words<'a>(&'a str);

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            let rest = self.0;
            let first = rest.chars().next()?;
            let until = |stop: fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
            let length = match first {
                _ if first.is_alphabetic() || first == '_' => {
                    let (word, after) =
                        rest.split_at(until(|c| !c.is_alphanumeric() && !"_'.".contains(c)));
                    self.0 = after;
                    return Some(word);
                }
                '{' if rest.starts_with("{-") => block_comment(rest),
                '-' if rest.starts_with("--") => until(|c| c == '\n'),
                '\n' if rest.starts_with("\n#") => {
                    rest[1..].find('\n').map_or(rest.len(), |n| n + 1)
                }
                '"' | '\'' => literal(rest, first),
                _ if is_symbol(first) => until(|c| !is_symbol(c)),
                _ => first.len_utf8(),
            };
            self.0 = &rest[length..];
        }
    }
}

fn is_symbol(c: char) -> bool {
    "~!@#$%^&*+-=<>:?./|\\".contains(c)
}

fn block_comment(text: &str) -> usize {
    let (mut depth, mut end) = (0, 0);
    while end < text.len() {
        match text.as_bytes()[end..] {
            [b'{', b'-', ..] => (depth, end) = (depth + 1, end + 2),
            [b'-', b'}', ..] if depth == 1 => return end + 2,
            [b'-', b'}', ..] => (depth, end) = (depth - 1, end + 2),
            _ => end += 1,
        }
    }
    text.len()
}

fn literal(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, c)) = characters.next() {
        if c == quote || c == '\n' {
            return offset + 1;
        }
        // A gap runs from one backslash over white space to the next.
        if c == '\\' && characters.next().is_some_and(|(_, c)| c.is_whitespace()) {
            characters.find(|(_, c)| !c.is_whitespace());
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, name: Option<&str>, imports: &[&str]) {
        let header = Header::of(text);
        assert_eq!(header.name.as_deref(), name);
        assert_eq!(header.imports, imports);
    }

    #[test]
    fn finds_the_name_and_the_imports() {
        check("f = 1", None, &[]);
        check("{-# LANGUAGE CPP #-}\nmodule A.Bé (module C) where", Some("A.Bé"), &[]);
        check("import A; import qualified B.C as D (x)\nimport A", None, &["A", "B.C"]);
        check("#if X\nimport A\n#else\nimport B\n#endif", None, &["A", "B"]);
    }

    #[test]
    fn skips_comments_and_literals() {
        check("{- {- -} import A -} -- import B\nimport C", None, &["C"]);
        check("f' = '\"' : \"\\\" import A \\\n  \\\" ++ \"import B\"", None, &[]);
    }
}
