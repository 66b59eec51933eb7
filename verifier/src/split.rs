//! The program as the semantics wants it: each wrapper split into the operation and its contracts.
//!
//! ```text
//! f x = if f'pre x then f'pact'body x else violation      becomes      f x          = f'pact'body x
//!                                                                      f'pact'pre x = f'pre x
//! ```

use contract_conventions::names;
use contract_conventions::shape::Check;
use flatcurry_parse::{Binder, Expr, Function, Module, QName, Rule, Type};
use normalize::{Companions, LinkError, TypedProgram};

use crate::catalogue::{Catalogue, Condition, derived_name};
use crate::program::{Program, WHOLE_VALUE};

pub(crate) struct Split {
    modules: Vec<Module>,
    options: normalize::Options,
}

impl Split {
    pub(crate) fn new(program: &Program) -> Split {
        let catalogue = &program.catalogue;
        let mut split = Split { modules: Vec::new(), options: normalize::Options::default() };
        split.options.fuses_producers = true;
        split.options.keeps_equalities = true;
        for source in &program.sources {
            let mut module = source.clone();
            for function in std::mem::take(&mut module.functions) {
                split.add(function, &mut module.functions, catalogue);
            }
            for body in module.functions.iter_mut().filter_map(Function::body_mut) {
                body.rewrite(|e| {
                    e.label = e.label.map(|label| catalogue.global(source.name, label))
                });
            }
            module.functions.extend(
                program.claim_functions.iter().filter(|it| it.name.module == source.name).cloned(),
            );
            split.modules.push(module);
        }
        for (name, _) in catalogue.units.iter().filter(|(_, unit)| unit.is_generic) {
            split.options.companions.entry(*name).or_default();
            split.options.generic.insert(*name);
        }
        split.options.generic.extend(&program.claims);
        for function in program.claim_functions.iter().filter(|it| it.name.name == WHOLE_VALUE) {
            split.options.companions.entry(function.name).or_default();
        }
        split
    }

    /// Adds a module that has no contracts.
    pub(crate) fn with(mut self, module: Module) -> Split {
        self.modules.push(module);
        self
    }

    pub(crate) fn normalize(
        &self,
        program: &Program,
        roots: &[QName],
    ) -> Result<TypedProgram, LinkError> {
        let modules: Vec<&Module> =
            program.libraries.iter().map(|it| &**it).chain(&self.modules).collect();
        normalize::Program::build(&modules, roots, &self.options).map(TypedProgram::new)
    }

    fn add(&mut self, mut function: Function, out: &mut Vec<Function>, catalogue: &Catalogue) {
        let name = function.name;
        let operation = catalogue.operations.get(&name);
        if let Some((operation, check)) = operation.and_then(|it| Some((it, Check::of(&function)?)))
        {
            let mut companions = Companions::default();
            let pre = check.pre.map(|test| contract(&function, "pre", None, test.condition));
            let post =
                check.post.map(|(r, test)| contract(&function, "post", Some(r), test.condition));
            for (slot, contract, condition) in [
                (&mut companions.pre, pre, &operation.pre),
                (&mut companions.post, post, &operation.post),
            ] {
                let (Some(contract), Some(condition)) = (contract, condition) else { continue };
                self.watch(contract.name, condition, catalogue);
                *slot = Some(contract.name);
                out.push(contract);
            }
            self.options.companions.insert(name, companions);
            self.options
                .absorbed
                .insert((name, QName::new(&name.module, &names::body_name(&name.name))));
            function.body_mut().into_iter().for_each(|body| *body = check.call.clone());
        }
        out.push(function);
    }

    fn watch(&mut self, contract: QName, condition: &Condition, catalogue: &Catalogue) {
        self.options.absorbed.extend(condition.contracts.iter().map(|&rules| (contract, rules)));
        let labels = condition.conjuncts.keys();
        self.options.watched.extend(labels.map(|&label| catalogue.global(contract.module, label)));
    }
}

fn contract(wrapper: &Function, kind: &str, result: Option<Binder>, condition: Expr) -> Function {
    let (types, result_type) = wrapper.ty.split_arrows(wrapper.arity);
    let types = types.into_iter().chain(result.is_some().then_some(result_type)).cloned();
    let parameters: Vec<Binder> = match &wrapper.rule {
        Rule::Defined { parameters, .. } => parameters.iter().cloned().chain(result).collect(),
        Rule::External(_) => Vec::new(),
    };
    Function {
        name: derived_name(wrapper.name.module, wrapper.name, kind),
        arity: parameters.len(),
        visibility: wrapper.visibility,
        ty: Type::arrows(types, Type::prelude("Bool")),
        rule_ty: None,
        rule: Rule::Defined { parameters, body: condition },
    }
}
