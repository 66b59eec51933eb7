//! Building and inspecting values of the program's data types, always at the right sorts.

use flatcurry_parse::{QName, Type};
use normalize::{ConsId, Sort, TypedProgram};

use crate::logic::{Op, Term};

pub struct Data<'p> {
    program: &'p TypedProgram,
    /// `[]` and `:`.
    list: Option<(ConsId, ConsId)>,
}

impl<'p> Data<'p> {
    pub(crate) fn new(program: &'p TypedProgram) -> Data<'p> {
        let [nil, cons] = ["[]", ":"].map(|name| program.constructor(QName::prelude(name)));
        Data { program, list: nil.zip(cons) }
    }

    /// With the sorts of their fields; none unless it is a data sort.
    pub fn constructors(&self, sort: Sort) -> &'p [(ConsId, Vec<Sort>)] {
        self.program.sorts.constructors(sort)
    }

    /// Whether the sort has no finite value. It then has one more constructor, which no pattern
    /// matches and which stands for the part that is not evaluated.
    pub fn is_endless(&self, sort: Sort) -> bool {
        matches!(sort, Sort::Data(id) if self.program.sorts[id].is_endless)
    }

    pub fn is_recursive(&self, sort: Sort) -> bool {
        matches!(sort, Sort::Data(id) if self.program.sorts[id].is_recursive)
    }

    /// Whether values of the two sorts can hold each other, as a tree and its list of children do.
    pub fn are_mutually_recursive(&self, one: Sort, other: Sort) -> bool {
        let (Sort::Data(one), Sort::Data(other)) = (one, other) else { return false };
        let sorts = &self.program.sorts;
        sorts[one].is_recursive && sorts[one].group == sorts[other].group
    }

    /// Panics unless `id` is a constructor of `sort` with such fields.
    pub fn construct(&self, sort: Sort, id: ConsId, args: &[Term]) -> Term {
        if sort == Sort::Bool {
            return Term::bool(self.truth_value(id));
        }
        let fits = args.iter().map(Term::sort).eq(self.fields(sort, id).iter().copied());
        assert!(fits, "ill-sorted fields for {}", self.program[id].name);
        Term::raw(Op::Cons(id), args.to_vec(), sort)
    }

    /// Whether `value` is built with the constructor, and its fields if so.
    pub fn destruct(&self, id: ConsId, value: &Term) -> (Term, Vec<Term>) {
        let sort = value.sort();
        if sort == Sort::Bool {
            return (value.equals(&Term::bool(self.truth_value(id))), Vec::new());
        }
        let fields = self.fields(sort, id).iter().enumerate();
        let is_only = self.constructors(sort).len() == 1 && !self.is_endless(sort);
        let test = if is_only { Term::bool(true) } else { value.is(id) };
        (test, fields.map(|(index, &field)| value.field(id, index, field)).collect())
    }

    /// The elements of a container do not count, so the size of a list is its length. They do if they
    /// can hold the container, or a child would not be smaller than its parent.
    pub fn adds_to_size(&self, sort: Sort, id: ConsId, index: usize) -> bool {
        let field = self.fields(sort, id)[index];
        let is_element = matches!(self.program[id].fields[index], Type::Var(_));
        matches!(field, Sort::Data(_)) && (!is_element || self.are_mutually_recursive(sort, field))
    }

    /// The constructors `[]` and `:`, if `sort` is that of a list.
    pub fn list(&self, sort: Sort) -> Option<(ConsId, ConsId)> {
        self.list.filter(|&(nil, _)| self.program.sorts.fields(sort, nil).is_some())
    }

    /// The sort of the elements, if `sort` is that of a list.
    pub fn element(&self, sort: Sort) -> Option<Sort> {
        Some(self.fields(sort, self.list(sort)?.1)[0])
    }

    /// `None` if the program has no such list.
    pub fn list_of(&self, element: Sort) -> Option<Sort> {
        let sorts = &self.program.sorts;
        sorts.of(&Type::list(sorts.ty(element))).filter(|&it| self.list(it).is_some())
    }

    /// `[element]`, if the program has such a list.
    pub fn singleton(&self, element: &Term) -> Option<Term> {
        let sort = self.list_of(element.sort())?;
        let (nil, cons) = self.list(sort)?;
        Some(self.construct(sort, cons, &[element.clone(), self.construct(sort, nil, &[])]))
    }

    /// How often `element` is in `list`.
    pub fn count(&self, list: &Term, element: &Term) -> Term {
        assert_eq!(self.element(list.sort()), Some(element.sort()), "no list of such elements");
        Term::raw(Op::Count, vec![list.clone(), element.clone()], Sort::Int)
    }

    /// Whether `predicate`, a pure formula, holds with each element of `list` for the variable `element`.
    pub fn every(&self, list: &Term, element: &Term, predicate: &Term) -> Term {
        let (predicate, args) = self.over_elements(list, element, predicate);
        Term::raw(Op::Every(predicate), args, Sort::Bool)
    }

    /// The first element for which it does not.
    pub fn exception(&self, list: &Term, element: &Term, predicate: &Term) -> Term {
        let (predicate, args) = self.over_elements(list, element, predicate);
        Term::raw(Op::Exception(predicate), args, element.sort())
    }

    /// The predicate's variables are numbered by appearance, so that equal ones are the same term.
    fn over_elements(&self, list: &Term, element: &Term, predicate: &Term) -> (Term, Vec<Term>) {
        assert_eq!(self.element(list.sort()), Some(element.sort()), "no list of such elements");
        assert!(predicate.is_pure() && predicate.sort() == Sort::Bool, "no pure predicate");
        let mut variables = predicate.variables();
        variables.retain(|variable| variable != element);
        variables.insert(0, element.clone());
        let number =
            |term: &Term| Some(Term::var(variables.iter().position(|it| it == term)?, term.sort()));
        let predicate = predicate.replace(&number);
        variables[0] = list.clone();
        (predicate, variables)
    }

    fn fields(&self, sort: Sort, id: ConsId) -> &'p [Sort] {
        let fields = self.program.sorts.fields(sort, id);
        fields.unwrap_or_else(|| panic!("{} is no constructor of {sort:?}", self.program[id].name))
    }

    fn truth_value(&self, id: ConsId) -> bool {
        let name = self.program[id].name;
        assert!(name.is_prelude("True") || name.is_prelude("False"), "{name} is no Boolean");
        name.name == "True"
    }
}
