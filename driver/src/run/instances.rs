//! Builds dictionaries in FlatCurry, as the front end would for a type that it knew.

use std::collections::HashMap;

use flatcurry_parse::{CombKind, Expr, ExprKind, Function, Module, QName, Type, with_stack};

/// The instances of a program. They are told by their types, since their names vary.
pub(super) struct Instances<'a>(Vec<&'a Function>);

impl<'a> Instances<'a> {
    pub(super) fn of(modules: &[&'a Module]) -> Instances<'a> {
        let functions = modules.iter().flat_map(|module| &module.functions);
        Instances(functions.filter(|function| function.name.name.starts_with("_inst#")).collect())
    }

    /// An annotated expression of type `wanted`, which is that of a dictionary.
    pub(super) fn dictionary(&self, wanted: &Type) -> Option<Expr> {
        let (class, types) = wanted.as_dictionary()?;
        self.0.iter().find_map(|instance| {
            let (context, head) = instance.ty.split_arrows(instance.arity.checked_sub(1)?);
            let (own_class, patterns) = head.as_dictionary()?;
            let mut found = HashMap::new();
            if own_class != class || !all_match(patterns, types, &mut found) {
                return None;
            }
            let context: Vec<Type> =
                context.iter().map(|ty| ty.substitute(&|var| found.get(&var).cloned())).collect();
            let args = context.iter().map(|ty| with_stack(|| self.dictionary(ty)));
            let args = args.collect::<Option<_>>()?;
            Some(call(CombKind::FuncPartCall(1), instance.name, args, wanted.clone()))
        })
    }
}

/// An annotated call of type `ty`, with annotated `args`.
pub(super) fn call(kind: CombKind, name: QName, args: Vec<Expr>, ty: Type) -> Expr {
    let name_ty = Some(Type::arrows(args.iter().filter_map(|it| it.ty.clone()), ty.clone()));
    Expr::new(ExprKind::Comb { kind, name, name_ty, args }, Some(ty))
}

/// The type of the dictionary of a class of the Prelude.
pub(super) fn dictionary_type(class: &str, ty: Type) -> Type {
    Type::func(Type::prelude("()"), Type::cons(QName::prelude(&format!("_Dict#{class}")), [ty]))
}

fn all_match(patterns: &[Type], types: &[Type], found: &mut HashMap<u32, Type>) -> bool {
    patterns.len() == types.len()
        && patterns.iter().zip(types).all(|(pattern, ty)| matches(pattern, ty, found))
}

fn matches(pattern: &Type, ty: &Type, found: &mut HashMap<u32, Type>) -> bool {
    if let (Some((a, b)), Some((c, d))) = (pattern.as_func(), ty.as_func()) {
        return matches(a, c, found) && matches(b, d, found);
    }
    match (pattern, ty) {
        (Type::Var(var), _) => found.entry(*var).or_insert_with(|| ty.clone()) == ty,
        (Type::Cons(a, patterns), Type::Cons(b, types)) => {
            a == b && all_match(patterns, types, found)
        }
        _ => false,
    }
}
