//! Modules with quotations, under `curry-pact` itself.

use crate::support::Sandbox;

const HALF: &str =
    "half'pre :: Int -> Bool\nhalf'pre n = even n\nhalf :: Int -> Int\nhalf n = n `div` 2\n";

/// As much of a model and of the package `cdbi` as one statement needs.
const MODEL: &str = r#"PInfo "" "Zoo" [] [("pondDepth",False)] [("pond",("Pond",["Depth"]))] [("pondDepth","int")]"#;
const ZOO: &str = "module Zoo where\ndata Pond a = Pond a deriving Show\n\
                   pond_CDBI_Description :: String\npond_CDBI_Description = \"ponds\"\n";
const CDBI: &str =
    "module Database.CDBI.ER where\ninsertEntry :: a -> b -> (a, b)\ninsertEntry = (,)\n";
const TIME: &str = "module Data.Time where\ndata CalendarTime = CalendarTime Int Int Int Int Int Int Int\n\
                    toClockTime :: CalendarTime -> Int\ntoClockTime (CalendarTime year _ _ _ _ _ _) = year\n";

#[test]
fn a_call_in_a_quotation_is_an_obligation_at_its_own_place() {
    let text = format!(
        "import Data.Format\n{HALF}both :: String\nboth = ``format\n  \"ä%d%d\", half 4,\n\
         \t   half 3'' ++ show (half 6)\nlater :: Int\nlater = half 8\n"
    );
    let run =
        Sandbox::new().file("M.curry", text).run(&["check", "M", "--format", "json"]).exits(1);
    let expected = [
        "pre half in both 8:12 proved",
        "pre half in both 9:5 kept",
        "pre half in both 9:23 proved",
        "pre half in later 11:9 proved",
    ];
    assert_eq!(run.verdicts(), expected);
}

#[test]
fn errors_and_warnings_point_into_the_quotation() {
    let check = |body: &str| {
        let text = format!("import Data.Format\nimport RegExp\nf = {body}\n");
        Sandbox::new().file("M.curry", text).run(&["check", "M"])
    };
    check("``format\n  \"%d\",\n  True''").exits(2).says("--> M.curry:5:3");
    check("``format \"%d\",  nowhere''").exits(2).says("--> M.curry:3:21");
    check("``regex a(''").exits(2).says("this `(` is never closed\n --> M.curry:3:14");
    check("``regex ab|c''").exits(0).says("just before it\n --> M.curry:3:15");
    check("```format \"%s\", ``format \"a\"'' '''").exits(2).says("another\n --> M.curry:3:21");
    check("``xml <a>''").exits(2).says("an `xml` quotation needs `import XML`");
}

#[test]
fn a_statement_is_translated_anew_when_its_model_changes() {
    let text =
        "import Database.CDBI.ER\nimport Zoo\nf = ``sql* Insert Into Pond Values (2020:1:2);''\n";
    let sandbox = Sandbox::new().file("M.curry", text).file("Zoo.curry", ZOO);
    let sandbox = sandbox.file("Database/CDBI/ER.curry", CDBI).file("Data/Time.curry", TIME);
    let run = || sandbox.run(&["run", "M", "--eval", "f"]);
    run().exits(2).says("SQL needs a data model");
    sandbox.write("Zoo_SQLCode.info", MODEL);
    run().exits(2).says("expected the type `Int`, found `ClockTime`\n --> M.curry:3:37");
    let dated = MODEL.replace("int", "date");
    sandbox.write("Zoo_SQLCode.info", &dated);
    run().exits(0).says("(\"ponds\",Pond 2020)");
    sandbox.write("Zoo_SQLCode.info", dated.replace("False", "True"));
    run().exits(0).says("(\"ponds\",Pond (Just 2020))");
}
