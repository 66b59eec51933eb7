//! What a caller asks of the transformation.

use std::ops::Range;

use crate::analysis::Summary;
use crate::diagnostic::File;
use crate::names;
use crate::options::Options;
use crate::pragma::Preprocessor;
use crate::proved::Proved;
use crate::source::Source;
use crate::syntax::{Conditionals, Unit};

/// A module to transform, and what it is transformed for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// Its name, unless its header has one.
    pub module: &'a str,
    pub source: &'a Source,
    pub options: Options,
    /// Of its direct imports, and those of `spec`, that are the user's modules.
    pub imports: Vec<&'a Summary>,
    /// The module `M_SPEC`, whose declarations join the module's own.
    pub spec: Option<&'a Source>,
    /// Whether to mark positions for [`Checked::locate`](crate::Checked::locate).
    #[doc(hidden)]
    pub marks: bool,
    /// An expression, in any layout, to define as [`names::MAIN`].
    #[doc(hidden)]
    pub main: Option<&'a str>,
    /// Gives it a parameter that it ignores for each name in the expression, with that name's type.
    /// Then no type variable is ambiguous to the front end, and the caller can choose them all.
    #[doc(hidden)]
    pub main_is_open: bool,
    /// The module that has the set functions, unless this module imports them itself.
    pub set_functions: &'a str,
    /// False if the system lacks that module. It is then imported only where nothing else will do.
    #[doc(hidden)]
    pub has_set_functions: bool,
    /// The system is PAKCS or KiCS2, and has [`names::REPORTING_MODULES`]. Otherwise the code for a
    /// report shows no values.
    #[doc(hidden)]
    pub shows_values: bool,
    /// The CPP symbols that the front end will get.
    pub defines: Vec<(String, i64)>,
    /// The front end has called us as its preprocessor: the pragma stays, and no position is marked
    /// or mapped. If there are no `defines`, every branch of a conditional is transformed.
    #[doc(hidden)]
    pub for_currypp: bool,
    /// The checks to leave out. They must have been proved of this very text, with these options.
    #[doc(hidden)]
    pub proved: Option<&'a Proved>,
}

impl<'a> Request<'a> {
    /// With the options of the module's pragma.
    pub fn new(module: &'a str, source: &'a Source) -> Request<'a> {
        Request {
            module,
            source,
            options: source.header().options.unwrap_or_default(),
            imports: Vec::new(),
            spec: None,
            marks: false,
            main: None,
            main_is_open: false,
            set_functions: names::SET_FUNCTIONS[0],
            has_set_functions: true,
            shows_values: false,
            defines: Vec::new(),
            for_currypp: false,
            proved: None,
        }
    }

    /// The flags in the module's pragma that would make the front end call currypp again.
    pub(crate) fn blanked_flags(&self, unit: &Unit) -> Vec<Range<usize>> {
        let preprocessor = Preprocessor::of(unit);
        let is_ours = preprocessor.is_currypp() && !self.for_currypp;
        let mut flags = if is_ours { preprocessor.flags } else { Vec::new() };
        flags.sort_by_key(|flag| flag.start);
        flags
    }

    pub(crate) fn read(&self, file: File, source: &Source) -> Unit {
        if self.for_currypp && self.defines.is_empty() {
            let unit = Unit::module(file, source, Conditionals::AllBranches);
            if unit.syntax_error().is_none() {
                return unit;
            }
        }
        Unit::module(file, source, Conditionals::Evaluate(&self.defines))
    }
}
