//! Terms in Curry's notation, for people.

use flatcurry_parse::{Fixity, Float, Literal, QName, Text, mangling, with_stack};
use indexmap::IndexSet;
use normalize::{ConsId, FuncId, Program, Shape};

use crate::logic::{Aspect, Op, Seed, Term};

/// A term is a graph, and its text may be exponentially larger. After this many nodes it is cut.
const NODES: usize = 400;

/// The variable that stands for an element of a list.
const ELEMENT: usize = usize::MAX;

pub struct Notation<'a> {
    program: &'a Program,
    variables: &'a [String],
    idioms: &'a dyn Idioms,
    locals: IndexSet<Seed>,
    nodes_left: usize,
}

/// Spells some terms otherwise than the logic has them.
pub trait Idioms {
    /// `None` leaves the term to `notation`, which asks again for each of its parts.
    fn spell(&self, _notation: &mut Notation, _term: &Term) -> Option<Text> {
        None
    }
}

/// No idioms, and the names of the FlatCurry program.
pub struct FlatNames;

impl Idioms for FlatNames {}

impl<'a> Notation<'a> {
    pub fn new(
        program: &'a Program,
        variables: &'a [String],
        idioms: &'a dyn Idioms,
    ) -> Notation<'a> {
        Notation { program, variables, idioms, locals: IndexSet::new(), nodes_left: 0 }
    }

    pub fn show(&mut self, term: &Term) -> String {
        self.whole(term).text
    }

    pub fn whole(&mut self, term: &Term) -> Text {
        self.nodes_left = NODES;
        self.text(term)
    }

    /// Of a part of the term that is being shown.
    pub fn text(&mut self, term: &Term) -> Text {
        let Some(left) = self.nodes_left.checked_sub(1) else { return Text::atom("…") };
        self.nodes_left = left;
        let idioms = self.idioms;
        if let Some(text) = with_stack(|| idioms.spell(self, term)) {
            return text;
        }
        with_stack(|| match (term.op(), term.args()) {
            (Op::Bool(value), _) => Text::atom(if *value { "True" } else { "False" }),
            (Op::Int(value), _) => Text::literal(&Literal::Int(value.clone())),
            (Op::Char(code), _) => Text::literal(&Literal::Char(*code)),
            (Op::Float(bits), _) => {
                Text::literal(&Literal::Float(Float::new(f64::from_bits(*bits))))
            }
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
            (Op::And, _) => self.chain("&&", &term.conjuncts()),
            (Op::Or, [excuse, conclusion]) if reads_as_implication(excuse, conclusion) => {
                let (premise, conclusion) = (self.text(&excuse.not()), self.text(conclusion));
                Text::infix(&premise, "==>", (Fixity::Right, 1), &conclusion)
            }
            (Op::Or, parts) => self.chain("||", parts),
            (Op::Ite, [test, yes, no]) => {
                let [test, yes, no] = [test, yes, no].map(|part| self.text(part));
                Text::loose(format!("if {test} then {yes} else {no}"))
            }
            (Op::Eq, parts) => self.applied("==", parts),
            (Op::Le, [bound, x]) if bound.is_literal() => self.applied(">=", [x, bound]),
            (Op::Le, parts) => self.applied("<=", parts),
            (Op::Add, [x, step]) if step.as_int().is_some_and(|step| *step < 0.into()) => {
                self.applied("-", [x, &step.negated()])
            }
            (Op::Add, parts) => self.applied("+", parts),
            (Op::Sub, [zero, b]) if *zero == Term::int(0) => self.applied("negate", [b]),
            (Op::Sub, parts) => self.applied("-", parts),
            (Op::Mul, parts) => self.applied("*", parts),
            (Op::Div | Op::Mod, [a, b]) => {
                let operator = if *term.op() == Op::Div { "`div`" } else { "`mod`" };
                Text::infix(&self.text(a), operator, (Fixity::Left, 7), &self.text(b))
            }
            (Op::Ord, args) => self.applied("ord", args),
            (Op::Chr, args) => self.applied("chr", args),
            (Op::OnFloats(primitive), args) => self.applied(primitive.name(), args),
            (Op::HasResult(primitive), args) => {
                Text::atom("hasValue").applied_to(&[self.applied(primitive.name(), args)])
            }
            (Op::Cons(id), args) => {
                let name = self.program[*id].name;
                Text::apply(name, &name.name, &self.texts(args))
            }
            (Op::Is(id), args) => match self.program[*id].name.name.as_str() {
                "[]" => self.applied("null", args),
                ":" => Text::atom("not").applied_to(&[self.applied("null", args)]),
                name => self.applied(&format!("is{name}"), args),
            },
            (Op::Field(id, index), args) => self.applied(&self.selector(*id, *index), args),
            (Op::Call(function, aspect, _), args) => self.call(*function, *aspect, args),
            (Op::Count, [list, element]) => self.applied("count", [element, list]),
            (Op::Every(predicate), args) => self.over_elements("all", predicate, args),
            (Op::Exception(predicate), args) => self.over_elements("exception", predicate, args),
            (_, args) => self.applied("size", args),
        })
    }

    fn selector(&self, id: ConsId, index: usize) -> String {
        let constructor = self.program[id].name;
        match (constructor.name.as_str(), mangling::tuple_size(constructor)) {
            (":", _) => ["head", "tail"][index].into(),
            (_, Some(2)) => ["fst", "snd"][index].into(),
            (_, Some(_)) => format!("component{}", index + 1),
            (name, None) => format!("field{}Of{name}", index + 1),
        }
    }

    fn negation(&mut self, inner: &Term) -> Text {
        match (inner.op(), inner.args()) {
            (Op::Is(id), list) if self.program[*id].name.is_prelude(":") => {
                self.applied("null", list)
            }
            (Op::Eq, parts) => self.applied("/=", parts),
            (Op::Le, [bound, x]) if bound.is_literal() => self.applied("<", [x, bound]),
            (Op::Le, parts) => self.applied(">", parts),
            _ => self.applied("not", [inner]),
        }
    }

    fn over_elements(&mut self, name: &str, predicate: &Term, args: &[Term]) -> Text {
        let element = predicate.variables().into_iter().find(|it| *it.op() == Op::Var(0));
        let element = Term::var(ELEMENT, element.map_or(args[0].sort(), |it| it.sort()));
        let body = self.text(&predicate.with(&[&[element], &args[1..]].concat()));
        Text::atom(name).applied_to(&[Text::loose(format!("\\e -> {body}")), self.text(&args[0])])
    }

    fn call(&mut self, function: FuncId, aspect: Aspect, args: &[Term]) -> Text {
        let function = &self.program[function];
        let call = self.closure(function.name, &function.shapes, &mut args.iter());
        let predicate = match aspect {
            Aspect::Value | Aspect::Result => return call,
            Aspect::Defined => "hasValue",
            Aspect::Returns => "returns",
            Aspect::Terminates => "terminates",
            Aspect::Forced => "evaluated",
            Aspect::Safe => "violatesNothing",
        };
        Text::atom(predicate).applied_to(&[call])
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
        Text::apply(name, &name.name, &args)
    }

    pub fn applied<'t>(&mut self, name: &str, args: impl IntoIterator<Item = &'t Term>) -> Text {
        Text::apply(QName::prelude(name), name, &self.texts(args))
    }

    pub fn chain(&mut self, operator: &str, parts: &[Term]) -> Text {
        let join = |right, left| Text::apply(QName::prelude(operator), operator, &[left, right]);
        self.texts(parts).into_iter().rev().reduce(join).unwrap_or_else(|| Text::atom("True"))
    }

    fn texts<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Vec<Text> {
        terms.into_iter().map(|term| self.text(term)).collect()
    }
}

fn reads_as_implication(excuse: &Term, conclusion: &Term) -> bool {
    match excuse.op() {
        Op::Not => true,
        Op::Le | Op::Is(_) => excuse.depth() < conclusion.depth(),
        _ => false,
    }
}
