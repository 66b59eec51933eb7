//! Literals, damaged files and very deep ones.

use flatcurry_parse::{Float, Format, read, typecheck, write};

fn with_body(body: &str) -> String {
    format!(r#"Prog "M" [] [] [Func ("M","f") 0 Public (TVar 0) (Rule [] ({body}))] []"#)
}

fn rewritten(text: &str) -> String {
    let (module, format) = read(text.as_bytes()).expect("the text is valid");
    write(&module, format).expect("it has the types of its own format")
}

fn error(text: &str) -> String {
    read(text.as_bytes()).expect_err("the text is damaged").to_string()
}

#[test]
fn literals_are_written_as_the_front_end_writes_them() {
    for (given, expected) in [
        ("Intc -1", "Intc (-1)"),
        ("Intc (-9223372036854775809)", "Intc (-9223372036854775809)"),
        ("Floatc 0.01", "Floatc 1.0e-2"),
        ("Floatc 1.0e+22", "Floatc 1.0e22"),
        ("Floatc 12345678.0", "Floatc 1.2345678e7"),
        ("Floatc (-Infinity)", "Floatc (-Infinity)"),
        ("Floatc (-0.0)", "Floatc (-0.0)"),
        (r"Charc '\00'", r"Charc '\NUL'"),
        (r"Charc '\14'", r"Charc '\SO'"),
        (r"Charc '\SOH'", r"Charc '\SOH'"),
        (r"Charc '\127'", r"Charc '\DEL'"),
        (r"Charc '\55296'", r"Charc '\55296'"),
        ("Charc 'ä'", r"Charc '\228'"),
    ] {
        let literal = |text| with_body(&format!("Lit ({text})"));
        assert_eq!(rewritten(&literal(given)), literal(expected));
    }
}

#[test]
fn escapes_in_names_survive() {
    let text = with_body(r#"Comb FuncCall ("M","\228\&1\SO\&H\SOH'\")\\") []"#);
    assert_eq!(rewritten(&text), text);
    assert_eq!(
        read(text.as_bytes()).unwrap().0.to_string().matches("ä1\x0eH\x01'\")\\").count(),
        1
    );
}

#[test]
fn operators_synonyms_and_externals_round_trip() {
    let text = concat!(
        r#"Prog "M" [] [TypeSyn ("M","S") Private [(0,KArrow (KArrow KStar KStar) KStar)] (TVar 0)] "#,
        r#"[Func ("M","+") 2 Public (TVar 0) (External "M.+")] [Op ("M","+") InfixlOp 6]"#
    );
    assert_eq!(rewritten(&format!("{{- a comment -}}\n{text}\n")), text);
    let interface = write(&read(text.as_bytes()).unwrap().0, Format::Interface).unwrap();
    assert_eq!(interface, text.replace(r#"External "M.+""#, "Rule [] (Var 0)"));
}

#[test]
fn floats_get_the_front_ends_digits() {
    for (value, expected) in [
        (0.1, "0.1"),
        (0.099, "9.9e-2"),
        (100.0, "100.0"),
        (9999999.0, "9999999.0"),
        (1e7, "1.0e7"),
        (1e23, "9.999999999999999e22"),
        (5e-324, "5.0e-324"),
        (f64::MAX, "1.7976931348623157e308"),
        (f64::NAN, "NaN"),
    ] {
        assert_eq!(Float::new(value).to_string(), expected);
    }
    let mut random = fastrand::Rng::with_seed(1);
    for value in (0..500).map(|_| f64::from_bits(random.u64(..))).filter(|v| v.is_finite()) {
        assert_eq!(Float::new(value).to_string().parse(), Ok(value));
    }
}

#[test]
fn a_damaged_file_gets_its_offset_and_what_was_expected() {
    let errors = [
        String::new(),
        "module M where".into(),
        r#"Prog "M"#.into(),
        r#"Prog "M" [] [] [] [] []"#.into(),
        r#"Prog "M" [] [Type ("M","T") Public [] [Cons ("M","C") 1 Public []]] [] []"#.into(),
        with_body("Var 99999999999"),
        with_body("AVar (TVar 0) 1"),
        with_body(r"Lit (Charc '\q')"),
        with_body("Or (Var 1 (Var 2)"),
        with_body("Free [1] (Free [(2,TVar 0)] (Var 1))"),
        with_body(&format!("Typed (Var 1) ({})", "ForallType [] ".repeat(3000))),
    ];
    insta::assert_snapshot!(
        errors.map(|text| format!("{text:.100}\n  {}\n", error(&text))).concat()
    );
}

#[test]
fn every_truncation_is_an_error_within_the_file() {
    let text = include_bytes!("samples/3.1.0/Tour.fcy");
    for end in (0..text.len()).step_by(37) {
        assert!(read(&text[..end]).unwrap_err().offset <= end);
    }
}

#[test]
fn a_format_that_needs_types_refuses_a_module_without() {
    let (module, _) = read(with_body("Free [1] (Var 1)").as_bytes()).unwrap();
    for format in [Format::TypedLocals, Format::Typed, Format::Annotated] {
        assert_eq!(write(&module, format).unwrap_err().function.name, "f");
    }
}

#[test]
fn a_string_of_100_000_characters_overflows_no_stack() {
    const LENGTH: usize = 100_000;
    let (char, string) = (r#"TCons ("Prelude","Char") []"#, r#"TCons ("Prelude","[]") [CHAR]"#);
    let expand = |text: &str| text.replace("STRING", string).replace("CHAR", char);
    let cons = expand(concat!(
        r#"AComb (STRING) ConsCall (("Prelude",":"),FuncType (CHAR) (FuncType (STRING) (STRING))) "#,
        "[ALit (CHAR) (Charc 'x'),"
    ));
    let text = [
        expand(r#"AProg "M" [] [] [AFunc ("M","f") 0 Public (STRING) (ARule (STRING) [] ("#),
        cons.repeat(LENGTH),
        expand(r#"AComb (STRING) ConsCall (("Prelude","[]"),STRING) []"#),
        "]".repeat(LENGTH),
        "))] []".into(),
    ]
    .concat();

    let (module, format) = read(text.as_bytes()).unwrap();
    assert!(write(&module, format).unwrap() == text);
    assert!(module.clone() == module);
    assert!(module.to_string().contains(&"x".repeat(LENGTH)));
    let (prelude, _) = read(include_bytes!("typed/Prelude.tafcy")).unwrap();
    assert_eq!(typecheck(&module, &[&prelude]), Ok(()));
}
