//! The `paratax` binary: a command line and a language server over `grammar-core`.

mod cli;
mod files;
mod lsp;

/// An edit makes and frees many small values, on several threads.
#[cfg(not(all(windows, target_env = "gnu")))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::run()
}
