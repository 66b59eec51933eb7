//! Workers that misbehave. A mock is a shell script, whose standard input is the pool's socket.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use super::{CUBES, FERMAT, Memory, check, config, pigeons, query};
use crate::{Answer, Config, Limits, Pool};

/// A pool whose first worker runs `script`, and whose later ones are real. Each adds its process id
/// to the file `ids` in `folder`.
fn mock(script: &str, folder: &Path) -> Config {
    let real = config();
    let script = format!(
        r#"cd "$0"; echo $$ >>ids
        if mkdir first; then {script}
        else exec "$@"; fi"#
    );
    let mut mock = Config::new("sh", &["-c", &script]);
    mock.arguments.extend([folder.into(), real.program.into()]);
    mock.arguments.extend(real.arguments);
    mock
}

fn ids(folder: &Path) -> Vec<i32> {
    let text = std::fs::read_to_string(folder.join("ids")).unwrap_or_default();
    text.lines().map(|line| line.parse().unwrap()).collect()
}

/// The letter for its state in /proc, unless it is gone.
fn state(id: i32) -> Option<char> {
    let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    stat.rsplit_once(") ")?.1.chars().next()
}

#[track_caller]
fn wait_until(condition: impl Fn() -> bool) {
    let held = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        condition()
    });
    assert!(held, "still not so after a minute");
}

/// The first goal is lost with `reason`, the run goes on, nothing is cached and no process stays.
#[track_caller]
fn check_fault(script: &str, limits: Limits, context: &str, reason: &str) {
    let folder = tempfile::tempdir().unwrap();
    let memory = Arc::new(Memory::default());
    let cache = Some(memory.clone() as _);
    let pool = Pool::new(Config { limits, cache, ..mock(script, folder.path()) });
    check(&pool, context, &[("true", reason), ("true", "proved"), ("false", "unproved")]);
    assert_eq!((pool.statistics().faults, pool.statistics().workers_started), (1, 2));
    assert!(memory.0.lock().unwrap().is_empty());
    drop(pool);
    assert_eq!(ids(folder.path()).into_iter().map(state).collect::<Vec<_>>(), [None, None]);
}

#[test]
fn a_worker_that_dies_is_replaced() {
    for (script, reason) in [
        ("read request; kill -KILL $$", "the solver was killed"),
        ("read request; ulimit -c 0; kill -SEGV $$", "the solver crashed"),
        ("read request; exit 0", "the solver crashed"),
        ("read request; printf unsat >&0; exit 1", "the solver crashed"),
        ("read request; exit 101", "the solver ran out of memory"),
    ] {
        check_fault(script, Limits::default(), "", reason);
    }
}

#[test]
fn a_worker_that_answers_garbage_is_replaced() {
    for garbage in ["unsatisfied", "unsat indeed", "unsat 0", "\\377", "model 99999999999"] {
        let script = format!("read request; printf '{garbage}\\n' >&0; exec sleep 600");
        check_fault(&script, Limits::default(), "", "the solver gave an unreadable answer");
    }
}

#[test]
fn a_worker_that_spins_is_ended() {
    let limits = Limits { cpu: Duration::from_millis(300), ..Limits::default() };
    check_fault("while :; do :; done", limits, "", "the solver hung");
}

#[test]
fn a_worker_that_sleeps_is_ended_even_if_it_reads_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let limits = Limits { stall: Duration::from_millis(200), ..Limits::default() };
    let config = Config::new("sh", &["-c", r#"echo $$ >>"$0/ids"; exec sleep 600"#]);
    let mut config = Config { limits, ..config };
    config.arguments.push(folder.path().into());
    let pool = Pool::new(config);
    for context in [String::new(), " ".repeat(4 << 20)] {
        check(&pool, &context, &[("true", "the solver hung")]);
    }
    assert!(ids(folder.path()).into_iter().all(|id| state(id).is_none()));
}

#[test]
fn a_worker_that_overruns_its_memory_is_ended() {
    let limits = Limits { memory: 150 << 20, cpu: Duration::from_secs(60), ..Limits::default() };
    let script = "x=x; for _ in $(seq 28); do x=$x$x; done; read request; read more; read more";
    check_fault(script, limits, "", "the solver ran out of memory");
}

#[test]
fn unknown_is_an_answer_with_its_reason() {
    let folder = tempfile::tempdir().unwrap();
    let script = "read request; printf 'unknown\\nbudget\\nmemory\\n' >&0; exec sleep 600";
    let goals = [
        ("true", "the solver answered `unknown`"),
        ("true", "the solver ran out of its budget"),
        ("true", "the solver ran out of memory"),
    ];
    check(&Pool::new(mock(script, folder.path())), "", &goals);
}

#[test]
fn a_worker_that_cannot_start_is_named() {
    let pool = Pool::new(Config::new("/no/such/program", &[]));
    pool.warm_up();
    let reason = "the solver could not be started: /no/such/program";
    check(&pool, "", &[("true", reason), ("true", reason)]);
    assert_eq!(pool.values("", "true", &[], 1000), None);
}

#[test]
fn a_real_worker_is_killed_at_work_and_while_idle() {
    let folder = tempfile::tempdir().unwrap();
    let pool = Pool::new(mock(r#"exec "$@""#, folder.path()));
    let kill = |index: usize| {
        let id = ids(folder.path())[index];
        // SAFETY: `kill` has no preconditions, and the process is a child of this one.
        assert_eq!(unsafe { libc::kill(id, libc::SIGKILL) }, 0);
        // Until its other threads are gone too, it cannot be waited for.
        let threads = || std::fs::read_dir(format!("/proc/{id}/task")).map_or(0, Iterator::count);
        wait_until(|| matches!(state(id), None | Some('Z')) && threads() <= 1);
    };
    check(&pool, "", &[("true", "proved")]);
    kill(0);
    check(&pool, "", &[("true", "proved")]);
    std::thread::scope(|scope| {
        let answers = scope.spawn(|| pool.prove(&pigeons(40, u32::MAX)));
        wait_until(|| is_solving(ids(folder.path())[1]));
        kill(1);
        assert_eq!(answers.join().unwrap(), [Answer::Unknown("the solver was killed".to_owned())]);
    });
    assert_eq!(pool.prove(&query(CUBES, &[FERMAT, "(> a 0)"]))[1], Answer::Proved);
}

/// Starting up takes far less CPU time than this.
fn is_solving(id: i32) -> bool {
    crate::watch::usage(id as u32).is_some_and(|(cpu, _)| cpu.as_millis() > 300)
}

#[test]
fn no_worker_outlives_a_parent_that_is_killed() {
    let folder = tempfile::tempdir().unwrap();
    let mut parent = Command::new(std::env::current_exe().unwrap())
        .args(["--ignored", "--exact", "tests::faults::parent"])
        .env("PARENT_FOLDER", folder.path())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    wait_until(|| ids(folder.path()).first().is_some_and(|&id| is_solving(id)));
    parent.kill().unwrap();
    parent.wait().unwrap();
    wait_until(|| matches!(state(ids(folder.path())[0]), None | Some('Z')));
}

#[test]
#[ignore = "not a test: another test starts it and kills it"]
fn parent() {
    if let Some(folder) = std::env::var_os("PARENT_FOLDER") {
        Pool::new(mock(r#"exec "$@""#, Path::new(&folder))).prove(&pigeons(40, u32::MAX));
    }
}
