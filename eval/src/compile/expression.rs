//! Code that evaluates an expression to head normal form.
//!
//! The generator is told where the result must go, its [`Dest`], and picks the instruction that puts
//! it there at once. For the call `f x`:
//!
//! | destination | code |
//! | --- | --- |
//! | the caller | `TailCall f r1` |
//! | register 4 | `Call f r1 → r4` |
//! | one of two labels | `Call f r1 → r2`, then `IfIs r2 True` |

use std::mem;

use flatcurry_parse::with_stack;
use normalize::{Body, Expr, FuncId, Function, Var};

use super::assemble::Assembly;
use super::bindings::{Location, Operand};
use super::{AUDIT, CompileError, Compiler};
use crate::code::{Op, Reg, Routine, Site};
use crate::word::Word;

/// Leaves room for a callee's arguments above the last register.
const MAX_REGISTERS: usize = 65_000;

/// Compiles a function, and the thunks within it.
pub(super) fn function<'p>(
    compiler: &mut Compiler<'p>,
    block: u32,
    function: &'p Function,
    body: &'p Expr,
) -> Result<(), CompileError> {
    let mut uses = vec![0; function.variables];
    body.descendants().flat_map(Expr::operands).for_each(|var| uses[var.index()] += 1);
    let parameters = function.parameter_variables().zip(1..);
    let locations = parameters.map(|(var, reg)| (var, Location::At(Operand::Lazy(reg)))).collect();
    let mut generator = Generator {
        compiler,
        asm: Assembly::default(),
        uses,
        locations: vec![Location::Unbound; function.variables],
        changes: Vec::new(),
        shared_pending: 0,
        next: 0,
        pinned: 0,
        most_registers: 0,
        jobs: vec![Job { block, body, arity: function.arity(), locations }],
    };
    while let Some(job) = generator.jobs.pop() {
        generator.scoped(|this| {
            this.next = job.arity + 1;
            job.locations.into_iter().for_each(|(var, location)| this.set(var, location));
            this.expr(job.body, Dest::Return);
        });
        if generator.most_registers.max(2 * job.arity) > MAX_REGISTERS {
            return Err(CompileError::TooLarge(function.name));
        }
        let code = &mut generator.compiler.code;
        code.blocks[job.block as usize].entry = mem::take(&mut generator.asm).append_to(code);
    }
    Ok(())
}

pub(super) struct Generator<'c, 'p> {
    pub(super) compiler: &'c mut Compiler<'p>,
    pub(super) asm: Assembly,
    /// How often each variable occurs in the function.
    pub(super) uses: Vec<u32>,
    pub(super) locations: Vec<Location<'p>>,
    /// The earlier locations, for going back to where the code branched.
    pub(super) changes: Vec<(Var, Location<'p>)>,
    /// How many pending variables have several uses.
    pub(super) shared_pending: usize,
    /// The first free register.
    pub(super) next: usize,
    /// The registers below this one may hold a variable that is used again.
    pub(super) pinned: usize,
    most_registers: usize,
    pub(super) jobs: Vec<Job<'p>>,
}

/// A block that is yet to be compiled.
pub(super) struct Job<'p> {
    pub(super) block: u32,
    pub(super) body: &'p Expr,
    pub(super) arity: usize,
    pub(super) locations: Vec<(Var, Location<'p>)>,
}

/// Where the head normal form goes.
#[derive(Clone, Copy)]
pub(super) enum Dest {
    Return,
    Register(Reg),
    /// It is a Boolean that only decides between two labels.
    Branch {
        yes: u32,
        no: u32,
        site: Site,
    },
}

impl<'p> Generator<'_, 'p> {
    /// Only the code for [`Dest::Register`] runs on into what follows.
    pub(super) fn expr(&mut self, expr: &'p Expr, dest: Dest) {
        let mark = self.next;
        with_stack(|| match expr {
            Expr::Var(var) => match self.sole_binding(*var) {
                Some(bound) => self.expr(bound, dest),
                None => {
                    let is_kept = matches!(dest, Dest::Register(_));
                    let value = if is_kept { self.force(*var) } else { self.needed(*var) };
                    self.deliver(value, dest);
                }
            },
            Expr::Lit(_)
            | Expr::Cons(..)
            | Expr::Partial { .. }
            | Expr::PartialCons(..)
            | Expr::Free => {
                let value = self.suspend(expr);
                self.deliver(value, dest);
            }
            Expr::Call { function, args, .. } => self.call(*function, args, dest),
            Expr::Apply(function, args) => self.apply(*function, args, dest),
            Expr::Primitive(primitive, args) => self.primitive(*primitive, args, dest),
            Expr::Let(bindings, body) => {
                self.postpone(bindings);
                self.expr(body, dest);
            }
            Expr::LetRec(bindings, body) => {
                self.bind_recursively(bindings);
                self.expr(body, dest);
            }
            Expr::Or(left, right) => self.choice(left, right, dest),
            Expr::Case { kind, scrutinee, branches } => {
                self.case(*kind, *scrutinee, branches, dest)
            }
            Expr::Seq(var, body) => {
                self.force(*var);
                self.expr(body, dest);
            }
            Expr::Watched(_, body) => self.expr(body, dest),
            Expr::Fail => self.asm.emit(Op::Fail),
        });
        self.release(mark);
    }

    fn call(&mut self, function: FuncId, args: &[Var], dest: Dest) {
        let callee = &self.compiler.program[function];
        if let (Body::External(name), &[condition, message, rest]) = (&callee.body, args)
            && name == AUDIT
        {
            // The audited expression keeps its place, so that a tail call stays one.
            let regs = self.arguments(&[condition, message]);
            let unused = self.register();
            self.asm.call(unused, Routine::Audit as u32, &regs);
            return match self.sole_binding(rest) {
                Some(bound) => self.expr(bound, dest),
                None => {
                    let value = self.force(rest);
                    self.deliver(value, dest);
                }
            };
        }
        let demanded = self.compiler.demands.of(function);
        self.needed_in_order(&demanded.iter().map(|&index| args[index]).collect::<Vec<_>>());
        let regs = self.arguments(args);
        self.invoke(Compiler::block_of(function), &regs, dest);
    }

    fn apply(&mut self, function: Var, args: &[Var], dest: Dest) {
        let function = self.needed(function);
        let mut function = self.in_register(function);
        let args = self.arguments(args);
        let mut groups = args.chunks(Routine::APPLY.len()).peekable();
        while let Some(group) = groups.next() {
            let routine = Routine::APPLY[group.len() - 1] as u32;
            let regs = [&[function], group].concat();
            if groups.peek().is_none() {
                return self.invoke(routine, &regs, dest);
            }
            function = self.register();
            self.asm.call(function, routine, &regs);
        }
        self.invoke(Routine::Identity as u32, &[function], dest);
    }

    fn invoke(&mut self, block: u32, args: &[Reg], dest: Dest) {
        match dest {
            Dest::Return => self.asm.tail_call(block, args),
            _ => self.produce(dest, |asm, dst| asm.call(dst, block, args)),
        }
    }

    /// Lets `write` put the result in a register, and takes it from there to `dest`.
    pub(super) fn produce(&mut self, dest: Dest, write: impl FnOnce(&mut Assembly, Reg)) {
        let dst = if let Dest::Register(dst) = dest { dst } else { self.register() };
        write(&mut self.asm, dst);
        self.deliver(Operand::Lazy(dst), dest);
    }

    pub(super) fn deliver(&mut self, value: Operand, dest: Dest) {
        match (value, dest) {
            (Operand::Constant(word), Dest::Return) => self.asm.emit(Op::ReturnConstant { word }),
            (Operand::Constant(word), Dest::Register(dst)) => self.asm.constant(dst, word),
            (Operand::Constant(word), Dest::Branch { yes, no, .. }) => {
                self.asm.emit(Op::Jump { to: if word == Word::TRUE { yes } else { no } });
            }
            (Operand::Lazy(reg) | Operand::Forced(reg), _) => match dest {
                Dest::Return => self.asm.emit(Op::Return { reg }),
                Dest::Register(dst) if dst == reg => {}
                Dest::Register(dst) => self.asm.emit(Op::Move { dst, src: reg }),
                Dest::Branch { yes, no, site } => {
                    self.asm.emit_at(site, Op::IfIs { reg, word: Word::TRUE, when: false, to: no });
                    self.asm.emit(Op::Jump { to: yes });
                }
            },
        }
    }

    /// The next free register. Past the limit it is always the last one, and [`function`] then
    /// refuses the code.
    pub(super) fn register(&mut self) -> Reg {
        self.next += 1;
        self.most_registers = self.most_registers.max(self.next);
        (self.next - 1).min(MAX_REGISTERS) as Reg
    }

    /// Frees the registers from `mark` on, unless they hold something that is used again.
    pub(super) fn release(&mut self, mark: usize) {
        self.next = mark.max(self.pinned);
    }
}
