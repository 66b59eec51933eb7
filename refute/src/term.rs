//! The terms of a [`Grammar`]: calls and their arguments, as the search handles them.

use eval::Value;
use flatcurry_parse::{BigInt, QName};

use crate::grammar::{FormerId, Grammar, SortId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Int(BigInt),
    /// The bits of a finite float other than `-0.0`; the rest have no literal.
    Float(u64),
    Char(char),
    Node(FormerId, Vec<Term>),
    /// `failed`, which only the inputs of `<=>` hold.
    Undefined(SortId),
}

impl Term {
    /// Keeps counterexamples readable, and the recursions over terms shallow.
    pub(crate) const MAX_SIZE: usize = 600;

    pub(crate) fn float(value: f64) -> Term {
        Term::Float(if value.is_finite() && value != 0.0 { value.to_bits() } else { 0 })
    }

    /// The number of nodes and leaves.
    pub(crate) fn size(&self) -> usize {
        1 + self.fields().iter().map(Term::size).sum::<usize>()
    }

    pub(crate) fn fields(&self) -> &[Term] {
        match self {
            Term::Node(_, fields) => fields,
            _ => &[],
        }
    }

    /// This term and all within it, parents first.
    pub(crate) fn subterms(&self) -> Vec<&Term> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            all.push(next);
            pending.extend(next.fields().iter().rev());
        }
        all
    }

    pub(crate) fn is_partial(&self) -> bool {
        matches!(self, Term::Undefined(_)) || self.fields().iter().any(Term::is_partial)
    }

    /// Whether it is more than constructors and literals.
    pub(crate) fn calls_operation(&self, grammar: &Grammar) -> bool {
        let Term::Node(former, fields) = self else { return false };
        grammar[*former].root.is_some() || fields.iter().any(|it| it.calls_operation(grammar))
    }

    /// A copy in which each outermost subterm for which `replace` has an answer is replaced by that.
    pub(crate) fn map(&self, replace: &impl Fn(&Term) -> Option<Term>) -> Term {
        replace(self).unwrap_or_else(|| match self {
            Term::Node(former, fields) => {
                Term::Node(*former, fields.iter().map(|field| field.map(replace)).collect())
            }
            leaf => leaf.clone(),
        })
    }

    /// A copy with `new` in the place of `old`, which is one of this term's [`Term::subterms`].
    pub(crate) fn with(&self, old: &Term, new: &Term) -> Term {
        self.map(&|term| std::ptr::eq(term, old).then(|| new.clone()))
    }

    pub(crate) fn to_value(&self, grammar: &Grammar) -> Value {
        match self {
            Term::Int(value) => Value::Int(value.clone()),
            Term::Float(bits) => Value::Float(f64::from_bits(*bits)),
            Term::Char(c) => Value::Char((*c).into()),
            Term::Node(former, fields) => {
                let fields = fields.iter().map(|field| field.to_value(grammar)).collect();
                let former = &grammar[*former];
                match (&former.sample, former.root) {
                    (Some(value), _) => value.clone(),
                    (None, Some(root)) => Value::Apply(root, fields),
                    (None, None) => Value::Cons(former.name, fields),
                }
            }
            Term::Undefined(_) => Value::Unknown,
        }
    }

    /// The call of the entry with these arguments. What they leave open is filled with the
    /// smallest terms, as is what the grammar cannot say.
    pub(crate) fn call(arguments: &[Value], grammar: &Grammar) -> Option<Term> {
        let mut reader = Reader { grammar, room: Term::MAX_SIZE };
        reader.node(grammar.call(), arguments)
    }

    pub(crate) fn string(text: &str, grammar: &Grammar) -> Option<Term> {
        let chars = text.chars().map(|c| Value::Char(c.into())).collect();
        Reader { grammar, room: Term::MAX_SIZE }.term(&Value::List(chars), SortId::STRING)
    }
}

struct Reader<'g> {
    grammar: &'g Grammar,
    room: usize,
}

impl Reader<'_> {
    fn term(&mut self, value: &Value, sort: SortId) -> Option<Term> {
        self.room = self.room.checked_sub(1)?;
        let smallest = || self.grammar[sort].smallest.clone();
        match (value, sort) {
            (Value::Int(value), SortId::INT) => Some(Term::Int(value.clone())),
            (Value::Float(value), SortId::FLOAT) => Some(Term::float(*value)),
            (Value::Char(code), SortId::CHAR) => {
                char::from_u32(*code).map(Term::Char).or_else(smallest)
            }
            (Value::List(elements), _) => self.list(elements, sort),
            (Value::Cons(name, fields), _) => match self.constructor(*name, sort) {
                Some(former) => self.node(former, fields),
                None => smallest(),
            },
            _ => smallest(),
        }
    }

    fn list(&mut self, elements: &[Value], sort: SortId) -> Option<Term> {
        let nil = Term::Node(self.constructor(QName::prelude("[]"), sort)?, Vec::new());
        elements.iter().try_rfold(nil, |tail, element| {
            let cons = self.constructor(QName::prelude(":"), sort)?;
            self.room = self.room.checked_sub(1)?;
            Some(Term::Node(cons, vec![self.term(element, self.grammar[cons].fields[0])?, tail]))
        })
    }

    fn node(&mut self, former: FormerId, values: &[Value]) -> Option<Term> {
        let unknown = Value::Unknown;
        let fields = self.grammar[former]
            .fields
            .iter()
            .zip(values.iter().chain(std::iter::repeat(&unknown)));
        Some(Term::Node(
            former,
            fields.map(|(sort, value)| self.term(value, *sort)).collect::<Option<_>>()?,
        ))
    }

    fn constructor(&self, name: QName, sort: SortId) -> Option<FormerId> {
        self.grammar[sort].formers.iter().copied().find(|former| self.grammar[*former].name == name)
    }
}
