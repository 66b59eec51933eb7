//! What a module and its imports declare, and types in a form that can be compared.

use rustc_hash::FxHashMap;

use super::{Checked, require};
use crate::ast::{Constructor, Function, Module, QName, Type, TypeBody, TypeDecl, Visibility};

pub(super) struct Declarations<'m> {
    module: &'m Module,
    types: FxHashMap<QName, &'m TypeDecl>,
    constructors: FxHashMap<QName, (&'m TypeDecl, &'m Constructor)>,
    functions: FxHashMap<QName, &'m Function>,
}

/// What a call may know of a function or constructor.
pub(super) struct Signature {
    pub(super) arity: usize,
    pub(super) visibility: Visibility,
    pub(super) ty: Type,
}

impl<'m> Declarations<'m> {
    pub(super) fn new(module: &'m Module, imports: &[&'m Module]) -> Declarations<'m> {
        let others = imports.iter().copied().filter(|import| import.name != module.name);
        let modules = others.chain([module]);
        let types = modules.clone().flat_map(|module| &module.types);
        let constructors = types.clone().flat_map(|decl| {
            decl.constructors()
                .iter()
                .map(move |constructor| (constructor.name, (decl, constructor)))
        });
        Declarations {
            module,
            types: types.map(|decl| (decl.name, decl)).collect(),
            constructors: constructors.collect(),
            functions: modules.flat_map(|module| &module.functions).map(|f| (f.name, f)).collect(),
        }
    }

    pub(super) fn function(&self, name: QName) -> Checked<Signature> {
        let function = self.functions.get(&name).ok_or_else(|| undeclared("function", name))?;
        let ty = function.ty.clone();
        Ok(Signature { arity: function.arity, visibility: function.visibility, ty })
    }

    pub(super) fn constructor(&self, name: QName) -> Checked<Signature> {
        let (decl, constructor) =
            self.constructors.get(&name).ok_or_else(|| undeclared("constructor", name))?;
        let result = Type::cons(decl.name, decl.parameters.iter().map(|p| Type::Var(p.index)));
        let ty = Type::arrows(constructor.fields.iter().cloned(), result);
        Ok(Signature { arity: constructor.fields.len(), visibility: constructor.visibility, ty })
    }

    pub(super) fn require_visible(&self, name: QName, visibility: Visibility) -> Checked {
        if name.module == self.module.name {
            return Ok(());
        }
        require(visibility == Visibility::Public, || format!("`{name}` is private to its module"))?;
        require(name.module == "Prelude" || self.module.imports.contains(&name.module), || {
            format!("the module of `{name}` is not imported")
        })
    }

    /// A type of values without quantifiers and synonyms, and with `Apply` only at unknown heads.
    pub(super) fn normal(&self, ty: &Type) -> Checked<Type> {
        self.normal_with(ty, true, 0)
    }

    /// `saturated` says that `ty` stands where all its arguments are needed.
    fn normal_with(&self, ty: &Type, saturated: bool, synonyms: usize) -> Checked<Type> {
        let part = |ty, saturated| self.normal_with(ty, saturated, synonyms);
        let (name, args) = match ty {
            Type::Var(_) => return Ok(ty.clone()),
            Type::Forall(_, body) => return part(body, saturated),
            Type::Func(from, to) => return Ok(Type::func(part(from, true)?, part(to, true)?)),
            Type::Cons(name, args) => (*name, args),
        };
        let args: Vec<Type> = args.iter().map(|arg| part(arg, false)).collect::<Checked<_>>()?;
        let has_arity = |arity| {
            require(args.len() == arity || (args.len() < arity && !saturated), || {
                format!("`{name}` has {arity} parameters, in `{ty}`")
            })
        };
        if name.is_prelude("Apply") {
            return match &args[..] {
                [head, argument] => Ok(head.clone().apply(argument.clone())),
                _ => Err(format!("`{name}` has 2 parameters, in `{ty}`")),
            };
        } else if name.is_prelude("(->)") {
            has_arity(2)?;
            return Ok(args.into_iter().fold(Type::cons(name, []), Type::apply));
        }
        let decl = self.types.get(&name).ok_or_else(|| undeclared("type", name))?;
        has_arity(decl.parameters.len())?;
        let TypeBody::Synonym(meaning) = &decl.body else { return Ok(Type::cons(name, args)) };
        require(synonyms < self.types.len(), || format!("the synonym `{name}` is recursive"))?;
        let position = |index| decl.parameters.iter().position(|p| p.index == index);
        let expanded = meaning.substitute(&|index| args.get(position(index)?).cloned());
        self.normal_with(&expanded, saturated, synonyms + 1)
    }
}

fn undeclared(what: &str, name: QName) -> String {
    format!("the {what} `{name}` is not declared")
}
