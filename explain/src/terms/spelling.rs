//! Terms as the user would write them, where that is not how the logic has them.
//!
//! | in the logic | in Curry |
//! | --- | --- |
//! | `all<flip(<, _)>(x, xs)`, with its dictionary | `all (< x) xs` |
//! | `if isNode t then field2OfNode t else 0` | `case t of { Node _ x _ -> x; _ -> 0 }` |
//! | `size xs`, `count x xs` | `length xs`, `length (filter (== x) xs)` |

use std::cell::{Cell, RefCell};
use std::slice;

use absem::{Aspect, Idioms, Notation, Op, Sort, Term};
use flatcurry_parse::{Fixity, QName, Text, mangling};
use indexmap::IndexSet;
use normalize::{Assumed, ConsId, Primitive, Shape};

use super::formulas::conjuncts;
use super::lambda;
use super::variables::Variables;
use crate::source::{Source, user_name};

pub(crate) struct Spelling<'a> {
    pub(crate) source: &'a Source<'a>,
    /// Whose function parameters the stand-ins are.
    operation: QName,
    pub(crate) variables: RefCell<Variables<'a>>,
    /// Of all that has been spelt: the names in it, the function parameters by their position,
    /// and whether the top level of a module could say it.
    pub(crate) mentioned: RefCell<IndexSet<QName>>,
    pub(crate) functions: RefCell<IndexSet<usize>>,
    pub(crate) is_curry: Cell<bool>,
    /// The types other than lists whose size it takes.
    sized: RefCell<IndexSet<Sort>>,
    /// That of the operation. `None` leaves inlined functions as they are.
    vocabulary: Option<IndexSet<QName>>,
}

impl<'a> Spelling<'a> {
    pub(crate) fn new(source: &'a Source<'a>, operation: QName, variables: Variables<'a>) -> Self {
        Spelling {
            source,
            operation,
            variables: RefCell::new(variables),
            mentioned: RefCell::default(),
            functions: RefCell::default(),
            is_curry: Cell::new(true),
            sized: RefCell::default(),
            vocabulary: Some(source.vocabulary(operation)),
        }
    }

    pub(crate) fn text(&self, term: &Term) -> Text {
        Notation::new(self.source.semantics.program, &[], self).whole(term)
    }

    /// `premises ==> conclusion`
    pub(crate) fn implication(&self, premises: &Term, conclusion: &Term) -> String {
        if premises.is_true() {
            return self.text(conclusion).text;
        }
        let premises = self.text(premises);
        Text::infix(&premises, "==>", (Fixity::Right, 1), &self.text(conclusion)).text
    }

    pub(crate) fn function_parameter(&self, position: usize) -> String {
        let name = self.source.parameter(self.operation, position);
        name.map_or_else(|| format!("f{}", "'".repeat(position)), String::from)
    }

    /// A function or a constructor of FlatCurry. `None` among the arguments is a dictionary.
    pub(crate) fn apply(&self, name: QName, all: Vec<Option<Text>>) -> Option<Text> {
        if lambda::is_lambda(name) {
            return Some(lambda::text(self, name, all));
        }
        let is_method = mangling::enclosing_method(&name.name).is_some();
        if mangling::is_of_a_class(&name.name) && !is_method {
            return None;
        }
        let (name, all) = self.as_wrapper(name, &all).unwrap_or((name, all));
        let is_local = mangling::is_lifted(&name.name);
        let hidden = if is_local { self.source.added_parameters(name) } else { 0 };
        let args: Vec<Text> = all.into_iter().skip(hidden).flatten().collect();
        if is_local {
            self.is_curry.set(false);
        }
        let name = match Assumed::named(name) {
            Some(Assumed::Function(position)) => {
                self.functions.borrow_mut().insert(position);
                return Some(Text::atom(self.function_parameter(position)).applied_to(&args));
            }
            Some(Assumed::Method(method)) => QName::prelude(method.name()),
            None if Assumed::is_via_eq(name) => return applied(&args),
            None if is_method => mangling::implemented_method(&name.name)
                .map_or_else(|| QName::new(&name.module, &user_name(name)), |(_, method)| method),
            None => QName::new(&name.module, &user_name(name)),
        };
        self.mentioned.borrow_mut().insert(name);
        Some(sugared(name, &args).unwrap_or_else(|| Text::apply(name, &name.name, &args)))
    }

    /// Undoes the inlining of a function whose rule is one call: `sum xs` for `foldl (+) 0 xs`.
    fn as_wrapper(&self, name: QName, args: &[Option<Text>]) -> Option<(QName, Vec<Option<Text>>)> {
        let wrappers = self.source.wrappers(self.vocabulary.as_ref()?, name);
        if wrappers.is_empty() {
            return None;
        }
        // The wrappers' own arguments are spelt apart, since the text will not mention them.
        let spelling = Spelling::new(self.source, self.operation, self.variables.borrow().clone());
        let spelling = Spelling { vocabulary: None, ..spelling };
        wrappers
            .into_iter()
            .find_map(|it| Some((it.name, lambda::arguments_for(&spelling, it, args)?)))
    }

    fn closure(
        &self,
        notation: &mut Notation,
        name: QName,
        shapes: &[Shape],
        leaves: &mut slice::Iter<Term>,
    ) -> Option<Text> {
        if let (true, [Shape::Closure { callee, args, .. }, Shape::Unknown]) =
            (name.is_prelude("concatMap"), shapes)
            && lambda::is_lambda(*callee)
        {
            let captured = self.arguments(notation, args, leaves);
            let list = notation.text(leaves.next()?);
            return lambda::comprehension(self, *callee, captured.clone(), &list)
                .or_else(|| self.apply(name, vec![self.apply(*callee, captured), Some(list)]));
        }
        self.apply(name, self.arguments(notation, shapes, leaves))
    }

    fn arguments(
        &self,
        notation: &mut Notation,
        shapes: &[Shape],
        leaves: &mut slice::Iter<Term>,
    ) -> Vec<Option<Text>> {
        let sorts = &self.source.semantics.program.sorts;
        let is_value = |leaf: &&Term| sorts.ty(leaf.sort()).as_dictionary().is_none();
        let argument = |shape: &Shape| match shape {
            Shape::Unknown => leaves.next().filter(is_value).map(|leaf| notation.text(leaf)),
            _ if shape.is_whole_dictionary() => None,
            Shape::Closure { callee, args, .. } => self.closure(notation, *callee, args, leaves),
        };
        shapes.iter().map(argument).collect()
    }

    /// `case value of { C fields -> yes; _ -> no }`
    fn case(&self, notation: &mut Notation, test: &Term, yes: &Term, no: Option<&Term>) -> Text {
        let (Op::Is(id) | Op::Field(id, _), [value]) = (test.op(), test.args()) else {
            return notation.text(yes);
        };
        let pattern = self.variables.borrow_mut().pattern(*id, value.sort());
        let yes = yes.replace(&|part| match (part.op(), part.args()) {
            (Op::Field(own, _), [subject]) if own == id && subject == value => {
                Some(part.rebuilt(vec![pattern.clone()]))
            }
            _ => None,
        });
        self.variables.borrow_mut().settle_names(slice::from_ref(&yes));
        let field = |it: &Term| if yes.contains(it) { notation.text(it) } else { Text::atom("_") };
        let fields = pattern.args().iter().map(field).map(Some).collect();
        let pattern = self.apply(self.source.semantics.program[*id].name, fields);
        let (value, yes) = (notation.text(value), notation.text(&yes));
        let rest = no.map(|no| format!("; _ -> {}", notation.text(no))).unwrap_or_default();
        Text::loose(format!(
            "case {value} of {{ {} -> {yes}{rest} }}",
            pattern.unwrap_or(Text::atom("_"))
        ))
    }

    /// Whether the Prelude has the test and the selectors for this constructor.
    fn is_of_a_list(&self, id: ConsId) -> bool {
        let name = self.source.semantics.program[id].name;
        name.is_prelude(":") || name.is_prelude("[]")
    }

    fn selection(
        &self,
        notation: &mut Notation,
        term: &Term,
        id: ConsId,
        index: usize,
    ) -> Option<Text> {
        let constructor = self.source.semantics.program[id].name;
        if self.is_of_a_list(id) || mangling::tuple_size(constructor) == Some(2) {
            return None;
        }
        match self.source.label(constructor, index) {
            Some(label) => self.apply(label, vec![Some(notation.text(&term.args()[0]))]),
            None => Some(self.case(notation, term, term, None)),
        }
    }

    fn conditional(&self, notation: &mut Notation, parts: &[Term]) -> Option<Text> {
        let [test, yes, no] = parts else { return None };
        match (test.op(), test.args(), yes.op()) {
            (Op::Is(id), ..) if !self.is_of_a_list(*id) => {
                Some(self.case(notation, test, yes, Some(no)))
            }
            (Op::Le, [a, b], _) if (a, b) == (yes, no) => Some(notation.applied("min", [a, b])),
            (Op::Le, [a, b], _) if (a, b) == (no, yes) => Some(notation.applied("max", [a, b])),
            // The logic's division is Euclidean, so Curry's is a conditional on a sign.
            (Op::Le, [zero, signed], Op::Div | Op::Mod) if *zero == Term::int(0) => {
                let [a, b] = yes.args() else { return None };
                let is_flipped = |it: &Term| it.op() == yes.op() && it.args()[0] == a.negated();
                if !no.subterms().any(is_flipped) {
                    return None;
                }
                let operator = match (signed == b, *yes.op() == Op::Div) {
                    (true, true) => "`div`",
                    (true, false) => "`mod`",
                    (false, true) => "`quot`",
                    (false, false) => "`rem`",
                };
                Some(Text::infix(&notation.text(a), operator, (Fixity::Left, 7), &notation.text(b)))
            }
            _ => None,
        }
    }

    /// A test for a constructor reads best as a `case` around what takes its fields.
    fn junction(&self, notation: &mut Notation, term: &Term) -> Text {
        let is_conjunction = *term.op() == Op::And;
        let facts = conjuncts(&if is_conjunction { term.clone() } else { term.not() });
        let own = |fact: &Term| if is_conjunction { fact.clone() } else { fact.not() };
        if let [test, rest @ ..] = &facts[..]
            && matches!(test.op(), Op::Is(id) if !self.is_of_a_list(*id))
        {
            let rest = own(&Term::all(rest.iter().cloned()));
            return self.case(notation, test, &rest, Some(&Term::bool(!is_conjunction)));
        }
        let parts: Vec<Term> = facts.iter().map(own).collect();
        notation.chain(if is_conjunction { "&&" } else { "||" }, &parts)
    }

    /// `\x -> predicate`, for the arguments of `Every` or `Exception`.
    fn predicate(&self, notation: &mut Notation, predicate: &Term, args: &[Term]) -> Option<Text> {
        let sort = self.source.semantics.data.element(args[0].sort())?;
        let element = self.variables.borrow_mut().fresh(sort);
        let body = predicate.with(&[slice::from_ref(&element), &args[1..]].concat());
        Some(Text::loose(format!("\\{} -> {}", notation.text(&element), notation.text(&body))))
    }

    fn size(&self, notation: &mut Notation, value: &Term) -> Option<Text> {
        let data = &self.source.semantics.data;
        match data.list(value.sort()) {
            Some((_, cons)) if !data.adds_to_size(value.sort(), cons, 0) => {
                self.prelude("length", [notation.text(value)])
            }
            _ => {
                let (index, _) = self.sized.borrow_mut().insert_full(value.sort());
                let name = format!("size{}", "'".repeat(index));
                Some(Text::atom(name).applied_to(&[notation.text(value)]))
            }
        }
    }

    /// The rules of each `size` that has been spelt, and of those that they call.
    pub(crate) fn rules_of_sizes(&self) -> Vec<String> {
        let (semantics, mut rules) = (self.source.semantics, Vec::new());
        for index in 0.. {
            let Some(sort) = self.sized.borrow().get_index(index).copied() else { break };
            for (id, _) in semantics.data.constructors(sort) {
                let size = self.variables.borrow_mut().pattern(*id, sort).size();
                let value = semantics.unfolded_builtin(&size);
                rules.extend(value.map(|it| format!("{} = {}", self.text(&size), self.text(&it))));
            }
        }
        rules
    }

    fn prelude<const N: usize>(&self, name: &str, args: [Text; N]) -> Option<Text> {
        self.apply(QName::prelude(name), args.into_iter().map(Some).collect())
    }
}

impl Idioms for Spelling<'_> {
    fn spell(&self, notation: &mut Notation, term: &Term) -> Option<Text> {
        let program = self.source.semantics.program;
        match (term.op(), term.args()) {
            (Op::Var(index), _) => {
                Some(Text::atom(self.variables.borrow_mut().name(*index, term.sort())))
            }
            (Op::Call(function, Aspect::Value | Aspect::Result, _), args) => {
                let function = &program[*function];
                self.closure(notation, function.name, &function.shapes, &mut args.iter())
            }
            (Op::Cons(id), args) => self
                .apply(program[*id].name, args.iter().map(|it| Some(notation.text(it))).collect()),
            (Op::Is(id), _) if !self.is_of_a_list(*id) => {
                Some(self.case(notation, term, &Term::bool(true), Some(&Term::bool(false))))
            }
            (Op::Field(id, index), _) => self.selection(notation, term, *id, *index),
            (Op::Ite, parts) => self.conditional(notation, parts),
            (Op::And | Op::Or, _) => Some(self.junction(notation, term)),
            (Op::Le, [a, b]) if reads_backwards(a, b) => Some(notation.applied(">=", [b, a])),
            (Op::Not, [inner]) => match (inner.op(), inner.args()) {
                (Op::Le, [a, b]) if reads_backwards(a, b) => Some(notation.applied("<", [b, a])),
                _ => None,
            },
            (Op::Size, [value]) => self.size(notation, value),
            (Op::Count, [list, element]) => {
                let test = format!("(== {})", notation.text(element).within(Text::APPLICATION));
                self.prelude(
                    "length",
                    [self.prelude("filter", [Text::atom(test), notation.text(list)])?],
                )
            }
            (Op::Every(predicate), args) => self.prelude(
                "all",
                [self.predicate(notation, predicate, args)?, notation.text(&args[0])],
            ),
            (Op::Exception(predicate), args) => {
                let (test, list) =
                    (self.predicate(notation, predicate, args)?, notation.text(&args[0]));
                self.prelude("head", [self.prelude("dropWhile", [test, list])?])
            }
            (Op::OnFloats(primitive), args) => {
                let operator = float_operator(*primitive);
                self.is_curry.set(self.is_curry.get() && operator.is_some());
                Some(notation.applied(operator?, args))
            }
            _ => None,
        }
    }
}

/// The logic has only `<=`. Of two variables, the source tends to put the earlier one first.
fn reads_backwards(smaller: &Term, larger: &Term) -> bool {
    matches!((smaller.op(), larger.op()), (Op::Var(a), Op::Var(b)) if a > b)
}

fn float_operator(primitive: Primitive) -> Option<&'static str> {
    Some(match primitive {
        Primitive::EqFloat => "==",
        Primitive::LtEqFloat => "<=",
        Primitive::PlusFloat => "+",
        Primitive::MinusFloat => "-",
        Primitive::TimesFloat => "*",
        Primitive::DivFloat => "/",
        Primitive::NegateFloat => "negate",
        _ => return None,
    })
}

/// The first of `parts`, applied to the others.
pub(crate) fn applied(parts: &[Text]) -> Option<Text> {
    let (function, args) = parts.split_first()?;
    match operator_in(function) {
        Some(operator) => Some(Text::apply(QName::prelude(operator), operator, args)),
        None => Some(function.clone().applied_to(args)),
    }
}

/// `<=` for `(<=)`.
fn operator_in(function: &Text) -> Option<&str> {
    let inner = function.text.strip_prefix('(')?.strip_suffix(')')?;
    (!inner.is_empty() && inner.chars().all(mangling::is_symbol)).then_some(inner)
}

/// Undoes what the front end makes of sections, ranges, strings and overloaded literals.
fn sugared(name: QName, args: &[Text]) -> Option<Text> {
    if name.module != "Prelude" {
        return None;
    }
    match (name.name.as_str(), args) {
        ("apply", [_, _]) => applied(args),
        ("enumFromTo", [first, last]) => Some(Text::atom(format!("[{first} .. {last}]"))),
        ("fromInt" | "fromFloat", [number]) if number.text.parse::<f64>().is_ok() => {
            Some(number.clone())
        }
        ("flip", [function, operand]) => {
            let is_name = function.text.chars().all(|it| it.is_alphanumeric() || "_'".contains(it));
            let quoted = is_name.then(|| format!("`{function}`"));
            let operator = operator_in(function).filter(|it| *it != "-").or(quoted.as_deref())?;
            Some(Text::atom(format!("({operator} {})", operand.within(Text::APPLICATION))))
        }
        (":", [first, rest]) if rest.precedence == Text::ATOM => {
            let letter = first.text.strip_prefix('\'')?.strip_suffix('\'')?;
            let rest = if rest.text == "[]" { "\"" } else { rest.text.strip_prefix('"')? };
            // An escape may run on into what follows it.
            (letter.chars().count() == 1 && letter != "\"")
                .then(|| Text::atom(format!("\"{letter}{rest}")))
        }
        _ => None,
    }
}
