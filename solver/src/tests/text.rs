//! Reading SMT-LIB text.

use crate::Sexp;

#[test]
fn lets_are_expanded() {
    let expand = |text: &str| Sexp::parse(text)?.without_lets().map(|value| value.to_string());
    let nested = "(let ((a!1 (C 1 N)) (b 2)) (let ((b (C b a!1))) (P b |x y|)))";
    assert_eq!(expand(nested).unwrap(), "(P (C 2 (C 1 N)) |x y|)");
    let doubling = format!("{}a{}", "(let ((a (P a a))) ".repeat(60), ")".repeat(60));
    for refused in [&doubling, &"(".repeat(100_000), "(a", ")", "(let (a) a)", "|a"] {
        assert_eq!(expand(refused), None);
    }
}

#[test]
fn a_constructor_may_name_its_sort() {
    for (text, arity) in [("C", 0), ("(as C T)", 0), ("(C 1 2)", 2), ("((as C T) 1)", 1)] {
        let value = Sexp::parse(text).unwrap();
        let (name, arguments) = value.application().unwrap();
        assert_eq!((name, arguments.len()), ("C", arity));
    }
}
