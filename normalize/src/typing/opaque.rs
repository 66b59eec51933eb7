//! The body of a function that has no typing.
//!
//! It must not simply be left out, for a call that is nowhere counts as dead, and loses its check:
//!
//! ```text
//! f x = if g x then h 1 else 0     becomes     f x = rec u = free; a = partial g; b = partial h in u u
//! ```

use flatcurry_parse::Type;

use super::Copier;
use super::infer::AMBIGUOUS;
use crate::ir::{Body, Expr, Function, Var};

impl Copier<'_> {
    /// With the types of its variables beyond the parameters.
    pub(super) fn opaque_body(&mut self, source: &Function) -> (Body, Vec<Type>) {
        let variable = |offset: usize| Var((source.arity() + offset) as u32);
        let anything = || Expr::Apply(variable(0), vec![variable(0)]);
        let mut bound = vec![(Expr::Free, AMBIGUOUS)];
        for expr in source.expressions() {
            match expr {
                Expr::Call { function, label, .. } | Expr::Partial { function, label, .. } => {
                    let function = self.most_general(*function);
                    bound.push((
                        Expr::Partial { function, args: Vec::new(), label: *label },
                        AMBIGUOUS,
                    ));
                }
                Expr::Watched(label, _) => {
                    bound.push((Expr::Watched(*label, anything().into()), Type::prelude("Bool")));
                }
                _ => {}
            }
        }
        let (bound, types): (Vec<Expr>, Vec<Type>) = bound.into_iter().unzip();
        let bindings = bound.into_iter().enumerate().map(|(at, it)| (variable(at), it)).collect();
        (Body::Rule(Expr::LetRec(bindings, anything().into())), types)
    }
}
