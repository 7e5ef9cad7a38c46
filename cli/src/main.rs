fn main() -> std::process::ExitCode {
    tftgen::commands::main()
}
