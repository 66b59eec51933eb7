//! The verdicts on properties for people: each in a line, then each that is false, then a summary.

use anstyle::AnsiColor;
use driver::{
    Diagnostic, Falsification, Property, PropertyVerdict, Severity, TestReport, TestedModule,
};

use super::obligation::word;
use super::{Painter, clipped, count};

const MAX_LABELS: usize = 10;

impl Painter {
    /// `flags` go into the commands that repeat a test.
    pub(crate) fn tests(self, report: &TestReport, lists_all: bool, flags: &[String]) -> String {
        let mut text = String::new();
        if lists_all {
            let listed = report.modules.iter().filter(|module| !module.properties.is_empty());
            text.extend(listed.map(|module| self.properties(module)));
        }
        for module in &report.modules {
            let diagnostics =
                module.properties.iter().filter_map(|it| diagnostic(module, it, flags));
            text.extend(diagnostics.map(|it| self.diagnostic(&it)));
        }
        text + &totals(report) + "\n"
    }

    fn properties(self, module: &TestedModule) -> String {
        let place = |it: &Property| clipped(&format!("{}:{}", it.place.path, it.place.line));
        let widest = |text: &dyn Fn(&Property) -> String| {
            module.properties.iter().map(|it| text(it).chars().count()).max().unwrap_or(0)
        };
        let (verdict_width, place_width) = (widest(&verdict), widest(&place));
        let mut text = String::new();
        for property in &module.properties {
            let colour = match property.verdict {
                PropertyVerdict::Proved | PropertyVerdict::Passed => AnsiColor::Green,
                PropertyVerdict::False => AnsiColor::Red,
                _ => AnsiColor::Yellow,
            };
            let verdict = self.paint(&format!("{:verdict_width$}", verdict(property)), colour);
            let (place, name) = (place(property), clipped(&property.name));
            text += &format!("{verdict}  {place:place_width$}  {name}{}\n", counts(property));
            text.extend(remarks(property).iter().map(|it| format!("    {}\n", clipped(it))));
        }
        text + "\n"
    }
}

fn verdict(property: &Property) -> String {
    match property.verdict {
        PropertyVerdict::Proved if !property.proved_if.is_empty() => "proved if".into(),
        other => other.to_string(),
    }
}

fn counts(property: &Property) -> String {
    let tests = count(property.tests as usize, "test");
    let mut text = match property.verdict {
        PropertyVerdict::Passed => format!(": {tests}"),
        PropertyVerdict::Proved if property.tests > 1 && property.proved_if.is_empty() => {
            format!(": all {tests}")
        }
        _ => return String::new(),
    };
    for (number, what) in [(property.discarded, "discarded"), (property.cut_off, "cut off")] {
        if number > 0 {
            text += &format!(", {number} {what}");
        }
    }
    text
}

fn remarks(property: &Property) -> Vec<String> {
    let mut remarks = property.proved_if.clone();
    if property.verdict == PropertyVerdict::Passed {
        let cut_off = property.smallest_cut_off.iter();
        remarks.extend(cut_off.map(|call| format!("the smallest that was cut off: `{call}`")));
        remarks.extend(property.obstacle.iter().map(|it| format!("not all could be run: {it}")));
    }
    if property.verdict != PropertyVerdict::False {
        let share = |tests: u32| 100.0 * f64::from(tests) / f64::from(property.tests);
        let labels = property.labels.iter().take(MAX_LABELS);
        remarks.extend(labels.map(|(label, tests)| format!("{:3.0}% {label}", share(*tests))));
    }
    remarks
}

pub(crate) fn diagnostic(
    module: &TestedModule,
    property: &Property,
    flags: &[String],
) -> Option<Diagnostic> {
    if let Some(counterexample) = &property.counterexample {
        let command = replay(module, property, flags);
        return Some(
            falsified(property, counterexample).hint(format!("to see it again: {command}")),
        );
    } else if property.verdict != PropertyVerdict::Undecided {
        return None;
    }
    let title = format!("`{}` could not be tested", clipped(&property.name));
    let mut warning = Diagnostic::new(Severity::Warning, title).at(property.place.clone());
    warning.label = property.obstacle.as_deref().map(clipped);
    if let Some(call) = &property.smallest_cut_off {
        if *call != property.name {
            warning = warning.note(format!("the smallest that was cut off: `{}`", clipped(call)));
        }
        warning = warning.hint("`--effort 10` gives each test ten times the steps");
    }
    Some(warning)
}

fn falsified(property: &Property, counterexample: &Falsification) -> Diagnostic {
    let Falsification { expression, arguments, values, reason, .. } = counterexample;
    let (name, expression) = (clipped(&property.name), clipped(expression));
    let mut title = match expression.trim_start_matches('(').starts_with(&format!("{name} ")) {
        _ if expression == name => format!("`{name}` is false"),
        true => format!("`{expression}` is false"),
        false => format!("`{name}` is false of `{expression}`"),
    };
    if !arguments.is_empty() {
        let arguments: Vec<String> =
            arguments.iter().map(|it| format!("`{}`", clipped(it))).collect();
        title += &format!(" for {}", arguments.join(", "));
    }
    let mut error = Diagnostic::error(title).at(property.place.clone());
    match &values[..] {
        [] => error.label = reason.as_deref().map(clipped),
        [only] => error.label = Some(format!("got: {}", clipped(only))),
        [left, right] => {
            error.notes =
                vec![format!("left:  {}", clipped(left)), format!("right: {}", clipped(right))];
        }
        several => error.notes = several.iter().map(|it| clipped(it)).collect(),
    }
    error
}

fn replay(module: &TestedModule, property: &Property, flags: &[String]) -> String {
    let mut words = vec!["curry-pact test".into(), word(&module.path)];
    // An action may need what those before it have done.
    let is_next =
        |it: &&Property| it.is_action && it.place.range.start <= property.place.range.start;
    let needed = match property.is_action {
        true => module.properties.iter().filter(is_next).count(),
        false => 1,
    };
    if needed == 1 {
        let equals = if property.name.starts_with('-') { "=" } else { " " };
        words.push(format!("--only{equals}{}", word(&property.name)));
    }
    words.extend(flags.iter().map(|flag| match flag.split_once('=') {
        Some((name, value)) => format!("{name} {}", word(value)),
        None => flag.clone(),
    }));
    words.join(" ")
}

fn totals(report: &TestReport) -> String {
    let modules = match &report.modules[..] {
        [only] => clipped(&only.name),
        several => count(several.len(), "module"),
    };
    let number = |verdict| report.properties().filter(|it| it.verdict == verdict).count();
    let verdicts = {
        use PropertyVerdict::*;
        [Proved, Passed, False, Undecided]
    };
    let present = verdicts.into_iter().filter(|it| number(*it) > 0);
    let numbers: Vec<String> = present.map(|it| format!("{} {it}", number(it))).collect();
    match report.properties().count() {
        0 => format!("{modules}: no properties"),
        1 => format!("{modules}: 1 property, {}", numbers.join(", ")),
        all => format!("{modules}: {all} properties, {}", numbers.join(", ")),
    }
}
