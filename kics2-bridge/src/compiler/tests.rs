use std::path::Path;

use super::*;
use crate::{Library, Position};

/// The least that the front end needs, so that each test can start from an empty cache.
const PRELUDE: &str = "module Prelude where
external data Char
data Bool = False | True
class Data a where
  (===) :: a -> a -> Bool
  aValue :: a
failed :: a
failed external
error :: [Char] -> a
error external
apply :: (a -> b) -> a -> b
apply external
";

fn compiler(folder: &Path) -> Compiler {
    let mut system = System::embedded(&Cache::of_user().unwrap(), &|_| ()).unwrap();
    std::fs::write(folder.join("Prelude.curry"), PRELUDE).unwrap();
    std::fs::write(folder.join("Unused.curry"), "not Curry").unwrap();
    system.library = Library::Folders(vec![folder.into()]);
    Compiler::new(system, Cache::at(&folder.join("a $cache; ü")).unwrap()).unwrap()
}

#[test]
fn an_edit_recompiles_importers_only_if_the_interface_changes() {
    let folder = tempfile::tempdir().unwrap();
    let calls = |base: &str| {
        let compiler = compiler(folder.path());
        let base = format!("module Data.Base where\n{base}");
        let program = compiler.program(&[&base, "import Data.Base\ng = f"]).unwrap();
        assert_eq!(program.libraries.iter().map(|it| it.name).collect::<Vec<_>>(), ["Prelude"]);
        assert_eq!(program.sources[1].name, "Main");
        compiler.usage().calls
    };
    assert_eq!(calls("f = True"), 3);
    assert_eq!(calls("f = True"), 0);
    assert_eq!(calls("f = False"), 1);
    assert_eq!(calls("f = 'c'"), 2);
}

#[test]
fn threads_build_a_library_module_once() {
    let folder = tempfile::tempdir().unwrap();
    let compiler = compiler(folder.path());
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| compiler.library("Prelude").unwrap().unwrap());
        }
    });
    assert_eq!(compiler.usage().calls, 1);
}

#[test]
fn errors_have_positions_and_any_characters_and_are_cached() {
    let folder = tempfile::tempdir().unwrap();
    for calls in [2, 0] {
        let compiler = compiler(folder.path());
        let Err(Error::Rejected { module, messages }) =
            compiler.program(&["module Größe where\nfä = öl"])
        else {
            panic!("the module compiles");
        };
        assert_eq!(module, "Größe");
        assert_eq!(messages[0].text, "`öl' is undefined");
        assert_eq!(messages[0].span.unwrap().0, Position { line: 2, column: 6 });
        assert_eq!(compiler.usage().calls, calls);
    }
}

#[test]
fn an_import_that_a_conditional_drops_makes_no_cycle() {
    let folder = tempfile::tempdir().unwrap();
    for (name, condition, import) in [("A", "ifndef", "B"), ("B", "ifdef", "A")] {
        let text = format!(
            "{{-# LANGUAGE CPP #-}}\nmodule {name} where\n#{condition} X\nimport {import}\n#endif\n"
        );
        std::fs::write(folder.path().join(format!("{name}.curry")), text).unwrap();
    }
    let program = compiler(folder.path()).program(&["import B\nimport A"]).unwrap();
    assert_eq!(
        program.libraries.iter().map(|it| it.name).collect::<Vec<_>>(),
        ["Prelude", "B", "A"]
    );
}

#[test]
fn an_update_of_the_library_does_not_show_in_a_compiler_that_has_read_it() {
    let folder = tempfile::tempdir().unwrap();
    let compiler = compiler(folder.path());
    let before = compiler.library_source("Prelude").unwrap();
    std::fs::write(folder.path().join("Prelude.curry"), "not Curry").unwrap();
    assert_eq!(compiler.library_source("Prelude").unwrap(), before);
    assert!(compiler.library("Prelude").is_ok());
}
