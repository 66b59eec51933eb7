//! Translates the quotations of a module, each by the language that its tag names.

mod output;

use std::ops::Range;

use crate::cursor::Cursor;
use crate::job::{Import, Job, added_alias};
use crate::message::{Message, Result};
use crate::quotation::{self, Code, Quotation};
use crate::sql::{self, Model};
use crate::term::{Term, call};
use crate::{curry, format, markup, regex};
use output::Output;
pub use output::Translation;

/// A quotation that is translated, but not yet written.
struct Translated {
    whole: Range<usize>,
    code: Code,
    term: Term,
    warnings: Vec<Message>,
    added_imports: Vec<&'static str>,
}

/// Translates the quotations of `module`, if it has any. `model` is needed only for SQL.
pub fn translate(
    module: &str,
    imports: &[Import],
    model: Option<&Model>,
) -> std::result::Result<Option<Translation>, Vec<Message>> {
    let (mut cursor, mut translated, mut errors) = (Cursor::new(module), Vec::new(), Vec::new());
    loop {
        match quotation::next(&mut cursor) {
            Ok(None) => break,
            Ok(Some(found)) => match translate_one(module, &found, imports, model) {
                Ok(done) => translated.push(done),
                Err(error) => errors.push(error),
            },
            Err(error) => {
                errors.push(error);
                break;
            }
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    Ok((!translated.is_empty()).then(|| write(module, translated)))
}

/// The opener and the tag of the first quotation that needs a [`Model`].
pub fn first_sql_quotation(module: &str) -> Option<Range<usize>> {
    let mut cursor = Cursor::new(module);
    loop {
        let found = quotation::next(&mut cursor).ok()??;
        if matches!(&module[found.tag.clone()], "sql" | "sql*") {
            return Some(found.whole.start..found.tag.end);
        }
    }
}

fn translate_one(
    module: &str,
    quotation: &Quotation,
    imports: &[Import],
    model: Option<&Model>,
) -> Result<Translated> {
    let at_tag = |text: &str| Message::new(quotation.whole.start..quotation.tag.end, text);
    let model = || model.ok_or_else(|| at_tag("SQL needs a data model, and none was given"));
    let code = quotation.code(module)?;
    let mut job =
        Job { code: &code.text, imports, warnings: Vec::new(), added_imports: Vec::new() };
    let tag = &module[quotation.tag.clone()];
    if matches!(tag, "format" | "printf") && job.qualifier(format::LIBRARY).is_none() {
        return Err(at_tag(&format!("this integrated code needs `{}`", format::LIBRARY))
            .hint(format!("add `import qualified {}`", format::LIBRARY)));
    }
    let term = match tag {
        "format" => format::translate(&job),
        "printf" => format::translate(&job).map(|text| call!("putStr", text)),
        "regex" => regex::translate(&mut job),
        "html" => markup::translate(&mut job, markup::Language::Html),
        "xml" => markup::translate(&mut job, markup::Language::Xml),
        "sql" => sql::translate(&mut job, model()?, sql::Run::Now),
        "sql*" => sql::translate(&mut job, model()?, sql::Run::Later),
        _ => {
            let text = match tag {
                "" => "this quotation names no language".into(),
                _ => format!("there is no language `{tag}`"),
            };
            return Err(at_tag(&text).hint(
                "write format, printf, regex, html, xml, sql or sql* right after the backquotes, \
                 and then a blank",
            ));
        }
    };
    let term = term.map_err(|error| code.place(error))?;
    let Job { warnings, added_imports, .. } = job;
    let warnings = warnings.into_iter().map(|warning| code.place(warning)).collect();
    Ok(Translated { whole: quotation.whole.clone(), code, term, warnings, added_imports })
}

fn write(module: &str, translated: Vec<Translated>) -> Translation {
    let mut output = Output::new(module);
    let mut added = Vec::new();
    for quotation in &translated {
        for import in &quotation.added_imports {
            if !added.contains(import)
                && let Some(place) = first_import(&module[..translated[0].whole.start])
            {
                added.push(*import);
                output.copy_up_to(place);
                let line = format!("import qualified {import} as {}; ", added_alias(import));
                output.generate(&line, quotation.whole.clone());
            }
        }
    }
    let mut warnings = Vec::new();
    for quotation in translated {
        output.replace(quotation.whole, &quotation.term, &quotation.code);
        warnings.extend(quotation.warnings);
    }
    warnings.sort_by_key(|warning| warning.range.start);
    output.finish(warnings)
}

fn first_import(module: &str) -> Option<usize> {
    let mut cursor = Cursor::new(module);
    loop {
        let start = cursor.offset;
        if curry::lexeme(&mut cursor)? == "import" {
            return Some(start);
        }
    }
}
