//! Which checks a program can still get to.

use contract_conventions::names::{self, Condition};
use contract_conventions::shape::message_of;
use flatcurry_parse::{Expr, Function, Module, QName};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// The conditions and operations of the checks in all that `root` refers to, however indirectly.
pub fn reachable_checks(modules: &[Module], root: QName) -> Vec<(Condition, QName)> {
    let functions = modules.iter().flat_map(|module| &module.functions);
    let functions: FxHashMap<QName, &Function> = functions.map(|it| (it.name, it)).collect();
    let (mut reached, mut checks) = (IndexSet::from([root]), Vec::new());
    let mut next = 0;
    while let Some(name) = reached.get_index(next) {
        next += 1;
        let Some(body) = functions.get(name).and_then(|function| function.body()) else { continue };
        for message in body.descendants().filter_map(message_of).filter_map(Expr::as_string) {
            let check = names::parse_violation(&message)
                .map(|(condition, operation, module)| (condition, QName::new(module, operation)));
            checks.extend(check.filter(|check| !checks.contains(check)));
        }
        reached.extend(body.descendants().filter_map(Expr::callee));
    }
    checks
}
