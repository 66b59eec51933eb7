//! Stand-ins for every lawful instance and every well-behaved function argument.
//!
//! An operation is specialised to them as to any other known argument:
//!
//! ```text
//! keep p xs      with p known as `function0/1`,   an external of which nothing else is known
//! insert d x xs  with d known as `lawfulOrd`,     whose `<=` is an external of that name
//! ```
//!
//! A *witness* leads the other way. It is a method or a function argument of one real call, applied
//! to unknown arguments, so that the prover can try to show of it what was assumed of the stand-in.

use flatcurry_parse::{
    Binder, CombKind, Expr, ExprKind, Function, Module, QName, Rule, Type, Visibility, mangling,
};

use crate::ir::{FuncId, Shape};

/// No source can name this module.
const MODULE: &str = "#assumed";

/// The classes whose laws may be assumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LawfulClass {
    Eq,
    Ord,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Method {
    Equal,
    Unequal,
    AtMost,
    Less,
    Greater,
    AtLeast,
    Compare,
    Min,
    Max,
}

/// What an external function stands in for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumed {
    Method(Method),
    /// The function argument at this position.
    Function(usize),
}

/// What a call passes where a stand-in could be.
#[derive(Clone, Debug)]
pub enum Witness {
    /// A stand-in itself.
    Assumed,
    Unknown,
    Function(FuncId),
    /// The methods of an instance, with stand-ins for the `parts` in its context.
    Instance {
        methods: Vec<(Method, FuncId)>,
        parts: Vec<(LawfulClass, Witness)>,
    },
}

/// A parameter for which there is a stand-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumable {
    Dictionary { class: LawfulClass, variable: u32 },
    Function { arity: usize },
}

impl LawfulClass {
    pub fn name(self) -> &'static str {
        match self {
            LawfulClass::Eq => "Eq",
            LawfulClass::Ord => "Ord",
        }
    }

    /// With those of its superclass.
    pub fn methods(self) -> &'static [Method] {
        match self {
            LawfulClass::Eq => &Method::ALL[..2],
            LawfulClass::Ord => &Method::ALL,
        }
    }

    /// The class of a dictionary type, and the type that it constrains.
    pub(crate) fn of(dictionary: &Type) -> Option<(LawfulClass, &Type)> {
        let (name, [ty]) = dictionary.as_constraint()? else { return None };
        let class = [LawfulClass::Eq, LawfulClass::Ord].into_iter();
        Some((class.into_iter().find(|class| name.is_prelude(class.name()))?, ty))
    }

    pub(crate) fn stand_in(self) -> QName {
        QName::new(MODULE, &format!("lawful{}", self.name()))
    }

    pub fn standing_in(name: QName) -> Option<LawfulClass> {
        if name.module != MODULE {
            return None;
        }
        [LawfulClass::Eq, LawfulClass::Ord].into_iter().find(|class| class.stand_in() == name)
    }

    fn dictionary(self) -> Type {
        Type::dictionary(QName::prelude(self.name()), [Type::Var(0)])
    }
}

impl Method {
    const ALL: [Method; 9] = {
        use Method::*;
        [Equal, Unequal, AtMost, Less, Greater, AtLeast, Compare, Min, Max]
    };

    pub fn name(self) -> &'static str {
        ["==", "/=", "<=", "<", ">", ">=", "compare", "min", "max"][self as usize]
    }

    pub fn class(self) -> LawfulClass {
        if self <= Method::Unequal { LawfulClass::Eq } else { LawfulClass::Ord }
    }

    pub(crate) fn named(name: &str) -> Option<Method> {
        Method::ALL.into_iter().find(|method| method.name() == name)
    }

    pub(crate) fn stand_in(self) -> QName {
        QName::new(MODULE, self.name())
    }

    fn ty(self) -> Type {
        let result = match self {
            Method::Compare => Type::prelude("Ordering"),
            Method::Min | Method::Max => Type::Var(0),
            _ => Type::prelude("Bool"),
        };
        Type::arrows([Type::Var(0), Type::Var(0)], result)
    }
}

impl Assumed {
    /// Whether this function only takes a method of `Eq` from a dictionary of `Ord`.
    pub fn is_via_eq(name: QName) -> bool {
        name == via_eq()
    }

    pub fn named(name: QName) -> Option<Assumed> {
        if name.module != MODULE {
            return None;
        }
        let position = || name.name.strip_prefix("function")?.split_once('/')?.0.parse().ok();
        Method::named(&name.name).map(Assumed::Method).or_else(|| position().map(Assumed::Function))
    }
}

impl Assumable {
    /// For each parameter of the function's rule.
    pub fn parameters(function: &Function) -> Vec<Option<Assumable>> {
        function.ty.split_arrows(function.arity).0.into_iter().map(Assumable::of).collect()
    }

    fn of(parameter: &Type) -> Option<Assumable> {
        if let Some((class, Type::Var(variable))) = LawfulClass::of(parameter) {
            return Some(Assumable::Dictionary { class, variable: *variable });
        }
        let arity = parameter.split_arrows(usize::MAX).0.len();
        (arity > 0 && parameter.as_dictionary().is_none()).then_some(Assumable::Function { arity })
    }

    pub(crate) fn stand_in(self, position: usize) -> QName {
        match self {
            Assumable::Dictionary { class, .. } => class.stand_in(),
            Assumable::Function { arity } => {
                QName::new(MODULE, &format!("function{position}/{arity}"))
            }
        }
    }
}

impl Shape {
    pub(crate) fn of_function(callee: QName) -> Shape {
        Shape::Closure { callee, is_constructor: false, label: None, args: Vec::new() }
    }

    /// Whether a stand-in is anywhere in it.
    pub fn has_stand_in(&self) -> bool {
        matches!(self, Shape::Closure { callee, args, .. }
            if callee.module == MODULE || args.iter().any(Shape::has_stand_in))
    }
}

/// `viaEq method dictionary` is a method of `Eq`, taken from a dictionary of `Ord`.
pub(crate) fn via_eq() -> QName {
    QName::new(MODULE, "viaEq")
}

/// Declares the stand-ins, those for the function arguments of `operations` among them.
pub(crate) fn module(modules: &[&Module], operations: &dyn Fn(QName) -> bool) -> Module {
    let all = || modules.iter().flat_map(|module| &module.functions);
    let mut functions: Vec<Function> =
        Method::ALL.iter().map(|method| external(method.stand_in(), method.ty())).collect();
    for class in [LawfulClass::Eq, LawfulClass::Ord] {
        functions.push(external(class.stand_in(), class.dictionary()));
    }
    for operation in all().filter(|it| operations(it.name)) {
        for (position, parameter) in Assumable::parameters(operation).into_iter().enumerate() {
            if let Some(parameter @ Assumable::Function { arity }) = parameter {
                let ty = Type::arrows((1..=arity as u32).map(Type::Var), Type::Var(0));
                functions.push(external(parameter.stand_in(position), ty));
            }
        }
    }
    functions.extend(all().find(|it| selects_eq_from_ord(it)).map(declare_via_eq));
    let (imports, types, operators) = (Vec::new(), Vec::new(), Vec::new());
    Module { name: MODULE.into(), imports, types, functions, operators }
}

/// Front ends spell the selector of a superclass differently, so its type tells.
pub(crate) fn selects_eq_from_ord(function: &Function) -> bool {
    function.name.module == "Prelude"
        && mangling::is_of_a_class(&function.name.name)
        && function.ty.as_func().is_some_and(|(from, to)| {
            matches!((LawfulClass::of(from), LawfulClass::of(to)),
                (Some((LawfulClass::Ord, ordered)), Some((LawfulClass::Eq, equal))) if ordered == equal)
        })
}

fn declare_via_eq(superclass: &Function) -> Function {
    let call = |name, args| {
        Expr::new(ExprKind::Comb { kind: CombKind::FuncCall, name, name_ty: None, args }, None)
    };
    let [method, dictionary] = [0, 1].map(|index| Expr::new(ExprKind::Var(index), None));
    let body = call(QName::prelude("apply"), vec![method, call(superclass.name, vec![dictionary])]);
    let parameters = [0, 1].map(|index| Binder { index, ty: None }).into();
    let method = Type::func(LawfulClass::Eq.dictionary(), Method::Equal.ty());
    let ty = Type::arrows([method, LawfulClass::Ord.dictionary()], Method::Equal.ty());
    Function { arity: 2, rule: Rule::Defined { parameters, body }, ..external(via_eq(), ty) }
}

fn external(name: QName, ty: Type) -> Function {
    let arity = ty.split_arrows(usize::MAX).0.len();
    let rule = Rule::External(name.name);
    Function { name, arity, visibility: Visibility::Public, ty, rule_ty: None, rule }
}
