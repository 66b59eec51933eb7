//! The field labels and fixities of the user's constructors, which FlatCurry does not record.

use contract_conventions::Constructor;

use crate::analysis::Program;
use crate::syntax::{self, DeclKind, Unit};

pub(crate) fn constructors(program: &Program) -> Vec<Constructor> {
    let mut all = Vec::new();
    for unit in &program.units {
        for decl in &unit.tree.decls {
            let DeclKind::Data(data) = &decl.kind else { continue };
            all.extend(data.constructors.iter().filter_map(|it| describe(program, unit, it)));
        }
    }
    all
}

fn describe(program: &Program, unit: &Unit, declared: &syntax::Constructor) -> Option<Constructor> {
    let labels = declared.fields.iter().filter_map(|(label, _)| *label);
    Some(Constructor {
        name: unit.name(declared.name).into(),
        labels: labels.map(|label| unit.name(label).into()).collect(),
        precedence: program.value(unit, declared.name)?.fixity.precedence,
    })
}
