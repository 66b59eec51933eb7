//! The oracle bites: a wrong verdict, and each kind of wrongly emitted code, is caught. The mistakes
//! that need a rebuilt verifier are in `difftest/mutants`.

use std::ops::ControlFlow;

use contracts_transform::shape::{self, seq};
use difftest::{Campaign, Fault, Tester};
use driver::{Backend, solver};
use flatcurry_parse::{CaseKind, Expr, ExprKind, Function, Rule};

/// Nothing in it can be proved, so the emitted program has every check.
const PROGRAM: &str = "module M where

first'pre :: Int -> Int -> Bool
first'pre x y = x > 0 && y > 0

first :: Int -> Int -> Int
first x _ = x

gate'pre :: Bool -> Int -> Bool
gate'pre b _ = fcase b of { True -> True; False -> False }

gate :: Bool -> Int -> Int
gate _ _ = 1
";

fn fault_after(edit: fn(&mut Function)) -> Option<Fault> {
    let tester = super::tester().with_sabotage(edit);
    tester.test_program(&[("M".into(), PROGRAM.into())], 0).err().map(|finding| finding.fault)
}

fn rewrite(function: &mut Function, edit: impl FnMut(&mut Expr)) {
    if let Some(body) = function.body_mut() {
        body.rewrite(edit);
    }
}

#[test]
fn the_program_passes_as_it_is() {
    assert_eq!(fault_after(|_| ()), None);
}

#[test]
fn a_dropped_check_is_caught() {
    let drop_tests = |function: &mut Function| {
        rewrite(function, |expr| {
            if let ExprKind::Case { branches, .. } = &mut expr.kind
                && branches.iter().any(|branch| shape::message_of(&branch.body).is_some())
            {
                *expr = branches[0].body.take();
            }
        })
    };
    assert_eq!(fault_after(drop_tests), Some(Fault::LostCheck));
}

#[test]
fn conjuncts_in_another_order_are_caught() {
    let swap_operands = |function: &mut Function| {
        rewrite(function, |expr| match &mut expr.kind {
            ExprKind::Comb { name, args, .. } if name.is_prelude("&&") => args.reverse(),
            _ => {}
        })
    };
    assert_eq!(fault_after(swap_operands), Some(Fault::ChangedEnding));
}

#[test]
fn a_case_that_waits_where_it_narrowed_is_caught() {
    let make_rigid = |function: &mut Function| {
        rewrite(function, |expr| {
            if let ExprKind::Case { kind, .. } = &mut expr.kind {
                *kind = CaseKind::Rigid;
            }
        })
    };
    assert_eq!(fault_after(make_rigid), Some(Fault::LostValue));
}

#[test]
fn an_argument_that_is_forced_for_nothing_is_caught() {
    let force_last = |function: &mut Function| {
        if let Rule::Defined { parameters, body } = &mut function.rule
            && let Some(last) = parameters.last()
        {
            *body = seq(Expr::new(ExprKind::Var(last.index), last.ty.clone()), body.take());
        }
    };
    assert_eq!(fault_after(force_last), Some(Fault::LostValue));
}

#[test]
fn a_solver_that_proves_everything_is_caught_in_a_small_program() {
    let mut workers = solver::Config::new("sh", &["-c", "exec yes unsat >&0"]);
    workers.jobs = std::num::NonZero::<usize>::MIN;
    let mut campaign = Campaign::new(0..3);
    (campaign.size, campaign.repeat_every, campaign.shrink_attempts) = (4, None, 25);
    let mut caught = None;
    Tester::new(&workers, Backend::Embedded).unwrap().run(&campaign, |_, mut findings| {
        caught = findings.pop();
        if caught.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let finding = caught.expect("no program shows it");
    let [(_, text)] = finding.modules.as_slice() else { panic!("{finding}") };
    assert!(finding.fault == Fault::LostViolation && text.lines().count() <= 30, "{finding}");
}
