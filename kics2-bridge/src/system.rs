//! What tells one Curry system from another.

use std::path::PathBuf;

use contracts_transform::{Header, MAX_SOURCE_BYTES, Source};
use flatcurry_parse::Format;

use crate::{Backend, Cache, Error, Library, provision};

#[derive(Clone, Debug)]
pub struct System {
    pub backend: Backend,
    pub version: String,
    /// An absolute path.
    pub front_end: PathBuf,
    /// What the system passes to its front end, but for targets, paths and the output folder.
    pub flags: Vec<String>,
    pub library: Library,
    /// Where the system looks for FlatCurry, relative to the root of a module hierarchy.
    pub output_folder: PathBuf,
    /// The grammar of the `.fcy` files that the system reads.
    pub plain_format: Format,
    /// The `bin/pakcs` or `bin/kics2` of an installed system.
    pub launcher: Option<PathBuf>,
    /// Its front end looks for annotated FlatCurry in `.tafcy`, as version 2 may.
    pub(crate) wants_tafcy: bool,
}

impl System {
    /// Fetches the front end if there is none, and tells `announce` before it does.
    pub fn embedded(cache: &Cache, announce: &dyn Fn(&str)) -> Result<System, Error> {
        Ok(System {
            backend: Backend::Embedded,
            version: env!("CARGO_PKG_VERSION").into(),
            front_end: provision::find_or_fetch(cache, announce)?,
            flags: vec!["--extended".into()],
            library: Library::Embedded,
            output_folder: ".curry".into(),
            plain_format: Format::Plain,
            launcher: None,
            wants_tafcy: false,
        })
    }

    /// What a module of plain Curry imports on this system, each once and the Prelude first.
    pub fn imports(&self, module: &str, text: &str) -> Vec<String> {
        let mut imports = vec!["Prelude".to_owned()];
        for import in self.header(text).into_iter().flat_map(|header| header.imports) {
            if !imports.contains(&import.module) {
                imports.push(import.module);
            }
        }
        imports.retain(|import| import != module);
        imports
    }

    pub(crate) fn header(&self, text: &str) -> Option<Header> {
        // With its checks, a module may be longer than a source.
        let start = &text.as_bytes()[..text.len().min(MAX_SOURCE_BYTES)];
        Some(Source::decode(start, false).ok()?.header_with(&self.defines()))
    }

    /// The symbols of conditional compilation, with their values.
    pub fn defines(&self) -> Vec<(String, i64)> {
        let define = |flag: &String| {
            let (name, value) = flag.strip_prefix("-D")?.split_once('=')?;
            Some((name.to_owned(), value.parse().ok()?))
        };
        self.flags.iter().filter_map(define).collect()
    }
}
