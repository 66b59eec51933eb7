fn main() -> std::process::ExitCode {
    curry_pact::main()
}
