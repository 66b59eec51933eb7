//! Between `file:` URIs and paths.

use std::fs;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The [`resolved`] path of a local file.
pub(crate) fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(path).decode_utf8().ok()?;
    if path.starts_with('/') { Some(resolved(Path::new(&*path))) } else { None }
}

pub(crate) fn of_path(path: &Path) -> Option<Uri> {
    format!("file://{}", utf8_percent_encode(path.to_str()?, ESCAPED)).parse().ok()
}

/// One spelling for each file: absolute, and with no symbolic link in its folder.
pub(crate) fn resolved(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.into());
    match (file.parent().map(fs::canonicalize), file.file_name()) {
        (Some(Ok(folder)), Some(name)) => folder.join(name),
        _ => file,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_survives_its_uri() {
        let path = Path::new("/no where/100% #1?/Ünï𝒞.curry");
        assert_eq!(path_of(of_path(path).unwrap().as_str()).unwrap(), path);
    }

    #[test]
    fn only_local_files_have_a_path() {
        for local in ["file:/none/M.curry", "file://localhost/none/M.curry"] {
            assert_eq!(path_of(local).unwrap(), Path::new("/none/M.curry"));
        }
        assert_eq!(path_of("untitled:M.curry"), None);
        assert_eq!(path_of("file://host/M.curry"), None);
    }
}
