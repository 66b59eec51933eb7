//! Terms as SMT-LIB text.
//!
//! Symbols are numbered in the order in which they appear, so a query's text, by which its answer
//! is cached, does not change when unrelated code does.

use std::fmt::Write;

use absem::{Aspect, Op, Semantics, Sort, Term};
use flatcurry_parse::{QName, with_stack};
use indexmap::{IndexMap, IndexSet};
use normalize::{ConsId, TypeId, is_lifted};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A deeper term gets a name even if it is used once.
const INLINE_DEPTH: u32 = 24;

/// What the solver is told about a product of two unknowns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Products {
    Exact,
    /// Only that it is a function of its factors. That proves less, but always has an answer.
    Uninterpreted,
}

/// The declarations and assertions for `assertions`, and each of `terms` in that context.
pub(crate) fn print(
    semantics: &Semantics,
    assertions: &[Term],
    terms: &[Term],
    products: Products,
) -> (String, Vec<String>) {
    let mut printer = Printer {
        semantics,
        products,
        uses: FxHashMap::default(),
        names: FxHashMap::default(),
        symbols: IndexMap::default(),
        datatypes: IndexSet::default(),
        declarations: String::new(),
        definitions: String::new(),
    };
    printer.count_uses(assertions.iter().chain(terms));
    let asserted: Vec<String> = assertions.iter().map(|term| printer.text(term)).collect();
    let terms = terms.iter().map(|term| printer.text(term)).collect();
    let mut context = printer.datatypes() + &printer.declarations + &printer.definitions;
    asserted.iter().for_each(|assertion| _ = writeln!(context, "(assert {assertion})"));
    (context, terms)
}

/// The symbol of a constructor, as a model has it. It never needs quotes, which cvc5 1.0 cannot read
/// in a tester.
pub(crate) fn constructor_name(semantics: &Semantics, id: ConsId) -> String {
    let QName { module, name } = semantics.program[id].name;
    // No constructor starts with a small letter.
    let name = match name.as_str() {
        "[]" => "nil".to_owned(),
        ":" => "cons".to_owned(),
        "()" => "unit".to_owned(),
        tuple if tuple.starts_with("(,") => format!("tuple{}", tuple.len() - 1),
        other => other.to_owned(),
    };
    let spell = |c: char| match c.is_ascii_alphanumeric() || "._".contains(c) {
        true => c.to_string(),
        false => format!("-{:x}-", u32::from(c)),
    };
    format!("{module}.{name}").chars().map(spell).collect()
}

struct Printer<'a> {
    semantics: &'a Semantics<'a>,
    products: Products,
    uses: FxHashMap<Term, usize>,
    names: FxHashMap<Term, String>,
    symbols: IndexMap<Symbol, String, FxBuildHasher>,
    datatypes: IndexSet<TypeId, FxBuildHasher>,
    declarations: String,
    definitions: String,
}

/// What tells one uninterpreted symbol from another.
#[derive(PartialEq, Eq, Hash)]
enum Symbol {
    Constant(Term),
    Function(Op, Vec<Sort>, Sort),
}

impl Printer<'_> {
    fn count_uses<'t>(&mut self, roots: impl Iterator<Item = &'t Term>) {
        let mut pending: Vec<&Term> = roots.collect();
        while let Some(term) = pending.pop() {
            let uses = self.uses.entry(term.clone()).or_default();
            *uses += 1;
            if *uses == 1 && !is_constant(term) {
                pending.extend(term.args());
            }
        }
    }

    fn text(&mut self, term: &Term) -> String {
        if let Some(name) = self.names.get(term) {
            return name.clone();
        }
        self.sort(term.sort());
        if is_constant(term) {
            return self.declare(Symbol::Constant(term.clone()), term, &[]);
        }
        let head = self.head(term);
        if term.args().is_empty() {
            return head;
        }
        let args: Vec<String> =
            term.args().iter().map(|arg| with_stack(|| self.text(arg))).collect();
        let text = match (term.op(), term.args()[0].sort(), term.sort()) {
            (Op::Box, Sort::Bool, _) => format!("(ite {} 1 0)", args[0]),
            (Op::Unbox, _, Sort::Bool) => format!("(= {} 1)", args[0]),
            _ => format!("({head} {})", args.join(" ")),
        };
        let is_shared = self.uses.get(term).is_some_and(|&uses| uses > 1) && term.depth() > 1;
        if !is_shared && !term.depth().is_multiple_of(INLINE_DEPTH) {
            return text;
        }
        let (name, sort) = (format!("t{}", self.names.len() + 1), self.sort(term.sort()));
        // Z3 would push comparisons into the sides of a conditional, and so multiply a chain of them.
        let _ = match (term.op(), term.sort()) {
            (Op::Ite, Sort::Int) => writeln!(
                self.definitions,
                "(declare-fun {name} () Int)\n(assert (= {name} {text}))"
            ),
            _ => writeln!(self.definitions, "(define-fun {name} () {sort} {text})"),
        };
        self.names.insert(term.clone(), name.clone());
        name
    }

    fn head(&mut self, term: &Term) -> String {
        let constructor = |id| quoted(&constructor_name(self.semantics, id));
        let parameters: Vec<Sort> = term.args().iter().map(Term::sort).collect();
        match term.op() {
            Op::Bool(value) => value.to_string(),
            Op::Int(value) if *value < 0.into() => format!("(- {})", -value),
            Op::Int(value) => value.to_string(),
            Op::Not => "not".into(),
            Op::And => "and".into(),
            Op::Or => "or".into(),
            Op::Ite => "ite".into(),
            Op::Eq => "=".into(),
            Op::Le => "<=".into(),
            Op::Add => "+".into(),
            Op::Sub => "-".into(),
            Op::Mul if self.products == Products::Exact || !term.is_product() => "*".into(),
            Op::Div => "div".into(),
            Op::Mod => "mod".into(),
            Op::Cons(id) => constructor(*id),
            Op::Is(id) => format!("(_ is {})", constructor(*id)),
            Op::Field(id, index) => self.selector(*id, *index),
            Op::Box | Op::Unbox if term.sort() == Sort::Bool || parameters == [Sort::Bool] => {
                String::new()
            }
            op => {
                let op = match op {
                    Op::Call(function, aspect, _) => {
                        Op::Call(*function, *aspect, absem::Seed::SHARED)
                    }
                    _ => op.clone(),
                };
                self.declare(
                    Symbol::Function(op, parameters.clone(), term.sort()),
                    term,
                    &parameters,
                )
            }
        }
    }

    fn declare(&mut self, symbol: Symbol, term: &Term, parameters: &[Sort]) -> String {
        if let Some(name) = self.symbols.get(&symbol) {
            return name.clone();
        }
        let name = match term.op() {
            Op::Var(index)
                if !self.symbols.values().any(|name| *name == format!("x{}", index + 1)) =>
            {
                format!("x{}", index + 1)
            }
            _ => quoted(&format!("{}!{}", self.description(term), self.symbols.len() + 1)),
        };
        let parameters: Vec<String> = parameters.iter().map(|&sort| self.sort(sort)).collect();
        let sort = self.sort(term.sort());
        let _ =
            writeln!(self.declarations, "(declare-fun {name} ({}) {sort})", parameters.join(" "));
        self.symbols.insert(symbol, name.clone());
        name
    }

    fn description(&self, term: &Term) -> String {
        match term.op() {
            Op::Call(function, aspect, _) => {
                let name = self.semantics.program[*function].name;
                let mut text = qualified(name);
                // The front end's numbers change with every edit above.
                text.retain(|c| !(is_lifted(name) && c.is_ascii_digit()));
                match aspect {
                    Aspect::Value => text,
                    _ => format!("{}-{text}", format!("{aspect:?}").to_lowercase()),
                }
            }
            Op::Float(primitive) => primitive.name().into(),
            Op::Failed => "failed".into(),
            Op::Box => "box".into(),
            Op::Unbox => "unbox".into(),
            Op::Mul => "times".into(),
            Op::Size => "size".into(),
            Op::Every(_) => "every".into(),
            _ => "any".into(),
        }
    }

    fn sort(&mut self, sort: Sort) -> String {
        match sort {
            Sort::Bool => "Bool".into(),
            Sort::Int => "Int".into(),
            Sort::Data(id) => {
                self.datatypes.insert(id);
                quoted(&format!("T-{}", qualified(self.semantics.program[id].name)))
            }
        }
    }

    fn selector(&self, id: ConsId, index: usize) -> String {
        quoted(&format!("field{}-{}", index + 1, constructor_name(self.semantics, id)))
    }

    /// One declaration for the sorts in use and for those of their fields.
    fn datatypes(&mut self) -> String {
        let (semantics, mut heads, mut bodies) = (self.semantics, Vec::new(), Vec::new());
        while let Some(&id) = self.datatypes.get_index(heads.len()) {
            heads.push(format!("({} 0)", self.sort(Sort::Data(id))));
            let mut constructors = Vec::new();
            for &constructor in &semantics.program[id].constructors {
                let mut text = quoted(&constructor_name(semantics, constructor));
                for (index, sort) in semantics.sorts.fields(constructor).enumerate() {
                    let sort = self.sort(sort);
                    let _ = write!(text, " ({} {sort})", self.selector(constructor, index));
                }
                constructors.push(format!("({text})"));
            }
            if semantics.sorts.is_endless(id) {
                let name = format!("unevaluated-{}", qualified(semantics.program[id].name));
                constructors.push(format!("({})", quoted(&name)));
            }
            bodies.push(format!("({})", constructors.join(" ")));
        }
        match heads.is_empty() {
            true => String::new(),
            false => {
                format!("(declare-datatypes ({})\n  ({}))\n", heads.join(" "), bodies.join("\n   "))
            }
        }
    }
}

/// What is true of one heap node is no function of the arguments.
fn is_constant(term: &Term) -> bool {
    match term.op() {
        Op::Var(_) | Op::Local(_) | Op::Failed => true,
        Op::Call(_, aspect, _) => {
            !matches!(aspect, Aspect::Value | Aspect::Defined | Aspect::Terminates)
        }
        _ => false,
    }
}

/// Any name as characters that a quoted symbol may hold, different names staying different.
fn qualified(name: QName) -> String {
    let mut text = String::new();
    for character in name.to_string().chars() {
        match character.is_ascii_graphic() && !"|\\%\";".contains(character) {
            true => text.push(character),
            false => _ = write!(text, "%{:x}%", u32::from(character)),
        }
    }
    text
}

fn quoted(symbol: &str) -> String {
    let is_simple = symbol.chars().all(|c| c.is_ascii_alphanumeric() || "!._-".contains(c));
    if is_simple { symbol.into() } else { format!("|{symbol}|") }
}
