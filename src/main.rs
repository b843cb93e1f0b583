//! The `tillroll` command.

fn main() -> std::process::ExitCode {
    tillroll::run_command_line()
}
