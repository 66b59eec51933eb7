//! The one definition of contract names, of the names that we generate, and of the violation message.
//!
//! Every generated name has `pact'` at its start or after a prime, and no user's name may.

use std::borrow::Cow;
use std::fmt::Write;

use flatcurry_parse::mangling;
pub use flatcurry_parse::mangling::{is_operator, is_symbol};

/// What every generated name contains.
pub const MARK: &str = "pact'";
/// What comes before a property's name in that of its claim.
pub const CLAIM: &str = "pact'claim'";
/// The operation that holds the expression given to `--eval`.
pub const MAIN: &str = "pact'main";
/// `pact'audit :: Bool -> String -> a -> a`, which only emitted FlatCurry declares.
pub const AUDIT: &str = "pact'audit";
/// The last line of every violation report.
pub const ABORTED: &str = "Execution aborted due to contract violation!";
/// The names that the module of set functions has had, the newest first.
pub const SET_FUNCTIONS: [&str; 3] =
    ["Control.Search.SetFunctions", "Control.SetFunctions", "SetFunctions"];
/// The modules with which a report on PAKCS or KiCS2 shows values.
pub const REPORTING_MODULES: [&str; 2] = ["System.IO.Unsafe", "System.Environment"];

const VIOLATED: &str = "pact'violated";
const AT: &str = "pact'at";
const BODY: &str = "'pact'body";
const RULES: &str = "'pact'rules";
const HELPER: &str = "'in'SPEC";
pub const DEFAULT: &str = "'default";

/// The part that a definition plays for the operation that it is named after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Pre,
    Post,
    Spec,
    Observe,
}

/// The half of a check that can be violated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    Pre,
    Post,
}

/// Why contracts call a copy of an operation, which has fewer checks than the operation itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CopyKind {
    /// It checks no invariant of a type.
    Inner,
    /// Neither does it check a contract that would lead back to the caller.
    Cyclic,
}

impl CopyKind {
    fn prefix(self) -> &'static str {
        match self {
            CopyKind::Inner => "pact'inner'",
            CopyKind::Cyclic => "pact'cyclic'",
        }
    }
}

impl Role {
    pub const ALL: [Role; 4] = [Role::Pre, Role::Post, Role::Spec, Role::Observe];

    pub fn suffix(self) -> &'static str {
        match self {
            Role::Pre => "'pre",
            Role::Post => "'post",
            Role::Spec => "'spec",
            Role::Observe => "'post'observe",
        }
    }

    /// The half of the check that calls it.
    pub fn condition(self) -> Condition {
        if self == Role::Pre { Condition::Pre } else { Condition::Post }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Role::Pre => "precondition",
            Role::Post => "postcondition",
            Role::Spec => "specification",
            Role::Observe => "observer",
        }
    }
}

/// `fac'pre` for `fac`, `op_x2121'pre` for `!!`.
pub fn contract_name(operation: &str, role: Role) -> String {
    format!("{}{}", stem(operation), role.suffix())
}

/// The operation and role that `name` spells, if it is the name of a contract.
pub fn contract_of(name: &str) -> Option<(Cow<'_, str>, Role)> {
    Role::ALL.into_iter().find_map(|role| Some((strip(name, role.suffix())?, role)))
}

/// The name that the user's rules have once `operation` is a wrapper: the unchecked entry.
pub fn body_name(operation: &str) -> String {
    format!("{}{BODY}", stem(operation))
}

/// The operation whose unchecked entry `name` is.
pub fn body_of(name: &str) -> Option<Cow<'_, str>> {
    strip(name, BODY)
}

pub fn copy_name(operation: &str, kind: CopyKind) -> String {
    format!("{}{}", kind.prefix(), stem(operation))
}

/// The operation that `name` is a copy of. Without checks, the two have the same values.
pub fn original_of(name: &str) -> Option<Cow<'_, str>> {
    let mut kinds = [CopyKind::Inner, CopyKind::Cyclic].into_iter();
    kinds.find_map(|kind| name.strip_prefix(kind.prefix())).map(operation_of_stem)
}

/// The name that a helper in `M_SPEC` gets if `M` has its own. It does not count as generated, for
/// the helper is an operation like any other.
pub fn helper_name(name: &str) -> String {
    format!("{name}{HELPER}")
}

/// What the user calls an operation that may be a copy or a renamed helper.
pub fn written_name(operation: &str) -> Cow<'_, str> {
    let original = original_of(operation).unwrap_or(operation.into());
    if original.contains(HELPER) { original.replace(HELPER, "").into() } else { original }
}

/// The name of the user's rules in an operation that has a default rule or a `DET` type.
pub fn rules_name(operation: &str) -> String {
    format!("{}{RULES}", stem(operation))
}

pub fn is_rules(name: &str) -> bool {
    name.ends_with(RULES)
}

pub fn default_name(operation: &str) -> String {
    format!("{}{DEFAULT}", stem(operation))
}

/// The operation whose default rule `name` is.
pub fn default_of(name: &str) -> Option<Cow<'_, str>> {
    strip(name, DEFAULT)
}

/// `pact'violated :: String -> a -> String -> b` as `module` calls it. The module is part of the
/// name, or no module could re-export two others that have contracts.
pub fn violated_name(module: &str) -> String {
    in_module(VIOLATED, module)
}

pub fn is_violated(name: &str) -> bool {
    is_helper(name, VIOLATED)
}

/// `pact'at :: Int -> a -> a`, the position mark, as `module` calls it.
pub fn at_name(module: &str) -> String {
    in_module(AT, module)
}

pub fn is_at(name: &str) -> bool {
    is_helper(name, AT)
}

/// Whether we made this name, or the front end lifted it out of a function that we named.
pub fn is_generated(name: &str) -> bool {
    name.contains("'pact'") || is_helper_name(name)
}

/// Whether this is a top-level helper of ours. A user's `pact'pre` or `pact'` only looks like one.
fn is_helper_name(name: &str) -> bool {
    mangling::top_level_name(name).strip_prefix(MARK).is_some_and(|rest| {
        rest.starts_with(char::is_alphabetic)
            && !rest.starts_with("pact'")
            && !["pre", "post", "spec", "post'observe", "default"].contains(&rest)
    })
}

/// The top-level operation or method, as the user named it, that a FlatCurry function comes from:
/// `f` for `f'pact'body.go.86`, `show` for `_impl#show#Prelude.Show#M.T._#lambda2`. Our helpers
/// and the front end's dictionaries have none.
pub fn user_name(flat_name: &str) -> Option<Cow<'_, str>> {
    if let Some(method) = mangling::enclosing_method(flat_name) {
        return Some(method.into());
    }
    if mangling::is_of_a_class(flat_name) || is_helper_name(flat_name) {
        return None;
    }
    let name = mangling::top_level_name(flat_name);
    Some(match name.find("'pact'") {
        Some(end) => operation_of_stem(&name[..end]),
        None => default_of(name).unwrap_or(name.into()),
    })
}

/// The local function, as the user named it, that the front end lifted: `go` for `f.go.86`.
pub fn local_name(flat_name: &str) -> Option<&str> {
    mangling::local_name(flat_name).filter(|local| !is_generated(local))
}

/// The start of a violation report, in the words that users' scripts match.
pub fn violation_message(condition: Condition, operation: &str, module: &str, line: u32) -> String {
    let condition = match condition {
        Condition::Pre => "Precondition",
        Condition::Post => "Postcondition",
    };
    format!("{condition} of '{operation}' (module {module}, line {line}) violated")
}

/// The condition, operation and module that a violation report starts with.
pub fn parse_violation(report: &str) -> Option<(Condition, &str, &str)> {
    let (condition, rest) = match report.split_once("condition of '")? {
        ("Pre", rest) => (Condition::Pre, rest),
        ("Post", rest) => (Condition::Post, rest),
        _ => return None,
    };
    let (operation, rest) = rest.split_once("' (module ")?;
    Some((condition, operation, rest.split_once(',')?.0))
}

/// An identifier that stands for `operation` in front of a suffix.
pub fn stem(operation: &str) -> Cow<'_, str> {
    if !is_operator(operation) {
        return operation.into();
    }
    let mut stem = String::from("op_x");
    for byte in operation.bytes() {
        let _ = write!(stem, "{byte:02X}");
    }
    stem.into()
}

pub fn in_module(helper: &str, module: &str) -> String {
    let legal = |c: char| if c.is_alphanumeric() || c == '_' { c } else { '\'' };
    format!("{helper}'{}", module.chars().map(legal).collect::<String>())
}

fn operation_of_stem(stem: &str) -> Cow<'_, str> {
    let decode = |digits: &str| -> Option<String> {
        let pairs = digits.as_bytes().chunks(2);
        let code = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
        pairs.map(|pair| code(pair).map(char::from).filter(|&c| is_symbol(c))).collect()
    };
    match stem.strip_prefix("op_x").and_then(decode) {
        Some(operator) if !operator.is_empty() => operator.into(),
        _ => stem.into(),
    }
}

fn strip<'a>(name: &'a str, suffix: &str) -> Option<Cow<'a, str>> {
    // A lifted local function such as `f.g'pre.3` never ends in a suffix.
    name.strip_suffix(suffix).filter(|stem| !stem.is_empty()).map(operation_of_stem)
}

fn is_helper(name: &str, helper: &str) -> bool {
    name.strip_prefix(helper)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('\'') && !rest.contains('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contract_names_round_trip() {
        for operation in ["fac", "f'", "!!", "<+>", "op_xy", "op_x41"] {
            for role in Role::ALL {
                let name = contract_name(operation, role);
                assert_eq!(contract_of(&name), Some((operation.into(), role)));
            }
            assert_eq!(body_of(&body_name(operation)).as_deref(), Some(operation));
        }
        assert_eq!(contract_name("!!", Role::Pre), "op_x2121'pre");
        assert_eq!(contract_of("op_x2b2b'post"), Some(("++".into(), Role::Post)));
    }

    #[test]
    fn flat_names_lead_back_to_the_users() {
        for (flat, user) in [
            ("f", Some("f")),
            ("f'pact'body.go.86", Some("f")),
            ("op_x2B2B'pact'body._#lambda3", Some("++")),
            ("<.>._#lambda3", Some("<.>")),
            ("<.", Some("<.")),
            ("f'default", Some("f")),
            ("_impl#==#Prelude.Eq#M.T", Some("==")),
            ("_impl#show#Prelude.Show#M.T#._#lambda2", Some("show")),
            ("_inst#Prelude.Eq#M.T", None),
            ("pact'main._#lambda1", None),
            ("pact'pact'body", Some("pact")),
            ("compact'pre", Some("compact'pre")),
        ] {
            assert_eq!(user_name(flat).as_deref(), user, "{flat}");
        }
        assert!(!["compact'", "impact'pre", "pact'post"].into_iter().any(is_generated));
        assert_eq!(local_name("f'pact'body.go.86"), Some("go"));
        assert!(is_violated(&violated_name("A.B")) && !is_violated("pact'violated'A.go.3"));
    }

    #[test]
    fn copies_and_helpers_lead_back_to_the_users_names() {
        for operation in ["rev", "++"] {
            for kind in [CopyKind::Inner, CopyKind::Cyclic] {
                let copy = copy_name(operation, kind);
                assert_eq!((written_name(&copy), user_name(&copy)), (operation.into(), None));
            }
        }
        assert_eq!(written_name(&contract_name(&helper_name("aux"), Role::Pre)), "aux'pre");
    }

    #[test]
    fn messages_round_trip() {
        let message = violation_message(Condition::Post, "f'", "A.B", 3);
        assert_eq!(message, "Postcondition of 'f'' (module A.B, line 3) violated");
        assert_eq!(parse_violation(&message), Some((Condition::Post, "f'", "A.B")));
    }
}
