//! Runs expressions in the scope of a case.
//!
//! All expressions of a case are compiled as one nested pair, and each is then taken out of it.
//! That costs one call of the front end and one verification, however many there are.

use std::collections::BTreeSet;
use std::io;

use driver::{Checks, Ending, Error, Io, Kind, Limits, Project, Runnable, Session};
use flatcurry_parse::{CombKind, Expr, ExprKind, Function, Module, QName, Rule, Type};

/// Far above what a case needs, so that a loop is a fault and no hang.
const MAX_STEPS: u64 = 200_000_000;
const MODES: [Checks; 4] = [Checks::None, Checks::All, Checks::Unproved, Checks::Audit];

#[derive(Clone)]
pub(super) struct Trial {
    pub(super) expression: String,
    pub(super) modes: Vec<Checks>,
    pub(super) expected: Expected,
}

#[derive(Clone)]
pub(super) enum Expected {
    Values(BTreeSet<String>),
    Violation(Kind, String),
    NoValue,
}

/// What is wrong with each trial.
pub(super) fn faults(
    session: &Session,
    project: &Project,
    trials: &[&Trial],
) -> Vec<Option<String>> {
    if trials.is_empty() {
        return Vec::new();
    }
    // An expression with a `where` cannot be part of another.
    together(session, project, trials)
        .unwrap_or_else(|_| trials.iter().map(|trial| alone(session, project, trial)).collect())
}

fn together(
    session: &Session,
    project: &Project,
    trials: &[&Trial],
) -> Result<Vec<Option<String>>, Error> {
    let pairs =
        trials.iter().rfold("()".to_owned(), |rest, it| format!("(({}), {rest})", it.expression));
    let mut compilation = session.compile_goal(project, Some(&pairs))?;
    let mut faults = vec![None; trials.len()];
    for mode in MODES.into_iter().filter(|mode| trials.iter().any(|it| it.modes.contains(mode))) {
        let mut emitted = compilation.emit(mode)?;
        let module = emitted.iter_mut().find(|it| it.name == project.main_module()).unwrap();
        for ((trial, goal), fault) in trials.iter().zip(add_goals(module)).zip(&mut faults) {
            if trial.modes.contains(&mode) && fault.is_none() {
                *fault = trial.fault(mode, compilation.link(&emitted, goal));
            }
        }
    }
    Ok(faults)
}

fn alone(session: &Session, project: &Project, trial: &Trial) -> Option<String> {
    match session.compile_goal(project, Some(&trial.expression)) {
        Ok(mut goal) => trial.modes.iter().find_map(|&mode| trial.fault(mode, goal.runnable(mode))),
        Err(error) => Some(error.to_string()),
    }
}

/// Adds a function for each part of the nested pair.
fn add_goals(module: &mut Module) -> Vec<QName> {
    let call = |name, args| {
        Expr::new(ExprKind::Comb { kind: CombKind::FuncCall, name, name_ty: None, args }, None)
    };
    let is_main = |function: &&Function| function.name.name == contracts_transform::names::MAIN;
    let main = module.functions.iter().find(is_main).unwrap().clone();
    let (mut rest, mut ty, mut goals) =
        (call(main.name, vec![]), main.ty.strip_forall(), Vec::new());
    while let Type::Cons(_, parts) = ty
        && let [first, second] = &parts[..]
    {
        let name = QName::new(&module.name, &format!("{}'{}", main.name.name, goals.len()));
        let body = call(QName::prelude("fst"), vec![rest.clone()]);
        let rule = Rule::Defined { parameters: Vec::new(), body };
        module.functions.push(Function {
            name,
            ty: first.clone(),
            rule_ty: None,
            rule,
            ..main.clone()
        });
        goals.push(name);
        (rest, ty) = (call(QName::prelude("snd"), vec![rest]), second);
    }
    goals
}

impl Trial {
    fn fault(&self, mode: Checks, runnable: Result<Runnable, Error>) -> Option<String> {
        let (mut limits, mut output) = (Limits::default(), Vec::new());
        limits.steps = Some(MAX_STEPS);
        let run = runnable.and_then(|it| {
            it.run(&limits, Io::new(io::empty(), &mut output, io::sink()).with_system())
        });
        let run = match run {
            Ok(run) => run,
            Err(error) => return Some(error.to_string()),
        };
        let output = String::from_utf8_lossy(&output);
        let is_finished =
            matches!(run.ending, Ending::Finished | Ending::Suspended | Ending::Looped);
        let holds = match (&self.expected, &run.ending) {
            (Expected::Values(values), _) => {
                is_finished
                    && run.values > 0
                    && *values == output.lines().map(String::from).collect()
            }
            (Expected::Violation(kind, operation), Ending::Violation(report)) => {
                let condition = if *kind == Kind::Pre { "Pre" } else { "Post" };
                report.contains(&format!("{condition}condition of '{operation}'"))
            }
            (Expected::Violation(..), _) => false,
            (Expected::NoValue, ending) => {
                let has_ended =
                    is_finished || matches!(ending, Ending::Violation(_) | Ending::Error(_));
                has_ended && run.values == 0 && output.trim().is_empty()
            }
        };
        (!holds).then(|| {
            format!("`{}` with {mode:?} checks: {output:.200?}, {:?}", self.expression, run.ending)
        })
    }
}
