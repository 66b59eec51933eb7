//! The type declarations of a program.

use std::collections::{BTreeMap, BTreeSet};

use flatcurry_parse::{Constructor, Module, QName, Type, TypeBody, TypeDecl};
use reference::Value;

pub(crate) struct Types<'a>(BTreeMap<QName, &'a TypeDecl>);

impl<'a> Types<'a> {
    pub(crate) fn of(modules: impl IntoIterator<Item = &'a Module>) -> Types<'a> {
        Types(modules.into_iter().flat_map(|it| &it.types).map(|it| (it.name, it)).collect())
    }

    pub(crate) fn constructors(&self, ty: QName) -> &'a [Constructor] {
        self.0.get(&ty).map_or(&[], |declaration| declaration.constructors())
    }

    /// The types of the fields that `constructor` has at the type `ty`.
    pub(crate) fn fields(&self, constructor: &Constructor, ty: &Type) -> Vec<Type> {
        let argument = |variable| {
            let Type::Cons(name, arguments) = ty else { return None };
            let position =
                self.0.get(name)?.parameters.iter().position(|it| it.index == variable)?;
            arguments.get(position).cloned()
        };
        constructor.fields.iter().map(|field| field.substitute(&argument)).collect()
    }

    /// `ty`, and every type that a value of it may hold or return.
    pub(crate) fn within<'t>(&self, ty: &'t Type) -> Vec<&'t Type>
    where
        'a: 't,
    {
        let (mut seen, mut found, mut done) = (BTreeSet::new(), vec![ty], 0);
        while let Some(&next) = found.get(done) {
            match next {
                Type::Cons(name, arguments) => {
                    found.extend(arguments.iter());
                    if seen.insert(*name) {
                        found.extend(self.constructors(*name).iter().flat_map(|it| &it.fields));
                    }
                }
                Type::Func(_, result) => found.push(result),
                _ => {}
            }
            done += 1;
        }
        found
    }

    /// Whether it holds no function and no action, so that it has an instance of `Data`.
    pub(crate) fn is_data(&self, ty: &Type) -> bool {
        self.within(ty).into_iter().all(|part| match part {
            Type::Cons(name, _) => !name.is_prelude("IO"),
            Type::Var(_) => true,
            Type::Func(..) | Type::Forall(..) => false,
        })
    }

    /// Puts back the constructors of newtypes, which a result lacks.
    pub(crate) fn with_newtypes(&self, value: &Value, ty: &Type) -> Value {
        let Type::Cons(name, arguments) = ty else { return value.clone() };
        let rebuild = |constructor: &Constructor, fields: &[Value]| {
            let fields = fields.iter().zip(self.fields(constructor, ty));
            Value::Cons(
                constructor.name,
                fields.map(|(it, ty)| self.with_newtypes(it, &ty)).collect(),
            )
        };
        if let Some(TypeBody::Newtype(constructor)) = self.0.get(name).map(|it| &it.body) {
            return rebuild(constructor, std::slice::from_ref(value));
        }
        match value {
            Value::List(items) => {
                Value::List(items.iter().map(|it| self.with_newtypes(it, &arguments[0])).collect())
            }
            Value::Cons(used, fields) => {
                let constructor = self.constructors(*name).iter().find(|it| it.name == *used);
                constructor.map_or_else(|| value.clone(), |it| rebuild(it, fields))
            }
            _ => value.clone(),
        }
    }
}
