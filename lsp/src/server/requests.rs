//! Requests about a document. Those for marks wait until the marks are known.

use std::io;
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Request, RequestId, Response};
use lsp_types::request::{
    CodeActionRequest, CodeLensRequest, HoverRequest, InlayHintRequest, Request as _,
};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Server, answers};
use crate::findings::Stage;
use crate::uri;

impl Server<'_> {
    pub(super) fn request(&mut self, request: Request) -> io::Result<()> {
        let is_for_marks =
            [InlayHintRequest::METHOD, CodeLensRequest::METHOD].contains(&&*request.method);
        if is_for_marks && document_of(&request).is_some_and(|path| self.marks_are_coming(&path)) {
            self.waiting.push(request);
            return Ok(());
        }
        let id = request.id.clone();
        self.send(match self.answer(&request) {
            Ok(Some(result)) => Response::new_ok(id, result),
            Ok(None) => {
                let message = format!("`{}` is not supported", request.method);
                Response::new_err(id, ErrorCode::MethodNotFound as i32, message)
            }
            Err(cause) => Response::new_err(id, ErrorCode::InvalidParams as i32, cause.to_string()),
        })
    }

    /// Answers each waiting request that can be answered by now.
    pub(super) fn answer_waiting(&mut self) -> io::Result<()> {
        std::mem::take(&mut self.waiting).into_iter().try_for_each(|it| self.request(it))
    }

    pub(super) fn cancel_request(&mut self, id: &RequestId) -> io::Result<()> {
        self.refuse_waiting(|it| it.id == *id, ErrorCode::RequestCanceled, "it was cancelled")
    }

    /// Drops what was known or asked about an earlier text of a document.
    pub(super) fn forget(&mut self, path: &Path) -> io::Result<()> {
        self.findings.remove(path);
        let is_about_it = |request: &Request| document_of(request).is_some_and(|it| it == path);
        self.refuse_waiting(is_about_it, ErrorCode::ContentModified, "the document has changed")
    }

    pub(super) fn refuse_waiting(
        &mut self,
        is_refused: impl Fn(&Request) -> bool,
        code: ErrorCode,
        cause: &str,
    ) -> io::Result<()> {
        let refused: Vec<_> = self.waiting.extract_if(.., |it| is_refused(it)).collect();
        for request in refused {
            self.send(Response::new_err(request.id, code as i32, cause.into()))?;
        }
        Ok(())
    }

    /// A client that cannot be told to ask again has to get the last word.
    fn marks_are_coming(&self, path: &Path) -> bool {
        let is_known = match self.findings.get(path).map(|it| it.stage) {
            None | Some(Stage::Compiled) => false,
            Some(Stage::Verified) => self.client.refreshes_marks,
            Some(Stage::Broken | Stage::Complete) => true,
        };
        !is_known && !self.changed.is_empty() && self.documents.contains_key(path)
    }

    /// `None` for an unknown method, and null for a document on which nothing is known.
    fn answer(&self, request: &Request) -> serde_json::Result<Option<Value>> {
        let path = document_of(request).unwrap_or_default();
        let (findings, document) = (self.findings.get(&path), self.documents.get(&path));
        let params = &request.params;
        Ok(Some(match &*request.method {
            HoverRequest::METHOD => {
                let position = Deserialize::deserialize(&params["position"])?;
                json!(findings.and_then(|it| answers::hover(it, position)))
            }
            CodeActionRequest::METHOD => {
                let range = Deserialize::deserialize(&params["range"])?;
                let known = findings.zip(document);
                json!(known.map(|(it, document)| answers::code_actions(it, document, range)))
            }
            InlayHintRequest::METHOD => {
                let range = Deserialize::deserialize(&params["range"])?;
                json!(findings.map(|it| answers::inlay_hints(it, range)))
            }
            CodeLensRequest::METHOD => json!(findings.map(answers::code_lenses)),
            _ => return Ok(None),
        }))
    }
}

fn document_of(request: &Request) -> Option<PathBuf> {
    uri::path_of(request.params["textDocument"]["uri"].as_str()?)
}
