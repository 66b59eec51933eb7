//! Runs an expression on PAKCS or KiCS2.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use contracts_transform::names;
use eval::{Stop, Value};
use flatcurry_parse::{Module, TypeBody, Visibility};
use kics2_bridge::{Backend, Emitted, Executable, Goal};

use super::printed::{self, Escapes};
use super::printer::Printer;
use super::{Ending, Run, entry};
use crate::{Checks, Compilation, Error, Progress};

/// A goal with all that it needs, translated by the session's installed system.
pub struct Translated {
    executable: Executable,
    backend: Backend,
    printer: Printer,
    max_values: Option<u64>,
}

impl Compilation<'_> {
    /// For what [`Session::compile_goal`](crate::Session::compile_goal) returns. It writes nothing
    /// into the user's folders, and is cached by content. [`Checks::Audit`] cannot be translated.
    pub fn translated(
        &mut self,
        checks: Checks,
        max_values: Option<u64>,
    ) -> Result<Translated, Error> {
        let (mut emitted, libraries) = (self.emit(checks)?, self.libraries()?);
        emitted.iter_mut().for_each(publish);
        let modules: Vec<&Module> = libraries.iter().map(|it| &**it).chain(&emitted).collect();
        let compiler = self.session.compiler();
        let (printer, _) = Printer::new(&modules, self.goal())?;
        let (compiled, module) = entry::entry(compiler, &modules, self.goal(), &printer)?;

        let mut placed = self.placed(&emitted);
        let nowhere = Path::new("");
        placed.push(Emitted {
            root: nowhere,
            source: nowhere,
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
        self.session.tell(Progress::Compiling(&format!("with {}", backend.title())));
        Ok(Translated {
            executable: compiler.executable(&placed, &goal)?,
            backend,
            printer,
            max_values,
        })
    }
}

impl Translated {
    /// Prints each value on a line of `output` as soon as it is found, depth first. An action has
    /// the standard input and output of this process. No steps are counted.
    pub fn run(
        &self,
        output: &mut dyn Write,
        errors: &mut (dyn Write + Send),
    ) -> Result<Run, Error> {
        let (mut values, mut is_closed) = (0, false);
        let ending = self.executable.run(errors, &mut |printed| {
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
            kics2_bridge::Ending::Suspended => Ending::Suspended,
            kics2_bridge::Ending::Violation(report) => {
                Ending::Violation(format!("{report}\n{}", names::ABORTED))
            }
            kics2_bridge::Ending::Error(status) => {
                Ending::Error(format!("the program failed on {} ({status})", self.backend.title()))
            }
            _ => Ending::Finished,
        };
        Ok(Run { values, steps: 0, ending })
    }

    /// What cannot be read, such as a value with a function of the system's in it, stays as it is.
    fn line(&self, printed: &str) -> String {
        let escapes =
            if self.backend == Backend::Pakcs { Escapes::Unseparated } else { Escapes::Standard };
        let shown = match &printed::read(printed, escapes) {
            Some(Value::Cons(_, result)) => match result.first() {
                Some(Value::Cons(side, text)) if side.name == "Left" => {
                    text.first().and_then(Value::as_text).map(|text| text + "\n")
                }
                right => right.and_then(|it| self.printer.line(it)),
            },
            _ => None,
        };
        shown.unwrap_or_else(|| {
            let value = printed.split_once("(Right ").and_then(|(_, rest)| rest.strip_suffix(')'));
            let value = value.filter(|_| self.backend == Backend::Pakcs);
            format!("{}\n", value.unwrap_or(printed))
        })
    }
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
