//! The lemmas of a proof as lines, and a missing one as a property of `Test.Prop`.

use absem::{Aspect, Op, Seed, Semantics, Sort, Term};
use flatcurry_parse::{Instances, QName, Text, Type, Visibility, mangling};
use indexmap::{IndexMap, IndexSet};
use normalize::{FuncId, LawfulClass, Shape};

use super::formulas::{conjuncts, implication, of_values};
use super::spelling::Spelling;
use super::variables::Variables;
use crate::goal::Judge;
use crate::layout::wrapped;
use crate::source::Source;

/// A lemma that the user can paste into the module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    /// Whole declarations, such as `import Test.Prop`.
    pub imports: Vec<String>,
    /// Its signature and its rule.
    pub text: String,
}

/// Whether it speaks of a function whose source is at hand, and so not of the library alone.
pub(crate) fn is_about_own_code(source: &Source, lemma: &Term) -> bool {
    called(lemma).any(|function| source.written(source.semantics.program[function].name).is_some())
}

fn called(term: &Term) -> impl Iterator<Item = FuncId> {
    term.subterms()
        .filter_map(|it| if let Op::Call(function, ..) = it.op() { Some(*function) } else { None })
}

/// Whether it is one of the logic's own facts on lengths, counts and elements.
fn is_built_in(lemma: &Term) -> bool {
    called(lemma).next().is_none() || lemma.subterms().any(|it| matches!(it.op(), Op::Exception(_)))
}

/// One line for each of `lemmas` that says more than the rules and than `root`'s own postcondition,
/// and that needs no look inside a library.
/// If they are about the parameters of `subject`, they get its names.
pub(crate) fn lines(
    source: &Source,
    judge: &dyn Judge,
    root: FuncId,
    subject: Option<FuncId>,
    lemmas: &[Term],
) -> Vec<String> {
    let mut by_premises: IndexMap<Term, Vec<Term>> = IndexMap::new();
    for lemma in lemmas.iter().map(of_values).flat_map(|it| it.conjuncts()) {
        let (premises, conclusion) = implication(&lemma);
        if !is_built_in(&lemma)
            && !restates_contract(source, root, &conclusion)
            && !judge.is_evident(root, &lemma)
        {
            by_premises.entry(premises).or_default().push(conclusion);
        }
    }
    let mut lines = IndexSet::new();
    for (premises, conclusions) in by_premises {
        for conclusion in conjuncts(&Term::all(conclusions)) {
            let (spelling, terms) = with_patterns(source, root, subject, &premises, &conclusion);
            let line = spelling.implication(&terms[0], &terms[1]);
            if !spelling.mentioned.borrow().iter().any(|it| source.is_internal(*it)) {
                lines.insert(line);
            }
        }
    }
    lines.into_iter().collect()
}

/// `None` unless the top level of `root`'s module can say it. Its name is the `number`th that is free.
pub(crate) fn property(
    source: &Source,
    root: FuncId,
    lemma: &Term,
    number: usize,
) -> Option<Property> {
    let (operation, sorts) = (source.semantics.program[root].name, &source.semantics.program.sorts);
    let (premises, conclusion) = implication(&of_values(lemma));
    if conclusion.is_true() || restates_contract(source, root, &conclusion) {
        return None;
    }
    let (spelling, terms) = with_patterns(source, root, None, &premises, &conclusion);
    let variables: IndexSet<Term> = terms.iter().flat_map(Term::variables).collect();
    let names: Vec<String> = variables.iter().map(|it| spelling.text(it).text).collect();
    let mut body = Text::atom("always").applied_to(&[spelling.text(&terms[1])]).text;
    if !terms[0].is_true() {
        body = format!("{} ==> {body}", spelling.text(&terms[0]).within(1));
    }
    let types: Vec<Type> = variables.iter().map(|it| sorts.ty(it.sort())).collect();
    let needs_dictionary = types.iter().any(|it| it.as_dictionary().is_some());
    if !spelling.is_curry.get() || body.contains('…') || needs_dictionary {
        return None;
    }

    let name = free_names(source, operation).nth(number)?;
    let functions = spelling.functions.take();
    let mut lines = Vec::new();
    let context = context(source, &terms)?;
    // The types of function parameters are left to inference.
    if functions.is_empty() {
        let ty = Type::arrows(types, Type::prelude("Prop")).seen_from(operation.module);
        lines
            .extend(wrapped("", &format!("{name} :: {context}{}", ty.replace("[Char]", "String"))));
    }
    let parameters = functions.iter().map(|&it| spelling.function_parameter(it)).chain(names);
    let parameters: String = parameters.map(|it| format!(" {it}")).collect();
    lines.extend(wrapped("", &format!("{name}{parameters} = {body}")));
    for (index, rule) in spelling.rules_of_sizes().iter().enumerate() {
        lines.extend(wrapped(if index == 0 { " where " } else { "       " }, rule));
    }
    let imports = imports(source, operation, &spelling.mentioned.take())?;
    Some(Property { imports, text: lines.join("\n") })
}

/// The premises and the conclusion, with patterns for the tests among the premises.
fn with_patterns<'a>(
    source: &'a Source<'a>,
    root: FuncId,
    subject: Option<FuncId>,
    premises: &Term,
    conclusion: &Term,
) -> (Spelling<'a>, [Term; 2]) {
    let operation = source.semantics.program[root].name;
    let mut terms = vec![premises.clone(), conclusion.clone()];
    let mut variables = Variables::new(source, operation, &terms);
    subject.into_iter().for_each(|it| variables.suggest_parameters(it));
    variables.name_unknowns(&mut terms);
    let equations = variables.introduce_patterns(&mut terms, 1);
    let terms = [Term::all(equations).and(&terms[0]), terms[1].clone()];
    variables.settle_names(&terms);
    (Spelling::new(source, operation, variables), terms)
}

/// Whether `conclusion` is the postcondition of `root`, at some arguments.
fn restates_contract(source: &Source, root: FuncId, conclusion: &Term) -> bool {
    let semantics = source.semantics;
    let (Some(post), Some(summary)) = (semantics.post(root), semantics.summary(root)) else {
        return false;
    };
    let results =
        [semantics.pure_call(root, &semantics.parameters(root)).value(), summary.value.clone()];
    let stated = results.map(|it| post.holds(&semantics.parameters_and(root, &it), Seed::SHARED));
    let stated = with_pure_calls(semantics, &of_values(&Term::all(stated))).conjuncts();
    let is_stated = |part: &Term| stated.iter().any(|it| it.matches(part, &mut Vec::new()));
    conclusion.conjuncts().iter().all(is_stated)
}

/// A lemma speaks of the values of functions, where a contract speaks of the results of its own calls.
fn with_pure_calls(semantics: &Semantics, term: &Term) -> Term {
    term.replace(&|part| {
        let Op::Call(function, Aspect::Result, _) = part.op() else { return None };
        let args = Vec::from_iter(part.args().iter().map(|it| with_pure_calls(semantics, it)));
        Some(semantics.pure_call(*function, &args).value())
    })
}

/// `insertLemma`, `insertLemma2` and so on, but for those that the module has.
fn free_names<'a>(source: &'a Source<'a>, operation: QName) -> impl Iterator<Item = String> {
    let stem = match mangling::is_operator(&operation.name) {
        true => "lemma".into(),
        false => format!("{}Lemma", crate::source::user_name(operation)),
    };
    let numbered = (1..).map(move |n| if n == 1 { stem.clone() } else { format!("{stem}{n}") });
    numbered.filter(move |name| source.function(QName::new(&operation.module, name)).is_none())
}

/// Such as `Ord a => `. `None` if values are compared that have no instance of `Eq`.
fn context(source: &Source, terms: &[Term]) -> Option<String> {
    let (program, instances) = (source.semantics.program, Instances::of(&source.modules));
    let mut classes: IndexMap<u32, LawfulClass> = IndexMap::new();
    let mut require = |class: LawfulClass, sort: Sort| {
        for variable in program.sorts.ty(sort).free_variables() {
            let known = classes.entry(variable).or_insert(class);
            *known = class.max(*known);
        }
    };
    let mut pending: Vec<&Term> = terms.iter().collect();
    while let Some(next) = pending.pop() {
        for term in next.subterms() {
            match (term.op(), term.args()) {
                (Op::Le, [a, _]) => require(LawfulClass::Ord, a.sort()),
                (Op::Eq | Op::Count, [_, a]) => {
                    let ty = program.sorts.ty(a.sort()).substitute(&|_| Some(Type::prelude("Int")));
                    instances.dictionary(&Type::dictionary(QName::prelude("Eq"), [ty]))?;
                    require(LawfulClass::Eq, a.sort());
                }
                (Op::Every(predicate) | Op::Exception(predicate), _) => pending.push(predicate),
                (Op::Call(function, ..), args)
                    if program[*function].shapes.iter().any(Shape::has_stand_in) =>
                {
                    let class = program[*function].shapes.iter().filter_map(assumed_class).max();
                    for (class, arg) in args.iter().filter_map(|arg| Some((class?, arg))) {
                        require(class, arg.sort());
                    }
                }
                _ => {}
            }
        }
    }
    let constraint = |(&variable, class): (&u32, &LawfulClass)| {
        format!("{} {}", class.name(), Type::Var(variable))
    };
    Some(match &Vec::from_iter(classes.iter().map(constraint))[..] {
        [] => String::new(),
        [only] => format!("{only} => "),
        several => format!("({}) => ", several.join(", ")),
    })
}

/// The largest class of which the shape has a stand-in for an instance, or for a method.
fn assumed_class(shape: &Shape) -> Option<LawfulClass> {
    let Shape::Closure { callee, args, .. } = shape else { return None };
    let own = match normalize::Assumed::named(*callee) {
        Some(normalize::Assumed::Method(method)) => Some(method.class()),
        _ => LawfulClass::standing_in(*callee),
    };
    args.iter().filter_map(assumed_class).max().max(own)
}

/// `None` if a name is private to another module, or is hidden by one of the module's own.
fn imports(source: &Source, operation: QName, names: &IndexSet<QName>) -> Option<Vec<String>> {
    let mut imports = vec!["import Test.Prop".to_owned()];
    for &name in names.iter().filter(|name| name.module != operation.module) {
        let is_hidden = source.visibility(QName::new(&operation.module, &name.name)).is_some();
        if is_hidden || source.visibility(name) == Some(Visibility::Private) {
            return None;
        }
        if name.module != "Prelude" && source.function(name).is_some() {
            imports.push(format!(
                "import {} ({})",
                name.module,
                Text::apply(name, &name.name, &[])
            ));
        }
    }
    Some(imports)
}
