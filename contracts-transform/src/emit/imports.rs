//! How generated code reaches the Prelude and the set functions, and the imports that this takes.

use super::Emitter;
use crate::meaning::Program;
use crate::names;

pub(crate) const PRELUDE_ALIAS: &str = "Pact'P";
pub(crate) const SET_FUNCTIONS_ALIAS: &str = "Pact'S";

impl<'a> Emitter<'_, 'a> {
    /// The import declarations to add, and the modules among them that the module did not import.
    pub(super) fn imports(&self) -> (Vec<String>, Vec<String>) {
        let (mut imports, mut modules) = (Vec::new(), Vec::new());
        let host = self.program.units[0];
        let mut add = |declaration: String, module: &str| {
            imports.push(declaration);
            let is_imported = host.tree.imports.iter().any(|i| host.text(i.module) == module);
            if module != "Prelude" && !is_imported && !modules.contains(&module.to_string()) {
                modules.push(module.into());
            }
        };
        for unit in &self.program.units[1..] {
            for import in &unit.tree.imports {
                let module = unit.text(import.module);
                let is_at_hand =
                    module == self.program.module || module == "Prelude" && import.alias.is_none();
                if !is_at_hand && !unit.is_obsolete(import) {
                    add(unit.one_line(import.extent), module);
                }
            }
        }
        if self.prelude.get() == Some(&PRELUDE_ALIAS)
            && self.program.qualifier_for("Prelude").is_none()
        {
            add(qualified_import("Prelude", PRELUDE_ALIAS, self.program), "Prelude");
        }
        let module = self.set_functions_module();
        if self.set_functions.get().is_some() && self.program.qualifier_for(module).is_none() {
            add(qualified_import(module, SET_FUNCTIONS_ALIAS, self.program), module);
        }
        // Any import of the Prelude ends the implicit one.
        let names_prelude = |import: &String| import.split(' ').any(|word| word == "Prelude");
        if imports.iter().any(names_prelude) && self.program.has_implicit_prelude() {
            imports.insert(0, "import Prelude".into());
        }
        (imports, modules)
    }

    /// The qualifier of the Prelude. Users hide and redefine its names, so we never go without.
    pub(super) fn prelude(&self) -> &'a str {
        self.prelude.get_or_init(|| self.program.qualifier_for("Prelude").unwrap_or(PRELUDE_ALIAS))
    }

    pub(super) fn set_functions(&self) -> &'a str {
        let qualifier = || self.program.qualifier_for(self.set_functions_module());
        self.set_functions.get_or_init(|| qualifier().unwrap_or(SET_FUNCTIONS_ALIAS))
    }

    fn set_functions_module(&self) -> &'a str {
        let imported = names::SET_FUNCTIONS.into_iter().find(|module| self.program.imports(module));
        imported.unwrap_or(self.request.set_functions)
    }
}

/// The front end warns of a second import of a module, unless that hides something, or nothing.
fn qualified_import(module: &str, alias: &str, program: &Program) -> String {
    let hiding = if program.imports(module) { " hiding ()" } else { "" };
    format!("import qualified {module} as {alias}{hiding}")
}
