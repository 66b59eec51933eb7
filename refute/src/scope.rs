//! What a module's source text can use, and by which name.

use contracts_transform::names;
use flatcurry_parse::mangling::{self, tuple_size};
use flatcurry_parse::{Function, Instances, QName, Symbol, Type, Visibility};

use crate::declarations::Declarations;

/// An import declaration of a source module. FlatCurry keeps only the module's name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    pub module: Symbol,
    pub qualified: bool,
    pub alias: Option<String>,
    /// Whether `items` lists what is left out. With none listed, all is imported.
    pub hiding: bool,
    /// Names, and `T(..)` for a type or class with all its parts.
    pub items: Vec<String>,
    /// The types of other modules that `module` exports.
    pub foreign_types: Vec<QName>,
    /// The constructors and operations of other modules that `module` exports.
    pub foreign_values: Vec<QName>,
}

impl Import {
    /// `import module`.
    pub fn new(module: Symbol) -> Import {
        Import {
            module,
            qualified: false,
            alias: None,
            hiding: true,
            items: Vec::new(),
            foreign_types: Vec::new(),
            foreign_values: Vec::new(),
        }
    }

    fn qualifier(&self) -> &str {
        self.alias.as_deref().unwrap_or(&self.module)
    }
}

pub(crate) struct Scope<'p> {
    pub(crate) declarations: &'p Declarations<'p>,
    pub(crate) module: Symbol,
    imports: Vec<Import>,
    /// Those of the module and of all that it imports.
    pub(crate) instances: Instances<'p>,
    /// The predicates that the inputs of properties must satisfy, being invariants of their types.
    pub(crate) invariants: Vec<&'p Function>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Space {
    Type,
    Value,
}

impl<'p> Scope<'p> {
    pub(crate) fn new(
        declarations: &'p Declarations<'p>,
        module: Symbol,
        mut imports: Vec<Import>,
    ) -> Self {
        if imports.iter().all(|import| import.module != "Prelude") {
            imports.push(Import::new("Prelude".into()));
        }
        let instances = Instances::of(&declarations.reached_from(module));
        Scope { declarations, module, imports, instances, invariants: Vec::new() }
    }

    /// Whether a variable of this name would hide an operation.
    pub(crate) fn has_operation(&self, name: &str) -> bool {
        let name = Symbol::from(name);
        let mut unqualified = self.imports.iter().filter(|import| !import.qualified);
        self.visibility(Space::Value, QName { module: self.module, name }).is_some()
            || unqualified.any(|import| self.imported(import, Space::Value, name).is_some())
    }

    /// The shortest spelling of an operation or constructor.
    pub(crate) fn value(&self, name: QName) -> Option<String> {
        self.spell(Space::Value, name)
    }

    /// A type without variables, in source syntax.
    pub(crate) fn ty(&self, ty: &Type) -> Option<String> {
        let atom = |ty: &Type| {
            let text = self.ty(ty)?;
            let is_atom = match ty {
                Type::Cons(name, args) => args.is_empty() || is_syntax(*name),
                _ => false,
            };
            Some(if is_atom { text } else { format!("({text})") })
        };
        match ty {
            Type::Func(from, to) if from.as_func().is_some() => {
                Some(format!("({}) -> {}", self.ty(from)?, self.ty(to)?))
            }
            Type::Func(from, to) => Some(format!("{} -> {}", self.ty(from)?, self.ty(to)?)),
            Type::Cons(name, args) if name.is_prelude("[]") && args.len() == 1 => {
                Some(format!("[{}]", self.ty(&args[0])?))
            }
            Type::Cons(name, args) if tuple_size(*name) == Some(args.len()) => {
                let parts: Option<Vec<String>> = args.iter().map(|arg| self.ty(arg)).collect();
                Some(format!("({})", parts?.join(", ")))
            }
            Type::Cons(name, args) => {
                let head = self.spell(Space::Type, *name)?;
                let applied = args
                    .iter()
                    .try_fold(head, |text, arg| Some(format!("{text} {}", atom(arg)?)))?;
                Some(if is_syntax(*name) && !args.is_empty() {
                    format!("({applied})")
                } else {
                    applied
                })
            }
            Type::Var(_) | Type::Forall(..) => None,
        }
    }

    fn spell(&self, space: Space, name: QName) -> Option<String> {
        if is_syntax(name) {
            return Some(name.name.to_string());
        } else if !is_written_by_user(&name.name) {
            return None;
        } else if name.module == self.module {
            return Some(name.name.to_string());
        }
        // A spelling is good if every import that it can refer to gives this very entity.
        let is_unambiguous = |imports: Vec<&Import>| {
            let given: Vec<QName> =
                imports.into_iter().flat_map(|it| self.imported(it, space, name.name)).collect();
            !given.is_empty() && given.iter().all(|it| *it == name)
        };
        let own = QName { module: self.module, name: name.name };
        let unqualified = self.imports.iter().filter(|import| !import.qualified);
        if self.visibility(space, own).is_none() && is_unambiguous(unqualified.collect()) {
            return Some(name.name.to_string());
        }
        let qualifier = self.imports.iter().map(Import::qualifier).find(|qualifier| {
            is_unambiguous(self.imports.iter().filter(|it| it.qualifier() == *qualifier).collect())
        })?;
        Some(format!("{qualifier}.{}", name.name))
    }

    /// The entity of this name that an import brings.
    fn imported(&self, import: &Import, space: Space, name: Symbol) -> Option<QName> {
        let declared = QName { module: import.module, name };
        let entity = match (self.visibility(space, declared), space) {
            (Some(Visibility::Public), _) => declared,
            (_, Space::Type) => *import.foreign_types.iter().find(|it| it.name == name)?,
            (_, Space::Value) => *import.foreign_values.iter().find(|it| it.name == name)?,
        };
        let whole = if space == Space::Type { Some(name) } else { self.owner(entity) };
        let is_listed = import.items.iter().any(|item| {
            *item == *name || whole.is_some_and(|it| item.strip_suffix("(..)") == Some(&it))
        });
        (is_listed != import.hiding).then_some(entity)
    }

    /// The type of a constructor, or the class of a method.
    fn owner(&self, part: QName) -> Option<Symbol> {
        if let Some((decl, _)) = self.declarations.constructor(part) {
            return Some(decl.name.name);
        }
        let (class, _) = self.declarations.function(part)?.ty.as_func()?.0.as_constraint()?;
        self.declarations.function(mangling::default_method(class, &part.name))?;
        Some(class.name)
    }

    fn visibility(&self, space: Space, name: QName) -> Option<Visibility> {
        match space {
            Space::Type => self.declarations.data_type(name).map(|decl| decl.visibility),
            Space::Value => (self.declarations.function(name).map(|function| function.visibility))
                .or_else(|| Some(self.declarations.constructor(name)?.1.visibility)),
        }
    }
}

/// Whether this is a name from the source, and none that the front end or we made.
pub(crate) fn is_written_by_user(name: &str) -> bool {
    let is_identifier = name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c));
    (is_identifier && !names::is_generated(name)) || name.chars().all(mangling::is_symbol)
}

/// Lists, tuples, the unit and the arrow are in scope everywhere.
fn is_syntax(name: QName) -> bool {
    name.module == "Prelude" && (name.name == ":" || name.name.starts_with(['(', '[']))
}
