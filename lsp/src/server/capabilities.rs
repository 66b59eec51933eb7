//! What the client can do, and what the server offers it.

use lsp_types::{
    CodeActionKind, CodeActionOptions, CodeLensOptions, InitializeResult, OneOf,
    ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::Value;

#[derive(Clone, Copy)]
pub(super) struct Client {
    /// Marks are inlay hints if it has those, and else code lenses.
    has_inlay_hints: bool,
    /// It can be told to ask for the marks again.
    pub(super) refreshes_marks: bool,
    pub(super) watches_files: bool,
}

impl Client {
    /// Reads just what it needs of the parameters of `initialize`, so nothing else can be at fault.
    pub(super) fn of(parameters: &Value) -> Client {
        let has = |path: &str| {
            let capability = parameters["capabilities"].pointer(path);
            !matches!(capability, None | Some(Value::Null | Value::Bool(false)))
        };
        let has_inlay_hints = has("/textDocument/inlayHint");
        let mark = if has_inlay_hints { "inlayHint" } else { "codeLens" };
        Client {
            has_inlay_hints,
            refreshes_marks: has(&format!("/workspace/{mark}/refreshSupport")),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }

    pub(super) fn refresh_method(self) -> &'static str {
        if self.has_inlay_hints {
            "workspace/inlayHint/refresh"
        } else {
            "workspace/codeLens/refresh"
        }
    }

    pub(super) fn offer(self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::FULL),
            save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
            ..TextDocumentSyncOptions::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]),
            ..CodeActionOptions::default()
        };
        let mut capabilities = ServerCapabilities {
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            code_action_provider: Some(actions.into()),
            ..ServerCapabilities::default()
        };
        if self.has_inlay_hints {
            capabilities.inlay_hint_provider = Some(OneOf::Left(true));
        } else {
            capabilities.code_lens_provider = Some(CodeLensOptions { resolve_provider: None });
        }
        let version = Some(env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name: "curry-pact".into(), version });
        InitializeResult { capabilities, server_info }
    }
}
