//! Known partial applications: taken apart into shapes at a call, and rebuilt in the instance.

use flatcurry_parse::{self as flat, Label, QName};

use super::{Known, Outcome, Translator};
use crate::ir::{Expr, FuncId, Shape, Var};
use crate::link::{LinkError, is_dictionary};
use crate::specialize::Instance;

/// Bounds on shapes, which recursion could otherwise grow for ever.
const SHAPE_DEPTH: usize = 6;
const CROWDED_SHAPE_DEPTH: usize = 2;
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
    closures: usize,
    max_depth: usize,
    is_recursive: bool,
    /// A contract that was proved for finite data says nothing of an endless copy.
    takes_producers: bool,
}

impl Translator<'_> {
    /// Declares the parameters of an instance, and returns the arguments of the original function.
    pub(super) fn parameters(&mut self, shapes: &[Shape]) -> Result<Vec<Var>, LinkError> {
        let count: usize = shapes.iter().map(Shape::leaves).sum();
        let leaves: Vec<Var> = (0..count).map(|_| self.fresh(Known::Nothing)).collect();
        let mut leaves = leaves.into_iter();
        let args = self.rebuild(shapes, &mut leaves);
        self.received = self.known.len();
        args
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
            let id = self.constructor(callee)?;
            return Ok(match self.is_newtype(id) {
                true => self.wrapping_function(callee),
                false => Expr::PartialCons(id, args),
            });
        }
        let source = self.linked.function(callee).ok_or_else(|| self.missing(callee))?;
        let is_producer = args.len() >= self.arity(source);
        let (function, args) = self.instance(source, &args, self.arity(source));
        Ok(match is_producer {
            true => Expr::Call { function, args, label },
            false => Expr::Partial { function, args, label },
        })
    }

    /// The instance of `function` with `arity` arguments, the first being `args`, and what to pass.
    pub(super) fn instance(
        &mut self,
        function: &flat::Function,
        args: &[Var],
        arity: usize,
    ) -> (FuncId, Vec<Var>) {
        let closures = if function.body().is_some() { SHAPE_CLOSURES } else { 0 };
        let is_crowded = self.crowded.contains(&function.name);
        let mut dissection = Dissection {
            leaves: Vec::new(),
            closures,
            max_depth: if is_crowded { CROWDED_SHAPE_DEPTH } else { SHAPE_DEPTH },
            takes_producers: !self.options.companions.contains_key(&function.name),
            is_recursive: self.linked.call_each_other(self.host, function.name),
        };
        let mut shapes: Vec<Shape> =
            args.iter().map(|&arg| self.shape(arg, 0, false, &mut dissection)).collect();
        shapes.resize(arity, Shape::Unknown);
        let (index, _) = self.callees.insert_full(Instance { name: function.name, shapes });
        (FuncId(index as u32), dissection.leaves)
    }

    /// `is_wrapped`: within a closure that this activation has built.
    fn shape(
        &self,
        var: Var,
        depth: usize,
        is_wrapped: bool,
        dissection: &mut Dissection,
    ) -> Shape {
        let is_received = var.index() < self.received;
        // A continuation that each recursive call wraps in another would never repeat.
        let grows =
            |callee| dissection.is_recursive && is_wrapped && is_received && !is_dictionary(callee);
        let is_producer = |closure: &Closure| {
            self.linked
                .function(closure.callee)
                .is_some_and(|it| !closure.is_constructor && closure.args.len() >= self.arity(it))
        };
        match &self.known[var.index()] {
            Known::Closure(closure @ Closure { callee, is_constructor, label, args })
                if dissection.closures > 0
                    && depth < dissection.max_depth
                    && !grows(*callee)
                    && (dissection.takes_producers || !is_producer(closure)) =>
            {
                dissection.closures -= 1;
                let wraps = !is_received && !is_producer(closure);
                let args = args.iter().map(|&arg| self.shape(arg, depth + 1, wraps, dissection));
                Shape::Closure {
                    callee: *callee,
                    is_constructor: *is_constructor,
                    label: *label,
                    args: args.collect(),
                }
            }
            _ => {
                dissection.leaves.push(var);
                Shape::Unknown
            }
        }
    }
}
