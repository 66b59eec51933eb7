//! Any bytes are either refused with a message, or transformed without losing a line.

#![no_main]

use contracts_transform::{Diagnostic, File, Request, Source, transform};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The settings follow from the length, so that any Curry file is an input as it stands.
    let setting = |bit: usize| bytes.len() >> bit & 1 == 1;
    let Ok(source) = Source::decode(bytes, bytes.starts_with(b">")) else { return };
    let in_text = |diagnostic: &Diagnostic| {
        let related = diagnostic.related.iter().map(|(span, _)| span);
        for span in diagnostic.span.iter().chain(related).filter(|it| it.file == File::Module) {
            assert!(source.text().get(span.start..span.end).is_some(), "{diagnostic:?}");
        }
    };

    let mut request = Request::new("M", &source);
    request.for_currypp = setting(0);
    request.marks = !setting(0);
    request.options.encapsulate |= setting(1);
    request.options.top_level_only |= setting(2);
    request.main = setting(3).then_some("f (g 1)");
    request.spec = (setting(4) && setting(5)).then_some(&source);
    match transform(&request) {
        Err(errors) => {
            assert!(!errors.is_empty());
            errors.iter().for_each(in_text);
        }
        Ok(checked) => {
            checked.diagnostics.iter().for_each(in_text);
            let lines = source.text().trim_end().lines().count();
            assert!(checked.text.split('\n').count() >= lines, "{}", checked.text);
            for line in 1..=lines.min(8) as u32 + 2 {
                in_text(&checked.explain(line, line, "an error in `f'pact'body'"));
            }
        }
    }
});
