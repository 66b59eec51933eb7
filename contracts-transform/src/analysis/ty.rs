//! Types with their names resolved and their synonyms expanded.

use std::fmt;
use std::sync::{Arc, LazyLock};

use flatcurry_parse::with_stack;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ty {
    pub(crate) head: Head,
    pub(crate) arguments: Arc<[Ty]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// `Prelude.Int`, or one of `->`, `[]`, `()`, `(,)` and so on.
    Con(Arc<str>),
    /// A variable of a signature.
    Var(Arc<str>),
    /// A type that inference has yet to find.
    Meta(usize),
    /// A name that we cannot see into. It may be a synonym for anything.
    Unknown(Arc<str>),
}

/// A class is known by its qualified name, or if we cannot resolve it by `?` and its spelling.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constraint {
    pub(crate) class: String,
    pub(crate) types: Vec<Ty>,
}

/// The types that a match has found for the variables of a pattern.
pub(crate) struct Bindings(Vec<(Head, Ty)>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Scheme {
    pub(crate) context: Vec<Constraint>,
    pub(crate) ty: Ty,
}

impl Ty {
    pub(crate) fn of(head: Head) -> Ty {
        Ty { head, arguments: Arc::default() }
    }

    pub(crate) fn con(name: &str, arguments: Vec<Ty>) -> Ty {
        Ty { head: Head::Con(name.into()), arguments: arguments.into() }
    }

    pub(crate) fn bool() -> Ty {
        Ty::con("Prelude.Bool", Vec::new())
    }

    pub(crate) fn list(element: Ty) -> Ty {
        Ty::con("[]", vec![element])
    }

    pub(crate) fn tuple(components: Vec<Ty>) -> Ty {
        Ty::con(&tuple_name(components.len()), components)
    }

    pub(crate) fn function(parameters: Vec<Ty>, result: Ty) -> Ty {
        static ARROW: LazyLock<Head> = LazyLock::new(|| Head::Con("->".into()));
        let arrow = |result, from| Ty { head: ARROW.clone(), arguments: [from, result].into() };
        parameters.into_iter().rfold(result, arrow)
    }

    pub(crate) fn unknown(name: &str) -> Ty {
        Ty::of(Head::Unknown(name.into()))
    }

    pub(crate) fn applied_to(self, further: &[Ty]) -> Ty {
        if further.is_empty() {
            return self;
        }
        Ty { head: self.head, arguments: self.arguments.iter().chain(further).cloned().collect() }
    }

    pub(crate) fn constructor(&self) -> Option<&str> {
        match &self.head {
            Head::Con(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn is_tuple(&self) -> bool {
        self.constructor()
            .is_some_and(|name| name.starts_with('(') && name == tuple_name(self.arguments.len()))
    }

    /// Whether this may yet turn out to be any type.
    pub(crate) fn is_open(&self) -> bool {
        matches!(self.head, Head::Meta(_) | Head::Unknown(_))
    }

    /// Whether this is a type from a library that we have no interface for.
    pub(crate) fn is_foreign(&self) -> bool {
        matches!(&self.head, Head::Unknown(name) if &**name != "_")
    }

    pub(crate) fn is_variable(&self) -> bool {
        matches!(self.head, Head::Var(_)) && self.arguments.is_empty()
    }

    /// What an `IO` action of this type returns.
    pub(crate) fn io_result(&self) -> Option<&Ty> {
        self.argument_of("Prelude.IO")
    }

    pub(crate) fn list_element(&self) -> Option<&Ty> {
        self.argument_of("[]")
    }

    /// `t`, if this is `constructor t`.
    pub(crate) fn argument_of(&self, constructor: &str) -> Option<&Ty> {
        match &*self.arguments {
            [argument] if self.constructor() == Some(constructor) => Some(argument),
            _ => None,
        }
    }

    /// The first `limit` parameters of a function type, or all that it has, and what is left.
    pub(crate) fn split(&self, limit: usize) -> (Vec<&Ty>, &Ty) {
        let (mut parameters, mut rest) = (Vec::new(), self);
        while let (Some("->"), [from, to]) = (rest.constructor(), &*rest.arguments)
            && parameters.len() < limit
        {
            parameters.push(from);
            rest = to;
        }
        (parameters, rest)
    }

    pub(crate) fn arity(&self) -> usize {
        self.split(usize::MAX).0.len()
    }

    /// Replaces each head for which `replacement` has a type.
    pub(crate) fn substitute(&self, replacement: &mut impl FnMut(&Head) -> Option<Ty>) -> Ty {
        let replaced = replacement(&self.head);
        let parts = self.arguments.iter().map(|part| with_stack(|| part.substitute(replacement)));
        let arguments = if self.arguments.is_empty() { Arc::default() } else { parts.collect() };
        match replaced {
            Some(head) => head.applied_to(&arguments),
            None => Ty { head: self.head.clone(), arguments },
        }
    }

    /// This type and all within it.
    pub(crate) fn component_types(&self) -> impl Iterator<Item = &Ty> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.arguments.iter().rev());
            Some(next)
        })
    }

    pub(crate) fn has_variables(&self) -> bool {
        self.component_types().any(|part| matches!(part.head, Head::Var(_)))
    }

    /// `level` is 1 left of an arrow and 2 in an argument.
    pub(crate) fn show(&self, level: u8) -> String {
        let all = |level| self.arguments.iter().map(move |part| with_stack(|| part.show(level)));
        let (text, own_level) = match (&self.head, &*self.arguments) {
            (Head::Con(name), [from, to]) if &**name == "->" => {
                (with_stack(|| format!("{} -> {}", from.show(1), to.show(0))), 0)
            }
            (Head::Con(name), [_]) if &**name == "[]" => match all(0).collect::<String>() {
                element if element == "Char" => ("String".into(), 2),
                element => (format!("[{element}]"), 2),
            },
            _ if self.is_tuple() => (format!("({})", all(0).collect::<Vec<_>>().join(", ")), 2),
            (head, arguments) => {
                let name = match head {
                    Head::Con(name) => unqualified(name),
                    Head::Var(name) | Head::Unknown(name) => name,
                    Head::Meta(_) => "_",
                };
                let words: Vec<String> = [name.into()].into_iter().chain(all(2)).collect();
                (words.join(" "), if arguments.is_empty() { 2 } else { 1 })
            }
        };
        if own_level < level { format!("({text})") } else { text }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.show(0))
    }
}

impl Constraint {
    pub(crate) fn prelude(class: &str, ty: Ty) -> Constraint {
        Constraint::on(&format!("Prelude.{class}"), ty)
    }

    pub(crate) fn on(class: &str, ty: Ty) -> Constraint {
        Constraint { class: class.into(), types: vec![ty] }
    }

    pub(crate) fn map(&self, change: impl FnMut(&Ty) -> Ty) -> Constraint {
        Constraint { class: self.class.clone(), types: self.types.iter().map(change).collect() }
    }

    pub(crate) fn component_types(&self) -> impl Iterator<Item = &Ty> {
        self.types.iter().flat_map(Ty::component_types)
    }

    /// With `class` for the name of its class.
    pub(crate) fn show(&self, class: &str) -> String {
        self.types.iter().fold(class.into(), |text, ty| format!("{text} {}", ty.show(2)))
    }

    pub(crate) fn class_name(&self) -> &str {
        unqualified(self.class.trim_start_matches('?'))
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.show(self.class_name()))
    }
}

impl Bindings {
    /// `None` unless `types` are certainly an instance of `patterns`.
    pub(crate) fn matching(patterns: &[Ty], types: &[Ty]) -> Option<Bindings> {
        let mut bindings = Bindings(Vec::new());
        bindings.match_all(patterns, types).then_some(bindings)
    }

    /// A variable that the match has not met becomes an unknown type.
    pub(crate) fn apply(&self, ty: &Ty) -> Ty {
        ty.substitute(&mut |head| match head {
            Head::Var(_) => Some(self.get(head).cloned().unwrap_or_else(|| Ty::unknown("_"))),
            _ => None,
        })
    }

    fn get(&self, variable: &Head) -> Option<&Ty> {
        self.0.iter().find(|(other, _)| other == variable).map(|(_, ty)| ty)
    }

    fn match_all(&mut self, patterns: &[Ty], types: &[Ty]) -> bool {
        patterns.len() == types.len()
            && patterns.iter().zip(types).all(|(pattern, ty)| with_stack(|| self.bind(pattern, ty)))
    }

    fn bind(&mut self, pattern: &Ty, ty: &Ty) -> bool {
        match &pattern.head {
            Head::Con(_) => {
                pattern.head == ty.head && self.match_all(&pattern.arguments, &ty.arguments)
            }
            _ if !pattern.arguments.is_empty() || pattern.is_foreign() => false,
            Head::Unknown(_) => true,
            variable => match self.get(variable) {
                Some(earlier) => earlier == ty,
                None => {
                    self.0.push((variable.clone(), ty.clone()));
                    true
                }
            },
        }
    }
}

pub(super) fn tuple_name(components: usize) -> String {
    format!("({})", ",".repeat(components.saturating_sub(1)))
}

pub(super) fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
