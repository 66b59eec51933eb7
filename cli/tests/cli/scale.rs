//! Large code gives formulas that grow in proportion to it.

use driver::{Session, Verdict};

use crate::support::settings;

/// The bytes of all scripts for a module whose obligations must all be proved.
fn formula_size(source: &str) -> usize {
    let mut settings = settings();
    settings.inspect = true;
    let session = Session::new(settings).unwrap();
    let mut compilation =
        session.compile(&session.project_of_texts(&[("M", source)]).unwrap()).unwrap();
    let size = compilation.scripts().unwrap().iter().map(|(_, script)| script.len()).sum();
    let report = compilation.report().unwrap();
    assert!(report.obligations().count() > 0);
    assert!(report.obligations().all(|it| it.verdict == Verdict::Proved), "{report:#?}");
    size
}

fn check(size: usize, source: impl Fn(usize) -> String) {
    let [tenth, whole] = [size / 10, size].map(|size| formula_size(&source(size)));
    assert!(whole <= 20 * tenth, "ten times the code takes {whole} bytes instead of {tenth}");
}

#[test]
fn forty_ifs_in_a_row() {
    check(40, |size| {
        let step = |i| format!("    x{} = if x{i} > {i} then x{i} - 1 else x{i} + 2\n", i + 1);
        let steps: String = (0..size).map(step).collect();
        format!(
            "f'pre :: Int -> Bool\nf'pre n = n >= 0\nf'post :: Int -> Int -> Bool\nf'post _ r = r >= 0\n\
             f :: Int -> Int\nf x0 = x{size}\n  where\n{steps}"
        )
    });
}

#[test]
fn a_type_of_two_hundred_constructors() {
    check(200, |size| {
        let constructors: Vec<_> = (0..size).map(|i| format!("C{i}")).collect();
        let rules: String = (0..size).map(|i| format!("f C{i} = {i}\n")).collect();
        format!(
            "data T = {}\nf'post :: T -> Int -> Bool\nf'post _ r = r >= 0\nf :: T -> Int\n{rules}",
            constructors.join(" | ")
        )
    });
}

#[test]
fn a_literal_of_two_thousand_elements() {
    check(2000, |size| {
        format!(
            "first'pre :: [Int] -> Bool\nfirst'pre xs = not (null xs)\nfirst :: [Int] -> Int\n\
             first (x : _) = x\nmain :: Int\nmain = first {:?}\n",
            (0..size).collect::<Vec<_>>()
        )
    });
}
