//! The instance of an operation at stand-ins, and the witnesses for what its other instances get.

use flatcurry_parse::{Function, QName};

use super::Builder;
use crate::assumed::{Assumable, LawfulClass, Method, Witness, via_eq};
use crate::ir::{FuncId, Shape};

impl Builder<'_> {
    /// `None` if no parameter has a stand-in.
    pub(super) fn at_stand_ins(&mut self, source: &Function) -> Option<FuncId> {
        let parameters = Assumable::parameters(source);
        if !parameters.iter().any(Option::is_some) {
            return None;
        }
        let shape = |(position, parameter): (usize, Option<Assumable>)| {
            parameter.map_or(Shape::Unknown, |it| Shape::of_function(it.stand_in(position)))
        };
        Some(self.request(source.name, parameters.into_iter().enumerate().map(shape).collect()))
    }

    /// One for each parameter that has a stand-in, with the position of that parameter.
    pub(super) fn witnesses(
        &mut self,
        source: &Function,
        shapes: &[Shape],
    ) -> Vec<(usize, Witness)> {
        let mut witnesses = Vec::new();
        for (position, parameter) in Assumable::parameters(source).into_iter().enumerate() {
            let witness = match (parameter, &shapes[position]) {
                (None, _) => continue,
                (_, Shape::Unknown) => Witness::Unknown,
                (Some(Assumable::Dictionary { class, .. }), shape) => self.instance(class, shape),
                (Some(Assumable::Function { arity }), shape) => {
                    Witness::Function(self.applied(vec![shape.clone()], arity))
                }
            };
            witnesses.push((position, witness));
        }
        witnesses
    }

    fn instance(&mut self, class: LawfulClass, dictionary: &Shape) -> Witness {
        let Shape::Closure { callee, args, .. } = dictionary else { return Witness::Unknown };
        if LawfulClass::standing_in(*callee).is_some() {
            return Witness::Assumed;
        }
        let Some(builder) = self.linked.function(*callee) else { return Witness::Unknown };
        let (mut context, mut parts) = (args.clone(), Vec::new());
        let types = builder.ty.split_arrows(args.len()).0;
        let classes: Option<Vec<LawfulClass>> = (context.iter().zip(types))
            // A dictionary's builder also takes a unit.
            .filter(|(_, ty)| ty.as_constraint().is_some())
            .map(|(_, ty)| LawfulClass::of(ty).map(|(class, _)| class))
            .collect();
        // Any other class in the context may tell apart what a stand-in takes for equal. The laws
        // are then proved of the whole dictionary, as it is.
        for (shape, class) in context.iter_mut().zip(classes.unwrap_or_default()) {
            parts.push((class, self.instance(class, shape)));
            *shape = Shape::of_function(class.stand_in());
        }
        let general =
            Shape::Closure { callee: *callee, is_constructor: false, label: None, args: context };
        let mut method = |&method: &Method| {
            let known = vec![Shape::of_function(QName::prelude(method.name())), general.clone()];
            if method.class() == class {
                return (method, self.applied(known, 2));
            }
            (method, self.request(via_eq(), [known, vec![Shape::Unknown; 2]].concat()))
        };
        Witness::Instance { methods: class.methods().iter().map(&mut method).collect(), parts }
    }

    /// The first of `known`, applied to the others and to `unknown` further arguments.
    fn applied(&mut self, known: Vec<Shape>, unknown: usize) -> FuncId {
        self.request(QName::prelude("apply"), [known, vec![Shape::Unknown; unknown]].concat())
    }
}
