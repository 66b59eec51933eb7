//! Terms as SMT-LIB text.
//!
//! Symbols are numbered in the order in which they appear, so a query's text, by which its answer
//! is cached, does not change when unrelated code does.
//!
//! Here, and only here, sorts are erased: characters, floats and opaque sorts all become `Int`. A model
//! of the sorted formulas gives one of the erased ones, so `unsat` carries over.

use std::fmt::Write;

use absem::{Aspect, Op, Seed, Semantics, Sort, Term};
use flatcurry_parse::{QName, mangling, with_stack};
use indexmap::IndexMap;
use normalize::{ConsId, is_lifted};
use rustc_hash::{FxBuildHasher, FxHashMap};
use solver::{Datatype, Query};

/// A deeper term gets a name even if it is used once.
const INLINE_DEPTH: u32 = 24;

/// What the solver is told about a product of two unknowns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Products {
    Exact,
    /// Only that it is a function of its factors. That proves less, but always has an answer.
    Uninterpreted,
}

/// `assertions` as the context and `terms` as the goals, with no budget yet.
pub(crate) fn query(
    semantics: &Semantics,
    assertions: &[Term],
    terms: &[Term],
    products: Products,
) -> Query {
    let mut printer = Printer {
        semantics,
        products,
        uses: FxHashMap::default(),
        names: FxHashMap::default(),
        symbols: IndexMap::default(),
        datatypes: IndexMap::default(),
        is_nonlinear: false,
        declarations: String::new(),
        definitions: String::new(),
    };
    printer.count_uses(assertions.iter().chain(terms));
    let asserted: Vec<String> = assertions.iter().map(|term| printer.text(term)).collect();
    let goals = terms.iter().map(|term| printer.text(term)).collect();
    let datatypes = printer.datatypes();
    let mut context = declaration(&datatypes) + &printer.declarations + &printer.definitions;
    asserted.iter().for_each(|assertion| _ = writeln!(context, "(assert {assertion})"));
    Query { context, goals, rlimit: 0, datatypes, is_nonlinear: printer.is_nonlinear }
}

/// One for all, since they may hold each other.
fn declaration(datatypes: &[Datatype]) -> String {
    if datatypes.is_empty() {
        return String::new();
    }
    let heads: Vec<String> = datatypes.iter().map(|it| format!("({} 0)", it.name)).collect();
    let bodies: Vec<&str> = datatypes.iter().map(|it| it.constructors.as_str()).collect();
    format!("(declare-datatypes ({})\n  ({}))\n", heads.join(" "), bodies.join("\n   "))
}

struct Printer<'a> {
    semantics: &'a Semantics<'a>,
    products: Products,
    uses: FxHashMap<Term, usize>,
    names: FxHashMap<Term, String>,
    symbols: IndexMap<Symbol, String, FxBuildHasher>,
    /// With the part of each one's symbols that tells it from the others.
    datatypes: IndexMap<Sort, String, FxBuildHasher>,
    is_nonlinear: bool,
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
        let text = match term.op() {
            Op::Ord => return args[0].clone(),
            Op::Chr => {
                format!("(let ((n {})) (ite (<= 0 n {}) n 0))", args[0], u32::from(char::MAX))
            }
            _ => format!("({head} {})", args.join(" ")),
        };
        let is_shared = self.uses.get(term).is_some_and(|&uses| uses > 1) && term.depth() > 1;
        if !is_shared && !term.depth().is_multiple_of(INLINE_DEPTH) {
            return text;
        }
        let (name, sort) = (format!("t{}", self.names.len() + 1), self.sort(term.sort()));
        // Z3 would push comparisons into the sides of a conditional, and so multiply a chain of them.
        let _ = match (term.op(), sort.as_str()) {
            (Op::Ite, "Int") => writeln!(
                self.definitions,
                "(declare-fun {name} () Int)\n(assert (= {name} {text}))"
            ),
            _ => writeln!(self.definitions, "(define-fun {name} () {sort} {text})"),
        };
        self.names.insert(term.clone(), name.clone());
        name
    }

    fn head(&mut self, term: &Term) -> String {
        let parameters: Vec<Sort> = term.args().iter().map(Term::sort).collect();
        match term.op() {
            Op::Bool(value) => value.to_string(),
            Op::Int(value) if *value < 0.into() => format!("(- {})", -value),
            Op::Int(value) => value.to_string(),
            Op::Char(code) => code.to_string(),
            Op::Float(bits) => bits.to_string(),
            Op::Ord | Op::Chr => String::new(),
            Op::Not => "not".into(),
            Op::And => "and".into(),
            Op::Or => "or".into(),
            Op::Ite => "ite".into(),
            Op::Eq => "=".into(),
            Op::Le => "<=".into(),
            Op::Add => "+".into(),
            Op::Sub => "-".into(),
            Op::Mul if self.products == Products::Exact || !term.is_product() => {
                self.is_nonlinear |= term.is_product();
                "*".into()
            }
            Op::Div | Op::Mod => {
                self.is_nonlinear |= term.args()[1].as_int().is_none();
                if *term.op() == Op::Div { "div".into() } else { "mod".into() }
            }
            Op::Cons(id) => self.constructor(term.sort(), *id),
            Op::Is(id) => format!("(_ is {})", self.constructor(parameters[0], *id)),
            Op::Field(id, index) => self.selector(parameters[0], *id, *index),
            op => {
                let op = match op {
                    Op::Call(function, aspect, _) => Op::Call(*function, *aspect, Seed::SHARED),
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
                let mut text = escaped(&name.to_string());
                // The front end's numbers change with every edit above.
                text.retain(|c| !(is_lifted(name) && c.is_ascii_digit()));
                match aspect {
                    Aspect::Value => text,
                    _ => format!("{}-{text}", format!("{aspect:?}").to_lowercase()),
                }
            }
            Op::OnFloats(primitive) => primitive.name().into(),
            Op::HasResult(primitive) => format!("defined-{}", primitive.name()),
            Op::Failed => "failed".into(),
            Op::Mul => "times".into(),
            Op::Size => "size".into(),
            Op::Count => "count".into(),
            Op::Every(_) => "every".into(),
            Op::Exception(_) => "exception".into(),
            _ => "any".into(),
        }
    }

    fn sort(&mut self, sort: Sort) -> String {
        match sort {
            Sort::Bool => "Bool".into(),
            Sort::Data(_) => format!("T-{}", self.tag(sort)),
            Sort::Int | Sort::Char | Sort::Float | Sort::Opaque(_) => "Int".into(),
        }
    }

    /// `list.1f3a…` for `[Int]`. Two sorts with one tag would make the solver reject the query.
    fn tag(&mut self, sort: Sort) -> &str {
        let program = self.semantics.program;
        self.datatypes.entry(sort).or_insert_with(|| {
            let Sort::Data(id) = sort else { return String::new() };
            let digest =
                xxhash_rust::xxh3::xxh3_64(format!("{:?}", program.sorts[id].ty).as_bytes());
            let name = plain(program[program.sorts[id].declaration].name).replace("nil", "list");
            format!("{name}.{:x}", digest >> 24)
        })
    }

    /// It never needs quotes, which cvc5 1.0 cannot read in a tester.
    fn constructor(&mut self, sort: Sort, id: ConsId) -> String {
        format!("{}-{}", plain(self.semantics.program[id].name), self.tag(sort))
    }

    fn selector(&mut self, sort: Sort, id: ConsId, index: usize) -> String {
        format!("field{}-{}", index + 1, self.constructor(sort, id))
    }

    /// The sorts in use, and those of their fields.
    fn datatypes(&mut self) -> Vec<Datatype> {
        let (data, mut all) = (&self.semantics.data, Vec::new());
        while let Some((&sort, _)) = self.datatypes.get_index(all.len()) {
            let mut constructors = Vec::new();
            for (id, fields) in data.constructors(sort) {
                let mut text = self.constructor(sort, *id);
                for (index, &field) in fields.iter().enumerate() {
                    let _ =
                        write!(text, " ({} {})", self.selector(sort, *id, index), self.sort(field));
                }
                constructors.push(format!("({text})"));
            }
            if data.is_endless(sort) {
                constructors.push(format!("(unevaluated-{})", self.tag(sort)));
            }
            all.push(Datatype {
                name: self.sort(sort),
                constructors: format!("({})", constructors.join(" ")),
            });
        }
        all
    }
}

/// The name of a type or a constructor in letters and digits. No such name starts with a small letter.
fn plain(name: QName) -> String {
    let spell = |c: char| {
        if c.is_ascii_alphanumeric() { c.to_string() } else { format!("_{:x}_", u32::from(c)) }
    };
    match (name.name.as_str(), mangling::tuple_size(name)) {
        ("[]", _) => "nil".to_owned(),
        (":", _) => "cons".to_owned(),
        ("()", _) => "unit".to_owned(),
        (_, Some(size)) => format!("tuple{size}"),
        (other, None) => other.chars().map(spell).collect(),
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
fn escaped(name: &str) -> String {
    let mut text = String::new();
    for character in name.chars() {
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
