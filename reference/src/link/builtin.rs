//! The external operations of the embedded library and of the real one, and what the machine needs
//! in every program.

use flatcurry_parse as flat;

use crate::code::{
    Binary, Case, Code, ConstructorId, Function, FunctionId, Graph, Pattern, Primitive, Slot, Unary,
};

/// Names and arities, in the order of the numbers below.
pub(super) const CONSTRUCTORS: [(&str, usize); 9] = [
    ("False", 0),
    ("True", 0),
    ("()", 0),
    ("[]", 0),
    (":", 2),
    ("Nothing", 0),
    ("Just", 1),
    ("return action", 1),
    ("bind action", 2),
];
pub(crate) const FALSE: ConstructorId = 0;
pub(crate) const TRUE: ConstructorId = 1;
const UNIT: ConstructorId = 2;
pub(crate) const NIL: ConstructorId = 3;
pub(crate) const CONS: ConstructorId = 4;
const NOTHING: ConstructorId = 5;
const JUST: ConstructorId = 6;
const RETURN: ConstructorId = 7;
const BIND: ConstructorId = 8;

pub(crate) const IDENTITY: FunctionId = 0;
pub(crate) const FAILED: FunctionId = 1;
pub(crate) const APPLY: FunctionId = 2;
pub(crate) const BOTH: FunctionId = 3;
pub(crate) const UNIFY: FunctionId = 4;
pub(crate) const MATCH: FunctionId = 5;
pub(crate) const NEXT_VALUE: FunctionId = 6;
const GROUND_VALUES: FunctionId = 7;
const FIRST_VALUE: FunctionId = 8;
/// From an action to a `return action` with its result.
const RUN: FunctionId = 9;
/// From an action to its result.
pub(crate) const PERFORM: FunctionId = 10;
pub(crate) const AND: FunctionId = 11;

/// In the order of the numbers above.
pub(super) fn functions() -> Vec<Function> {
    let function = |arity, body| Function::new(arity, arity + 4, body);
    let run = |action| Code::Call(RUN, vec![action]);
    let second_action = run(Graph::Call(APPLY, variables([3, 4])));
    vec![
        function(1, variable(0)),
        function(0, Code::Primitive(Primitive::Failed)),
        function(2, apply()),
        function(2, Code::Spark(1, Code::Primitive(Primitive::Both).into())),
        function(2, Code::Primitive(Primitive::Unify)),
        function(2, Code::Primitive(Primitive::Match)),
        function(3, Code::Primitive(Primitive::NextValue)),
        function(1, Code::Primitive(Primitive::EncapsulateGround)),
        function(
            1,
            case(variable(0), [(NIL, 1, construct(NOTHING, [])), (CONS, 1, construct(JUST, [1]))]),
        ),
        function(
            1,
            case(
                variable(0),
                [
                    (RETURN, 1, variable(0)),
                    (BIND, 2, case(run(Graph::Var(2)), [(RETURN, 4, second_action)])),
                ],
            ),
        ),
        function(1, case(run(Graph::Var(0)), [(RETURN, 1, variable(1))])),
        function(2, case(variable(0), [(TRUE, 2, variable(1)), (FALSE, 2, variable(0))])),
    ]
}

/// The body may use one slot after the parameters.
pub(super) fn external(function: &flat::Function) -> Code {
    let name = function.name.name.as_str();
    // KiCS2's unifications are external themselves, so they take a dictionary first.
    let last_two = || {
        let arity = function.arity as Slot;
        variables([arity.saturating_sub(2), arity.saturating_sub(1)])
    };
    let ground_values = || Graph::Call(GROUND_VALUES, variables([0]));
    match name {
        "apply" => apply(),
        "$!" => Code::Primitive(Primitive::StrictApply),
        "$!!" | "$##" => Code::Normalize { slot: 1, ground: name == "$##", then: apply().into() },
        "ensureNotFree" => Code::Primitive(Primitive::EnsureNotFree),
        "failed" => Code::Primitive(Primitive::Failed),
        "prim_error" | "prim_ioError" => Code::Primitive(Primitive::Error),
        "cond" => case(variable(0), [(TRUE, 2, variable(1))]),
        "&" => Code::Call(BOTH, last_two()),
        "constrEq" | "=:=" => Code::Call(UNIFY, last_two()),
        "nonstrictEq" | "=:<=" => Code::Call(MATCH, last_two()),
        "encapsulate" => Code::Primitive(Primitive::Encapsulate),
        // PAKCS computes the whole list at once.
        "allValues" => {
            let whole = Code::Normalize { slot: 1, ground: true, then: variable(1).into() };
            Code::Let(vec![(1, ground_values())], whole.into())
        }
        "oneValue" => Code::Call(FIRST_VALUE, vec![ground_values()]),
        "returnIO" => construct(RETURN, [0]),
        "bindIO" => construct(BIND, [0, 1]),
        "prim_putChar" => Code::Graph(Graph::Cons(RETURN, vec![Graph::Cons(UNIT, Vec::new())])),
        _ => Code::Primitive(arithmetic(name).unwrap_or(Primitive::Unsupported)),
    }
}

fn arithmetic(name: &str) -> Option<Primitive> {
    let is_reversed = name.starts_with("prim_");
    let binary = |operator| Primitive::Binary { operator, is_reversed };
    Some(match name.trim_start_matches("prim_") {
        "eqInt" | "eqChar" | "eqFloat" => binary(Binary::Equal),
        "ltEqInt" | "ltEqChar" | "ltEqFloat" => binary(Binary::AtMost),
        "plusInt" | "plusFloat" => binary(Binary::Plus),
        "minusInt" | "minusFloat" => binary(Binary::Minus),
        "timesInt" | "timesFloat" => binary(Binary::Times),
        "divInt" => binary(Binary::Div),
        "modInt" => binary(Binary::Mod),
        "quotInt" => binary(Binary::Quot),
        "remInt" => binary(Binary::Rem),
        "divFloat" => binary(Binary::Divide),
        "ord" => Primitive::Unary(Unary::Ord),
        "chr" => Primitive::Unary(Unary::Chr),
        "intToFloat" => Primitive::Unary(Unary::IntToFloat),
        "negateFloat" => Primitive::Unary(Unary::Negate),
        "sqrtFloat" => Primitive::Unary(Unary::Sqrt),
        _ => return None,
    })
}

fn apply() -> Code {
    Code::Apply(variable(0).into(), Graph::Var(1))
}

fn variable(slot: Slot) -> Code {
    Code::Graph(Graph::Var(slot))
}

fn variables<const N: usize>(slots: [Slot; N]) -> Vec<Graph> {
    slots.map(Graph::Var).into()
}

fn construct<const N: usize>(constructor: ConstructorId, fields: [Slot; N]) -> Code {
    Code::Graph(Graph::Cons(constructor, variables(fields)))
}

/// A flexible `case`. Each branch has a constructor, the slot of its first field, and a body.
fn case<const N: usize>(scrutinee: Code, branches: [(ConstructorId, Slot, Code); N]) -> Code {
    let branches = branches.map(|(id, first, body)| (Pattern::Cons(id, first), body)).into();
    Code::Case(Box::new(Case { is_flexible: true, scrutinee, branches }))
}
