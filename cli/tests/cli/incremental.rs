//! The cache: what is done again, and that nothing stale or damaged is ever believed.

use std::fs::{self, File};
use std::time::Duration;

use crate::support::{CURRY_PACT, DOWN, Run, Sandbox, files_below};

/// The postcondition is proved at `Int`, but not in general.
const OVERLOADED: &str = "
larger'post :: Ord a => a -> a -> a -> Bool
larger'post x _ r = r >= x
larger :: Ord a => a -> a -> a
larger x y = if x < y then y else x
";

const IDLE: [u32; 3] = [0, 0, 0];

/// The front-end calls, the queries that were solved, and those that the cache answered.
fn work(sandbox: &Sandbox, arguments: &[&str]) -> [u32; 3] {
    let run = sandbox.run(&[arguments, &["--timings"]].concat()).exits(0);
    ["calls: ", "solved: ", "cached: "].map(|label| {
        let after = run.stderr.split_once(label).unwrap().1;
        after.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse().unwrap()
    })
}

fn verdicts(sandbox: &Sandbox) -> Vec<String> {
    sandbox.run(&["check", "M", "--format", "json"]).verdicts()
}

#[test]
fn an_unchanged_module_needs_no_front_end_and_no_solver() {
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", DOWN);
    assert!(matches!(work(&sandbox, &["check", "M"]), [1, (1..), _]));
    sandbox.write("M.curry", DOWN);
    assert_eq!(work(&sandbox, &["check", "M"]), IDLE);
    assert!(matches!(work(&sandbox, &["build", "M"]), [0, 0, _]));
    assert_eq!(work(&sandbox, &["build", "M"]), IDLE);
    // A run has code of its own, which names the call to blame.
    assert!(matches!(work(&sandbox, &["run", "M"]), [0, 0, _]));
    assert_eq!(work(&sandbox, &["run", "M"]), IDLE);
    assert_ne!(work(&sandbox, &["check", "M", "--effort", "2"]), IDLE);
    assert!(matches!(work(&sandbox, &["check", "M", "--no-cache"]), [1, (1..), 0]));
}

#[test]
fn a_cached_report_reads_like_a_fresh_one() {
    let source = format!("{DOWN}\nuse :: Int -> Int\nuse n = down n\n");
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", source);
    let [fresh, cached] = [(); 2].map(|()| sandbox.run(&["check", "M"]).says("n >= 0").to_string());
    assert_eq!(fresh, cached);
}

#[test]
fn an_edit_redoes_only_what_depends_on_it() {
    let step = |index, by| {
        format!(
            "f{index}'post :: Int -> Int -> Bool\nf{index}'post n r = {by} * r <= n\nf{index} :: Int -> Int\nf{index} n = n `div` {by}\n"
        )
    };
    let library =
        |by| (1..8).map(|index| step(index, index + 1)).collect::<String>() + &step(0, by);
    let sandbox = Sandbox::new().with_own_cache().file("Steps.curry", library(20));
    sandbox.write("M.curry", format!("import Steps\n{DOWN}"));
    let [calls, all, _] = work(&sandbox, &["check", "M"]);
    assert_eq!(calls, 2);

    sandbox.write("Steps.curry", library(30));
    let [calls, solved, _] = work(&sandbox, &["check", "M"]);
    assert!(
        calls == 1 && solved > 0 && solved * 4 < all,
        "{calls} calls, {solved} of {all} queries"
    );

    sandbox.write("Steps.curry", format!("-- Every line moves.\n{}", library(30)));
    assert!(matches!(work(&sandbox, &["check", "M"]), [1, 0, _]));
}

#[test]
fn an_edit_leaves_alone_the_modules_that_it_cannot_reach() {
    let sandbox = Sandbox::new().with_own_cache().file("Base.curry", DOWN);
    let client =
        |index| format!("import Base\nuse :: Int -> Int\nuse n = down (abs n + {index})\n");
    (0..4).for_each(|index| sandbox.write(format!("Client{index}.curry"), client(index)));
    sandbox.write("Apart.curry", format!("{OVERLOADED}two :: Int\ntwo = larger 1 2\n"));
    work(&sandbox, &["check", "."]);
    sandbox.write("Client0.curry", client(9));
    let [calls, solved, cached] = work(&sandbox, &["check", "."]);
    let [_, alone, _] = work(&sandbox, &["check", "Client0", "--no-cache"]);
    assert_eq!((calls, solved + cached), (1, alone));
}

/// Each edit changes the report on a module other than the one that is saved.
#[test]
fn after_any_edit_the_report_is_that_of_a_fresh_check() {
    const BROKEN: &str = "broken :: Int -> Int\nbroken n = down n\n";
    let middle = |body: &str| format!("module Middle where\nimport Base\n{body}\n");
    let sandbox = Sandbox::new()
        .with_own_cache()
        .file(
            "Base.curry",
            format!("module Base (down, larger, broken) where\n{DOWN}{OVERLOADED}{BROKEN}"),
        )
        .file("Middle.curry", middle("three :: Int\nthree = 3"))
        .file("Top.curry", "import Base\nimport Middle\nmain :: Int\nmain = down three\n")
        .file("Other.curry", "import Base\n");
    let check = |options: &[&str]| {
        sandbox.run(&[&["check", ".", "--format", "json"], options].concat()).stdout
    };
    let mut reports = vec![check(&[])];
    for (file, text, expected) in [
        ("Other.curry", "import Base\nx :: Int\nx = larger 1 2\n".into(), "\"instance\": \"Int\""),
        ("Middle.curry", middle("three :: Int\nthree = -3"), "\"counterexample\": \"main\""),
        ("Other.curry", "import Base\n".into(), "\"counterexample\": \"broken"),
        ("Middle.curry", middle("three = ("), "\"error\""),
        ("Middle.curry", middle("three :: Int\nthree = 4"), "\"reachable_checks\": []"),
        (
            "Base_SPEC.curry",
            "import Base\nbroken'pre :: Int -> Bool\nbroken'pre n = n > 0\n".into(),
            "",
        ),
    ] {
        sandbox.write(file, text);
        let report = check(&[]);
        assert_eq!(report, check(&["--no-cache"]));
        assert!(report.contains(expected) && reports.last() != Some(&report), "{file}: {report}");
        reports.push(report);
    }
}

#[test]
fn an_edit_that_keeps_size_and_time_is_seen() {
    let sandbox = Sandbox::new().file("M.curry", "import Base\nuse :: Int\nuse = down 2\n");
    sandbox.write("Base.curry", DOWN);
    let time = fs::metadata(sandbox.path("Base.curry")).unwrap().modified().unwrap();
    let mut emitted = Vec::new();
    for (bound, verdict, exit) in [(">= 0", "proved", 0), (">= 3", "kept", 1)] {
        sandbox.write("Base.curry", DOWN.replace(">= 0", bound));
        File::open(sandbox.path("Base.curry")).unwrap().set_modified(time).unwrap();
        assert!(verdicts(&sandbox).contains(&format!("pre down in use 3:7 {verdict}")));
        sandbox.run(&["run", "M", "--eval", "use"]).exits(exit);
        sandbox.run(&["build", "M"]).exits(0);
        emitted.push(sandbox.read(".curry/M.fcy"));
    }
    assert_ne!(emitted[0], emitted[1]);
}

#[test]
fn another_build_of_the_tool_believes_no_earlier_verdict() {
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", DOWN);
    work(&sandbox, &["check", "M"]);
    Run::from(sandbox.command("cp").args([CURRY_PACT, "other"]).output().unwrap()).exits(0);
    let other = sandbox.command(sandbox.path("other")).args(["check", "M", "--timings"]).output();
    let run = Run::from(other.unwrap()).exits(0).says("calls: 0").says("cached: 0");
    assert!(!run.stderr.contains("solved: 0"), "{run}");
}

#[test]
fn the_output_of_another_preprocessor_is_never_taken_from_the_cache() {
    let sandbox = Sandbox::new();
    let pragma =
        format!("{{-# OPTIONS_FRONTEND -F --pgmF={} #-}}\n", sandbox.path("expand").display());
    sandbox.write("M.curry", pragma + &DOWN.replace("down 3", "down START"));
    for (start, verdict) in [("3", "proved"), ("(-3)", "kept")] {
        sandbox.script("expand", &format!("sed 's/START/{start}/' \"$2\" > \"$3\""));
        assert_eq!(verdicts(&sandbox)[1], format!("pre down in main 9:8 {verdict}"));
    }
}

#[test]
fn a_damaged_cache_is_rebuilt_silently() {
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", DOWN);
    let before = sandbox.run(&["build", "M"]).exits(0).to_string();
    let emitted = sandbox.read(".curry/M.afcy");
    for (index, file) in files_below(&sandbox.cache()).iter().enumerate() {
        let whole = fs::read(file).unwrap();
        let swapped = String::from_utf8_lossy(&whole).replace("proved", "partly").into_bytes();
        fs::write(file, [&whole[..whole.len() / 2], &swapped, b""][index % 3]).unwrap();
    }
    assert_eq!(sandbox.run(&["build", "M"]).to_string(), before);
    assert_eq!(sandbox.read(".curry/M.afcy"), emitted);
    assert_eq!(work(&sandbox, &["build", "M"]), IDLE);
}

#[test]
fn runs_that_are_killed_or_overlap_leave_whole_files_and_right_verdicts() {
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", DOWN);
    let is_whole = |name: &str| {
        fs::read(sandbox.path(name)).ok().is_none_or(|text| flatcurry_parse::read(&text).is_ok())
    };
    // Wherever these happen to strike, the same must hold.
    for milliseconds in [5, 20, 50, 100, 200, 400] {
        let mut victim = sandbox.spawn(&["build", "M"]);
        std::thread::sleep(Duration::from_millis(milliseconds));
        victim.kill().unwrap();
        victim.wait().unwrap();
        assert!(is_whole(".curry/M.fcy") && is_whole(".curry/M.afcy"));
    }
    sandbox.write("M.curry", DOWN.replace("down 3", "down 4"));
    for run in [(); 3].map(|()| sandbox.spawn(&["build", "M"])) {
        Run::from(run.wait_with_output().unwrap()).exits(0).says("2 of 2 obligations proved");
    }
    assert!(is_whole(".curry/M.fcy") && is_whole(".curry/M.afcy"));
}

#[test]
fn what_a_killed_run_leaves_behind_goes_with_the_next() {
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", DOWN);
    let killer = sandbox.path("killer");
    let pragma = format!("{{-# OPTIONS_FRONTEND -F --pgmF={} #-}}\n", killer.display());
    let strays = || {
        let files = [files_below(&sandbox.cache()), files_below(&sandbox.path(""))].concat();
        files.iter().filter(|it| it.to_string_lossy().contains("partial")).count()
    };
    // The preprocessor kills the run while that has a folder for the front end.
    let pid = sandbox.path("pid");
    sandbox.script("killer", &format!("kill -KILL $(cat {}); exit 1", pid.display()));
    sandbox.write("Victim.curry", pragma);
    let script = "echo $$ > pid; exec curry-pact check Victim";
    Run::from(sandbox.command("sh").args(["-c", script]).output().unwrap()).exits(-1);
    assert!(strays() > 0);

    sandbox.write(".curry/.curry-pact-partial-a1b2c3", "Prog \"M\" [");
    sandbox.run(&["build", "M"]).exits(0);
    assert_eq!(strays(), 0);
}
