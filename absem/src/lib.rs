//! The assertion-collecting semantics: from programs to proof obligations.
