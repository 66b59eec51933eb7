//! What a proof for all lawful instances assumes, and whether one call's arguments live up to it.
//!
//! `insert` is proved with a stand-in for its `Ord a`, of which it reaches only `<=`. So it assumes
//! that `<=` is deterministic, has a value, and is a total preorder. A call at `[Card]` goes to the code
//! without checks if that is proved of the lists' `<=`, with a stand-in for the elements, and what that
//! proof reaches is proved of `Card`.

use std::collections::BTreeSet;
use std::fmt;

use absem::{Semantics, Sort, Term};
use normalize::{Assumable, Assumed, FuncId, LawfulClass, Method, Witness};
use rustc_hash::FxHashSet;
use verdicts::Assumption;

use crate::prove::claims::{has_value, is_deterministic, is_valid};
use crate::prove::memo::Memo;
use crate::prove::prover::Prover;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Law {
    /// Of a method, or with `None` of a function argument.
    Deterministic(Option<Method>),
    HasValue(Option<Method>),
    Equivalence,
    Negation,
    /// Equal values are the same.
    Identity,
    Preorder,
    /// With `<=`.
    Agrees(Method),
}

/// The stand-ins that some code reaches.
#[derive(Default)]
pub(crate) struct Usage {
    methods: BTreeSet<Method>,
    /// By the position of the parameter.
    functions: BTreeSet<usize>,
    /// Whether a function argument could tell apart two values that the methods do not.
    needs_identity: bool,
}

/// The laws proved so far, each by the first method of its instance, or by its function.
#[derive(Default)]
pub(crate) struct Laws(Memo<(Law, FuncId), bool>);

impl Usage {
    pub(crate) fn of(semantics: &Semantics, roots: impl IntoIterator<Item = FuncId>) -> Usage {
        let (mut usage, mut seen) = (Usage::default(), FxHashSet::default());
        let (mut compared, mut observed) = (BTreeSet::new(), BTreeSet::new());
        let mut pending: Vec<FuncId> = roots.into_iter().collect();
        while let Some(next) = pending.pop() {
            pending.extend(semantics.graph.callees(next).iter().filter(|&&it| seen.insert(it)));
            let function = &semantics.program[next];
            let variables = function.parameters.iter().flat_map(|ty| ty.free_variables());
            match Assumed::named(function.name) {
                Some(Assumed::Method(method)) => {
                    usage.methods.insert(method);
                    compared.extend(variables);
                }
                Some(Assumed::Function(position)) => {
                    usage.functions.insert(position);
                    observed.extend(variables);
                }
                None => {}
            }
        }
        Usage { needs_identity: !compared.is_disjoint(&observed), ..usage }
    }

    /// All that is assumed of an operation's `parameters`.
    pub(crate) fn assumptions(&self, parameters: &[Option<Assumable>]) -> Vec<Assumption> {
        let of_parameter = |(position, parameter): (usize, &Option<Assumable>)| {
            let laws = match parameter {
                Some(Assumable::Dictionary { class, .. }) => self.of_dictionary(*class),
                _ => self.of_function(position),
            };
            laws.into_iter().map(move |law| Assumption {
                position,
                law: law.to_string(),
                instance: None,
            })
        };
        parameters.iter().enumerate().flat_map(of_parameter).collect()
    }

    fn of_function(&self, position: usize) -> Vec<Law> {
        let is_used = self.functions.contains(&position);
        if is_used { vec![Law::Deterministic(None), Law::HasValue(None)] } else { Vec::new() }
    }

    fn of_dictionary(&self, class: LawfulClass) -> Vec<Law> {
        let mut methods: BTreeSet<Method> =
            class.methods().iter().copied().filter(|it| self.methods.contains(it)).collect();
        let orders = methods.iter().any(|it| it.class() == LawfulClass::Ord);
        let needs_identity = self.needs_identity && !methods.is_empty();
        // The other methods are described by these two.
        methods.extend(orders.then_some(Method::AtMost));
        methods.extend(
            (needs_identity || methods.contains(&Method::Unequal)).then_some(Method::Equal),
        );
        let law_of = |&method: &Method| match method {
            Method::AtMost => Law::Preorder,
            Method::Unequal => Law::Negation,
            Method::Equal if !orders => Law::Equivalence,
            _ => Law::Agrees(method),
        };
        let behaves =
            methods.iter().flat_map(|&it| [Law::Deterministic(Some(it)), Law::HasValue(Some(it))]);
        let mut algebraic: Vec<Law> = methods.iter().map(law_of).collect();
        algebraic.sort_by_key(|law| *law != Law::Preorder);
        behaves.chain(algebraic).chain(needs_identity.then_some(Law::Identity)).collect()
    }
}

impl Laws {
    /// Whether what `callee` is specialised to meets the assumptions of its operation's general proof.
    /// The error is the first that is not shown.
    pub(crate) fn check(
        &self,
        prover: Prover,
        callee: FuncId,
        usage: &Usage,
        parameters: &[Option<Assumable>],
    ) -> Result<(), Assumption> {
        for (position, witness) in &prover.semantics.program[callee].witnesses {
            let failure = match parameters[*position] {
                Some(Assumable::Dictionary { class, .. }) => {
                    self.check_instance(prover, witness, class, usage)
                }
                _ => usage.of_function(*position).into_iter().find_map(|law| match witness {
                    Witness::Function(applied) if self.holds(prover, law, &[], *applied) => None,
                    _ => Some((law, None)),
                }),
            };
            if let Some((law, instance)) = failure {
                return Err(Assumption { law: law.to_string(), position: *position, instance });
            }
        }
        Ok(())
    }

    fn check_instance(
        &self,
        prover: Prover,
        witness: &Witness,
        class: LawfulClass,
        usage: &Usage,
    ) -> Option<(Law, Option<String>)> {
        let laws = usage.of_dictionary(class);
        let (methods, parts) = match witness {
            Witness::Assumed => return None,
            Witness::Instance { methods, parts } => (methods, parts),
            Witness::Unknown | Witness::Function(_) => return Some((*laws.first()?, None)),
        };
        let first = methods[0].1;
        if let Some(&law) = laws.iter().find(|&&law| !self.holds(prover, law, methods, first)) {
            let ty = &prover.semantics.program[first].parameters[0];
            let instance = flatcurry_parse::Type::cons(
                flatcurry_parse::QName::prelude(class.name()),
                [ty.clone()],
            );
            return Some((law, Some(instance.to_string())));
        }
        let used =
            methods.iter().filter(|(method, _)| laws.contains(&Law::HasValue(Some(*method))));
        let mut of_parts = Usage::of(prover.semantics, used.map(|(_, function)| *function));
        of_parts.needs_identity = laws.contains(&Law::Identity);
        parts.iter().find_map(|(class, part)| self.check_instance(prover, part, *class, &of_parts))
    }

    fn holds(&self, prover: Prover, law: Law, methods: &[(Method, FuncId)], first: FuncId) -> bool {
        let function = |wanted: Option<Method>| {
            methods.iter().find(|(method, _)| Some(*method) == wanted).map_or(first, |(_, it)| *it)
        };
        self.0.get((law, first), || match law {
            Law::Deterministic(method) => is_deterministic(prover, function(method)),
            Law::HasValue(method) => has_value(prover, function(method)),
            _ => formulas(prover.semantics, law, methods)
                .is_some_and(|it| is_valid(prover, first, it)),
        })
    }
}

/// The law, for methods that are known to be total functions. `None` if their types are not as usual.
fn formulas(semantics: &Semantics, law: Law, methods: &[(Method, FuncId)]) -> Option<Vec<Term>> {
    let sort = *semantics.program.parameter_sorts(methods.first()?.1).first()?;
    if methods.iter().any(|(_, it)| semantics.program.parameter_sorts(*it) != [sort, sort]) {
        return None;
    }
    let [x, y, z] = [0, 1, 2].map(|index| Term::var(index, sort));
    let of = |wanted: Method, a: &Term, b: &Term| {
        let (_, function) = methods.iter().find(|(method, _)| *method == wanted)?;
        Some(semantics.pure_call(*function, &[a.clone(), b.clone()]).result())
    };
    let is_transitive = |it| Some(of(it, &x, &y)?.and(&of(it, &y, &z)?).implies(&of(it, &x, &z)?));
    let le = |a: &Term, b: &Term| of(Method::AtMost, a, b);
    let alike = |a: &Term, b: &Term| Some(le(a, b)?.and(&le(b, a)?));
    let equal = of(Method::Equal, &x, &y)?;
    Some(match law {
        Law::Equivalence => {
            vec![
                of(Method::Equal, &x, &x)?,
                equal.implies(&of(Method::Equal, &y, &x)?),
                is_transitive(Method::Equal)?,
            ]
        }
        Law::Negation => vec![of(Method::Unequal, &x, &y)?.equals(&equal.not())],
        Law::Identity => vec![equal.implies(&x.equals(&y))],
        Law::Preorder => vec![le(&x, &y)?.or(&le(&y, &x)?), is_transitive(Method::AtMost)?],
        Law::Agrees(method) => {
            let (own, up, down) = (of(method, &x, &y)?, le(&x, &y)?, le(&y, &x)?);
            vec![match method {
                Method::Equal => own.equals(&up.and(&down)),
                Method::Less => own.equals(&down.not()),
                Method::Greater => own.equals(&up.not()),
                Method::AtLeast => own.equals(&down),
                Method::Min => alike(&own, &up.ite(&x, &y))?,
                Method::Max => alike(&own, &down.ite(&x, &y))?,
                Method::Compare => own.equals(&ordering(semantics, own.sort(), &up, &down)?),
                Method::Unequal | Method::AtMost => return None,
            }]
        }
        Law::Deterministic(_) | Law::HasValue(_) => return None,
    })
}

fn ordering(semantics: &Semantics, sort: Sort, up: &Term, down: &Term) -> Option<Term> {
    let [less, equal, greater] = semantics.data.constructors(sort) else { return None };
    let [less, equal, greater] =
        [less, equal, greater].map(|(id, _)| semantics.data.construct(sort, *id, &[]));
    Some(up.ite(&down.ite(&equal, &less), &greater))
}

/// What is said of the method or the function: "`<=` is a total preorder", "is deterministic".
impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = |method: &Option<Method>| {
            method.map_or(String::new(), |it| format!("`{}` ", it.name()))
        };
        match self {
            Law::Deterministic(method) => write!(f, "{}is deterministic", subject(method)),
            Law::HasValue(method) => {
                write!(f, "{}has a value on finite arguments", subject(method))
            }
            Law::Equivalence => f.write_str("`==` is an equivalence"),
            Law::Negation => f.write_str("`/=` is the negation of `==`"),
            Law::Identity => f.write_str("equal values are the same"),
            Law::Preorder => f.write_str("`<=` is a total preorder"),
            Law::Agrees(method) => write!(f, "`{}` agrees with `<=`", method.name()),
        }
    }
}
