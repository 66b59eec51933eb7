//! Random arguments for the operations of any program, from their FlatCurry types.

use std::collections::BTreeMap;

use contracts_transform::names::{self, Role};
use fastrand::Rng;
use flatcurry_parse::{Expr, ExprKind, Function, Instances, Module, QName, Type, Visibility};
use reference::Value;

use crate::goal::{Goal, Observer};
use crate::types::Types;

pub(crate) struct Inputs<'a> {
    rng: Rng,
    types: Types<'a>,
    instances: Instances<'a>,
    functions: BTreeMap<QName, &'a Function>,
    /// What the user could call, in the order of the source.
    operations: Vec<&'a Function>,
    /// What a type variable may stand for.
    ground_types: Vec<Type>,
    /// The percentage of subterms that are not plain data.
    wildness: u32,
    flavour: Flavour,
    /// Numbers lie within this distance of zero.
    reach: i64,
    /// The types of the free variables in this goal.
    variables: Vec<Type>,
}

/// What the subterms of a goal are that are not plain data.
#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    Mixed,
    /// Free variables, on which the kind of a `case` matters.
    Free,
    /// Failures, errors and checked calls, among which the order of evaluation matters.
    Doomed,
}

impl<'a> Inputs<'a> {
    pub(crate) fn new(seed: u64, libraries: &[&'a Module], sources: &'a [Module]) -> Inputs<'a> {
        let modules = || libraries.iter().copied().chain(sources);
        let own_types =
            sources.iter().flat_map(|it| &it.types).filter(|it| it.parameters.is_empty());
        let own_types = own_types.map(|it| Type::cons(it.name, []));
        let is_callable = |function: &&Function| {
            let name = function.name.name.as_str();
            function.visibility == Visibility::Public
                && !is_property(function)
                && !name.starts_with('_')
                && !names::is_generated(name)
                && names::contract_of(name).is_none()
        };
        Inputs {
            rng: Rng::with_seed(seed),
            types: Types::of(modules()),
            instances: Instances::of(&Vec::from_iter(modules())),
            functions: modules().flat_map(|it| &it.functions).map(|it| (it.name, it)).collect(),
            operations: sources.iter().flat_map(|it| &it.functions).filter(is_callable).collect(),
            ground_types: ["Int", "Int", "Int", "Bool", "Char", "Float"]
                .map(Type::prelude)
                .into_iter()
                .chain(own_types)
                .collect(),
            wildness: 0,
            flavour: Flavour::Mixed,
            reach: 0,
            variables: Vec::new(),
        }
    }

    pub(crate) fn operations(&self) -> Vec<QName> {
        self.operations.iter().map(|function| function.name).collect()
    }

    /// A call on plain data, some of it large, whose whole result is wanted.
    pub(crate) fn sample(&mut self, operation: QName) -> Option<Goal> {
        (self.wildness, self.reach) = (0, if self.chance(25) { 30 } else { 4 });
        self.call(operation)
    }

    /// A call whose arguments may also fail, loop, choose, be free or have no end, and whose result
    /// may be wanted in part only. `None` if the operation cannot be called.
    pub(crate) fn goal(&mut self, operation: QName) -> Option<Goal> {
        (self.wildness, self.flavour) = match self.rng.u8(..100) {
            0..22 => (25, Flavour::Mixed),
            22..36 => (45, Flavour::Free),
            36..52 => (50, Flavour::Doomed),
            _ => (0, Flavour::Mixed),
        };
        self.reach = if self.chance(10) { 12 } else { 4 };
        let mut goal = self.call(operation)?;
        if self.chance(35) {
            goal.observer = self.observer(goal.result());
        }
        Some(goal)
    }

    fn call(&mut self, operation: QName) -> Option<Goal> {
        let ty = self.functions.get(&operation)?.ty.strip_forall();
        let (dictionaries, ty) = (0..20).find_map(|_| self.instantiate(ty))?;
        let ty = ty.split_arrows(dictionaries.len()).1.clone();
        let parameters = ty.split_arrows(usize::MAX).0;
        let precondition =
            QName::new(&operation.module, &names::contract_name(&operation.name, Role::Pre));
        let arity = |function: &&Function| function.ty.split_arrows(usize::MAX).0.len();
        let has_precondition = dictionaries.is_empty()
            && self.functions.get(&precondition).map(arity) == Some(parameters.len());
        self.variables.clear();
        let mut arguments = dictionaries;
        arguments.extend(parameters.iter().map(|ty| self.value(ty, 4)));
        Some(Goal { operation, ty, arguments, observer: None, has_precondition })
    }

    /// Picks a type for each variable, and finds the instances that these need.
    fn instantiate(&mut self, ty: &Type) -> Option<(Vec<Value>, Type)> {
        let mut images = BTreeMap::new();
        for variable in ty.free_variables() {
            images.insert(variable, self.rng.choice(&self.ground_types)?.clone());
        }
        let ty = ty.substitute(&|variable| images.get(&variable).cloned());
        let dictionary = |wanted| dictionary_value(&self.instances.dictionary(wanted)?);
        let dictionaries: Option<Vec<Value>> =
            ty.split_context().0.into_iter().map(dictionary).collect();
        Some((dictionaries?, ty))
    }

    fn observer(&mut self, ty: &Type) -> Option<Observer> {
        let observer = |name, arguments, result: &Type| Observer {
            function: QName::prelude(name),
            arguments,
            result: result.clone(),
        };
        let unit = Value::Cons(QName::prelude("()"), Vec::new());
        let mut observers =
            vec![observer("flip", vec![apply("seq", []), unit], &Type::prelude("()"))];
        match ty {
            Type::Cons(name, _) if name.is_prelude("[]") => {
                observers.extend([1, 3, 5].map(|n| observer("take", vec![Value::int(n)], ty)));
            }
            Type::Cons(name, parts) if name.is_prelude("(,)") => {
                observers.push(observer("fst", Vec::new(), &parts[0]));
                observers.push(observer("snd", Vec::new(), &parts[1]));
            }
            _ => {}
        }
        let consumer = |function: &&Function| match function.ty.split_arrows(2) {
            (parameters, result) if parameters == [ty] && self.types.is_data(result) => {
                Some(Observer { function: function.name, ..observer("id", Vec::new(), result) })
            }
            _ => None,
        };
        let consumers: Vec<Observer> = self.operations.iter().filter_map(consumer).collect();
        observers.extend(self.rng.choice(consumers));
        self.rng.choice(observers)
    }

    fn value(&mut self, ty: &Type, depth: u32) -> Value {
        if self.chance(self.wildness) && depth > 0 {
            return self.wild_value(ty, depth - 1);
        }
        match ty {
            Type::Func(from, to) => self.function(from, to, depth),
            Type::Cons(name, _) if name.is_prelude("Int") => self.number(),
            Type::Cons(name, _) if name.is_prelude("Char") => {
                Value::Char(self.rng.choice(['a', 'b', 'z', '{', '`', 'A']).unwrap_or('a').into())
            }
            Type::Cons(name, _) if name.is_prelude("Float") => {
                let floats = [0.0, 0.0, 1.0, -0.5, 0.125, 1e20, 1e300, f64::INFINITY, f64::NAN];
                Value::Float(self.rng.choice(floats).unwrap_or_default())
            }
            Type::Cons(name, arguments) if name.is_prelude("[]") => self.list(&arguments[0], depth),
            Type::Cons(name, arguments) if name.is_prelude("IO") => {
                apply("returnIO", [self.value(&arguments[0], depth)])
            }
            Type::Cons(name, _) => self.data(*name, ty, depth).unwrap_or(Value::Failed),
            _ => Value::Failed,
        }
    }

    fn number(&mut self) -> Value {
        Value::int(self.rng.i64(-self.reach..=self.reach + 2))
    }

    fn list(&mut self, element: &Type, depth: u32) -> Value {
        let longest = if self.reach > 4 { 2 * depth } else { depth };
        let length = self.rng.u32(..=longest);
        let mut items: Vec<Value> = (0..length).map(|_| self.value(element, depth / 2)).collect();
        // Preconditions like these would otherwise hold for short lists only.
        let number = |item: &Value| if let Value::Int(it) = item { Some(it.clone()) } else { None };
        if self.chance(30) {
            items.retain(|item| number(item).is_none_or(|it| it >= 0.into()));
        }
        if self.chance(30) {
            items.sort_by_key(number);
        }
        if self.chance(self.wildness) {
            let end = self.wild_value(&Type::list(element.clone()), 0);
            return apply("++", [Value::List(items), end]);
        }
        Value::List(items)
    }

    /// Where the type has no small value, the value ends in a failure.
    fn data(&mut self, name: QName, ty: &Type, depth: u32) -> Option<Value> {
        let is_own = |field: &Type| matches!(field, Type::Cons(other, _) if *other == name);
        let constructors = self.types.constructors(name).iter();
        let constructors = constructors.filter(|it| depth > 0 || !it.fields.iter().any(is_own));
        let constructor = self.rng.choice(constructors.collect::<Vec<_>>())?;
        let mut fields = Vec::new();
        for field in self.types.fields(constructor, ty) {
            let is_too_deep = depth == 0 && self.types.within(&field).into_iter().any(is_own);
            fields.push(match is_too_deep {
                true => Value::Failed,
                false => self.value(&field, depth.saturating_sub(1)),
            });
        }
        Some(Value::Cons(constructor.name, fields))
    }

    fn function(&mut self, from: &Type, to: &Type, depth: u32) -> Value {
        let (int, result) = (Type::prelude("Int"), self.value(to, depth.saturating_sub(1)));
        let mut functions = vec![apply("const", [result.clone()])];
        if from == to {
            functions.push(apply("id", []));
            functions.extend((self.wildness > 0).then(|| apply("?", [result])));
        }
        if (from, to) == (&int, &int) {
            functions.extend(["plusInt", "minusInt"].map(|name| apply(name, [self.number()])));
        } else if (from, to) == (&int, &Type::prelude("Bool")) {
            let test = apply("ltEqInt", [self.number()]);
            functions.extend([test.clone(), apply(".", [apply("not", []), test])]);
        } else if from == &int && to.as_func() == Some((&int, &Type::prelude("Bool"))) {
            functions.extend([apply("ltEqInt", []), apply("flip", [apply("ltEqInt", [])])]);
        }
        let own = self
            .operations
            .iter()
            .filter(|it| self.wildness > 0 && it.ty.as_func() == Some((from, to)));
        functions.extend(
            self.rng.choice(own.collect::<Vec<_>>()).map(|it| Value::Apply(it.name, Vec::new())),
        );
        self.rng.choice(functions).unwrap_or(Value::Failed)
    }

    fn wild_value(&mut self, ty: &Type, depth: u32) -> Value {
        let kind = match self.flavour {
            Flavour::Mixed => self.rng.u8(..12),
            Flavour::Free => 5,
            Flavour::Doomed => self.rng.choice([0, 8, 8, 11, 11]).unwrap_or(11),
        };
        match (kind, ty) {
            (0, _) => apply("error", [Value::string("input")]),
            (1, _) => apply(
                "until",
                [apply("const", [Value::bool(false)]), apply("id", []), Value::Failed],
            ),
            (2..=4, _) => apply("?", [self.value(ty, depth), self.value(ty, depth)]),
            (5, _) if self.types.is_data(ty) => self.variable(ty),
            (5, _) => self.value(ty, 0),
            (6..=7, Type::Cons(name, arguments)) if name.is_prelude("[]") => {
                let step = self.function(&arguments[0], &arguments[0], 1);
                apply("iterate", [step, self.value(&arguments[0], 1)])
            }
            (6..=9, _) => self.lazy_call(ty, depth).unwrap_or(Value::Failed),
            _ => Value::Failed,
        }
    }

    fn variable(&mut self, ty: &Type) -> Value {
        if let Some(known) = self.variables.iter().position(|other| other == ty)
            && self.chance(40)
        {
            return Value::Free(known as u32);
        }
        self.variables.push(ty.clone());
        Value::Free(self.variables.len() as u32 - 1)
    }

    /// A call of one of the program's own operations, whose checks may then fire anywhere.
    fn lazy_call(&mut self, ty: &Type, depth: u32) -> Option<Value> {
        let gives_it = |it: &&Function| {
            it.ty.strip_forall().free_variables().is_empty()
                && it.ty.split_arrows(usize::MAX).1 == ty
        };
        let function = self
            .rng
            .choice(self.operations.iter().copied().filter(gives_it).collect::<Vec<_>>())?;
        let parameters = function.ty.split_arrows(usize::MAX).0;
        Some(Value::Apply(
            function.name,
            parameters.iter().map(|it| self.value(it, depth)).collect(),
        ))
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }
}

fn dictionary_value(dictionary: &Expr) -> Option<Value> {
    let ExprKind::Comb { name, args, .. } = &dictionary.kind else { return None };
    Some(Value::Apply(*name, args.iter().map(dictionary_value).collect::<Option<_>>()?))
}

fn is_property(function: &Function) -> bool {
    let result = function.ty.strip_forall().split_arrows(usize::MAX).1;
    matches!(result, Type::Cons(name, _) if name.module.starts_with("Test.Prop"))
}

fn apply<const N: usize>(name: &str, arguments: [Value; N]) -> Value {
    Value::Apply(QName::prelude(name), arguments.into())
}
