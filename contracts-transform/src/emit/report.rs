//! The report of a violation. The embedded evaluator makes its own, from the values themselves.
//!
//! Showing a value evaluates it further than the contract did, which may fail, choose, raise an
//! error or violate another contract. None of that may change the outcome. So on PAKCS and KiCS2 the
//! first line goes to standard error at once, each value is shown under a `catch`, and the run ends
//! in `error` whatever came of that. A library that lacks the means for this gets no values.

use super::imports::{ENVIRONMENT, UNSAFE_IO};
use super::wrapper::observed_result;
use super::{Emitter, string_literal, variables};
use crate::analysis::{Constraint, Ty};
use crate::names::{self, Condition, Role};
use crate::plan::Check;

/// How many characters of one value a report shows.
const MAX_SHOWN: usize = 200;
/// How many levels of lists and tuples around an unshowable type are spelt out.
const MAX_SHAPE_DEPTH: usize = 3;
const HIDDEN: &str = "\"_\"";
/// An environment variable, which is set while values are shown. Modules share no other state.
const REPORTING: &str = "\"CURRY_PACT_REPORTING\"";

impl<'a> Emitter<'_, 'a> {
    /// A lazy string with the arguments, and the result for a postcondition.
    pub(super) fn shown(&self, condition: Condition, check: &Check<'a>) -> String {
        if !self.request.shows_values || condition == Condition::Pre && check.arity == 0 {
            return "\"\"".into();
        }
        let value = self.program.values.get(check.operation);
        let declared =
            value.iter().flat_map(|value| &value.scheme).flat_map(|scheme| &scheme.context);
        let given: Vec<Constraint> =
            declared.chain(value.iter().flat_map(|v| &v.added)).cloned().collect();
        let show = |value: &str, index: usize, ty: Option<&Ty>, precedence| match ty {
            Some(ty) if self.is_looked_at(index, condition, check) => {
                self.show(value, ty, &given, precedence, 0).unwrap_or(HIDDEN.into())
            }
            _ => HIDDEN.into(),
        };
        let mut words = Vec::new();
        for (index, argument) in variables('x', check.arity).iter().enumerate() {
            words.push(show(argument, index, check.parameter_types.get(index), 11));
        }
        if condition == Condition::Post {
            words.push("\"->\"".into());
            words.push(show(&observed_result(check), check.arity, check.observed_type.as_ref(), 0));
        }
        format!("({} [{}])", self.helper("shown"), words.join(", "))
    }

    /// Whether a test up to `condition` may look at a value. No `catch` stops a loop in one that
    /// the program never needs. The result has the index after the last argument.
    fn is_looked_at(&self, index: usize, condition: Condition, check: &Check<'a>) -> bool {
        let is_result = index == check.arity;
        let by_contract = |&(role, name): &(Role, &str)| match role {
            _ if role.condition() > condition => false,
            Role::Spec | Role::Observe if is_result => true,
            Role::Pre if index >= check.contract_arity => false,
            Role::Observe => false,
            _ => self.program.definition(name).is_some_and(|it| it.uses_parameter(index)),
        };
        check.contracts.iter().any(by_contract)
            || check.invariants.iter().any(|it| it.argument.unwrap_or(check.arity) == index)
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
        let is_list = ty.list_element().is_some();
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

    fn helper(&self, name: &str) -> String {
        names::in_module(&format!("{}{name}", names::MARK), self.program.module)
    }

    pub(super) fn reporting_helpers(&mut self) {
        let violated = names::violated_name(self.program.module);
        if self.program.definition(&violated).is_some() {
            return;
        }
        let (p, end) = (self.prelude(), string_literal(&format!("\n{}", names::ABORTED)));
        let report = |values: &str| format!("{p}.error ({p}.concat [\"\\n\", x'1, {values}{end}])");
        self.append(format!("{violated} :: {p}.String -> a -> {p}.String -> b"));
        if !self.request.shows_values {
            return self.append(format!("{violated} x'1 _ _ = {}", report("")));
        }

        let [unsafe_io, environment] = [UNSAFE_IO, ENVIRONMENT].map(|it| self.qualifier(it));
        let perform = |action: String| format!("({unsafe_io}.unsafePerformIO ({action}))");
        let (abort, shown) = (self.helper("abort"), self.helper("shown"));
        let (full, short) = (format!("{abort} x'1 {p}.$## x'2"), format!("{abort} x'1 \"\""));
        let ending = if self.request.defines.iter().any(|(symbol, _)| symbol == "__KICS2__") {
            // Its `catch` also stops a failure or a choice, and nothing suspends.
            full
        } else {
            // The short report comes by `&` if showing suspends, and by `?` if it fails.
            format!("((({full}) {p}.& {short}) {p}.&> {p}.failed) {p}.? {short}")
        };
        let announce = format!("{environment}.setEnv {REPORTING} ({unsafe_io}.trace x'1 x'1)");
        self.append_lines([
            format!("{violated} x'1 _ x'2 ="),
            format!("if {p}.null {}", perform(format!("{environment}.getEnv {REPORTING}"))),
            format!("then {p}.seq {} ({ending})", perform(announce)),
            // Showing has met another violation. A `catch` is waiting for it.
            format!("else {p}.error x'1"),
        ]);

        let unset = perform(format!("{environment}.unsetEnv {REPORTING}"));
        self.append(format!("{abort} :: {p}.String -> {p}.String -> a"));
        self.append(format!("{abort} x'1 x'2 = {p}.seq {unset} ({})", report("x'2, ")));

        let dots = format!("if {p}.null ({p}.drop {MAX_SHOWN} x'2) then \"\" else \"...\"");
        let cut = format!("{p}.take {MAX_SHOWN} x'2 {p}.++ ({dots})");
        let attempt =
            perform(format!("{p}.catch ({p}.return {p}.$## ({cut})) (\\_ -> {p}.return {HIDDEN})"));
        self.append(format!("{shown} :: [{p}.String] -> {p}.String"));
        self.append(format!(
            "{shown} x'1 = \" for:\\n\" {p}.++ {p}.unwords ({p}.map (\\x'2 -> {attempt}) x'1)"
        ));
    }
}
