//! Classic ways to get a verifier wrong, which tests plant to show that they would be caught.

/// Can be planted only if the crate is built with the feature `mistakes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(not(feature = "mistakes"), allow(unreachable_pub))]
pub enum Mistake {
    LazyCallIsEvaluated,
    ChoiceIsFunction,
    EuclideanDivision,
    LoopIsAxiom,
    BranchConditionLeaks,
}

impl Mistake {
    #[cfg(feature = "mistakes")]
    pub const ALL: &[Mistake] = &[
        Mistake::LazyCallIsEvaluated,
        Mistake::ChoiceIsFunction,
        Mistake::EuclideanDivision,
        Mistake::LoopIsAxiom,
        Mistake::BranchConditionLeaks,
    ];

    pub(crate) fn is_planted(self, planted: Option<Mistake>) -> bool {
        planted == Some(self)
    }
}
