//! The scan of a module's pragmas, name and imports.

use contracts_transform::Options;

use crate::{quote, source};

#[test]
fn names_and_imports() {
    let text = "{- module Old -} module A.B (f, T(..)) where\nimport qualified C as D (x, T(..), U(V))\n\
                import Test.Contract\n#if __PAKCS__ >= 304\nimport E hiding ((+))\n#endif\nf = ``sql";
    let header = source(text).header_with(&[("__PAKCS__".into(), 310)]);
    assert_eq!(header.name.as_deref(), Some("A.B"));
    let [c, e] = &header.imports[..] else { panic!("{header:?}") };
    assert_eq!(quote(text, c.span), "2:18 `C`");
    assert_eq!((c.qualified, c.alias.as_deref()), (true, Some("D")));
    assert_eq!(c.names.as_deref().unwrap(), ["x", "T(..)", "U", "V"]);
    assert!(e.hiding && e.module == "E");
    assert_eq!(source(text).header().imports.len(), 1);
    assert_eq!(quote(text, source(text).integrated_code().unwrap()), "7:5 ```sql`");
    assert_eq!(source("f = \"``sql\" -- ``html").integrated_code(), None);
}

#[test]
fn pragmas() {
    let options = |pragma: &str| source(&format!("{{-# {pragma} #-}}\nf = 1")).header().options;
    assert_eq!(options("OPTIONS_FRONTEND -F --pgmF=currypp"), Some(Options::default()));
    assert_eq!(options("OPTIONS_FRONTEND -F --pgmF=cpp --optF=-t"), None);
    assert_eq!(options("OPTIONS_KICS2 -F --pgmF=currypp"), None);
    assert_eq!(
        options("options_cymake -F --pgmF /opt/bin/currypp\n  --optF=contracts --optF -t"),
        Options::parse(["contracts", "-t"]).ok()
    );
    let only_contracts = Options::parse(["contracts", "-v0", "specscheme"]).unwrap();
    assert!(only_contracts.contracts && !only_contracts.default_rules);
    assert_eq!(Options::parse(["-e", "contract"]), Err("contract"));
}
