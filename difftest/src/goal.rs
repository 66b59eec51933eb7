//! A call from outside, and how to write it in Curry.

use std::collections::BTreeSet;
use std::fmt;

use contracts_transform::names::{self, Role};
use flatcurry_parse::{QName, Type, mangling, show_char};
use reference::Value;

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub(crate) operation: QName,
    /// The type at which the operation is called, less its dictionaries.
    pub(crate) ty: Type,
    /// Dictionaries come first.
    pub(crate) arguments: Vec<Value>,
    pub(crate) observer: Option<Observer>,
    /// Whether the operation has a precondition that takes just these arguments.
    pub(crate) has_precondition: bool,
}

/// A partial application that takes the result, so that only part of it is evaluated.
#[derive(Clone, Debug)]
pub(crate) struct Observer {
    pub(crate) function: QName,
    pub(crate) arguments: Vec<Value>,
    pub(crate) result: Type,
}

impl Goal {
    pub(crate) fn expression(&self) -> Value {
        let call = Value::Apply(self.operation, self.arguments.clone());
        match &self.observer {
            Some(it) => Value::Apply(it.function, [&it.arguments[..], &[call]].concat()),
            None => call,
        }
    }

    /// The type of the whole expression.
    pub(crate) fn result(&self) -> &Type {
        self.observer.as_ref().map_or(self.ty.split_arrows(usize::MAX).1, |it| &it.result)
    }

    /// What it returns, if it is an IO action.
    pub(crate) fn action_result(&self) -> Option<&Type> {
        match self.result() {
            Type::Cons(name, arguments) if name.is_prelude("IO") => arguments.first(),
            _ => None,
        }
    }

    pub(crate) fn precondition(&self) -> Option<Value> {
        let name = names::contract_name(&self.operation.name, Role::Pre);
        let name = QName::new(&self.operation.module, &name);
        self.has_precondition.then(|| Value::Apply(name, self.arguments.clone()))
    }

    /// The functions that it calls.
    pub(crate) fn roots(&self) -> BTreeSet<QName> {
        let expression = self.expression();
        let name = |part: &Value| if let Value::Apply(name, _) = part { Some(*name) } else { None };
        subterms(&expression).into_iter().filter_map(name).collect()
    }

    /// The same goal, once all of the module `from` has moved into `to`.
    pub(crate) fn moved(&self, from: &str, to: &str) -> Goal {
        let rename = |name: &QName| {
            let module = if name.module == from { to } else { &name.module };
            QName::new(module, &name.name.replace(&format!("#{from}."), &format!("#{to}.")))
        };
        fn all(values: &[Value], rename: &dyn Fn(&QName) -> QName) -> Vec<Value> {
            let one = |value: &Value| match value {
                Value::Apply(name, parts) => Value::Apply(rename(name), all(parts, rename)),
                Value::Cons(name, parts) => Value::Cons(rename(name), all(parts, rename)),
                Value::List(parts) => Value::List(all(parts, rename)),
                other => other.clone(),
            };
            values.iter().map(one).collect()
        }
        let mut moved = self.clone();
        moved.operation = rename(&self.operation);
        moved.arguments = all(&self.arguments, &rename);
        if let Some(observer) = &mut moved.observer {
            observer.function = rename(&observer.function);
        }
        moved
    }

    /// With the operation's type, so that none is ambiguous.
    pub(crate) fn annotated(&self) -> String {
        self.written(&format!("({} :: {})", prefix_name(self.operation), type_text(&self.ty)))
    }

    fn written(&self, operation: &str) -> String {
        let mut text = application(operation, &self.arguments);
        if let Some(Observer { function, arguments, .. }) = &self.observer {
            text = format!("{} ({text})", application(&prefix_name(*function), arguments));
        }
        let variable = |part: &Value| matches!(part, Value::Free(_)).then(|| atom(part));
        let variables = self.arguments.iter().flat_map(subterms).filter_map(variable);
        let variables = Vec::from_iter(variables.collect::<BTreeSet<String>>());
        if variables.is_empty() {
            return text;
        }
        format!("let {} free in {text}", variables.join(", "))
    }
}

/// As `curry-pact run --eval` takes it.
impl fmt::Display for Goal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.written(&prefix_name(self.operation)))
    }
}

/// `value` and all within it.
pub(crate) fn subterms(value: &Value) -> Vec<&Value> {
    let mut found = vec![value];
    let mut done = 0;
    while let Some(&next) = found.get(done) {
        found.extend(next.parts());
        done += 1;
    }
    found
}

/// In Curry, and in parentheses unless it is atomic.
pub(crate) fn atom(value: &Value) -> String {
    let parts = || value.parts().iter().map(atom).collect::<Vec<_>>().join(", ");
    let signed = |text: String| if text.starts_with('-') { format!("({text})") } else { text };
    match value {
        Value::Int(number) => signed(number.to_string()),
        Value::Float(number) if number.is_nan() => "(0.0 / 0.0)".to_owned(),
        Value::Float(number) if number.is_infinite() => format!("({:.1} / 0.0)", number.signum()),
        Value::Float(number) => signed(format!("{number:.4e}")),
        Value::Char(code) => show_char(*code),
        Value::Failed => "failed".to_owned(),
        Value::Function => "<function>".to_owned(),
        Value::Free(number) => format!("free{number}"),
        Value::List(_) => format!("[{}]", parts()),
        Value::Cons(name, _) if name.name.starts_with("(,") => format!("({})", parts()),
        Value::Cons(name, parts) | Value::Apply(name, parts) if parts.is_empty() => {
            prefix_name(*name)
        }
        Value::Cons(name, parts) | Value::Apply(name, parts) => {
            format!("({})", application(&prefix_name(*name), parts))
        }
    }
}

fn application(function: &str, arguments: &[Value]) -> String {
    let is_dictionary =
        |it: &Value| matches!(it, Value::Apply(it, _) if mangling::is_instance(&it.name));
    let arguments = arguments.iter().filter(|it| !is_dictionary(it)).map(atom);
    [function.to_owned()].into_iter().chain(arguments).collect::<Vec<_>>().join(" ")
}

fn prefix_name(name: QName) -> String {
    match name.name.as_str() {
        "plusInt" => "(+)".to_owned(),
        "minusInt" => "(-)".to_owned(),
        "ltEqInt" => "(<=)".to_owned(),
        name if names::is_operator(name) => format!("({name})"),
        name => name.to_owned(),
    }
}

/// In Curry, and in parentheses unless it is atomic.
pub(crate) fn type_text(ty: &Type) -> String {
    let texts = |types: &[Type]| types.iter().map(type_text).collect::<Vec<_>>();
    match ty {
        Type::Var(index) => format!("t{index}"),
        Type::Forall(_, body) => type_text(body),
        Type::Func(from, to) => format!("({} -> {})", type_text(from), type_text(to)),
        Type::Cons(name, types) if name.is_prelude("[]") => format!("[{}]", texts(types).concat()),
        Type::Cons(name, types) if name.name.starts_with('(') => {
            format!("({})", texts(types).join(", "))
        }
        Type::Cons(name, types) if types.is_empty() => name.name.to_string(),
        Type::Cons(name, types) => format!("({} {})", name.name, texts(types).join(" ")),
    }
}
