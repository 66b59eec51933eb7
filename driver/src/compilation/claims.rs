//! Hands the properties of a program to the prover, as claims.
//!
//! A claim is part of its module's source, and a lemma only there and in the importers. So the keys
//! of the caches cover it as they are.

use flatcurry_parse::QName;
use refute::Claims;
use verifier::{ClaimOutcome, Program};

use super::{Compilation, options};
use crate::{CompiledModule, Error, Progress};

/// An earlier claim is a lemma for a later one, so they are taken in the order of the source.
pub(super) fn add_to(program: &mut Program, modules: &[CompiledModule]) -> Claims {
    let operations = modules.iter().flat_map(|module| {
        let operations = module.checked().operations.iter();
        operations.map(|it| QName::new(module.name(), &it.compiled_name))
    });
    let claims = Claims::of(program.libraries(), program.sources(), operations);
    program.set_claims(claims.functions.clone(), claims.by_property.values().copied().collect());
    claims
}

/// A program with its claims, and what it takes to prove them.
pub(crate) struct Claimed<'a> {
    pub(crate) program: &'a Program,
    pub(crate) claims: &'a Claims,
    session: &'a crate::Session,
    options: verifier::Options,
}

impl Compilation<'_> {
    /// Gives `program`, which is made of these modules, the lemmas that a verification has.
    #[doc(hidden)]
    pub fn add_claims_to(&self, program: &mut Program) {
        add_to(program, &self.modules);
    }

    pub(crate) fn claimed(&mut self) -> Result<Claimed<'_>, Error> {
        let (session, modules) = (self.session, self.modules.clone());
        let mut options = options(session, &modules);
        let parsed = self.parsed()?;
        // The assumptions of a proof name the property's parameters.
        for module in &modules {
            for operation in &module.checked().operations {
                let name = QName::new(module.name(), &operation.compiled_name);
                if let Some(&claim) = parsed.claims.by_property.get(&name) {
                    options.parameter_names.insert(claim, operation.parameters.clone());
                }
            }
        }
        Ok(Claimed { program: &parsed.program, claims: &parsed.claims, session, options })
    }
}

impl Claimed<'_> {
    /// For each of `properties` that is proved, the assumptions of its proof.
    pub(crate) fn prove(&self, properties: &[QName]) -> Result<Vec<(QName, Vec<String>)>, Error> {
        let claim_of = |it: &QName| Some((*it, *self.claims.by_property.get(it)?));
        let (properties, wanted): (Vec<QName>, Vec<QName>) =
            properties.iter().filter_map(claim_of).unzip();
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        let session = self.session;
        session.tell(Progress::Verifying);
        let prove = || self.program.prove_claims(session.pool(), &self.options, &wanted);
        let outcomes = session.timed(|it| &mut it.verify, prove).map_err(Error::internal)?;
        let proof = |(property, outcome)| match outcome {
            ClaimOutcome::Proved => Some((property, Vec::new())),
            ClaimOutcome::ProvedIf(assumptions) => Some((property, assumptions)),
            ClaimOutcome::Unproved => None,
        };
        Ok(properties.into_iter().zip(outcomes).filter_map(proof).collect())
    }
}
