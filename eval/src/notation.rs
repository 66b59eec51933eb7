//! What `show` knows of a value, and the value itself does not say.

use std::fmt::Display;

use contract_conventions::names::{self, Condition, Role};
use flatcurry_parse::{Module, QName, Type};

use rustc_hash::FxHashMap;

use crate::event::Violation;
use crate::value::{ARGUMENT, Shown, Value};

/// A program's types, fixities and field labels. With them a value prints as a derived `Show`
/// instance would print it, whether it has one or not.
#[derive(Clone, Debug, Default)]
pub struct Notation {
    constructors: FxHashMap<QName, Constructor>,
    /// Of the operations that have a check, and of their observers.
    signatures: FxHashMap<QName, Type>,
}

#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    type_parameters: Vec<u32>,
    fields: Vec<Type>,
    /// Empty unless it is a record's.
    pub(crate) labels: Vec<String>,
    pub(crate) precedence: Option<u8>,
}

impl Notation {
    pub fn new(modules: &[&Module]) -> Notation {
        let mut notation = Notation::default();
        for module in modules {
            notation.add_constructors(module);
            notation.add_signatures(module);
        }
        notation
    }

    /// FlatCurry has neither records nor the fixities of constructors, so the source must tell.
    pub fn add_source(&mut self, module: &str, constructors: &[contract_conventions::Constructor]) {
        for declared in constructors {
            if let Some(known) = self.constructors.get_mut(&QName::new(module, &declared.name)) {
                known.labels.clone_from(&declared.labels);
                known.precedence = Some(declared.precedence);
            }
        }
    }

    pub fn value<'a>(&'a self, value: &'a Value, ty: &'a Type) -> impl Display {
        Shown { value, precedence: 0, ty: Some(ty), notation: self }
    }

    /// The report in currypp's words, but for its last line.
    pub fn violation(&self, Violation { message, arguments, .. }: &Violation) -> String {
        let (condition, types) = match names::parse_violation(message) {
            Some((condition, operation, module)) => {
                let operation = QName::new(module, operation);
                (condition, self.reported_types(condition, operation, arguments.len()))
            }
            None => (Condition::Pre, Vec::new()),
        };
        let words = arguments.iter().enumerate().map(|(index, value)| {
            let is_result = condition == Condition::Post && index + 1 == arguments.len();
            let (lead, precedence) = if is_result { ("-> ", 0) } else { ("", ARGUMENT) };
            let shown = Shown { value, precedence, ty: types.get(index).copied(), notation: self };
            format!("{lead}{shown}")
        });
        match words.collect::<Vec<_>>().join(" ") {
            words if words.is_empty() => message.clone(),
            words => format!("{message} for:\n{words}"),
        }
    }

    /// The values of a violation, each as it would stand alone.
    pub fn reported(
        &self,
        condition: Condition,
        operation: QName,
        values: &[Value],
    ) -> Vec<String> {
        let types = self.reported_types(condition, operation, values.len());
        let shown = |(index, value): (usize, &Value)| {
            Shown { value, precedence: 0, ty: types.get(index).copied(), notation: self }
                .to_string()
        };
        values.iter().enumerate().map(shown).collect()
    }

    /// The types of a constructor's fields, in a value of type `ty`.
    pub fn field_types(&self, constructor: QName, ty: Option<&Type>) -> Vec<Type> {
        let Some(declared) = self.constructor(constructor, ty) else { return Vec::new() };
        let arguments = match ty {
            Some(Type::Cons(_, arguments)) => &arguments[..],
            _ => &[],
        };
        let fields = declared.fields.iter();
        fields.map(|field| field.instantiate(&declared.type_parameters, arguments)).collect()
    }

    /// What an installed system prints need not name the constructor's module, but the type does.
    pub(crate) fn constructor(&self, name: QName, ty: Option<&Type>) -> Option<&Constructor> {
        let beside_type = match ty {
            Some(Type::Cons(ty, _)) => self.constructors.get(&QName { module: ty.module, ..name }),
            _ => None,
        };
        beside_type.or_else(|| self.constructors.get(&name))
    }

    /// Of the `count` values in a report: the arguments, then for a postcondition the result.
    fn reported_types(&self, condition: Condition, operation: QName, count: usize) -> Vec<&Type> {
        let Some(ty) = self.signatures.get(&operation) else { return Vec::new() };
        let arity = count.saturating_sub(usize::from(condition == Condition::Post));
        let (mut types, result) = ty.split_context().1.split_arrows(arity);
        let observer = names::contract_name(&operation.name, Role::Observe);
        types.push(
            match (self.signatures.get(&QName::new(&operation.module, &observer)), result) {
                (Some(observer), _) => observer.split_context().1.split_arrows(1).1,
                (None, Type::Cons(name, returned)) if name.is_prelude("IO") => {
                    returned.first().unwrap_or(result)
                }
                (None, _) => result,
            },
        );
        types
    }

    fn add_constructors(&mut self, module: &Module) {
        for declaration in &module.types {
            for constructor in declaration.constructors() {
                let known = Constructor {
                    type_parameters: declaration.parameters.iter().map(|it| it.index).collect(),
                    fields: constructor.fields.clone(),
                    labels: Vec::new(),
                    precedence: None,
                };
                self.constructors.insert(constructor.name, known);
            }
        }
    }

    fn add_signatures(&mut self, module: &Module) {
        let types: FxHashMap<&str, &Type> =
            module.functions.iter().map(|it| (it.name.name.as_str(), &it.ty)).collect();
        for &name in types.keys() {
            let needed = match (names::contract_of(name), names::body_of(name)) {
                (Some((_, Role::Observe)), _) => name.into(),
                (Some((operation, _)), _) | (None, Some(operation)) => operation,
                (None, None) => continue,
            };
            if let Some(&ty) = types.get(&*needed) {
                self.signatures.insert(QName::new(&module.name, &needed), ty.clone());
            }
        }
    }
}
