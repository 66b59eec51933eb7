//! Fills a [`Program`] from its declarations.

use flatcurry_parse::with_stack;

use super::classes::{Class, Dependency, Derivation};
use super::data_types::DataType;
use super::definition::Definition;
use super::determinism::Determinism;
use super::program::Program;
use super::summary::{TypeInfo, Value, ValueKind};
use super::ty::{Constraint, Head, Scheme, Ty, tuple_name};
use crate::diagnostic::File;
use crate::syntax::{
    self, Data, Decl, DeclKind, Fixity, QualifiedType, TokenId, Type, TypeHead, Unit,
};

/// A synonym with more parts than this counts as unknown: each level can double the size.
const MAX_SYNONYM_SIZE: usize = 200;

impl<'a> Program<'a> {
    pub(super) fn declare(&mut self) {
        let units = self.units.clone();
        let decls =
            || units.iter().flat_map(|unit| unit.tree.decls.iter().map(move |d| (*unit, d)));
        for summary in self.imports.iter().filter_map(|import| import.summary) {
            self.classes.import(&summary.classes);
            self.data_types.import(&summary.data_types);
            for (name, &found) in &summary.uncertain_methods {
                let known = self.uncertain_methods.entry(name.clone()).or_insert(found);
                *known = found.max(*known);
            }
        }
        let mut synonyms = Vec::new();
        for (unit, decl) in decls() {
            let head = match &decl.kind {
                DeclKind::Data(Data { head, .. }) => head,
                DeclKind::Class { head, .. } => &head.body,
                DeclKind::Synonym { head, body } => {
                    synonyms.extend(head.name().map(|name| (unit, unit.name(name), head, body)));
                    continue;
                }
                _ => continue,
            };
            let Some(name) = head.name().map(|name| unit.name(name)) else { continue };
            self.types.insert(name, TypeInfo::Nominal(format!("{}.{name}", self.module)));
        }
        self.declare_synonyms(&synonyms);
        let mut derivations = Vec::new();
        for (unit, decl) in decls() {
            self.declare_values(unit, decl, &mut derivations);
        }
        self.classes.derive(&derivations);
        for (unit, decl) in decls() {
            let DeclKind::Fixity(fixity, operators) = &decl.kind else { continue };
            for operator in operators {
                if let Some(value) = self.values.get_mut(unit.name(operator.token)) {
                    value.fixity = *fixity;
                }
            }
        }
    }

    /// A synonym may use a later one, so each round resolves one more level.
    fn declare_synonyms(&mut self, synonyms: &[(&'a Unit, &'a str, &Type, &Type)]) {
        for (_, name, ..) in synonyms {
            self.types.insert(name, TypeInfo::Synonym(Vec::new(), Ty::unknown(name)));
        }
        for _ in 0..synonyms.len().min(16) {
            let mut changed = false;
            for (unit, name, head, body) in synonyms {
                let parameters = head.arguments.iter().map(|p| unit.one_line(p.extent)).collect();
                let body = Some(self.resolve(unit, body))
                    .filter(|body| body.component_types().count() <= MAX_SYNONYM_SIZE)
                    .unwrap_or_else(|| Ty::unknown(name));
                let info = TypeInfo::Synonym(parameters, body);
                changed |= self.types.insert(name, info.clone()) != Some(info);
            }
            if !changed {
                break;
            }
        }
    }

    fn declare_values(&mut self, unit: &'a Unit, decl: &'a Decl, derived: &mut Vec<Derivation>) {
        match &decl.kind {
            DeclKind::Rule(rule) => {
                self.mention(unit, rule.name.token).rules.push((decl.extent, rule))
            }
            DeclKind::External(names) => {
                for name in names {
                    self.mention(unit, name.token).external = Some(name.token);
                }
            }
            DeclKind::Signature(signature) => {
                let scheme = self.scheme(unit, &signature.ty);
                for name in &signature.names {
                    self.mention(unit, name.token).signature = Some(signature);
                    self.add_value(unit, name.token, ValueKind::Operation, Some(scheme.clone()));
                }
            }
            DeclKind::Data(data) => self.declare_data(unit, data, derived),
            DeclKind::Class { head, dependencies, members } => {
                self.declare_class(unit, head, dependencies, members)
            }
            DeclKind::Instance { head, .. } => {
                let Some(instance) = self.constraint(unit, &head.body) else { return };
                let context: Option<Vec<_>> =
                    head.context.iter().map(|c| self.constraint(unit, c)).collect();
                if let Some(context) = context {
                    self.classes.add_instance(self.module, instance, context);
                }
            }
            _ => {}
        }
    }

    fn mention(&mut self, unit: &'a Unit, token: TokenId) -> &mut Definition<'a> {
        let name = unit.name(token);
        if !self.index.contains_key(name) {
            self.index.insert(name, self.definitions.len());
            self.add_value(unit, token, ValueKind::Operation, None);
            let (rules, signature, external) = (Vec::new(), None, None);
            self.definitions.push(Definition {
                name,
                unit,
                rules,
                signature,
                external,
                first_mention: token,
            });
        }
        &mut self.definitions[self.index[name]]
    }

    fn add_value(
        &mut self,
        unit: &'a Unit,
        name: TokenId,
        kind: ValueKind,
        scheme: Option<Scheme>,
    ) {
        let value = Value {
            module: self.module.into(),
            kind,
            scheme,
            added: Vec::new(),
            fixity: Fixity::DEFAULT,
            determinism: Determinism::Deterministic,
            is_from_spec: unit.file == File::Spec,
            precondition: None,
            inner_copy: None,
        };
        self.values.insert(unit.name(name), value);
    }

    fn declare_data(&mut self, unit: &'a Unit, data: &Data, derived: &mut Vec<Derivation>) {
        let Some(parent) = data.head.name().map(|name| unit.name(name)) else { return };
        let ty = self.resolve(unit, &data.head);
        let plain = |from: Vec<Ty>, to: Ty| {
            Some(Scheme { context: Vec::new(), ty: Ty::function(from, to) })
        };
        let mut all_fields = Vec::new();
        for constructor in &data.constructors {
            let fields: Vec<Ty> =
                constructor.fields.iter().map(|(_, f)| self.resolve(unit, f)).collect();
            for ((label, _), field) in constructor.fields.iter().zip(&fields) {
                if let Some(label) = label {
                    let selector = plain(vec![ty.clone()], field.clone());
                    self.add_value(unit, *label, ValueKind::Field(parent.into()), selector);
                }
            }
            all_fields.extend(fields.iter().cloned());
            let kind = ValueKind::Constructor(parent.into());
            self.add_value(unit, constructor.name, kind, plain(fields, ty.clone()));
        }
        let classes = data.deriving.iter().map(|&class| self.class(unit, class));
        let classes: Vec<String> = classes.chain(["Prelude.Data".into()]).collect();
        let data_type = DataType { fields: all_fields.clone(), derives: classes.clone() };
        self.data_types.add(&format!("{}.{parent}", self.module), data_type);
        derived.push(Derivation { ty, fields: all_fields, classes });
    }

    fn declare_class(
        &mut self,
        unit: &'a Unit,
        head: &QualifiedType,
        dependencies: &[syntax::Dependency],
        members: &[Decl],
    ) {
        let Some(parent) = head.body.name().map(|name| unit.name(name)) else { return };
        let own = self.constraint(unit, &head.body);
        if let Some(own) = &own {
            let position = |&variable: &TokenId| {
                let mut parameters = head.body.arguments.iter();
                parameters
                    .position(|it| it.name().is_some_and(|it| unit.text(it) == unit.text(variable)))
            };
            let by_position = |it: &syntax::Dependency| Dependency {
                from: it.from.iter().filter_map(position).collect(),
                to: it.to.iter().filter_map(position).collect(),
            };
            self.classes.add_class(Class {
                head: own.clone(),
                superclasses: head
                    .context
                    .iter()
                    .filter_map(|c| self.constraint(unit, c))
                    .collect(),
                dependencies: dependencies.iter().map(by_position).collect(),
            });
        }
        for member in members {
            let DeclKind::Signature(signature) = &member.kind else { continue };
            let mut scheme = self.scheme(unit, &signature.ty);
            scheme.context.extend(own.clone());
            for name in &signature.names {
                self.add_value(
                    unit,
                    name.token,
                    ValueKind::Method(parent.into()),
                    Some(scheme.clone()),
                );
            }
        }
    }

    pub(super) fn scheme(&self, unit: &Unit, ty: &QualifiedType) -> Scheme {
        let context = ty.context.iter().filter_map(|c| self.constraint(unit, c)).collect();
        Scheme { context, ty: self.resolve(unit, &ty.body) }
    }

    /// `None` if `applied` does not start with the name of a class.
    pub(crate) fn constraint(&self, unit: &Unit, applied: &Type) -> Option<Constraint> {
        let types = applied.arguments.iter().map(|ty| self.resolve(unit, ty)).collect();
        Some(Constraint { class: self.class(unit, applied.name()?), types })
    }

    fn class(&self, unit: &Unit, name: TokenId) -> String {
        match self.type_info(unit, name) {
            Some(TypeInfo::Nominal(class)) => class.clone(),
            _ => format!("?{}", unit.text(name)),
        }
    }

    fn resolve(&self, unit: &Unit, ty: &Type) -> Ty {
        let arguments: Vec<Ty> =
            with_stack(|| ty.arguments.iter().map(|a| self.resolve(unit, a)).collect());
        let head = match ty.head {
            TypeHead::Arrow => Head::Con("->".into()),
            TypeHead::List => Head::Con("[]".into()),
            TypeHead::Tuple(components) => Head::Con(tuple_name(components).into()),
            TypeHead::Anonymous => Head::Unknown("_".into()),
            TypeHead::Name(name) => match self.type_info(unit, name) {
                Some(TypeInfo::Nominal(id)) => Head::Con(id.as_str().into()),
                Some(TypeInfo::Synonym(parameters, body)) => {
                    match expand(parameters, body, &arguments) {
                        Some(expanded) => return expanded,
                        None => Head::Unknown(unit.text(name).into()),
                    }
                }
                None if unit.text(name).starts_with(char::is_lowercase) => {
                    Head::Var(unit.text(name).into())
                }
                None => Head::Unknown(unit.text(name).into()),
            },
        };
        Ty { head, arguments: arguments.into() }
    }
}

fn expand(parameters: &[String], body: &Ty, arguments: &[Ty]) -> Option<Ty> {
    let (used, further) = arguments.split_at_checked(parameters.len())?;
    let expanded = body.substitute(&mut |head| match head {
        Head::Var(name) => {
            parameters.iter().position(|p| **p == **name).map(|index| used[index].clone())
        }
        _ => None,
    });
    let expanded = expanded.applied_to(further);
    (expanded.component_types().count() <= MAX_SYNONYM_SIZE).then_some(expanded)
}
