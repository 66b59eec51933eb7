//! Copies an operation's rules out of the syntax tree, for explanations. The copy needs no tokens,
//! has its operators applied by their precedence, and carries the labels that FlatCurry will have.

use contract_conventions::outline::{self, Anchor, Form, Invariant, Outline};
use flatcurry_parse::{Label, QName, Text, with_stack};
use rustc_hash::FxHashMap;

use crate::analysis::Program;
use crate::diagnostic::{File, Span};
use crate::locate::{Site, SiteKind, label};
use crate::names::{self, Condition};
use crate::plan::{Check, Comparison, InvariantUse, Step};
use crate::syntax::{
    Decl, DeclKind, Expr, ExprKind, Extent, Fixity, Rhs, Rule, Statement, TokenId, Unit, Use,
};

/// A longer chain of operators stays flat, so that the copy is not much deeper than the tree.
const LONGEST_CHAIN: usize = 32;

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

    fn check(&self, check: &Check) -> outline::Check {
        let mut labels = self.labels.invariants.get(check.operation).into_iter().flatten().copied();
        let uses = [Condition::Pre, Condition::Post].map(|it| check.invariants_of(it));
        let invariant = |it: &InvariantUse| {
            let subject = outline::Expr::variable(None, 0);
            let predicate = outline::Expr::name(QName::new(self.program.module, it.predicate));
            let test = test_of_part(&predicate, &it.path, subject.clone());
            let test = outline::Expr { label: labels.next(), ..test };
            Invariant { argument: it.argument, subject, test }
        };
        outline::Check {
            arity: check.arity,
            contract_arity: check.contract_arity,
            contracts: check.contracts.iter().map(|&(role, name)| (role, name.into())).collect(),
            invariants: uses.into_iter().flatten().map(invariant).collect(),
            spec_has_choices: !matches!(
                check.comparison,
                Comparison::Equal | Comparison::EqualOrSome
            ),
        }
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

    /// The shunting-yard algorithm: an operand waits with its operator until one that binds less
    /// tightly follows.
    fn chain(&mut self, operands: &[Expr], operators: &[crate::syntax::Name]) -> outline::Expr {
        let fixity = |operator: &crate::syntax::Name| {
            let known = self.program.fixity(self.unit, operator.token);
            known.or((operators.len() == 1).then_some(Fixity::DEFAULT))
        };
        let fixities: Option<Vec<Fixity>> = operators.iter().map(fixity).collect();
        let names = operators.iter().map(|it| self.callee(it.token, it.extent)).collect();
        let mut copies = self.all(operands).into_iter().zip(operands.iter().map(|it| it.extent));
        let (Some(fixities), true) = (fixities, operators.len() <= LONGEST_CHAIN) else {
            return flat_chain(copies.map(|(copy, _)| copy), names);
        };
        let Some(mut current) = copies.next() else { return flat_chain([], names) };
        let mut waiting: Vec<(Operand, outline::Expr, Fixity)> = Vec::new();
        for ((operator, fixity), operand) in names.into_iter().zip(fixities).zip(copies) {
            while let Some(left) = waiting.pop_if(|(.., left)| left.binds_before(fixity)) {
                current = self.infix(left, current);
            }
            waiting.push((current, operator, fixity));
            current = operand;
        }
        waiting.into_iter().rfold(current, |right, left| self.infix(left, right)).0
    }

    fn infix(
        &self,
        ((left, start), operator, fixity): (Operand, outline::Expr, Fixity),
        (right, end): Operand,
    ) -> Operand {
        let side = match fixity {
            Fixity { to_the_right: true, .. } => flatcurry_parse::Fixity::Right,
            // The comparisons, of which the tree does not say that they associate to neither side.
            Fixity { precedence: 4, .. } => flatcurry_parse::Fixity::None,
            _ => flatcurry_parse::Fixity::Left,
        };
        let whole = match operator.form {
            Form::Name { target: Some(name), .. } if name.is_prelude("$") => {
                left.applied_to([right])
            }
            _ => outline::Expr::new(Form::Infix(side, fixity.precedence), [operator, left, right]),
        };
        (self.with_conjunct_label(whole, start.to(end)), start.to(end))
    }
}

type Operand = (outline::Expr, Extent);

/// Operands and operators side by side, as they were written.
fn flat_chain(
    operands: impl IntoIterator<Item = outline::Expr>,
    operators: Vec<outline::Expr>,
) -> outline::Expr {
    let spelt = |operator: &outline::Expr| match &operator.form {
        Form::Name { text, .. } | Form::Variable { name: Some(text), .. } => {
            if text.ends_with(names::is_symbol) {
                format!(" {text} ")
            } else {
                format!(" `{text}` ")
            }
        }
        _ => " ".into(),
    };
    let texts: Vec<String> =
        [String::new()].into_iter().chain(operators.iter().map(spelt)).collect();
    let parts = texts.iter().zip(operands).map(|(text, it)| (text.as_str(), Text::APPLICATION, it));
    outline::Expr::template(parts, "", Text::LOOSE)
}

/// `all (\x -> valid (snd x)) value`, for the path through each element to its second component.
fn test_of_part(predicate: &outline::Expr, path: &[Step], value: outline::Expr) -> outline::Expr {
    let Some((step, rest)) = path.split_first() else {
        return predicate.clone().applied_to([value]);
    };
    let prelude = |name| outline::Expr::name(QName::prelude(name));
    let inner = outline::Expr::variable(Some("x"), path.len() as u64);
    let lambda = |pattern| {
        outline::Expr::new(Form::Lambda, [pattern, test_of_part(predicate, rest, inner.clone())])
    };
    let function = || if rest.is_empty() { predicate.clone() } else { lambda(inner.clone()) };
    match *step {
        Step::EachElement => prelude("all").applied_to([function(), value]),
        Step::InJust => prelude("maybe").applied_to([prelude("True"), function(), value]),
        Step::Component { index, count: 2 } => {
            test_of_part(predicate, rest, prelude(["fst", "snd"][index]).applied_to([value]))
        }
        Step::Component { index, count } => {
            let mut components = vec![outline::Expr::new(Form::Literal("_".into()), []); count];
            components[index] = inner.clone();
            lambda(outline::Expr::new(Form::Tuple, components)).applied_to([value])
        }
    }
}
