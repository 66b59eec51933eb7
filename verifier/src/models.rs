//! Inputs that the solver proposes for a violation. Only a run can tell whether one is real.

use std::collections::VecDeque;

use absem::{Call, CallSite, Seed, Semantics, Sort, Term};
use eval::Value;
use flatcurry_parse::{QName, Type};
use normalize::{FuncId, LinkError};
use num_traits::ToPrimitive;

use crate::catalogue::Split;
use crate::program::Program;
use crate::prove::{Attempt, Problem, Prover, Scope, Tier};
use crate::report::{Obligation, Subject};
use crate::smt;
use crate::solver::{Pool, Sexp};

/// How many calls are followed from the entry, and for how many violating places a model is asked.
const FOLLOWED_CALLS: usize = 60;
const PLACES: usize = 3;
const DEPTHS: [u32; 2] = [1, 4];
const RLIMIT: u32 = 200_000;

/// For an obligation and an entry: lists of the entry's arguments, without its dictionaries.
pub(crate) type Models<'a> = dyn Fn(&Obligation, QName) -> Vec<Vec<Value>> + Sync + 'a;

/// Runs `search` with a source of models for the `entries`.
pub(crate) fn with_models<R>(
    program: &Program,
    pool: &Pool,
    entries: &[QName],
    search: impl FnOnce(&Models<'_>) -> R,
) -> Result<R, LinkError> {
    let normal = Split::new(program).normalize(program, entries)?;
    let semantics = Semantics::new(&normal, None);
    let prover = Prover::new(&semantics, pool, 1, false);
    Ok(search(&|obligation, entry| {
        let Some(entry) = normal.root(entry) else { return Vec::new() };
        let mut inputs = Vec::new();
        for violation in violations(program, &prover, obligation, entry) {
            for depth in DEPTHS {
                inputs.extend(
                    model(&prover, entry, &violation, depth).filter(|it| !inputs.contains(it)),
                );
            }
        }
        inputs
    }))
}

/// Conditions on the entry's parameters under which the check is `False`, nearest call first.
fn violations(
    program: &Program,
    prover: &Prover,
    obligation: &Obligation,
    entry: FuncId,
) -> Vec<Term> {
    let semantics = prover.semantics;
    let call = semantics.call(entry, &semantics.parameters(entry), Seed::of("entry"));
    let mut pending = VecDeque::from([(call, None, Term::bool(true))]);
    let mut found = Vec::new();
    for _ in 0..FOLLOWED_CALLS {
        let Some((call, label, reach)) = pending.pop_front().filter(|_| found.len() < PLACES)
        else {
            break;
        };
        let pre = semantics.pre(call.function);
        let entered = reach.and(&Term::all(pre.map(|pre| pre.holds(&call.args, Seed::of(&call)))));
        match obligation.subject {
            Subject::Pre { call: own, .. }
                if label == Some(program.catalogue.global(obligation.module, own)) =>
            {
                found.extend(pre.map(|pre| {
                    reach.and(&pre.read(&call.args, &[], Seed::of("goal")).never_false.not())
                }));
            }
            Subject::Post if semantics.program[call.function].name == obligation.operation => {
                found.extend(false_postcondition(semantics, &call).map(|it| entered.and(&it)));
            }
            _ => {}
        }
        let sites = semantics.summary(call.function).into_iter().flat_map(|summary| &summary.calls);
        for site in sites.filter(|site| semantics.meets_checks(site.call.function)) {
            let CallSite { call, label, reach, .. } = site.substituted(&mut call.activation());
            pending.push_back((call, label, entered.and(&reach)));
        }
    }
    found
}

fn false_postcondition(semantics: &Semantics, call: &Call) -> Option<Term> {
    let (summary, mut body) = (semantics.summary(call.function)?, call.activation());
    let args = [&call.args[..], &[body.apply(&summary.value)]].concat();
    let reading = semantics.post(call.function)?.read(&args, &[], Seed::of("goal"));
    Some(body.apply(&summary.evaluated).and(&reading.never_false.not()))
}

fn model(prover: &Prover, entry: FuncId, violation: &Term, depth: u32) -> Option<Vec<Value>> {
    let semantics = prover.semantics;
    let typed = semantics.parameters(entry).into_iter().zip(&semantics.program[entry].parameters);
    let (mut terms, types): (Vec<Term>, Vec<&Type>) =
        typed.filter(|(_, ty)| ty.as_dictionary().is_none()).unzip();
    // Data that is larger than the unfolding is deep would leave the solver free to make things up.
    let data = terms.iter().filter(|term| matches!(term.sort(), Sort::Data(_)) && depth > 1);
    let small = Term::all(data.map(|term| term.size().le(&Term::int(depth))));
    let problem = Problem::new(entry, Scope::Obligation, vec![violation.and(&small)], Vec::new());
    let axioms = prover.axioms(&problem, &[], Attempt { tier: Tier::Proved, depth });
    terms.extend(problem.assumptions);
    let (context, mut texts) = smt::print(semantics, &axioms, &terms);
    let condition = texts.pop()?;
    let values = prover.pool.values(&context, &condition, &texts, RLIMIT)?;
    Some(
        values
            .iter()
            .zip(types)
            .map(|(value, ty)| decode(semantics, value, ty).unwrap_or(Value::Unknown))
            .collect(),
    )
}

/// Data behind a type variable is only a number in the model, and so stays unknown.
fn decode(semantics: &Semantics, value: &Sexp, ty: &Type) -> Option<Value> {
    let is = |name| *ty == Type::prelude(name);
    Some(match semantics.sorts.of(ty) {
        Sort::Bool => {
            Value::bool(value.application()?.0 == "true" || value.integer() == Some(1.into()))
        }
        Sort::Int if is("Char") => {
            Value::Char(u32::from(char::from_u32(value.integer()?.to_u32()?)?))
        }
        Sort::Int if is("Int") || matches!(ty, Type::Var(_)) => Value::Int(value.integer()?),
        Sort::Int => return None,
        Sort::Data(id) => {
            let (name, args) = value.application()?;
            let mut constructors = semantics.program[id].constructors.iter();
            let &constructor =
                constructors.find(|&&it| smt::constructor_name(semantics, it) == name)?;
            let fields = args.iter().zip(semantics.sorts.field_types(constructor, ty));
            let fields =
                fields.map(|(arg, ty)| decode(semantics, arg, &ty).unwrap_or(Value::Unknown));
            Value::Cons(semantics.program[constructor].name, fields.collect())
        }
    })
}
