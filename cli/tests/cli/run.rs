//! `curry-pact run`: what it prints, how it ends, and what it costs in calls of the front end.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Stdio};

use driver::{Checks, Ending, Io, Limits, Session};

use crate::support::{CURRY_PACT, Sandbox, session, settings};

const PROGRAM: &str = r#"module Demo (main) where

import Control.Search.AllValues

infixr 5 :+

data Person = Person { name :: String, age :: Int } deriving Show
data Chain  = End | Int :+ Chain deriving Show
data Hidden = Hidden String [Int] (Maybe Float)
data Masked = Masked Int

instance Show Masked where
  show _ = "***"

class Rare a where
  rare :: a

instance Rare Hidden where
  rare = Hidden "" [] Nothing

half'pre :: Int -> Bool
half'pre = even

half'post :: Int -> Int -> Bool
half'post n r = r < n

half :: Int -> Int
half n = n `div` 2

same :: Eq a => [a] -> Bool
same xs = xs == xs

from :: Int -> Int
from n = n ? from (n + 1)

spin :: Int -> Int
spin n = spin n

main :: IO ()
main = do
  putStrLn "number?"
  line <- getLine
  writeFile "answer" (show (half (read line)))
  readFile "answer" >>= putStrLn
"#;

fn sandbox() -> Sandbox {
    Sandbox::new().file("Demo.curry", PROGRAM)
}

fn spawn(sandbox: &Sandbox, arguments: &[&str]) -> Child {
    let mut command = sandbox.command(CURRY_PACT);
    command.args(["run", "Demo"]).args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    // SAFETY: `signal` may be called between `fork` and `exec`. A background job would inherit that
    // Ctrl-C is ignored.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    command.spawn().unwrap()
}

fn first_line(child: &mut Child) -> String {
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    line
}

fn printed(session: &Session, expression: Option<&str>, source: &str) -> String {
    let project = session.project_of_texts(&[("Demo", source)]).unwrap();
    let mut compilation = session.compile_goal(&project, expression).unwrap();
    let (libraries, emitted) =
        (compilation.libraries().unwrap(), compilation.emit(Checks::All).unwrap());
    let modules: Vec<_> = libraries.iter().map(|it| &**it).chain(&emitted).collect();
    flatcurry_parse::typecheck(&emitted[0], &modules).unwrap();
    let runnable = compilation.runnable(Checks::All).unwrap();
    let mut output = Vec::new();
    let io = Io::new(std::io::empty(), &mut output, std::io::sink());
    assert_eq!(runnable.run(&Limits::default(), io).unwrap().ending, Ending::Finished);
    String::from_utf8(output).unwrap()
}

#[test]
fn values_are_printed_as_show_would() {
    for (expression, expected) in [
        (
            r#"(Person "Zo\235" (-1), 1 :+ 2 :+ End, [Masked 1], "", [[]])"#,
            r#"(Person {name = "Zo\235", age = -1},1 :+ (2 :+ End),[***],"",[[]])"#,
        ),
        (r#"Just (Hidden "" [] (Just (-1)), not)"#, r#"Just (Hidden "" [] (Just (-1.0)),not)"#),
        (r#"(x, "", 1 : xs, x) where x, xs free"#, r#"(_a,"",[1] ++ _b,_a)"#),
        ("xs ++ ys =:= [1] &> (xs, ys) where xs, ys free", "([],[1])\n([1],[])"),
        ("(2 ^ 64, 1 / 4, mempty, Nothing)", "(18446744073709551616,0.25,(),Nothing)"),
        ("(same [], show Nothing, [] == [])", r#"(True,"Nothing",True)"#),
        ("return 1", "1"),
        ("putStr \"all \" >> getAllValues (1 ? 2)", "all [1,2]"),
    ] {
        assert_eq!(printed(session(), Some(expression), PROGRAM), format!("{expected}\n"));
    }
}

#[test]
fn an_overloaded_main_gets_a_type() {
    assert_eq!(printed(session(), None, "module Demo where\nmain = 6 * 7"), "42\n");
}

#[test]
fn a_run_calls_the_front_end_once() {
    let mut settings = settings();
    settings.use_cache = false;
    session().compiler().library("Prelude").unwrap();
    let session = Session::new(settings).unwrap();
    let source = "module Demo where\nmain :: Int\nmain = 1";
    assert_eq!(printed(&session, None, source), "1\n");
    assert_eq!(printed(&session, Some("take 2 [1 ..]"), source), "[1,2]\n");
    assert_eq!(session.timings().front_end_calls, 2);
}

#[test]
fn each_ending_has_its_words_and_its_exit_code() {
    let sandbox = sandbox().file("Library.curry", "one :: Int\none = 1\n");
    let mut transcript = String::new();
    for arguments in [
        &["Demo", "--eval", "half (4 ? 3 ? 2)"][..],
        &["Demo", "--eval", "half (4 ? 3 ? 2)", "--checks", "none"],
        &["Demo", "--eval", "half (4 ? 3 ? 2)", "--first"],
        &["Demo", "--eval", "half 0"],
        &["Demo", "--eval", "from 7", "--max-values", "2"],
        &["Demo", "--eval", "-1 ? error \"my own\""],
        &["Demo", "--eval", "head []"],
        &["Demo", "--eval", "half n where n free"],
        &["Demo", "--eval", "1 ? (let n = n + 1 in n)"],
        &["Demo", "--eval", "spin 0", "--max-steps", "1000"],
        &["Demo", "--eval", "[1 ..]", "--max-heap", "1M"],
        &["Demo", "--eval", "half 2 + hlaf 4"],
        &["Demo", "--eval", "rare"],
        &["Demo", "--max-heap", "lots"],
        &["Demo", "--checks", "audit", "--backend", "pakcs"],
        &["Demo"],
        &["Library"],
    ] {
        let run = sandbox.run(&[&["run"], arguments].concat());
        writeln!(transcript, "$ run {}\n{run}\n", arguments.join(" ")).unwrap();
    }
    insta::assert_snapshot!(format!("{PROGRAM}\n{transcript}"));
    assert_eq!(sandbox.files(), ["Demo.curry", "Library.curry"]);
}

#[test]
fn main_prompts_reads_and_uses_files() {
    let sandbox = sandbox();
    let mut child = spawn(&sandbox, &[]);
    assert_eq!(first_line(&mut child), "number?\n");
    child.stdin.take().unwrap().write_all(b"84\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(0), &b"42\n"[..]));
    assert_eq!(sandbox.read("answer"), "42");
}

#[test]
fn a_closed_pipe_ends_the_search_quietly() {
    let sandbox = sandbox();
    let mut child = spawn(&sandbox, &["--eval", "from 7"]);
    assert_eq!(first_line(&mut child), "7\n");
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

/// The first line also shows that a value appears while the search goes on.
#[test]
fn ctrl_c_ends_a_search_or_a_wait_for_input_quietly() {
    let sandbox = sandbox();
    for (arguments, line) in [(&["--eval", "1 ? spin 0"][..], "1\n"), (&[], "number?\n")] {
        let mut child = spawn(&sandbox, arguments);
        assert_eq!(first_line(&mut child), line);
        let state = || std::fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        while arguments.is_empty() && state().contains(") R ") {
            std::thread::yield_now();
        }
        // SAFETY: the process is our child, and has not been waited for.
        unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) };
        let mut said = String::new();
        child.stderr.take().unwrap().read_to_string(&mut said).unwrap();
        assert_eq!((child.wait().unwrap().signal(), &*said), (Some(libc::SIGINT), ""));
    }
}

#[test]
fn a_violated_precondition_names_the_call() {
    let library = "\
module Half where
half'pre :: Int -> Bool
half'pre n = n > 0 && even n
half :: Int -> Int
half n = div n 2
halves :: Eq a => a -> Int -> [Int]
halves x n = [half n | x == x]
";
    let main = "\
import Half
lazy, partly :: Int -> [Int]
lazy n = [half 2, half n]
partly n = if n > 0 then [half n] else []
passed :: [Int] -> [Int]
passed = map half
nested :: Int -> Int
nested n = half (half n)
overloaded :: Int -> [Int]
overloaded n = halves 'x' n
";
    let sandbox = Sandbox::new().file("Half.curry", library).file("Main.curry", main);
    let caller = |goal: &str, checks: &str| {
        let run = sandbox.run(&["run", "Main", "--checks", checks, "--eval", goal]).exits(1);
        run.stderr.split_once("contract violation!\n").unwrap().1.to_owned()
    };
    for (goal, call) in [
        ("lazy 1", "'lazy' at Main.curry:3:19"),
        ("partly 1", "'partly' at Main.curry:4:27"),
        ("passed [2, 3]", "'passed' at Main.curry:6:14"),
        ("nested 2", "'nested' at Main.curry:8:12"),
        ("nested 1", "'nested' at Main.curry:8:18"),
        ("overloaded 1", "'halves' at Half.curry:7:15"),
    ] {
        for checks in ["all", "unproved"] {
            assert_eq!(caller(goal, checks), format!("The call is in {call}.\n"), "{goal}");
        }
    }
    assert_eq!(caller("nested 1", "all"), caller("nested 1", "all"), "from the cache");
    assert_eq!(caller("half 1", "all"), "");
}
