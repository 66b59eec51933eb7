//! Code that branches: `case` and `or`.

use flatcurry_parse::CaseKind;
use normalize::{Branch, Expr, Pattern, Var};

use super::bindings::{Operand, Place};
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
        let bodies: Vec<&Expr> = branches.iter().map(|branch| &branch.body).collect();
        let labels: Vec<u32> = branches.iter().map(|_| self.asm.label()).collect();
        let (fail, end) = (self.asm.label(), self.asm.label());
        let label_of = |word: Word| patterns.iter().position(|&p| p == word).map(|i| labels[i]);

        let is_boolean = label_of(Word::TRUE).or(label_of(Word::FALSE)).is_some();
        if let Some(condition) = self.moves_along(var).filter(|_| is_boolean) {
            let (yes, no) = (label_of(Word::TRUE), label_of(Word::FALSE));
            let (yes, no) = (yes.unwrap_or(fail), no.unwrap_or(fail));
            // The condition's code ends in jumps, so nothing can be built between it and a branch.
            // Hence those variables come first that the condition is not the first to force.
            self.force_first_of(condition);
            self.settle_before(&bodies);
            self.expr(condition, Dest::Branch { yes, no, site });
            for (&label, body) in labels.iter().zip(bodies) {
                self.asm.place(label);
                self.branch(body, dest, end);
            }
        } else {
            let scrutinee = self.needed(var);
            let reg = self.in_register(scrutinee);
            self.settle_before(&bodies);
            self.note_forced(var);
            match self.family_of(&patterns).filter(|_| branches.len() >= SWITCH_BRANCHES) {
                Some(family) => {
                    let target = |id| label_of(Word::constructor(id)).unwrap_or(fail);
                    let table: Vec<u32> = family.clone().map(target).collect();
                    self.asm.switch(site, reg, family.start, &table);
                    for ((branch, &pattern), &label) in branches.iter().zip(&patterns).zip(&labels)
                    {
                        self.asm.place(label);
                        let test = Test { reg, pattern, site, otherwise: fail, is_certain: true };
                        self.matched_branch(test, branch, dest, end);
                    }
                }
                None => self.tests(reg, site, branches, &patterns, dest, [fail, end]),
            }
        }
        self.asm.place(fail);
        self.asm.emit(Op::Fail);
        self.asm.place(end);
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
            next = next.or(self.moves_along(first));
            if next.is_none() && matches!(self.places[first.index()], Place::Pending(_)) {
                self.needed(first);
            }
        }
    }

    fn tests(
        &mut self,
        reg: Reg,
        site: Site,
        branches: &'p [Branch],
        patterns: &[Word],
        dest: Dest,
        [fail, end]: [u32; 2],
    ) {
        if branches.is_empty() {
            self.asm.emit(Op::Force { reg });
        }
        let is_exhaustive = self.family_of(patterns).is_some_and(|f| f.len() == patterns.len());
        // A constant goes last, where it may need no test at all.
        let mut order: Vec<usize> = (0..branches.len()).collect();
        order.sort_by_key(|&index| fields(&branches[index].pattern).is_empty());
        for (position, &index) in order.iter().enumerate() {
            let is_last = position + 1 == order.len();
            let otherwise = if is_last { fail } else { self.asm.label() };
            let is_certain = is_last && is_exhaustive && position > 0;
            let test = Test { reg, pattern: patterns[index], site, otherwise, is_certain };
            self.matched_branch(test, &branches[index], dest, end);
            if !is_last {
                self.asm.place(otherwise);
            }
        }
    }

    fn matched_branch(&mut self, test: Test, branch: &'p Branch, dest: Dest, end: u32) {
        let Test { reg, pattern, site, otherwise: to, is_certain } = test;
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
                this.set(field, Place::At(Operand::Lazy(reg)));
            }
            this.branch(&branch.body, dest, end);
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

    fn family_of(&self, patterns: &[Word]) -> Option<std::ops::Range<u32>> {
        let first = patterns.first().filter(|first| first.is_constructor())?;
        Some(self.compiler.code.constructors[first.code() as usize].family.clone())
    }

    /// Whether `branches` are those of an `if`.
    pub(super) fn is_conditional(&self, branches: &[Branch]) -> bool {
        let is_boolean = |branch: &Branch| matches!(branch.pattern, Pattern::Cons(id, _) if self.compiler.constructor(id) <= known::TRUE);
        branches.len() == 2 && branches.iter().all(is_boolean)
    }
}

struct Test {
    reg: Reg,
    pattern: Word,
    site: Site,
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
