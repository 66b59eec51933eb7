//! Known partial applications: taken apart into shapes at a call, and rebuilt in the instance.

use flatcurry_parse::{self as flat, Label, QName};

use super::{Known, Outcome, Translator};
use crate::ir::{Expr, FuncId, Shape, Var};
use crate::link::{LinkError, is_dictionary, is_lifted};
use crate::specialize::Instance;

/// Bounds on shapes, which recursion could otherwise grow for ever.
const SHAPE_DEPTH: usize = 6;
const SHAPE_CLOSURES: usize = 24;

#[derive(Clone)]
pub(super) struct Closure {
    pub(super) callee: QName,
    pub(super) is_constructor: bool,
    pub(super) label: Option<Label>,
    pub(super) args: Vec<Var>,
}

struct Dissection {
    leaves: Vec<Var>,
    enclosing: Vec<QName>,
    closures: usize,
}

impl Translator<'_> {
    /// Declares the parameters of an instance, and returns the arguments of the original function.
    pub(super) fn parameters(&mut self, shapes: &[Shape]) -> Result<Vec<Var>, LinkError> {
        let count: usize = shapes.iter().map(Shape::leaves).sum();
        let leaves: Vec<Var> = (0..count).map(|_| self.fresh(Known::Nothing)).collect();
        let mut leaves = leaves.into_iter();
        self.rebuild(shapes, &mut leaves)
    }

    fn rebuild(
        &mut self,
        shapes: &[Shape],
        leaves: &mut impl Iterator<Item = Var>,
    ) -> Result<Vec<Var>, LinkError> {
        let mut vars = Vec::new();
        for shape in shapes {
            let Shape::Closure { callee, is_constructor, label, args } = shape else {
                vars.extend(leaves.next());
                continue;
            };
            let args = self.rebuild(args, leaves)?;
            let closure =
                Closure { callee: *callee, is_constructor: *is_constructor, label: *label, args };
            vars.push(self.bind(Outcome::Closure(closure), self.bindings.len())?);
        }
        Ok(vars)
    }

    pub(super) fn finish(&mut self, outcome: Outcome) -> Result<Expr, LinkError> {
        let Closure { callee, is_constructor, label, args } = match outcome {
            Outcome::Expr(expr) => return Ok(expr),
            Outcome::Closure(closure) => closure,
        };
        if is_constructor {
            return Ok(Expr::PartialCons(self.constructor(callee)?, args));
        }
        let source = self.linked.function(callee).ok_or_else(|| self.missing(callee))?;
        let (function, args) = self.instance(source, &args, self.arity(source));
        Ok(Expr::Partial { function, args, label })
    }

    /// The instance of `function` with `arity` arguments, the first being `args`, and what to pass.
    pub(super) fn instance(
        &mut self,
        function: &flat::Function,
        args: &[Var],
        arity: usize,
    ) -> (FuncId, Vec<Var>) {
        let closures = if function.body().is_some() { SHAPE_CLOSURES } else { 0 };
        // A lambda that wraps its own kind is a continuation, with another layer at each call.
        let enclosing = Vec::from_iter(Some(function.name).filter(|&name| is_lifted(name)));
        let mut dissection = Dissection { leaves: Vec::new(), enclosing, closures };
        let mut shapes: Vec<Shape> = args.iter().map(|&a| self.shape(a, &mut dissection)).collect();
        shapes.resize(arity, Shape::Unknown);
        let (index, _) = self.callees.insert_full(Instance { name: function.name, shapes });
        (FuncId(index as u32), dissection.leaves)
    }

    fn shape(&self, var: Var, dissection: &mut Dissection) -> Shape {
        match &self.known[var.index()] {
            Known::Closure(closure) if dissection.admits(closure.callee) => {
                dissection.closures -= 1;
                dissection.enclosing.push(closure.callee);
                let args = closure.args.iter().map(|&arg| self.shape(arg, dissection)).collect();
                dissection.enclosing.pop();
                let Closure { callee, is_constructor, label, .. } = *closure;
                Shape::Closure { callee, is_constructor, label, args }
            }
            _ => {
                dissection.leaves.push(var);
                Shape::Unknown
            }
        }
    }
}

impl Dissection {
    fn admits(&self, callee: QName) -> bool {
        let repeats = self.enclosing.iter().filter(|&&name| name == callee).count();
        let allowed = match (is_dictionary(callee), is_lifted(callee)) {
            (true, _) => 2,
            (false, false) => 1,
            (false, true) => 0,
        };
        self.closures > 0 && self.enclosing.len() < SHAPE_DEPTH && repeats <= allowed
    }
}
