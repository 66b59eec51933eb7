//! Copies an operation's rules out of the syntax tree, for explanations. The copy needs no tokens,
//! has its operators applied by their precedence, and carries the labels that FlatCurry will have.

mod chains;
mod checks;

use contract_conventions::outline::{self, Anchor, Form, Outline};
use flatcurry_parse::{Label, QName, Text, with_stack};
use rustc_hash::FxHashMap;

use crate::analysis::Program;
use crate::diagnostic::{File, Span};
use crate::locate::{Site, SiteKind, label};
use crate::names;
use crate::plan::Check;
use crate::syntax::{
    Decl, DeclKind, Expr, ExprKind, Extent, Rhs, Rule, Statement, TokenId, Unit, Use,
};

/// The labels of a module's sites.
#[derive(Default)]
pub(super) struct Labels<'a> {
    /// By the start of the callee's name.
    calls: FxHashMap<(File, usize), Label>,
    conjuncts: FxHashMap<(File, usize, usize), Label>,
    /// By operation, in the order of its check.
    invariants: FxHashMap<&'a str, Vec<Label>>,
}

impl<'a> Labels<'a> {
    pub(super) fn of(sites: &'a [Site]) -> Labels<'a> {
        let mut labels = Labels::default();
        for (index, Site { span, caller, kind, text }) in sites.iter().enumerate() {
            let (Span { file, start, end, .. }, label) = (*span, label(index));
            match (kind, text) {
                (SiteKind::Call { .. }, _) => _ = labels.calls.insert((file, start), label),
                (_, None) => _ = labels.conjuncts.insert((file, start, end), label),
                (_, Some(_)) => labels.invariants.entry(caller).or_default().push(label),
            }
        }
        labels
    }
}

pub(super) struct Reader<'a> {
    program: &'a Program<'a>,
    unit: &'a Unit,
    labels: &'a Labels<'a>,
    /// The span of each place so far.
    pub(super) places: Vec<Span>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(program: &'a Program, unit: &'a Unit, labels: &'a Labels) -> Reader<'a> {
        Reader { program, unit, labels, places: Vec::new() }
    }

    pub(super) fn outline<'r>(
        &mut self,
        rules: impl IntoIterator<Item = &'r Rule>,
        check: Option<&Check>,
    ) -> Outline {
        let rules = rules.into_iter().map(|rule| self.rule(rule)).collect();
        Outline { rules, check: check.map(|it| self.check(it)), is_encapsulated: false }
    }

    fn rule(&mut self, rule: &Rule) -> outline::Expr {
        let widen = |whole: Extent, part: &Expr| Extent {
            first: whole.first.min(part.extent.first),
            last: whole.last.max(part.extent.last),
        };
        let extent = rule.parameters.iter().fold(rule.name.extent, widen);
        let (name, parameters) = (self.name(rule.name.token), self.all(&rule.parameters));
        let left = match <[_; 2]>::try_from(parameters) {
            Ok([left, right]) if extent.first < rule.name.extent.first => outline::Expr::new(
                Form::Infix(flatcurry_parse::Fixity::None, 9),
                [name, left, right],
            ),
            Ok(parameters) => name.applied_to(parameters),
            Err(parameters) => name.applied_to(parameters),
        };
        self.equation(left, extent, &rule.rhs)
    }

    fn equation(&mut self, left: outline::Expr, extent: Extent, rhs: &Rhs) -> outline::Expr {
        let place = self.place(extent);
        let mut parts = vec![left, self.block(&rhs.locals)];
        for (guard, result) in &rhs.results {
            parts.push(match guard {
                Some(guard) => {
                    let form = Form::Guarded(self.place(guard.extent));
                    outline::Expr::new(form, self.all([guard, result]))
                }
                None => self.expr(result),
            });
        }
        outline::Expr::new(Form::Rule(Some(place)), parts)
    }

    fn alternative(&mut self, pattern: &Expr, rhs: &Rhs) -> outline::Expr {
        let left = self.expr(pattern);
        self.equation(left, pattern.extent, rhs)
    }

    fn block(&mut self, decls: &[Decl]) -> outline::Expr {
        let declaration = |decl: &Decl| match &decl.kind {
            DeclKind::Rule(rule) => Some(with_stack(|| self.rule(rule))),
            DeclKind::Pattern(pattern, rhs) => Some(with_stack(|| self.alternative(pattern, rhs))),
            DeclKind::Free(names) => {
                Some(outline::Expr::new(Form::Free, names.iter().map(|it| self.name(it.token))))
            }
            _ => None,
        };
        outline::Expr::new(Form::Block, decls.iter().filter_map(declaration))
    }

    fn place(&mut self, extent: Extent) -> Anchor {
        let span = self.unit.span_of(extent);
        self.places.push(span);
        Anchor { index: self.places.len() - 1, line: span.line }
    }

    fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<outline::Expr> {
        exprs.into_iter().map(|it| self.expr(it)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> outline::Expr {
        let expr = expr.without_parens();
        let copy = with_stack(|| self.unlabelled(expr));
        self.with_conjunct_label(copy, expr.extent)
    }

    fn with_conjunct_label(&self, expr: outline::Expr, extent: Extent) -> outline::Expr {
        let Span { file, start, end, .. } = self.unit.span_of(extent);
        let label = expr.label.or(self.labels.conjuncts.get(&(file, start, end)).copied());
        outline::Expr { label, ..expr }
    }

    fn unlabelled(&mut self, expr: &Expr) -> outline::Expr {
        use outline::Expr as Copied;
        let unit = self.unit;
        match &expr.kind {
            ExprKind::Name(name) => self.callee(name.token, name.extent),
            ExprKind::Wildcard => Copied::variable(None, expr.extent.first as u64),
            ExprKind::Literal | ExprKind::TupleConstructor(_) => {
                Copied::new(Form::Literal(unit.one_line(expr.extent)), [])
            }
            ExprKind::Negate(operand) if matches!(operand.kind, ExprKind::Literal) => {
                Copied::new(Form::Literal(format!("-{}", unit.one_line(operand.extent))), [])
            }
            ExprKind::Negate(operand) => Copied::template([("-", 7, self.expr(operand))], "", 6),
            ExprKind::Apply(function, args) => self.expr(function).applied_to(self.all(args)),
            ExprKind::Chain(operands, operators) => self.chain(operands, operators),
            ExprKind::Paren(inner) | ExprKind::Lazy(inner) => self.expr(inner),
            ExprKind::Tuple(parts) => Copied::new(Form::Tuple, self.all(parts)),
            ExprKind::List(parts) => Copied::new(Form::List, self.all(parts)),
            ExprKind::Range(bounds) => {
                let is_open = unit.text(expr.extent.last - 1) == "..";
                let (texts, end) = match (is_open, bounds.len()) {
                    (true, _) => (["[", ", ", ", "], " ..]"),
                    (false, 2) => (["[", " .. ", ""], "]"),
                    (false, _) => (["[", ", ", " .. "], "]"),
                };
                let parts = texts.into_iter().zip(self.all(bounds));
                Copied::template(parts.map(|(text, it)| (text, Text::LOOSE, it)), end, Text::ATOM)
            }
            ExprKind::Comprehension(element, statements) => {
                let element = self.expr(element);
                let parts = [element].into_iter().chain(self.statements(statements));
                Copied::new(Form::Comprehension, parts)
            }
            ExprKind::Do(statements) => Copied::new(Form::Do, self.statements(statements)),
            ExprKind::Section { operator, operand, operand_is_left } => Copied::new(
                Form::Section { operand_is_left: *operand_is_left },
                [self.callee(operator.token, operator.extent), self.expr(operand)],
            ),
            ExprKind::Lambda(patterns, body) => {
                Copied::new(Form::Lambda, self.all(patterns.iter().chain([&**body])))
            }
            ExprKind::Let(decls, body) => {
                Copied::new(Form::Let, [self.block(decls), self.expr(body)])
            }
            ExprKind::If(parts) => Copied::new(Form::If, self.all(parts.iter())),
            ExprKind::Case { scrutinee, arms, .. } => {
                let mut parts = vec![self.expr(scrutinee)];
                parts.extend(arms.iter().map(|(pattern, rhs)| self.alternative(pattern, rhs)));
                Copied::new(Form::Case, parts)
            }
            ExprKind::Typed(inner, ty) => {
                let end = format!(" :: {}", unit.one_line(ty.extent));
                Copied::template([("", 1, self.expr(inner))], &end, Text::LOOSE)
            }
            ExprKind::Record(base, fields) => {
                let lead = |(index, (label, _)): (usize, &(TokenId, Expr))| {
                    format!("{} {} = ", if index == 0 { " {" } else { "," }, unit.text(*label))
                };
                let leads: Vec<String> = fields.iter().enumerate().map(lead).collect();
                let mut parts = vec![("", Text::ATOM, self.expr(base))];
                for (lead, (_, value)) in leads.iter().zip(fields) {
                    parts.push((lead, Text::LOOSE, self.expr(value)));
                }
                let end = if fields.is_empty() { " {}" } else { " }" };
                Copied::template(parts, end, Text::APPLICATION)
            }
            ExprKind::As(variable, pattern) => {
                Copied::new(Form::As, [self.name(*variable), self.expr(pattern)])
            }
        }
    }

    fn statements(&mut self, statements: &[Statement]) -> Vec<outline::Expr> {
        let copy = |statement: &Statement| match statement {
            Statement::Expr(expr) => self.expr(expr),
            Statement::Bind(pattern, value) => {
                outline::Expr::new(Form::Generator, self.all([pattern, value]))
            }
            Statement::Let(decls) => self.block(decls),
        };
        statements.iter().map(copy).collect()
    }

    /// A name, with the label of the call that it makes. `extent` has its parentheses or backquotes.
    fn callee(&self, token: TokenId, extent: Extent) -> outline::Expr {
        let Span { file, start, .. } = self.unit.span_of(extent);
        outline::Expr { label: self.labels.calls.get(&(file, start)).copied(), ..self.name(token) }
    }

    fn name(&self, token: TokenId) -> outline::Expr {
        let (program, unit) = (self.program, self.unit);
        let binder = unit.binder(token);
        // The scopes take a constructor without arguments in a pattern for a variable.
        if unit.uses[binder] == Use::Binds
            && !unit.name(token).starts_with(char::is_uppercase)
            && !program.is_constructor(unit, token)
        {
            return outline::Expr::variable(Some(unit.text(token)), binder as u64);
        }
        let target = program.value(unit, token).map(|it| QName::new(&it.module, unit.name(token)));
        let text = names::written_name(unit.text(token)).into();
        outline::Expr::new(Form::Name { text, target }, [])
    }
}
