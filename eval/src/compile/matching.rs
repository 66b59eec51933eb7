//! Code that branches: `case` and `or`.
//!
//! | expression | code |
//! | --- | --- |
//! | `a ? b` | `Try L`, the code of `a`, and at `L` that of `b` |
//! | `case xs of [] -> a; y : ys -> b` | one test after another; the last needs none |
//! | a `case` with three constructors or more | a `Switch` through a table |
//! | `if x <= y then a else b` | the comparison jumps, and builds no `Bool` |

use std::ops::Range;

use flatcurry_parse::CaseKind;
use normalize::{Branch, Expr, Pattern, Var};

use super::bindings::{Location, Operand};
use super::expression::{Dest, Generator};
use crate::code::{Op, Reg, Site};
use crate::word::{Word, known};

/// From this many constructors on, a table is faster than one test after another.
const SWITCH_BRANCHES: usize = 3;

impl<'p> Generator<'_, 'p> {
    pub(super) fn choice(&mut self, left: &'p Expr, right: &'p Expr, dest: Dest) {
        self.settle_before(&[left, right]);
        let (second, end) = (self.asm.label(), self.asm.label());
        self.asm.emit(Op::Try { to: second });
        self.branch(left, dest, end);
        self.asm.place(second);
        self.branch(right, dest, end);
        self.asm.place(end);
    }

    pub(super) fn case(&mut self, kind: CaseKind, var: Var, branches: &'p [Branch], dest: Dest) {
        let patterns: Vec<Word> = branches.iter().map(|b| self.pattern(&b.pattern)).collect();
        let list = self.compiler.pattern_list(patterns.clone());
        let site = if kind == CaseKind::Flex { Site::Flexible(list) } else { Site::Rigid(list) };
        let labels = branches.iter().map(|_| self.asm.label()).collect();
        let (fail, end) = (self.asm.label(), self.asm.label());
        let case = Case { branches, patterns, labels, site, dest, fail, end };

        let is_boolean = case.patterns.iter().any(|&it| it == Word::TRUE || it == Word::FALSE);
        if is_boolean && let Some(condition) = self.sole_binding(var) {
            self.conditional(condition, &case);
        } else {
            let scrutinee = self.needed(var);
            let reg = self.in_register(scrutinee);
            self.settle_before(&case.bodies());
            self.note_forced(var);
            match self.family_of(&case.patterns) {
                Some(family) if branches.len() >= SWITCH_BRANCHES => {
                    self.switch(reg, family, &case)
                }
                _ => self.tests(reg, &case),
            }
        }
        self.asm.place(fail);
        self.asm.emit(Op::Fail);
        self.asm.place(end);
    }

    /// The condition's code jumps straight into the branches, so the thunks that they share must
    /// be built before it. What the condition forces first needs no thunk, and is evaluated now.
    fn conditional(&mut self, condition: &'p Expr, case: &Case<'p>) {
        self.force_first_of(condition);
        self.settle_before(&case.bodies());
        let (yes, no) = (case.target(Word::TRUE), case.target(Word::FALSE));
        self.expr(condition, Dest::Branch { yes, no, site: case.site });
        for (&label, branch) in case.labels.iter().zip(case.branches) {
            self.asm.place(label);
            self.branch(&branch.body, case.dest, case.end);
        }
    }

    fn switch(&mut self, reg: Reg, family: Range<u32>, case: &Case<'p>) {
        let table: Vec<u32> = family.clone().map(|id| case.target(Word::constructor(id))).collect();
        self.asm.switch(case.site, reg, family.start, &table);
        for (index, &label) in case.labels.iter().enumerate() {
            self.asm.place(label);
            self.matched_branch(Test { reg, otherwise: case.fail, is_certain: true }, case, index);
        }
    }

    /// Evaluates the shared variables that `expr` would evaluate before it does anything else.
    fn force_first_of(&mut self, expr: &'p Expr) {
        if self.shared_pending == 0 {
            return;
        }
        let mut next = Some(expr);
        let mut inner: Vec<&'p (Var, Expr)> = Vec::new();
        while let Some(expr) = next.take() {
            let first = match expr {
                Expr::Let(bindings, body) => {
                    inner.extend(bindings);
                    next = Some(body);
                    continue;
                }
                Expr::Call { function, args, .. } => {
                    self.compiler.demands.of(*function).first().map(|&index| args[index])
                }
                Expr::Var(_) | Expr::Primitive(..) | Expr::Case { .. } | Expr::Seq(..) => {
                    expr.operands().next()
                }
                _ => None,
            };
            let Some(first) = first else { return };
            next = inner.iter().find(|(var, _)| *var == first).map(|(_, bound)| bound);
            next = next.or(self.sole_binding(first));
            if next.is_none() && matches!(self.locations[first.index()], Location::Pending(_)) {
                self.needed(first);
            }
        }
    }

    fn tests(&mut self, reg: Reg, case: &Case<'p>) {
        let Case { branches, patterns, fail, .. } = case;
        if branches.is_empty() {
            self.asm.emit(Op::Force { reg });
        }
        let is_exhaustive = self.family_of(patterns).is_some_and(|f| f.len() == patterns.len());
        // A constant goes last, where it may need no test at all.
        let mut order: Vec<usize> = (0..branches.len()).collect();
        order.sort_by_key(|&index| fields(&branches[index].pattern).is_empty());
        for (position, &index) in order.iter().enumerate() {
            let is_last = position + 1 == order.len();
            let otherwise = if is_last { *fail } else { self.asm.label() };
            let is_certain = is_last && is_exhaustive && position > 0;
            self.matched_branch(Test { reg, otherwise, is_certain }, case, index);
            if !is_last {
                self.asm.place(otherwise);
            }
        }
    }

    fn matched_branch(&mut self, test: Test, case: &Case<'p>, index: usize) {
        let Test { reg, otherwise: to, is_certain } = test;
        let (branch, pattern, site) = (&case.branches[index], case.patterns[index], case.site);
        self.scoped(|this| {
            let fields = fields(&branch.pattern);
            let regs: Vec<Reg> = fields.iter().map(|_| this.register()).collect();
            if let Some(&dst) = regs.first() {
                let count = regs.len() as u16;
                this.asm.emit_at(site, Op::Match { reg, id: pattern.code(), dst, count, to });
            } else if pattern.is_object() {
                let b = this.in_register(Operand::Constant(pattern));
                this.asm.emit_at(site, Op::IfEqual { a: reg, b, when: false, to });
            } else if !is_certain {
                this.asm.emit_at(site, Op::IfIs { reg, word: pattern, when: false, to });
            }
            for (&field, reg) in fields.iter().zip(regs) {
                this.set(field, Location::At(Operand::Lazy(reg)));
            }
            this.branch(&branch.body, case.dest, case.end);
        });
    }

    fn branch(&mut self, body: &'p Expr, dest: Dest, end: u32) {
        self.scoped(|this| this.expr(body, dest));
        if matches!(dest, Dest::Register(_)) {
            self.asm.emit(Op::Jump { to: end });
        }
    }

    /// A literal, or a constructor's number whatever its fields.
    fn pattern(&mut self, pattern: &Pattern) -> Word {
        match pattern {
            Pattern::Cons(id, _) => Word::constructor(self.compiler.constructor(*id)),
            Pattern::Lit(literal) => self.compiler.code.constants.literal(literal),
        }
    }

    fn family_of(&self, patterns: &[Word]) -> Option<Range<u32>> {
        let first = patterns.first().filter(|first| first.is_constructor())?;
        Some(self.compiler.code.constructors[first.code() as usize].family.clone())
    }

    /// Whether `branches` are those of an `if`.
    pub(super) fn is_conditional(&self, branches: &[Branch]) -> bool {
        let is_boolean = |branch: &Branch| match branch.pattern {
            Pattern::Cons(id, _) => self.compiler.constructor(id) <= known::TRUE,
            Pattern::Lit(_) => false,
        };
        branches.len() == 2 && branches.iter().all(is_boolean)
    }
}

/// A `case` with a pattern and a label for each branch.
struct Case<'p> {
    branches: &'p [Branch],
    patterns: Vec<Word>,
    labels: Vec<u32>,
    site: Site,
    dest: Dest,
    fail: u32,
    end: u32,
}

impl<'p> Case<'p> {
    fn bodies(&self) -> Vec<&'p Expr> {
        self.branches.iter().map(|branch| &branch.body).collect()
    }

    fn target(&self, value: Word) -> u32 {
        let index = self.patterns.iter().position(|&pattern| pattern == value);
        index.map_or(self.fail, |index| self.labels[index])
    }
}

struct Test {
    reg: Reg,
    otherwise: u32,
    /// Earlier tests have evaluated the register, and left only this pattern.
    is_certain: bool,
}

fn fields(pattern: &Pattern) -> &[Var] {
    match pattern {
        Pattern::Cons(_, fields) => fields,
        Pattern::Lit(_) => &[],
    }
}
