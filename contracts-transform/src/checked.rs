//! The result of a transformation.

use contract_conventions::Constructor;
use flatcurry_parse::{Label, Module};

use crate::analysis::Summary;
use crate::diagnostic::Diagnostic;
use crate::emit::{Marks, SourceMap};
use crate::explain::Causes;
use crate::locate::Site;
use crate::newer_syntax::needs_newer_front_end;
use crate::operation::{Method, Operation};
use crate::syntax::Unit;

/// A module with its checks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// Plain Curry, never literate.
    pub text: String,
    /// For the transformation of its importers.
    pub summary: Summary,
    /// The modules that `text` imports and the source did not.
    pub added_imports: Vec<String>,
    /// Warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// Every top-level operation, in the order of the text.
    #[doc(hidden)]
    pub operations: Vec<Operation>,
    #[doc(hidden)]
    pub methods: Vec<Method>,
    #[doc(hidden)]
    pub constructors: Vec<Constructor>,
    /// Marks can stop a local binding from being generalised. So if `text` does not compile,
    /// transform the module again without them, and report the errors of that.
    #[doc(hidden)]
    pub has_marks: bool,
    /// We could not parse the module, and `text` has no checks though it may need some. The front
    /// end's error is the better one; should it have none, this is the error.
    pub unparsed: Option<Diagnostic>,
    /// The error to give in place of those of a front end before version 3.
    #[doc(hidden)]
    pub needs_newer_front_end: Option<Diagnostic>,
    /// There was nothing to do: `text` is the source, or the program in a literate one.
    #[doc(hidden)]
    pub is_unchanged: bool,
    pub(crate) map: SourceMap,
    pub(crate) marks: Marks,
    pub(crate) causes: Causes,
}

impl Checked {
    /// Removes the marks from what the front end made of `text`, and labels each call of an
    /// operation with a precondition and each conjunct of a contract. Returns the labels' places.
    #[doc(hidden)]
    pub fn locate(&self, module: &mut Module) -> Vec<(Label, Site)> {
        self.marks.locate(module)
    }

    pub(crate) fn unchanged(text: String, unit: &Unit, unparsed: Option<Diagnostic>) -> Checked {
        Checked {
            is_unchanged: unit.is_written_as(&text),
            text,
            summary: Summary::default(),
            added_imports: Vec::new(),
            diagnostics: Vec::new(),
            operations: Vec::new(),
            methods: Vec::new(),
            constructors: Vec::new(),
            has_marks: false,
            unparsed,
            needs_newer_front_end: needs_newer_front_end(unit),
            map: SourceMap::unchanged(unit),
            marks: Marks::default(),
            causes: Causes::default(),
        }
    }
}
