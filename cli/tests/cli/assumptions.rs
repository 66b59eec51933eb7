//! What is proved for lawful instances and well-behaved functions, and the calls that pass others.

use crate::support::Sandbox;

pub(crate) const KEEP: &str = "
keep'post :: (a -> Bool) -> [a] -> [a] -> Bool
keep'post wanted _ ys = all wanted ys

keep :: (a -> Bool) -> [a] -> [a]
keep _ [] = []
keep p (x : xs) | p x       = x : keep p xs
                | otherwise = keep p xs
";

const LARGER: &str = "
larger'post :: Ord key => label -> key -> key -> key -> Bool
larger'post _ x _ r = x <= r

larger :: Ord key => label -> key -> key -> key
larger _ x y = if x <= y then y else x
";

#[test]
fn a_library_lists_its_assumptions_and_is_not_denied() {
    let sandbox = Sandbox::new().file("M.curry", format!("{KEEP}{LARGER}"));
    let run = sandbox.run(&["check", "M", "--deny-unproved"]).exits(0);
    let run = run.says("`p` is deterministic").says("Ord key: `<=` is a total preorder");
    let run = run.says("0 of 2 obligations proved, 2 proved if assumptions hold");
    assert!(
        run.stdout.starts_with("proved if  M.curry:6:1") && !run.stdout.contains("cannot"),
        "{run}"
    );
}

#[test]
fn a_call_that_breaks_them_is_reported_at_its_place_after_any_edit() {
    let client = |second| {
        format!("import Lib\n\nboth :: ([Int], [Int])\nboth = (keep (> 0) [1], keep {second} [])\n")
    };
    let sandbox = Sandbox::new().with_own_cache().file("Lib.curry", KEEP);
    let check = ["check", "M", "--deny-unproved", "--quiet"];
    for _ in 0..2 {
        sandbox.write("M.curry", client("(< 0)"));
        sandbox.run(&check).exits(0);
        sandbox.write("M.curry", client("(\\_ -> True ? False)"));
        sandbox.run(&check).exits(1).says("M.curry:4:25").says("`p` is deterministic");
    }
    let title = "warning: cannot show that `both` meets the assumptions of `keep`";
    sandbox.run(&["check", "M"]).exits(0).says(title).says("1 call may break assumptions");
    let json = sandbox.run(&["check", "M", "--format", "json"]).exits(0).stdout;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let obligation = &json["modules"][0]["obligations"][0];
    assert_eq!(obligation["verdict"], "kept");
    assert_eq!(obligation["failures"][0]["cause"], "not-implied");
    assert_eq!(obligation["failures"][0]["detail"], "needs-laws");
    assert_eq!(obligation["breaches"][0]["caller"], "both");
    assert_eq!(obligation["breaches"][0]["column"], 25);
}
