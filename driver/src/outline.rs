//! Where the parts of a module are, for an editor.

use contracts_transform::names::Role;

use crate::{Compilation, CompiledModule, Kind, Place};

/// One of the user's modules.
pub struct Outline {
    pub name: String,
    /// The start of its source, and of its `M_SPEC` if it has one.
    pub files: Vec<Place>,
    /// The name in each import of its source.
    pub imports: Vec<Place>,
    /// In the order of the text.
    pub definitions: Vec<Definition>,
}

/// A top-level operation. Each place is that of a name in the first rule for it.
pub struct Definition {
    pub name: String,
    pub place: Place,
    pub contracts: Vec<(Kind, Place)>,
}

impl Compilation<'_> {
    #[doc(hidden)]
    pub fn outlines(&self) -> Vec<Outline> {
        self.modules().iter().map(outline).collect()
    }
}

fn outline(module: &CompiledModule) -> Outline {
    let source = &module.source;
    let place = |span| source.place(span, "");
    let contract = |(role, span)| match role {
        Role::Pre => Some((Kind::Pre, place(span))),
        Role::Post | Role::Spec => Some((Kind::Post, place(span))),
        _ => None,
    };
    let definition = |it: &contracts_transform::Operation| Definition {
        name: it.name.clone(),
        place: place(it.span),
        contracts: it.contracts.iter().copied().filter_map(contract).collect(),
    };
    Outline {
        name: source.name.clone(),
        files: source.files().map(|file| file.start()).collect(),
        imports: source.file.source.header().imports.iter().map(|it| place(it.span)).collect(),
        definitions: module.checked().operations.iter().map(definition).collect(),
    }
}
