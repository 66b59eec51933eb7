//! A function's body path by path, where its summary joins them. No proof rests on this: it serves
//! explanations.

use flatcurry_parse::with_stack;
use normalize::{Expr, FuncId, Sort};

use super::reach::Point;
use super::{Callees, Rules};
use crate::logic::Term;
use crate::semantics::Semantics;

const MOST_CASES: usize = 64;

/// One path from the start of a body to its value.
#[derive(Clone, Debug)]
pub struct Case {
    pub forks: Vec<Fork>,
    pub value: Term,
    /// Holds once a run has taken this path to its end.
    pub evaluated: Term,
}

#[derive(Clone, Debug)]
pub enum Fork {
    /// A branch for a constructor or a literal, with the test of `subject` for that.
    Match {
        subject: Term,
        test: Term,
    },
    Condition {
        condition: Term,
        holds: bool,
    },
    Choice {
        is_left: bool,
    },
}

impl Case {
    pub fn tests(&self) -> Vec<Term> {
        self.forks.iter().map(Fork::test).collect()
    }
}

impl Fork {
    pub fn test(&self) -> Term {
        match self {
            Fork::Match { test, .. } => test.clone(),
            Fork::Condition { condition, holds } => condition.equals(&Term::bool(*holds)),
            Fork::Choice { .. } => Term::bool(true),
        }
    }
}

struct Walk<'a> {
    rules: Rules<'a>,
    sort: Sort,
    forks: Vec<Fork>,
    cases: Vec<Case>,
}

pub(crate) fn of<'a>(
    semantics: &'a Semantics<'a>,
    function: FuncId,
    body: &'a Expr,
    callees: Callees<'a>,
) -> Option<Vec<Case>> {
    let rules = Rules::at_entry(semantics, function, callees, false);
    let sort = semantics.program.result_sort(function);
    let mut walk = Walk { rules, sort, forks: Vec::new(), cases: Vec::new() };
    walk.expr(body, &Term::bool(true));
    (walk.cases.len() <= MOST_CASES).then_some(walk.cases)
}

impl<'a> Walk<'a> {
    /// Takes its seeds in the order of the rules, so that a call is the same term as in the summary.
    fn expr(&mut self, expr: &'a Expr, evaluated: &Term) {
        static NO_BODY: Expr = Expr::Fail;
        let point = Point::start(None);
        with_stack(|| match expr {
            _ if self.cases.len() > MOST_CASES => {}
            Expr::Let(bindings, body) => {
                self.rules.let_(bindings, &NO_BODY, self.sort, &point);
                self.expr(body, evaluated);
            }
            Expr::Seq(var, body) => {
                self.expr(body, &evaluated.and(&self.rules.var_exp(*var).evaluated));
            }
            Expr::Or(left, right) => {
                self.fork(Fork::Choice { is_left: true }, left, evaluated);
                self.fork(Fork::Choice { is_left: false }, right, evaluated);
                self.rules.seed();
            }
            Expr::Case { scrutinee: var, branches, .. } => {
                let scrutinee = self.rules.var_exp(*var);
                for branch in branches {
                    let enclosing = self.rules.matched.len();
                    let test = self.rules.match_pattern(*var, &scrutinee, &branch.pattern);
                    let condition = scrutinee.value.clone();
                    let fork = match condition.sort() {
                        Sort::Bool => Fork::Condition { holds: test == condition, condition },
                        _ => Fork::Match { subject: condition, test },
                    };
                    self.fork(fork, &branch.body, &evaluated.and(&scrutinee.evaluated));
                    self.rules.matched.truncate(enclosing);
                }
            }
            _ => {
                let result = self.rules.expr(expr, self.sort, &point);
                let evaluated = evaluated.and(&result.evaluated);
                let case = Case { forks: self.forks.clone(), value: result.value, evaluated };
                if !Term::all(case.tests()).and(&case.evaluated).is_false() {
                    self.cases.push(case);
                }
            }
        });
    }

    fn fork(&mut self, fork: Fork, body: &'a Expr, evaluated: &Term) {
        self.forks.push(fork);
        self.expr(body, evaluated);
        self.forks.pop();
    }
}
