//! cvc5 finds no model for any script behind a proof of the written cases.

use std::collections::BTreeMap;
use std::path::Path;

use driver::solver::Answer;

#[test]
fn cvc5_agrees_with_every_proof() {
    if !difftest::has_cvc5() {
        return eprintln!("skipped: cvc5 is not installed");
    }
    let session = super::session(|settings| settings.inspect = true);
    // By their text, since many programs need the same lemmas.
    let mut proofs = BTreeMap::new();
    for folder in ["paper", "sound", "reach"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases").join(folder);
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|it| it == "curry")) {
            let mut compilation = session.compile(&session.project(&path).unwrap()).unwrap();
            let scripts = compilation.verify().unwrap().scripts().iter();
            let scripts = scripts.filter(|script| script.answer == Answer::Proved);
            proofs.extend(scripts.map(|script| (script.text.clone(), script.name.clone())));
        }
    }
    let proofs: Vec<(&str, &str)> = proofs.iter().map(|(text, name)| (&**name, &**text)).collect();
    let confirmed = difftest::replay(&proofs).unwrap_or_else(|wrong| panic!("{wrong}"));
    println!("cvc5 confirms {confirmed} of {} scripts, and gives up on the rest", proofs.len());
    assert!(proofs.len() > 100 && confirmed * 10 >= proofs.len() * 9);
}
