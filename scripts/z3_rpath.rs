//! The build script of each crate whose binaries or tests load libz3.

#[allow(clippy::disallowed_macros, reason = "Cargo reads a build script from its output")]
#[allow(clippy::disallowed_methods, reason = "Cargo gives a build script its input in variables")]
fn main() {
    println!("cargo::rerun-if-env-changed=Z3_LIBRARY_PATH_OVERRIDE");
    // The relocatable archive keeps libz3 in `lib`, beside `bin`.
    println!("cargo::rustc-link-arg=-Wl,-rpath,$ORIGIN/../lib");
    if let Ok(folder) = std::env::var("Z3_LIBRARY_PATH_OVERRIDE") {
        // z3-sys lists pkg-config's folder first, so a system libz3 would win over this one.
        println!("cargo::rustc-link-search=native={folder}");
        println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
    }
}
