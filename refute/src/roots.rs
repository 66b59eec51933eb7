//! The functions at which searches enter the program.

use flatcurry_parse::{
    Binder, CombKind, Expr, ExprKind, Function, Module, QName, Rule, Visibility,
};
use indexmap::IndexSet;

use crate::scope::Scope;
use crate::signature::Signature;

/// The module of the functions that are made for searches.
pub(crate) const MODULE: &str = "pact'refute";

/// The functions that a search may call.
#[derive(Default)]
pub(crate) struct Roots {
    names: IndexSet<QName>,
    /// Overloaded functions with their dictionaries filled in, so that those are resolved once.
    instances: Vec<Function>,
}

impl Roots {
    /// The root that is `function` at the types of `signature`, if it has the instances for them.
    pub(crate) fn add(
        &mut self,
        function: &Function,
        signature: &Signature,
        scope: &Scope<'_>,
    ) -> Option<QName> {
        if signature.constraints.is_empty() {
            self.names.insert(function.name);
            return Some(function.name);
        }
        let dictionaries = signature.constraints.iter().map(|it| scope.dictionary(it));
        let mut args: Vec<Expr> = dictionaries.collect::<Option<_>>()?;
        let ty = signature.after(0);
        let name = QName::new(MODULE, &format!("{} :: {ty}", function.name));
        if self.names.insert(name) {
            let indices = 1..=signature.parameters.len() as u32;
            args.extend(indices.clone().map(|index| Expr::new(ExprKind::Var(index), None)));
            let parameters = indices.map(|index| Binder { index, ty: None }).collect();
            let rule = Rule::Defined { parameters, body: call(function, args) };
            let (arity, visibility) = (signature.parameters.len(), Visibility::Public);
            self.instances.push(Function { name, arity, visibility, ty, rule_ty: None, rule });
        }
        Some(name)
    }

    pub(crate) fn names(&self) -> Vec<QName> {
        self.names.iter().copied().collect()
    }

    /// Declares the roots that the program does not.
    pub(crate) fn module(&self) -> Module {
        let (imports, types, operators) = Default::default();
        Module { name: MODULE.into(), imports, types, functions: self.instances.clone(), operators }
    }
}

/// `function` applied to any number of arguments.
fn call(function: &Function, mut args: Vec<Expr>) -> Expr {
    let surplus = args.split_off(function.arity.min(args.len()));
    let kind = match function.arity - args.len() {
        0 => CombKind::FuncCall,
        missing => CombKind::FuncPartCall(missing),
    };
    surplus.into_iter().fold(Expr::combination(kind, function.name, args), |head, argument| {
        Expr::combination(CombKind::FuncCall, QName::prelude("apply"), vec![head, argument])
    })
}
