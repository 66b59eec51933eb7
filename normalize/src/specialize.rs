//! Builds a [`Program`]: one function for each pair of a name and argument shapes that is reached.
//!
//! ```text
//! add n xs = map (n +) xs      becomes      add(n, xs)          = map<+(_), _>(n, xs)
//!                                           map<+(_), _>(n, xs) = fcase xs of …
//! ```
//!
//! The *shape* `+(_)` is what is known of the first argument. Its unknown *leaf* `n` is passed instead.

mod witnesses;

use flatcurry_parse::{Label, Module, QName, Rule};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::assumed;
use crate::ir::{Body, Expr, FuncId, Function, Program, Shape};
use crate::link::{LinkError, Linked, is_dictionary};
use crate::signature::signature;
use crate::tidy::tidy;
use crate::translate::translate;

/// A function with so many deeply specialised instances gets only shallow ones from then on.
const DEEP_INSTANCES: usize = 100;

/// The default suits running a program; the fields serve a verifier.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// These functions are never inlined, and only calls of them keep their labels.
    pub companions: FxHashMap<QName, Companions>,
    /// The first function takes in the second, whatever its size and even if it is recursive.
    pub absorbed: FxHashSet<(QName, QName)>,
    /// Expressions with these labels stay recognisable as [`Expr::Watched`].
    pub watched: FxHashSet<Label>,
    /// These operations are also specialised to stand-ins for their dictionaries and functions.
    pub generic: FxHashSet<QName>,
    /// The `==` of a data type is never inlined, so that it can be recognised as equality.
    pub keeps_equalities: bool,
    /// Specialises consumers to endless producers, as in `take n (repeat x)`. Each consumer gets a
    /// copy of the producer, so values are kept, but sharing is not, and there may be more of them.
    pub fuses_producers: bool,
}

/// Functions that are specialised along with another one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Companions {
    /// Takes the same arguments.
    pub pre: Option<QName>,
    /// Takes the same arguments, and one more.
    pub post: Option<QName>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Instance {
    pub(crate) name: QName,
    pub(crate) shapes: Vec<Shape>,
}

pub(crate) type Instances = IndexSet<Instance, FxBuildHasher>;

impl Program {
    /// Normalizes all that the `roots` reach in `modules`.
    pub fn build(
        modules: &[&Module],
        roots: &[QName],
        options: &Options,
    ) -> Result<Program, LinkError> {
        let companions = options.companions.values().flat_map(|c| c.pre.into_iter().chain(c.post));
        let stand_ins = (!options.generic.is_empty())
            .then(|| assumed::module(modules, &|name| options.generic.contains(&name)));
        let modules: Vec<&Module> = modules.iter().copied().chain(&stand_ins).collect();
        let linked = Linked::new(&modules, roots.iter().copied().chain(companions));
        let mut builder = Builder {
            linked: &linked,
            options,
            instances: Instances::default(),
            deep_instances: FxHashMap::default(),
            crowded: FxHashSet::default(),
        };
        let mut root_ids = FxHashMap::default();
        for &name in roots {
            let source = linked.function(name).ok_or(LinkError { name, user: name })?;
            root_ids.insert(name, builder.request(name, vec![Shape::Unknown; source.arity]));
        }
        let mut functions = Vec::new();
        while let Some(instance) = builder.instances.get_index(functions.len()).cloned() {
            functions.push(builder.function(instance)?);
        }
        Ok(Program { functions, roots: root_ids, declarations: linked.declarations })
    }
}

struct Builder<'a> {
    linked: &'a Linked<'a>,
    options: &'a Options,
    instances: Instances,
    deep_instances: FxHashMap<QName, usize>,
    crowded: FxHashSet<QName>,
}

impl Builder<'_> {
    fn request(&mut self, name: QName, shapes: Vec<Shape>) -> FuncId {
        let is_deep = shapes.iter().any(|shape| shape.depth() > 3);
        let (index, is_new) = self.instances.insert_full(Instance { name, shapes });
        if is_new && is_deep {
            let count = self.deep_instances.entry(name).or_default();
            *count += 1;
            self.crowded.extend((*count == DEEP_INSTANCES).then_some(name));
        }
        FuncId(index as u32)
    }

    fn function(&mut self, instance: Instance) -> Result<Function, LinkError> {
        let name = instance.name;
        let source = self.linked.function(name).ok_or(LinkError { name, user: name })?;
        let (parameters, result) = signature(self.linked, source, &instance.shapes);
        let (body, variables) =
            match (translate(self.linked, self.options, &self.crowded, &instance)?, &source.rule) {
                (Some((body, callees)), _) => {
                    let (mut body, variables) = tidy(body, parameters.len());
                    self.request_callees(&mut body, &callees);
                    (Body::Rule(body), variables)
                }
                (None, Rule::External(external)) => (Body::External(*external), parameters.len()),
                (None, Rule::Defined { .. }) => return Err(LinkError { name, user: name }),
            };
        let shapes = instance.shapes;
        let companions = self.options.companions.get(&name).copied();
        let Companions { pre, post } = companions.unwrap_or_default();
        let pre = pre.map(|pre| self.request(pre, shapes.clone()));
        let post = post.map(|post| self.request(post, [&shapes[..], &[Shape::Unknown]].concat()));
        let at_dictionaries =
            companions.map(|_| self.request(name, shapes.iter().map(dictionary_part).collect()));
        let (mut at_stand_ins, mut witnesses) = (None, Vec::new());
        if self.options.generic.contains(&name) {
            at_stand_ins = self.at_stand_ins(source);
            witnesses = self.witnesses(source, &shapes);
        }
        Ok(Function {
            name,
            shapes,
            parameters,
            result,
            variables,
            body,
            pre,
            post,
            at_dictionaries,
            at_stand_ins,
            witnesses,
        })
    }

    /// Only calls that survived tidying ask for an instance: a dead dictionary would drag in all
    /// its methods.
    fn request_callees(&mut self, body: &mut Expr, callees: &Instances) {
        body.rewrite(|expr| {
            if let Expr::Call { function, .. } | Expr::Partial { function, .. } = expr {
                let callee = &callees[function.index()];
                *function = self.request(callee.name, callee.shapes.clone());
            }
        });
    }
}

fn dictionary_part(shape: &Shape) -> Shape {
    if shape.is_whole_dictionary() && !shape.has_stand_in() {
        shape.clone()
    } else {
        Shape::Unknown
    }
}

impl Shape {
    /// How many parameters of the specialised function it stands for.
    pub fn leaves(&self) -> usize {
        match self {
            Shape::Unknown => 1,
            Shape::Closure { args, .. } => args.iter().map(Shape::leaves).sum(),
        }
    }

    fn depth(&self) -> usize {
        match self {
            Shape::Unknown => 0,
            Shape::Closure { args, .. } => 1 + args.iter().map(Shape::depth).max().unwrap_or(0),
        }
    }

    /// A dictionary whose context is known too.
    pub fn is_whole_dictionary(&self) -> bool {
        matches!(self, Shape::Closure { callee, args, .. }
            if is_dictionary(*callee) && args.iter().all(Shape::is_whole_dictionary))
    }
}
