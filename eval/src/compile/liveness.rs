//! Which registers are live at each instruction: may be read before they are written.
//!
//! A saved frame holds these and no others. Jumps only go forward, so one sweep from the end does:
//!
//! ```text
//!                                 live before
//! Match r1 (:) → r2 r3            r1
//! Call f r2 → r4                  r2 r3
//! TailCall walk r3 r4             r3 r4
//! ```
//!
//! While `f` runs, the frame no longer holds `r1`, so the collector frees the cells behind the walk.

use crate::code::{Code, Op, Reg};

/// Analyses the last block, which starts at `entry`.
pub(super) fn analyse(code: &mut Code, entry: usize) {
    let end = code.ops.len();
    code.live.resize(end, 0..0);
    code.tops.resize(end, 1);
    let mut live: Vec<Reg> = Vec::new();
    let mut targets = Vec::new();
    for pc in (entry..end).rev() {
        let mut op = code.ops[pc];
        if !op.falls_through() {
            live.clear();
        }
        let written = op.writes();
        live.retain(|reg| !written.contains(reg));
        op.reads(&code.operands, &mut live);
        targets.clear();
        targets.extend_from_slice(op.targets(&mut code.jump_tables));
        for &target in &targets {
            live.extend(code.live_at(target));
        }
        live.retain(|&reg| reg != 0);
        live.sort();
        live.dedup();

        code.live[pc] = if pc + 1 < end && code.live_at(pc as u32 + 1) == live {
            code.live[pc + 1].clone()
        } else {
            let start = code.live_registers.len() as u32;
            code.live_registers.extend(&live);
            start..code.live_registers.len() as u32
        };
        code.tops[pc] = live.last().map_or(1, |last| last + 1);
        match &mut code.ops[pc] {
            Op::Call { top, .. } | Op::CallMany { top, .. } => *top = code.tops[pc],
            Op::TailCallMany { top, count, .. } => *top = code.tops[pc].max(*count + 1),
            _ => {}
        }
    }
}
