//! `explain`: proof states in the rules and the names of the source.

use crate::support::{Sandbox, WRAPS_AROUND};

const INSERT: &str = "\
sorted :: Ord a => [a] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : zs) = x <= y && sorted (y : zs)

insert'pre :: Ord a => a -> [a] -> Bool
insert'pre _ xs = sorted xs

insert'post :: Ord a => a -> [a] -> [a] -> Bool
insert'post _ _ ys = sorted ys

insert :: Ord a => a -> [a] -> [a]
insert x [] = [x]
insert x (y : ys) | x <= y    = x : y : ys
                  | otherwise = insert x ys ++ [y]
";

/// The lines that `explain` prints, each with single spaces.
fn explained(source: &str, args: &[&str]) -> Vec<String> {
    let sandbox = Sandbox::new().file("M.curry", source);
    let text = sandbox.run(&[&["explain", "M"], args].concat()).exits(0).stdout;
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
}

#[track_caller]
fn has_in_order(lines: &[String], wanted: &[&str]) {
    let mut rest = lines.iter();
    assert!(wanted.iter().all(|line| rest.any(|it| it == line)), "{}", lines.join("\n"));
}

#[test]
fn the_open_guard_comes_first_in_its_own_variables() {
    has_in_order(
        &explained(INSERT, &["insert"]),
        &[
            "insert x (y : ys) | otherwise M.curry:15",
            "assume sorted (y : ys)",
            "not (x <= y)",
            "sorted (insert x ys) -- by induction",
            "show sorted (insert x ys ++ [y]) -- open, false on a sample",
            "insert x [] M.curry:13 -- proved",
            "insert x (y : ys) | x <= y M.curry:14 -- proved",
        ],
    );
}

#[test]
fn a_flag_shows_the_proved_goals_and_the_other_facts() {
    let source = "gap'pre :: Int -> Int -> Bool\ngap'pre low high = low > 0 && high > 7\n\
                  gap'post :: Int -> Int -> Int -> Bool\ngap'post _ _ r = r > 1\n\
                  gap :: Int -> Int -> Int\ngap low high = low\n";
    assert!(!explained(source, &["gap"]).join("\n").contains("high > 7"));
    has_in_order(&explained(source, &["gap", "--all"]), &["assume low > 0", "high > 7"]);
}

/// What `explain` prints on each of `operations`.
fn transcript(module: &str, source: &str, operations: &[&str]) -> String {
    let sandbox = Sandbox::new().file(format!("{module}.curry"), source);
    let text = |it: &&str| sandbox.run(&["explain", module, it]).exits(0).stdout;
    let text = Vec::from_iter(operations.iter().map(text)).join("\n");
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    text
}

#[test]
fn a_postcondition_reads_as_in_the_source() {
    let operations = "smallCalls library branches alternatives literals pairs bindings token \
                      capture +++ pointFree choice invariant partial folded";
    let operations = Vec::from_iter(operations.split(' '));
    insta::assert_snapshot!(transcript(
        "Results",
        include_str!("explain/Results.curry"),
        &operations
    ));
}

#[test]
fn a_call_assumes_the_tests_on_the_way_to_it() {
    insta::assert_snapshot!(transcript("Calls", include_str!("explain/Calls.curry"), &["down"]));
}

#[test]
fn a_contract_of_another_module_is_put_in_the_callers_words() {
    let sandbox = Sandbox::new()
        .file("Down.curry", crate::support::DOWN)
        .file("M.curry", "import qualified Down as D\nuse :: Int -> Int\nuse k = D.down (k - 1)\n");
    let run = sandbox.run(&["explain", "M", "use"]).exits(0);
    run.says("call    D.down (k - 1)").says("show    k - 1 >= 0");
}

#[test]
fn a_lemma_has_the_sources_functions_and_comprehensions_and_a_trivial_one_is_left_out() {
    let source = "import Data.List (sum)\n\
                  total'spec :: [Int] -> Int\ntotal'spec xs = sum [x | x <- xs, x > 0]\n\
                  total :: [Int] -> Int\ntotal [] = 0\n\
                  total (x : xs) = if x > 0 then x + total xs else total xs\n";
    let all = explained(source, &["total", "--all"]).join("\n");
    let (_, lemmas) = all.split_once("proved on the way").unwrap_or_else(|| panic!("{all}"));
    assert!(lemmas.contains("sum "), "{all}");
    assert!(
        ["concatMap", "dropWhile", "length xs >= 0"].iter().all(|it| !all.contains(it)),
        "{all}"
    );
}

#[test]
fn the_warning_names_the_rule_at_which_the_proof_is_stuck() {
    let sandbox = Sandbox::new().file("M.curry", format!("module M () where\n{INSERT}"));
    sandbox.run(&["check", "M"]).exits(0).says("stuck at `insert x (y : ys) | otherwise`");
}

#[test]
fn a_lemma_that_was_not_proved_is_offered_as_a_property_that_passes() {
    let text = transcript("M", WRAPS_AROUND, &["size"]);
    let import = "import Test.Prop\n";
    let Some((_, offers)) = text.split_once(import) else { panic!("no offer in:\n{text}") };
    assert!(offers.contains("sizeLemma :: [Item] -> Prop"), "{offers}");
    let pasted = format!("{import}{WRAPS_AROUND}{offers}");
    Sandbox::new().file("M.curry", pasted).run(&["test", "M"]).exits(0).says("sizeLemma");
}

#[test]
fn no_lemma_is_offered_for_a_goal_that_is_false_and_those_proved_in_vain_need_the_flag() {
    assert!(!explained(INSERT, &["insert"]).join("\n").contains("proved on the way"));
    assert!(!explained(INSERT, &["insert", "--all"]).join("\n").contains("Test.Prop"));
}
