//! A type checker for annotated FlatCurry. It infers nothing: it holds each annotation to its
//! neighbours and to the declarations, as the Haskell compiler behind KiCS2 would.

mod declarations;
mod instance;
mod rule;

use rustc_hash::FxHashSet;

use crate::ast::{Module, QName, Type, TypeBody, TypeDecl};
use declarations::Declarations;

/// Checks an annotated module: scoping, arities, visibility, unique binders and all annotations.
///
/// `imports` must hold every module whose names occur in `module`, in any format, since only their
/// declarations count. It may hold others, and `module` itself. Each faulty declaration gives one
/// error.
pub fn typecheck(module: &Module, imports: &[&Module]) -> Result<(), Vec<TypeError>> {
    let declarations = Declarations::new(module, imports);
    let types = module.types.iter().map(|decl| (decl.name, check_type(decl, &declarations)));
    let functions = module.functions.iter().map(|f| (f.name, rule::check(f, &declarations)));
    let constructors = module.types.iter().flat_map(TypeDecl::constructors).map(|c| c.name);
    let errors: Vec<TypeError> = misnamed(module, module.types.iter().map(|decl| decl.name))
        .chain(misnamed(module, constructors))
        .chain(misnamed(module, module.functions.iter().map(|function| function.name)))
        .chain(types.chain(functions).filter_map(|(name, result)| Some((name, result.err()?))))
        .map(|(declaration, message)| TypeError { declaration, message })
        .collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The first fault in a declaration.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("ill-typed FlatCurry in `{declaration}`: {message}")]
#[non_exhaustive]
pub struct TypeError {
    pub declaration: QName,
    pub message: String,
}

/// A value, or the message of a [`TypeError`].
type Checked<T = ()> = Result<T, String>;

fn require(holds: bool, message: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(message()) }
}

/// Those of one name space's names that are foreign or declared twice.
fn misnamed(
    module: &Module,
    names: impl Iterator<Item = QName>,
) -> impl Iterator<Item = (QName, String)> {
    let mut seen = FxHashSet::default();
    names.filter_map(move |name| {
        if name.module != module.name {
            Some((name, format!("it is declared in module `{}`", module.name)))
        } else {
            (!seen.insert(name)).then(|| (name, "it is declared twice".into()))
        }
    })
}

fn check_type(decl: &TypeDecl, declarations: &Declarations<'_>) -> Checked {
    let parts: Vec<&Type> = match &decl.body {
        TypeBody::Synonym(ty) => vec![ty],
        _ => decl.constructors().iter().flat_map(|constructor| &constructor.fields).collect(),
    };
    parts.into_iter().try_for_each(|ty| {
        declarations.normal(ty)?;
        let is_parameter = |index| decl.parameters.iter().any(|p| p.index == index);
        require(ty.free_variables().into_iter().all(is_parameter), || {
            format!("`{ty}` has a variable that is no parameter")
        })
    })
}
