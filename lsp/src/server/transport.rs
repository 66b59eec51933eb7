//! Messages on a stream. The reader of `lsp_server` stops at a malformed one, and this goes on.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LENGTH: &str = "content-length:";
/// Several times the largest source. A greater length is taken for a damaged header.
const MOST_BYTES: u64 = 64 << 20;

/// Input that is no message.
pub(super) struct Malformed {
    code: ErrorCode,
    cause: String,
    /// Null if it is not known.
    id: Value,
}

/// `None` at the end of the input. All that comes before a header with a length is skipped.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        if input.take(MOST_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of a body is in the line of the next header.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse::<u64>().ok().filter(|length| *length <= MOST_BYTES);
        } else if let Some(length) = length
            && line.trim().is_empty()
        {
            break length;
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(parse(&body)))
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let malformed = |code, cause: String, id| Malformed { code, cause, id };
    let value: Value = serde_json::from_slice(body)
        .map_err(|cause| malformed(ErrorCode::ParseError, cause.to_string(), Value::Null))?;
    let id = value.get("id").cloned().unwrap_or_default();
    serde_json::from_value(value)
        .map_err(|_| malformed(ErrorCode::InvalidRequest, "this is no JSON-RPC message".into(), id))
}

impl Malformed {
    /// A `Response` of `lsp_server` cannot have a null for its id.
    pub(super) fn answer(self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.cause});
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}
