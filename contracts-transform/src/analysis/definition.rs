//! All that a module says of one top-level name.

use crate::diagnostic::Span;
use crate::syntax::{Extent, Rule, Signature, TokenId, Unit};

/// A top-level operation. It has rules or is external, unless the module is wrong.
pub(crate) struct Definition<'a> {
    pub(crate) name: &'a str,
    pub(crate) unit: &'a Unit,
    pub(crate) rules: Vec<(Extent, &'a Rule)>,
    pub(crate) signature: Option<&'a Signature>,
    pub(crate) external: Option<TokenId>,
    /// Where the name stands first.
    pub(crate) first_mention: TokenId,
}

impl Definition<'_> {
    pub(crate) fn is_defined(&self) -> bool {
        !self.rules.is_empty() || self.external.is_some()
    }

    /// The number of parameters of its rules.
    pub(crate) fn rule_arity(&self) -> usize {
        self.rules.first().map_or(0, |(_, rule)| rule.parameters.len())
    }

    /// Its name in its first rule.
    pub(crate) fn span(&self) -> Span {
        let first_rule = self.rules.first().map(|(_, rule)| rule.name.token);
        self.unit.span(first_rule.or(self.external).unwrap_or(self.first_mention))
    }

    /// The tokens in its rules that name something of the module or of an import.
    pub(crate) fn globals(&self) -> impl Iterator<Item = TokenId> {
        self.rules.iter().flat_map(|(extent, _)| self.unit.globals(*extent))
    }

    /// The number of arguments in front of a result type `DET t`.
    pub(crate) fn det_arity(&self) -> Option<usize> {
        self.signature?.ty.body.det_arity(self.unit)
    }

    /// Whether some rule may look at the argument at `index`.
    pub(crate) fn uses_parameter(&self, index: usize) -> bool {
        self.external.is_some()
            || self.rules.iter().any(|(extent, rule)| {
                rule.parameters.get(index).is_none_or(|p| !self.unit.is_ignored(p, *extent))
            })
    }
}
