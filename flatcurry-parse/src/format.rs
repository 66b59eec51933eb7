//! The file formats of FlatCurry.

/// One of the grammars that front ends 2.0.0 to 3.1.0 write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.fcy` up to front end 3.0.0. A file with no `Let` or `Free` fits [`Format::TypedLocals`]
    /// too, and is read as this.
    Plain,
    /// `.fcy` from front end 3.1.0 on, where `Let` and `Free` give their variables' types.
    TypedLocals,
    /// `.fint`: no rules. It is a special case of [`Format::Plain`], and is read as that.
    Interface,
    /// `.tfcy`.
    Typed,
    /// `.afcy`, which front end 2.0.0 calls `.tafcy`.
    Annotated,
}

/// How a format spells the constructors that differ among formats.
pub(crate) struct Keywords {
    pub(crate) program: &'static str,
    pub(crate) function: &'static str,
    pub(crate) rule: &'static str,
    pub(crate) external: &'static str,
    pub(crate) var: &'static str,
    pub(crate) lit: &'static str,
    pub(crate) comb: &'static str,
    pub(crate) let_: &'static str,
    pub(crate) free: &'static str,
    pub(crate) or: &'static str,
    pub(crate) case: &'static str,
    pub(crate) typed: &'static str,
    pub(crate) branch: &'static str,
    pub(crate) pattern: &'static str,
    pub(crate) literal_pattern: &'static str,
}

macro_rules! keywords {
    ($prefix:literal, $var:literal) => {
        &Keywords {
            program: concat!($prefix, "Prog"),
            function: concat!($prefix, "Func"),
            rule: concat!($prefix, "Rule"),
            external: concat!($prefix, "External"),
            var: $var,
            lit: concat!($prefix, "Lit"),
            comb: concat!($prefix, "Comb"),
            let_: concat!($prefix, "Let"),
            free: concat!($prefix, "Free"),
            or: concat!($prefix, "Or"),
            case: concat!($prefix, "Case"),
            typed: concat!($prefix, "Typed"),
            branch: concat!($prefix, "Branch"),
            pattern: concat!($prefix, "Pattern"),
            literal_pattern: concat!($prefix, "LPattern"),
        }
    };
}

impl Format {
    pub(crate) fn keywords(self) -> &'static Keywords {
        match self {
            Format::Plain | Format::TypedLocals | Format::Interface => keywords!("", "Var"),
            Format::Typed => keywords!("T", "TVarE"),
            Format::Annotated => keywords!("A", "AVar"),
        }
    }

    /// Whether binders, patterns, variables, literals and calls have types.
    pub(crate) fn types_leaves(self) -> bool {
        matches!(self, Format::Typed | Format::Annotated)
    }

    /// Whether every expression has a type, and every name in a call or pattern.
    pub(crate) fn types_all(self) -> bool {
        self == Format::Annotated
    }
}
