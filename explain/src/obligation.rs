//! From what the verifier has decided for one obligation to its text.

use absem::Term;
use flatcurry_parse::Label;
use indexmap::IndexSet;
use normalize::FuncId;

use crate::layout::{Line, block, wrapped};
use crate::lemmas::{self, Property};
use crate::source::Source;
use crate::state::{Judge, Mark, State};

/// How many missing lemmas are offered.
const OFFERS: usize = 2;

const LAZY_CALLS: &str = "Each goal follows from what it assumes. But the postcondition of a call \
    that may never be evaluated counts only once it is proved, and its recursion is shown to end.";

/// What the verifier has decided.
pub struct Obligation {
    /// Such as "postcondition of `f`: proved".
    pub title: String,
    /// The top-level operation that holds the check, at the variant that was proved.
    pub root: FuncId,
    pub goals: Vec<Goal>,
    /// What the search proved on the way, and the names of the user's properties that it used.
    pub lemmas: Vec<Term>,
    pub properties: Vec<String>,
    /// What passed its tests and would have helped, but was not proved. The innermost comes first.
    pub wanted: Vec<Term>,
    /// What is known of the functions in the goals, over their parameters.
    pub facts: Vec<(FuncId, Vec<Term>)>,
}

/// The check at one place that can reach it.
pub struct Goal {
    /// The function in which it is reached.
    pub frame: FuncId,
    pub check: Check,
    pub assumptions: Vec<Term>,
    pub valid: Term,
    pub is_proved: bool,
    /// The conjuncts that are, by their labels in the normalized program.
    pub proved: Vec<(Label, Term)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    Pre,
    Post,
}

/// How much is asked for. Each level asks more of the judge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    /// Only where the proof is stuck.
    Stuck,
    Text,
    /// The text, with a search for each open goal.
    Searched,
}

#[derive(Clone, Debug, Default)]
pub struct Explanation {
    pub is_open: bool,
    /// The open goals if there are any, with the facts that bear on them.
    pub brief: String,
    pub full: String,
    pub stuck: Option<Stuck>,
    pub property: Option<Property>,
}

/// The first goal that is false on a sample, or else the first open one.
#[derive(Clone, Debug)]
pub struct Stuck {
    /// The rule and its guard, as in `insert x (y : ys) | otherwise`.
    pub heading: String,
    /// Its number among the places of the operation's outline.
    pub place: Option<usize>,
    pub text: String,
}

pub fn explain(
    source: &Source,
    judge: &dyn Judge,
    obligation: &Obligation,
    depth: Depth,
) -> Explanation {
    // 1. Split the goals by rule, and mark each.
    let Obligation { root, goals, .. } = obligation;
    let is_open = goals.iter().any(|goal| !goal.is_proved);
    let mut states = Vec::new();
    for goal in goals.iter().filter(|goal| !goal.is_proved || depth > Depth::Stuck) {
        for mut state in split(source, goal) {
            if !goal.is_proved {
                state.judge(judge, depth == Depth::Searched);
            }
            states.push(state);
        }
    }
    states.sort_by_key(|state| (state.mark(), state.origin.place().map(|it| it.line)));
    let open = states.iter().take_while(|it| it.mark() != Mark::Proved).count();
    let detailed = if depth == Depth::Stuck { open.min(1) } else { states.len() };
    states[..detailed].iter_mut().for_each(|state| state.discharge_premises(judge));

    // 2. What `check` tells of it.
    let stuck = states[..open].first().map(|state| {
        let lines = state.lines(*root, false);
        let place = state.origin.place().map(|it| it.index);
        Stuck { heading: lines[0].text.clone(), place, text: block(&lines) }
    });
    let mut offers: Vec<Property> = Vec::new();
    for lemma in IndexSet::<&Term>::from_iter(obligation.wanted.iter().rev()) {
        if is_open && offers.len() < OFFERS {
            offers.extend(lemmas::property(source, *root, lemma, offers.len()));
        }
    }
    let property = offers.first().cloned();
    let mut explanation = Explanation { is_open, stuck, property, ..Explanation::default() };
    if depth == Depth::Stuck {
        return explanation;
    }

    // 3. The texts.
    let mut ending = used(source, judge, obligation);
    if goals.is_empty() {
        ending.push("  The call is never evaluated.\n".into());
    }
    if is_open && open == 0 {
        ending.push(wrapped("  ", LAZY_CALLS).join("\n") + "\n");
    }
    ending.extend(offers.iter().map(offer));
    let text = |goals: Vec<String>, facts: Vec<String>| {
        let title = wrapped("", &obligation.title).join("\n") + "\n";
        [vec![title], goals, ending.clone(), facts].concat().join("\n")
    };
    let all = states.iter().map(|state| block(&state.lines(*root, true))).collect();
    explanation.full = text(all, facts(source, judge, obligation));
    explanation.brief = text(brief(&states, *root, open), Vec::new());
    explanation
}

/// The text on the obligations of one operation, the open ones first.
pub fn joined(explanations: &[Explanation], shows_all: bool) -> String {
    let (open, proved): (Vec<_>, Vec<_>) = explanations.iter().partition(|it| it.is_open);
    let is_brief = !open.is_empty() && !shows_all;
    let text = |it: &&Explanation| match it.brief.split_once("\n\n") {
        _ if shows_all => it.full.clone(),
        Some((title, _)) if is_brief && !it.is_open => format!("{title}\n"),
        _ => it.brief.clone(),
    };
    let texts = open.iter().chain(&proved).map(text).filter(|it| !it.is_empty());
    Vec::from_iter(IndexSet::<String>::from_iter(texts)).join("\n")
}

fn split<'a>(source: &'a Source<'a>, goal: &Goal) -> Vec<State<'a>> {
    let (labels, proved): (Vec<Label>, Vec<Term>) = goal.proved.iter().cloned().unzip();
    if goal.check == Check::Post {
        let states = State::of_post(source, goal.frame, &labels);
        if !states.is_empty() {
            return states;
        }
    }
    vec![State::of_check(source, goal.frame, &goal.assumptions, &goal.valid, &proved)]
}

/// If some of the goals are `open`, the others get one line each.
fn brief(states: &[State], root: FuncId, open: usize) -> Vec<String> {
    let (shown, rest) = states.split_at(if open == 0 { states.len() } else { open });
    let mut blocks: Vec<String> = shown.iter().map(|it| block(&it.lines(root, false))).collect();
    let mut headings: Vec<Line> = Vec::new();
    let is_shown =
        |state: &&State| shown.iter().any(|it| it.origin.place() == state.origin.place());
    for state in rest.iter().filter(|it| !is_shown(it)) {
        let heading = state.lines(root, false).swap_remove(0);
        headings.push(Line { remark: format!("{}  -- proved", heading.remark), ..heading });
    }
    headings.dedup_by(|a, b| a.remark == b.remark);
    blocks.extend((!headings.is_empty()).then(|| block(&headings)));
    blocks
}

fn used(source: &Source, judge: &dyn Judge, obligation: &Obligation) -> Vec<String> {
    let properties = IndexSet::<&String>::from_iter(&obligation.properties);
    let properties = properties.into_iter().map(|it| Line::new("lemma", it.clone(), "property"));
    let found = lemmas::lines(source, judge, obligation.root, None, &obligation.lemmas);
    let lines = properties.chain(found.into_iter().map(|it| Line::new("lemma", it, "")));
    titled("proved on the way", lines.collect())
}

fn facts(source: &Source, judge: &dyn Judge, obligation: &Obligation) -> Vec<String> {
    let lines = obligation.facts.iter().flat_map(|(function, facts)| {
        lemmas::lines(source, judge, obligation.root, Some(*function), facts)
    });
    let lines = IndexSet::<String>::from_iter(lines).into_iter();
    titled("known of the functions", lines.map(|it| Line::new("fact", it, "")).collect())
}

fn titled(title: &str, lines: Vec<Line>) -> Vec<String> {
    Vec::from_iter((!lines.is_empty()).then(|| format!("  {title}\n{}", block(&lines))))
}

/// At the left margin, to be pasted.
fn offer(Property { imports, text }: &Property) -> String {
    let lead =
        "This passed its tests and would help, but was not proved. Once it is, it is a lemma:";
    format!("  {lead}\n\n{}\n\n{text}\n", imports.join("\n"))
}
