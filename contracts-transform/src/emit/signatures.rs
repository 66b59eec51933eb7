//! Signatures: copies for generated operations, and the constraints that the plan adds.

use rustc_hash::FxHashSet;

use super::Emitter;
use crate::analysis::{Constraint, Definition, Ty};
use crate::newer_syntax;
use crate::syntax::{Extent, QualifiedType, Signature, TokenKind};

impl<'a> Emitter<'_, 'a> {
    /// Gives `name` the type of `operation`, if that has a signature.
    pub(super) fn copy_signature(&mut self, operation: &Definition<'a>, name: &str) {
        if let Some(Signature { ty, .. }) = operation.signature {
            let (context, body) =
                (self.context(operation, ty), operation.unit.one_line(ty.body.extent));
            self.append(format!("{name} :: {context}{body}"));
        }
    }

    /// Like `copy_signature`, with the result of the rules in a list. The front end must infer a
    /// type whose parameters a synonym hides.
    pub(super) fn copy_signature_boxed(&mut self, operation: &Definition<'a>, name: &str) {
        let Some(Signature { ty, .. }) = operation.signature else { return };
        let (mut text, mut rest) = (self.context(operation, ty), &ty.body);
        for _ in 0..operation.rule_arity() {
            let Some((parameter, result)) = rest.as_function() else { return };
            text += &format!("{} -> ", operation.unit.one_line(parameter.extent));
            rest = result;
        }
        self.append(format!("{name} :: {text}[{}]", operation.unit.one_line(rest.extent)));
    }

    /// With its arrow, or empty.
    fn context(&self, operation: &Definition<'a>, ty: &QualifiedType) -> String {
        let declared = ty.context.iter().map(|constraint| {
            let text = operation.unit.one_line(constraint.extent);
            // The extent of a lone constraint takes in the parentheses of the context.
            text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(&text).into()
        });
        let constraints: Vec<String> =
            self.added(operation.name).into_iter().chain(declared).collect();
        match constraints.as_slice() {
            [] => String::new(),
            [only] => format!("{only} => "),
            _ => format!("({}) => ", constraints.join(", ")),
        }
    }

    fn added(&self, operation: &str) -> Vec<String> {
        let spell = |constraint: &Constraint| {
            let class = &constraint.class;
            let class = self.program.spell_class(class).unwrap_or_else(|| {
                match class.strip_prefix("Prelude.") {
                    Some(name) => format!("{}.{name}", self.prelude()),
                    None => class.clone(),
                }
            });
            constraint.show(&class)
        };
        self.program
            .values
            .get(operation)
            .into_iter()
            .flat_map(|value| &value.added)
            .map(spell)
            .collect()
    }

    /// A constraint with several types may come from an import that has the extensions for it.
    pub(super) fn extensions_for_constraints(&self) -> Vec<&'static str> {
        let added = || self.program.values.values().flat_map(|value| &value.added);
        let mut needed = Vec::new();
        if added().any(|it| it.types.len() > 1) {
            needed.extend(newer_syntax::for_multiple_parameters(self.program.units[0]));
        }
        if !added().flat_map(|it| &it.types).all(Ty::is_variable) {
            needed.push(newer_syntax::FLEXIBLE_CONTEXTS);
        }
        needed
    }

    /// A signature of several names is split, so that the others keep their type.
    pub(super) fn add_constraints(&mut self) {
        let program = self.program;
        let mut done = FxHashSet::default();
        for definition in &program.definitions {
            let (Some(Signature { names, ty }), unit) = (definition.signature, definition.unit)
            else {
                continue;
            };
            if self.added(definition.name).is_empty() || !done.insert((unit.file, ty.extent)) {
                continue;
            }
            let Some((last, others)) = names.split_last() else { continue };
            for name in others {
                let Some(other) = program.definition(unit.name(name.token)) else { continue };
                let own =
                    format!(" :: {}{};", self.context(other, ty), unit.one_line(ty.body.extent));
                self.edits(unit).replace(name.extent.last + 1, own);
            }
            let added = self.added(unit.name(last.token));
            let (list, first) = (added.join(", "), ty.extent.first);
            match ty.context.as_slice() {
                _ if added.is_empty() => {}
                [] if first == ty.body.extent.first && added.len() == 1 => {
                    self.edits(unit).prefix(first, format!("{list} => "))
                }
                [] if first == ty.body.extent.first => {
                    self.edits(unit).prefix(first, format!("({list}) => "))
                }
                [] => self.edits(unit).wrap(Extent::of(first), "", list),
                [only] if unit.tokens[first].kind != TokenKind::Fixed("(") => {
                    self.edits(unit).wrap(only.extent, format!("({list}, "), ")")
                }
                _ => self.edits(unit).wrap(Extent::of(first), "", list + ", "),
            }
        }
    }
}
