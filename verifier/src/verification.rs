//! Verifies all units, and turns what was decided into obligations and a plan.

mod describe;
mod explanation;
mod findings;
pub(crate) mod results;

use std::collections::BTreeMap;

use absem::Semantics;
use explain::Source;
use flatcurry_parse::{Label, QName, Symbol};
use indexmap::{IndexMap, IndexSet};
use normalize::{Assumable, FuncId, LinkError};
use rustc_hash::{FxHashMap, FxHashSet};
use solver::Pool;

use crate::laws::{Laws, Usage};
use crate::obligations::decide;
use crate::parallel;
use crate::plan::{Context, Decisions};
use crate::program::Program;
use crate::prove::claims::is_always_true;
use crate::prove::knowledge::Established;
use crate::prove::library::Library;
use crate::prove::prover::Prover;
use crate::report::ClaimOutcome;
use crate::routing::{self, Lawful, Routes};
use crate::split::Split;
use describe::Describer;
use findings::Findings;
use results::{Options, Verification};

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
        let modules = self.libraries.iter().map(|it| &**it).chain(&self.sources).collect();
        let source = Source::new(&semantics, modules, &options.written, &options.parameter_names);
        let describer =
            Describer { library: &library, program: self, source: Some(&source), options };
        let mut run = Run {
            describer: &describer,
            contexts: IndexMap::new(),
            callees: IndexMap::new(),
            findings: Findings::default(),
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
        let Run { contexts, mut findings, .. } = run;
        let plan = routing::plan(library.prover(), contexts, &routes);
        findings.add_assumptions(&describer, &plan, &lawful, &routes);
        describe::action_postconditions(self)
            .for_each(|it| findings.add(it.obligation.operation, it));
        findings.add_auxiliary_scripts(library.prover());
        let mut dumps = Vec::new();
        if options.keep_dumps {
            let modules: Vec<Symbol> = self.sources.iter().map(|module| module.name).collect();
            dumps = explain::dumps(&source, &modules, &library.prover().queries.searches());
        }
        Ok(findings.into_verification(plan, dumps))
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
        let describer = Describer { library: &library, program: self, source: None, options };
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
                    ClaimOutcome::ProvedIf(describer.assumptions(
                        name,
                        &Assumable::parameters(source),
                        &usage,
                    ))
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

/// What has been decided so far.
struct Run<'a> {
    describer: &'a Describer<'a>,
    contexts: IndexMap<Context, Decisions>,
    /// In the same order: for each call, the specialisations of its callee.
    callees: IndexMap<Context, BTreeMap<Label, IndexSet<FuncId>>>,
    findings: Findings,
}

impl Run<'_> {
    fn decide(&mut self, roots: &[FuncId]) {
        let Describer { library, program, .. } = *self.describer;
        let Prover { semantics, queries, .. } = library.prover();
        let results = parallel::map(roots, queries.pool.jobs(), |&root| {
            let name = semantics.program[root].name;
            let at_large = self.contexts.get(&Context::at_large(name));
            let decided =
                decide(library.prover_in(name.module), &program.catalogue, root, at_large);
            (self.describer.describe(root, &decided), decided.decisions, decided.callees)
        });
        for (&root, (described, decisions, callees)) in roots.iter().zip(results) {
            let context = Context::of(&semantics.program[root]);
            described.into_iter().for_each(|it| self.findings.add(context.operation, it));
            self.contexts.insert(context.clone(), decisions);
            self.callees.insert(context, callees);
        }
    }

    /// Those that gain something.
    fn lawful_variants(&self, roots: &[FuncId]) -> FxHashMap<QName, Lawful> {
        let (semantics, program) =
            (self.describer.library.prover().semantics, self.describer.program);
        let gaining: FxHashSet<QName> = routing::gaining(&self.contexts);
        let variant = |&root: &FuncId| {
            let name = Some(semantics.program[root].name).filter(|name| gaining.contains(name))?;
            let source = program.function(name)?;
            let parameters = Assumable::parameters(source);
            let mut types = source.ty.split_arrows(source.arity).0.into_iter().zip(&parameters);
            let has_other_dictionary =
                types.any(|(ty, it)| it.is_none() && ty.as_dictionary().is_some());
            let is_complete = !has_other_dictionary && self.findings.all_hold_if_lawful(name);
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
        let prover = self.describer.library.prover();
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
