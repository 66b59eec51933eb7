//! Collects one block's instructions, tidies them, and turns their labels into addresses.
//!
//! The generator writes the plainest code, and four passes shorten it. Every jump goes forward, so
//! each pass is one sweep.
//!
//! ```text
//!    IfIs r1 0, else A              IfIs r1 0, then C
//!    Jump B                         ReturnObject2 (:) r1 r2
//! A: Object2 (:) r1 r2 → r3      C: …
//!    Return r3
//! B: Jump C
//! C: …
//! ```

use super::liveness;
use crate::code::{Code, Control, Op, Reg, Site};
use crate::word::{Header, ObjectKind, Word};

#[derive(Default)]
pub(super) struct Assembly {
    items: Vec<Item>,
    labels: u32,
    operands: Vec<Reg>,
    jump_tables: Vec<u32>,
}

#[derive(Clone, Copy)]
enum Item {
    Op(Op, Option<Site>),
    Label(u32),
}

impl Assembly {
    pub(super) fn emit(&mut self, op: Op) {
        self.items.push(Item::Op(op, None));
    }

    /// Emits an instruction that may meet a free variable.
    pub(super) fn emit_at(&mut self, site: Site, op: Op) {
        self.items.push(Item::Op(op, Some(site)));
    }

    pub(super) fn label(&mut self) -> u32 {
        self.labels += 1;
        self.labels - 1
    }

    pub(super) fn place(&mut self, label: u32) {
        self.items.push(Item::Label(label));
    }

    pub(super) fn constant(&mut self, dst: Reg, word: Word) {
        self.emit(Op::Constant { dst, word });
    }

    pub(super) fn control(&mut self, control: Control, count: u16) {
        self.emit(Op::Control { control, count });
    }

    pub(super) fn object(&mut self, dst: Reg, kind: ObjectKind, number: u32, fields: &[Reg]) {
        let header = Header::new(kind, fields.len(), number);
        let op = match *fields {
            [a, b] => Op::Object2 { dst, header, fields: [a, b] },
            _ => Op::Object { dst, header, list: self.list(fields) },
        };
        self.emit(op);
    }

    pub(super) fn thunk(&mut self, dst: Reg, block: u32, args: &[Reg]) {
        let header = Header::new(ObjectKind::THUNK, 1 + args.len().max(1), block);
        let op = match *args {
            [] => Op::Thunk1 { dst, header, arg: 0 },
            [arg] => Op::Thunk1 { dst, header, arg },
            [a, b] => Op::Thunk2 { dst, header, args: [a, b] },
            _ => Op::Thunk { dst, header, list: self.list(args) },
        };
        self.emit(op);
    }

    /// The analysis of live registers fills in `top`.
    pub(super) fn call(&mut self, dst: Reg, entry: u32, args: &[Reg]) {
        let count = args.len() as u16;
        let op = match padded(args) {
            Some(args) => Op::Call { entry, args, dst, top: 0 },
            None => Op::CallMany { entry, list: self.list(args), count, dst, top: 0 },
        };
        self.emit(op);
    }

    pub(super) fn tail_call(&mut self, entry: u32, args: &[Reg]) {
        let count = args.len() as u16;
        let op = match padded(args) {
            Some(args) => Op::TailCall { entry, args },
            None => Op::TailCallMany { entry, list: self.list(args), count, top: 0 },
        };
        self.emit(op);
    }

    pub(super) fn switch(&mut self, site: Site, reg: Reg, first: u32, labels: &[u32]) {
        let (table, count) = (self.jump_tables.len() as u32, labels.len() as u32);
        self.jump_tables.extend(labels);
        self.emit_at(site, Op::Switch { reg, first, table, count });
    }

    fn list(&mut self, regs: &[Reg]) -> u32 {
        self.operands.extend(regs);
        (self.operands.len() - regs.len()) as u32
    }

    /// Returns the block's address.
    pub(super) fn append_to(mut self, code: &mut Code) -> u32 {
        self.thread_jumps();
        self.drop_unreachable();
        self.shorten_jumps();
        self.fuse_returns();
        let entry = code.ops.len() as u32;
        let mut addresses = vec![0; self.labels as usize];
        let mut pc = entry;
        for item in &self.items {
            match *item {
                Item::Op(..) => pc += 1,
                Item::Label(label) => addresses[label as usize] = pc,
            }
        }
        for item in self.items {
            let Item::Op(mut op, site) = item else { continue };
            op.targets(&mut self.jump_tables)
                .iter_mut()
                .for_each(|to| *to = addresses[*to as usize]);
            match &mut op {
                Op::Object { list, .. }
                | Op::Thunk { list, .. }
                | Op::CallMany { list, .. }
                | Op::TailCallMany { list, .. } => *list += code.operands.len() as u32,
                Op::Switch { table, .. } => *table += code.jump_tables.len() as u32,
                _ => {}
            }
            code.sites.extend(site.map(|site| (code.ops.len() as u32, site)));
            code.ops.push(op);
        }
        code.operands.extend(self.operands);
        code.jump_tables.extend(self.jump_tables);
        liveness::analyse(code, entry as usize);
        entry
    }

    /// Lets a jump to a jump go to the end of the chain.
    fn thread_jumps(&mut self) {
        let mut ends: Vec<u32> = (0..self.labels).collect();
        let mut next_jump = None;
        for item in self.items.iter_mut().rev() {
            match item {
                Item::Label(label) => ends[*label as usize] = next_jump.unwrap_or(*label),
                Item::Op(op, _) => {
                    let targets = op.targets(&mut self.jump_tables);
                    targets.iter_mut().for_each(|to| *to = ends[*to as usize]);
                    next_jump = if let Op::Jump { to } = op { Some(*to) } else { None };
                }
            }
        }
    }

    fn drop_unreachable(&mut self) {
        let mut used = vec![false; self.labels as usize];
        let mut reachable = true;
        self.items.retain_mut(|item| match item {
            Item::Label(label) => {
                reachable |= used[*label as usize];
                used[*label as usize]
            }
            Item::Op(..) if !reachable => false,
            Item::Op(op, _) => {
                op.targets(&mut self.jump_tables).iter().for_each(|&to| used[to as usize] = true);
                reachable = op.falls_through();
                true
            }
        });
    }

    /// Drops a jump to the next instruction, and merges a jump into a test that only skips it.
    fn shorten_jumps(&mut self) {
        let mut kept: Vec<Item> = Vec::with_capacity(self.items.len());
        for (index, &item) in self.items.iter().enumerate() {
            if let Item::Op(Op::Jump { to: target }, _) = item {
                let is_next = |label: u32| {
                    let rest = self.items[index + 1..].iter();
                    rest.take_while(|item| matches!(item, Item::Label(_)))
                        .any(|item| matches!(item, Item::Label(next) if *next == label))
                };
                if is_next(target) {
                    continue;
                }
                if let Some(Item::Op(test, _)) = kept.last_mut()
                    && let Some((when, to)) = test.condition()
                    && is_next(*to)
                {
                    (*when, *to) = (!*when, target);
                    continue;
                }
            }
            kept.push(item);
        }
        self.items = kept;
    }

    /// Most lazy functions end by returning a new cell, and each instruction less counts there.
    fn fuse_returns(&mut self) {
        let mut kept: Vec<Item> = Vec::with_capacity(self.items.len());
        for &item in &self.items {
            let (replaced, op) = match (kept.as_slice(), item) {
                (
                    &[.., Item::Op(Op::Object2 { dst, header, fields }, _)],
                    Item::Op(Op::Return { reg }, _),
                ) if reg == dst => match kept[..kept.len() - 1].last() {
                    Some(&Item::Op(Op::Thunk2 { dst: tail, header: thunk, args }, _))
                        if header.kind() == ObjectKind::CONS
                            && fields[0] != tail
                            && fields[1] == tail =>
                    {
                        let (id, entry) = (header.number(), thunk.number());
                        (2, Op::ReturnCell { id, head: fields[0], entry, args })
                    }
                    _ => (1, Op::ReturnObject2 { header, fields }),
                },
                _ => {
                    kept.push(item);
                    continue;
                }
            };
            kept.truncate(kept.len() - replaced);
            kept.push(Item::Op(op, None));
        }
        self.items = kept;
    }
}

fn padded<const N: usize>(args: &[Reg]) -> Option<[Reg; N]> {
    (args.len() <= N).then(|| std::array::from_fn(|index| args.get(index).copied().unwrap_or(0)))
}
