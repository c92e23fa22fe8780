fn main() -> std::process::ExitCode {
    while_lsp::run()
}
