//! Prints a goal's values as `show` would.
//!
//! Where the type has a `Show` instance the program prints a value itself, so records, fixities and
//! the user's own instances come out right. The machine hands over what is left: a value whose type
//! has no instance, or that has free variables, which `show` would narrow or wait for.

use eval::{Notation, Value};
use flatcurry_parse::{
    Binder, Branch, CaseKind, CombKind, Expr, ExprKind, Function, Instances, Module, Pattern,
    QName, Rule, Type, Visibility,
};

use crate::{CompiledModule, Error};

const MODULE: &str = "pact'run";

pub(super) struct Printer {
    pub(super) is_action: bool,
    /// Of the values, or of the action's result.
    pub(super) ty: Type,
    pub(super) notation: Notation,
}

impl Printer {
    /// Its values are `Just` what is left to print, or `Nothing`.
    pub(super) fn root() -> QName {
        own("root")
    }

    /// Also returns the module of the root.
    pub(super) fn new(
        modules: &[&Module],
        sources: &[CompiledModule],
        goal: QName,
    ) -> Result<(Printer, Module), Error> {
        let function = modules.iter().flat_map(|it| &it.functions).find(|it| it.name == goal);
        let function =
            function.ok_or_else(|| Error::internal(format!("`{goal}` was not emitted")))?;
        let (is_action, ty) = match function.ty.strip_forall().substitute(&|_| Some(unit())) {
            Type::Cons(name, args) if name.is_prelude("IO") && args.len() == 1 => {
                (true, args[0].clone())
            }
            ty => (false, ty),
        };
        let show = Instances::of(modules)
            .dictionary(&Type::dictionary(QName::prelude("Show"), [ty.clone()]));
        let is_silent = is_action && ty == unit();
        let module = module(goal, is_action, if is_silent { nothing() } else { printing(show) });

        let mut notation = Notation::new(modules);
        sources
            .iter()
            .for_each(|source| notation.add_source(source.name(), &source.checked().constructors));
        Ok((Printer { is_action, ty, notation }, module))
    }

    /// What is left to print of a value of the root.
    pub(super) fn line(&self, result: &Value) -> Option<String> {
        let Value::Cons(_, left) = result else { return None };
        Some(format!("{}\n", self.notation.value(left.first()?, &self.ty)))
    }
}

/// `if isGround $!! v then printLine (show v) `seq` Nothing else Just v`
fn printing(show: Option<Expr>) -> Expr {
    let left = Expr::combination(CombKind::ConsCall, QName::prelude("Just"), vec![value()]);
    let Some(dictionary) = show else { return left };
    let shown = prelude("apply", vec![prelude("show", vec![dictionary]), value()]);
    let printed = Expr::combination(CombKind::FuncCall, own("printLine"), vec![shown]);
    let is_ground = prelude("$!!", vec![partial("isGround"), value()]);
    case(is_ground, [("True", case(printed, [("()", nothing())])), ("False", left)])
}

/// `finish` is the rule of a function of the value.
fn module(goal: QName, is_action: bool, finish: Expr) -> Module {
    let goal = Expr::combination(CombKind::FuncCall, goal, Vec::new());
    let (root, finish) = if is_action {
        (prelude("bindIO", vec![goal, partial("finish")]), prelude("returnIO", vec![finish]))
    } else {
        (Expr::combination(CombKind::FuncCall, own("finish"), vec![goal]), finish)
    };
    let external = |name| function(name, 1, Rule::External(format!("CurryPact.{name}").into()));
    let functions = vec![
        function("root", 0, Rule::Defined { parameters: Vec::new(), body: root }),
        function(
            "finish",
            1,
            Rule::Defined { parameters: vec![Binder { index: 1, ty: None }], body: finish },
        ),
        external("isGround"),
        external("printLine"),
    ];
    Module { name: MODULE.into(), imports: vec![], types: vec![], functions, operators: vec![] }
}

/// The evaluator needs no more of the type than its arrows.
fn function(name: &str, arity: usize, rule: Rule) -> Function {
    let ty = Type::arrows(vec![Type::Var(0); arity], Type::Var(1));
    Function { name: own(name), arity, visibility: Visibility::Public, ty, rule_ty: None, rule }
}

fn case<const N: usize>(scrutinee: Expr, branches: [(&str, Expr); N]) -> Expr {
    let branches = branches.map(|(constructor, body)| {
        let pattern =
            Pattern::Cons { name: QName::prelude(constructor), name_ty: None, fields: vec![] };
        Branch { pattern, pattern_ty: None, body }
    });
    let (scrutinee, branches) = (scrutinee.into(), branches.into());
    Expr::new(ExprKind::Case { kind: CaseKind::Rigid, scrutinee, branches }, None)
}

fn prelude(name: &str, args: Vec<Expr>) -> Expr {
    Expr::combination(CombKind::FuncCall, QName::prelude(name), args)
}

fn partial(name: &str) -> Expr {
    Expr::combination(CombKind::FuncPartCall(1), own(name), Vec::new())
}

fn nothing() -> Expr {
    Expr::combination(CombKind::ConsCall, QName::prelude("Nothing"), Vec::new())
}

fn value() -> Expr {
    Expr::new(ExprKind::Var(1), None)
}

fn own(name: &str) -> QName {
    QName::new(MODULE, name)
}

fn unit() -> Type {
    Type::prelude("()")
}
