//! Runs an expression on PAKCS or KiCS2.

use std::collections::HashMap;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use eval::{Escapes, Stop, Value};
use flatcurry_parse::{Module, QName, Type, TypeBody, Visibility, with_stack};
use kics2_bridge::{Backend, Emitted, Executable, Goal};

use super::printer::Printer;
use super::{Ending, Run, entry};
use crate::{Checks, Compilation, Error, Progress};

const MOST_NESTED_NEWTYPES: usize = 100;

/// A goal with all that it needs, translated by the session's installed system.
pub struct Translated {
    executable: Executable,
    backend: Backend,
    printer: Printer,
    /// The constructor of each newtype that the system does not print.
    newtypes: HashMap<QName, QName>,
    max_values: Option<u64>,
    arguments: Vec<String>,
}

impl Compilation<'_> {
    /// For what [`Session::compile_goal`](crate::Session::compile_goal) returns. It writes nothing
    /// into the user's folders, and is cached by content. [`Checks::Audit`] cannot be translated.
    pub fn translated(
        &mut self,
        checks: Checks,
        max_values: Option<u64>,
    ) -> Result<Translated, Error> {
        checks.refuse_audit()?;
        let (mut emitted, libraries) = (self.emit(checks)?, self.libraries()?);
        emitted.iter_mut().for_each(publish);
        let modules: Vec<&Module> = libraries.iter().map(|it| &**it).chain(&emitted).collect();
        let compiler = self.session.compiler();
        let (printer, _) = Printer::new(&modules, self.modules(), self.goal())?;
        let (compiled, module) = entry::entry(compiler, &modules, self.goal(), &printer)?;

        let mut placed = self.placed(&emitted);
        let nowhere = Path::new("");
        placed.push(Emitted {
            root: nowhere,
            source: nowhere,
            spec: None,
            compiled: &compiled,
            module: &module,
        });
        let goal = Goal {
            module: entry::MODULE,
            operation: entry::OPERATION,
            is_action: printer.is_action,
            first_only: max_values == Some(1),
        };
        let backend = compiler.system().backend;
        self.session.tell(Progress::Translating(backend));
        let executable = compiler.executable(&placed, &goal)?;
        let newtypes = if backend == Backend::Pakcs { newtypes(&modules) } else { HashMap::new() };
        Ok(Translated { executable, backend, printer, newtypes, max_values, arguments: Vec::new() })
    }
}

impl Translated {
    /// What `getArgs` returns.
    pub fn with_arguments(self, arguments: Vec<String>) -> Translated {
        Translated { arguments, ..self }
    }

    /// Prints each value on a line of `output` as soon as it is found, depth first. An action has
    /// the standard input and output of this process. No steps are counted.
    pub fn run(
        &self,
        output: &mut dyn Write,
        errors: &mut (dyn Write + Send),
    ) -> Result<Run, Error> {
        let (mut values, mut is_closed) = (0, false);
        let ending = self.executable.run(&self.arguments, errors, &mut |printed| {
            let line = self.line(printed);
            is_closed = output.write_all(line.as_bytes()).and_then(|()| output.flush()).is_err();
            values += 1;
            let is_enough = is_closed || Some(values) == self.max_values;
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        let ending = match ending {
            _ if is_closed => Ending::Stopped(Stop::ClosedOutput),
            kics2_bridge::Ending::Finished => {
                values += u64::from(self.printer.is_action);
                Ending::Finished
            }
            kics2_bridge::Ending::Suspended if values > 0 => Ending::CutShort,
            kics2_bridge::Ending::Suspended => Ending::Suspended,
            kics2_bridge::Ending::Violation(report) => Ending::violation(&report),
            kics2_bridge::Ending::Error(status) => {
                Ending::Error(format!("the program failed on {} ({status})", self.backend.title()))
            }
            kics2_bridge::Ending::Failed(None) => Ending::Finished,
            kics2_bridge::Ending::Failed(Some(cause)) => {
                Ending::Error(format!("the action has no value: {cause}"))
            }
        };
        Ok(Run { values, steps: 0, ending, caller: None })
    }

    /// What cannot be read, such as a function as PAKCS prints it, stays as it is.
    fn line(&self, printed: &str) -> String {
        let escapes =
            if self.backend == Backend::Pakcs { Escapes::Unseparated } else { Escapes::Standard };
        let shown = eval::read_printed(printed, escapes).as_mut().and_then(|result| {
            let Value::Cons(_, fields) = result else { return None };
            let either = fields.first_mut()?;
            let Value::Cons(side, fields) = either else { return None };
            if side.name == "Left" {
                return Some(fields.first()?.as_text()? + "\n");
            }
            self.restore_newtypes(fields.first_mut()?, &self.printer.ty, 0);
            self.printer.line(either)
        });
        shown.unwrap_or_else(|| {
            let value = printed.split_once("(Right ").and_then(|(_, rest)| rest.strip_suffix(')'));
            match value {
                Some(value) if self.backend == Backend::Pakcs => format!("{value}\n"),
                _ => format!("{printed}\n"),
            }
        })
    }

    /// `around` counts the newtypes just put around `value`: a cycle of them holds no value.
    fn restore_newtypes(&self, value: &mut Value, ty: &Type, around: usize) {
        let Type::Cons(name, arguments) = ty else { return };
        let can_wrap = !matches!(value, Value::Free(_)) && around < MOST_NESTED_NEWTYPES;
        let newtype = if can_wrap { self.newtypes.get(name) } else { None };
        if let Some(&constructor) = newtype {
            *value = Value::Cons(constructor, vec![std::mem::replace(value, Value::Unknown)]);
        }
        let (parts, types) = match value {
            Value::List(items) => (items, arguments.to_vec()),
            Value::Cons(constructor, fields) => {
                (fields, self.printer.notation.field_types(*constructor, Some(ty)))
            }
            _ => return,
        };
        let around = if newtype.is_some() { around + 1 } else { 0 };
        for (part, ty) in parts.iter_mut().zip(types.iter().cycle()) {
            with_stack(|| self.restore_newtypes(part, ty, around));
        }
    }
}

/// The constructor of each newtype.
fn newtypes(modules: &[&Module]) -> HashMap<QName, QName> {
    let types = modules.iter().flat_map(|module| &module.types);
    let constructors = types.filter_map(|declaration| match &declaration.body {
        TypeBody::Newtype(constructor) => Some((declaration.name, constructor.name)),
        _ => None,
    });
    constructors.collect()
}

/// The entry uses what the user's modules do not export, and KiCS2 hides that in Haskell too.
fn publish(module: &mut Module) {
    for function in &mut module.functions {
        function.visibility = Visibility::Public;
    }
    for declaration in &mut module.types {
        declaration.visibility = Visibility::Public;
        let constructors = match &mut declaration.body {
            TypeBody::Data(constructors) => constructors,
            TypeBody::Newtype(constructor) => std::slice::from_mut(constructor),
            TypeBody::Synonym(_) => &mut [],
        };
        constructors.iter_mut().for_each(|it| it.visibility = Visibility::Public);
    }
}
