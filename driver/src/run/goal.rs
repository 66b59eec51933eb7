//! Compiles a project together with the expression that is to run.

use contracts_transform::names;
use flatcurry_parse::QName;

use crate::compile::Main;
use crate::source::EXPRESSION;
use crate::{Compilation, Diagnostic, Error, Project, Session};

/// What runs if no expression is given.
const DEFAULT_GOAL: &str = "main";

impl Session {
    /// Compiles `expression` in the scope of the project's main module; by default its `main`.
    /// Ambiguous types get defaults, so what this emits has a goal without parameters.
    pub fn compile_goal(
        &self,
        project: &Project,
        expression: Option<&str>,
    ) -> Result<Compilation<'_>, Error> {
        if expression.is_none() {
            // This is the program that `check` and `build` compile, so it may well be cached.
            let compilation = self.compile(project)?;
            if compilation.has_plain_goal()? {
                return Ok(compilation);
            }
        }
        let mut main =
            Main { expression: expression.unwrap_or(DEFAULT_GOAL).into(), is_open: false };
        let errors = match self.compile_with(project, Some(&main)) {
            Err(Error::Input(errors)) => errors,
            other => return other,
        };
        let in_expression =
            |error: &Diagnostic| error.place.as_ref().is_some_and(|it| it.path == EXPRESSION);
        if expression.is_none() && errors.iter().all(in_expression) {
            let message = format!("module `{}` has no `{DEFAULT_GOAL}`", project.main_module());
            return Err(Diagnostic::error(message)
                .hint("say what to run with `--eval EXPR`")
                .into());
        }
        // The front end chooses a type only for a number. A REPL chooses the others too.
        if errors
            .iter()
            .all(|error| error.message.to_lowercase().contains("ambiguous type variable"))
        {
            main.is_open = true;
            match self.compile_with(project, Some(&main)) {
                Err(Error::Input(_)) => {}
                other => return other,
            }
        }
        Err(Error::Input(errors))
    }
}

impl Compilation<'_> {
    pub(super) fn goal(&self) -> QName {
        let name = if self.main.is_some() { names::MAIN } else { DEFAULT_GOAL };
        QName::new(self.project.main_module(), name)
    }

    fn has_plain_goal(&self) -> Result<bool, Error> {
        let goal = self.goal();
        let Some(module) = self.modules().iter().find(|it| goal.module == it.name()) else {
            return Ok(false);
        };
        Ok(module.compiled().parse()?.functions.iter().any(|it| it.name == goal && it.arity == 0))
    }
}
