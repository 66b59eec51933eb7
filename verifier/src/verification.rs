//! Verifies all units, and turns what was decided into obligations and a plan.

mod explanation;
mod outcome;
pub(crate) mod results;

use std::collections::BTreeMap;

use absem::Semantics;
use explain::Source;
use flatcurry_parse::{Label, QName, Symbol};
use indexmap::{IndexMap, IndexSet};
use normalize::{Assumable, FuncId, LinkError};
use rustc_hash::{FxHashMap, FxHashSet};
use solver::Pool;
use verdicts::{Call, ClaimOutcome, Findings, Names, Options};

use crate::laws::{Laws, Usage};
use crate::obligations::decide;
use crate::parallel;
use crate::plan::{Context, Decisions, Plan};
use crate::program::Program;
use crate::prove::claims::is_always_true;
use crate::prove::knowledge::Established;
use crate::prove::library::Library;
use crate::prove::prover::Prover;
use crate::routing::{self, Lawful, Routes};
use crate::split::Split;
use outcome::Reporter;
use results::Verification;

impl Program {
    /// Decides every obligation of the sources, on as many threads as `pool` has workers.
    pub fn verify(&self, pool: &Pool, options: &Options) -> Result<Verification, LinkError> {
        // 1. Translate what the obligations reach, and the claims that may help with them.
        let catalogue = &self.catalogue;
        let has_post =
            |name: &QName| catalogue.operations.get(name).is_some_and(|it| it.post.is_some());
        let units =
            catalogue.units.iter().filter(|(name, unit)| !unit.sites.is_empty() || has_post(name));
        let units: IndexSet<QName> = units.map(|(&name, _)| name).collect();
        let claims = if units.is_empty() { &[][..] } else { &self.claims };
        let roots: Vec<QName> = units.iter().chain(claims).copied().collect();
        let normal = Split::new(self).normalize(self, &roots)?;
        let semantics = Semantics::new(&normal);
        let library = self.library(&semantics, pool, options);
        let names = Names::new(&normal, self.modules(), &self.claim_functions, options);
        let source =
            Source::new(&semantics, self.modules(), &options.written, &options.parameter_names);
        let mut run = Run {
            program: self,
            library: &library,
            reporter: Reporter { catalogue, names: &names, source: &source },
            contexts: IndexMap::new(),
            callees: IndexMap::new(),
            roots: FxHashMap::default(),
            keep_checks: FxHashSet::default(),
            findings: Findings::new(&names),
        };

        // 2. Decide each unit at large, and each generic one for all lawful arguments.
        let at_large: Vec<FuncId> = units.iter().filter_map(|&name| normal.root(name)).collect();
        run.decide(&at_large);
        run.decide(&Vec::from_iter(at_large.iter().filter_map(|&root| normal[root].at_stand_ins)));
        let lawful = run.lawful_variants(&at_large);

        // 3. Find where each call may go, and decide the instances that this asks for.
        let (laws, mut routes) = (Laws::default(), Routes::new());
        while routes.len() < run.contexts.len() {
            let instances = run.route(&laws, &lawful, &mut routes).into_iter();
            run.decide(&Vec::from_iter(instances.filter(|&it| units.contains(&normal[it].name))));
        }

        // 4. Put it all into a plan and a report.
        let Run { contexts, roots, mut findings, .. } = run;
        let Prover { queries, .. } = library.prover();
        let plan = routing::plan(library.prover(), contexts, &routes);
        let assumed = lawful.iter().map(|(&name, it)| {
            (name, (roots[&Context::lawful(name)], it.usage.assumptions(&it.parameters)))
        });
        findings.add_assumptions(&assumed.collect(), &calls(&plan, routes, &roots));
        let mut dumps = Vec::new();
        if options.keep_dumps {
            let modules: Vec<Symbol> = self.sources.iter().map(|module| module.name).collect();
            dumps = explain::dumps(&source, &modules, &queries.searches());
        }
        Ok(Verification {
            report: findings.into_report(&self.sources, queries.recorded(), dumps),
            plan,
        })
    }

    /// One outcome for each of the `wanted` [claims](Program::set_claims).
    #[doc(hidden)]
    pub fn prove_claims(
        &self,
        pool: &Pool,
        options: &Options,
        wanted: &[QName],
    ) -> Result<Vec<ClaimOutcome>, LinkError> {
        let normal = Split::new(self).normalize(self, &self.claims)?;
        let semantics = Semantics::new(&normal);
        let library = self.library(&semantics, pool, options);
        let names = Names::new(&normal, self.modules(), &self.claim_functions, options);
        let holds = |claim: FuncId| {
            // A claim that failed may yet follow from one that stands later in its module.
            let prover = library.prover_in(normal[claim].name.module);
            let mut later = prover.claims.iter().skip_while(|&&it| it != claim).skip(1);
            let others: Vec<FuncId> =
                prover.claims.iter().copied().filter(|&it| it != claim).collect();
            library.claim_holds(claim)
                || (later.any(|&it| library.claim_holds(it))
                    && is_always_true(Prover { claims: &others, ..prover }, claim))
        };
        Ok(parallel::map(wanted, pool.jobs(), |&name| {
            let Some((root, source)) = normal.root(name).zip(self.function(name)) else {
                return ClaimOutcome::Unproved;
            };
            match normal[root].at_stand_ins {
                _ if holds(root) => ClaimOutcome::Proved,
                Some(lawful) if holds(lawful) => {
                    let usage = Usage::of(&semantics, [lawful]);
                    let assumptions = usage.assumptions(&Assumable::parameters(source));
                    ClaimOutcome::ProvedIf(names.assumptions(name, &assumptions))
                }
                _ => ClaimOutcome::Unproved,
            }
        }))
    }

    fn library<'a>(
        &self,
        semantics: &'a Semantics<'a>,
        pool: &'a Pool,
        options: &'a Options,
    ) -> Library<'a> {
        let mut library =
            Library::new(semantics, pool, &*options.guesser, options.effort, options.keep_scripts);
        let roots = self.claims.iter().filter_map(|&claim| semantics.program.root(claim));
        let claims: Vec<FuncId> = roots
            .flat_map(|root| [Some(root), semantics.program[root].at_stand_ins])
            .flatten()
            .collect();
        if claims.is_empty() {
            return library;
        }
        for module in &self.sources {
            let (seen, home) =
                (self.seen_from(module.name), |it: &FuncId| semantics.program[*it].name.module);
            let mut visible: Vec<FuncId> =
                claims.iter().copied().filter(|it| seen.contains(&home(it))).collect();
            visible.sort_by_key(|it| home(it) == module.name);
            library.visible_claims.insert(module.name, visible);
        }
        library
    }
}

/// Where each call has gone, for the report. A variant that the plan has dropped runs as at large.
fn calls(plan: &Plan, routes: Routes, roots: &FxHashMap<Context, FuncId>) -> Vec<Call> {
    let mut calls = Vec::new();
    for (caller, routes) in routes {
        let at_large = &plan.contexts[&Context::at_large(caller.operation)];
        let sites = &plan.contexts.get(&caller).unwrap_or(at_large).sites;
        calls.extend(routes.into_iter().filter_map(|(label, route)| {
            Some(Call {
                caller: roots[&caller],
                label,
                target: *roots.get(&sites[&label].context)?,
                dictionaries: route.dictionaries,
                unshown: route.laws.and_then(Result::err),
            })
        }));
    }
    calls
}

/// What has been decided so far.
struct Run<'a> {
    program: &'a Program,
    library: &'a Library<'a>,
    reporter: Reporter<'a>,
    contexts: IndexMap<Context, Decisions>,
    /// In the same order: for each call, the specialisations of its callee.
    callees: IndexMap<Context, BTreeMap<Label, IndexSet<FuncId>>>,
    roots: FxHashMap<Context, FuncId>,
    /// The contexts in which some check stays.
    keep_checks: FxHashSet<Context>,
    findings: Findings<'a>,
}

impl Run<'_> {
    fn decide(&mut self, roots: &[FuncId]) {
        let Prover { semantics, queries, .. } = self.library.prover();
        let results = parallel::map(roots, queries.pool.jobs(), |&root| {
            let name = semantics.program[root].name;
            let prover = self.library.prover_in(name.module);
            let at_large = self.contexts.get(&Context::at_large(name));
            let decided = decide(prover, &self.program.catalogue, root, at_large);
            let keeps = decided.goals.keys().any(|&call| !decided.decisions.removal(call).whole);
            (
                self.reporter.describe(prover, root, &decided),
                keeps,
                decided.decisions,
                decided.callees,
            )
        });
        for (&root, (described, keeps, decisions, callees)) in roots.iter().zip(results) {
            let context = Context::of(&semantics.program[root]);
            described.into_iter().for_each(|it| self.findings.add(it));
            self.keep_checks.extend(keeps.then(|| context.clone()));
            self.roots.insert(context.clone(), root);
            self.contexts.insert(context.clone(), decisions);
            self.callees.insert(context, callees);
        }
    }

    /// Those that gain something.
    fn lawful_variants(&self, roots: &[FuncId]) -> FxHashMap<QName, Lawful> {
        let semantics = self.library.prover().semantics;
        let gaining: FxHashSet<QName> = routing::gaining(&self.contexts);
        let variant = |&root: &FuncId| {
            let name = Some(semantics.program[root].name).filter(|name| gaining.contains(name))?;
            let source = self.program.function(name)?;
            let parameters = Assumable::parameters(source);
            let mut types = source.ty.split_arrows(source.arity).0.into_iter().zip(&parameters);
            let has_other_dictionary =
                types.any(|(ty, it)| it.is_none() && ty.as_dictionary().is_some());
            let is_complete =
                !has_other_dictionary && !self.keep_checks.contains(&Context::lawful(name));
            let usage = Usage::of(semantics, semantics.program[root].at_stand_ins);
            Some((name, Lawful { usage, parameters, is_complete }))
        };
        roots.iter().filter_map(variant).collect()
    }

    /// Routes the calls of the contexts that are new, and returns the instances that are.
    fn route(
        &self,
        laws: &Laws,
        lawful: &FxHashMap<QName, Lawful>,
        routes: &mut Routes,
    ) -> IndexSet<FuncId> {
        let prover = self.library.prover();
        let new: Vec<_> = self.callees.iter().skip(routes.len()).collect();
        let found = parallel::map(&new, prover.queries.pool.jobs(), |(context, callees)| {
            let route = |(&label, callees)| {
                let operation = self.contexts[*context].sites[&label].context.operation;
                (label, routing::route(prover, laws, lawful.get(&operation), callees))
            };
            callees.iter().map(route).collect::<BTreeMap<_, _>>()
        });
        let instances =
            found.iter().flat_map(|routes| routes.values()).filter_map(|route| route.instance);
        let is_new =
            |it: &FuncId| !self.contexts.contains_key(&Context::of(&prover.semantics.program[*it]));
        let instances = instances.filter(is_new).collect();
        routes.extend(new.into_iter().map(|(context, _)| context.clone()).zip(found));
        instances
    }
}
