//! What `check` shows for a false contract. That each counterexample replays is held by the cases.

use std::fmt::Write;

use driver::{Counterexample, Obligation, Report, Verdict};

use crate::support::{Sandbox, repository, session};

const DIVIDE: &str = "\
divide'pre :: Int -> Int -> Bool
divide'pre _ d = d /= 0

divide :: Int -> Int -> Int
divide n d = n `div` d
";

fn report(source: &str) -> Report {
    session().check(&session().project_of_texts(&[("M", source)]).unwrap()).unwrap()
}

fn case(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/cases/refute").join(name)).unwrap()
}

/// The source, and under it each counterexample.
fn counterexamples(source: &str) -> String {
    let mut text = format!("{source}\n---\n");
    for Obligation { check, counterexample, .. } in report(source).obligations() {
        let Some(Counterexample { expression, arguments, result, conjunct, .. }) = counterexample
        else {
            continue;
        };
        let result = result.as_ref().map(|it| format!(", result {it}")).unwrap_or_default();
        let conjunct = conjunct.as_ref().map_or("?", |it| &it.text);
        writeln!(
            text,
            "{expression}\n    {check}: arguments {arguments:?}{result}; false: {conjunct}"
        )
        .unwrap();
    }
    text
}

#[test]
fn counterexamples_are_small_and_name_the_false_conjunct() {
    insta::assert_snapshot!("data_types", counterexamples(&case("DataTypes.curry")));
}

#[test]
fn instances_of_an_unrelated_module_are_not_tried() {
    let unrelated = "module A where\ndata P = P deriving Show\ndata Q = Q deriving Show\n\
        data R = R deriving Show\n";
    let silent = "module M where\ndata T = T\ninstance Show T where\n  show _ = []\n\
        keep'post :: Show a => a -> a -> Bool\nkeep'post _ y = not (null (show y))\n\
        keep :: Show a => a -> a\nkeep x = x\n";
    let project = session().project_of_texts(&[("A", unrelated), ("M", silent)]).unwrap();
    let report = session().check(&project).unwrap();
    let found = report.obligations().filter_map(|it| it.counterexample.as_ref());
    assert_eq!(Vec::from_iter(found.map(|it| &it.expression)), ["keep T"]);
}

#[test]
fn a_call_has_a_type_only_where_it_needs_one() {
    insta::assert_snapshot!("polymorphism", counterexamples(&case("Polymorphism.curry")));
}

#[test]
fn the_false_conjunct_is_told_from_others_that_are_unproved() {
    let source = "\
half'spec :: Int -> Int
half'spec n = n `div` 2

half'post :: Int -> Int -> Bool
half'post n r = r < 100000 && (n < 0 || r <= n)

half :: Int -> Int
half n = n `quot` 2
";
    insta::assert_snapshot!("conjuncts", counterexamples(source));
}

#[test]
fn a_suggested_precondition_gets_the_call_proved() {
    let callers = [
        ("average xs = foldr (+) 0 xs `divide` length xs", "[Int] -> Int", "xs = length xs /= 0"),
        ("share = divide 10", "Int -> Int", "x1 = x1 /= 0"),
        ("scaled n = divide 1 m where m = n - 1", "Int -> Int", "n = n - 1 /= 0"),
        ("ends n = map (divide 1) [n, 9]", "Int -> [Int]", "n = all (\\x2 -> x2 /= 0) [n, 9]"),
        ("halves = divide 1 . abs", "Int -> Int", "x1 = abs x1 /= 0"),
        (
            "guarded a b | a > 0 = divide a b | otherwise = 0",
            "Int -> Int -> Int",
            "a b = a <= 0 || b /= 0",
        ),
        (
            "first (d : _) _ = divide 1 d",
            "[Int] -> Bool -> Int",
            "x1 _ = case x1 of { x3 : _ -> x3 /= 0; _ -> True }",
        ),
        ("each ds = map (divide 1) ds", "[Int] -> [Int]", "ds = all (\\x2 -> x2 /= 0) ds"),
        (
            "by d ns = map (`divide` d) ns",
            "Int -> [Int] -> [Int]",
            "d ns = all (\\x3 -> d /= 0) ns",
        ),
        // A name must hide neither an operation nor another variable.
        ("hiding even = divide 1 even", "Int -> Int", "x1 = x1 /= 0"),
        ("taken x2 = divide 1 . max x2", "Int -> Int -> Int", "x2 x3 = max x2 x3 /= 0"),
    ];
    let (mut source, mut expected) = (DIVIDE.to_owned(), Vec::new());
    for (rule, ty, suggestion) in callers {
        let name = rule.split(' ').next().unwrap();
        writeln!(source, "\n{name} :: {ty}\n{rule}").unwrap();
        expected.push(format!("{name}'pre {suggestion}"));
    }
    let found: Vec<_> =
        report(&source).obligations().filter_map(|it| it.suggestion.clone()).collect();
    assert_eq!(found, expected);

    let mended = report(&format!("{source}\n{}\n", found.join("\n")));
    let kept = mended.obligations().filter(|it| it.verdict != Verdict::Proved);
    assert_eq!(kept.map(|it| it.caller.clone()).collect::<Vec<_>>(), []);
}

#[test]
fn nothing_is_suggested_where_no_precondition_would_help() {
    let source = format!(
        "{DIVIDE}
constant :: Int -> Int
constant n = n + divide 1 0

own'pre :: Int -> Bool
own'pre n = n >= 0

own :: Int -> Int
own n = divide 1 n
"
    );
    let report = report(&source);
    let found: Vec<_> =
        report.obligations().map(|it| (it.counterexample.is_some(), &it.suggestion)).collect();
    assert_eq!(found, [(true, &None), (true, &None)]);
}

#[test]
fn the_search_performs_no_io() {
    let sandbox = Sandbox::new().file("Actions.curry", case("Actions.curry"));
    let run = sandbox.run(&["check", "Actions", "--no-cache"]).exits(1).says("`main` violates");
    assert!(!run.to_string().contains("two results"), "{run}");
    assert_eq!(sandbox.files(), ["Actions.curry"]);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let sandbox = Sandbox::new().file("Callers.curry", case("Callers.curry"));
    let report = |jobs| {
        sandbox
            .run(&["check", "Callers", "--no-cache", "--format", "json", "-j", jobs])
            .exits(1)
            .stdout
    };
    assert_eq!(report("1"), report("3"));
}

#[test]
fn build_does_not_search() {
    let sandbox = Sandbox::new().file("SkipsZero.curry", case("SkipsZero.curry"));
    let report = sandbox.run(&["build", "SkipsZero", "--format", "json"]).exits(0).json();
    assert!(report["modules"][0]["obligations"][0]["counterexample"].is_null());
    assert_eq!(report["modules"][0]["obligations"][0]["verdict"], "kept");
}
