//! The module through which PAKCS or KiCS2 runs a goal.
//!
//! A system reads its main expression as source, where the goal may be private, or overloaded, or
//! of a private type. So it is given this module, whose interface names no type of the user's, and
//! whose FlatCurry we then point at the goal.

use std::sync::Arc;

use flatcurry_parse::{CombKind, Expr, Function, Instances, Module, QName, Type, TypeBody};
use kics2_bridge::{Backend, Compiled, Compiler};

use super::printer::Printer;
use crate::Error;

pub(super) const MODULE: &str = "CurryPact_Run";
/// An action of type `IO ()`, or `Result (Left shown)`, or `Result (Right value)`.
pub(super) const OPERATION: &str = "goal";
const RESULT: &str = "data Result = Result (Either String ())";
/// KiCS2 has two Haskell types for a newtype of a function, and lets a constructor hold the one
/// that a search uses only if it sees a function among the fields. The list stays empty.
const KICS2_RESULT: &str = "data Result = Result (Either String ()) [() -> ()]";
const GROUND_TEST: &str = "System.IO.Unsafe";

/// `modules` are all of the program, and `printer` is the one for its `goal`.
pub(super) fn entry(
    compiler: &Compiler,
    modules: &[&Module],
    goal: QName,
    printer: &Printer,
) -> Result<(Arc<Compiled>, Module), Error> {
    let instances = Instances::of(modules);
    let compiled = compiler.compile(MODULE, &source(compiler, &instances, printer)?, &[])?;
    let mut module = compiled.parse()?;
    for other in modules {
        if !module.imports.contains(&other.name) {
            module.imports.push(other.name);
        }
    }

    let broken = || Error::internal(format!("cannot make an entry for `{goal}`"));
    let present =
        module.functions.iter().find(|it| it.name.name == "present").ok_or_else(broken)?;
    let mut body = presented(present, goal, &printer.ty, &instances).ok_or_else(broken)?;
    if !printer.is_action {
        let either = body.ty.clone().ok_or_else(broken)?;
        let result =
            module.types.iter_mut().find(|it| it.name.name == "Result").ok_or_else(broken)?;
        let mut args = vec![body];
        if let TypeBody::Data(constructors) = &mut result.body
            && let [constructor] = constructors.as_mut_slice()
        {
            constructor.fields[0] = either;
            let nil = |ty: &Type| {
                Expr::annotated(CombKind::ConsCall, QName::prelude("[]"), Vec::new(), ty.clone())
            };
            args.extend(constructor.fields[1..].iter().map(nil));
        }
        body = Expr::annotated(CombKind::ConsCall, result.name, args, Type::cons(result.name, []));
        // The `Data` instance that the front end derives is for the field that `Result` had.
        module.functions.retain(|it| !it.name.name.starts_with('_'));
    }
    let operation = module.functions.iter_mut().find(|it| it.name.name == OPERATION);
    *operation.and_then(Function::body_mut).ok_or_else(broken)? = body;
    Ok((compiled, module))
}

/// As on the embedded system, `show` prints what it can.
fn source(compiler: &Compiler, instances: &Instances, printer: &Printer) -> Result<String, Error> {
    let has = |class| {
        instances
            .dictionary(&Type::dictionary(QName::prelude(class), [printer.ty.clone()]))
            .is_some()
    };
    let system = compiler.system();
    // Only PAKCS can tell a value with free variables, which `show` would narrow or wait for.
    let tests_ground =
        system.backend == Backend::Pakcs && compiler.library_source(GROUND_TEST)?.is_some();
    let is_unit = printer.ty == Type::prelude("()");
    let (context, rule) = match (printer.is_action, has("Show")) {
        (true, true) if !is_unit => ("Show a =>", "x >>= print"),
        (true, _) => ("", "x >> return ()"),
        (false, true) if tests_ground && has("Data") => {
            ("(Data a, Show a) =>", "if isGround x then Left (show x) else Right x")
        }
        (false, true) => ("Show a =>", "(Left . show) $!! x"),
        (false, false) => ("", "Right x"),
    };
    let import =
        if rule.contains("isGround") { format!("import {GROUND_TEST}") } else { String::new() };
    let (declaration, result, present) = match printer.is_action {
        true => ("", "IO ()", "IO a -> IO ()"),
        false if system.backend == Backend::Kics2 => {
            (KICS2_RESULT, "Result", "a -> Either String a")
        }
        false => (RESULT, "Result", "a -> Either String a"),
    };
    Ok(format!(
        "module {MODULE} where\n{import}\n{declaration}\n\
         {OPERATION} :: {result}\n{OPERATION} = failed\n\
         present :: {context} {present}\npresent x = {rule}\n"
    ))
}

/// `present goal`, where `present` has one type variable, which stands for `ty`.
fn presented(present: &Function, goal: QName, ty: &Type, instances: &Instances) -> Option<Expr> {
    let instance = present.ty.strip_forall().substitute(&|_| Some(ty.clone()));
    let (parameters, result) = instance.split_arrows(present.arity);
    let (goal_type, dictionaries) = parameters.split_last()?;
    let mut args: Vec<_> =
        dictionaries.iter().map(|it| instances.dictionary(it)).collect::<Option<_>>()?;
    args.push(Expr::annotated(CombKind::FuncCall, goal, Vec::new(), (*goal_type).clone()));
    Some(Expr::annotated(CombKind::FuncCall, present.name, args, result.clone()))
}
