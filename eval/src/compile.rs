//! Compiles normalized FlatCurry to register code.
//!
//! Each function becomes a *block* of instructions, and so does each thunk that is more than a call.
//! Register 0 links to the caller, and the arguments follow:
//!
//! ```text
//! len xs = case xs of             Match r1 (:) → r2 r3, else L
//!   []     -> 0                   Call len r3 → r4
//!   _ : ys -> 1 + len ys          AddConstant r4 1 → r5
//!                                 Return r5
//!                              L: ReturnConstant 0
//! ```
//!
//! [`expression`] walks the function, with [`bindings`], [`matching`] and [`primitives`] for its
//! parts. [`assemble`] tidies the jumps, and [`liveness`] says what a saved frame must hold.

mod assemble;
mod bindings;
mod demand;
mod expression;
mod liveness;
mod matching;
mod primitives;
mod routines;
mod stubs;

use contract_conventions::audit::EXTERNAL as AUDIT;
use contract_conventions::names;
use flatcurry_parse::{Module, QName, TypeBody};
use normalize::{Body, Companions, ConsId, FuncId, LinkError, Program, Shape};
use rustc_hash::FxHashMap;

use crate::code::{Block, Code, Constructor, Op, Routine, Site};
use crate::heap::Heap;
use crate::word::{Header, ObjectKind, Word, known};
use assemble::Assembly;

const VIOLATED: &str = "CurryPact.violated";

/// Normalizes and compiles all that the `roots` reach in `modules`.
pub fn link(modules: &[&Module], roots: &[QName]) -> Result<Code, CompileError> {
    let mut options = normalize::Options::default();
    // The machine reports violations itself, so the helper that would must not be inlined.
    let functions = modules.iter().flat_map(|module| &module.functions);
    let helpers = functions.filter(|function| names::is_violated(&function.name.name));
    options.companions.extend(helpers.map(|helper| (helper.name, Companions::default())));
    let types = modules.iter().flat_map(|module| &module.types);
    let newtypes = types.filter(|it| matches!(it.body, TypeBody::Newtype(_)));
    let newtypes = newtypes.flat_map(|it| it.constructors()).map(|it| it.name);
    Code::compile(&Program::build(modules, roots, &options)?, newtypes)
}

/// Why a program cannot be run.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CompileError {
    #[error(transparent)]
    #[doc(hidden)]
    Link(#[from] LinkError),
    #[error("`{0}` is too large for the evaluator: it has over 65,000 values in use at once")]
    TooLarge(QName),
}

impl Code {
    fn compile(
        program: &Program,
        newtypes: impl Iterator<Item = QName>,
    ) -> Result<Code, CompileError> {
        let mut compiler = Compiler::new(program);
        compiler.routines();
        compiler.constructor_blocks();
        newtypes.for_each(|constructor| compiler.unwrap_block(constructor));
        for (id, function) in program.functions() {
            let block = Compiler::block_of(id);
            let is_plain = function.shapes.iter().all(|shape| *shape == Shape::Unknown);
            compiler.code.blocks[block as usize].arity = function.arity();
            compiler.code.blocks[block as usize].name = is_plain.then_some(function.name);
            if program.root(function.name) == Some(id) {
                compiler.code.roots.insert(function.name, block);
            }
            match &function.body {
                _ if names::is_violated(&function.name.name) => compiler.external(block, VIOLATED),
                Body::External(name) => compiler.external(block, name),
                Body::Rule(body) => expression::function(&mut compiler, block, function, body)?,
            }
        }
        Ok(compiler.finish())
    }
}

struct Compiler<'p> {
    program: &'p Program,
    code: Code,
    demands: demand::Demands<'p>,
    /// By [`ConsId`].
    constructor_ids: Vec<u32>,
    pattern_lists: FxHashMap<Vec<Word>, Word>,
}

impl<'p> Compiler<'p> {
    fn new(program: &'p Program) -> Compiler<'p> {
        let code = Code {
            ops: Vec::new(),
            operands: Vec::new(),
            jump_tables: Vec::new(),
            live: Vec::new(),
            live_registers: Vec::new(),
            tops: Vec::new(),
            sites: FxHashMap::default(),
            blocks: vec![Block::default(); Routine::COUNT + program.functions().len()],
            constructors: Vec::new(),
            constructor_ids: FxHashMap::default(),
            roots: FxHashMap::default(),
            constants: Heap::new(),
            catch_return: u32::MAX,
        };
        let mut compiler = Compiler {
            program,
            code,
            demands: demand::Demands::new(program),
            constructor_ids: Vec::new(),
            pattern_lists: FxHashMap::default(),
        };
        compiler.number_constructors();
        compiler
    }

    fn number_constructors(&mut self) {
        let program = self.program;
        let named = |&(name, arity): &(&str, usize)| (QName::prelude(name), arity);
        let known = known::TYPES.iter().map(|family| family.iter().map(named).collect());
        let declared = program.data_types().map(|(_, data_type)| {
            let constructors = data_type.constructors.iter().map(|&id| &program[id]);
            constructors.map(|c| (c.name, c.fields.len())).collect::<Vec<_>>()
        });
        for family in known.chain(declared) {
            let code = &mut self.code;
            if family.iter().all(|(name, _)| code.constructor_ids.contains_key(name)) {
                continue;
            }
            let first = code.constructors.len() as u32;
            let ids = first..first + family.len() as u32;
            for (id, (name, arity)) in ids.clone().zip(family) {
                code.constructor_ids.insert(name, id);
                code.constructors.push(Constructor {
                    name,
                    arity,
                    family: ids.clone(),
                    block: 0,
                    unwrap: None,
                });
            }
        }
        let ids = program.constructors().map(|(_, c)| self.code.constructor_ids[&c.name]);
        self.constructor_ids = ids.collect();
    }

    fn constructor_blocks(&mut self) {
        for id in 0..self.code.constructors.len() {
            let Constructor { name, arity, .. } = self.code.constructors[id];
            if arity > 0 {
                let block = self.new_block(arity);
                self.code.blocks[block as usize].name = Some(name);
                self.code.constructors[id].block = block;
                self.define(block, |asm| {
                    let fields: Vec<_> = (1..=arity as u16).collect();
                    asm.object(1, ObjectKind::CONS, id as u32, &fields);
                    asm.emit(Op::Return { reg: 1 });
                });
            }
        }
    }

    fn unwrap_block(&mut self, constructor: QName) {
        let Some(&id) = self.code.constructor_ids.get(&constructor) else { return };
        let site = Site::Flexible(self.pattern_list(vec![Word::constructor(id)]));
        let block = self.new_block(1);
        self.code.constructors[id as usize].unwrap = Some(block);
        self.define(block, |asm| {
            let end = asm.label();
            asm.emit_at(site, Op::Match { reg: 1, id, dst: 1, count: 1, to: end });
            asm.place(end);
            asm.emit(Op::Return { reg: 1 });
        });
    }

    fn block_of(function: FuncId) -> u32 {
        (Routine::COUNT + function.index()) as u32
    }

    fn constructor(&self, id: ConsId) -> u32 {
        self.constructor_ids[id.index()]
    }

    fn new_block(&mut self, arity: usize) -> u32 {
        self.code.blocks.push(Block { arity, ..Block::default() });
        self.code.blocks.len() as u32 - 1
    }

    fn define(&mut self, block: u32, write: impl FnOnce(&mut Assembly)) {
        let mut assembly = Assembly::default();
        write(&mut assembly);
        self.code.blocks[block as usize].entry = assembly.append_to(&mut self.code);
    }

    fn pattern_list(&mut self, patterns: Vec<Word>) -> Word {
        let constants = &mut self.code.constants;
        let entry = self.pattern_lists.entry(patterns);
        *entry.or_insert_with_key(|patterns| constants.list(patterns.iter().copied()))
    }

    /// Replaces the numbers of blocks by their addresses.
    fn finish(self) -> Code {
        let mut code = self.code;
        for op in &mut code.ops {
            match op {
                Op::Call { entry, .. }
                | Op::CallMany { entry, .. }
                | Op::ReturnCell { entry, .. }
                | Op::TailCall { entry, .. }
                | Op::TailCallMany { entry, .. } => *entry = code.blocks[*entry as usize].entry,
                Op::Thunk { header, .. }
                | Op::Thunk1 { header, .. }
                | Op::Thunk2 { header, .. } => {
                    let entry = code.blocks[header.number() as usize].entry;
                    *header = Header::new(ObjectKind::THUNK, header.size(), entry);
                }
                _ => {}
            }
        }
        code
    }
}
