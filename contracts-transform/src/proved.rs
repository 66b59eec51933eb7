//! The checks that the checked source may leave out, because the verifier has proved them.
//!
//! This is trusted code. A verdict is about a label in FlatCurry, and here it is carried over to a
//! token. Where it is not certain which token a label stands for, all that it may stand for must be
//! proved.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use flatcurry_parse::{Label, QName};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checked::Checked;
use crate::diagnostic::File;
use crate::emit::Mark;
use crate::locate::{Site, SiteKind};
use crate::source::Source;
use crate::syntax::{Conditionals, TokenKind, Unit};

/// What is proved in one text, with nothing of the check left behind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proved {
    /// By the operation's name.
    pub postconditions: BTreeSet<String>,
    /// Where the called name starts in [`Source::plain_text`], with its parenthesis or backquote.
    pub calls: BTreeSet<usize>,
}

/// The verdict on one call in the FlatCurry of a checked module.
pub struct CallVerdict {
    pub label: Label,
    pub callee: QName,
    pub is_proved: bool,
}

impl Checked {
    /// For [`Proved::calls`], if the source was plain. `sites` is what [`Checked::locate`] gave, and
    /// `verdicts` are those on all calls of the module.
    #[doc(hidden)]
    pub fn proved_calls(
        &self,
        sites: &[(Label, Site)],
        verdicts: &[CallVerdict],
    ) -> BTreeSet<usize> {
        let sites: FxHashMap<Label, &Site> =
            sites.iter().map(|(label, site)| (*label, site)).collect();
        // The front end may copy a call, and the copies share their label.
        let mut all_copies_proved: FxHashMap<Label, bool> = FxHashMap::default();
        // By caller and callee. A call that has no site may be anywhere.
        let mut unproved: FxHashSet<(Option<&str>, &str)> = FxHashSet::default();
        for CallVerdict { label, callee, is_proved } in verdicts {
            let callee = callee.name.as_str();
            let site = sites.get(label).filter(|site| callee_of(site) == Some(callee));
            if site.is_some() {
                *all_copies_proved.entry(*label).or_insert(true) &= is_proved;
            }
            if !is_proved {
                unproved.insert((site.map(|site| site.caller.as_str()), callee));
            }
        }

        let labelled_by_order = self.labelled_by_order();
        let mut proved = BTreeSet::new();
        for (label, site) in sites {
            let (caller, Some(callee)) = (site.caller.as_str(), callee_of(site)) else { continue };
            let may_be_unproved = labelled_by_order.contains(&(caller, callee))
                && (unproved.contains(&(Some(caller), callee))
                    || unproved.contains(&(None, callee)));
            if all_copies_proved.get(&label) == Some(&true) && !may_be_unproved {
                proved.insert(site.span.start);
            }
        }
        proved
    }

    /// The callers and callees between which some call has no mark to itself. Such a call gets its
    /// label by its order among the others, which the front end need not keep.
    fn labelled_by_order(&self) -> FxHashSet<(&str, &str)> {
        let mut unmarked: FxHashMap<usize, &Site> = self.marks.sites.iter().enumerate().collect();
        for mark in &self.marks.marks {
            if let Mark::Call(site) = mark {
                unmarked.remove(site);
            }
        }
        unmarked
            .values()
            .filter_map(|site| Some((site.caller.as_str(), callee_of(site)?)))
            .collect()
    }
}

fn callee_of(site: &Site) -> Option<&str> {
    match &site.kind {
        SiteKind::Call { operation, .. } => Some(operation),
        _ => None,
    }
}

#[doc(hidden)]
impl Source {
    /// Whether it has a `~`, which `curry-pact` honours, and front ends before 3.1.0 may drop.
    pub fn has_lazy_patterns(&self) -> bool {
        let unit = Unit::module(File::Module, self, Conditionals::AllBranches);
        unit.tokens.iter().any(|token| token.kind == TokenKind::Fixed("~"))
    }
}

/// The form in which it passes between processes. The last line shows that none is missing.
impl fmt::Display for Proved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.postconditions.iter().try_for_each(|operation| writeln!(f, "post {operation}"))?;
        self.calls.iter().try_for_each(|offset| writeln!(f, "call {offset}"))?;
        writeln!(f, "end")
    }
}

impl FromStr for Proved {
    type Err = ();

    fn from_str(text: &str) -> Result<Proved, ()> {
        let mut proved = Proved::default();
        for line in text.strip_suffix("end\n").ok_or(())?.lines() {
            match line.split_once(' ') {
                Some(("post", operation)) => proved.postconditions.insert(operation.into()),
                Some(("call", offset)) => proved.calls.insert(offset.parse().map_err(drop)?),
                _ => return Err(()),
            };
        }
        Ok(proved)
    }
}
