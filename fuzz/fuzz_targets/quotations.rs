//! Any text is either refused with a message, or translated without moving a line.

#![no_main]

use std::sync::LazyLock;

use integrated_code::{Import, Message, Model, translate};

static ZOO: LazyLock<Model> = LazyLock::new(|| {
    Model::parse(include_str!("../../integrated-code/tests/translate/Zoo_SQLCode.info")).unwrap()
});

libfuzzer_sys::fuzz_target!(|module: &str| {
    let in_text = |message: &Message| assert!(module.get(message.range.clone()).is_some());
    let imports = [Import { module: "Data.Format".into(), alias: None, qualified: true }];
    match translate(module, &imports, Some(&ZOO)) {
        Err(errors) => errors.iter().for_each(in_text),
        Ok(None) => {}
        Ok(Some(translation)) => {
            translation.warnings.iter().for_each(in_text);
            assert_eq!(translation.text.matches('\n').count(), module.matches('\n').count());
            for (start, c) in translation.text.char_indices() {
                assert!(module.get(translation.origin(start..start + c.len_utf8())).is_some());
            }
        }
    }
});
