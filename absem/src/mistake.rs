//! Classic ways to get a verifier wrong, which tests plant to show that they would be caught.

/// Has no effect unless the crate is built with the feature `mistakes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mistake {
    LazyCallIsEvaluated,
    ChoiceIsFunction,
    EuclideanDivision,
    LoopIsAxiom,
    BranchConditionLeaks,
}

impl Mistake {
    pub const ALL: &[Mistake] = &[
        Mistake::LazyCallIsEvaluated,
        Mistake::ChoiceIsFunction,
        Mistake::EuclideanDivision,
        Mistake::LoopIsAxiom,
        Mistake::BranchConditionLeaks,
    ];

    pub(crate) fn is_planted(self, planted: Option<Mistake>) -> bool {
        cfg!(feature = "mistakes") && planted == Some(self)
    }
}
