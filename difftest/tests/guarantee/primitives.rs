//! What the solver is told about each primitive is what the evaluator computes.
//!
//! For random operands, a postcondition that pins the arguments to them and states the evaluator's
//! result must be proved, and one that denies that result must not be.

use std::fmt::Write;

use driver::{Checks, Compilation};
use eval::{Code, Event, Machine, Options, Value};
use fastrand::Rng;
use flatcurry_parse::{BigInt, Module, QName};
use normalize::Primitive;
use verifier::Verdict;

use super::{compile, session};

const POINTS: usize = 12;
const CODE_POINTS: [u32; 8] = [0, 10, 65, 97, 98, 255, 955, 0x10FFFF];

/// How a program reaches the primitive from its operands `x` and `y`, and its type.
fn usage(primitive: Primitive) -> (&'static str, &'static str, &'static str) {
    match primitive {
        Primitive::EqInt => ("x == y", "Int", "Bool"),
        Primitive::LtEqInt => ("x <= y", "Int", "Bool"),
        Primitive::PlusInt => ("x + y", "Int", "Int"),
        Primitive::MinusInt => ("x - y", "Int", "Int"),
        Primitive::TimesInt => ("x * y", "Int", "Int"),
        Primitive::DivInt => ("div x y", "Int", "Int"),
        Primitive::ModInt => ("mod x y", "Int", "Int"),
        Primitive::QuotInt => ("quot x y", "Int", "Int"),
        Primitive::RemInt => ("rem x y", "Int", "Int"),
        Primitive::EqChar => ("x == y", "Char", "Bool"),
        Primitive::LtEqChar => ("x <= y", "Char", "Bool"),
        Primitive::Ord => ("ord x", "Char", "Int"),
        Primitive::Chr => ("chr x", "Code", "Char"),
        Primitive::EqFloat => ("x == y", "Float", "Bool"),
        Primitive::LtEqFloat => ("x <= y", "Float", "Bool"),
        Primitive::PlusFloat => ("x + y", "Float", "Float"),
        Primitive::MinusFloat => ("x - y", "Float", "Float"),
        Primitive::TimesFloat => ("x * y", "Float", "Float"),
        Primitive::DivFloat => ("x / y", "Float", "Float"),
        Primitive::NegateFloat => ("negate x", "Float", "Float"),
        Primitive::IntToFloat => ("fromInt x", "Int", "Float"),
        Primitive::EnsureNotFree => ("ensureNotFree x", "Int", "Int"),
        Primitive::Error => unreachable!("it has no result"),
    }
}

#[test]
fn each_primitive_means_to_the_solver_what_it_does_on_the_evaluator() {
    let session = session(|_| ());
    let primitives = || Primitive::ALL.iter().copied().filter(|&it| it != Primitive::Error);
    let roots: Vec<QName> = primitives().map(|it| QName::prelude(it.name())).collect();
    let code = link(&mut compile(&session, ""), Checks::None, &roots);
    let mut rng = Rng::with_seed(1);
    for group in primitives().collect::<Vec<_>>().chunks(7) {
        let (mut text, mut expected) = ("type Code = Int\n".to_owned(), Vec::new());
        for &primitive in group {
            let (call, operand, result) = usage(primitive);
            let mut points = Vec::new();
            while points.len() < POINTS {
                let x = random(operand, &mut rng);
                let y = if rng.u8(..6) == 0 { x.clone() } else { random(operand, &mut rng) };
                let operands = [x.clone(), y.clone()][..primitive.arity()].to_vec();
                let goal = Value::Apply(QName::prelude(primitive.name()), operands);
                let point = (literal(&x), literal(&y));
                match first_event(&code, &goal) {
                    _ if points.iter().any(|(other, _)| *other == point) => {}
                    Event::Value(value) => points.push((point, value)),
                    event => assert!(matches!(event, Event::Error(_)) && y == Value::int(0)),
                }
            }
            let is_exact = operand != "Float" && result != "Float";
            for (kind, verdict) in KINDS.into_iter().filter(|it| is_exact || it.1 == Verdict::Kept)
            {
                let name = format!("{}{kind}", primitive.name());
                let conjuncts: Vec<String> =
                    points.iter().map(|it| conjunct(kind, call, it)).collect();
                let (ty, post) =
                    (format!("{operand} -> {operand} -> {result}"), conjuncts.join("\n  && "));
                writeln!(text, "{name} :: {ty}\n{name} x y = {call}\n").unwrap();
                writeln!(text, "{name}'post :: {ty} -> Bool\n{name}'post x y r = {post}\n")
                    .unwrap();
                expected.push((name, verdict));
            }
        }
        check_verdicts(&mut compile(&session, &text), &text, expected);
    }
}

const KINDS: [(&str, Verdict); 3] =
    [("Pinned", Verdict::Proved), ("Literal", Verdict::Proved), ("Denied", Verdict::Kept)];

fn conjunct(kind: &str, call: &str, ((x, y), result): &((String, String), Value)) -> String {
    // By two bounds, so that the operands reach the solver as variables.
    let elsewhere = format!("not ({x} <= x && x <= {x} && {y} <= y && y <= {y})");
    let claim = match result {
        Value::Float(result) if result.is_nan() => "not (r == r)".to_owned(),
        _ => format!("r == {}", literal(result)),
    };
    match kind {
        "Pinned" => format!("({elsewhere} || {claim})"),
        "Literal" => format!("(let {{ x = {x}; y = {y}; r = {call} }} in {claim})"),
        _ => format!("({elsewhere} || not ({claim}))"),
    }
}

/// Where the evaluator stops with an error, the solver must not be told of a value.
#[test]
fn a_zero_divisor_and_error_have_no_value() {
    let mut text = "need :: Int -> Int -> Int\nneed y _ = y\n\
        need'pre :: Int -> Int -> Bool\nneed'pre y _ = y /= 0\n"
        .to_owned();
    let calls =
        ["div x y", "mod x y", "quot x y", "rem x y", "if y == 0 then error \"zero\" else x"];
    for (index, call) in calls.iter().enumerate() {
        let signature = "Int -> Int -> Int";
        writeln!(text, "lazy{index} :: {signature}\nlazy{index} x y = need y ({call})").unwrap();
        writeln!(text, "test{index} :: {signature}\ntest{index} x _ = x").unwrap();
        writeln!(text, "test{index}'post :: {signature} -> Bool").unwrap();
        writeln!(text, "test{index}'post x y _ = let q = {call} in q == q").unwrap();
    }
    let session = session(|_| ());
    let names = |stem: &'static str| {
        (0..calls.len()).map(move |it| QName::new("M", &format!("{stem}{it}")))
    };
    let roots: Vec<QName> = names("lazy").chain(names("test")).collect();
    let code = link(&mut compile(&session, &text), Checks::Unproved, &roots);
    let run =
        |name, y| first_event(&code, &Value::Apply(name, vec![Value::int(-7), Value::int(y)]));
    for (lazy, test) in names("lazy").zip(names("test")) {
        assert!(matches!(run(lazy, 0), Event::Violation(_)), "{lazy}");
        assert!(matches!(run(test, 0), Event::Error(_)), "{test}");
        assert_eq!(run(test, 2), Event::Value(Value::int(-7)));
    }
}

fn random(ty: &str, rng: &mut Rng) -> Value {
    match ty {
        "Char" => Value::Char(rng.choice(CODE_POINTS).unwrap()),
        "Code" => Value::int(i64::from(rng.choice(CODE_POINTS).unwrap())),
        "Float" => {
            Value::Float(rng.choice([0.0, 0.1, 0.2, 1.0, -2.5, 1e20, f64::INFINITY]).unwrap())
        }
        _ => {
            let edge = rng.choice([0, 0, 0, 31, 62, 63, 64, 130]).unwrap();
            let size = (BigInt::from(1) << edge) + rng.i32(-2..8);
            Value::Int(if rng.bool() { size } else { -size })
        }
    }
}

fn literal(value: &Value) -> String {
    match value {
        Value::Float(float) if float.is_infinite() => format!("({:.1} / 0.0)", float.signum()),
        Value::Int(_) => format!("({value} :: Int)"),
        _ => format!("({value})"),
    }
}

fn check_verdicts(compilation: &mut Compilation, text: &str, mut expected: Vec<(String, Verdict)>) {
    let obligations = compilation.verify().unwrap().obligations().iter();
    let mut actual: Vec<_> =
        obligations.map(|it| (it.operation.name.to_string(), it.outcome.verdict)).collect();
    actual.sort();
    expected.sort();
    assert_eq!(actual, expected, "{text}");
}

fn link(compilation: &mut Compilation, checks: Checks, roots: &[QName]) -> Code {
    let (libraries, sources) =
        (compilation.libraries().unwrap(), compilation.emit(checks).unwrap());
    let modules: Vec<&Module> = libraries.iter().map(|it| &**it).chain(&sources).collect();
    eval::link(&modules, roots).unwrap()
}

fn first_event(code: &Code, goal: &Value) -> Event {
    let mut machine = Machine::new(code);
    machine.start(goal, &Options::default()).unwrap();
    machine.next_event()
}
