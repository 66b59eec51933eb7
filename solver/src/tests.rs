//! The solver, on real workers. This test program is its own worker.

mod faults;
mod text;

use std::collections::HashMap;
use std::num::NonZero;
use std::sync::{Arc, Mutex};

use super::{Answer, Cache, Config, Datatype, Pool, Query, Sexp};

const RLIMIT: u32 = 200_000;
const LIST: &str = "(declare-datatypes ((Ints 0)) (((Nil) (Cons (head Int) (tail Ints)))))";
/// No cube is the sum of two, which Z3 cannot show.
const CUBES: &str = "(declare-const a Int) (declare-const b Int) (declare-const c Int)
    (assert (and (> a 0) (> b 0)))";
const FERMAT: &str = "(distinct (+ (* a a a) (* b b b)) (* c c c))";

#[test]
#[ignore = "not a test: the other tests start it as their worker"]
fn worker() {
    // Started by hand, it has no pool to serve.
    let _ = super::serve();
}

fn config() -> Config {
    Config::new(std::env::current_exe().unwrap(), &["--ignored", "--exact", "tests::worker"])
}

impl Pool {
    /// A pool for this crate's unit tests.
    pub(crate) fn for_tests() -> Pool {
        Pool::new(config())
    }
}

fn query(context: &str, goals: &[&str]) -> Query {
    let goals = goals.iter().map(|&goal| goal.to_owned()).collect();
    Query {
        context: context.to_owned(),
        goals,
        rlimit: RLIMIT,
        is_nonlinear: context == CUBES,
        ..Query::default()
    }
}

/// Each answer must start with what is expected: `proved`, `unproved` or a reason.
#[track_caller]
fn check(pool: &Pool, context: &str, goals: &[(&str, &str)]) {
    let terms: Vec<&str> = goals.iter().map(|&(goal, _)| goal).collect();
    let answers = pool.prove(&query(context, &terms));
    assert_eq!(answers.len(), goals.len());
    for (answer, (goal, expected)) in answers.iter().zip(goals) {
        let actual = match answer {
            Answer::Proved => "proved",
            Answer::Unproved => "unproved",
            Answer::Unknown(reason) => reason,
        };
        assert!(actual.starts_with(expected), "{goal}: expected {expected}, got {actual}");
    }
}

#[derive(Default)]
struct Memory(Mutex<HashMap<u128, String>>);

impl Cache for Memory {
    fn get(&self, key: u128) -> Option<String> {
        self.0.lock().unwrap().get(&key).cloned()
    }

    fn put(&self, key: u128, value: &str) {
        self.0.lock().unwrap().insert(key, value.to_owned());
    }
}

#[test]
fn goals_and_queries_are_independent() {
    let pool = Pool::for_tests();
    let positive = "(declare-const n Int) (assert (> n 0)) ; a comment";
    let goals = [("(> n 1)", "unproved"), ("(>= n 1)", "proved"), ("(= n 1)", "unproved")];
    check(&pool, positive, &goals);
    check(&pool, "(assert false)", &[("false", "proved")]);
    check(&pool, "(declare-const n Int)", &[("(>= n 1)", "unproved")]);
    check(&pool, positive, &[]);
    assert_eq!(pool.statistics().workers_started, 1);
}

#[test]
fn a_datatype_may_change_between_queries() {
    let pool = Pool::for_tests();
    for (constructors, expected) in [("(A) (B)", "proved"), ("(A) (B) (C)", "unproved")].repeat(2) {
        let context = format!("(declare-datatypes ((T 0)) (({constructors}))) (declare-const t T)");
        let datatypes = vec![Datatype { name: "T".into(), constructors: constructors.into() }];
        let answers =
            pool.prove(&Query { datatypes, ..query(&context, &["(or (= t A) (= t B))"]) });
        assert_eq!(answers[0] == Answer::Proved, expected == "proved");
    }
}

#[test]
fn an_error_never_proves_anything() {
    let pool = Pool::for_tests();
    let rejected = "the solver rejected the query";
    for context in ["(assert false) (assert missing)", "(assert false) (assert", "(assert false)\0"]
    {
        check(&pool, context, &[("true", rejected)]);
    }
    check(&pool, "(assert false) (check-sat)", &[("true", rejected)]);
    check(&pool, "(assert false)", &[("missing", rejected), ("1", rejected), ("true", "proved")]);
    check(&pool, "", &[("false", "unproved")]);
    assert_eq!(pool.statistics().faults, 6);
}

#[test]
fn a_hard_goal_costs_only_itself() {
    let pool = Pool::for_tests();
    let goals = [("(> (* a b) 0)", "proved"), (FERMAT, "the solver "), ("(> a 0)", "proved")];
    check(&pool, CUBES, &goals);
    assert_eq!(pool.statistics().faults, 0);
}

/// `holes + 1` pigeons do not fit; the cost of showing it grows fast.
fn pigeons(holes: usize, rlimit: u32) -> Query {
    let names: Vec<String> = (0..=holes).map(|pigeon| format!("p{pigeon}")).collect();
    let declare = |name| format!("(declare-const {name} Int) (assert (<= 1 {name} {holes}))\n");
    let goals = vec![format!("(not (distinct {}))", names.join(" "))];
    Query { context: names.iter().map(declare).collect(), goals, rlimit, ..Query::default() }
}

#[test]
fn the_budget_decides() {
    let pool = Pool::for_tests();
    let out_of_budget = [Answer::Unknown("the solver ran out of its budget".to_owned())];
    assert_eq!(pool.prove(&pigeons(4, 0)), out_of_budget);
    assert_eq!(pool.prove(&pigeons(4, 300)), out_of_budget);
    assert_eq!(pool.prove(&pigeons(4, RLIMIT)), [Answer::Proved]);
}

#[test]
fn answers_depend_on_neither_workers_nor_order_nor_load() {
    let budgets = [200, 500, 1_000, 2_000, 4_000, 8_000, 16_000, 32_000];
    let mut queries: Vec<Query> =
        (2..6).flat_map(|holes| budgets.map(|rlimit| pigeons(holes, rlimit))).collect();
    queries.extend(budgets.map(|rlimit| Query { rlimit, ..query(CUBES, &["(>= (* a b a) b)"]) }));
    let alone = Pool::new(Config { jobs: NonZero::<usize>::MIN, ..config() });
    let expected: Vec<_> = queries.iter().map(|query| alone.prove(query)).collect();
    assert!(expected.contains(&vec![Answer::Proved]));
    assert!(expected.iter().any(|answers| matches!(answers[0], Answer::Unknown(_))));

    let crowd = Pool::new(Config { jobs: NonZero::new(3).unwrap(), ..config() });
    std::thread::scope(|scope| {
        for seed in 0..5 {
            let mut cases: Vec<_> = queries.iter().zip(&expected).collect();
            fastrand::Rng::with_seed(seed).shuffle(&mut cases);
            let crowd = &crowd;
            scope.spawn(move || {
                for (query, expected) in cases {
                    assert_eq!(&crowd.prove(query), expected, "{query:?}");
                }
            });
        }
    });
    assert!(crowd.statistics().workers_started <= 3);
}

#[test]
fn values_come_from_a_model() {
    let pool = Pool::for_tests();
    let long = (0..30).fold("Nil".to_owned(), |tail, head| format!("(Cons {head} {tail})"));
    let context = format!("{LIST} (declare-const |the list| Ints) (declare-const n Int)");
    let condition = format!("(and (= |the list| {long}) (= (+ n 7) 0))");
    let terms = ["|the list|".to_owned(), "n".to_owned(), "(> n 0)".to_owned()];
    let values = pool.values(&context, &condition, &terms, RLIMIT).unwrap();
    let shown: Vec<String> = values.iter().map(Sexp::to_string).collect();
    assert_eq!(shown, [long.as_str(), "(- 7)", "false"]);
    assert_eq!(values[1].integer(), Some((-7).into()));
    assert_eq!(pool.values(&context, "true", &[], RLIMIT), Some(Vec::new()));
    assert_eq!(pool.values(&context, "(< n n)", &terms, RLIMIT), None);
    assert_eq!(pool.values(&context, "true", &["missing".to_owned()], RLIMIT), None);
}

#[test]
fn a_cached_answer_starts_no_worker() {
    let memory = Arc::new(Memory::default());
    let run = || {
        let pool = Pool::new(Config { cache: Some(memory.clone()), ..config() });
        check(&pool, "(declare-const n Int)", &[("(= n n)", "proved"), ("(= n 0)", "unproved")]);
        let values = pool.values("(declare-const n Int)", "(= n 3)", &["n".to_owned()], RLIMIT);
        assert_eq!(values, Some(vec![Sexp::Atom("3".to_owned())]));
        let statistics = pool.statistics();
        (statistics.solved, statistics.cached, statistics.workers_started)
    };
    assert_eq!(run(), (2, 0, 1));
    assert_eq!(run(), (0, 2, 0));
    for text in memory.0.lock().unwrap().values_mut() {
        *text = text.replace("\nsat", "\nunsat");
    }
    assert_eq!(run(), (1, 1, 1), "a damaged entry is solved again");
}

#[test]
fn warming_up_starts_the_worker_that_is_used() {
    let pool = Pool::for_tests();
    pool.warm_up();
    pool.warm_up();
    assert_eq!(pool.statistics().workers_started, 1);
    check(&pool, "", &[("true", "proved")]);
    assert_eq!(pool.statistics().workers_started, 1);
}
