//! What the modules and their text say of a name. FlatCurry has lost the rules and their variables.

use std::collections::HashMap;
use std::sync::OnceLock;

use absem::Semantics;
use contract_conventions::names::{self, Role};
use contract_conventions::outline::{Outline, Rule};
use flatcurry_parse::{ExprKind, Function, Module, Pattern, QName, Text, Visibility, mangling};
use normalize::{FuncId, Shape};
use rustc_hash::FxHashMap;

/// A top-level operation, as its source has it.
#[derive(Clone, Debug)]
pub struct Written {
    pub path: String,
    pub outline: Outline,
}

pub struct Source<'a> {
    pub(crate) semantics: &'a Semantics<'a>,
    pub(crate) modules: Vec<&'a Module>,
    written: &'a HashMap<QName, Written>,
    parameters: &'a HashMap<QName, Vec<Option<String>>>,
    /// The index of each function's module, and its index there.
    functions: OnceLock<FxHashMap<QName, (usize, usize)>>,
}

impl<'a> Source<'a> {
    pub fn new(
        semantics: &'a Semantics<'a>,
        modules: Vec<&'a Module>,
        written: &'a HashMap<QName, Written>,
        parameters: &'a HashMap<QName, Vec<Option<String>>>,
    ) -> Source<'a> {
        Source { semantics, modules, written, parameters, functions: OnceLock::new() }
    }

    pub(crate) fn function(&self, name: QName) -> Option<&'a Function> {
        let positions = self.functions.get_or_init(|| {
            let mut positions = FxHashMap::default();
            for (m, module) in self.modules.iter().enumerate() {
                positions
                    .extend(module.functions.iter().enumerate().map(|(f, it)| (it.name, (m, f))));
            }
            positions
        });
        positions.get(&name).map(|&(module, index)| &self.modules[module].functions[index])
    }

    /// The top-level operation that `name` is, or is lifted out of.
    pub(crate) fn written(&self, name: QName) -> Option<&'a Written> {
        self.written.get(&QName::new(&name.module, &names::user_name(&name.name)?))
    }

    /// The outlines of an operation and of its contracts.
    pub(crate) fn with_contracts(&self, name: QName) -> Vec<&'a Outline> {
        let contracts = [Role::Pre, Role::Post, Role::Spec]
            .map(|role| QName::new(&name.module, &names::contract_name(&name.name, role)));
        let all = [name].into_iter().chain(contracts);
        all.filter_map(|it| self.written.get(&it)).map(|it| &it.outline).collect()
    }

    /// Those of a top-level or a local function.
    pub(crate) fn rules(&self, name: QName) -> &'a [Rule] {
        let Some(Written { outline, .. }) = self.written(name) else { return &[] };
        match mangling::local_name(&name.name) {
            Some(local) => outline.locals.iter().find(|it| it.0 == local).map_or(&[], |it| &it.1),
            None if mangling::is_lifted(&name.name) => &[],
            None => &outline.rules,
        }
    }

    /// How many parameters the front end has put before the source's: the dictionaries, and for a
    /// local function the variables that it captures.
    pub(crate) fn added_parameters(&self, name: QName) -> usize {
        let Some(function) = self.function(name) else { return 0 };
        match self.rules(name).first() {
            Some(rule) if mangling::is_lifted(&name.name) => {
                function.arity.saturating_sub(rule.patterns.len())
            }
            _ => function.ty.split_context().0.len(),
        }
    }

    /// What the source calls the parameter at `position` of a FlatCurry function.
    pub(crate) fn parameter(&self, name: QName, position: usize) -> Option<&'a str> {
        let own = position.checked_sub(self.added_parameters(name))?;
        let in_rule = || self.rules(name).iter().find_map(|it| it.patterns.get(own)?.variable());
        self.parameters.get(&name).and_then(|it| it.get(own)?.as_deref()).or_else(in_rule)
    }

    /// For each parameter of the FlatCurry function, which of `function`'s it is, if it is one.
    pub(crate) fn leaves(&self, function: FuncId) -> Vec<Option<usize>> {
        let (mut leaves, mut next) = (Vec::new(), 0);
        for shape in &self.semantics.program[function].shapes {
            leaves.push((*shape == Shape::Unknown).then_some(next));
            next += shape.leaves();
        }
        leaves
    }

    /// The function that gives this field and does nothing else, as a record's label does.
    pub(crate) fn label(&self, constructor: QName, index: usize) -> Option<QName> {
        let module = self.modules.iter().find(|it| it.name == constructor.module)?;
        let selects = |function: &&Function| selected_field(function) == Some((constructor, index));
        module.functions.iter().find(selects).map(|it| it.name)
    }

    /// Undoes the inlining of an exported function that only calls a private one: `reverse xs` for
    /// `reverseOnto [] xs`. `None` among the arguments is a dictionary.
    pub(crate) fn public_wrapper(
        &self,
        private: QName,
        given: &[Option<Text>],
    ) -> Option<(QName, Vec<Option<Text>>)> {
        if self.function(private)?.visibility == Visibility::Public {
            return None;
        }
        let module = self.modules.iter().find(|it| it.name == private.module)?;
        let mut public = module.functions.iter().filter(|it| it.visibility == Visibility::Public);
        public.find_map(|it| Some((it.name, arguments_for(it, private, given)?)))
    }

    /// `None` unless there is a function or a constructor of this name.
    pub(crate) fn visibility(&self, name: QName) -> Option<Visibility> {
        let module = self.modules.iter().find(|it| it.name == name.module)?;
        let mut constructors = module.types.iter().flat_map(|it| it.constructors());
        let constructor = constructors.find(|it| it.name == name).map(|it| it.visibility);
        constructor.or(self.function(name).map(|it| it.visibility))
    }
}

/// What the user calls a function: `go` for a local function, `show` for an instance's method.
pub(crate) fn user_name(name: QName) -> String {
    if let Some(local) = mangling::local_name(&name.name) {
        return local.into();
    }
    names::written_name(&names::user_name(&name.name).unwrap_or(name.name.as_str().into())).into()
}

/// `Module.name` of the property that a claim is made of.
pub fn property_name(claim: QName) -> String {
    let name = claim.name.strip_prefix(names::CLAIM).unwrap_or(&claim.name);
    format!("{}.{name}", claim.module)
}

/// The arguments on which `wrapper` is the call of `callee` with the `given` ones.
fn arguments_for(
    wrapper: &Function,
    callee: QName,
    given: &[Option<Text>],
) -> Option<Vec<Option<Text>>> {
    let flatcurry_parse::Rule::Defined { parameters, body } = &wrapper.rule else { return None };
    let ExprKind::Comb { name, args, .. } = &body.kind else { return None };
    if *name != callee || args.len() > given.len() {
        return None;
    }
    let mut bound = FxHashMap::default();
    for (arg, text) in args.iter().zip(given) {
        let is_spelt = |wanted: &str| text.as_ref().is_some_and(|it| it.text == wanted);
        let fits = match &arg.kind {
            ExprKind::Var(var) => *bound.entry(*var).or_insert(text) == text,
            ExprKind::Lit(literal) => is_spelt(&literal.to_string()),
            ExprKind::Comb { name, args, .. } => args.is_empty() && is_spelt(&name.name),
            _ => false,
        };
        if !fits {
            return None;
        }
    }
    let own = parameters.iter().map(|it| bound.get(&it.index).copied());
    own.chain(given[args.len()..].iter().map(Some)).map(|it| it.cloned()).collect()
}

fn selected_field(function: &Function) -> Option<(QName, usize)> {
    let ExprKind::Case { scrutinee, branches, .. } = &function.body()?.kind else { return None };
    let [branch] = branches.as_slice() else { return None };
    let Pattern::Cons { name, fields, .. } = &branch.pattern else { return None };
    let is_selector = function.arity == 1
        && matches!(scrutinee.kind, ExprKind::Var(_))
        && user_name(function.name) == function.name.name.as_str();
    let position =
        fields.iter().position(|field| branch.body.kind == ExprKind::Var(field.index))?;
    is_selector.then_some((*name, position))
}
