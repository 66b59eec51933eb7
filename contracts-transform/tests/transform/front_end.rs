//! Our output through the real front end: it compiles, marks leave no trace, and errors lead back.

use contracts_transform::{Checked, Request, SiteKind, names, transform};
use flatcurry_parse::{ExprKind, Module, typecheck};
use kics2_bridge::{Error, Library, flatcurry_of};

use crate::{describe, quote, read, source, transformed};

/// The module without its marks, and a line for each label: its place, and the node that has it.
fn located(text: &str, checked: &Checked) -> (Module, String) {
    let mut program =
        flatcurry_of(&[&checked.text]).unwrap_or_else(|e| panic!("{e}\n{}", checked.text));
    let mut module = program.sources.remove(0);
    let mut sites = checked.locate(&mut module);
    let libraries: Vec<&Module> = program.libraries.iter().map(|library| &**library).collect();
    assert!(typecheck(&module, &libraries).is_ok());
    assert!(!module.to_string().contains("pact'at"));

    sites.sort_by_key(|(_, site)| site.span);
    let nodes =
        || module.functions.iter().filter_map(|f| f.body()).flat_map(|body| body.descendants());
    let lines = sites.iter().map(|(label, site)| {
        let node = nodes().find(|node| node.label == Some(*label)).expect("the label is in use");
        let what = match &site.kind {
            SiteKind::Call { operation, .. } => {
                assert!(
                    matches!(node.kind, ExprKind::Comb { name, .. } if name.name == **operation)
                );
                node.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
            }
            SiteKind::Conjunct => "conjunct".into(),
        };
        format!("{} in {}: {what}\n", quote(text, site.span), site.caller)
    });
    let lines = lines.collect();
    (module, lines)
}

/// Marks must change neither the functions, nor their arities, nor which calls are saturated.
fn skeleton(module: &Module) -> Vec<String> {
    let describe = |function: &flatcurry_parse::Function| {
        let mut calls: Vec<String> =
            (function.body().into_iter().flat_map(|body| body.descendants()))
                .filter_map(|node| match &node.kind {
                    ExprKind::Comb { kind, name, .. } if !name.name.contains('.') => {
                        Some(format!("{name} {kind:?}"))
                    }
                    _ => None,
                })
                .collect();
        calls.sort();
        format!("{:?}/{} {calls:?}", names::user_name(&function.name.name), function.arity)
    };
    let mut functions: Vec<String> = module.functions.iter().map(describe).collect();
    functions.sort();
    functions
}

#[test]
fn sources_compile_and_are_located() {
    insta::glob!("sources/*.curry", |path| {
        let text = read(path);
        let (_, places) = located(&text, &transformed(&text, |_| {}).unwrap());
        insta::assert_snapshot!(format!("{text}\n===== places =====\n{places}"));
    });
}

#[test]
fn without_marks_calls_are_matched_in_order() {
    let text = include_str!("sources/Places.curry");
    let (marked, _) = located(text, &transformed(text, |_| {}).unwrap());
    let (plain, places) = located(text, &transformed(text, |r| r.marks = false).unwrap());
    assert_eq!(skeleton(&marked), skeleton(&plain));
    assert!(places.contains("`nat (nat 1)` in nested: Main.nat (Main.nat 1)\n"), "{places}");
    assert!(places.contains("`nat 1` in nested: Main.nat 1\n"), "{places}");
}

/// Real code has more kinds of layout than any example: every rule is renamed, every call marked.
#[test]
fn a_library_with_contracts_everywhere_compiles() {
    let text = Library::Embedded.source("Data.List").unwrap().unwrap();
    let mut text = text.replace("module Data.List", "module Lists");
    for operation in transformed(&text, |_| {}).unwrap().operations {
        let name = names::contract_name(&operation.name, names::Role::Pre);
        text += &format!("{name}{} = True\n", " _".repeat(operation.arity));
    }
    let (_, places) = located(&text, &transformed(&text, |_| {}).unwrap());
    assert!(places.lines().filter(|line| !line.ends_with("conjunct")).count() > 30, "{places}");
}

#[test]
fn an_expression_may_have_any_layout() {
    let text = "module Main () where\n  secret :: Int\n  secret = 2";
    let expression = "let a = secret -- two\n    b = case a of 1 -> x\n                  _ -> 3\nin do\nprint a\nprint b where x = 1";
    let module = source(text);
    let mut request = Request::new("Main", &module);
    request.marks = true;
    request.main = Some(expression);
    let checked = transform(&request).unwrap();
    let (module, _) = located(text, &checked);
    let main = module.functions.iter().find(|function| function.name.name == names::MAIN).unwrap();
    assert_eq!(main.visibility, flatcurry_parse::Visibility::Public);

    request.main = Some("(1 +\n  ]");
    let error = &transform(&request).unwrap_err()[0];
    assert_eq!(
        describe("(1 +\n  ]", std::slice::from_ref(error)),
        "Error: syntax error: expected an expression, found `]`\n  at 2:3 `]`\n"
    );
}

#[test]
fn imports_lend_their_contracts_types_and_instances() {
    let texts = [
        "module Base (Coin(..), pay, toss) where\ndata Coin = Head | Tail deriving (Eq, Show)\n\
         pay'pre :: Int -> Bool\npay'pre n = n > 0\npay :: Int -> Int\npay n = n\n\
         toss :: Coin\ntoss = Head ? Tail",
        "module Middle (Purse, pay, toss) where\nimport Base\ntype Purse = [Coin]",
        "import qualified Middle as M\ncount'pre :: M.Purse -> Bool\ncount'pre = not . null\n\
         count :: M.Purse -> Int\ncount p = M.pay (length p)\nflip'spec = M.toss\nflip = M.toss",
    ];
    let mut modules: Vec<Checked> = Vec::new();
    for text in texts.map(source) {
        let mut request = Request::new("Main", &text);
        request.marks = true;
        request.shows_values = true;
        request.imports.extend(modules.last().map(|last| &last.summary));
        modules.push(transform(&request).unwrap());
    }
    let main = &modules[2];
    assert!(main.text.contains("showsPrec 11 x'1"), "a purse can be shown:\n{}", main.text);
    assert_eq!(main.added_imports[0], names::SET_FUNCTIONS[0], "a toss is not deterministic");
    let mut program =
        flatcurry_of(&modules.iter().map(|m| m.text.as_str()).collect::<Vec<_>>()).unwrap();
    let sites = main.locate(&mut program.sources[2]);
    let pay = SiteKind::Call { module: "Base".into(), operation: "pay".into() };
    let call = sites.iter().find(|(_, site)| site.kind == pay).unwrap();
    assert_eq!(quote(texts[2], call.1.span), "5:11 `M.pay (length p)`");
}

#[test]
fn errors_of_the_front_end_are_explained() {
    let explain = |text: &str| {
        let checked = transformed(text, |request| request.marks = false).unwrap();
        let Err(Error::Rejected { messages, .. }) = flatcurry_of(&[&checked.text]) else {
            panic!("this compiles:\n{}", checked.text)
        };
        let (start, _) = messages[0].span.expect("the error has a place");
        let explained = checked.explain(start.line, start.column, &messages[0].text);
        format!("{text}\n{}", describe(text, &[explained]))
    };
    let report = [
        "f'pre n = n > 0\nf :: Int -> Int\nf n = n + missing",
        "f'pre n = n > 0\nf :: Int -> Int\nf\tn =\tnot n",
        "op_x2B2B'pre _ _ = True\n(++) :: Int -> Int -> Int\n0 ++ _ = 1\n(++) n = id",
        "data T = T\nf'spec, f :: T -> T\nf'spec = id\nf = id",
        "import Data.Either\nf'pre _ = True\nf'post _ r = isLeft r\nf :: Int -> Int\nf n = n",
        "f'pre n = n > 0\nf n = n − 1",
        "f :: Int -> Int\nf 0 = 1\nf'default _ = 'x'",
        "f'pre xs = sum xs > 0\nf xs = xs",
        "main = forM_ \"ab\" print",
        "f'pre xs = lenght xs > 0\nf xs = xs",
        "(++)'pre _ _ = True",
        "main = do\n  if True\n  then print 1\n  else print 2",
        "f :: Integer -> Int\nf n = n",
        "data Colour = Red\nf :: Int -> Color\nf _ = Red",
        "f'spec, f :: Functor t => t a -> t a\nf'spec = id\nf = id",
        "f'pre x = x == x\nf :: a -> Int\nf _ = 1\ndata W a = W a\n\
         instance Show (W a) where show (W x) = show (f x)",
    ];
    let report = report.map(explain).join("\n");
    assert!(!report.contains("pact'") && !report.contains("x'1"), "{report}");
    insta::assert_snapshot!(report);
}

#[test]
fn imports_are_added_and_dropped_in_any_layout() {
    let rules = "f :: Int -> Int; f 0 = 1; f'default _ = 2";
    for text in [
        rules.into(),
        format!("{{-# LANGUAGE CPP #-}}\n#ifdef NEVER\n\nimport Gone\n#endif\n{rules}"),
        format!("module Main where {rules}"),
        format!("import Data.List; import Test.Contract; {rules}"),
        format!("import Test.Contract\n{rules}"),
        format!("import Data.List\nimport Test.Contract\n{rules}"),
        format!("import Test.Contract; import Prelude ()\nimport Prelude hiding (head)\n{rules}"),
        format!("module Main where {{ import Test.Contract\n\n; {rules} }}"),
        format!("module Main where import Data.List\n{{- a\n\n-}}\n                  {rules}"),
    ] {
        let checked = transformed(&text, |_| {}).unwrap();
        assert!(!checked.text.contains("Test.Contract"), "{}", checked.text);
        located(&text, &checked);
    }
}
