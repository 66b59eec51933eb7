//! The pretty printer, on one of each construct.

#[test]
fn the_tour() {
    let (module, _) = flatcurry_parse::read(include_bytes!("samples/3.1.0/Tour.afcy")).unwrap();
    let source = include_str!("samples/Tour.curry");
    insta::assert_snapshot!(format!("{source}\n-- FlatCurry --\n\n{module}"));
}
