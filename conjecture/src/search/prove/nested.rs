//! The induction hypothesis for children that stand in a list, as those of a rose tree do.
//!
//! In the case `Rose x ts` of a claim `P`, it is `every P ts`. The kernel knows only single instances,
//! so it is given the one at the first exception to that, which is in `ts` and therefore smaller.

use absem::{Op, Term};

use super::private_lemma;
use crate::proof::{Source, Step};
use crate::search::elements::pointwise;
use crate::search::sequent::Sequent;
use crate::search::state::{Effort, Search};
use crate::search::terms::replaced;

/// `case`, in which `variable` of `claim` has become a constructor term, with those hypotheses.
pub(super) fn with_children(
    search: &mut Search,
    case: Sequent,
    (claim, variable): (&Term, &Term),
    steps: &mut Vec<Step>,
) -> Sequent {
    let data = &search.symbols.semantics.data;
    let Op::Var(index) = *variable.op() else { return case };
    let fields = case.values[index].args().iter();
    let lists = fields.filter(|field| data.element(field.sort()) == Some(variable.sort()));
    let hypothesis = |list: &Term| {
        let child = search.fresh(variable.sort());
        let of_all = data.every(list, &child, &replaced(claim, variable, &child));
        let it = pointwise(search, &of_all)?;
        let witness = it.at(&of_all, &it.exception);
        let (source, args) = private_lemma(search, &it.of_exception, Effort::Direct)?;
        let is_exception =
            Step::Instance(source, args.iter().map(|arg| it.at(&of_all, arg)).collect());

        let is_in = Term::int(1).le(&data.count(list, &child));
        let is_smaller = is_in.implies(&child.size().le(&list.size()));
        let (source, args) = private_lemma(search, &is_smaller, Effort::Direct)?;
        let args = args.iter().map(|arg| replaced(arg, &child, &witness)).collect();
        let mut at_witness = claim.variables();
        at_witness[index] = witness.clone();
        steps.extend([
            is_exception,
            Step::Instance(source, args),
            Step::Unfold(variable.size()),
            Step::Instance(Source::Hypothesis, at_witness),
        ]);
        Some(of_all)
    };
    let hypotheses: Vec<Term> = lists.filter_map(hypothesis).collect();
    case.assuming(hypotheses)
}
