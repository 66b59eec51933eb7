//! Classes with several parameters, which front end 3 has and front end 2 has not.

use contracts_transform::{Request, transform};

use crate::{describe, source, transformed};

const CLASSES: &str = "{-# LANGUAGE FunctionalDependencies, FlexibleInstances #-}
module Classes where
class Constant a | -> a where constant :: a
class Convert a b where convert :: a -> b
class Convert a b => Exact a b where exactly :: a -> b -> Bool
class Holds c e | c -> e where contents :: c -> [e]
instance Holds [e] e where contents = id
instance Convert a b => Convert [a] [b] where convert = map convert
instance Convert Int Bool where convert = (> 0)
";

/// The signature of `f` in the checked text, after any pragma that has been added.
fn signature(declarations: &str) -> String {
    let classes = transformed(CLASSES, |_| {}).expect("the classes are valid");
    assert_eq!(classes.unparsed, None);
    let text = source(&format!("import Classes\n{declarations}"));
    let mut request = Request::new("Main", &text);
    request.imports.push(&classes.summary);
    let checked = transform(&request).expect("the module is valid").text;
    let pragmas = checked.split("import").next().unwrap_or_default();
    format!(
        "{pragmas}{}",
        checked
            .lines()
            .map(str::trim)
            .find(|line| line.starts_with("f ::"))
            .expect("it has a signature")
    )
}

#[test]
fn a_constraint_with_several_types_is_added() {
    let pragma = "{-# LANGUAGE MultiParamTypeClasses #-}";
    assert_eq!(
        signature("f'post x r = exactly x r\nf :: a -> b\nf _ = failed"),
        format!("{pragma} f :: Exact a b => a -> b")
    );
    assert_eq!(
        signature("f'post xs r = null (convert xs ++ r)\nf :: [a] -> [b]\nf _ = []"),
        format!("{pragma} f :: Convert a b => [a] -> [b]")
    );
    assert_eq!(
        signature("f'pre x = convert x\nf :: a -> a\nf x = x"),
        format!("{pragma} {{-# LANGUAGE FlexibleContexts #-}} f :: Convert a Bool => a -> a")
    );
}

#[test]
fn none_is_added_that_a_superclass_or_an_instance_gives() {
    let implied = "f :: Exact a b => a -> b";
    assert_eq!(
        signature(&format!("f'post x r = null [r, convert x]\n{implied}\nf = convert")),
        implied
    );
    let by_instance = "f :: Int -> a -> a";
    assert_eq!(signature(&format!("f'pre n _ = convert n\n{by_instance}\nf _ x = x")), by_instance);
}

#[test]
fn a_functional_dependency_fixes_the_type_that_needs_a_class() {
    let pre = "f'pre c = contents c /= []";
    assert_eq!(
        signature(&format!("{pre}\nf :: Holds c e => c -> e\nf = head . contents")),
        "f :: (Eq e, Holds c e) => c -> e"
    );
    assert_eq!(signature(&format!("{pre}\nf :: [a] -> a\nf = head")), "f :: Eq a => [a] -> a");
}

#[test]
fn what_front_end_2_lacks_is_named() {
    let error = |text: &str| {
        let error = transformed(text, |_| {}).unwrap().needs_newer_front_end;
        describe(text, error.as_slice())
    };
    let report = [
        CLASSES,
        "{-# OPTIONS_FRONTEND -XFlexibleContexts #-}",
        "class Convert a b",
        "class Constant a | -> a",
        "class C a\ninstance C [Int]",
        "class C a\ninstance C String",
        "class C a\ninstance C a",
    ];
    insta::assert_snapshot!(report.map(error).concat());
    assert_eq!(
        error("class C a\ninstance C [a]\ninstance C (a -> b)\ninstance C Int\ninstance C (_, _)"),
        ""
    );
}
