//! Where a module's model file is.

use std::fs;
use std::path::{self, Path, PathBuf};

use super::Model;

const SUFFIX: &str = "_SQLCode.info";

impl Model {
    /// The file that `--model:` has `named`, in the current folder or beside `source`. Or else the one
    /// model file in the folder of `source`, or in the nearest folder above that has any.
    pub fn find(source: &Path, named: Option<&str>) -> Result<PathBuf, String> {
        if let Some(named) = named {
            let places = [PathBuf::from(named), source.with_file_name(named)];
            let found = places.into_iter().find(|place| place.is_file());
            return found.ok_or_else(|| format!("there is no model file {named}"));
        }
        let source = fs::canonicalize(source).or_else(|_| path::absolute(source));
        let source = source.map_err(|cause| format!("cannot look for a model file: {cause}"))?;
        for folder in source.ancestors().skip(1) {
            match model_files(folder).as_slice() {
                [] => {}
                [only] => return Ok(folder.join(only)),
                several => {
                    let (folder, names) = (folder.display(), several.join(", "));
                    return Err(format!("{folder} holds several model files: {names}"));
                }
            }
        }
        Err(format!("SQL needs a data model, and no file *{SUFFIX} is in this folder or above"))
    }
}

fn model_files(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(SUFFIX)).collect();
    names.sort();
    names
}
