//! Goals that are built in Rust, as a search for counterexamples builds them; violations; audits.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use eval::{Code, Event, GoalError, Io, Machine, Options, Value};
use flatcurry_parse::{QName, Rule};

use crate::support;

/// The checks are written out as the preprocessor writes them.
const SOURCE: &str = r#"
module Goals where

import Control.Search.SetFunctions
import Debug.Trace

pact'violated'Goals :: String -> a -> String -> b
pact'violated'Goals message _ _ = error message

pact'audit :: Bool -> String -> a -> a
pact'audit external

nat :: Int -> a -> Int
nat n x = if n >= 0 then n else pact'violated'Goals "nat violated" (n, (x, ())) ""

natOfHead :: [Int] -> Int
natOfHead (n : _) = nat n ()

natsInCapsule :: Int -> Bool
natsInCapsule n = isEmpty (set1 (\k -> nat (k ? 1) ()) (n ? 2))

unshowable :: Int
unshowable = nat (-1) (failed :: Int, length [1 :: Int ..], nat (-2) (), error "no" :: (), 1 ? 2 :: Int)

endlessArgument :: Int
endlessArgument = nat (-1) (repeat 'a')

twice :: (a -> a) -> a -> a
twice f x = f (f x)

plus :: Int -> Int -> Int
plus x = (x +)

isSmall :: Int -> Bool
isSmall n = if n < 3 then True else False

count :: [a] -> Int
count = length

audited :: Bool -> a -> a
audited condition = pact'audit condition "removed"

auditTriesEveryChoice :: Int
auditTriesEveryChoice = audited (True ? failed ? error "no" ? False) 1

auditWithoutAnswer :: Int
auditWithoutAnswer = foldr audited 1
  [failed, error "no", nat (-1) () > 0, length [1 :: Int ..] < 0, trace "effect" False]

auditLeavesNoTrace :: (Int, Bool)
auditLeavesNoTrace = audited (x > 0 && b =:= True) (x, b)
 where x = 1 ? 2
       b free

auditsDoNotNest :: Int
auditsDoNotNest = audited (audited False True) 1

auditOfOwnValue :: Int
auditOfOwnValue = let x = audited (x < 0) 1 in x

auditInCapsule :: ([Int], Int)
auditInCapsule = let x = 1 ? 2 in (sortValues (set1 (\n -> audited (n < 2) (n ? 5)) x), x)

auditOfSet :: (Bool, [Int])
auditOfSet = let s = set0 (1 ? 2 ? 3) in (isEmpty s, audited (valueOf 3 s) (sortValues s))

auditedLoop :: Int -> Int
auditedLoop n = if n == 0 then 0 else pact'audit (n > 0) "removed" (auditedLoop (n - 1))

copies :: String -> String -> IO String
copies from to = readFile from >>= writeFile to >> appendFile to "!" >> readFile to

greets :: IO ()
greets = putStrLn "hello" >> greets
"#;

fn code() -> Code {
    let mut modules = support::modules(SOURCE);
    let functions = &mut modules.last_mut().unwrap().functions;
    let audit = functions.iter_mut().find(|f| f.name.name == "pact'audit").unwrap();
    audit.rule = Rule::External("CurryPact.audit".into());
    support::link(&modules)
}

fn call<const N: usize>(name: &str, args: [Value; N]) -> Value {
    Value::Apply(QName::new("Goals", name), args.into())
}

fn check(cases: &[(Value, &str)], adjust: impl Fn(&mut Options)) {
    let code = code();
    let mut machine = Machine::new(&code);
    for (goal, expected) in cases {
        for nursery in [None, Some(0)] {
            let mut options = Options::default();
            (options.nursery, options.audit_steps) = (nursery, 1_000);
            adjust(&mut options);
            assert_eq!(support::events(&mut machine, goal, &options, 9), *expected, "{goal}");
        }
    }
}

#[test]
fn goals_apply_roots_to_any_number_of_arguments() {
    let just = Value::Cons(QName::prelude("Just"), vec![]);
    let cases = [
        (call("twice", [call("plus", [Value::int(5)]), Value::int(1)]), "11"),
        (call("plus", [Value::int(u64::MAX), Value::int(1)]), "18446744073709551616"),
        (call("twice", [just, Value::Float(-0.5)]), "Just (Just (-0.5))"),
        (call("count", [Value::List(vec![Value::Unknown, Value::Char(97)])]), "2"),
        (call("count", [Value::Unknown]), "no value"),
        (call("nat", [Value::int(1)]), "nat 1"),
    ];
    check(&cases, |_| {});
}

#[test]
fn a_goal_with_an_unknown_name_is_refused() {
    let code = code();
    let start = |goal| Machine::new(&code).start(&goal, &Options::default());
    let (root, just) = (QName::new("Goals", "absent"), QName::prelude("Just"));
    assert_eq!(start(call("absent", [])), Err(GoalError::NoRoot(root)));
    let too_many = Value::Cons(just, vec![Value::int(1), Value::int(2)]);
    assert_eq!(start(too_many), Err(GoalError::NoConstructor(just, 2)));
}

#[test]
fn violations_show_what_they_can_of_their_arguments() {
    let endless = format!("nat violated for: (-1) ({:?} ++ _)", "a".repeat(100));
    let cases = [
        (call("nat", [Value::int(-1), Value::string("a")]), r#"nat violated for: (-1) "a""#),
        (call("unshowable", []), "nat violated for: (-1) (_,_,_,_,1)"),
        (call("endlessArgument", []), endless.as_str()),
        (call("natsInCapsule", [Value::int(-1)]), "nat violated for: (-1) () | False"),
    ];
    check(&cases, |_| {});
}

#[test]
fn bindings_can_be_read_at_a_violation() {
    let code = code();
    let mut machine = Machine::new(&code);
    let mut options = Options::default();
    options.guesses = vec![Value::int(0), Value::int(-7), Value::Char(97)];
    machine.start(&call("natOfHead", [Value::Free(3)]), &options).unwrap();
    assert_eq!(machine.next_event(), Event::Value(Value::int(0)));
    assert!(matches!(machine.next_event(), Event::Violation(_)));
    assert_eq!(machine.variable(3).to_string(), "[-7] ++ _e");
    assert_eq!(machine.next_event(), Event::Done);
}

#[test]
fn guesses_replace_waiting() {
    let goal = call("isSmall", [Value::Free(0)]);
    check(&[(goal.clone(), "suspended")], |_| {});
    check(&[(goal, "True | False")], |options| {
        options.guesses = vec![Value::int(2), Value::int(3)]
    });
}

#[test]
fn the_depth_of_the_search_can_be_bounded() {
    check(&[(call("count", [Value::Free(0)]), "0 | 1 | 2")], |o| o.max_choices = Some(3));
}

#[test]
fn audits_look_on_the_side() {
    let cases = [
        (call("audited", [Value::bool(true), Value::int(1)]), "1"),
        (call("auditTriesEveryChoice", []), "audit: removed | 1"),
        (call("auditWithoutAnswer", []), "1"),
        (call("auditLeavesNoTrace", []), "(1,_a) | (2,_a)"),
        (call("auditsDoNotNest", []), "1"),
        (call("auditOfOwnValue", []), "1"),
        (call("auditInCapsule", []), "audit: removed | ([1,5],1) | ([2,5],2)"),
        (call("auditOfSet", []), "(False,[1,2,3])"),
    ];
    check(&cases, |_| {});
    check(&[(call("auditedLoop", [Value::int(20_000)]), "0")], |o| o.max_heap = Some(50_000));
}

#[test]
fn an_interrupt_stops_the_run() {
    let interrupt =
        |options: &mut Options| options.interrupt = Some(Arc::new(AtomicBool::new(true)));
    check(&[(call("auditedLoop", [Value::int(i64::MAX)]), "stopped: Interrupt")], interrupt);
}

#[test]
fn files_and_streams_are_what_the_caller_allows() {
    struct Closed;
    impl std::io::Write for Closed {
        fn write(&mut self, _: &[u8]) -> std::io::Result<usize> {
            Err(std::io::ErrorKind::BrokenPipe.into())
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let code = code();
    let mut options = Options::default();
    (options.perform, options.max_steps) = (true, Some(10_000));
    let run = |io, goal| support::events(&mut Machine::new(&code).with_io(io), &goal, &options, 1);
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let copies = |from| call("copies", [Value::string(&path(from)), Value::string(&path("to"))]);
    std::fs::write(path("latin"), b"\xE4").unwrap();

    assert_eq!(run(Io::discard().with_system(), copies("latin")), r#""\228!""#);
    let missing = run(Io::discard().with_system(), copies("absent"));
    assert!(missing.starts_with(&format!("error: i/o error: {}: ", path("absent"))), "{missing}");
    assert_eq!(run(Io::discard(), copies("latin")), "stopped: ForbiddenIo");
    assert_eq!(run(Io::discard(), call("greets", [])), "stopped: Steps");
    let closed = Io::new(std::io::empty(), Closed, std::io::sink());
    assert_eq!(run(closed, call("greets", [])), "stopped: ClosedOutput");
}

#[test]
fn threads_share_the_code() {
    let code = &code();
    let sum = |n: i32| {
        let goal = call("plus", [Value::int(n), Value::int(1)]);
        support::events(&mut Machine::new(code), &goal, &Options::default(), 1)
    };
    let sums = std::thread::scope(|s| [1, 2].map(|n| s.spawn(move || sum(n))).map(|t| t.join()));
    assert_eq!(sums.map(Result::unwrap), ["2", "3"]);
}
