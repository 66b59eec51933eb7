//! A whole program of plain Curry, from its texts.

use std::sync::{Arc, Mutex};

use flatcurry_parse::Module;

use crate::{Cache, Compiled, Compiler, Error, System, locked};

/// Compiles plain Curry for the embedded system. A text may import the texts before it; one with
/// no header is the module `Main`. It uses the user's cache, and fetches the front end if it must.
pub fn flatcurry_of(texts: &[&str]) -> Result<FlatProgram, Error> {
    static COMPILER: Mutex<Option<Arc<Compiler>>> = Mutex::new(None);
    let compiler = match &mut *locked(&COMPILER) {
        Some(compiler) => compiler.clone(),
        absent => {
            let cache = Cache::of_user()?;
            let compiler = Compiler::new(System::embedded(&cache, &|_| ())?, cache)?;
            absent.insert(Arc::new(compiler)).clone()
        }
    };
    compiler.program(texts)
}

/// In both lists a module follows its imports.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlatProgram {
    /// The library modules that the sources import, directly or not, as plain FlatCurry.
    pub libraries: Vec<Arc<Module>>,
    /// Annotated FlatCurry.
    pub sources: Vec<Module>,
}

impl Compiler {
    /// Like [`flatcurry_of`], for this compiler's system.
    pub fn program(&self, texts: &[&str]) -> Result<FlatProgram, Error> {
        let mut sources: Vec<Arc<Compiled>> = Vec::new();
        for text in texts {
            let name = self.system().header(text).and_then(|it| it.name).unwrap_or("Main".into());
            sources.push(self.compile(&name, text, &sources)?);
        }
        Ok(FlatProgram {
            libraries: Compiled::libraries(&sources)?,
            sources: sources.iter().map(|source| source.parse()).collect::<Result<_, _>>()?,
        })
    }
}
