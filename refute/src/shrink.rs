//! Makes a failing call small.
//!
//! Each part in turn is replaced by something simpler, and the change stays if the call still fails:
//! `f [7, -3, 5]`, `f [-3, 5]`, `f [-3]`, `f [-1]`. It ends when no part can be changed.

use flatcurry_parse::BigInt;
use num_traits::Signed;

use crate::grammar::Grammar;
use crate::term::Term;

/// Takes simpler calls for as long as they fail too. `fails` answers `None` once it is out of fuel.
pub(crate) fn shrink(
    mut call: Term,
    grammar: &Grammar,
    mut fails: impl FnMut(&Term) -> Option<bool>,
) -> Term {
    // After a change the same position is tried again. Earlier ones wait for the next pass.
    let (mut position, mut has_changed) = (1, false);
    loop {
        let parts = call.subterms();
        let Some(part) = parts.get(position) else {
            if !std::mem::take(&mut has_changed) {
                return call;
            }
            position = 1;
            continue;
        };
        let mut simpler = None;
        for candidate in candidates(&call, part, grammar) {
            match fails(&candidate) {
                None => return call.clone(),
                Some(true) => simpler = Some(candidate),
                Some(false) => continue,
            }
            break;
        }
        match simpler {
            Some(simpler) => (call, has_changed) = (simpler, true),
            None => position += 1,
        }
    }
}

/// `call` with `part` made simpler: in that place alone, and then wherever it occurs, since the
/// failure may depend on two parts being equal.
fn candidates<'a>(
    call: &'a Term,
    part: &'a Term,
    grammar: &Grammar,
) -> impl Iterator<Item = Term> + use<'a> {
    let simpler = simpler(part, grammar);
    let is_repeated = call.subterms().into_iter().filter(|other| *other == part).count() > 1;
    let everywhere = if is_repeated { simpler.clone() } else { Vec::new() };
    let everywhere =
        everywhere.into_iter().map(move |new| call.map(&|it| (it == part).then(|| new.clone())));
    simpler.into_iter().map(move |new| call.with(part, &new)).chain(everywhere)
}

/// The boldest first. Each is smaller, or as large and earlier in a fixed order, so shrinking ends.
fn simpler(term: &Term, grammar: &Grammar) -> Vec<Term> {
    match term {
        Term::Int(n) => {
            let distances = (0..n.bits().min(64)).map(|shift| n.abs() >> shift);
            let nearer = distances.map(|distance: BigInt| n - distance * n.signum());
            let mut ints: Vec<BigInt> = nearer.collect();
            if n.is_negative() {
                ints.insert(1, -n);
            }
            ints.into_iter().map(Term::Int).collect()
        }
        Term::Float(bits) => {
            let x = f64::from_bits(*bits);
            let rank = |y: f64| (y.fract() != 0.0, y.abs(), y < 0.0);
            let options =
                [0.0, 1.0, -1.0, 0.5, -x, (x / 2.0).trunc(), x.trunc(), (x - x.signum()).trunc()];
            options.into_iter().filter(|y| rank(*y) < rank(x)).map(Term::float).collect()
        }
        Term::Char(c) => {
            ['a', 'b', 'A', '0', ' '].into_iter().take_while(|it| it != c).map(Term::Char).collect()
        }
        Term::Undefined(_) => Vec::new(),
        Term::Node(former, _) => {
            let (sort, size) = (grammar.sort_of(term), term.size());
            let formers = &grammar[sort].formers;
            let is_earlier =
                |it| formers.iter().take_while(|other| *other != former).any(|other| *other == it);
            let smallest = formers.iter().filter_map(|&it| {
                grammar
                    .smallest_with(it)
                    .filter(|new| new.size() < size || (new.size() == size && is_earlier(it)))
            });
            let mut terms: Vec<Term> = smallest.take(16).collect();
            let inner =
                term.subterms().into_iter().skip(1).filter(|it| grammar.sort_of(it) == sort);
            terms.extend(inner.take(8).cloned());
            terms.sort_by_key(Term::size);
            terms.dedup();
            terms
        }
    }
}
