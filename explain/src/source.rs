//! What the modules and their text say of a name. FlatCurry has lost the rules and their variables.

use std::collections::HashMap;
use std::sync::OnceLock;

use absem::Semantics;
use contract_conventions::names;
use contract_conventions::outline::{Check, Expr, Outline};
use flatcurry_parse::{ExprKind, Function, Module, Pattern, QName, Visibility, mangling};
use indexmap::IndexSet;
use normalize::{FuncId, Shape};
use rustc_hash::FxHashMap;

use crate::syntax::{Rule, constructed, target, variable_name};

/// A top-level operation or a method, as its source has it.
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

    pub(crate) fn check(&self, operation: QName) -> Option<&'a Check> {
        let original = QName::new(
            &operation.module,
            &names::original_of(&operation.name).unwrap_or(operation.name.as_str().into()),
        );
        self.written.get(&original)?.outline.check.as_ref()
    }

    /// The outlines of an operation and of its default rule.
    pub(crate) fn with_default_rule(&self, name: QName) -> Vec<&'a Outline> {
        let default = names::user_name(&name.name).map(|it| names::default_name(&it));
        let default = default.and_then(|it| self.written.get(&QName::new(&name.module, &it)));
        self.written(name).into_iter().chain(default).map(|it| &it.outline).collect()
    }

    /// All parts of the rules of an operation and of its contracts.
    pub(crate) fn expressions(&self, name: QName) -> impl Iterator<Item = &'a Expr> + use<'a> {
        let contracts = self.check(name).into_iter().flat_map(|it| &it.contracts);
        let contracts = contracts.map(|(_, it)| QName::new(&name.module, it));
        let all =
            Vec::from_iter([name].into_iter().chain(contracts).filter_map(|it| self.written(it)));
        all.into_iter().flat_map(|it| &it.outline.rules).flat_map(Expr::descendants)
    }

    /// What the patterns of an operation and of its contracts call a field of a constructor.
    pub(crate) fn field_names(
        &self,
        operation: QName,
        constructor: &str,
        field: usize,
    ) -> Vec<String> {
        let lefts = self.expressions(operation).filter_map(Rule::of).map(|it| it.left);
        let patterns = lefts.flat_map(Expr::descendants).filter_map(constructed);
        let fields = patterns.filter(|(name, _)| name == constructor);
        fields.filter_map(|(_, fields)| Some(variable_name(fields.get(field)?)?.into())).collect()
    }

    /// Those of a top-level or a local function.
    pub(crate) fn rules(&self, name: QName) -> Vec<Rule<'a>> {
        let Some(Written { outline, .. }) = self.written(name) else { return Vec::new() };
        let Some(local) = mangling::local_name(&name.name) else {
            let is_lambda = mangling::is_lifted(&name.name);
            return if is_lambda {
                Vec::new()
            } else {
                outline.rules.iter().filter_map(Rule::of).collect()
            };
        };
        let all = outline.rules.iter().flat_map(Expr::descendants).filter_map(Rule::of);
        all.filter(|it| it.local_function().and_then(variable_name) == Some(local)).collect()
    }

    /// How many parameters the front end has put before the source's: the dictionaries, and for a
    /// local function the variables that it captures.
    pub(crate) fn added_parameters(&self, name: QName) -> usize {
        let Some(function) = self.function(name) else { return 0 };
        match self.rules(name).first() {
            Some(rule) if mangling::is_lifted(&name.name) => {
                function.arity.saturating_sub(rule.parameters().len())
            }
            _ => function.ty.split_context().0.len(),
        }
    }

    /// What the source calls the parameter at `position` of a FlatCurry function.
    pub(crate) fn parameter(&self, name: QName, position: usize) -> Option<&'a str> {
        self.written_parameter(name, position.checked_sub(self.added_parameters(name))?)
    }

    /// The same for a position among the parameters that the source has.
    pub(crate) fn written_parameter(&self, name: QName, position: usize) -> Option<&'a str> {
        let named = |rule: &Rule<'a>| variable_name(rule.parameters().get(position)?);
        let noted = self.parameters.get(&name).and_then(|it| it.get(position)?.as_deref());
        noted.or_else(|| self.rules(name).iter().find_map(named))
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

    /// The top-level names that an operation and its contracts mention, directly or through other
    /// operations whose source is at hand.
    pub(crate) fn vocabulary(&self, operation: QName) -> IndexSet<QName> {
        let mut names = IndexSet::from([operation]);
        let mut next = 0;
        while let Some(&name) = names.get_index(next) {
            names.extend(self.expressions(name).filter_map(target));
            next += 1;
        }
        names
    }

    /// The functions whose rule is just a call of `callee`, and that a reader with this `vocabulary`
    /// would rather see: `sum` for `foldl` if it has `sum`, and `reverse` for its private helper.
    pub(crate) fn wrappers(
        &self,
        vocabulary: &IndexSet<QName>,
        callee: QName,
    ) -> Vec<&'a Function> {
        let mut candidates = Vec::from_iter(vocabulary.iter().filter_map(|it| self.function(*it)));
        if self.is_internal(callee) {
            let own = self.modules.iter().filter(|it| it.name == callee.module);
            candidates.extend(
                own.flat_map(|it| &it.functions).filter(|it| it.visibility == Visibility::Public),
            );
        }
        // One that only passes its parameters on says no more than the callee.
        let says_more = |args: &[flatcurry_parse::Expr]| {
            !vocabulary.contains(&callee)
                || args.iter().any(|it| !matches!(it.kind, ExprKind::Var(_)))
        };
        candidates.retain(|it| match it.body().map(|body| &body.kind) {
            Some(ExprKind::Comb { name, args, .. }) => {
                *name == callee && it.name != callee && says_more(args)
            }
            _ => false,
        });
        candidates
    }

    /// Whether it is private to a library.
    pub(crate) fn is_internal(&self, name: QName) -> bool {
        let is_private = self.function(name).is_some_and(|it| it.visibility == Visibility::Private);
        is_private && self.written(name).is_none()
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
