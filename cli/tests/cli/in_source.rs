//! `currypp --prove`. Its output runs here with all the checks that it still has.

use crate::support::{Run, Sandbox, repository, session};

const FAC: &str = "\
fac'pre :: Int -> Bool
fac'pre n = n >= 0
fac'post :: Int -> Int -> Bool
fac'post _ result = result > 0
fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1)
";

struct Proved {
    sandbox: Sandbox,
    run: Run,
    text: String,
}

fn prove_in(sandbox: Sandbox, arguments: &[&str]) -> Proved {
    let mut currypp = sandbox.command("currypp");
    currypp.args(["M.curry", "M.curry", "out.curry", "--prove"]).args(arguments);
    let run = Run::from(currypp.output().unwrap()).exits(0);
    Proved { text: sandbox.read("out.curry"), sandbox, run }
}

fn prove(text: &str) -> Proved {
    prove_in(Sandbox::new().file("M.curry", text), &[])
}

impl Proved {
    #[track_caller]
    fn has(&self, part: &str) -> &Proved {
        assert!(self.text.contains(part), "no {part:?} in\n{}\n{}", self.text, self.run);
        self
    }

    fn checks_result_of(&self, operation: &str) -> bool {
        self.text.contains(&format!("Postcondition of '{operation}'"))
    }

    fn eval(&self, expression: &str) -> Run {
        self.sandbox.write("M.curry", &self.text);
        self.sandbox.run(&["run", "M", "--checks", "all", "--eval", expression])
    }
}

#[test]
fn proved_checks_go_and_the_others_stay() {
    let proved = prove(&format!("{FAC}use :: Int -> Int\nuse n = fac (abs n) + fac n\n"));
    proved.has("n * fac'pact'body (n - 1)").has("use n = fac'pact'body (abs n) + fac n");
    assert!(!proved.checks_result_of("fac"));
    proved.eval("use 3").exits(0).says("12");
    proved.eval("use (-1)").exits(1).says("Precondition of 'fac'");
    proved.run.says("Leaving out proved checks: 2 at calls, 1 of results");
}

#[test]
fn a_proved_call_still_checks_an_unproved_postcondition() {
    let proved = prove(&FAC.replace("result > 0", "result < 100"));
    proved.has("n * fac'pact'proved'M (n - 1)");
    proved.eval("fac 6").exits(1).says("Postcondition of 'fac'").says("5 -> 120");
}

#[test]
fn an_operator_keeps_its_fixity_and_an_operation_its_inferred_type() {
    let proved = prove(
        "infixr 5 ^-\nop_x5E2D'pre :: Int -> Int -> Bool\nop_x5E2D'pre a _ = a > 0\na ^- b = a - b\n\
         chain :: Int\nchain = 9 ^- 4 ^- 1 + (^-) 2 1\n\
         same'post :: Float -> Float -> Bool\nsame'post _ _ = True\nsame x = x\n",
    );
    proved.has("9 `op_x5E2D'pact'proved'M` 4");
    assert!(!proved.checks_result_of("same"));
    proved.eval("(chain, show (same 1))").exits(0).says("(7,\"1.0\")");
}

#[test]
fn a_name_that_stands_for_several_calls_needs_them_all_proved() {
    let proved = prove(&format!("{FAC}use :: Int -> Int\nuse n = f 1 + f n where f = fac\n"));
    proved.has("where f = fac\n").eval("use (-1)").exits(1).says("Precondition of 'fac'");
}

#[test]
fn a_proof_at_one_instance_or_of_one_conjunct_removes_nothing() {
    let proved = prove(
        "up'post :: (Num a, Ord a) => a -> a -> Bool\nup'post x y = y > x\n\
         up :: (Num a, Ord a) => a -> a\nup x = x + 1\nuse :: Int\nuse = up 1\n\
         sq'post :: Int -> Int -> Bool\nsq'post _ y = y >= 0 && y < 9\nsq :: Int -> Int\nsq x = x * x\n",
    );
    assert!(proved.checks_result_of("up") && proved.checks_result_of("sq"), "{}", proved.text);
}

/// The front end need not call us again if `Lib.one` became 0.
#[test]
fn nothing_is_known_of_the_users_imports() {
    let library =
        "module Lib where\none'post :: Int -> Bool\none'post n = n == 1\none :: Int\none = 1\n";
    let text = format!(
        "import Lib\n{FAC}a, b :: Int\na = fac (one - 1)\nb = fac (abs one)\n\
         c'post :: Int -> Bool\nc'post _ = one `seq` True\nc :: Int\nc = 1\n"
    );
    let proved = prove_in(Sandbox::new().file("Lib.curry", library).file("M.curry", text), &[]);
    proved.has("a = fac (one - 1)").has("fac'pact'body (n - 1)");
    assert!(proved.checks_result_of("c"));
}

#[test]
fn only_the_checks_that_currypp_adds_are_assumed() {
    let text = "down'pre :: Int -> Bool\ndown'pre n = n >= 0\ndown'post :: Int -> Int -> Bool\n\
                down'post _ r = r >= 0\ndown :: Int -> Int\ndown n = if n < 5 then n else down (n - 9)\n";
    assert!(!prove(text).checks_result_of("down"));
    let sandbox = Sandbox::new().file("M.curry", text);
    assert!(prove_in(sandbox, &["-t"]).checks_result_of("down"));

    let (precondition, rest) = text.split_at(text.find("down'post").unwrap());
    let spec = format!("module M_SPEC where\nimport M\n{precondition}");
    let sandbox = Sandbox::new().file("M.curry", rest).file("M_SPEC.curry", spec);
    assert!(prove_in(sandbox, &[]).checks_result_of("down"));
}

#[test]
fn a_call_in_a_quotation_is_proved_too() {
    let text = format!("import Data.Format\n{FAC}s :: String\ns = ``format \"%d\", fac 3''\n");
    prove(&text).has("(fac'pact'body 3)").eval("s").says("\"6\"");
}

#[test]
fn if_proving_cannot_run_all_checks_stay() {
    let broken = Sandbox::new().file("M.curry", FAC).env("CURRY_PACT_FRONTEND", "gone");
    let lazy = format!("{FAC}first :: (Int, Int) -> Int\nfirst ~(x, _) = x\n");
    let ill_typed = format!("{FAC}bad :: Int\nbad = True\n");
    for (proved, cause) in [
        (prove_in(broken, &["-v0"]), "gone"),
        (prove(&lazy), "lazy pattern"),
        (prove(&ill_typed), "Type error"),
    ] {
        assert!(proved.has("n * fac (n - 1)").checks_result_of("fac"));
        proved.run.says("cannot prove, so all checks stay").says(cause);
    }
}

/// Only a call from outside meets a check, which is what Table 1's speed-ups need.
#[test]
fn the_papers_programs_lose_their_checks() {
    for name in
        ["Fac", "Sum", "Init", "Last", "Nth", "Take", "Rev", "Append", "NRev", "AllNats", "Fib"]
    {
        let path = repository().join(format!("tests/cases/paper/{name}.curry"));
        let project = session().project(&path).unwrap();
        let (_, text) = session().proved_sources(&project).unwrap().pop().unwrap();
        let again = session().project_of_texts(&[(name, &text)]).unwrap();
        let left: Vec<_> =
            session().check(&again).unwrap().obligations().map(|it| it.to_string()).collect();
        assert!(left.is_empty(), "{left:?} in\n{text}");
    }
}
