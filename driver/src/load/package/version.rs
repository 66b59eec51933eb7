//! Versions and constraints, with the meaning that the package manager gives them.
//!
//! They look like Cargo's and are not: `1.2.3` is exact, `^0.1.0` allows every `0.x` from there,
//! and a version with a tag, such as `2.0.0-b1`, only meets a bound that has a tag too.

use std::fmt;

use serde::Deserialize;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Version {
    numbers: [u64; 3],
    /// What follows the `-` of a prerelease.
    tag: Option<String>,
}

/// Such as `>= 1.0.0, < 2.0.0 || ^3.1.0`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Constraint {
    text: String,
    /// A version must meet every bound of one of them.
    alternatives: Vec<Vec<(Relation, Version)>>,
}

#[derive(Clone, Copy, Debug)]
enum Relation {
    Exactly,
    Below,
    AtMost,
    Above,
    AtLeast,
    SameMinor,
    SameMajor,
}

/// A sign comes before each shorter one that it starts with.
const SIGNS: [(&str, Relation); 9] = [
    (">=", Relation::AtLeast),
    (">", Relation::Above),
    ("<=", Relation::AtMost),
    ("<", Relation::Below),
    ("~>", Relation::SameMinor),
    ("~", Relation::SameMinor),
    ("^", Relation::SameMajor),
    ("=", Relation::Exactly),
    ("", Relation::Exactly),
];

impl Version {
    pub(super) fn parse(text: &str) -> Option<Version> {
        let (numbers, tag) = match text.split_once('-') {
            Some((_, "")) => return None,
            Some((numbers, tag)) => (numbers, Some(tag.to_owned())),
            None => (text, None),
        };
        let numbers: Option<Vec<u64>> = numbers.split('.').map(number).collect();
        Some(Version { numbers: numbers?.try_into().ok()?, tag })
    }

    // The package manager compares two tags whatever the numbers before them are, and in another
    // order for `<` than for `>`. It decides what a system loads, so these two do the same.
    fn is_below(&self, other: &Version) -> bool {
        let has_lower_tag = match (&self.tag, &other.tag) {
            (Some(own), Some(other)) => match (number(own), number(other)) {
                (Some(own), Some(other)) => own < other,
                (Some(_), None) => true,
                (None, Some(_)) => false,
                (None, None) => (own.len(), own) < (other.len(), other),
            },
            _ => false,
        };
        self.numbers < other.numbers || has_lower_tag
    }

    fn is_above(&self, other: &Version) -> bool {
        let has_higher_tag = other.tag.is_some() && self.tag > other.tag;
        self.numbers > other.numbers || has_higher_tag
    }

    fn meets(&self, relation: Relation, bound: &Version) -> bool {
        if self.tag.is_some() != bound.tag.is_some() {
            return false;
        }
        let is_at_least = self == bound || self.is_above(bound);
        match relation {
            Relation::Exactly => self == bound,
            Relation::Below => self.is_below(bound),
            Relation::AtMost => self == bound || self.is_below(bound),
            Relation::Above => self.is_above(bound),
            Relation::AtLeast => is_at_least,
            Relation::SameMinor => is_at_least && self.numbers[..2] <= bound.numbers[..2],
            Relation::SameMajor => is_at_least && self.numbers[0] <= bound.numbers[0],
        }
    }
}

impl Constraint {
    pub(super) fn allows(&self, version: &Version) -> bool {
        let meets = |(relation, bound): &(Relation, Version)| version.meets(*relation, bound);
        self.alternatives.iter().any(|bounds| bounds.iter().all(meets))
    }
}

impl TryFrom<String> for Constraint {
    type Error = String;

    fn try_from(text: String) -> Result<Constraint, String> {
        let bounds = |alternative: &str| alternative.split(',').map(bound).collect();
        match text.split("||").map(bounds).collect() {
            Some(alternatives) => Ok(Constraint { text: text.trim().into(), alternatives }),
            None => Err(format!("`{text}` is not a constraint such as `>= 1.0.0, < 2.0.0`")),
        }
    }
}

fn bound(text: &str) -> Option<(Relation, Version)> {
    let text = text.trim();
    let (sign, relation) = SIGNS.into_iter().find(|(sign, _)| text.starts_with(sign))?;
    Some((relation, Version::parse(text[sign.len()..].trim_start())?))
}

fn number(digits: &str) -> Option<u64> {
    // `parse` alone would take a `+` too.
    if digits.starts_with('+') { None } else { digits.parse().ok() }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, patch] = self.numbers;
        write!(f, "{major}.{minor}.{patch}")?;
        self.tag.iter().try_for_each(|tag| write!(f, "-{tag}"))
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allowed(constraint: &str) -> Vec<&'static str> {
        let constraint = Constraint::try_from(constraint.to_owned()).unwrap();
        let all = ["0.1.0", "0.3.0", "1.2.3", "1.2.10", "1.3.0", "2.0.0-b1", "2.0.0-b2", "2.0.0"];
        all.into_iter().filter(|it| constraint.allows(&Version::parse(it).unwrap())).collect()
    }

    #[test]
    fn a_bare_version_is_exact() {
        assert_eq!(allowed("1.2.3"), ["1.2.3"]);
        assert_eq!(allowed(" = 1.2.3"), ["1.2.3"]);
    }

    #[test]
    fn a_caret_keeps_the_major_number_even_if_it_is_zero() {
        assert_eq!(allowed("^0.1.0"), ["0.1.0", "0.3.0"]);
        assert_eq!(allowed("^ 1.2.4"), ["1.2.10", "1.3.0"]);
    }

    #[test]
    fn a_tilde_keeps_the_minor_number() {
        assert_eq!(allowed("~1.2.0"), ["1.2.3", "1.2.10"]);
        assert_eq!(allowed("~> 1.2.4"), ["1.2.10"]);
    }

    #[test]
    fn a_comma_binds_tighter_than_an_alternative() {
        assert_eq!(allowed("> 0.1.0, <= 1.2.3 || 2.0.0"), ["0.3.0", "1.2.3", "2.0.0"]);
    }

    #[test]
    fn a_prerelease_only_meets_a_bound_that_is_one() {
        assert_eq!(allowed(">= 1.3.0"), ["1.3.0", "2.0.0"]);
        assert_eq!(allowed(">= 2.0.0-b1"), ["2.0.0-b1", "2.0.0-b2"]);
        assert_eq!(allowed("< 2.0.0-b2"), ["2.0.0-b1"]);
    }

    #[test]
    fn the_forms_of_other_package_managers_are_refused() {
        for text in ["", "*", "1.2", ">= 1.2.x", "1.2.3.4", "1.2.3-", "+1.2.3", ">= 1.0.0 < 2.0.0"]
        {
            assert!(Constraint::try_from(text.to_owned()).is_err(), "{text}");
        }
    }
}
