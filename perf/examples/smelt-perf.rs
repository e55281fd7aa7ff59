//! The `smelt-perf` command. The root `Cargo.toml` says why it is an example.

fn main() -> std::process::ExitCode {
    smelt_perf::main()
}
