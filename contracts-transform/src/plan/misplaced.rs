//! Contracts, default rules and `DET` where they have no effect. None may be ignored in silence.

use super::attachment::Attachment;
use crate::analysis::Program;
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::syntax::{Decl, DeclKind, Expr, ExprKind, Node, TokenId, Unit, Use};

/// Errors for contracts and default rules, and warnings for `DET` and for what may be a slip.
pub(super) fn find(program: &Program, options: &Options) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for &unit in &program.units {
        for top_level in &unit.tree.decls {
            let nested = Nested { program, options, unit, top_level };
            Node::Group(std::slice::from_ref(top_level)).each_child(&mut |child| {
                child.walk(&mut |node| {
                    if let Node::Group(decls) = node {
                        found.extend(nested.in_group(decls));
                    }
                })
            });
            found.extend(nested.in_data_type(top_level));
            if options.default_rules {
                found.extend(det_synonym_warning(unit, top_level));
            }
        }
    }
    found
}

/// Looks at the declarations inside one top-level declaration.
struct Nested<'n, 'a> {
    program: &'n Program<'a>,
    options: &'n Options,
    unit: &'a Unit,
    top_level: &'a Decl,
}

impl Nested<'_, '_> {
    /// `decls` are those of one `let` or `where`, or of a class or an instance.
    fn in_group(&self, decls: &[Decl]) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let mut seen = Vec::new();
        for token in decls.iter().flat_map(declared_names) {
            let name = self.unit.name(token);
            if let Some(attachment) = Attachment::of(name, self.options)
                && !seen.contains(&name)
            {
                seen.push(name);
                found.extend(self.judge(&attachment, token, decls));
            }
        }
        if self.options.default_rules {
            found.extend(decls.iter().filter_map(|decl| det_warning(self.unit, decl)));
        }
        found
    }

    /// A variable such as `size'pre` that is used may well be a plain value. One that nothing uses
    /// can only have been meant as a contract.
    fn judge(&self, attachment: &Attachment, token: TokenId, decls: &[Decl]) -> Option<Diagnostic> {
        let (unit, operation) = (self.unit, attachment.operation.as_str());
        let is_function = |name| decls.iter().any(|decl| self.is_function(decl, name));
        let is_local = |it: TokenId| unit.uses[it] == Use::Binds && unit.name(it) == operation;
        let exists = self.top_level.extent.tokens().any(is_local)
            || self.program.values.contains_key(operation)
            || self.program.imported_value(None, operation).is_some();
        let is_used = self.is_referred_to(token, decls);
        if is_function(operation) || exists && (is_function(unit.name(token)) || !is_used) {
            return Some(not_at_top_level(attachment, unit, token));
        }
        let is_method = unit.uses[token] == Use::Other;
        if is_used || is_method {
            return None;
        }
        let message = format!("`{}` has no effect", unit.name(token));
        let hint = format!("a {} and its operation must stand at the top level", attachment.noun());
        Some(Diagnostic::warning(message, unit.span(token)).with_hint(hint))
    }

    /// Whether `decl` declares `name`, and that takes arguments there or where it is used.
    fn is_function(&self, decl: &Decl, name: &str) -> bool {
        let unit = self.unit;
        let Some(token) = declared_names(decl).find(|&it| unit.name(it) == name) else {
            return false;
        };
        let mut is_applied = false;
        Node::Group(std::slice::from_ref(self.top_level)).walk(&mut |node| {
            if let Node::Expr(Expr { kind: ExprKind::Apply(head, _), .. }) = node {
                is_applied |= unit.uses[head.extent.first] == Use::Local(unit.binder(token));
            }
        });
        is_applied || takes_arguments(decl)
    }

    /// Its own rules and signature do not count.
    fn is_referred_to(&self, token: TokenId, decls: &[Decl]) -> bool {
        let (unit, binder) = (self.unit, self.unit.binder(token));
        let mut others =
            self.top_level.extent.tokens().filter(|&it| unit.uses[it] == Use::Local(binder));
        let is_own = |decl: &&Decl| declared_names(decl).any(|it| unit.binder(it) == binder);
        others.any(|it| !decls.iter().filter(is_own).any(|decl| decl.extent.tokens().contains(&it)))
    }

    /// A field or a constructor that is named like a contract of an operation.
    fn in_data_type(&self, decl: &Decl) -> Vec<Diagnostic> {
        let DeclKind::Data(data) = &decl.kind else { return Vec::new() };
        let mut errors = Vec::new();
        for constructor in &data.constructors {
            let labels = constructor
                .fields
                .iter()
                .filter_map(|(label, _)| Some(((*label)?, "record field")));
            for (token, what) in labels.chain([(constructor.name, "constructor")]) {
                let name = self.unit.name(token);
                let Some(attachment) = Attachment::of(name, self.options) else { continue };
                let Some(operation) = self.program.definition(&attachment.operation) else {
                    continue;
                };
                let noun = attachment.noun();
                let message =
                    format!("the {what} `{name}` cannot be the {noun} of `{}`", operation.name);
                let error = Diagnostic::error(message, self.unit.span(token))
                    .with_label("it would have no effect here")
                    .with_related(operation.span(), format!("`{}` is defined here", operation.name))
                    .with_hint(format!(
                        "rename it, and define any {noun} by rules at the top level"
                    ));
                errors.push(error);
            }
        }
        errors
    }
}

/// The names that a rule or a signature is about, or that a pattern binds at its top.
fn declared_names(decl: &Decl) -> impl Iterator<Item = TokenId> {
    let tokens: Vec<TokenId> = match &decl.kind {
        DeclKind::Rule(rule) => vec![rule.name.token],
        DeclKind::Signature(signature) => signature.names.iter().map(|name| name.token).collect(),
        DeclKind::Pattern(pattern, _) => {
            let mut names = Vec::new();
            Node::Expr(pattern).walk(&mut |node| {
                if let Node::Expr(part) = node
                    && let ExprKind::Name(name) = part.kind
                {
                    names.push(name.token);
                }
            });
            names
        }
        _ => Vec::new(),
    };
    tokens.into_iter()
}

fn takes_arguments(decl: &Decl) -> bool {
    match &decl.kind {
        DeclKind::Rule(rule) => {
            let mut results = rule.rhs.results.iter().map(|(_, result)| result.without_parens());
            !rule.parameters.is_empty() || results.any(|it| matches!(it.kind, ExprKind::Lambda(..)))
        }
        DeclKind::Signature(signature) => signature.ty.body.as_function().is_some(),
        _ => false,
    }
}

fn not_at_top_level(attachment: &Attachment, unit: &Unit, name: TokenId) -> Diagnostic {
    let (noun, operation) = (attachment.noun(), &attachment.operation);
    let message = format!("the {noun} `{}` is not at the top level", unit.name(name));
    Diagnostic::error(message, unit.span(name))
        .with_label("it would have no effect here")
        .with_hint(format!("make both it and `{operation}` top-level operations, or rename it"))
}

fn det_warning(unit: &Unit, decl: &Decl) -> Option<Diagnostic> {
    let DeclKind::Signature(signature) = &decl.kind else { return None };
    signature.ty.body.det_arity(unit)?;
    let message = "`DET` has an effect only on a top-level operation";
    let warning = Diagnostic::warning(message, unit.span_of(decl.extent));
    Some(warning.with_label("this keeps all its values"))
}

fn det_synonym_warning(unit: &Unit, decl: &Decl) -> Option<Diagnostic> {
    let DeclKind::Synonym { body, .. } = &decl.kind else { return None };
    body.det_arity(unit)?;
    let warning =
        Diagnostic::warning("`DET` has no effect in a type synonym", unit.span_of(body.extent));
    Some(warning.with_hint("write it in the signature of each operation"))
}
