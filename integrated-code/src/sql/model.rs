//! The data model, as `erd2curry` writes it beside the module that it generates.
//!
//! ```text
//! PInfo "Zoo.db" "Zoo"                                         the database, the module
//!   [(("Keeper","feeds","Animal"),OnetoN "Care")]              the roles
//!   [("animalKey",False),("animalAge",True)]                   may the column be null?
//!   [("animal",("Animal",["Key","Age"]))]                      the entities
//!   [("animalKey","Animal"),("animalAge","int")]               the types
//! ```

mod data;
mod find;

use std::collections::HashMap;
use std::fmt;

use crate::curry;
use crate::message::Result;
use data::Data;

/// The name of an entity's own key. The table of an n:m relationship has none.
pub(super) const KEY: &str = "Key";

/// The entities and relationships of a database.
#[derive(Clone, Debug)]
pub struct Model {
    pub(super) module: String,
    pub(super) entities: Vec<Entity>,
    pub(super) roles: Vec<Role>,
}

#[derive(Clone, Debug)]
pub(super) struct Entity {
    pub(super) name: String,
    pub(super) attributes: Vec<Attribute>,
}

#[derive(Clone, Debug)]
pub(super) struct Attribute {
    pub(super) name: String,
    pub(super) ty: Type,
    pub(super) is_nullable: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Int,
    Float,
    String,
    Char,
    Bool,
    Date,
    /// Of the entity of this name.
    Key(String),
}

#[derive(Clone, Debug)]
pub(super) struct Role {
    pub(super) from: String,
    pub(super) name: String,
    pub(super) to: String,
    pub(super) cardinality: Cardinality,
    pub(super) relationship: String,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Cardinality {
    OneToMany,
    ManyToOne,
    ManyToMany,
}

impl Model {
    /// Reads the text of a model file. The error's range is of that text.
    pub fn parse(text: &str) -> Result<Model> {
        let whole = Data::read(text)?;
        let ((), [_database, module, roles, nullables, entities, types]) =
            whole.constructor(&[("PInfo", ())])?;
        let (nullables, types) = (by_column(nullables)?, by_column(types)?);
        let entities = entities.list()?.iter().map(|it| entity(it, &nullables, &types));
        if !module.string()?.split('.').all(is_name) {
            return Err(module.expected("the name of a module"));
        }
        Ok(Model {
            module: module.string()?.into(),
            entities: entities.collect::<Result<_>>()?,
            roles: roles.list()?.iter().map(role).collect::<Result<_>>()?,
        })
    }
}

/// By keys such as `animalAge`.
type ByColumn<'d, 'a> = HashMap<&'d str, &'d Data<'a>>;

fn by_column<'d, 'a>(pairs: &'d Data<'a>) -> Result<ByColumn<'d, 'a>> {
    let mut map = HashMap::new();
    for pair in pairs.list()? {
        let [column, value] = pair.tuple()?;
        map.insert(column.string()?, value);
    }
    Ok(map)
}

fn entity(data: &Data, nullables: &ByColumn, types: &ByColumn) -> Result<Entity> {
    let [_lower_case, described] = data.tuple()?;
    let [entity, columns] = described.tuple()?;
    let (entity, mut attributes) = (name(entity)?, Vec::new());
    for column in columns.list()? {
        let name = name(column)?;
        let key = format!("{}{name}", lower_initial(&entity));
        let (Some(nullable), Some(ty)) = (nullables.get(&*key), types.get(&*key)) else {
            return Err(column.expected(&format!("`{key}` in the lists of nullables and of types")));
        };
        let (is_nullable, []) = nullable.constructor(&[("True", true), ("False", false)])?;
        attributes.push(Attribute { name, ty: Type::of(ty)?, is_nullable });
    }
    Ok(Entity { name: entity, attributes })
}

fn role(data: &Data) -> Result<Role> {
    let [ends, kind] = data.tuple()?;
    let [from, role, to] = ends.tuple()?;
    let (cardinality, [relationship]) = kind.constructor(&[
        ("OnetoN", Cardinality::OneToMany),
        ("NtoOne", Cardinality::ManyToOne),
        ("MtoN", Cardinality::ManyToMany),
    ])?;
    Ok(Role {
        from: from.string()?.into(),
        name: role.string()?.into(),
        to: to.string()?.into(),
        cardinality,
        relationship: relationship.string()?.into(),
    })
}

/// A string that will be part of a name in generated code.
fn name(data: &Data) -> Result<String> {
    let text = data.string()?;
    if is_name(text) { Ok(text.into()) } else { Err(data.expected("a name")) }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(curry::is_name_part)
}

pub(super) fn lower_initial(name: &str) -> String {
    let mut chars = name.chars();
    chars.next().into_iter().flat_map(char::to_lowercase).chain(chars).collect()
}

impl Attribute {
    /// Whether its Curry type is a `Maybe`. A null string is the empty one.
    pub(super) fn is_optional(&self) -> bool {
        self.is_nullable && self.ty != Type::String
    }
}

impl Type {
    fn of(data: &Data) -> Result<Type> {
        Ok(match data.string()? {
            "int" => Type::Int,
            "float" => Type::Float,
            "string" => Type::String,
            "char" => Type::Char,
            "bool" => Type::Bool,
            "date" => Type::Date,
            _ => Type::Key(name(data)?),
        })
    }
}

/// As Curry calls it.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Key(entity) => write!(f, "{entity}ID"),
            Type::Date => f.write_str("ClockTime"),
            plain => write!(f, "{plain:?}"),
        }
    }
}
