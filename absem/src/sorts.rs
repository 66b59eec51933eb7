//! From Curry's types to sorts: one for each type constructor, whatever its arguments.

use flatcurry_parse::{QName, Type};
use normalize::{ConsId, Program, TypeId};
use rustc_hash::FxHashMap;

use crate::logic::{Op, Sort, Term};

pub struct Sorts<'p> {
    program: &'p Program,
    bool_type: Option<TypeId>,
    endless: Vec<bool>,
}

impl<'p> Sorts<'p> {
    pub(crate) fn new(program: &'p Program) -> Sorts<'p> {
        let bool_type = program.data_type(QName::prelude("Bool"));
        Sorts { program, bool_type, endless: endless_types(program) }
    }

    pub fn of(&self, ty: &Type) -> Sort {
        match ty {
            Type::Cons(name, _) => {
                self.program.data_type(*name).map_or(Sort::Int, |t| self.data(t))
            }
            Type::Forall(_, body) => self.of(body),
            Type::Var(_) | Type::Func(..) => Sort::Int,
        }
    }

    fn data(&self, id: TypeId) -> Sort {
        match self.program[id].constructors.is_empty() {
            _ if Some(id) == self.bool_type => Sort::Bool,
            true => Sort::Int,
            false => Sort::Data(id),
        }
    }

    /// Whether the type may have no finite value. Its sort then has one more constructor, which no
    /// pattern matches and which stands for the part that is not evaluated.
    pub fn is_endless(&self, id: TypeId) -> bool {
        self.endless[id.index()]
    }

    pub fn fields(&self, id: ConsId) -> impl Iterator<Item = Sort> {
        self.program[id].fields.iter().map(|field| self.of(field))
    }

    /// The types of the constructor's fields in a value of type `ty`.
    pub fn field_types(&self, id: ConsId, ty: &Type) -> Vec<Type> {
        let parameters = &self.program[self.program[id].data_type].parameters;
        let args: &[Type] = if let Type::Cons(_, args) = ty { args } else { &[] };
        let argument = |var| args.get(parameters.iter().position(|&it| it == var)?).cloned();
        self.program[id].fields.iter().map(|field| field.substitute(&argument)).collect()
    }

    pub fn construct(&self, id: ConsId, args: &[Term]) -> Term {
        match self.data(self.program[id].data_type) {
            Sort::Bool => Term::bool(self.program[id].name.name == "True"),
            sort => {
                let args = args.iter().zip(self.fields(id)).map(|(arg, sort)| arg.coerce(sort));
                Term::raw(Op::Cons(id), args.collect(), sort)
            }
        }
    }

    /// Whether `value` is built with the constructor, and its fields if so.
    pub fn destruct(&self, id: ConsId, value: &Term) -> (Term, Vec<Term>) {
        let data_type = self.program[id].data_type;
        let value = value.coerce(self.data(data_type));
        let is_only =
            self.program[data_type].constructors.len() == 1 && !self.is_endless(data_type);
        let test = match value.sort() {
            Sort::Bool => value.equals(&self.construct(id, &[])),
            _ if is_only => Term::bool(true),
            _ => value.is(id),
        };
        (test, self.fields(id).enumerate().map(|(i, sort)| value.field(id, i, sort)).collect())
    }

    /// The constructors `[]` and `:`, if `sort` is that of lists.
    pub fn list(&self, sort: Sort) -> Option<(ConsId, ConsId)> {
        let [nil, cons] = ["[]", ":"].map(|name| self.program.constructor(QName::prelude(name)));
        nil.zip(cons).filter(|&(nil, _)| sort == Sort::Data(self.program[nil].data_type))
    }
}

/// For each type at arguments that have a finite value or not, whether it has one itself.
type Inhabited = FxHashMap<(TypeId, Vec<bool>), bool>;

fn endless_types(program: &Program) -> Vec<bool> {
    let keys = program.data_types().map(|(id, data)| (id, vec![true; data.parameters.len()]));
    let keys: Vec<_> = keys.collect();
    let mut table: Inhabited = keys.iter().map(|key| (key.clone(), false)).collect();
    loop {
        let before = (table.len(), table.values().filter(|&&known| known).count());
        let open: Vec<_> =
            table.iter().filter(|(_, known)| !**known).map(|(k, _)| k.clone()).collect();
        for (id, args) in open {
            let data = &program[id];
            let parameter =
                |var| data.parameters.iter().position(|&p| p == var).is_none_or(|i| args[i]);
            let has_value = |&constructor: &ConsId| {
                let mut fields = program[constructor].fields.iter();
                fields.all(|field| is_inhabited(program, field, &parameter, &mut table))
            };
            if data.constructors.is_empty() || data.constructors.iter().any(has_value) {
                table.insert((id, args), true);
            }
        }
        if before == (table.len(), table.values().filter(|&&known| known).count()) {
            return keys.iter().map(|key| !table[key]).collect();
        }
    }
}

fn is_inhabited(
    program: &Program,
    ty: &Type,
    parameter: &dyn Fn(u32) -> bool,
    table: &mut Inhabited,
) -> bool {
    match ty {
        Type::Var(var) => parameter(*var),
        Type::Func(..) => true,
        Type::Forall(_, body) => is_inhabited(program, body, parameter, table),
        // A variable at the head may be anything, a type that ties the knot included.
        Type::Cons(name, _) if name.is_prelude("Apply") => false,
        Type::Cons(name, args) => match program.data_type(*name) {
            Some(id) if args.len() == program[id].parameters.len() => {
                let args = args.iter().map(|arg| is_inhabited(program, arg, parameter, table));
                let key = (id, args.collect());
                *table.entry(key).or_insert(false)
            }
            _ => true,
        },
    }
}
