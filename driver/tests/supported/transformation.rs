//! `contracts-transform`

use std::fmt::Debug;
use std::hash::Hash;

use contracts_transform::{
    Checked, Diagnostic, File, Options, Request, Severity, Source, Span, Summary, transform,
};

fields! {
    Checked {
        text: String, summary: Summary, added_imports: Vec<String>, diagnostics: Vec<Diagnostic>,
        unparsed: Option<Diagnostic>,
    }
    Diagnostic {
        severity: Severity, message: String, span: Option<Span>, label: Option<String>,
        related: Vec<(Span, String)>, hint: Option<String>,
    }
    Span { file: File, start: usize, end: usize, line: u32, column: u32 }
    Options {
        contracts: bool, default_rules: bool, foreign_code: bool, encapsulate: bool,
        top_level_only: bool, save_output: bool, verbosity: u8,
    }
    Request<'_> {
        module: &str, source: &Source, options: Options, imports: Vec<&Summary>,
        spec: Option<&Source>, set_functions: &str, defines: Vec<(String, i64)>,
    }
}

variants! {
    Severity { Error, Warning, Note }
    File { Module, Spec, Expression }
}

functions! {
    transform => fn(&Request) -> Result<Checked, Vec<Diagnostic>>;
    Checked::explain => fn(&Checked, u32, u32, &str) -> Diagnostic;
    Checked::origin => fn(&Checked, u32, u32) -> Option<Span>;
    |word| Options::parse([word]) => fn(&str) -> Result<Options, &str>;
    |name, source| Request::new(name, source) => for<'a> fn(&'a str, &'a Source) -> Request<'a>;
    Source::decode => fn(&[u8], bool) -> Result<Source, Diagnostic>;
    Source::text => fn(&Source) -> &str;
}

implements! {
    Checked, Diagnostic, Source => [Clone + Debug + Eq + Send + Sync];
    Summary, Options => [Clone + Debug + Default + Eq + Hash + Send + Sync];
    Severity => [Copy + Debug + Eq];
    Span, File => [Copy + Debug + Ord + Hash];
    Request<'static> => [Clone + Debug + Send + Sync];
}
