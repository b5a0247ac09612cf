//! The command line: one module for each command, each printing a report of `grammar-core`.

mod args;
mod check;
mod completions;
mod console;
mod demo;
mod excerpt;
mod explain;
mod export;
mod fmt;
mod generate;
mod grammar;
mod input;
mod parse;
mod pictures;
mod readings;
mod test;
mod text;

use std::process::ExitCode;

use clap::Parser;

use args::Command;
use console::Console;

pub(crate) fn run() -> ExitCode {
    match Command::parse() {
        Command::Lsp {
            client_process_id, ..
        } => crate::lsp::run(client_process_id),
        Command::Demo => demo::run(),
        Command::Check(args) => Console::run(|console| check::run(&args, console)),
        Command::Completions { shell } => Console::run(|console| completions::run(shell, console)),
        Command::Explain(args) => Console::run(|console| explain::run(&args, console)),
        Command::Export(args) => Console::run(|console| export::run(&args, console)),
        Command::Fmt(args) => Console::run(|console| fmt::run(&args, console)),
        Command::Generate(args) => Console::run(|console| generate::run(&args, console)),
        Command::Parse(args) => Console::run(|console| parse::run(&args, console)),
        Command::Test(args) => Console::run(|console| test::run(&args, console)),
    }
}
