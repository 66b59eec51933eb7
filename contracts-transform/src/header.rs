//! What a module says before its first declaration: pragmas, name and imports.

use crate::diagnostic::{File, Span};
use crate::options::Options;
use crate::pragma::Preprocessor;
use crate::source::Source;
use crate::syntax::{Conditionals, Entity, ImportDecl, Unit};

/// What a build needs to know of a module before it transforms it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    pub name: Option<String>,
    /// Without an import of `Test.Contract` that only the old currypp needed.
    pub imports: Vec<Import>,
    /// Those of a pragma that names currypp.
    pub options: Option<Options>,
    /// The command of a pragma that names another preprocessor.
    pub other_preprocessor: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    pub module: String,
    pub span: Span,
    pub qualified: bool,
    pub alias: Option<String>,
    pub hiding: bool,
    /// The items of its list: `T(A, B)` as `T`, `A` and `B`, and `T(..)` as it stands.
    pub names: Option<Vec<String>>,
}

impl Import {
    fn new(unit: &Unit, import: &ImportDecl) -> Import {
        let item = |entity: &Entity| match *entity {
            Entity::Name(name) | Entity::Module(name) => unit.text(name).into(),
            Entity::WithAllParts(name) => format!("{}(..)", unit.text(name)),
        };
        Import {
            module: unit.text(import.module).into(),
            span: unit.span(import.module),
            qualified: import.qualified,
            alias: import.alias.map(|alias| unit.text(alias).into()),
            hiding: import.hiding,
            names: import.entities.as_ref().map(|entities| entities.iter().map(item).collect()),
        }
    }
}

#[doc(hidden)]
impl Source {
    /// Reads as much of the header as is well formed, with no CPP symbol defined.
    pub fn header(&self) -> Header {
        self.header_with(&[])
    }

    /// Like [`Source::header`], with the CPP symbols that the front end will get.
    pub fn header_with(&self, defines: &[(String, i64)]) -> Header {
        let unit = Unit::header(self, Conditionals::Evaluate(defines));
        let pragma = Preprocessor::of(&unit);
        let imports = unit.tree.imports.iter().filter(|import| !unit.is_obsolete(import));
        Header {
            name: unit.tree.name.map(|name| unit.text(name).into()),
            imports: imports.map(|import| Import::new(&unit, import)).collect(),
            options: pragma.is_currypp().then(|| pragma.options(&unit).unwrap_or_default()),
            other_preprocessor: if pragma.is_currypp() {
                None
            } else {
                pragma.command.map(String::from)
            },
        }
    }

    /// The opening of the first quotation of integrated code, such as ` ``regex`.
    pub fn integrated_code(&self) -> Option<Span> {
        let has_quotes = self.text().contains("``");
        has_quotes
            .then(|| Unit::module(File::Module, self, Conditionals::AllBranches).quotation())?
    }
}
