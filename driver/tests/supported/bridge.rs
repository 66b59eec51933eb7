//! `kics2-bridge`

use std::fmt::{Debug, Display};
use std::path::PathBuf;
use std::sync::Arc;

use flatcurry_parse::Module;
use kics2_bridge::{Backend, Error, FlatProgram, Message, Position, flatcurry_of};
use serde::Serialize;
use serde::de::DeserializeOwned;

all_fields! {
    Position { line: u32, column: u32 }
}

fields! {
    Message { span: Option<(Position, Position)>, text: String }
    FlatProgram { libraries: Vec<Arc<Module>>, sources: Vec<Module> }
}

variants! {
    Backend { Embedded, Kics2, Pakcs }
    Error {
        Rejected { module: String, messages: Vec<Message> },
        BrokenLibrary { module: String, messages: Vec<Message> },
        FrontEndFailed { module: String, output: String },
        UnreadableFlatCurry { module: String, cause: String },
        BackEndFailed { system: &'static str, module: String, output: String },
        SourceTooNew { path: PathBuf, system: &'static str },
        Missing { problem: String, remedy: String },
        Io { action: &'static str, path: PathBuf, cause: std::io::Error },
    }
}

functions! {
    flatcurry_of => fn(&[&str]) -> Result<FlatProgram, Error>;
    Backend::title => fn(Backend) -> &'static str;
}

implements! {
    Backend => [Copy + Debug + Display + Eq];
    Error => [std::error::Error + Send + Sync];
    Message => [Clone + Debug + Display + Eq + Serialize + DeserializeOwned];
    Position => [Copy + Debug + Ord + Serialize + DeserializeOwned];
    FlatProgram => [Clone + Debug + Send + Sync];
}
