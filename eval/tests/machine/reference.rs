//! The paper's natural semantics (Fig. 2), rule by rule, on FlatCurry as the front end writes it.
//!
//! It shares no code with `normalize` or the machine. A derivation takes its choices from a list,
//! and each list is derived from scratch, so there is no backtracking to get wrong. Beyond the
//! figure it has partial applications, integer primitives, `error`, and narrowing.

use std::collections::HashMap;

use eval::Value;
use flatcurry_parse::{
    BigInt, Branch, CaseKind, CombKind, Expr, ExprKind, Function, Literal, Module, Pattern, QName,
    Rule, with_stack,
};
use num_integer::Integer;

/// How one derivation ends.
#[derive(Debug)]
pub(crate) enum Outcome {
    Value(Value),
    Error(String),
    /// No rule applies: a failure, a black hole, or a rigid operation on a free variable.
    Stuck,
    OutOfSteps,
}

pub(crate) type Program<'p> = HashMap<QName, &'p Function>;

pub(crate) fn program<'p>(modules: &[&'p Module]) -> Program<'p> {
    modules.iter().flat_map(|module| &module.functions).map(|f| (f.name, f)).collect()
}

/// The outcomes of a nullary function, depth first, until `steps` rules have been applied in all.
pub(crate) fn outcomes(program: &Program, goal: QName, mut steps: usize) -> Vec<Outcome> {
    let (mut outcomes, mut choices) = (Vec::new(), Vec::new());
    loop {
        let mut derivation = Derivation { program, heap: Vec::new(), choices, made: 0, steps };
        let result = derivation.fun(goal, &[]).and_then(|value| {
            derivation.normalize(&value)?;
            Ok(derivation.read(&value, &mut Vec::new()))
        });
        outcomes.push(result.map_or_else(|outcome| outcome, Outcome::Value));
        (choices, steps) = (derivation.choices, derivation.steps);
        while choices.last().is_some_and(|last| last.taken + 1 == last.of) {
            choices.pop();
        }
        match choices.last_mut() {
            Some(last) if !matches!(outcomes.last(), Some(Outcome::OutOfSteps)) => last.taken += 1,
            _ => return outcomes,
        }
    }
}

/// A variable of the heap.
type Address = usize;
/// The substitution ρ, which is carried along instead of being applied.
type Renaming = HashMap<u32, Address>;
type Derived<T = Head> = Result<T, Outcome>;

/// What an expression evaluates to.
#[derive(Clone)]
enum Head {
    Literal(Literal),
    Constructor(QName, Vec<Address>),
    Partial(CombKind, QName, Vec<Address>),
    Free(Address),
}

#[derive(Clone)]
enum Binding<'p> {
    Expr(&'p Expr, Renaming),
    Value(Head),
    Unbound,
    /// Rule VarExp takes a binding out of the heap while it evaluates it.
    Removed,
}

struct Choice {
    taken: usize,
    of: usize,
}

struct Derivation<'a, 'p> {
    program: &'a Program<'p>,
    /// Γ.
    heap: Vec<Binding<'p>>,
    choices: Vec<Choice>,
    made: usize,
    steps: usize,
}

impl<'p> Derivation<'_, 'p> {
    /// Γ : e ⇓ Δ : v
    fn eval(&mut self, expr: &'p Expr, rho: &Renaming) -> Derived {
        self.step()?;
        with_stack(|| match &expr.kind {
            // Val
            ExprKind::Lit(literal) => Ok(Head::Literal(literal.clone())),
            ExprKind::Var(x) => self.var_exp(rho[x]),
            ExprKind::Comb { kind, name, args, .. } => {
                // Normalization: each argument is bound by a `let`.
                let args = args.iter().map(|arg| self.bind(Binding::Expr(arg, rho.clone())));
                let args = args.collect();
                self.combination(*kind, *name, args)
            }
            // Let
            ExprKind::Let { bindings, body } => {
                let mut rho = rho.clone();
                rho.extend(bindings.iter().map(|(x, _)| x.index).zip(self.heap.len()..));
                self.heap.extend(bindings.iter().map(|(_, e)| Binding::Expr(e, rho.clone())));
                self.eval(body, &rho)
            }
            ExprKind::Free { variables, body } => {
                let mut rho = rho.clone();
                rho.extend(variables.iter().map(|x| (x.index, self.bind(Binding::Unbound))));
                self.eval(body, &rho)
            }
            // Or
            ExprKind::Or(left, right) => {
                let chosen = [left, right][self.choose(2)];
                self.eval(chosen, rho)
            }
            ExprKind::Case { kind, scrutinee, branches } => {
                let value = match (self.eval(scrutinee, rho)?, kind) {
                    (Head::Free(x), CaseKind::Flex) => self.guess(x, branches),
                    (value, _) => value,
                };
                self.select(&value, branches, rho)
            }
            ExprKind::Typed(inner, _) => self.eval(inner, rho),
        })
    }

    /// VarExp
    fn var_exp(&mut self, x: Address) -> Derived {
        match self.heap[x].clone() {
            Binding::Expr(expr, rho) => {
                self.heap[x] = Binding::Removed;
                let value = self.eval(expr, &rho)?;
                self.heap[x] = Binding::Value(value.clone());
                Ok(value)
            }
            Binding::Value(Head::Free(y)) => self.var_exp(y),
            Binding::Value(value) => Ok(value),
            Binding::Unbound => Ok(Head::Free(x)),
            Binding::Removed => Err(Outcome::Stuck),
        }
    }

    fn combination(&mut self, kind: CombKind, name: QName, args: Vec<Address>) -> Derived {
        match kind {
            CombKind::ConsCall | CombKind::ConsPartCall(0) => Ok(Head::Constructor(name, args)),
            CombKind::FuncCall | CombKind::FuncPartCall(0) => self.fun(name, &args),
            _ => Ok(Head::Partial(kind, name, args)),
        }
    }

    /// Fun
    fn fun(&mut self, name: QName, args: &[Address]) -> Derived {
        match &self.program[&name].rule {
            Rule::Defined { parameters, body } => {
                let rho = parameters.iter().map(|y| y.index).zip(args.iter().copied()).collect();
                self.eval(body, &rho)
            }
            Rule::External(_) => self.external(&name.name, args),
        }
    }

    /// Select
    fn select(&mut self, value: &Head, branches: &'p [Branch], rho: &Renaming) -> Derived {
        for branch in branches {
            let mut rho = rho.clone();
            match (&branch.pattern, value) {
                (Pattern::Lit(pattern), Head::Literal(literal)) if pattern == literal => {}
                (Pattern::Cons { name, fields, .. }, Head::Constructor(c, ys)) if name == c => {
                    rho.extend(fields.iter().map(|x| x.index).zip(ys.iter().copied()));
                }
                _ => continue,
            }
            return self.eval(&branch.body, &rho);
        }
        Err(Outcome::Stuck)
    }

    /// Narrowing binds a free variable to any one of the patterns.
    fn guess(&mut self, x: Address, branches: &[Branch]) -> Head {
        let value = match &branches[self.choose(branches.len())].pattern {
            Pattern::Lit(literal) => Head::Literal(literal.clone()),
            Pattern::Cons { name, fields, .. } => Head::Constructor(
                *name,
                fields.iter().map(|_| self.bind(Binding::Unbound)).collect(),
            ),
        };
        self.heap[x] = Binding::Value(value.clone());
        value
    }

    fn external(&mut self, name: &str, args: &[Address]) -> Derived {
        match name {
            "failed" => Err(Outcome::Stuck),
            "apply" => self.apply(args[0], args[1]),
            "$!" => self.var_exp(args[1]).and_then(|_| self.apply(args[0], args[1])),
            "$!!" | "$##" => {
                let value = self.var_exp(args[1])?;
                self.normalize(&value)?;
                self.apply(args[0], args[1])
            }
            "ensureNotFree" => match self.var_exp(args[0])? {
                Head::Free(_) => Err(Outcome::Stuck),
                value => Ok(value),
            },
            "prim_error" => {
                let message = self.read(&Head::Free(args[0]), &mut Vec::new());
                Err(Outcome::Error(message.as_text().unwrap()))
            }
            _ => {
                self.var_exp(args[0])?;
                self.var_exp(args[1])?;
                primitive(name, self.integer(args[0])?, self.integer(args[1])?)
            }
        }
    }

    fn apply(&mut self, function: Address, argument: Address) -> Derived {
        let Head::Partial(kind, name, mut args) = self.var_exp(function)? else {
            return Err(Outcome::Stuck);
        };
        args.push(argument);
        let kind = match kind {
            CombKind::FuncPartCall(missing) => CombKind::FuncPartCall(missing - 1),
            CombKind::ConsPartCall(missing) => CombKind::ConsPartCall(missing - 1),
            complete => complete,
        };
        self.combination(kind, name, args)
    }

    fn integer(&mut self, x: Address) -> Derived<BigInt> {
        match self.var_exp(x)? {
            Head::Literal(Literal::Int(value)) if value.bits() < 10_000 => Ok(value),
            Head::Literal(_) => Err(Outcome::OutOfSteps),
            _ => Err(Outcome::Stuck),
        }
    }

    fn normalize(&mut self, value: &Head) -> Derived<()> {
        self.step()?;
        let (Head::Constructor(_, args) | Head::Partial(_, _, args)) = value else { return Ok(()) };
        args.iter().try_for_each(|&arg| {
            let value = self.var_exp(arg)?;
            with_stack(|| self.normalize(&value))
        })
    }

    /// Numbers free variables in the order in which they appear.
    fn read(&self, value: &Head, free: &mut Vec<Address>) -> Value {
        with_stack(|| match value {
            Head::Literal(Literal::Int(value)) => Value::Int(value.clone()),
            Head::Literal(Literal::Char(code)) => Value::Char(*code),
            Head::Literal(Literal::Float(value)) => Value::Float(value.value()),
            Head::Partial(..) => Value::Function,
            Head::Constructor(name, args) => {
                let mut args: Vec<Value> =
                    args.iter().map(|&arg| self.read(&Head::Free(arg), free)).collect();
                match (name.name.as_str(), args.as_mut_slice()) {
                    ("[]", _) => Value::List(Vec::new()),
                    (":", [head, Value::List(tail)]) => {
                        tail.insert(0, head.clone());
                        args.swap_remove(1)
                    }
                    _ => Value::Cons(*name, args),
                }
            }
            Head::Free(x) => match &self.heap[*x] {
                Binding::Value(value) => self.read(value, free),
                _ => {
                    free.extend((!free.contains(x)).then_some(x));
                    Value::Free(free.iter().position(|y| y == x).unwrap() as u32)
                }
            },
        })
    }

    fn bind(&mut self, binding: Binding<'p>) -> Address {
        self.heap.push(binding);
        self.heap.len() - 1
    }

    fn choose(&mut self, of: usize) -> usize {
        if self.made == self.choices.len() {
            self.choices.push(Choice { taken: 0, of });
        }
        self.made += 1;
        self.choices[self.made - 1].taken
    }

    fn step(&mut self) -> Derived<()> {
        self.steps = self.steps.checked_sub(1).ok_or(Outcome::OutOfSteps)?;
        Ok(())
    }
}

fn primitive(name: &str, a: BigInt, b: BigInt) -> Derived {
    let truth =
        |holds| Head::Constructor(QName::prelude(if holds { "True" } else { "False" }), vec![]);
    Ok(Head::Literal(Literal::Int(match name {
        "eqInt" => return Ok(truth(a == b)),
        "ltEqInt" => return Ok(truth(a <= b)),
        "plusInt" => a + b,
        "minusInt" => a - b,
        "timesInt" => a * b,
        _ if b == BigInt::ZERO => return Err(Outcome::Error("division by zero".into())),
        "divInt" => a.div_floor(&b),
        "modInt" => a.mod_floor(&b),
        "quotInt" => a / b,
        "remInt" => a % b,
        _ => panic!("the reference interpreter has no `{name}`"),
    })))
}
