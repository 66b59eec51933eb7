//! Odd and large input: no panic, no overflow, and no contract left unchecked in silence.

use contracts_transform::{MAX_NESTING, Request, Source, names, transform};
use kics2_bridge::Library;

use crate::transformed;

const CONTRACT: &str = "f'pre n = n > 0\nf :: Int -> Int\n";

#[test]
fn a_module_with_nothing_to_do_passes_through() {
    for module in Library::embedded_modules() {
        let text = Library::Embedded.source(module).unwrap().unwrap();
        let checked = transformed(&text, |request| request.main = None).unwrap();
        assert_eq!(checked.text, text, "{module}");
        assert_eq!(checked.diagnostics, [], "{module}");
        assert_eq!(transformed(&text, |r| r.main = Some("()")).unwrap().unparsed, None, "{module}");
    }
    for text in ["", "-- only a comment", "module M where {}", "f = (1 +"] {
        let checked = transformed(text, |_| {}).unwrap();
        assert_eq!((checked.text.as_str(), checked.unparsed), (text, None));
    }
}

#[test]
fn nesting_has_a_limit_and_length_has_none() {
    let nested = |depth: usize, open: &str, close: &str| {
        transformed(
            &format!("{CONTRACT}f n = {}n{}", open.repeat(depth), close.repeat(depth)),
            |_| {},
        )
    };
    for (open, close) in [("f (", ")"), ("if n > 0 then 1 else ", ""), ("let { a = ", " } in a")] {
        assert_eq!(nested(MAX_NESTING / 3, open, close).unwrap().unparsed, None);
        assert!(nested(20_000, open, close).unwrap_err()[0].message.contains("levels deep"));
    }
    assert!(nested(20_000, "", " n").unwrap_err()[0].message.contains("levels deep"));
    assert_eq!(nested(20_000, "f n + ", "").unwrap().unparsed, None);
}

#[test]
fn types_that_double_at_each_step_are_given_up() {
    for (first, levels) in [("(x, x)", 40), ("[x]", 40), ("[x]", 13)] {
        let mut text = format!("type T0 = Int\nd0 x = {first}\n");
        for n in 1..=levels {
            let m = n - 1;
            text += &format!("type T{n} = (T{m}, T{m})\nd{n} x = d{m} (d{m} x)\n");
        }
        text += &format!("g'pre x = d{levels} x `seq` True\ng :: T{levels} -> a -> a\ng _ = id\n");
        text += &format!("h'post _ _ = True\nh x = d{levels} x\n");
        assert!(transformed(&text, |_| {}).unwrap().text.contains("if g'pre x'1"));
    }
}

#[test]
fn damaged_sources_are_checked_or_refused() {
    let samples = [include_str!("sources/Places.curry"), include_str!("sources/Defaults.curry")];
    let pieces = [
        "(", ")", "{", "}", "`", "'", "\"", "\n", "\t", " where ", "{-", "\\", "é", ";", ",", "::",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    let (mut wrapped, mut refused) = (0, 0);
    for _ in 0..600 {
        let mut text = samples[random.usize(..samples.len())].to_string();
        let start = random.usize(..text.len() - 3);
        text.replace_range(start..start + random.usize(..3), pieces[random.usize(..pieces.len())]);
        match transformed(&text, |_| {}) {
            Ok(checked) if checked.unparsed.is_none() => {
                for operation in &checked.operations {
                    if let Some((owner, _)) = names::contract_of(&operation.name) {
                        assert!(checked.text.contains(&names::body_name(&owner)), "{text}");
                    }
                }
                wrapped += 1;
            }
            _ => refused += 1,
        }
    }
    assert!(wrapped > 50 && refused > 50, "{wrapped} wrapped, {refused} refused");
}

#[test]
fn a_literate_module_is_unchanged_unless_it_has_a_contract() {
    let is_unchanged = |text: &str| {
        let source = Source::decode(text.as_bytes(), true).unwrap();
        transform(&Request::new("Main", &source)).unwrap().is_unchanged
    };
    assert!(is_unchanged("Prose about f'pre.\n\n> f n = n\n"));
    assert!(!is_unchanged("Prose.\n\n> f'pre n = n > 0\n> f n = n\n"));
}
