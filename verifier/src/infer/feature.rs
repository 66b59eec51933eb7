//! A term with a hole, to be applied to the arguments and results of other functions.

use absem::{Op, Semantics, Sort, Term};
use flatcurry_parse::Type;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Feature {
    /// Variable 0 is the hole, and the others are further arguments.
    pub(super) term: Term,
    /// Of the variables. Any type fits a type variable here.
    pub(super) types: Vec<Type>,
    /// Nobody asks this of a result, but a result may be a function of it.
    pub(super) is_for_arguments: bool,
}

impl Feature {
    /// `term` with a hole wherever `hole` is, and variables for all else but constants.
    pub(super) fn abstracted(semantics: &Semantics, term: &Term, hole: &Term) -> Feature {
        let mut types = vec![Type::Var(0)];
        let is_hole = |parent: &Term, position: usize| parent.args()[position] == *hole;
        Feature {
            term: template(semantics, term, &is_hole, Some(hole), &mut types),
            types,
            is_for_arguments: false,
        }
    }

    pub(super) fn at_position(semantics: &Semantics, term: &Term, hole: usize) -> Feature {
        let mut types = vec![Type::Var(0)];
        Feature {
            term: template(semantics, term, &|_, position| position == hole, None, &mut types),
            types,
            is_for_arguments: false,
        }
    }

    /// The functions around the hole, each with the position that leads there.
    pub(super) fn path(&self) -> Vec<(Op, usize, Sort)> {
        let has_hole = |term: &Term| term.subterms().any(|part| *part.op() == Op::Var(0));
        let (mut path, mut term) = (Vec::new(), &self.term);
        while let Some(position) = term.args().iter().position(has_hole) {
            path.push((term.op().clone(), position, term.args()[position].sort()));
            term = &term.args()[position];
        }
        path
    }
}

fn template(
    semantics: &Semantics,
    term: &Term,
    is_hole: &dyn Fn(&Term, usize) -> bool,
    nested: Option<&Term>,
    types: &mut Vec<Type>,
) -> Term {
    let mut args = Vec::new();
    for (position, arg) in term.args().iter().enumerate() {
        let leads_to_hole =
            matches!(arg.op(), Op::Call(..)) && arg.subterms().any(|part| Some(part) == nested);
        args.push(if is_hole(term, position) {
            types[0] = argument_type(semantics, term, position);
            Term::var(0, arg.sort())
        } else if leads_to_hole && !arg.has_locals() {
            template(semantics, arg, is_hole, nested, types)
        } else if is_constant(arg) {
            arg.clone()
        } else {
            types.push(argument_type(semantics, term, position));
            Term::var(types.len() - 1, arg.sort())
        });
    }
    Term::build(term.op().clone(), args, term.sort())
}

pub(super) fn is_constant(term: &Term) -> bool {
    matches!(term.op(), Op::Int(_) | Op::Bool(_) | Op::Cons(_)) && term.args().is_empty()
}

pub(super) fn data_positions(term: &Term) -> impl Iterator<Item = usize> {
    (0..term.args().len()).filter(|&at| matches!(term.args()[at].sort(), Sort::Data(_)))
}

fn argument_type(semantics: &Semantics, term: &Term, position: usize) -> Type {
    let of_sort = |sort| match sort {
        Sort::Data(id) => {
            let data = &semantics.program[id];
            Type::cons(data.name, data.parameters.iter().map(|&parameter| Type::Var(parameter)))
        }
        Sort::Bool => Type::prelude("Bool"),
        Sort::Int => Type::Var(0),
    };
    match term.op() {
        Op::Call(function, ..) => semantics.program[*function].parameters[position].clone(),
        Op::Every(predicate) if position == 0 => {
            let is_element =
                |part: &&Term| *part.op() == Op::Unbox && *part.args()[0].op() == Op::Var(0);
            Type::list(of_sort(predicate.subterms().find(is_element).map_or(Sort::Int, Term::sort)))
        }
        _ => of_sort(term.args()[position].sort()),
    }
}
