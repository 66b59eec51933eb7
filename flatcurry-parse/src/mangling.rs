//! The names that the front end makes up. Nothing else in the workspace spells them.
//!
//! | in the source of `M` | in FlatCurry |
//! | --- | --- |
//! | `class C a` | the type and constructor `_Dict#C` |
//! | the default of its method `m` | `_def#m#M.C` |
//! | `instance C T` | `_inst#M.C#M.T`, a function from `()` to the dictionary |
//! | its method `m` | `_impl#m#M.C#M.T` |
//! | a local function `go` of `f` | `f.go.86` |
//! | a lambda, a `case` or a pattern selector in `f` | `f._#lambda3` and the like |
//!
//! Front end 3 spells an instance's type otherwise (`M.T#0##`), so instances are found by their
//! types: see [`Instances`](crate::Instances).

use crate::ast::QName;

const DICTIONARY: &str = "_Dict#";
const INSTANCE: &str = "_inst#";
const IMPLEMENTATION: &str = "_impl#";
const DEFAULT: &str = "_def#";

/// `M._Dict#C` for the class `M.C`.
pub fn dictionary_of(class: QName) -> QName {
    QName::new(&class.module, &format!("{DICTIONARY}{}", class.name))
}

/// The class `M.C`, if `name` is the type or the constructor `M._Dict#C`.
pub fn class_of(name: QName) -> Option<QName> {
    Some(QName::new(&name.module, name.name.strip_prefix(DICTIONARY)?))
}

pub fn is_dictionary(name: &str) -> bool {
    name.starts_with(DICTIONARY)
}

/// Whether this function builds the dictionary of an instance.
pub fn is_instance(name: &str) -> bool {
    name.starts_with(INSTANCE)
}

/// The function that holds the default of `method`. Every method of a class has one.
pub fn default_method(class: QName, method: &str) -> QName {
    QName::new(&class.module, &format!("{DEFAULT}{method}#{class}"))
}

/// The class and the method, if `name` is an instance's method itself and not lifted out of one.
pub fn implemented_method(name: &str) -> Option<(QName, QName)> {
    if is_lifted(name) {
        return None;
    }
    let (method, rest) = split_method(name.strip_prefix(IMPLEMENTATION)?)?;
    let (module, class) = rest.split('#').next()?.rsplit_once('.')?;
    Some((QName::new(module, class), QName::new(module, method)))
}

/// The method whose implementation or default `name` is, or is lifted out of.
pub fn enclosing_method(name: &str) -> Option<&str> {
    let rest = name.strip_prefix(IMPLEMENTATION).or(name.strip_prefix(DEFAULT))?;
    Some(split_method(rest)?.0)
}

/// Whether this name belongs to the translation of classes. No name in a source starts so.
pub fn is_of_a_class(name: &str) -> bool {
    name.starts_with('_')
}

/// Whether the front end made this function from a lambda, a pattern or a local definition.
pub fn is_lifted(name: &str) -> bool {
    name.contains("._#") || without_number(name).is_some()
}

/// The local function that `name` was in the source: `go` for `f.go.86`.
pub fn local_name(name: &str) -> Option<&str> {
    let (_, local) = without_number(name)?.rsplit_once('.')?;
    (!local.is_empty() && !local.contains('#')).then_some(local)
}

/// The top-level function that `name` is, or is lifted out of: `<.>` for `<.>._#lambda3`.
pub fn top_level_name(name: &str) -> &str {
    let leading = leading_name(name);
    // An operator's characters run on into the dot that ends it.
    if leading.len() < name.len() { leading.strip_suffix('.').unwrap_or(leading) } else { name }
}

/// Whether `name` is made of symbols, like `++`.
pub fn is_operator(name: &str) -> bool {
    name.starts_with(is_symbol)
}

pub fn is_symbol(c: char) -> bool {
    "~!@#$%^&*+-=<>:?./|\\".contains(c)
}

/// The number of components, if `name` is `(,)`, `(,,)` or the like.
pub fn tuple_size(name: QName) -> Option<usize> {
    (name.module == "Prelude" && name.name.starts_with("(,")).then(|| name.name.len() - 1)
}

/// `f.go` for `f.go.86`.
fn without_number(name: &str) -> Option<&str> {
    let (path, number) = name.rsplit_once('.')?;
    (!number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())).then_some(path)
}

/// `<#>` and `M.C#M.T` for `<#>#M.C#M.T`.
fn split_method(text: &str) -> Option<(&str, &str)> {
    let leading = leading_name(text);
    let method = if is_operator(text) { leading.strip_suffix('#')? } else { leading };
    Some((method, text[method.len()..].strip_prefix('#')?))
}

fn leading_name(text: &str) -> &str {
    let symbolic = is_operator(text);
    &text[..text.find(|c| is_symbol(c) != symbolic).unwrap_or(text.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn methods_are_found_in_the_names_of_every_front_end() {
        let class = QName::new("A.B", "C");
        for (name, method) in [("_impl#m#A.B.C#M.T", "m"), ("_impl#<#>#A.B.C#[]#0##", "<#>")] {
            assert_eq!(implemented_method(name), Some((class, QName::new("A.B", method))));
            let lambda = format!("{name}._#lambda2");
            assert_eq!(implemented_method(&lambda), None);
            assert_eq!(enclosing_method(&lambda), Some(method));
        }
        assert_eq!(enclosing_method(&default_method(class, "==").name), Some("=="));
        assert_eq!(class_of(dictionary_of(class)), Some(class));
    }

    #[test]
    fn lifted_functions_lead_back_to_the_source() {
        assert_eq!((top_level_name("f.go.86"), local_name("f.go.86")), ("f", Some("go")));
        assert_eq!((top_level_name("<.>._#lambda3"), local_name("<.>._#lambda3")), ("<.>", None));
        assert_eq!(top_level_name("<."), "<.");
        assert!(is_lifted("f.go.86") && is_lifted("f._#selFP2#x") && !is_lifted("."));
    }
}
