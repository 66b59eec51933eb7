//! Tells the counterexample search what each module has in scope, which FlatCurry does not say.

use flatcurry_parse::{QName, Symbol};
use refute::Import;

use crate::CompiledModule;

/// The import declarations of each module that is reported on.
pub(super) fn of(
    modules: &[CompiledModule],
    defines: &[(String, i64)],
) -> Vec<(Symbol, Vec<Import>)> {
    let import = |declared: contracts_transform::Import| {
        let mut import = Import::new(declared.module.as_str().into());
        import.qualified = declared.qualified;
        import.alias = declared.alias;
        import.hiding = declared.hiding || declared.names.is_none();
        import.items = declared.names.unwrap_or_default();
        if let Some(imported) = modules.iter().find(|it| it.name() == declared.module) {
            add_foreign_exports(
                &mut import,
                &String::from_utf8_lossy(imported.compiled().interface()),
            );
        }
        import
    };
    let scope = |module: &CompiledModule| {
        let declared = module.source.file.source.header_with(defines).imports;
        (module.name().into(), declared.into_iter().map(import).collect())
    };
    modules.iter().filter(|module| !module.source.is_dependency).map(scope).collect()
}

/// In an `.icurry` interface, just those declarations have a qualified name that are another
/// module's: `data M.T = A | B {-# HIDING B #-};` and `M.f 1 :: ..;`.
fn add_foreign_exports(import: &mut Import, interface: &str) {
    for declaration in interface.split(";\n").filter(|it| !it.starts_with(' ')) {
        let (shown, hidden) = declaration.split_once("{-# HIDING").unwrap_or((declaration, ""));
        let mut parts = words(shown);
        match parts.next() {
            Some("data" | "newtype") => {
                let Some(ty) = parts.next().and_then(qualified) else { continue };
                let values = parts.filter(|word| words(hidden).all(|it| it != *word));
                import.foreign_types.push(ty);
                import.foreign_values.extend(values.map(|word| QName::new(&ty.module, word)));
            }
            first => import.foreign_values.extend(first.and_then(qualified)),
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "(),{}`".contains(c)).filter(|word| !word.is_empty())
}

fn qualified(word: &str) -> Option<QName> {
    let mut name = word;
    while name.starts_with(char::is_uppercase)
        && let Some((_, rest)) = name.split_once('.')
    {
        name = rest;
    }
    Some(QName::new(word.strip_suffix(name)?.strip_suffix('.')?, name))
}
