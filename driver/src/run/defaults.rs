//! Chooses types for an overloaded goal, as a REPL does, and without another call of the front end.

use std::collections::HashMap;
use std::sync::Arc;

use contracts_transform::names;
use flatcurry_parse::CombKind::FuncCall;
use flatcurry_parse::{Expr, Function, Instances, Kind, Module, QName, Rule, Type};

use crate::Diagnostic;

/// The first that has all the instances is chosen.
const TYPES: &[&str] = &["Int", "Float", "()", "Bool", "Char"];
const TYPE_CONSTRUCTORS: &[&str] = &["IO", "[]", "Maybe"];

/// A `pact'main` with parameters gives its name to one without, which calls it.
pub(crate) fn close_main(
    libraries: &[Arc<Module>],
    sources: &mut [Module],
) -> Result<(), Diagnostic> {
    let is_open = |function: &Function| function.name.name == names::MAIN && function.arity > 0;
    let mut positions = sources.iter().map(|it| it.functions.iter().position(is_open)).enumerate();
    let Some((index, position)) = positions.find_map(|(index, it)| Some((index, it?))) else {
        return Ok(());
    };
    let modules: Vec<&Module> = libraries.iter().map(|it| &**it).chain(&*sources).collect();
    let open_name = QName::new(&sources[index].name, &format!("{}'open", names::MAIN));
    let closed = closed(&sources[index].functions[position], open_name, &Instances::of(&modules))?;
    sources[index].functions[position].name = open_name;
    sources[index].functions.push(closed);
    Ok(())
}

/// The parameters of `open` are dictionaries, and arguments that it ignores.
fn closed(open: &Function, name: QName, instances: &Instances) -> Result<Function, Diagnostic> {
    let chosen = choose_types(open, instances)?;
    let ty = open.ty.strip_forall().substitute(&|var| chosen.get(&var).cloned());
    let (parameters, result) = ty.split_arrows(open.arity);
    let ignored =
        |ty: &Type| Expr::annotated(FuncCall, QName::prelude("failed"), Vec::new(), ty.clone());
    let args = parameters.iter().map(|&ty| instances.dictionary(ty).unwrap_or_else(|| ignored(ty)));
    Ok(Function {
        name: open.name,
        arity: 0,
        visibility: open.visibility,
        ty: result.clone(),
        rule_ty: Some(result.clone()),
        rule: Rule::Defined {
            parameters: Vec::new(),
            body: Expr::annotated(FuncCall, name, args.collect(), result.clone()),
        },
    })
}

fn choose_types(open: &Function, instances: &Instances) -> Result<HashMap<u32, Type>, Diagnostic> {
    let mut constraints = open.ty.split_arrows(open.arity).0;
    constraints.retain(|ty| ty.as_dictionary().is_some());
    let variables = if let Type::Forall(variables, _) = &open.ty { &**variables } else { &[] };
    let mut chosen = HashMap::new();
    for variable in variables {
        let own = constraints.iter().filter(|ty| ty.free_variables().contains(&variable.index));
        let candidates = if variable.kind == Kind::Star { TYPES } else { TYPE_CONSTRUCTORS };
        // A constraint on several variables is looked at once the last of them is chosen.
        let found = candidates.iter().any(|name| {
            chosen.insert(variable.index, Type::prelude(name));
            let mut known = own.clone().map(|ty| ty.substitute(&|var| chosen.get(&var).cloned()));
            known.all(|ty| !ty.free_variables().is_empty() || instances.dictionary(&ty).is_some())
        });
        if !found {
            let classes = own.filter_map(|ty| Some(ty.as_constraint()?.0.name.as_str()));
            let classes = classes.collect::<Vec<_>>().join(", ");
            return Err(Diagnostic::error("the expression has an ambiguous type")
                .note(format!("none of {} is an instance of {classes}", candidates.join(", ")))
                .hint("give it a type, as in `(e :: T)`"));
        }
    }
    Ok(chosen)
}
