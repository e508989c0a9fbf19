fn main() -> std::process::ExitCode {
    graphfd::run_command_line()
}
