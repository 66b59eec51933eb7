//! Names that an import must hide, because they exist only through us and would clash.
//!
//! ```text
//! module M (module M, module Base) where
//! import Base hiding (size)     -- must hide Base's size'pact'body too, or M exports two of them
//! ```

use super::program::Program;

impl<'a> Program<'a> {
    /// Fills in [`ImportScope::also_hidden`](super::import::ImportScope::also_hidden).
    pub(super) fn hide_clashing_imports(&mut self) {
        for index in 0..self.imports.len() {
            for name in self.clashing(index) {
                self.imports[index].hide(name);
            }
        }
    }

    fn clashing(&self, index: usize) -> Vec<&'a str> {
        let import = &self.imports[index];
        let Some(summary) = import.summary else { return Vec::new() };
        if !import.can_hide_more() {
            return Vec::new();
        }
        let is_reexported = self.exports_module(import.qualifier);
        // A name from an `M_SPEC` gives way to any other, and to that of an earlier import.
        let gives_way = |name: &str| {
            let mut others = self.imports.iter().enumerate().filter(|(_, it)| it.unqualified);
            let is_offered = others.any(|(position, other)| {
                other.value(name).is_some_and(|value| {
                    Some(&value.module) != summary.values.get(name).map(|own| &own.module)
                        && (!value.is_from_spec || position < index)
                })
            });
            is_offered || is_reexported && self.values.contains_key(name)
        };
        let mut hidden = Vec::new();
        for (name, value) in &summary.values {
            let is_admitted = import.admits(name, value.parent());
            let is_newly_hidden = is_admitted && value.is_from_spec && gives_way(name);
            if is_newly_hidden {
                hidden.push(name.as_str());
            }
            if is_reexported && (is_newly_hidden || !is_admitted) {
                hidden
                    .extend(summary.generated.get(name).into_iter().flatten().map(String::as_str));
            }
        }
        hidden
    }
}
