//! From what the verifier has decided for one obligation to its text.

use absem::Term;
use flatcurry_parse::{Label, QName};
use indexmap::IndexSet;
use normalize::FuncId;

use crate::goal::{self, Judge, Mark, Stated};
use crate::layout::{Line, block, wrapped};
use crate::source::Source;
use crate::terms::lemmas::{self, Property};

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
    pub subject: Subject,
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
    pub assumptions: Vec<Term>,
    pub valid: Term,
    pub is_proved: bool,
    pub conjuncts: Vec<Conjunct>,
}

pub struct Conjunct {
    /// In its own module.
    pub label: Label,
    pub normalized_label: Label,
    pub valid: Term,
    pub is_proved: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// The precondition of `callee`, at the call with this label.
    Pre {
        call: Label,
        callee: QName,
    },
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
    let is_open = obligation.goals.iter().any(|goal| !goal.is_proved);
    let mut states = goal::split(source, judge, obligation, depth);
    let open = states.iter().take_while(|it| it.mark() != Mark::Proved).count();
    if depth == Depth::Stuck {
        states.truncate(open.min(1));
    }
    let goals = Vec::from_iter(states.into_iter().map(|it| it.stated(source, judge, obligation)));

    // 2. What `check` tells of it. No lemma helps with a goal that is false.
    let stuck = goals.first().filter(|it| it.mark != Mark::Proved).map(|goal| Stuck {
        heading: goal.heading().text.clone(),
        place: goal.place.map(|it| it.index),
        text: block(&goal.brief),
    });
    let is_false = goals.iter().any(|it| it.mark == Mark::False);
    let offers = if is_open && !is_false { offers(source, obligation) } else { Vec::new() };
    let property = offers.first().cloned();
    let mut explanation = Explanation { is_open, stuck, property, ..Explanation::default() };
    if depth == Depth::Stuck {
        return explanation;
    }

    // 3. The texts.
    let mut notes = Vec::new();
    if goals.is_empty() {
        notes.push("  The call is never evaluated.\n".into());
    }
    if is_open && open == 0 {
        notes.push(wrapped("  ", LAZY_CALLS).join("\n") + "\n");
    }
    notes.extend(offer(&offers));
    let title = vec![wrapped("", &obligation.title).join("\n") + "\n"];
    let all = goals.iter().map(|goal| block(&goal.full)).collect();
    let lemmas = used(source, judge, obligation, &obligation.lemmas);
    let facts = facts(source, judge, obligation);
    explanation.full = [title.clone(), all, lemmas, notes.clone(), facts].concat().join("\n");
    // What a failed search has proved on its way is mostly beside the point.
    let is_notable = |lemma: &&Term| !is_open && lemmas::is_about_own_code(source, lemma);
    let notable = Vec::from_iter(obligation.lemmas.iter().filter(is_notable).cloned());
    let lemmas = used(source, judge, obligation, &notable);
    explanation.brief = [title, brief(&goals, open), lemmas, notes].concat().join("\n");
    explanation
}

fn offers(source: &Source, obligation: &Obligation) -> Vec<Property> {
    let mut offers = Vec::new();
    for lemma in IndexSet::<&Term>::from_iter(obligation.wanted.iter().rev()) {
        if offers.len() < OFFERS {
            offers.extend(lemmas::property(source, obligation.root, lemma, offers.len()));
        }
    }
    offers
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

/// If some of the goals are `open`, the others get one line each.
fn brief(goals: &[Stated], open: usize) -> Vec<String> {
    let (shown, rest) = goals.split_at(if open == 0 { goals.len() } else { open });
    let mut blocks: Vec<String> = shown.iter().map(|it| block(&it.brief)).collect();
    let proved = |goal: &Stated| {
        let heading = goal.heading().clone();
        Line { remark: format!("{}  -- proved", heading.remark), ..heading }
    };
    if !rest.is_empty() {
        blocks.push(block(&Vec::from_iter(rest.iter().map(proved))));
    }
    blocks
}

fn used(
    source: &Source,
    judge: &dyn Judge,
    obligation: &Obligation,
    found: &[Term],
) -> Vec<String> {
    let properties = IndexSet::<&String>::from_iter(&obligation.properties);
    let properties = properties.into_iter().map(|it| Line::new("lemma", it.clone(), "property"));
    let found = lemmas::lines(source, judge, obligation.root, None, found);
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
fn offer(offers: &[Property]) -> Option<String> {
    let lead = match offers {
        [] => return None,
        [_] => {
            "This passed its tests and would help, but was not proved. Once it is, it is a lemma:"
        }
        _ => {
            "These passed their tests and would help, but were not proved. Once one is, it is a lemma:"
        }
    };
    let imports: IndexSet<&str> =
        offers.iter().flat_map(|it| &it.imports).map(String::as_str).collect();
    let texts = Vec::from_iter(offers.iter().map(|it| it.text.as_str()));
    Some(format!("  {lead}\n\n{}\n\n{}\n", Vec::from_iter(imports).join("\n"), texts.join("\n\n")))
}
