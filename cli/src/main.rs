//! The `isomac` command.

fn main() -> std::process::ExitCode {
    isomac_cli::run(std::env::args_os()).into()
}
