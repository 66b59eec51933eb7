//! `curry-pact test`. What the combinators mean is in `tests/cases/properties`.

use crate::support::{Run, Sandbox};

const ADDITION: &str = "\
import Test.Prop

commutes, subtracts :: Int -> Int -> Prop
commutes x y = classify (x == 0) \"zero\" (x * y <~> (y * x ? x * y))
subtracts x y = x > 40 ==> x - y -=- y - x

flips :: Bool -> Prop
flips b = not b <~ (True ? False)

untried :: Int -> Prop
untried n = failed ==> always (n > 0)
";

fn verdicts(run: &Run) -> Vec<String> {
    let document = run.json();
    let modules = document["modules"].as_array().unwrap().iter();
    let properties = modules.flat_map(|module| module["properties"].as_array().unwrap());
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    properties.map(|it| format!("{} {}", text(&it["name"]), text(&it["verdict"]))).collect()
}

/// Runs the command that a report gives for seeing a failure again.
fn replay(sandbox: &Sandbox, report: &Run) -> Run {
    let (_, rest) = report.stdout.split_once("to see it again: ").unwrap();
    let command = rest.lines().next().unwrap();
    sandbox.command("sh").args(["-c", command]).output().unwrap().into()
}

#[test]
fn the_report_and_its_json() {
    let sandbox = Sandbox::new().file("Add.curry", ADDITION);
    insta::assert_snapshot!("text", sandbox.run(&["test", "Add", "-n", "100"]));
    let only = ["--only", "subtracts", "--only", "flips"];
    let json = sandbox.run(&[&["test", "Add", "--format", "json"], &only[..]].concat());
    insta::assert_snapshot!("json", json);
    assert_eq!(sandbox.files(), ["Add.curry"]);
    sandbox.run(&["test", "Add", "--only", "flips"]).exits(0);
    sandbox.run(&["test", "Add", "--only", "flops"]).exits(2).says("no property `flops`");
}

#[test]
fn a_failure_replays_with_its_options_and_on_any_number_of_cores() {
    let sandbox = Sandbox::new()
        .file(
            "my lib/Big.curry",
            "big :: [Int] -> Bool\nbig xs = length xs > 9 && foldr (+) 0 xs > 99\n",
        )
        .file("P.curry", "import Big\nimport Test.Prop\n\nsmall xs = always (not (big xs))\n");
    let report =
        sandbox.run(&["test", "P", "-q", "-i", "my lib", "--seed", "3", "-j", "1"]).exits(1);
    assert_eq!(
        replay(&sandbox, &report).exits(1).stdout.split_once("\n\n").unwrap().1,
        report.stdout
    );
}

#[test]
fn results_are_cached_until_an_import_changes_but_actions_are_performed_each_time() {
    let source = "\
import Answer
import Test.Prop

writes = (appendFile \"log\" \"a\" >> return answer) `returns` answer
isTwo = answer -=- 2
reads' = (readFile \"log\" >>= \\text -> return $!! text) `returns` \"a\"
";
    let sandbox = Sandbox::new()
        .with_own_cache()
        .file("test/Answer.curry", "answer :: Int\nanswer = 2\n")
        .file("test/Log.curry", source);
    let test = |more: &[&str]| sandbox.run(&[&["test", "test/Log.curry"], more].concat());
    let json = ["--format", "json"];
    assert_eq!(verdicts(&test(&json).exits(0)), ["writes passed", "isTwo proved", "reads' passed"]);
    let again = test(&[]).exits(1).says("left:  \"aa\"");
    assert!(!again.stdout.contains("--only"), "it needs the action before it:\n{again}");

    let pure = ["--only", "isTwo", "--timings"];
    let no_time = "test             0.0 ms";
    assert!(!test(&pure).exits(0).says("\ntest  ").stderr.contains(no_time));
    test(&pure).exits(0).says("transform        0.0 ms").says(no_time);
    sandbox.write("test/Answer.curry", "answer :: Int\nanswer = 3\n");
    test(&pure).exits(1).says("left:  3");
}

#[test]
fn a_package_is_its_sources_and_its_testsuite() {
    let manifest =
        |suite: &str| format!(r#"{{"name": "p", "version": "1.0.0", "testsuite": {suite}}}"#);
    let property = |name: &str| format!("import Test.Prop\n{name} = always True\n");
    let suites = r#"[{"src-dir": "t", "modules": ["A.B"]}, {"src-dir": "u", "script": "x.sh"}]"#;
    let sandbox = Sandbox::new()
        .file("package.json", manifest(suites))
        .file("src/Lib.curry", format!("module Lib () where\n{}", property("inSource")))
        .file("t/A/B.curry", format!("module A.B where\nimport Lib\n{}", property("inSuite")))
        .file("t/Unlisted.curry", "x = (");
    let all = ["inSource proved", "inSuite proved"];
    assert_eq!(verdicts(&sandbox.run(&["test", "--format", "json"]).exits(0)), all);
    assert_eq!(verdicts(&sandbox.run(&["test", ".", "--format", "json"]).exits(0)), all);
    assert_eq!(verdicts(&sandbox.run(&["test", "t/A/B.curry", "--format", "json"])), all[1..]);

    sandbox.write("package.json", manifest(r#"{"src-dir": "t", "modules": ["Unlisted"]}"#));
    sandbox.run(&["test"]).exits(2).says("Unlisted.curry").says("Lib: 1 property, 1 proved");
    sandbox.write("package.json", manifest("7"));
    sandbox.run(&["test"]).exits(2).says("cannot read the `testsuite` of package.json");
    sandbox.run(&["check"]).exits(0);
}

#[test]
fn a_test_prop_that_only_has_the_types_is_replaced() {
    let interface = "\
module Test.Prop (Prop, (-=-), always, both) where
import Test.Prop.Types

infix 1 -=-

(-=-) :: (Eq a, Show a) => a -> a -> Prop
_ -=- _ = error \"not implemented\"

always :: Bool -> Prop
always = error \"not implemented\"

both :: Bool -> Bool -> Prop
both a b = always (a && b)
";
    let source =
        "import Test.Prop\nsame b = b && True -=- b\nok = always True\nwrong b = both True b\n";
    let sandbox = Sandbox::new().file("Test/Prop.curry", interface).file("Use.curry", source);
    let run = sandbox.run(&["test", "Use", "--format", "json"]).exits(1);
    assert_eq!(verdicts(&run), ["same proved", "ok proved", "wrong false"]);
    assert_eq!(run.json()["modules"][0]["properties"][2]["counterexample"], "wrong False");
}

#[test]
fn an_operation_that_the_evaluator_lacks_leaves_a_property_undecided() {
    let source = "import Test.Prop\nmagic :: Int\nmagic external\nlucky = magic -=- 7\n";
    let sandbox = Sandbox::new().file("M.curry", source);
    sandbox.run(&["test", "M"]).exits(0).says("1 undecided").says("operation `M.magic`");
}
