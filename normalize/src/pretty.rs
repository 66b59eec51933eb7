//! Normalized functions as text, in the notation of the paper's Fig. 1.

use std::fmt::Write;

use flatcurry_parse::{CaseKind, with_stack};

use crate::ir::{Body, Expr, FuncId, Pattern, Program, Shape, Var};

/// Deeper code is not indented further, or the text would grow with the square of its depth.
const MAX_INDENT: usize = 40;

impl Program {
    /// The FlatCurry name, with the known arguments in angle brackets.
    pub fn function_name(&self, id: FuncId) -> String {
        let function = &self[id];
        if function.shapes.iter().all(|shape| *shape == Shape::Unknown) {
            return function.name.name.to_string();
        }
        format!("{}<{}>", function.name.name, joined(function.shapes.iter().map(shape)))
    }

    pub fn function_text(&self, id: FuncId) -> String {
        let parameters: Vec<Var> = self[id].parameter_variables().collect();
        let mut text = format!("{} = ", call(&self.function_name(id), &parameters));
        match &self[id].body {
            Body::Rule(body) => self.write(body, 1, &mut text),
            Body::External(_) => text.push_str("external"),
        }
        text
    }

    fn write(&self, expr: &Expr, depth: usize, out: &mut String) {
        let line = format!("\n{}", "  ".repeat(depth.min(MAX_INDENT)));
        let nested = |head: String, body: &Expr, out: &mut String| {
            let _ = write!(out, "{line}{head}");
            with_stack(|| self.write(body, depth + 1, out));
        };
        match expr {
            Expr::Let(bindings, body) | Expr::LetRec(bindings, body) => {
                let keyword = if matches!(expr, Expr::Let(..)) { "let" } else { "rec" };
                for (var, bound) in bindings {
                    nested(format!("{keyword} {} = ", variable(var)), bound, out);
                }
                nested("in ".into(), body, out);
            }
            Expr::Or(left, right) => {
                nested("   ".into(), left, out);
                nested("or ".into(), right, out);
            }
            Expr::Case { kind, scrutinee, branches } => {
                let keyword = if *kind == CaseKind::Flex { "fcase" } else { "case" };
                let _ = write!(out, "{keyword} {} of", variable(scrutinee));
                for branch in branches {
                    let pattern = match &branch.pattern {
                        Pattern::Cons(id, fields) => call(&self[*id].name.name, fields),
                        Pattern::Lit(value) => value.to_string(),
                    };
                    nested(format!("{pattern} -> "), &branch.body, out);
                }
            }
            Expr::Seq(var, body) => {
                let _ = write!(out, "{} `seq` ", variable(var));
                with_stack(|| self.write(body, depth, out));
            }
            Expr::Watched(_, body) => with_stack(|| self.write(body, depth, out)),
            Expr::Var(var) => out.push_str(&variable(var)),
            Expr::Lit(value) => out.push_str(&value.to_string()),
            Expr::Cons(id, args) | Expr::PartialCons(id, args) => {
                out.push_str(&call(&self[*id].name.name, args));
            }
            Expr::Call { function, args, .. } => {
                out.push_str(&call(&self.function_name(*function), args));
            }
            Expr::Partial { function, args, .. } => {
                let _ = write!(out, "partial {}", call(&self.function_name(*function), args));
            }
            Expr::Apply(function, args) => out.push_str(&call(&variable(function), args)),
            Expr::Primitive(primitive, args) => out.push_str(&call(primitive.name(), args)),
            Expr::Free => out.push_str("free"),
            Expr::Fail => out.push_str("failed"),
        }
    }
}

fn shape(shape: &Shape) -> String {
    match shape {
        Shape::Unknown => "_".into(),
        Shape::Closure { callee, args, .. } if args.is_empty() => callee.name.to_string(),
        Shape::Closure { callee, args, .. } => {
            format!("{}({})", callee.name, joined(args.iter().map(self::shape)))
        }
    }
}

fn call(name: &str, args: &[Var]) -> String {
    match args {
        [] => name.into(),
        _ => format!("{name}({})", joined(args.iter().map(variable))),
    }
}

fn joined(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(", ")
}

fn variable(var: &Var) -> String {
    format!("v{}", var.index())
}
