//! The `konform` command.

fn main() -> std::process::ExitCode {
    konform::Harness::new().main()
}
