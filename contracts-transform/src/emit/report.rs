//! The report of a violation on a back end that has only the Prelude to make it with.

use super::wrapper::observed_result;
use super::{Emitter, string_literal, variables};
use crate::meaning::{Constraint, Ty};
use crate::names::{self, Condition, Role};
use crate::plan::Check;

/// How many characters of one value a report shows.
const MAX_SHOWN: usize = 200;
/// How many levels of lists and tuples around an unshowable type are spelt out.
const MAX_SHAPE_DEPTH: usize = 3;
const HIDDEN: &str = "\"_\"";

impl<'a> Emitter<'_, 'a> {
    /// A lazy string with the arguments, and the result for a postcondition.
    pub(super) fn shown(&self, condition: Condition, check: &Check<'a>) -> String {
        let value = self.program.values.get(check.operation);
        let declared =
            value.iter().flat_map(|value| &value.scheme).flat_map(|scheme| &scheme.context);
        let given: Vec<Constraint> =
            declared.chain(value.iter().flat_map(|v| &v.added)).cloned().collect();
        let show = |value: &str, ty: Option<&Ty>, precedence| {
            ty.and_then(|ty| self.show(value, ty, &given, precedence, 0)).unwrap_or(HIDDEN.into())
        };
        // To force what no contract looks at could fail or loop, and lose the report.
        let roles: &[Role] = match condition {
            Condition::Pre => &[Role::Pre],
            Condition::Post => &[Role::Pre, Role::Post, Role::Spec],
        };
        let contracts =
            || roles.iter().filter_map(|role| self.program.definition(check.contract(*role)?));
        let mut words = Vec::new();
        for (index, argument) in variables('x', check.arity).iter().enumerate() {
            let is_used = contracts().any(|contract| contract.uses_parameter(index));
            words.push(show(argument, check.parameter_types.get(index).filter(|_| is_used), 11));
        }
        if condition == Condition::Post {
            words.push("\"->\"".into());
            words.push(show(&observed_result(check), check.observed_type.as_ref(), 0));
        }
        match words.is_empty() {
            true => "\"\"".into(),
            false => format!("({} [{}])", self.shown_name(), words.join(", ")),
        }
    }

    /// `None` if nothing of a value of this type can be shown.
    fn show(
        &self,
        value: &str,
        ty: &Ty,
        given: &[Constraint],
        precedence: u8,
        depth: usize,
    ) -> Option<String> {
        let p = self.prelude();
        if self.program.classes.entails(given, &Constraint::prelude("Show", ty.clone())) {
            return Some(match precedence {
                0 => format!("{p}.show {value}"),
                _ => format!("{p}.showsPrec {precedence} {value} \"\""),
            });
        }
        let is_list = ty.constructor() == Some("[]") && ty.arguments.len() == 1;
        if depth == MAX_SHAPE_DEPTH || !is_list && !ty.is_tuple() {
            return None;
        }
        let (mut patterns, mut parts) = (Vec::new(), Vec::new());
        for (index, part) in ty.arguments.iter().enumerate() {
            let name = format!("x'{depth}'{index}");
            let shown = self.show(&name, part, given, 0, depth + 1);
            patterns.push(if shown.is_some() { name } else { "_".into() });
            parts.push(shown.unwrap_or(HIDDEN.into()));
        }
        let (pattern, parts) = (patterns.join(", "), parts.join(", \",\", "));
        Some(if is_list {
            let elements = format!("{p}.concatMap (\\{pattern} -> ',' : {parts}) {value}");
            format!("{p}.concat [\"[\", {p}.drop 1 ({elements}), \"]\"]")
        } else {
            format!("(\\({pattern}) -> {p}.concat [\"(\", {parts}, \")\"]) {value}")
        })
    }

    fn shown_name(&self) -> String {
        names::in_module("pact'shown", self.program.module)
    }

    pub(super) fn reporting_helpers(&mut self) {
        let (violated, shown) = (names::violated_name(self.program.module), self.shown_name());
        if self.program.definition(&violated).is_some() {
            return;
        }
        let (p, end) = (self.prelude(), string_literal(&format!("\n{}", names::ABORTED)));
        let report = |middle| format!("{p}.error ({p}.concat [\"\\n\", x'1, {middle}{end}])");
        self.append(format!("{violated} :: {p}.String -> a -> {p}.String -> b"));
        let (full, short) = (report("x'2, "), report(""));
        let mut lines = vec![format!("{violated} x'1 _ x'2 =")];
        if self.request.defines.iter().any(|(symbol, _)| symbol == "__KICS2__") {
            // It would see a choice before either error, and stop an IO action for that.
            lines.push(full);
        } else {
            // The short report comes by `&` if showing suspends, and by `?` if it fails.
            lines.push(format!("(({full}"));
            lines.push(format!(" {p}.& {short}) {p}.&> {p}.failed)"));
            lines.push(format!("{p}.? {short}"));
        }
        self.appended.push(lines.into_iter().map(|line| (line, None)).collect());
        self.append(format!("{shown} :: [{p}.String] -> {p}.String"));
        let dots = format!("if {p}.null ({p}.drop {MAX_SHOWN} x'2) then \"\" else \"...\"");
        let cut = format!("(\\x'2 -> {p}.take {MAX_SHOWN} x'2 {p}.++ ({dots}))");
        self.append(format!("{shown} x'1 = \" for:\\n\" {p}.++ {p}.unwords ({p}.map {cut} x'1)"));
    }
}
