//! Finding and reading the model file.

use std::fs;

use integrated_code::Model;

use crate::ZOO;

#[test]
fn the_nearest_folder_with_a_model_must_have_only_one() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    let source = root.join("src/Model/Queries.curry");
    fs::create_dir_all(source.parent().unwrap()).unwrap();
    assert!(Model::find(&source, None).unwrap_err().contains("no file *_SQLCode.info"));

    for name in ["A_SQLCode.info", "src/B_SQLCode.info", "src/Model/other"] {
        fs::write(root.join(name), "").unwrap();
    }
    assert_eq!(Model::find(&source, None), Ok(root.join("src/B_SQLCode.info")));
    assert_eq!(Model::find(&source, Some("other")), Ok(root.join("src/Model/other")));
    assert_eq!(Model::find(&source, Some("gone")), Err("there is no model file gone".into()));

    fs::write(root.join("src/C_SQLCode.info"), "").unwrap();
    let error = Model::find(&source, None).unwrap_err();
    assert!(error.ends_with("several model files: B_SQLCode.info, C_SQLCode.info"), "{error}");
}

#[test]
fn a_damaged_model_is_refused_at_the_damage() {
    assert!(Model::parse(&format!("(Info.{ZOO})")).is_ok());
    for (whole, damaged, place, expected) in [
        ("OnetoN", "OneToN", "OneToN", "`OnetoN` or `NtoOne` or `MtoN`"),
        ("\"Zoo\"", "\"Zoo; x\"", "\"Zoo; x\"", "the name of a module"),
        ("\"Depth\"", "\"Depth)\"", "\"Depth)\"", "a name"),
        ("pondDepth", "pondWidth", "\"Depth\"", "`pondDepth` in the lists"),
        (",True)", ",1)", "1", "a string, list, tuple or constructor"),
        ("\"int\")]", "\"int\")", "", "`,` or `]`"),
    ] {
        let text = ZOO.replacen(whole, damaged, 1);
        let error = Model::parse(&text).unwrap_err();
        assert_eq!(&text[error.range.clone()], place, "{error:?}");
        assert!(error.text.starts_with(&format!("expected {expected}")), "{error:?}");
    }
}
