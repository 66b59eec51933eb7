//! Files as people save them.

use contracts_transform::{MAX_SOURCE_BYTES, Request, Severity, Source, transform};

use crate::quote;

const TEXT: &str = "-- Größe in €\nf'pre s = s /= \"é\"\nf s = s\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_encoding_gives_the_same_text() {
    let marked = format!("\u{feff}{}", TEXT.replace('\n', "\r\n"));
    for (name, bytes) in [
        ("BOM and CRLF", marked.clone().into_bytes()),
        ("CR", TEXT.replace('\n', "\r").into_bytes()),
        ("Ctrl-Z", format!("{TEXT}\u{1a}").into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(TEXT, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(TEXT, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
    ] {
        assert_eq!(Source::decode(&bytes, false).unwrap().text(), TEXT, "{name}");
    }
}

#[test]
fn latin1_is_read_with_a_warning_and_written_back() {
    let bytes = b"-- Gr\xF6\xDFe in \x80\r\nf'pre s = s /= \"\xE9\"\r\nf s = s\r\n";
    let source = Source::decode(bytes, false).unwrap();
    assert_eq!(source.text(), TEXT);
    assert_eq!(source.encode("ö€"), b"\xF6\x80");
    let warning = transform(&Request::new("M", &source)).unwrap().diagnostics.remove(0);
    assert_eq!(warning.severity, Severity::Warning);
    assert_eq!(quote(TEXT, warning.span.unwrap()), "1:6 `ö`");
}

#[test]
fn what_is_no_text_is_refused_with_its_cause() {
    let mut cut = utf16(&format!("\u{feff}{TEXT}"), u16::to_le_bytes);
    cut.pop();
    for (bytes, cause) in [
        (cut, "UTF-16, but damaged or cut short in line 3"),
        (b"f = 1\n\0\0\0".to_vec(), "line 2 holds a NUL byte"),
        (vec![b' '; MAX_SOURCE_BYTES + 1], "the limit for a module is 8 MiB"),
    ] {
        let error = Source::decode(&bytes, false).unwrap_err();
        assert!(error.message.contains(cause), "{}", error.message);
    }
}

#[test]
fn literate_source_keeps_its_places() {
    for text in [
        "Prosa: ä f'post\n\n> f'pre n = n > 0\n> f n = n\n",
        "Prosa: ä f'post\n\\begin{code}\n  f'pre n = n > 0\n  f n = n\n\\end{code}\nf n = 1",
    ] {
        let source = Source::decode(text.as_bytes(), true).unwrap();
        let checked = transform(&Request::new("M", &source)).unwrap();
        assert_eq!(quote(text, checked.operations[1].span), "4:3 `f`");
        assert_eq!(checked.operations[1].contracts.len(), 1);
        assert_eq!(checked.text.lines().nth(3), Some("  f'pact'body n = n"));
    }
}
