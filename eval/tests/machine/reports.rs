//! A violation's report, with what the program's declarations tell of its arguments.

use contracts_transform::{Request, Source, transform};
use eval::{Event, Machine, Notation, Options, Value};
use flatcurry_parse::QName;

use crate::support;

const SOURCE: &str = r#"
module Reports where

data Tagged a = Tagged { tag :: String, item :: a }

pad'pre :: Ord a => a -> String -> Tagged [Int] -> Bool
pad'pre _ text _ = not (null text)

pad :: Ord a => a -> String -> Tagged [Int] -> String
pad _ text _ = ' ' : text

tags'post :: [Int] -> [Tagged String] -> Bool
tags'post _ _ = False

tags'post'observe :: [Tagged String] -> String
tags'post'observe = concatMap item

tags :: [Int] -> [Tagged String]
tags _ = []

ask'post :: String -> Bool
ask'post answer = not (null answer)

ask :: IO String
ask = return ""

overloaded, observed, action :: IO ()
overloaded = putStr (pad 'x' "" (Tagged "" []))
observed = print (length (tags []))
action = ask >>= putStr
"#;

#[test]
fn arguments_and_results_print_as_their_types_say() {
    let source = Source::decode(SOURCE.as_bytes(), false).unwrap();
    let checked = transform(&Request::new("Reports", &source)).unwrap();
    let modules = support::modules(&checked.text);
    let mut notation = Notation::new(&modules.iter().collect::<Vec<_>>());
    notation.add_source("Reports", &checked.constructors);
    let code = support::link(&modules);
    let mut options = Options::default();
    options.perform = true;
    for (goal, expected) in [
        ("overloaded", r#"'x' "" (Tagged {tag = "", item = []})"#),
        ("observed", r#"[] -> """#),
        ("action", r#"-> """#),
    ] {
        let mut machine = Machine::new(&code);
        machine.start(&Value::Apply(QName::new("Reports", goal), vec![]), &options).unwrap();
        let Event::Violation(violation) = machine.next_event() else { panic!("{goal} passes") };
        assert_eq!(notation.violation(&violation).lines().last(), Some(expected));
    }
}
