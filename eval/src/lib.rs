//! The embedded evaluator for FlatCurry.
