//! A call from outside, and how to write it in Curry.

use std::collections::BTreeSet;
use std::fmt;

use contracts_transform::names::{self, Role};
use eval::Value;
use flatcurry_parse::QName;

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub(crate) operation: QName,
    /// Dictionaries come first.
    pub(crate) arguments: Vec<Value>,
    /// A partial application that takes the result, so that only part of it is evaluated.
    pub(crate) observer: Option<(QName, Vec<Value>)>,
    /// Whether the operation has a precondition that takes just these arguments.
    pub(crate) has_precondition: bool,
}

impl Goal {
    pub(crate) fn expression(&self) -> Value {
        let call = Value::Apply(self.operation, self.arguments.clone());
        match &self.observer {
            Some((observer, first)) => Value::Apply(*observer, [&first[..], &[call]].concat()),
            None => call,
        }
    }

    pub(crate) fn precondition(&self) -> Option<Value> {
        let name = names::contract_name(&self.operation.name, Role::Pre);
        let name = QName::new(&self.operation.module, &name);
        self.has_precondition.then(|| Value::Apply(name, self.arguments.clone()))
    }

    /// The functions that it calls, its precondition among them.
    pub(crate) fn roots(&self) -> BTreeSet<QName> {
        fn collect(value: &Value, roots: &mut BTreeSet<QName>) {
            if let Value::Apply(name, _) = value {
                roots.insert(*name);
            }
            parts(value).iter().for_each(|part| collect(part, roots));
        }
        let mut roots = BTreeSet::new();
        [self.expression()]
            .iter()
            .chain(&self.precondition())
            .for_each(|it| collect(it, &mut roots));
        roots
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
        Goal {
            operation: rename(&self.operation),
            arguments: all(&self.arguments, &rename),
            observer: self
                .observer
                .as_ref()
                .map(|(name, first)| (rename(name), all(first, &rename))),
            has_precondition: self.has_precondition,
        }
    }
}

pub(crate) fn parts(value: &Value) -> &[Value] {
    match value {
        Value::Apply(_, parts) | Value::Cons(_, parts) | Value::List(parts) => parts,
        _ => &[],
    }
}

/// As `curry-pact run --eval` takes it.
impl fmt::Display for Goal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = atom(&self.expression());
        out.write_str(text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(&text))
    }
}

fn atom(value: &Value) -> String {
    let is_dictionary =
        |it: &Value| matches!(it, Value::Apply(it, _) if it.name.starts_with("_inst#"));
    let parts: Vec<String> =
        parts(value).iter().filter(|it| !is_dictionary(it)).map(atom).collect();
    match value {
        Value::Unknown => "failed".to_owned(),
        Value::Free(_) => "_".to_owned(),
        Value::List(items) if !matches!(items.first(), Some(Value::Char(_))) => {
            format!("[{}]", parts.join(", "))
        }
        Value::Cons(name, _) if name.name.starts_with("(,") => format!("({})", parts.join(", ")),
        Value::Cons(name, _) | Value::Apply(name, _) => {
            let name = match name.name.as_str() {
                "plusInt" => "(+)".to_owned(),
                "minusInt" => "(-)".to_owned(),
                "ltEqInt" => "(<=)".to_owned(),
                name if names::is_operator(name) => format!("({name})"),
                name => name.to_owned(),
            };
            if parts.is_empty() { name } else { format!("({name} {})", parts.join(" ")) }
        }
        other => match other.to_string() {
            text if text.starts_with('-') => format!("({text})"),
            text => text,
        },
    }
}
