//! Reads the files in `grammar/`. Each is a list of sections that start with `== heading`.

use std::sync::LazyLock;

pub(crate) static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| Grammar {
    expressions: sections(include_str!("../../grammar/expressions.txt"))
        .flat_map(|(ty, lines)| lines.lines().filter_map(move |line| production(ty, line)))
        .collect(),
    skeletons: templates(include_str!("../../grammar/skeletons.txt")),
    idioms: [include_str!("../../grammar/idioms.txt"), include_str!("../../grammar/generic.txt")]
        .into_iter()
        .flat_map(templates)
        .collect(),
    clients: templates(include_str!("../../grammar/clients.txt")),
    callers: templates(include_str!("../../grammar/callers.txt")),
    feeders: templates(include_str!("../../grammar/feeders.txt")),
    properties: templates(include_str!("../../grammar/properties.txt")),
    instances: templates(include_str!("../../grammar/instances.txt")),
    support: without_comments(include_str!("../../grammar/Support.curry")),
});

pub(crate) struct Grammar {
    pub(super) expressions: Vec<Production>,
    pub(super) skeletons: Vec<Template>,
    pub(super) idioms: Vec<Template>,
    pub(super) clients: Vec<Template>,
    pub(super) callers: Vec<Template>,
    pub(super) feeders: Vec<Template>,
    pub(super) properties: Vec<Template>,
    /// Declarations that any program may use.
    pub(super) support: String,
    /// More of those, which differ from program to program.
    pub(super) instances: Vec<Template>,
}

pub(super) struct Production {
    pub(super) ty: String,
    pub(super) weight: u32,
    /// It may fail, loop or choose.
    pub(super) wild: bool,
    pub(super) pattern: String,
}

/// A pattern of declarations, which blank lines separate.
pub(super) struct Template {
    pub(super) weight: u32,
    pub(super) pattern: String,
}

impl Grammar {
    pub(crate) fn simplest(&self, ty: &str) -> &str {
        self.expressions.iter().find(|it| it.ty == ty).map_or("failed", |it| &it.pattern)
    }

    pub(super) fn knows(&self, ty: &str) -> bool {
        self.expressions.iter().any(|it| it.ty == ty)
    }
}

fn sections(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("\n== ").skip(1).filter_map(|section| section.split_once('\n'))
}

fn production(ty: &str, line: &str) -> Option<Production> {
    let (weight, pattern) = line.split_once(' ')?;
    Some(Production {
        ty: ty.to_owned(),
        weight: weight.trim_end_matches('!').parse().ok()?,
        wild: weight.ends_with('!'),
        pattern: pattern.to_owned(),
    })
}

fn templates(text: &str) -> Vec<Template> {
    let template = |(heading, pattern): (&str, &str)| {
        let weight = heading.split(' ').next()?.parse().ok()?;
        Some(Template { weight, pattern: pattern.trim().to_owned() })
    };
    sections(text).filter_map(template).collect()
}

fn without_comments(text: &str) -> String {
    text.lines().filter(|line| !line.starts_with("--")).collect::<Vec<_>>().join("\n")
}
