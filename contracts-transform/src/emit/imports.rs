//! How generated code reaches the libraries, and the imports that this takes.

use super::Emitter;
use crate::analysis::Program;
use crate::names;
use crate::syntax::Extent;

pub(crate) const PRELUDE_ALIAS: &str = "Pact'P";
pub(crate) const SET_FUNCTIONS_ALIAS: &str = "Pact'S";
pub(super) const UNSAFE_IO: Library =
    Library { module: names::REPORTING_MODULES[0], alias: "Pact'U" };
pub(super) const ENVIRONMENT: Library =
    Library { module: names::REPORTING_MODULES[1], alias: "Pact'E" };

#[derive(Clone, Copy)]
pub(super) struct Library<'a> {
    module: &'a str,
    /// Its qualifier, unless the module has one that will do.
    alias: &'static str,
}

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
        for (module, alias) in self.needed_imports.take() {
            if self.program.qualifier_for(module).is_none() {
                add(qualified_import(module, &alias, self.program), module);
            }
        }
        // Any import of the Prelude ends the implicit one.
        let names_prelude = |import: &String| import.split(' ').any(|word| word == "Prelude");
        if imports.iter().any(names_prelude) && self.program.has_implicit_prelude() {
            imports.insert(0, "import Prelude".into());
        }
        (imports, modules)
    }

    pub(super) fn hide_imports(&mut self) {
        let (program, host) = (self.program, self.program.units[0]);
        for (import, names) in program.hidden_imports() {
            let spell = |name: &&str| {
                if names::is_operator(name) { format!("({name})") } else { name.to_string() }
            };
            let list = names.iter().map(spell).collect::<Vec<_>>().join(", ");
            let last = Extent::of(import.extent.last);
            match import.entities.as_deref() {
                None => self.edits(host).wrap(last, "", format!(" hiding ({list})")),
                Some([]) => self.edits(host).wrap(last, list, ""),
                Some(_) => self.edits(host).wrap(last, format!(", {list}"), ""),
            }
        }
    }

    /// Users hide and redefine the names of libraries, so generated code qualifies them all.
    pub(super) fn qualifier(&self, library: Library<'a>) -> &'a str {
        self.import_as(library.module, library.alias).unwrap_or(library.alias)
    }

    /// For one of the user's modules, which its own import may take only a part of.
    pub(super) fn qualifier_of_import(&self, module: &'a str) -> String {
        let alias = names::in_module("Pact'M", module);
        self.import_as(module, &alias).map_or(alias, String::from)
    }

    /// Returns the qualifier that the module already has for all of `module`, if there is one.
    fn import_as(&self, module: &'a str, alias: &str) -> Option<&'a str> {
        let mut needed = self.needed_imports.borrow_mut();
        if needed.iter().all(|(known, _)| *known != module) {
            needed.push((module, alias.into()));
        }
        self.program.qualifier_for(module)
    }

    pub(super) fn prelude(&self) -> &'a str {
        self.qualifier(Library { module: "Prelude", alias: PRELUDE_ALIAS })
    }

    pub(super) fn set_functions(&self) -> &'a str {
        let imported = names::SET_FUNCTIONS.into_iter().find(|module| self.program.imports(module));
        let module = imported.unwrap_or(self.request.set_functions);
        self.qualifier(Library { module, alias: SET_FUNCTIONS_ALIAS })
    }
}

/// The front end warns of a second import of a module, unless that has a `hiding` list.
fn qualified_import(module: &str, alias: &str, program: &Program) -> String {
    let hiding = if program.imports(module) { " hiding ()" } else { "" };
    format!("import qualified {module} as {alias}{hiding}")
}
