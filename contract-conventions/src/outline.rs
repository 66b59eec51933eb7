//! What an explanation needs to know of an operation's source, and FlatCurry does not say.

/// The rules and the variables of one top-level operation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub rules: Vec<Rule>,
    /// The local functions, by name.
    pub locals: Vec<(String, Vec<Rule>)>,
    pub lambdas: Vec<Lambda>,
    /// All its patterns, those of `case` and `where` too.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub place: Place,
    pub patterns: Vec<Pattern>,
    pub guards: Vec<Guard>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guard {
    pub place: Place,
    pub text: String,
}

/// The left side of a rule, or a guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// Its number among those of the outline.
    pub index: usize,
    pub line: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lambda {
    pub parameters: Vec<Pattern>,
    /// The top-level and imported names in its body.
    pub mentions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// `_`, and whatever is not looked into.
    Any,
    /// `name@pattern`; a variable is `name@_`.
    Named(String, Box<Pattern>),
    /// Without its qualifier. Lists, strings and tuples are made of these.
    Constructor(String, Vec<Pattern>),
    /// An integer or a character, as it is written.
    Literal(String),
}

impl Pattern {
    /// The name of the whole.
    pub fn variable(&self) -> Option<&str> {
        match self {
            Pattern::Named(name, _) => Some(name),
            _ => None,
        }
    }

    /// This pattern and all within it.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match next {
                Pattern::Named(_, inner) => pending.push(inner),
                Pattern::Constructor(_, parts) => pending.extend(parts.iter().rev()),
                Pattern::Any | Pattern::Literal(_) => {}
            }
            Some(next)
        })
    }
}
