//! Each file in `cases` beside its normal form and the analyses' results.

use flatcurry_parse::{Module, QName, Visibility};
use normalize::{CallGraph, Demand, Determinism, Options, Program};

fn normalized(source: &str) -> Program {
    let compiled = kics2_bridge::flatcurry_of(&[source]).expect("the case compiles");
    let libraries = compiled.libraries.iter().map(|module| &**module);
    let modules: Vec<&Module> = libraries.chain(&compiled.sources).collect();
    let functions = compiled.sources[0].functions.iter();
    let exported = functions
        .filter(|it| it.visibility == Visibility::Public && !it.name.name.starts_with('_'));
    let roots: Vec<QName> = exported.map(|function| function.name).collect();
    Program::build(&modules, &roots, &Options::default()).expect("the case links")
}

fn check(source: &str) -> String {
    let program = normalized(source);
    let graph = CallGraph::new(&program);
    let (demand, determinism) = (Demand::new(&program, &graph), Determinism::new(&program, &graph));
    let mut text = format!("{source}\n----- normal form\n");
    for (id, _) in program.functions() {
        let kind = if determinism.of(id) { "deterministic" } else { "may choose" };
        text +=
            &format!("\n-- {kind}, demands {:?}\n{}\n", demand.of(id), program.function_text(id));
    }
    text
}

#[test]
#[allow(clippy::disallowed_methods, reason = "the cases are files")]
fn cases() {
    insta::glob!("cases/*.curry", |path| {
        insta::assert_snapshot!(check(&std::fs::read_to_string(path).unwrap()));
    });
}

#[test]
fn recursion_that_grows_its_arguments_has_few_instances() {
    let program = normalized(
        "data Nest a = Flat a | Deep (Nest (a, a))\n\
         same :: Eq a => Nest a -> Bool\n\
         same (Flat x) = x == x\n\
         same (Deep n) = same n\n\
         count :: (Int -> Int) -> Int -> Int\n\
         count k n | n == 0 = k 0\n\
         \x20         | even n = count (k . (+ 1)) (n - 1)\n\
         \x20         | otherwise = count (\\x -> k (2 * x)) (n - 1)\n\
         main :: (Bool, Int)\n\
         main = (same (Deep (Flat (True, False))), count id 9)\n",
    );
    assert!(program.functions().len() < 300, "{} functions", program.functions().len());
}
