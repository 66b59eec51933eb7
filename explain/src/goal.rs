//! Splits an obligation into goals, one for each rule, guard and branch of the source.
//!
//! A goal has two sides. Its text is made of the source's own expressions, for the prover's terms
//! have small functions inlined and patterns turned into tests. Its marks come from those terms.
//!
//! | module | its job |
//! | --- | --- |
//! | `sequent` | the terms of one path or call, and what the judge finds of them |
//! | `route` | the steps through the source to a result or a call |
//! | `paths` | finds the route that a path through the normalized function stands for |
//! | `context` | what the steps of a route let one assume |
//! | `contracts` | puts the arguments of a call into the text of its contracts |
//! | `statement` | puts those together, and leaves out what does not bear on the goal |
//! | `printer` | expressions as text |

mod context;
mod contracts;
mod paths;
mod printer;
mod route;
mod sequent;
mod statement;

use contract_conventions::outline::Anchor;

use crate::layout::Line;
use crate::obligation::{Depth, Obligation, Subject};
use crate::source::Source;
use route::{Route, Step};
use sequent::{Findings, Sequent};
pub use sequent::{Judge, Mark};
use statement::Statement;

/// A goal as the reader gets it.
pub(crate) struct State<'a> {
    route: Route<'a>,
    /// Each with whether the verifier has left it open.
    sequents: Vec<(Sequent, bool)>,
    findings: Findings,
}

/// The judged goals, the worst first and else in the order of the text.
pub(crate) fn split<'a>(
    source: &'a Source<'a>,
    judge: &dyn Judge,
    obligation: &Obligation,
    depth: Depth,
) -> Vec<State<'a>> {
    let mut states: Vec<State> = Vec::new();
    for goal in obligation.goals.iter().filter(|goal| !goal.is_proved || depth > Depth::Stuck) {
        for (route, sequent) in sequents(source, obligation, goal) {
            let sequent = (sequent, !goal.is_proved);
            match states.iter_mut().find(|it| it.route == route) {
                Some(state) => state.sequents.push(sequent),
                None => states.push(State {
                    route,
                    sequents: vec![sequent],
                    findings: Findings::default(),
                }),
            }
        }
    }
    for State { sequents, findings, .. } in &mut states {
        for (sequent, _) in sequents.iter().filter(|(_, is_open)| *is_open) {
            sequent.judge(source.semantics, judge, depth == Depth::Searched, findings);
        }
    }
    states.sort_by_cached_key(|state| (state.mark(), state.position()));
    states
}

fn sequents<'a>(
    source: &'a Source<'a>,
    obligation: &Obligation,
    goal: &crate::Goal,
) -> Vec<(Route<'a>, Sequent)> {
    let semantics = source.semantics;
    if let Subject::Pre { call, .. } = obligation.subject {
        let outlines = source.with_default_rule(semantics.program[obligation.root].name);
        let route = outlines.into_iter().find_map(|it| route::to_call(&it.rules, call));
        return vec![(route.unwrap_or_default(), Sequent::of_goal(semantics, goal))];
    }
    match semantics.cases(goal.frame) {
        Some(cases) if !cases.is_empty() => {
            let routes = paths::routes(source, goal.frame, &cases).into_iter().zip(&cases);
            let sequent = |(route, case)| Some((route, Sequent::of_path(semantics, goal, case)?));
            routes.filter_map(sequent).collect()
        }
        _ => vec![(Route::default(), Sequent::of_goal(semantics, goal))],
    }
}

impl<'a> State<'a> {
    pub(crate) fn mark(&self) -> Mark {
        self.findings.worst()
    }

    /// The lines of the rules and guards on its route, and for an `if` whether it fails.
    fn position(&self) -> Vec<u32> {
        let line = |step: &Step| match step {
            Step::Rule(rule) | Step::Matches(_, rule) => rule.place.map(|it| it.line),
            Step::Guard(_, place) => Some(place.line),
            Step::Holds(_) => Some(0),
            Step::Fails(_) | Step::Misses(..) => Some(u32::MAX),
            _ => None,
        };
        self.route.steps.iter().filter_map(line).collect()
    }

    pub(crate) fn stated(
        mut self,
        source: &'a Source<'a>,
        judge: &dyn Judge,
        obligation: &Obligation,
    ) -> Stated {
        for (sequent, _) in &self.sequents {
            sequent.note_callees(source.semantics, judge, obligation.root, &mut self.findings);
        }
        let statement = Statement::new(source, obligation, &self.route, &self.findings);
        let (brief, full) = (statement.lines(false), statement.lines(true));
        Stated { mark: self.mark(), place: statement.place(), brief, full }
    }
}

/// The text of a goal.
pub(crate) struct Stated {
    pub(crate) mark: Mark,
    /// Of its rule or guard.
    pub(crate) place: Option<Anchor>,
    /// With only the facts that bear on it.
    pub(crate) brief: Vec<Line>,
    pub(crate) full: Vec<Line>,
}

impl Stated {
    /// The line of the innermost rule.
    pub(crate) fn heading(&self) -> &Line {
        self.brief.iter().rfind(|it| it.section.is_empty()).unwrap_or(&self.brief[0])
    }
}
