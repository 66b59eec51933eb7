//! Damaged input is refused with a message, or translated without moving a line.

use std::fs;
use std::path::Path;

use integrated_code::{Message, Model, translate};

use crate::{ZOO, import, translated};

const STRAY: [&str; 16] =
    ["(", ")", "{", "}", "[", "<", ">", "\"", "'", "\\", "\n", "\t", "ä", "--", ",", "%"];

fn damage(text: &str, random: &mut fastrand::Rng) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=chars.len());
        let end = chars.len().min(start + random.usize(..4));
        chars.splice(start..end, STRAY[random.usize(..STRAY.len())].chars());
    }
    chars.into_iter().collect()
}

fn assert_placed(text: &str, messages: &[Message]) {
    assert!(messages.iter().all(|it| text.get(it.range.clone()).is_some()), "{text}\n{messages:?}");
}

#[test]
fn damaged_quotations() {
    let (imports, model) = ([import("Data.Format", None, true)], Model::parse(ZOO).unwrap());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/translate/quotations");
    let mut accepted = 0;
    for file in fs::read_dir(folder).unwrap() {
        let mut random = fastrand::Rng::with_seed(1);
        for module in fs::read_to_string(file.unwrap().path()).unwrap().split("\n\n") {
            for _ in 0..40 {
                let module = format!("{}\nlast", damage(module, &mut random));
                match translate(&module, &imports, Some(&model)) {
                    Err(errors) => assert_placed(&module, &errors),
                    Ok(None) => {}
                    Ok(Some(translation)) => {
                        accepted += 1;
                        assert_placed(&module, &translation.warnings);
                        let lines = |text: &str| text.lines().count();
                        assert_eq!(lines(&translation.text), lines(&module), "{module}");
                        assert!(translation.text.ends_with("\nlast"), "{module}");
                    }
                }
            }
        }
    }
    assert!(accepted > 300, "only {accepted} were translated");
}

#[test]
fn damaged_models() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let text = damage(ZOO, &mut random);
        assert_placed(&text, Model::parse(&text).err().as_slice());
    }
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let deep = |start: &str, step: &str| format!("``{start}{}''", step.repeat(5000));
    let select = "sql Select * From Pond Where ";
    for module in
        [deep("regex ", "("), deep("regex ", "/("), deep(select, "("), deep(select, "Not ")]
    {
        assert!(translated(&module).unwrap_err()[0].text.contains("levels deep"));
    }
    assert!(Model::parse(&"[".repeat(5000)).unwrap_err().text.contains("levels deep"));
    let chain = format!("``{select}{}Depth = 1;''", "Depth = 1 Or ".repeat(5000));
    for module in [deep("regex ", "a|"), deep("html ", "<a>"), chain] {
        assert!(translated(&module).is_ok());
    }
}
