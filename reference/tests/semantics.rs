//! Each example in `Semantics.curry` ends as its signature says. `difftest --system` holds the
//! reference against PAKCS and KiCS2 themselves.

use flatcurry_parse::{Expr, ExprKind, Function, Module, QName};
use reference::{Dialect, Ending, Machine, Options, Program, Value, probe};

const SOURCE: &str = include_str!("Semantics.curry");

#[test]
fn every_example_ends_as_it_says() {
    let mut program = kics2_bridge::flatcurry_of(&[SOURCE]).unwrap();
    for body in program.sources[0].functions.iter_mut().filter_map(Function::body_mut) {
        body.rewrite(put_probe);
    }
    let modules: Vec<&Module> =
        program.libraries.iter().map(|it| &**it).chain(&program.sources).collect();
    let examples: Vec<_> = SOURCE.lines().filter_map(|line| line.split_once(" -- => ")).collect();
    assert!(examples.len() > 20);

    let mut wrong = Vec::new();
    for (signature, expected) in examples {
        let name = QName::new("Semantics", signature.split(' ').next().unwrap());
        let code = Program::link(&modules, &[name], &|_| false).unwrap();
        let perform = signature.contains(":: IO");
        let options =
            Options { dialect: Dialect::Standard, steps_of_a_path: 2_000, steps: 9_000, perform };
        let run = Machine::new(&code).run(&Value::Apply(name, Vec::new()), &options).unwrap();
        let mut actual = run.endings.iter().map(show_ending).collect::<Vec<_>>().join(" | ");
        actual.extend(run.alarms.iter().map(|alarm| format!(" ! {:?}", alarm.harm)));
        if actual != expected {
            wrong.push(format!("{name}: {actual}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn put_probe(expr: &mut Expr) {
    let ExprKind::Comb { name, args, .. } = &mut expr.kind else { return };
    if *name == QName::new("Semantics", "watch") {
        *expr = probe::watch(0, args[0].take());
    } else if *name == QName::new("Semantics", "optional") {
        *expr = probe::optional(args[0].take());
    }
}

fn show_ending(ending: &Ending) -> String {
    match ending {
        Ending::Value(value) => show(value),
        other => format!("{other:?}").to_lowercase(),
    }
}

fn show(value: &Value) -> String {
    let parts: Vec<String> = value.parts().iter().map(show).collect();
    match value {
        Value::Int(number) => number.to_string(),
        Value::Free(number) => format!("_{number}"),
        Value::List(_) => format!("[{}]", parts.join(", ")),
        Value::Cons(name, _) if parts.is_empty() => name.name.to_string(),
        Value::Cons(name, _) => format!("({} {})", name.name, parts.join(" ")),
        other => format!("{other:?}"),
    }
}
