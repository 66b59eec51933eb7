//! The notifications that open, change and close documents.

use std::io;
use std::path::{Path, PathBuf};

use lsp_server::Notification;
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Initialized, Notification as Kind,
};
use lsp_types::{MessageType, Uri};
use serde_json::Value;

use super::Server;
use crate::uri;

pub(super) struct Document {
    /// As the client spells it.
    pub(super) uri: Uri,
    pub(super) version: i32,
    /// With line feeds for line ends, which leaves each position where it was.
    pub(super) text: String,
    pub(super) line_end: &'static str,
}

impl Document {
    fn new(uri: Uri, version: i32, text: &str) -> Document {
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        Document { uri, version, text: text.replace("\r\n", "\n").replace('\r', "\n"), line_end }
    }
}

impl Server<'_> {
    pub(super) fn notice(&mut self, notification: Notification) -> io::Result<()> {
        let Notification { method, params } = notification;
        match self.try_notice(&method, params) {
            // A notification has no answer that could say so.
            Err(cause) if cause.kind() == io::ErrorKind::InvalidData => {
                self.log(MessageType::ERROR, format!("`{method}` is ignored: {cause}"))
            }
            result => result,
        }
    }

    fn try_notice(&mut self, method: &str, params: Value) -> io::Result<()> {
        match method {
            Initialized::METHOD => self.ask_to_watch_files(),
            Cancel::METHOD => self.cancel_request(&serde_json::from_value(params["id"].clone())?),
            DidOpenTextDocument::METHOD => {
                let opened = read::<DidOpenTextDocument>(params)?.text_document;
                self.set(Document::new(opened.uri, opened.version, &opened.text))
            }
            DidChangeTextDocument::METHOD => {
                let change = read::<DidChangeTextDocument>(params)?;
                let (changed, mut texts) = (change.text_document, change.content_changes);
                match texts.pop() {
                    Some(last) if last.range.is_none() => {
                        self.set(Document::new(changed.uri, changed.version, &last.text))
                    }
                    _ => Err(io::Error::new(io::ErrorKind::InvalidData, "it lacks the whole text")),
                }
            }
            DidCloseTextDocument::METHOD => {
                let closed = read::<DidCloseTextDocument>(params)?.text_document;
                source_path(&closed.uri).map_or(Ok(()), |path| self.close(&path))
            }
            DidSaveTextDocument::METHOD => {
                // The text is known already. But without a watcher, other files may have changed.
                if !self.client.watches_files && self.changed.is_empty() {
                    let saved = read::<DidSaveTextDocument>(params)?.text_document;
                    self.analyse_again(source_path(&saved.uri));
                }
                Ok(())
            }
            DidChangeWatchedFiles::METHOD => {
                let changes = read::<DidChangeWatchedFiles>(params)?.changes;
                let mut paths = changes.iter().filter_map(|it| uri::path_of(it.uri.as_str()));
                paths.try_for_each(|path| self.change_on_disk(&path))
            }
            _ => Ok(()),
        }
    }

    fn set(&mut self, document: Document) -> io::Result<()> {
        let Some(path) = source_path(&document.uri) else { return Ok(()) };
        self.documents.insert(path.clone(), document);
        self.forget(&path)?;
        self.analyse_again([path]);
        Ok(())
    }

    /// Any open document may import it. If it imports one of those, it gets diagnostics again.
    fn change_on_disk(&mut self, path: &Path) -> io::Result<()> {
        if self.documents.contains_key(path) {
            return Ok(());
        }
        self.analyse_again(self.documents.keys().cloned().collect::<Vec<_>>());
        if self.published.contains_key(path) { self.withdraw(path) } else { Ok(()) }
    }

    /// Its importers get its text from disk again. With the last document, all diagnostics go.
    fn close(&mut self, path: &Path) -> io::Result<()> {
        self.withdraw(path)?;
        self.documents.remove(path);
        self.forget(path)?;
        self.analyse_again([path.to_owned()]);
        if self.documents.is_empty() {
            self.changed.clear();
            for path in self.published.keys().cloned().collect::<Vec<_>>() {
                self.withdraw(&path)?;
            }
        }
        Ok(())
    }
}

fn read<N: Kind>(params: Value) -> serde_json::Result<N::Params> {
    serde_json::from_value(params)
}

/// `None` unless it is a Curry source in a file.
fn source_path(uri: &Uri) -> Option<PathBuf> {
    let path = uri::path_of(uri.as_str())?;
    let extension = path.extension()?.to_ascii_lowercase();
    if extension == "curry" || extension == "lcurry" { Some(path) } else { None }
}
