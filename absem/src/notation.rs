//! Terms in Curry's notation, for people.

mod text;

use flatcurry_parse::{QName, with_stack};
use indexmap::IndexSet;
use normalize::{FuncId, Primitive, Program, Shape};

use crate::logic::{Aspect, Op, Seed, Sort, Term};
use text::Text;

/// A term is a graph, and its text may be exponentially larger. After this many nodes it is cut.
const NODES: usize = 400;

/// The variable that stands for an element of a list.
const ELEMENT: usize = usize::MAX;

pub struct Notation<'a> {
    program: &'a Program,
    variables: &'a [String],
    naming: &'a dyn Naming,
    locals: IndexSet<Seed>,
    nodes_left: usize,
}

/// What things are called.
pub trait Naming {
    fn function(&self, name: QName) -> String {
        name.name.to_string()
    }

    fn field(&self, _constructor: QName, _index: usize) -> Option<String> {
        None
    }
}

/// The names of the FlatCurry program.
pub struct FlatNames;

impl Naming for FlatNames {}

impl<'a> Notation<'a> {
    pub fn new(
        program: &'a Program,
        variables: &'a [String],
        naming: &'a dyn Naming,
    ) -> Notation<'a> {
        Notation { program, variables, naming, locals: IndexSet::new(), nodes_left: 0 }
    }

    pub fn show(&mut self, term: &Term) -> String {
        self.nodes_left = NODES;
        self.text(term).0
    }

    fn text(&mut self, term: &Term) -> Text {
        let Some(left) = self.nodes_left.checked_sub(1) else { return Text::atom("…") };
        self.nodes_left = left;
        with_stack(|| match (term.op(), term.args()) {
            (Op::Bool(value), _) => Text::atom(if *value { "True" } else { "False" }),
            (Op::Int(value), _) if *value < 0.into() => Text(value.to_string(), 6),
            (Op::Int(value), _) => Text::atom(value),
            (Op::Var(ELEMENT), _) => Text::atom("e"),
            (Op::Var(index), _) => match self.variables.get(*index) {
                Some(name) => Text::atom(name),
                None => Text::atom(format!("k{}", index + 1 - self.variables.len())),
            },
            (Op::Local(seed), _) => {
                Text::atom(format!("any{}", self.locals.insert_full(*seed).0 + 1))
            }
            (Op::Failed, _) => Text::atom("failed"),
            (Op::Not, [inner]) => self.negation(inner),
            (Op::And, _) => self.chain("&&", 3, &term.conjuncts()),
            (Op::Or, [excuse, conclusion]) if reads_as_implication(excuse, conclusion) => {
                let premise = match excuse.op() {
                    Op::Not => self.text(&excuse.args()[0]),
                    _ => self.negation(excuse),
                };
                Text(format!("{} ==> {}", premise.above(1), self.text(conclusion).above(0)), 1)
            }
            (Op::Or, parts) => self.chain("||", 2, parts),
            (Op::Ite, [test, yes, no]) => {
                let [test, yes, no] = [test, yes, no].map(|part| self.text(part).0);
                Text(format!("if {test} then {yes} else {no}"), 0)
            }
            (Op::Eq, parts) => self.chain("==", 4, parts),
            (Op::Le, [bound, x]) if bound.as_int().is_some() => self.infix(">=", 4, x, bound),
            (Op::Le, parts) => self.chain("<=", 4, parts),
            (Op::Add, [x, step]) if step.as_int().is_some_and(|step| *step < 0.into()) => {
                self.infix("-", 6, x, &step.negated())
            }
            (Op::Add, [a, b]) => self.infix("+", 6, a, b),
            (Op::Sub, [zero, b]) if *zero == Term::int(0) => {
                Text::applied("negate", vec![self.text(b)])
            }
            (Op::Sub, [a, b]) => self.infix("-", 6, a, b),
            (Op::Mul, [a, b]) => self.infix("*", 7, a, b),
            (Op::Div, [a, b]) => self.infix("`div`", 7, a, b),
            (Op::Mod, [a, b]) => self.infix("`mod`", 7, a, b),
            (Op::Is(id), [list]) if self.program[*id].name.is_prelude(":") => {
                Text::applied("not", vec![Text::applied("null", vec![self.text(list)])])
            }
            (Op::Box | Op::Unbox, [inner]) => self.text(inner),
            (Op::Call(function, aspect, _), args) => self.call(*function, *aspect, args),
            (Op::Every(predicate), [list, rest @ ..]) => {
                let element = Term::var(ELEMENT, Sort::Int);
                let body =
                    self.text(&predicate.with(&[std::slice::from_ref(&element), rest].concat()));
                let lambda = Text(format!("\\{} -> {}", self.text(&element).0, body.0), 0);
                Text::applied("all", vec![lambda, self.text(list)])
            }
            (op, args) => {
                let name = self.name(op);
                Text::applied(&name, args.iter().map(|arg| self.text(arg)).collect())
            }
        })
    }

    fn name(&self, op: &Op) -> String {
        match op {
            Op::Cons(id) => self.program[*id].name.name.to_string(),
            Op::Is(id) => match self.program[*id].name.name.as_str() {
                "[]" => "null".into(),

                name => format!("is{name}"),
            },
            Op::Field(id, index) => match (self.program[*id].name.name.as_str(), index) {
                (":", _) => ["head", "tail"][*index].into(),
                ("(,)", _) => ["fst", "snd"][*index].into(),
                (name, _) if name.starts_with('(') => format!("component{}", index + 1),
                (name, _) => self
                    .naming
                    .field(self.program[*id].name, *index)
                    .unwrap_or_else(|| format!("field{}Of{name}", index + 1)),
            },
            Op::Float(primitive) => Primitive::name(*primitive).into(),
            _ => "size".into(),
        }
    }

    fn negation(&mut self, inner: &Term) -> Text {
        match (inner.op(), inner.args()) {
            (Op::Is(id), [list]) if self.program[*id].name.is_prelude(":") => {
                Text::applied("null", vec![self.text(list)])
            }
            (Op::Eq, [a, b]) => self.infix("/=", 4, a, b),
            (Op::Le, [bound, x]) if bound.as_int().is_some() => self.infix("<", 4, x, bound),
            (Op::Le, [a, b]) => self.infix(">", 4, a, b),
            _ => Text::applied("not", vec![self.text(inner)]),
        }
    }

    fn call(&mut self, function: FuncId, aspect: Aspect, args: &[Term]) -> Text {
        let function = &self.program[function];
        let call = self.closure(function.name, &function.shapes, &mut args.iter());
        match aspect {
            Aspect::Value | Aspect::Result => call,
            Aspect::Defined => Text::applied("hasValue", vec![call]),
            Aspect::Returns => Text::applied("returns", vec![call]),
            Aspect::Terminates => Text::applied("terminates", vec![call]),
            Aspect::Forced => Text::applied("evaluated", vec![call]),
            Aspect::Safe => Text::applied("violatesNothing", vec![call]),
        }
    }

    fn closure(
        &mut self,
        name: QName,
        shapes: &[Shape],
        leaves: &mut std::slice::Iter<Term>,
    ) -> Text {
        let mut args = Vec::new();
        for shape in shapes.iter().filter(|shape| !shape.is_whole_dictionary()) {
            args.extend(match shape {
                Shape::Unknown => leaves.next().map(|leaf| self.text(leaf)),
                Shape::Closure { callee, args, .. } => Some(self.closure(*callee, args, leaves)),
            });
        }
        Text::applied(&self.naming.function(name), args)
    }

    fn infix(&mut self, operator: &str, precedence: u8, left: &Term, right: &Term) -> Text {
        let left = self.text(left).above(precedence - u8::from(precedence > 4));
        Text(format!("{left} {operator} {}", self.text(right).above(precedence)), precedence)
    }

    fn chain(&mut self, operator: &str, precedence: u8, parts: &[Term]) -> Text {
        let parts: Vec<String> =
            parts.iter().map(|part| self.text(part).above(precedence)).collect();
        Text(parts.join(&format!(" {operator} ")), precedence)
    }
}

fn reads_as_implication(excuse: &Term, conclusion: &Term) -> bool {
    match excuse.op() {
        Op::Not => true,
        Op::Le | Op::Is(_) => excuse.depth() < conclusion.depth(),
        _ => false,
    }
}
