//! What holds of a call that may never be made: where its recursion ends, where it has a value,
//! and which conjuncts of its postcondition hold of the value that completes it.
//!
//! For `fac` with the precondition `n >= 0` and the postcondition `result > 0`: the recursion ends
//! where `n >= 0`, and an induction along it shows that `fac n` has a value there, which is positive.
//!
//! All of it is about the functions without their checks, and is proved from such facts alone. So a
//! postcondition that holds only because a check inside would abort, or a guard fail, is no theorem.

use absem::{Class, Seed, Semantics, Term};
use indexmap::IndexSet;
use normalize::FuncId;

use super::induction::{Scheme, induct};
use super::knowledge::{Facts, Member, Notes, Tier};
use super::problem::{Attempt, Problem, Scope};
use super::prover::Prover;
use super::solve::{holds, solve};
use super::termination::{is_structural, terminates};

/// What needs no solver.
pub(super) fn evident(semantics: &Semantics, function: FuncId) -> Facts {
    let everywhere = (semantics.class(function) == Class::Total).then(|| Term::bool(true));
    Facts {
        is_deterministic: semantics.determinism.of(function),
        is_complete: everywhere.is_some() && semantics.program[function].post.is_none(),
        defined: Vec::from_iter(everywhere.clone()),
        domain: everywhere,
        theorems: Vec::new(),
    }
}

/// What `tier` adds to the facts `so_far` of a recursive group.
pub(super) fn establish(
    prover: Prover,
    mut so_far: Vec<(FuncId, Facts)>,
    tier: Tier,
) -> (Vec<(FuncId, Facts)>, Notes) {
    let (semantics, mut notes) = (prover.semantics, Notes::default());
    // 1. Determinism.
    if tier == Tier::Proved && is_deterministic(prover, &so_far) {
        so_far.iter_mut().for_each(|(_, facts)| facts.is_deterministic = true);
    }
    // 2. Termination.
    let known: Option<Vec<Term>> = so_far.iter().map(|(_, facts)| facts.domain.clone()).collect();
    let Some(domains) = known.or_else(|| terminating_domains(prover, &so_far, tier)) else {
        return (so_far, notes);
    };
    // 3. Values and postconditions, by induction along the recursion.
    let member = |((function, facts), domain): (&(FuncId, Facts), Term)| Member {
        function: *function,
        defined: value_domains(prover, *function, &domain, facts, tier),
        claims: postconditions(semantics, *function)
            .into_iter()
            .filter(|it| !facts.theorems.contains(it))
            .collect(),
        domain,
    };
    let wanted: Vec<Member> = so_far.iter().zip(domains).map(member).collect();
    let mut proved = wanted.clone();
    let scope = Scope::Facts { so_far: &so_far };
    induct(prover, &mut proved, Scheme::Terminating, scope, &prover.short_ladder(tier));
    for ((_, facts), member) in so_far.iter_mut().zip(proved) {
        add(semantics, facts, member);
    }
    // 4. The same, by whatever induction the search finds.
    if tier.searches() {
        for (index, member) in wanted.into_iter().enumerate() {
            let mut attempt = |so_far: &mut Vec<(FuncId, Facts)>, member| {
                let proved = by_search(prover, so_far, index, member, tier, &mut notes);
                add(semantics, &mut so_far[index].1, proved);
            };
            let value = Member { claims: Vec::new(), ..member.clone() };
            if tier == Tier::Searched {
                attempt(&mut so_far, value.clone());
            }
            attempt(&mut so_far, Member { defined: Vec::new(), ..member });
            // That it has a value seldom helps alone, so it gets a long search only as the last part.
            if tier == Tier::Deep && has_whole(semantics, value.function, &so_far[index].1) {
                attempt(&mut so_far, value);
            }
        }
    }
    (so_far, notes)
}

fn add(semantics: &Semantics, facts: &mut Facts, proved: Member) {
    facts.domain = Some(proved.domain);
    facts.defined.extend(proved.defined);
    facts.theorems.extend(proved.claims);
    if facts.defined.iter().any(Term::is_true) {
        facts.defined = vec![Term::bool(true)];
    }
    let has_whole = has_whole(semantics, proved.function, facts);
    if has_whole {
        facts.theorems = postconditions(semantics, proved.function).into_iter().take(1).collect();
    }
    facts.is_complete = has_whole && !facts.defined.is_empty();
}

/// Whether all of the function's postcondition, if it has one, is among the theorems.
fn has_whole(semantics: &Semantics, function: FuncId, facts: &Facts) -> bool {
    postconditions(semantics, function).first().is_none_or(|whole| facts.theorems.contains(whole))
}

/// Leaves those of `wanted` that can be shown of a call on arbitrary arguments.
fn by_search(
    prover: Prover,
    so_far: &[(FuncId, Facts)],
    index: usize,
    mut wanted: Member,
    tier: Tier,
    notes: &mut Notes,
) -> Member {
    let own = &so_far[index].1;
    if !own.is_deterministic || own.is_complete {
        return Member { defined: Vec::new(), claims: Vec::new(), ..wanted };
    }
    let has_whole = has_whole(prover.semantics, wanted.function, own);
    if !own.defined.is_empty() {
        wanted.defined.clear();
    }
    wanted.claims.retain(|claim| !has_whole && !own.theorems.contains(claim));
    let call = prover.semantics.own_call(wanted.function);
    let defined = wanted.defined.iter().map(|part| part.implies(&call.defined()));
    let goals = defined
        .chain(wanted.claims.iter().map(|claim| claim.with(&call.args_and_result())))
        .collect();
    let problem =
        Problem::new(wanted.function, Scope::Facts { so_far }, vec![wanted.domain.clone()], goals);
    let solutions = solve(prover, &problem, &[Attempt::search(tier)]);
    prover.queries.record(wanted.function, &solutions);
    solutions.iter().take(1).for_each(|solution| notes.extend(&solution.notes));
    let mut verdicts = solutions.iter().map(|solution| solution.is_proved());
    wanted.defined.retain(|_| verdicts.next() == Some(true));
    wanted.claims.retain(|_| verdicts.next() == Some(true));
    wanted
}

/// Overlapping rules make no choice if their guards exclude each other.
fn is_deterministic(prover: Prover, so_far: &[(FuncId, Facts)]) -> bool {
    let semantics = prover.semantics;
    let is_function = |&(member, _): &(FuncId, Facts)| {
        let Some(summary) = semantics.summary(member) else { return false };
        let callees =
            summary.calls.iter().filter(|site| !site.escapes).map(|site| site.call.function);
        let mut outside = callees.filter(|&callee| !semantics.share_group(member, callee));
        let problem = Problem::new(
            member,
            Scope::Facts { so_far },
            Vec::new(),
            vec![summary.exclusive.clone()],
        );
        !summary.exclusive.is_false()
            && outside.all(|callee| prover.established.facts(callee, Tier::Proved).is_deterministic)
            && holds(prover, &problem, &[Attempt::at(Tier::Proved, 1)]) == [true]
    };
    so_far.iter().all(|(_, facts)| facts.is_deterministic)
        || (so_far.iter().all(|(member, _)| semantics.determinism.but_for_disjunctions(*member))
            && so_far.iter().all(is_function))
}

/// The widest of the likely domains within which the group terminates.
fn terminating_domains(
    prover: Prover,
    so_far: &[(FuncId, Facts)],
    tier: Tier,
) -> Option<Vec<Term>> {
    let members: Vec<FuncId> = so_far.iter().map(|(member, _)| *member).collect();
    if is_structural(prover.semantics, &members) {
        return Some(vec![Term::bool(true); members.len()]);
    }
    let attempts = match tier {
        Tier::Searched => vec![Attempt::at(tier, 1), Attempt::search(tier)],
        // A measure that needs a long search is rarer than a recursion that has none.
        Tier::Deep => return None,
        _ => prover.short_ladder(tier),
    };
    let ends = |domains: &Vec<Term>| {
        terminates(prover, &members, domains, Scope::Facts { so_far }, &attempts)
    };
    let preconditions: Vec<Term> =
        members.iter().map(|&it| prover.semantics.precondition(it)).collect();
    if ends(&preconditions) {
        return Some(preconditions);
    }
    let ([only], true) = (&members[..], tier > Tier::Proved) else { return None };
    let guesses = prover.guesses.termination_domains(*only).into_iter();
    guesses.map(|guess| vec![guess.and(&preconditions[0])]).find(ends)
}

/// Where the function may have a value for all arguments, beyond what is known.
fn value_domains(
    prover: Prover,
    function: FuncId,
    domain: &Term,
    known: &Facts,
    tier: Tier,
) -> Vec<Term> {
    let semantics = prover.semantics;
    let may_have_value = semantics.summary(function).is_some_and(|it| !it.defined.is_false());
    if !may_have_value || known.defined.iter().any(Term::is_true) {
        return Vec::new();
    }
    let pre = semantics.precondition(function);
    let mut guesses = IndexSet::from([Term::bool(true)]);
    if pre != *domain {
        guesses.insert(pre.clone());
    }
    if tier > Tier::Proved && known.defined.is_empty() && semantics.graph.is_recursive(function) {
        let has_value = |callee| {
            let is_below = semantics.graph.group_of(callee) < semantics.graph.group_of(function);
            is_below.then(|| prover.established.facts(callee, tier).has_value_if()).flatten()
        };
        guesses.extend(
            prover.guesses.value_domains(function, &has_value).iter().map(|it| it.and(&pre)),
        );
    }
    guesses.into_iter().filter(|guess| !known.defined.contains(guess)).collect()
}

/// The whole postcondition as a claim, then its conjuncts.
fn postconditions(semantics: &Semantics, function: FuncId) -> Vec<Term> {
    let Some(post) = semantics.post(function) else { return Vec::new() };
    let args = semantics.parameters_and(function, &semantics.result_variable(function));
    let seed = Seed::of("own postcondition");
    let reading = post.read(&args, &[], seed);
    let parts = reading.parts.into_iter().map(|part| part.valid);
    let pre = semantics.precondition(function);
    let claim = |valid: Term| pre.implies(&semantics.unchecked(&valid));
    let claims = [reading.valid].into_iter().chain(parts).chain(post.parts_alone(&args, seed));
    claims.map(claim).collect::<IndexSet<Term>>().into_iter().collect()
}
