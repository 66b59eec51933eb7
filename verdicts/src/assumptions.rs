//! What the calls in a program make of the proofs for all lawful arguments.

use indexmap::{IndexMap, IndexSet};
use normalize::{Assumable, FuncId};

use crate::decision::Call;
use crate::names::Names;
use crate::report::Breach;

/// For each variant that the program reaches past a law that is not shown, the calls that do so.
/// `is_entry` tells the variants from which the program is judged.
pub(crate) fn breaches(
    names: &Names,
    calls: &[Call],
    is_entry: impl Fn(FuncId) -> bool,
) -> IndexMap<FuncId, Vec<Breach>> {
    let unlawful: Vec<_> = calls.iter().filter_map(|it| Some((it, it.unshown.as_ref()?))).collect();
    let mut found: IndexMap<FuncId, Vec<Breach>> = IndexMap::new();
    for (call, unshown) in unlawful.iter().filter(|(call, _)| is_entry(call.caller)) {
        let (caller, callee) = (names.program[call.caller].name, names.program[call.target].name);
        let breach =
            Breach { caller, call: call.label, callee, law: names.assumption(callee, unshown) };
        let (mut reached, mut next) = (IndexSet::from([call.target]), 0);
        while let Some(&variant) = reached.get_index(next) {
            next += 1;
            found.entry(variant).or_default().push(breach.clone());
            let onward = unlawful.iter().filter(|(it, _)| it.caller == variant);
            reached.extend(onward.map(|(it, _)| it.target));
        }
    }
    found
}

/// The instances whose calls go to the variant `lawful`, if the dictionaries alone decide that.
pub(crate) fn served_instances(names: &Names, calls: &[Call], lawful: FuncId) -> IndexSet<String> {
    let parameters = names.parameters(names.program[lawful].name);
    if parameters.iter().any(|it| matches!(it, Some(Assumable::Function { .. }))) {
        return IndexSet::new();
    }
    let served = calls.iter().filter(|call| call.target == lawful);
    served.filter_map(|call| names.instance(call.dictionaries?)).collect()
}
