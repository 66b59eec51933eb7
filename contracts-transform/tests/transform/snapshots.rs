//! Each file of `sources` with its checked text, and each of `errors` with its messages.

use contracts_transform::Request;

use crate::{describe, read, transformed};

#[test]
fn checked_source() {
    insta::glob!("sources/*.curry", |path| {
        let text = read(path);
        let options = |request: &mut Request| {
            request.marks = false;
            request.shows_values = path.ends_with("Showing.curry");
        };
        let checked = transformed(&text, options).unwrap();
        let remarks = describe(&text, &checked.diagnostics);
        insta::assert_snapshot!(format!(
            "{text}\n===== checked =====\n{}\n{remarks}",
            checked.text
        ));

        for (before, after) in text.lines().zip(checked.text.lines()) {
            let comment = before.find("-- ").map_or("", |start| &before[start..]);
            assert!(after.ends_with(comment), "`{before}` has left its line");
        }
        let options = |request: &mut Request| request.for_currypp = true;
        let once = transformed(&text, options).unwrap().text;
        assert_eq!(transformed(&once, options).unwrap().text, once, "a second run changes nothing");
    });
}

#[test]
fn messages() {
    insta::glob!("errors/*.curry", |path| {
        let text = read(path);
        let diagnostics = match transformed(&text, |_| {}) {
            Ok(checked) => checked.diagnostics.into_iter().chain(checked.unparsed).collect(),
            Err(errors) => errors,
        };
        insta::assert_snapshot!(format!(
            "{text}\n===== messages =====\n{}",
            describe(&text, &diagnostics)
        ));
    });
}
