//! The inner loop: the common case of each common instruction.
//!
//! It keeps the machine's registers in local variables and calls nothing. All else is in `slow`.
//! For `AddConstant r1 1 → r2`:
//!
//! | `r1` holds | what happens |
//! | --- | --- |
//! | the small integer 41 | `r2` is 42, and the next instruction follows |
//! | a thunk | the thunk's code runs, and then this instruction again |
//! | a large integer, or a free variable | the loop pauses, and `slow` runs the instruction |

use super::Machine;
use super::arithmetic::small;
use super::search::RANK_BITS;
use super::stack::{HEADROOM, Link, Registers};
use crate::code::{Code, Op, Reg};
use crate::heap::SLOT;
use crate::word::{Header, ObjectKind, Word};

pub(super) enum Pause {
    Tick,
    /// The current instruction has not run.
    Slow,
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn run_fast(&mut self) -> Pause {
        let (code, heap, stack) = (self.code, &mut self.heap, self.stack.words.as_mut_slice());
        let ops = code.ops.as_slice();
        let (now, barrier) = (self.now, self.barrier);
        let (mut pc, mut base, mut fuel) = (self.pc, self.stack.base, self.fuel);
        let last_base = stack.len() - HEADROOM;
        let mut regs = Registers::at(stack, base);
        let listed = |list: u32, count: usize| &code.operands[list as usize..][..count];

        let pause = 'run: loop {
            macro_rules! next {
                () => {{
                    pc += 1;
                    continue 'run;
                }};
                ($dst:expr, $word:expr) => {{
                    let word = $word;
                    regs.set($dst, word);
                    next!()
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $to:expr) => {{
                    if $condition {
                        pc = $to;
                        continue 'run;
                    }
                    next!()
                }};
            }
            macro_rules! enter {
                ($entry:expr) => {{
                    pc = $entry;
                    fuel -= 1;
                    if fuel < 0 || base > last_base {
                        break 'run Pause::Tick;
                    }
                    continue 'run;
                }};
            }
            macro_rules! push_frame {
                ($link:expr) => {{
                    let link: Link = $link;
                    base += link.distance();
                    regs = Registers::at(stack, base);
                    regs.set_link(0, link);
                }};
            }
            // A thunk's code mostly returns to its update, which is done here at once.
            macro_rules! return_value {
                ($value:expr) => {{
                    let (value, mut link) = ($value, regs.link());
                    if link.pc() == Code::UPDATE {
                        base -= Link::UPDATE.distance();
                        regs = Registers::at(stack, base);
                        if !heap.try_forward(regs.get(1), value, barrier) {
                            regs.set(Link::UPDATE.dst(), value);
                            pc = Code::UPDATE;
                            break 'run Pause::Slow;
                        }
                        link = regs.link();
                    }
                    base -= link.distance();
                    regs = Registers::at(stack, base);
                    regs.set(link.dst(), value);
                    pc = link.pc();
                    continue 'run;
                }};
            }
            macro_rules! allocate {
                ($dst:expr, $reference:path, $words:expr) => {{
                    let address = heap.words.len();
                    heap.words.extend_from_slice(&$words);
                    next!($dst, $reference(address))
                }};
            }
            // Runs `$body` if both are small integers; else names the operand to look at.
            macro_rules! on_integers {
                ($a:ident, $b:ident => $body:expr) => {{
                    let (first, second) = (regs.get($a), regs.get($b));
                    if Word(first.0 & second.0).is_int() {
                        let ($a, $b) = (first, second);
                        $body
                    }
                    if first.is_suspension() { $a } else { $b }
                }};
            }

            // An instruction that is not done yields the register that is in its way.
            let reg: Reg = match ops[pc as usize] {
                Op::Move { dst, src } => next!(dst, regs.get(src)),
                Op::Constant { dst, word } => next!(dst, word),
                Op::Object2 { dst, header, fields: [a, b] } => {
                    allocate!(dst, Word::object, [header.word(), regs.get(a), regs.get(b)])
                }
                Op::Object { dst, header, list } => {
                    let address = heap.words.len();
                    heap.words.push(header.word());
                    heap.words.extend(listed(list, header.size()).iter().map(|&r| regs.get(r)));
                    next!(dst, Word::object(address))
                }
                Op::Thunk1 { dst, header, arg } => {
                    let arg = if arg == 0 { Word::NONE } else { regs.get(arg) };
                    allocate!(dst, Word::suspension, [header.word(), now, arg])
                }
                Op::Thunk2 { dst, header, args: [a, b] } => {
                    allocate!(dst, Word::suspension, [header.word(), now, regs.get(a), regs.get(b)])
                }
                Op::Thunk { dst, header, list } => {
                    let address = heap.words.len();
                    heap.words.extend_from_slice(&[header.word(), now]);
                    heap.words.extend(listed(list, header.size() - 1).iter().map(|&r| regs.get(r)));
                    next!(dst, Word::suspension(address))
                }

                Op::Force { reg } | Op::Wait { reg } => {
                    if !regs.get(reg).is_suspension() {
                        next!()
                    }
                    reg
                }
                Op::Jump { to } => {
                    pc = to;
                    continue;
                }
                Op::IfIs { reg, word, when, to } => {
                    let value = regs.get(reg);
                    if !value.is_suspension() {
                        jump_if!((value == word) == when, to)
                    }
                    reg
                }
                Op::IfAtMost { reg, word, when, to } => {
                    let value = regs.get(reg);
                    if !value.is_reference() {
                        jump_if!((value.signed() <= word.signed()) == when, to)
                    }
                    reg
                }
                Op::IfEqual { a, b, when, to } => {
                    let (first, second) = (regs.get(a), regs.get(b));
                    if !first.is_reference() && !second.is_reference() {
                        jump_if!((first == second) == when, to)
                    }
                    if first.is_suspension() { a } else { b }
                }
                Op::IfLessOrEqual { a, b, when, to } => {
                    let (first, second) = (regs.get(a), regs.get(b));
                    if !first.is_reference() && !second.is_reference() {
                        jump_if!((first.signed() <= second.signed()) == when, to)
                    }
                    if first.is_suspension() { a } else { b }
                }
                Op::IfCheap { reg, when, to } => {
                    if !regs.get(reg).is_reference() {
                        jump_if!(when, to)
                    }
                    let value = heap.resolve(regs.get(reg));
                    regs.set(reg, value);
                    jump_if!(
                        (!value.is_reference() || heap.is(value, ObjectKind::FLOAT)) == when,
                        to
                    )
                }
                Op::Match { reg, id, dst, count, to } => {
                    let value = regs.get(reg);
                    if value.is_object() {
                        let object = &heap.words[value.address()..];
                        if Header(object[0].0).number() == id {
                            regs.set_all(dst, &object[1..=usize::from(count)]);
                            next!()
                        }
                    }
                    if !value.is_suspension() {
                        pc = to;
                        continue;
                    }
                    reg
                }
                Op::Switch { reg, first, table, .. } => {
                    let value = regs.get(reg);
                    if !value.is_suspension() {
                        let id = if value.is_object() {
                            heap.header(value).number()
                        } else {
                            value.code()
                        };
                        pc = code.jump_tables[(table + id - first) as usize];
                        continue;
                    }
                    reg
                }

                // An integer n is stored as 2n + 1. With the tag bit of one operand cleared, the
                // sum of the words is the word of the sum.
                Op::AddConstant { dst, a, word } => {
                    let value = regs.get(a);
                    if value.is_int()
                        && let Some(sum) = value.signed().checked_add(word.signed() ^ 1)
                    {
                        next!(dst, Word(sum as u64))
                    }
                    a
                }
                Op::Add { dst, a, b } => on_integers!(a, b => {
                    if let Some(sum) = a.signed().checked_add(b.signed() ^ 1) {
                        next!(dst, Word(sum as u64))
                    }
                }),
                Op::Subtract { dst, a, b } => on_integers!(a, b => {
                    if let Some(difference) = a.signed().checked_sub(b.signed() ^ 1) {
                        next!(dst, Word(difference as u64))
                    }
                }),
                Op::Compute { operation, dst, a, b } => on_integers!(a, b => {
                    if let Some(result) = small(operation, a.as_int(), b.as_int()) {
                        next!(dst, result)
                    }
                }),

                Op::Call { entry, args: [a, b, c], dst, top } => {
                    let (a, b, c) = (regs.get(a), regs.get(b), regs.get(c));
                    push_frame!(Link::new(pc + 1, dst, top));
                    regs.set(1, a);
                    regs.set(2, b);
                    regs.set(3, c);
                    enter!(entry)
                }
                Op::CallMany { entry, list, count, dst, top } => {
                    for (&arg, offset) in listed(list, count.into()).iter().zip(1..) {
                        regs.set(top + offset, regs.get(arg));
                    }
                    push_frame!(Link::new(pc + 1, dst, top));
                    enter!(entry)
                }
                Op::TailCall { entry, args: [a, b, c, d] } => {
                    let (a, b, c, d) = (regs.get(a), regs.get(b), regs.get(c), regs.get(d));
                    regs.set(1, a);
                    regs.set(2, b);
                    regs.set(3, c);
                    regs.set(4, d);
                    enter!(entry)
                }
                Op::TailCallMany { entry, list, count, top } => {
                    for (&arg, offset) in listed(list, count.into()).iter().zip(0..) {
                        regs.set(top + offset, regs.get(arg));
                    }
                    (0..count).for_each(|offset| regs.set(1 + offset, regs.get(top + offset)));
                    enter!(entry)
                }
                Op::Apply { count, to } => {
                    let function = regs.get(1);
                    if function.is_object() {
                        let header = heap.header(function);
                        let block = &code.blocks[header.number() as usize];
                        let (held, total) =
                            (header.size() as Reg, header.size() + usize::from(count));
                        if total == block.arity {
                            (1..=count).for_each(|arg| regs.set(arg, regs.get(arg + 1)));
                            if held > 0 {
                                (1..=count)
                                    .rev()
                                    .for_each(|arg| regs.set(held + arg, regs.get(arg)));
                                regs.set_all(1, heap.fields(function));
                            }
                            enter!(block.entry)
                        }
                        if total < block.arity {
                            let (address, fields) = (heap.words.len(), function.address() + 1);
                            heap.words.push(
                                Header::new(ObjectKind::PARTIAL, total, header.number()).word(),
                            );
                            heap.words.extend_from_within(fields..fields + header.size());
                            heap.words.extend((2..2 + count).map(|arg| regs.get(arg)));
                            regs.set(1, Word::object(address));
                        }
                        jump_if!(total < block.arity, to)
                    }
                    1
                }
                Op::ReturnConstant { word } => return_value!(word),
                Op::Return { reg } => {
                    let value = regs.get(reg);
                    if !value.is_suspension() {
                        return_value!(value)
                    }
                    let header = heap.header(value);
                    if header.kind() == ObjectKind::THUNK
                        && is_fresh(heap.birth(value), now, barrier)
                    {
                        // The frame is done, so it becomes the thunk's. If an update follows
                        // anyway, that one serves both, and a chain of thunks takes no stack.
                        let (mut state, mut slot) = (Header::HOLE, Word::NONE);
                        if regs.link().pc() == Code::UPDATE {
                            (state, slot) = (Header::FORWARD, Word(stack[base - 1]));
                            regs = Registers::at(stack, base);
                        } else {
                            regs.set(1, value);
                            push_frame!(Link::UPDATE);
                        }
                        regs.set_all(1, &heap.fields(value)[SLOT - 1..]);
                        heap.overwrite(value, state, slot);
                        enter!(header.number())
                    }
                    reg
                }
                Op::ReturnObject2 { header, fields: [a, b] } => {
                    let address = heap.words.len();
                    heap.words.extend_from_slice(&[header.word(), regs.get(a), regs.get(b)]);
                    return_value!(Word::object(address))
                }
                Op::ReturnCell { id, head, entry, args: [a, b] } => {
                    let address = heap.words.len();
                    heap.words.extend_from_slice(&[
                        Header::new(ObjectKind::CONS, 2, id).word(),
                        regs.get(head),
                        Word::suspension(address + 3),
                        Header::new(ObjectKind::THUNK, 3, entry).word(),
                        now,
                        regs.get(a),
                        regs.get(b),
                    ]);
                    return_value!(Word::object(address))
                }

                Op::Update
                | Op::Free { .. }
                | Op::Reserve { .. }
                | Op::Tie { .. }
                | Op::Try { .. }
                | Op::Fail
                | Op::Control { .. }
                | Op::External { .. } => break Pause::Slow,
            };

            let suspension = regs.get(reg);
            if !suspension.is_suspension() {
                break Pause::Slow;
            }
            let object = &mut heap.words[suspension.address()..];
            let &mut [header, birth, slot, ..] = object else { break Pause::Slow };
            let header = Header(header.0);
            if header.kind().is_indirection() {
                regs.set(reg, slot);
                continue;
            }
            if header.kind() != ObjectKind::THUNK || !is_fresh(birth, now, barrier) {
                break Pause::Slow;
            }
            let top = code.tops[pc as usize];
            regs.set_link(top, Link::new(pc, reg, top));
            regs.set(top.wrapping_add(1), suspension);
            base += usize::from(top);
            push_frame!(Link::UPDATE);
            regs.set_all(1, &object[SLOT..=header.size()]);
            (object[0], object[SLOT]) = (Header::HOLE.word(), Word::NONE);
            enter!(header.number())
        };
        (self.pc, self.stack.base, self.fuel) = (pc, base, fuel);
        pause
    }
}

/// Whether the current level may overwrite a thunk of this birth, and need not trail it.
#[inline(always)]
fn is_fresh(birth: Word, now: Word, barrier: u64) -> bool {
    birth.0 >= barrier && (birth.0 ^ now.0) & RANK_BITS == 0
}
