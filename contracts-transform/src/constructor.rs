//! What printing needs to know of the user's constructors, and FlatCurry does not say.

use crate::meaning::Program;
use crate::syntax::{self, DeclKind, Unit};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constructor {
    pub name: String,
    /// Empty unless it is a record's.
    pub labels: Vec<String>,
    /// That of its fixity, declared or not.
    pub precedence: u8,
}

impl Constructor {
    pub(crate) fn all(program: &Program) -> Vec<Constructor> {
        let mut all = Vec::new();
        for unit in &program.units {
            for decl in &unit.tree.decls {
                let DeclKind::Data(data) = &decl.kind else { continue };
                all.extend(data.constructors.iter().filter_map(|it| Self::new(program, unit, it)));
            }
        }
        all
    }

    fn new(program: &Program, unit: &Unit, declared: &syntax::Constructor) -> Option<Constructor> {
        let labels = declared.fields.iter().filter_map(|(label, _)| *label);
        Some(Constructor {
            name: unit.name(declared.name).into(),
            labels: labels.map(|label| unit.name(label).into()).collect(),
            precedence: program.value(unit, declared.name)?.fixity.precedence,
        })
    }
}
