//! Which arguments a function evaluates before it does anything else, in their order.
//!
//! A caller may evaluate these itself and build no thunks, and no run can tell.
//!
//! | function | forces first |
//! | --- | --- |
//! | `minus x y = y - x` | `y`, then `x` |
//! | `pick b x = if b then x else x` | `b` only |
//! | `half n = if n >= 0 then … else violation` | `n` |
//!
//! `pick` needs `x` sooner or later, but that is not enough: what comes between may choose, wait, or
//! find a violation, and must not be overtaken by a failure in `x`.

use std::rc::Rc;

use flatcurry_parse::with_stack;
use normalize::{Body, Expr, FuncId, Program, Var};
use rustc_hash::FxHashMap;

pub(super) struct Demands<'p> {
    program: &'p Program,
    known: Vec<Option<Rc<[usize]>>>,
}

/// Follows one function from its start for as long as nothing can be observed.
struct Walk<'p> {
    arity: usize,
    forced: Vec<usize>,
    /// `None` once it is evaluated.
    bindings: FxHashMap<Var, Option<&'p Expr>>,
}

impl<'p> Demands<'p> {
    pub(super) fn new(program: &'p Program) -> Demands<'p> {
        Demands { program, known: vec![None; program.functions().len()] }
    }

    pub(super) fn of(&mut self, id: FuncId) -> Rc<[usize]> {
        if let Some(known) = &self.known[id.index()] {
            return known.clone();
        }
        // A function that calls itself first of all forces nothing.
        self.known[id.index()] = Some(Rc::new([]));
        let function = &self.program[id];
        let mut walk =
            Walk { arity: function.arity(), forced: Vec::new(), bindings: FxHashMap::default() };
        if let Body::Rule(body) = &function.body
            && !contract_conventions::names::is_violated(&function.name.name)
        {
            self.is_quiet(body, &mut walk);
        }
        self.known[id.index()].insert(walk.forced.into()).clone()
    }

    /// Whether `expr` reaches its head normal form with no effect but to force parameters.
    fn is_quiet(&mut self, expr: &'p Expr, walk: &mut Walk<'p>) -> bool {
        with_stack(|| match expr {
            Expr::Var(var) => self.force(*var, walk),
            Expr::Lit(_)
            | Expr::Cons(..)
            | Expr::Partial { .. }
            | Expr::PartialCons(..)
            | Expr::Free => true,
            Expr::Let(bindings, body) => {
                walk.bindings.extend(bindings.iter().map(|(var, bound)| (*var, Some(bound))));
                self.is_quiet(body, walk)
            }
            Expr::Seq(var, body) => self.force(*var, walk) && self.is_quiet(body, walk),
            Expr::LetRec(_, body) | Expr::Watched(_, body) => self.is_quiet(body, walk),
            Expr::Call { function, args, .. } => {
                let demanded = self.of(*function);
                self.force_then_act(demanded.iter().map(|&index| args[index]), walk)
            }
            Expr::Primitive(_, args) => self.force_then_act(args.iter().copied(), walk),
            Expr::Apply(var, _) | Expr::Case { scrutinee: var, .. } => {
                self.force_then_act([*var].into_iter(), walk)
            }
            Expr::Or(..) | Expr::Fail => false,
        })
    }

    /// What follows `vars` may narrow, wait, fail or loop, so the walk ends there.
    fn force_then_act(&mut self, vars: impl Iterator<Item = Var>, walk: &mut Walk<'p>) -> bool {
        for var in vars {
            if !self.force(var, walk) {
                break;
            }
        }
        false
    }

    fn force(&mut self, var: Var, walk: &mut Walk<'p>) -> bool {
        if var.index() < walk.arity {
            if !walk.forced.contains(&var.index()) {
                walk.forced.push(var.index());
            }
            return true;
        }
        match walk.bindings.get_mut(&var).map(Option::take) {
            Some(Some(bound)) => self.is_quiet(bound, walk),
            Some(None) => true,
            None => false,
        }
    }
}
