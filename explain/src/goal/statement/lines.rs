//! The lines of a goal, less the facts and bindings that do not bear on it.
//!
//! To show `low > 1`, the facts `low > mid` and `mid > 0` bear on the goal, the second through the
//! first. `high > 7` shares no variable with any of them, and is left out.

use contract_conventions::outline::{Expr, Form};
use indexmap::IndexSet;

use super::Statement;
use crate::goal::context::{Context, Heading};
use crate::goal::printer::Printer;
use crate::goal::sequent::Mark;
use crate::layout::Line;
use crate::syntax::{Rule, application, constructed, free_variables, variable_id, variables};

impl Statement<'_> {
    /// The headings first. Unless `shows_all`, only the facts that bear on what is open.
    pub(in crate::goal) fn lines(&self, shows_all: bool) -> Vec<Line> {
        let Context { headings, bindings, arbitrary, .. } = &self.context;
        let mut facts = Vec::from_iter(&self.facts);
        if !shows_all {
            let bearing = self.variables_that_bear();
            let bears = |fact: &Expr| {
                let own = free_variables(fact);
                bearing.is_empty() || own.is_empty() || !own.is_disjoint(&bearing)
            };
            facts.retain(|(fact, _)| bears(fact));
        }
        let mut exprs = Vec::from_iter(self.call.iter().chain(self.claims.iter().map(|it| &it.0)));
        exprs.extend(facts.iter().map(|(fact, _)| fact));
        let (bindings, mentioned) = needed(bindings, &exprs);
        let arbitrary = arbitrary.iter().filter(|it| !variables(&it.0).is_disjoint(&mentioned));

        // An inner rule's variables have the first claim to their names.
        let lefts = headings.iter().rev().map(|it| &it.left);
        let guards =
            headings.iter().flat_map(|it| &it.guards).filter(|it| it.form != Form::Generator);
        let sides =
            bindings.iter().flat_map(|it| it.parts.iter().filter(|it| it.form != Form::Block));
        let all = Vec::from_iter(lefts.chain(sides).chain(exprs).chain(guards));
        let mut printer = Printer::new(&all, &|id| self.name_for_wildcard(id));

        let mut lines = Vec::new();
        for (depth, heading) in headings.iter().enumerate() {
            lines.push(self.heading(&mut printer, heading, depth));
        }
        for (pattern, receiver) in arbitrary {
            let receiver = receiver.as_ref().filter(|it| it.parts.is_empty());
            let remark = receiver.map(|it| format!("whatever `{}` passes", name_of(it)));
            lines.push(Line::new("any", printer.text(pattern).text, &remark.unwrap_or_default()));
        }
        lines.extend(bindings.iter().map(|it| Line::new("let", printer.text(it).text, "")));
        lines.extend(self.call.iter().map(|it| Line::new("call", printer.text(it).text, "")));
        let mut seen = IndexSet::new();
        for (fact, remark) in facts {
            let text = printer.text(fact).text;
            if seen.insert(text.clone()) {
                lines.push(Line::new("assume", text, remark));
            }
        }
        for (claim, mark) in &self.claims {
            let remark = match mark {
                Mark::False => "open, false on a sample",
                Mark::Open => "open",
                Mark::Proved => "proved",
            };
            lines.push(Line::new("show", printer.text(claim).text, remark));
        }
        if self.claims.is_empty() {
            lines.push(Line::new("show", "True".into(), "proved"));
        }
        lines
    }

    fn heading(&self, printer: &mut Printer, heading: &Heading, depth: usize) -> Line {
        let mut text = if depth == 0 { String::new() } else { "where ".into() };
        text += &printer.text(&heading.left).text;
        let mut guards = Vec::from_iter(heading.guards.iter().map(|it| printer.text(it).text));
        guards.extend(heading.is_otherwise.then(|| "otherwise".into()));
        if !guards.is_empty() {
            text += &format!(" | {}", guards.join(", "));
        }
        let place = self.source.written(self.root).zip(heading.place);
        let remark = place.map(|(written, place)| format!("{}:{}", written.path, place.line));
        Line { section: "", text, remark: remark.unwrap_or_default() }
    }

    /// Those to which a chain of shared variables leads from the open claims, or from all if none is.
    fn variables_that_bear(&self) -> IndexSet<u64> {
        let is_proved = self.claims.iter().all(|(_, mark)| *mark == Mark::Proved);
        let open = self.claims.iter().filter(|(_, mark)| is_proved || *mark != Mark::Proved);
        let mut reached: IndexSet<u64> =
            open.flat_map(|(claim, _)| free_variables(claim)).collect();
        let patterns = self.context.headings.iter().flat_map(|it| it.left.descendants());
        let mut links = Vec::from_iter(patterns.filter(|it| it.form == Form::As).map(variables));
        links.extend(self.facts.iter().map(|(fact, _)| free_variables(fact)));
        for binding in &self.context.bindings {
            let defined = Rule::of(binding).map(|it| it.defined()).unwrap_or_default();
            links.push(&defined | &free_variables(binding));
        }
        while let Some(next) = links.iter().position(|it| !it.is_disjoint(&reached)) {
            reached.extend(links.swap_remove(next));
        }
        reached
    }

    /// What the operation's other rules and its contracts call the value that a `_` stands for.
    fn name_for_wildcard(&self, id: u64) -> Option<String> {
        let position = |parts: &[Expr]| parts.iter().position(|it| variable_id(it) == Some(id));
        let left = &self.context.headings.first()?.left;
        if let Some(position) = position(application(left).1) {
            return self.source.written_parameter(self.root, position).map(String::from);
        }
        let mut patterns = left.descendants().filter_map(constructed);
        let (name, field) = patterns.find_map(|(name, fields)| Some((name, position(&fields)?)))?;
        let written = self.source.field_names(self.root, &name, field).into_iter().next();
        written.or_else(|| (name == ":" && field == 1).then(|| "rest".into()))
    }
}

/// The values among `bindings` that `exprs` mention, directly or not, and all the variables in both.
fn needed<'e>(bindings: &'e [Expr], exprs: &[&Expr]) -> (Vec<&'e Expr>, IndexSet<u64>) {
    let mut mentioned: IndexSet<u64> = exprs.iter().flat_map(|it| variables(it)).collect();
    let is_needed = |binding: &Expr, mentioned: &IndexSet<u64>| match Rule::of(binding) {
        Some(rule) => rule.local_function().is_none() && !rule.defined().is_disjoint(mentioned),
        None => !variables(binding).is_disjoint(mentioned),
    };
    loop {
        let found = Vec::from_iter(bindings.iter().filter(|it| is_needed(it, &mentioned)));
        let known = mentioned.len();
        mentioned.extend(found.iter().flat_map(|it| variables(it)));
        if mentioned.len() == known {
            return (found, mentioned);
        }
    }
}

fn name_of(expr: &Expr) -> &str {
    match &expr.form {
        Form::Name { text, .. } | Form::Variable { name: Some(text), .. } => text,
        _ => "_",
    }
}
