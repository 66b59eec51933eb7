//! The whole pipeline, from Curry source to reports, emitted code and runs.
