//! The type checker accepts what the front end wrote for `typed/`, and rejects faulty rewrites.

use flatcurry_parse::{
    Binder, CombKind, Expr, ExprKind, Function, Literal, Module, QName, Rule, Type, read, typecheck,
};

fn prelude() -> Module {
    read(include_bytes!("typed/Prelude.tafcy")).expect("the sample is valid").0
}

fn shapes() -> Module {
    read(include_bytes!("typed/Shapes.tafcy")).expect("the sample is valid").0
}

/// Plants a fault in one function of `Shapes`, which must then be the only one with an error.
#[track_caller]
fn check(name: &str, plant: impl FnOnce(&mut Function), expected: &str) {
    let mut module = shapes();
    plant(module.functions.iter_mut().find(|f| f.name.name == name).expect("it is in the sample"));
    let errors = typecheck(&module, &[&prelude()]).expect_err("the fault is found");
    let found: Vec<_> = errors.iter().map(|e| (e.declaration.name.as_str(), &*e.message)).collect();
    assert_eq!(found, [(name, expected)]);
}

fn body(function: &mut Function) -> &mut Expr {
    function.body_mut().expect("it has a rule")
}

fn call(function: &mut Function) -> (&mut CombKind, &mut QName, &mut Vec<Expr>) {
    match &mut body(function).kind {
        ExprKind::Comb { kind, name, args, .. } => (kind, name, args),
        other => panic!("no call: {other:?}"),
    }
}

#[test]
fn the_front_ends_output_is_accepted() {
    assert_eq!(typecheck(&prelude(), &[]), Ok(()));
    assert_eq!(typecheck(&shapes(), &[&prelude(), &shapes()]), Ok(()));
}

#[test]
fn names_must_be_declared_and_visible() {
    let secret = "`Prelude.secretNot` is private to its module";
    check("negated", |f| *call(f).1 = QName::prelude("secretNot"), secret);
    let missing = "the function `Prelude.missing` is not declared";
    check("negated", |f| *call(f).1 = QName::prelude("missing"), missing);
    let no_function = "the function `Shapes.Node` is not declared";
    check("single", |f| *call(f).0 = CombKind::FuncCall, no_function);
    check("negated", |f| f.ty = Type::prelude("Nat"), "the type `Prelude.Nat` is not declared");
}

#[test]
fn a_module_must_be_imported() {
    let mut client = shapes();
    client.name = "Client".into();
    client.types.clear();
    client.functions.retain(|f| f.name.name == "single");
    client.functions[0].name.module = client.name;
    let errors = typecheck(&client, &[&prelude(), &shapes()]).unwrap_err();
    assert_eq!(errors[0].message, "the module of `Shapes.Node` is not imported");
    client.imports.push("Shapes".into());
    assert_eq!(typecheck(&client, &[&prelude(), &shapes()]), Ok(()));
}

#[test]
fn a_name_is_declared_once() {
    let mut module = shapes();
    module.functions.push(module.functions[0].clone());
    assert_eq!(typecheck(&module, &[&prelude()]).unwrap_err()[0].message, "it is declared twice");
}

#[test]
fn arities_must_agree() {
    check("single", |f| call(f).2.truncate(2), "`Shapes.Node` has arity 3, not 2");
    let none_missing = "a partial call of `Prelude.not` misses no argument";
    check("negated", |f| *call(f).0 = CombKind::FuncPartCall(0), none_missing);
    check("negated", |f| f.arity = 0, "its arity is 0, but its rule has 1 parameters");
}

#[test]
fn variables_are_bound_once_and_used_in_scope() {
    check("negated", |f| call(f).2[0].kind = ExprKind::Var(9), "`v9` is unbound");
    let bind = |index, inner: &mut Expr| {
        let (ty, body) = (inner.ty.clone(), Box::new(inner.take()));
        let variables = vec![Binder { index, ty: ty.clone() }];
        *inner = Expr::new(ExprKind::Free { variables, body }, ty);
    };
    check("negated", |f| bind(1, body(f)), "`v1` is bound twice");
    let escape = |f: &mut Function| {
        bind(7, &mut call(f).2[0]);
        call(f).2[2].kind = ExprKind::Var(7);
    };
    check("single", escape, "`v7` is unbound");
}

#[test]
fn annotations_must_fit_the_declarations() {
    let swapped = "`v1` has type `a`, where `Shapes.Tree a` is expected";
    check("single", |f| call(f).2.swap(0, 1), swapped);
    let literal = "`'x'` has type `Char`, where `a` is expected";
    check("single", |f| call(f).2[1].kind = ExprKind::Lit(Literal::Char(120)), literal);
    let other = "`Shapes.pick` is used at `Bool -> Bool`, which is no instance of `Int -> Char`";
    check("negated", |f| *call(f).1 = QName::new("Shapes", "pick"), other);
    let too_general = "the rule has type `Bool -> Bool`, where `a -> a` is expected";
    check("negated", |f| f.ty = Type::func(Type::Var(0), Type::Var(0)), too_general);
    check("negated", |f| body(f).ty = None, "a call of `Prelude.not` has no type");
    let retyped = |f: &mut Function| {
        if let Rule::Defined { parameters, .. } = &mut f.rule {
            parameters[0].ty = Some(Type::prelude("Int"));
        }
    };
    check("negated", retyped, "`v1` has type `Int`, where `Bool` is expected");
}

#[test]
fn no_expression_can_change_its_type_unnoticed() {
    let (prelude, original) = (prelude(), shapes());
    for (position, function) in original.functions.iter().enumerate() {
        for target in 0..function.body().map_or(0, |body| body.descendants().count()) {
            let mut module = original.clone();
            let mut nodes = 0..;
            body(&mut module.functions[position]).rewrite(|expr| {
                if nodes.next() == Some(target) {
                    expr.ty = expr.ty.take().map(Type::list);
                }
            });
            assert!(typecheck(&module, &[&prelude]).is_err(), "node {target} of {}", function.name);
        }
    }
}
