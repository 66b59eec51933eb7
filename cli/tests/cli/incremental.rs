//! The cache: what is done again, and that nothing stale or damaged is ever believed.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::support::{CURRY_PACT, DOWN, Run, Sandbox, files_below};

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

fn spawn(sandbox: &Sandbox, arguments: &[&str]) -> Child {
    sandbox
        .command(CURRY_PACT)
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn an_unchanged_module_needs_no_front_end_and_no_solver() {
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", DOWN);
    assert!(matches!(work(&sandbox, &["check", "M"]), [1, (1..), _]));
    sandbox.write("M.curry", DOWN);
    assert_eq!(work(&sandbox, &["check", "M"]), IDLE);
    assert!(matches!(work(&sandbox, &["build", "M"]), [0, 0, _]));
    assert_eq!(work(&sandbox, &["build", "M"]), IDLE);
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
fn an_edit_that_keeps_size_and_time_is_seen() {
    let sandbox = Sandbox::new().file("M.curry", "import Base\nuse :: Int\nuse = down 2\n");
    sandbox.write("Base.curry", DOWN);
    let time = fs::metadata(sandbox.path("Base.curry")).unwrap().modified().unwrap();
    assert!(verdicts(&sandbox).contains(&"pre down in use 3:7 proved".into()));
    sandbox.write("Base.curry", DOWN.replace(">= 0", ">= 3"));
    File::open(sandbox.path("Base.curry")).unwrap().set_modified(time).unwrap();
    assert!(verdicts(&sandbox).contains(&"pre down in use 3:7 kept".into()));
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
        let mut victim = spawn(&sandbox, &["build", "M"]);
        std::thread::sleep(Duration::from_millis(milliseconds));
        victim.kill().unwrap();
        victim.wait().unwrap();
        assert!(is_whole(".curry/M.fcy") && is_whole(".curry/M.afcy"));
    }
    sandbox.write("M.curry", DOWN.replace("down 3", "down 4"));
    for run in [(); 3].map(|()| spawn(&sandbox, &["build", "M"])) {
        Run::from(run.wait_with_output().unwrap()).exits(0).says("2 of 2 obligations proved");
    }
    assert!(is_whole(".curry/M.fcy") && is_whole(".curry/M.afcy"));
}

#[test]
fn watch_checks_again_on_each_save() {
    struct Watcher(Child);
    impl Drop for Watcher {
        fn drop(&mut self) {
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
    let sandbox = Sandbox::new().file("src/M.curry", DOWN);
    let mut watcher = Watcher(spawn(&sandbox, &["check", "src", "--watch", "--format", "json"]));
    let output = BufReader::new(watcher.0.stdout.take().unwrap());
    let (sender, reports) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        output.lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
    });
    let next = || reports.recv_timeout(Duration::from_secs(300)).unwrap();
    let save = |name, text: &str| {
        kics2_bridge::write_atomically(&sandbox.path(name), text.as_bytes()).unwrap()
    };

    assert!(next().contains("\"proved\""));
    save("src/M.curry", "import Later\n");
    assert!(next().contains("cannot find the module `Later`"));
    save("src/Later.curry", &DOWN.replace("down 3", "down (-3)"));
    assert!(next().contains("\"kept\""));
}
