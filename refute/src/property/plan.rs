//! How one property is run, and on which inputs.

use contracts_transform::names::Role;
use eval::Code;
use flatcurry_parse::{Function, QName};

use super::{Budget, Claims, Property, contract, equivalence, generators};
use crate::entry_point::{self, EntryPoint};
use crate::grammar::{Grammar, Purpose};
use crate::literals::Literals;
use crate::roots::Roots;
use crate::scope::Scope;
use crate::signature::Signature;

pub(super) struct Plan<'p> {
    pub(super) property: Property,
    pub(super) scope: &'p Scope<'p>,
    pub(super) literals: Literals,
    /// One for each choice of types, if the property is polymorphic. The first gets most tests.
    pub(super) instances: Vec<Instance>,
}

/// A property at types without variables.
pub(super) struct Instance {
    pub(super) entry: EntryPoint,
    pub(super) grammar: Grammar,
    pub(super) method: Method,
    /// A root that takes the first so many arguments, and is `False` where the property fails.
    pub(super) predicate: Option<(QName, usize)>,
}

/// What is done with a call of the grammar. Each name is a root.
pub(super) enum Method {
    /// It is a `Prop`.
    Reports,
    /// It is a `PropIO`.
    Perform,
    /// It is the left side of `<=>`, and its first `own` arguments are the property's.
    Equivalence { right: QName, own: usize, operations: Vec<QName> },
    /// It is a call of an operation, whose check takes `arity` of the arguments.
    Contract { admits: QName, holds: QName, arity: usize, spec: Option<QName> },
}

impl<'p> Plan<'p> {
    /// The error says why the property cannot be tested.
    pub(super) fn new(
        property: Property,
        scopes: &'p [Scope<'p>],
        claims: &Claims,
        roots: &mut Roots,
    ) -> Result<Plan<'p>, String> {
        let name = property.operation();
        let scope = scopes.iter().find(|scope| scope.module == name.module);
        let function = scope.and_then(|scope| scope.declarations.function(name));
        let (Some(scope), Some(function)) = (scope, function) else {
            return Err(format!("the program does not define `{name}`"));
        };
        let mut planner = Planner { function, scope, roots };
        let instances = match property {
            Property::Pure(_) => match equivalence::sides(function) {
                Some(sides) => planner.equivalence(sides)?,
                None => planner.prop(claims.function(name))?,
            },
            Property::Action(_) => planner.action()?,
            Property::Contract(_, role) => planner.contract(role)?,
        };
        let literals = Literals::reached_from([name], scope.declarations);
        Ok(Plan { property, scope, literals, instances })
    }

    pub(super) fn is_equivalence(&self) -> bool {
        self.instances.iter().any(|it| matches!(it.method, Method::Equivalence { .. }))
    }

    /// Runs the user's generators.
    pub(super) fn draw_samples(&mut self, code: &Code, budget: Budget) {
        for instance in &mut self.instances {
            let notation = &self.scope.declarations.notation;
            generators::draw(&mut instance.grammar, &self.literals, notation, code, budget);
        }
    }
}

struct Planner<'a> {
    function: &'a Function,
    scope: &'a Scope<'a>,
    roots: &'a mut Roots,
}

impl Planner<'_> {
    fn prop(&mut self, claim: Option<&Function>) -> Result<Vec<Instance>, String> {
        self.instances(self.function, |planner, entry| {
            let claim = claim.and_then(|claim| planner.root(claim, entry));
            Some((Method::Reports, claim.map(|root| (root, entry.signature.parameters.len()))))
        })
    }

    fn action(&mut self) -> Result<Vec<Instance>, String> {
        if !Signature::of(self.function).parameters.is_empty() {
            return Err("an IO action is not run on made-up arguments".into());
        }
        self.instances(self.function, |_, _| Some((Method::Perform, None)))
    }

    fn equivalence(&mut self, sides: equivalence::Sides) -> Result<Vec<Instance>, String> {
        let equivalence::Sides { left, right, operations } = sides;
        let own = Signature::of(self.function).parameters.len();
        self.roots.declare(left.clone());
        self.roots.declare(right.clone());
        self.instances(&left, |planner, entry| {
            let right = planner.root(&right, entry)?;
            Some((Method::Equivalence { right, own, operations: operations.clone() }, None))
        })
    }

    fn contract(&mut self, role: Role) -> Result<Vec<Instance>, String> {
        let predicates = contract::predicates(self.function, role);
        let predicates = predicates.ok_or("an IO action is not run on made-up arguments")?;
        let arity = Signature::of(&predicates.holds).parameters.len();
        self.roots.declare(predicates.admits.clone());
        self.roots.declare(predicates.holds.clone());
        self.instances(self.function, |planner, entry| {
            let admits = planner.root(&predicates.admits, entry)?;
            let holds = planner.root(&predicates.holds, entry)?;
            let spec = if role == Role::Spec { planner.specification(entry) } else { None };
            Some((Method::Contract { admits, holds, arity, spec }, Some((holds, arity))))
        })
    }

    /// The specification's root at the types of `entry`. It has type variables of its own.
    fn specification(&mut self, entry: &EntryPoint) -> Option<QName> {
        let spec = self.scope.declarations.contract(self.function.name, Role::Spec)?;
        let signature = Signature::of(spec);
        let assignment = signature.after(0).instantiation(&entry.assigned().after(0))?;
        self.roots.add(spec, &signature.assign(&assignment), self.scope)
    }

    /// The root of a function that has the type variables of `entry`.
    fn root(&mut self, function: &Function, entry: &EntryPoint) -> Option<QName> {
        self.roots.add(function, &Signature::of(function).assign(&entry.assignment), self.scope)
    }

    fn instances(
        &mut self,
        called: &Function,
        method: impl Fn(&mut Self, &EntryPoint) -> Option<(Method, Option<(QName, usize)>)>,
    ) -> Result<Vec<Instance>, String> {
        let entries = entry_point::instances(called, Vec::new(), self.scope);
        if entries.is_empty() {
            return Err("no type has all the instances that it needs".into());
        }
        let mut instances = Vec::new();
        for entry in entries {
            if let Some(grammar) =
                Grammar::new(called, &entry, Purpose::Property, self.scope, self.roots)
                && let Some((method, predicate)) = method(self, &entry)
            {
                instances.push(Instance { entry, grammar, method, predicate });
            }
        }
        if instances.is_empty() {
            return Err("no value of one of its argument types can be made".into());
        }
        Ok(instances)
    }
}
