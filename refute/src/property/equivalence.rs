//! `f <=> g`: on all arguments, partial ones too, both sides have the same partial values.
//!
//! A partial value is grown one constructor at a time. For `reverse . reverse <=> id` on
//! `0 : failed`, the first question is which constructors can stand for `_`. The right side has
//! `_ : _` and the left side none, so they differ. Had they agreed, the next questions would have
//! been about the holes of `_ : _`. Endless results are compared as far as the questions go.

use std::collections::BTreeMap;

use eval::{Event, Machine, Value};
use flatcurry_parse::{Expr, ExprKind, Function, QName, Type};

use super::Failure;
use super::library::{self, defines_combinators};
use super::runner::{Outcome, Runner, is_precondition, options, search};
use crate::declarations::Declarations;
use crate::quote::Call;
use crate::roots::generated;
use crate::term::Term;

/// For each input. A property with only one input gets more.
const QUESTIONS: usize = 40;
const QUESTIONS_IF_ALONE: usize = 2_000;
/// For whole values, which may be endless.
const WHOLE_VALUE_STEPS: u64 = 20_000;
/// How many parts of one input are left undefined in turn.
const MAX_HOLES: usize = 12;

/// The sides of `<=>`, as functions of the property's parameters.
pub(super) struct Sides {
    pub(super) left: Function,
    pub(super) right: Function,
    /// Those that the sides name. An input that violates their preconditions is no test.
    pub(super) operations: Vec<QName>,
}

/// `None` unless the whole right-hand side of `property` is an equivalence.
pub(super) fn sides(property: &Function) -> Option<Sides> {
    let side = |position: usize| {
        let mut side = property.clone();
        let result = result_mut(side.body_mut()?);
        let call = Call::of(result)?;
        if call.name.name != "<=>" || !defines_combinators(&call.name.module) {
            return None;
        }
        *result = (*call.args.get(position)?).clone();
        let result = result.ty.clone()?;
        let parameters = property.ty.split_arrows(property.arity).0.into_iter().cloned();
        side.ty = Type::arrows(parameters, result);
        side.rule_ty = None;
        side.name = generated(&format!("side {position} of {}", property.name));
        Some(side)
    };
    let operations = crate::declarations::callees(property).collect();
    Some(Sides { left: side(0)?, right: side(1)?, operations })
}

/// The expression below all local definitions and type annotations.
fn result_mut(expr: &mut Expr) -> &mut Expr {
    if !matches!(expr.kind, ExprKind::Let { .. } | ExprKind::Typed(..)) {
        return expr;
    }
    expr.children_mut().pop().map(result_mut).unwrap_or_else(|| unreachable!("both have a body"))
}

/// `call` with each of its small parts undefined in turn, but for its first `own` arguments.
pub(super) fn partial_inputs(call: &Term, own: usize, runner: &Runner<'_>) -> Vec<Term> {
    let grammar = &runner.instance.grammar;
    let mut parts: Vec<&Term> = call.fields()[own..].iter().flat_map(Term::subterms).collect();
    parts.sort_by_key(|part| part.size());
    let undefined = |part: &Term| call.with(part, &Term::Undefined(grammar.sort_of(part)));
    parts.into_iter().take(MAX_HOLES).map(undefined).collect()
}

pub(super) fn compare(
    runner: &mut Runner<'_>,
    sides: &[Value; 2],
    operations: &[QName],
) -> Outcome {
    // Each side's check runs when its head is needed.
    for side in sides {
        match runner.search(&after(side.clone(), Value::tuple(Vec::new())), |_| false).ending {
            Some(Event::Violation(it)) if is_precondition(&it, operations) => {
                return Outcome::Discarded;
            }
            ending @ Some(Event::Violation(_)) => return runner.stopped_by(ending),
            _ => {}
        }
    }
    let is_alone = matches!(&sides[0], Value::Apply(_, arguments) if arguments.is_empty());
    let Runner { unchecked: Some(machine), spent, max_steps, plan, .. } = runner else {
        return Outcome::CannotRun("the program was not compiled without its checks".into());
    };
    let declarations = plan.scope.declarations;
    let mut prober = Prober { machine, declarations, spent, max_steps: *max_steps, holes: 0 };
    let questions = if is_alone { QUESTIONS_IF_ALONE } else { QUESTIONS };
    let difference = match prober.partial_values(sides, questions) {
        Comparison::Same => prober.whole_values(sides),
        Comparison::Unknown => return Outcome::CutOff,
        Comparison::Only(difference) => Some(difference),
    };
    match difference {
        None => Outcome::holds_once(),
        Some((Side::Left, value)) => Outcome::fails(Failure::OnlyLeft(runner.show_result(&value))),
        Some((Side::Right, value)) => {
            Outcome::fails(Failure::OnlyRight(runner.show_result(&value)))
        }
    }
}

enum Side {
    Left,
    Right,
}

enum Comparison {
    Same,
    Only((Side, Value)),
    /// Not even the heads could be compared.
    Unknown,
}

/// Distinct values by their text, and whether there are no more.
struct Answers {
    values: BTreeMap<String, Value>,
    is_complete: bool,
}

/// A hole, which is a free variable, in a partial value that both sides have.
struct Question {
    pattern: Value,
    hole: u32,
    /// The holes that later questions may fill. Those before `hole` stay, so no value comes twice.
    later: Vec<u32>,
    /// A constructor counts 1, or more if it starts another branch: deep comes before wide.
    cost: usize,
}

struct Prober<'a, 'm> {
    machine: &'a mut Machine<'m>,
    declarations: &'a Declarations<'a>,
    spent: &'a mut u64,
    max_steps: u64,
    /// How many have been made.
    holes: u32,
}

impl Prober<'_, '_> {
    fn partial_values(&mut self, sides: &[Value; 2], questions: usize) -> Comparison {
        let hole = self.new_hole();
        let mut pending =
            vec![Question { pattern: Value::Free(hole), hole, later: Vec::new(), cost: 0 }];
        let limit = *self.spent + 4 * self.max_steps;
        for asked in 0..questions {
            let cheapest = (0..pending.len()).min_by_key(|&index| pending[index].cost);
            let Some(question) = cheapest.map(|index| pending.remove(index)) else { break };
            let [left, right] = sides.each_ref().map(|side| self.heads(side, &question));
            if let Some((side, head)) = difference(&left, &right) {
                let value = filled(&question.pattern, question.hole, &head);
                return Comparison::Only((side, without_variables(&value)));
            }
            if asked == 0 && left.values.is_empty() && !(left.is_complete && right.is_complete) {
                return Comparison::Unknown;
            } else if *self.spent > limit {
                break;
            }
            for (_, head) in left.values.iter().filter(|(it, _)| right.values.contains_key(*it)) {
                pending.extend(self.next_questions(&question, head));
            }
        }
        Comparison::Same
    }

    fn next_questions(&mut self, question: &Question, head: &Value) -> Vec<Question> {
        let mut head = head.clone();
        let mut holes = Vec::new();
        if let Value::Cons(_, fields) = &mut head {
            holes.extend(fields.iter().map(|_| self.new_hole()));
            *fields = holes.iter().copied().map(Value::Free).collect();
        }
        let (pattern, own) = (filled(&question.pattern, question.hole, &head), holes.len());
        holes.extend(&question.later);
        let ask = |(position, &hole): (usize, &u32)| Question {
            pattern: pattern.clone(),
            hole,
            later: holes[position + 1..].to_vec(),
            cost: question.cost + if position < own { 1 } else { 4 },
        };
        holes.iter().enumerate().map(ask).collect()
    }

    /// The constructors and literals that `side` has at the hole, where it matches the pattern.
    fn heads(&mut self, side: &Value, question: &Question) -> Answers {
        let matched =
            Value::Apply(library::matches(), vec![question.pattern.clone(), side.clone()]);
        let goal = after(matched, after(Value::Free(question.hole), Value::tuple(Vec::new())));
        let mut answers = Answers { values: BTreeMap::new(), is_complete: true };
        if self.machine.start(&goal, &options(self.max_steps)).is_err() {
            answers.is_complete = false;
            return answers;
        }
        loop {
            match self.machine.next_event() {
                Event::Value(_) => match self.head(&self.machine.variable(question.hole)) {
                    Some(head) => drop(answers.values.insert(head.to_string(), head)),
                    None => answers.is_complete = false,
                },
                // As a value, an error is as undefined as a failure.
                Event::Error(_) => {}
                ending => {
                    let statistics = self.machine.statistics();
                    *self.spent += statistics.steps + 20;
                    answers.is_complete &= ending == Event::Done && !statistics.suspended;
                    return answers;
                }
            }
        }
    }

    /// The outermost constructor with unknown fields, or a literal. A function or a free variable
    /// has none that could be compared.
    fn head(&self, value: &Value) -> Option<Value> {
        let (name, count) = match value {
            Value::Int(_) | Value::Float(_) | Value::Char(_) => return Some(value.clone()),
            Value::List(elements) if elements.is_empty() => return Some(value.clone()),
            Value::List(_) => (QName::prelude(":"), 2),
            Value::Cons(name, fields) => (*name, fields.len()),
            _ => return None,
        };
        let declared = self.declarations.constructor(name);
        if declared.is_some_and(|(_, constructor)| constructor.fields.len() != count) {
            return None;
        }
        Some(Value::Cons(name, vec![Value::Unknown; count]))
    }

    fn whole_values(&mut self, sides: &[Value; 2]) -> Option<(Side, Value)> {
        let [left, right] = sides.each_ref().map(|side| {
            let found =
                search(self.machine, side, &options(WHOLE_VALUE_STEPS), self.spent, |_| true);
            let (data, other): (Vec<Value>, _) = found.values.into_iter().partition(is_data);
            let is_complete = found.ending == Some(Event::Done)
                && other.is_empty()
                && !self.machine.statistics().suspended;
            Answers {
                values: data.into_iter().map(|it| (it.to_string(), it)).collect(),
                is_complete,
            }
        });
        difference(&left, &right)
    }

    fn new_hole(&mut self) -> u32 {
        self.holes += 1;
        self.holes
    }
}

fn difference(left: &Answers, right: &Answers) -> Option<(Side, Value)> {
    for (side, own, other) in [(Side::Left, left, right), (Side::Right, right, left)] {
        let lacking = own.values.iter().find(|(text, _)| !other.values.contains_key(*text));
        if let Some((_, value)) = lacking
            && other.is_complete
        {
            return Some((side, value.clone()));
        }
    }
    None
}

/// ``first `seq` then``
fn after(first: Value, then: Value) -> Value {
    Value::Apply(library::seq(), vec![first, then])
}

fn filled(pattern: &Value, hole: u32, part: &Value) -> Value {
    map_variables(pattern, &|number| {
        if number == hole { part.clone() } else { Value::Free(number) }
    })
}

fn without_variables(pattern: &Value) -> Value {
    map_variables(pattern, &|_| Value::Unknown)
}

fn map_variables(pattern: &Value, image: &impl Fn(u32) -> Value) -> Value {
    match pattern {
        Value::Free(number) => image(*number),
        Value::Cons(name, fields) => {
            Value::Cons(*name, fields.iter().map(|field| map_variables(field, image)).collect())
        }
        other => other.clone(),
    }
}

/// Whether it holds no function and no free variable.
fn is_data(value: &Value) -> bool {
    match value {
        Value::Int(_) | Value::Float(_) | Value::Char(_) => true,
        Value::List(parts) | Value::Cons(_, parts) => parts.iter().all(is_data),
        _ => false,
    }
}
