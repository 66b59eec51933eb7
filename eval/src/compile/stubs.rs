//! The code of external operations: those of the embedded library, of PAKCS and of KiCS2.
//!
//! Most are a Rust function in `externals`, and their code evaluates the arguments and calls that.
//! Those that steer evaluation itself, such as `&` and `=:=`, are written here as instructions.

use flatcurry_parse::QName;

use super::assemble::Assembly;
use super::routines::{perform, unify};
use super::{AUDIT, Compiler, VIOLATED};
use crate::code::{Control, Op, Reg, Routine, Site};
use crate::externals::{self, External};
use crate::machine::UNSAFE_WORLD;
use crate::word::{ObjectKind, Word, known};

impl Compiler<'_> {
    pub(super) fn external(&mut self, block: u32, name: &str) {
        let arity = self.code.blocks[block as usize].arity;
        if let Some((index, external)) = externals::find(name).filter(|(_, e)| e.arity == arity) {
            return self.native(block, index, external);
        }
        let (module, operation) = split(name);
        let is_search =
            ["Search.Unsafe", "Findall", "AllValues"].iter().any(|it| module.ends_with(it));
        match (module, operation, arity) {
            (_, _, 3) if name == VIOLATED => {
                self.define(block, |asm| asm.control(Control::Violated, 2));
            }
            (_, _, 3) if name == AUDIT => self.define(block, |asm| {
                asm.call(1, Routine::Audit as u32, &[1, 2]);
                asm.emit(Op::Return { reg: 3 });
            }),
            ("CurryPact", "printLine", 1) => self.print_line(block),
            ("Prelude", "$!!", 2) => self.apply_to_form(block, Routine::NormalForm),
            ("Prelude", "$##", 2) => self.apply_to_form(block, Routine::GroundForm),
            ("Prelude", "&", 2) => self.conjunction(block),
            ("Prelude", "constrEq" | "=:=", 2) => self.define(block, |asm| unify(asm, true)),
            ("Prelude", "nonstrictEq" | "=:<=" | "unifEqLinear", 2) => {
                self.define(block, |asm| unify(asm, false));
            }
            ("Prelude", "prim_error", 1) => self.define(block, raise),
            ("Prelude", "prim_ioError", 1) => self.action(block, raise),
            ("Prelude", "failure", 2) => self.define(block, |asm| asm.emit(Op::Fail)),
            ("Prelude", "returnIO", 1) => self.action(block, |asm| done(asm, 1)),
            ("Prelude", "bindIO", 2) => self.action(block, |asm| {
                perform(asm, 1, 3, 1);
                asm.tail_call(Routine::Apply2 as u32, &[2, 1, 3]);
            }),
            ("Prelude", "seqIO", 2) => self.action(block, |asm| {
                perform(asm, 1, 3, 1);
                asm.tail_call(Routine::Apply1 as u32, &[2, 3]);
            }),
            ("Prelude", "catch", 2) => self.catch(block, false),
            ("Test.Prop", "catchAll", 2) => self.catch(block, true),
            (_, "unsafePerformIO", 1) => self.define(block, |asm| {
                asm.constant(2, UNSAFE_WORLD);
                perform(asm, 1, 2, 1);
                asm.emit(Op::Return { reg: 1 });
            }),
            ("System.IO.Unsafe", "spawnConstraint", 2) => self.define(block, |asm| {
                asm.control(Control::Spawn, 1);
                asm.emit(Op::Return { reg: 2 });
            }),
            ("Control.Search.Internal", "encapsulate", 2) => {
                self.define(block, |asm| asm.control(Control::Encapsulate, 2));
            }
            (_, "allValues" | "rewriteAll", 1) if is_search => self.all_values(block),
            (_, "oneValue" | "rewriteSome", 1) if is_search => self.one_value(block),
            (_, "someSearchTree", 1) => self.search_tree(block, module),
            // KiCS2's value sequences are lists here.
            (_, "emptyVS", 0) | (_, "failVS", 1) => {
                self.define(block, |asm| asm.emit(Op::ReturnConstant { word: Word::NIL }));
            }
            (_, "addVS", 2) => self.define(block, |asm| {
                asm.object(1, ObjectKind::CONS, known::CONS, &[1, 2]);
                asm.emit(Op::Return { reg: 1 });
            }),
            (_, "|++|", 2) => {
                self.define(block, |asm| asm.tail_call(Routine::Append as u32, &[1, 2]))
            }
            (_, "vsToList", 1) => self.define(block, |asm| asm.emit(Op::Return { reg: 1 })),
            _ => self.unknown(block, name),
        }
    }

    fn native(&mut self, block: u32, index: u16, external: &External) {
        let count = external.arity as u16 + u16::from(external.is_action);
        let body = |asm: &mut Assembly| {
            for reg in 1..=external.evaluated as Reg {
                asm.call(reg, external.form as u32, &[reg]);
            }
            asm.emit(Op::External { index, count, dst: 1 });
            if external.is_action { done(asm, 1) } else { asm.emit(Op::Return { reg: 1 }) }
        };
        if external.is_action { self.action(block, body) } else { self.define(block, body) }
    }

    /// An operation whose result is an action. `body` finds the world after the arguments.
    fn action(&mut self, block: u32, body: impl FnOnce(&mut Assembly)) {
        let arity = self.code.blocks[block as usize].arity;
        let performer = self.new_block(arity + 1);
        self.define(performer, body);
        self.define(block, |asm| {
            asm.object(1, ObjectKind::PARTIAL, performer, &(1..=arity as Reg).collect::<Vec<_>>());
            asm.emit(Op::Return { reg: 1 });
        });
    }

    /// Prints a string as it evaluates it. This is no action: it serves to print a goal's values.
    fn print_line(&mut self, block: u32) {
        let Some((index, _)) = externals::find("CurryPact.putChar") else { return };
        self.define(block, |asm| {
            let end = asm.label();
            asm.emit(Op::Match { reg: 1, id: known::CONS, dst: 1, count: 2, to: end });
            asm.emit(Op::Wait { reg: 1 });
            asm.emit(Op::External { index, count: 1, dst: 1 });
            asm.tail_call(block, &[2]);
            asm.place(end);
            asm.constant(1, Word::char('\n'.into()));
            asm.emit(Op::External { index, count: 1, dst: 1 });
            asm.emit(Op::Return { reg: 1 });
        });
    }

    fn apply_to_form(&mut self, block: u32, form: Routine) {
        self.define(block, |asm| {
            asm.call(2, form as u32, &[2]);
            asm.tail_call(Routine::Apply1 as u32, &[1, 2]);
        });
    }

    /// The second operand becomes a thread only if the first has to wait.
    fn conjunction(&mut self, block: u32) {
        let site = Site::Flexible(self.pattern_list(vec![Word::TRUE, Word::FALSE]));
        self.define(block, |asm| {
            let no = asm.label();
            asm.control(Control::Spark, 2);
            asm.emit(Op::Force { reg: 1 });
            asm.control(Control::Unspark, 2);
            asm.emit_at(site, Op::IfIs { reg: 1, word: Word::TRUE, when: false, to: no });
            asm.emit(Op::Return { reg: 2 });
            asm.place(no);
            asm.emit(Op::ReturnConstant { word: Word::FALSE });
        });
    }

    fn catch(&mut self, block: u32, handles_violations: bool) {
        self.action(block, |asm| {
            asm.constant(4, Word::bool(handles_violations));
            asm.tail_call(Routine::Catch as u32, &[1, 2, 3, 4]);
        });
    }

    /// Encapsulates all of its argument, as `encapsulate (const e) ()` does.
    fn all_values(&mut self, block: u32) {
        let constant = self.new_block(2);
        self.define(constant, |asm| asm.emit(Op::Return { reg: 1 }));
        self.define(block, |asm| {
            asm.object(1, ObjectKind::PARTIAL, constant, &[1]);
            asm.constant(2, Word::UNIT);
            asm.control(Control::Encapsulate, 2);
        });
    }

    fn one_value(&mut self, block: u32) {
        let all_values = self.new_block(1);
        self.all_values(all_values);
        self.define(block, |asm| {
            let none = asm.label();
            asm.call(1, all_values, &[1]);
            asm.emit(Op::Match { reg: 1, id: known::CONS, dst: 1, count: 2, to: none });
            asm.object(1, ObjectKind::CONS, known::JUST, &[1]);
            asm.emit(Op::Return { reg: 1 });
            asm.place(none);
            asm.emit(Op::ReturnConstant { word: Word::constructor(known::NOTHING) });
        });
    }

    /// The tree that lists the values depth first: `Or (Value v) rest`, and at last `Fail 0`.
    fn search_tree(&mut self, block: u32, module: &str) {
        let id = |name| self.code.constructor_ids.get(&QName::new(module, name)).copied();
        let (Some(value), Some(fail), Some(or)) = (id("Value"), id("Fail"), id("Or")) else {
            return self.unknown(block, "someSearchTree");
        };
        let (all_values, to_tree) = (self.new_block(1), self.new_block(1));
        self.all_values(all_values);
        let leaf = self.code.constants.construct(fail, &[Word::count(0)]);
        self.define(to_tree, |asm| {
            let none = asm.label();
            asm.emit(Op::Match { reg: 1, id: known::CONS, dst: 1, count: 2, to: none });
            asm.object(1, ObjectKind::CONS, value, &[1]);
            asm.thunk(2, to_tree, &[2]);
            asm.object(1, ObjectKind::CONS, or, &[1, 2]);
            asm.emit(Op::Return { reg: 1 });
            asm.place(none);
            asm.emit(Op::ReturnConstant { word: leaf });
        });
        self.define(block, |asm| {
            asm.call(1, all_values, &[1]);
            asm.tail_call(to_tree, &[1]);
        });
    }

    fn unknown(&mut self, block: u32, name: &str) {
        let text = format!("the embedded evaluator does not have the external operation `{name}`");
        let message = self.code.constants.string(&text);
        self.define(block, |asm| {
            asm.constant(1, message);
            asm.control(Control::Raise, 1);
        });
    }
}

fn raise(asm: &mut Assembly) {
    asm.call(1, Routine::GroundForm as u32, &[1]);
    asm.control(Control::Raise, 1);
}

fn done(asm: &mut Assembly, result: Reg) {
    asm.object(1, ObjectKind::CONS, known::DONE, &[result]);
    asm.emit(Op::Return { reg: 1 });
}

/// The module and the operation. No external operator has a dot in its name.
fn split(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or(("", name))
}
