//! Newtypes, which Curry systems erase.
//!
//! The constructor stays, so that values keep their types and print with it. What erasure does to
//! evaluation is spelt out: building evaluates the content, and matching evaluates nothing.
//!
//! ```text
//! N x                   becomes   x `seq` N x
//! case n of N y -> e    becomes   let y = (fcase n of N z -> z) in e
//! ```

use flatcurry_parse::{CaseKind, QName};

use super::{Known, Translator};
use crate::ir::{Branch, ConsId, Expr, FuncId, Pattern, Shape, Var};
use crate::specialize::Instance;

pub(super) fn wrapped(id: ConsId, content: Var) -> Expr {
    Expr::Seq(content, Expr::Cons(id, vec![content]).into())
}

impl Translator<'_> {
    pub(super) fn is_newtype(&self, id: ConsId) -> bool {
        self.linked.declarations.constructors[id.index()].is_newtype
    }

    /// The variable that `expr` wraps, if it is what [`wrapped`] gives.
    pub(super) fn content_of(&self, expr: &Expr) -> Option<Var> {
        let Expr::Seq(content, then) = expr else { return None };
        let Expr::Cons(id, fields) = &**then else { return None };
        (self.is_newtype(*id) && *fields == [*content]).then_some(*content)
    }

    pub(super) fn unwrapped(&mut self, id: ConsId, scrutinee: Var) -> Var {
        if let Known::Wrapping(content) = self.known[scrutinee.index()] {
            return content;
        }
        let (field, content) = (self.fresh(Known::Nothing), self.fresh(Known::Nothing));
        let branches =
            vec![Branch { pattern: Pattern::Cons(id, vec![field]), body: Expr::Var(field) }];
        self.bindings.push((content, Expr::Case { kind: CaseKind::Flex, scrutinee, branches }));
        content
    }

    /// The constructor as a function value: `apply`, specialised to it.
    pub(super) fn wrapping_function(&mut self, constructor: QName) -> Expr {
        let known = Shape::Closure {
            callee: constructor,
            is_constructor: true,
            label: None,
            args: Vec::new(),
        };
        let instance =
            Instance { name: QName::prelude("apply"), shapes: vec![known, Shape::Unknown] };
        let (index, _) = self.callees.insert_full(instance);
        Expr::Partial { function: FuncId(index as u32), args: Vec::new(), label: None }
    }
}
