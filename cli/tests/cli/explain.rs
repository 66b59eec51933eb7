//! `explain`: proof states in the rules and the names of the source.

use crate::support::Sandbox;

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

#[test]
fn lambdas_characters_and_library_functions_read_as_in_the_source() {
    let source = "field'post :: String -> String -> Bool\n\
                  field'post _ r = all (\\letter -> letter /= ':') r\n\
                  field :: String -> String\nfield [] = []\n\
                  field (c : cs) | c == ';' = []\n               | otherwise = reverse cs\n";
    let goal = "show all (\\letter -> letter /= ':') (reverse cs) -- open, false on a sample";
    has_in_order(&explained(source, &["field"]), &[goal]);
}

#[test]
fn a_call_in_a_local_function_has_its_rule_and_the_captured_names() {
    let source = format!(
        "{}\ntotal :: Int -> [Int] -> Int\ntotal limit items = go 0 items\n \
         where go acc [] = down (acc - limit)\n       go acc (y : ys) = go (acc + y) ys\n",
        crate::support::DOWN
    );
    let lines = explained(&source, &["total"]);
    assert!(lines.iter().any(|it| it.starts_with("go acc [] M.curry:")), "{lines:?}");
    has_in_order(&lines, &["show acc - limit >= 0 -- open, false on a sample"]);
}

#[test]
fn the_warning_names_the_rule_at_which_the_proof_is_stuck() {
    let sandbox = Sandbox::new().file("M.curry", format!("module M () where\n{INSERT}"));
    sandbox.run(&["check", "M"]).exits(0).says("stuck at `insert x (y : ys) | otherwise`");
}

#[test]
fn a_lemma_that_was_not_proved_is_offered_as_a_property_that_passes() {
    let source = "power :: [a] -> Int -> Int\npower [] _ = 1\npower (_ : xs) b = b * power xs b\n\
                  both'post :: [a] -> Int -> Int -> Int -> Bool\n\
                  both'post xs a b r = r == power xs a * power xs b\n\
                  both :: [a] -> Int -> Int -> Int\nboth xs a b = power xs (a * b)\n";
    let text = explained(source, &["both"]).join("\n");
    let import = "import Test.Prop\n";
    let Some((_, property)) = text.rsplit_once(import) else { panic!("no offer in:\n{text}") };
    let sandbox = Sandbox::new().file("M.curry", format!("{import}{source}{property}\n"));
    sandbox.run(&["test", "M"]).exits(0).says("bothLemma");
}
