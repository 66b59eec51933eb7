//! Space and work, measured by the machine's own limits and counts.

use eval::{Machine, Options, Value};
use flatcurry_parse::QName;

use crate::support;

const SOURCE: &str = r#"
module Space where

import Control.Search.SetFunctions

final :: [a] -> a
final [x]          = x
final (_ : x : xs) = final (x : xs)

walks :: Int -> Int
walks n = final [1 .. n]

walksAfterChoice :: Int -> Int
walksAfterChoice n = final [1 .. n] ? failed

walksInCapsule :: Int -> [Int]
walksInCapsule n = sortValues (set1 walks n)

walksArgumentOfCapsule :: Int -> [Int]
walksArgumentOfCapsule n = sortValues (set1 final [1 .. n])

walksThenAdds :: Int -> Int
walksThenAdds n = let xs = [1 .. n] in head xs + final xs

accumulates :: Int -> Int
accumulates n = go 0 n
 where go total k = if k == 0 then total else go (total + k) (k - 1)

chainsThunks :: Int -> Bool
chainsThunks n = foldr (head (repeat (&&))) True (replicate n True)

acts :: Int -> IO ()
acts n = mapM_ (\_ -> return ()) [1 .. n]

retains :: Int -> Int
retains n = let xs = [1 .. n] in final xs + length xs

recurses :: Int -> Int
recurses n = if n == 0 then 0 else n + recurses (n - 1)

squares :: Int -> Int
squares n = squares $! n * n

allNats :: Int -> Int
allNats n = if n == 0 then 0 else n ? allNats (n - 1)

choosesAtDepth :: Int -> Int
choosesAtDepth n = if n == 0 then 0 else (failed ? 1) + choosesAtDepth (n - 1)

guessesLength :: Int -> Bool
guessesLength n | length xs == n = True where xs :: [()]
                                              xs free

data Nat = Z | S Nat

deep :: Int -> Nat
deep n = if n == 0 then Z else S (deep (n - 1))
"#;

const LONG: i64 = 300_000;

fn call(name: &str, n: i64) -> Value {
    Value::Apply(QName::new("Space", name), vec![Value::int(n)])
}

#[test]
fn streams_take_constant_space_and_the_heap_limit_holds() {
    let code = support::link(&support::modules(SOURCE));
    let mut machine = Machine::new(&code);
    for (name, expected) in [
        ("walks", "300000"),
        ("walksAfterChoice", "300000"),
        ("walksInCapsule", "[300000]"),
        ("walksArgumentOfCapsule", "[300000]"),
        ("walksThenAdds", "300001"),
        ("accumulates", "45000150000"),
        ("chainsThunks", "True"),
        ("acts", "()"),
        ("retains", "stopped: Heap"),
        ("recurses", "stopped: Heap"),
        ("squares", "stopped: Heap"),
    ] {
        let mut options = Options::default();
        options.max_heap = Some(100_000);
        options.perform = name == "acts";
        assert_eq!(
            support::events(&mut machine, &call(name, LONG), &options, 2),
            expected,
            "{name}"
        );
    }
}

#[test]
fn depth_takes_no_native_stack() {
    let code = support::link(&support::modules(SOURCE));
    let run =
        |name, n| support::events(&mut Machine::new(&code), &call(name, n), &Options::default(), 1);
    assert_eq!(run("recurses", 1_000_000), "500000500000");
    assert_eq!(run("deep", 100_000).matches('S').count(), 100_000);
}

#[test]
fn a_recursion_as_deep_as_a_long_list_stays_on_the_stack() {
    let code = support::link(&support::modules(SOURCE));
    let mut machine = Machine::new(&code);
    let sum = support::events(&mut machine, &call("recurses", 50_000), &Options::default(), 1);
    assert_eq!((sum.as_str(), machine.statistics().collections), ("1250025000", 0));
}

/// Collections count what is allocated, and saved frames are allocated.
#[test]
fn a_choice_costs_the_same_at_any_depth() {
    let code = support::link(&support::modules(SOURCE));
    let mut machine = Machine::new(&code);
    for name in ["allNats", "choosesAtDepth"] {
        let mut collections = |n| {
            support::events(&mut machine, &call(name, n), &Options::default(), usize::MAX);
            machine.statistics().collections
        };
        let (few, many) = (collections(20_000), collections(80_000));
        assert!(few > 0 && many <= 5 * (few + 1), "{name}: {few}, then {many}");
    }
}

#[test]
fn the_step_limit_bounds_work_on_large_integers() {
    let code = support::link(&support::modules(SOURCE));
    let mut options = Options::default();
    options.max_steps = Some(10_000);
    let events = support::events(&mut Machine::new(&code), &call("squares", 3), &options, 1);
    assert_eq!(events, "stopped: Steps");
}

/// Each length that is tried returns through all the additions before it.
#[test]
fn steps_count_the_returns_that_a_search_repeats() {
    let code = support::link(&support::modules(SOURCE));
    let mut machine = Machine::new(&code);
    machine.start(&call("guessesLength", 300), &Options::default()).unwrap();
    assert_eq!(machine.next_event(), eval::Event::Value(Value::bool(true)));
    assert!(machine.statistics().steps > 300 * 300 / 2);
}
