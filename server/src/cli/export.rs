//! `paratax export`.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::Path;

use grammar_core::{Cancel, Document, Export, ExportOptions};
use indicatif::{HumanCount, ProgressBar};

use super::args::{ExportArgs, Format};
use super::console::{Console, Stop};
use super::grammar;
use super::text::printable;

pub(super) fn run(args: &ExportArgs, console: &mut Console) -> Result<(), Stop> {
    if args.symbols.is_some() && args.to != grammar_core::Format::Att {
        return Err(Stop::Refused(
            "only `--to att` has a table for `--symbols` to write".into(),
        ));
    }
    let document = grammar::open_and_warn(&args.file, console)?;
    if let Some(path) = &args.symbols {
        spare_the_grammar(&document, path)?;
    }
    let export = export(&document, args)?;
    if let Some((path, table)) = args.symbols.as_ref().zip(export.symbols.as_ref()) {
        fs::write(path, table)
            .map_err(|why| Stop::Refused(format!("cannot write {}: {why}", path.display())))?;
    }
    if args.format == Format::Json {
        return Ok(console.json(&export)?);
    }
    if io::stdout().is_terminal() {
        write!(console, "{}", printable(&export.text))?;
    } else {
        write!(console, "{}", export.text)?;
    }
    let warning = export.warning.as_deref().unwrap_or_default();
    let note = export.note.strip_suffix(warning).unwrap_or(&export.note);
    if !note.is_empty() {
        console.note(note.trim_end());
    }
    if !warning.is_empty() {
        console.warn(warning);
    }
    Ok(())
}

fn export(document: &Document, args: &ExportArgs) -> Result<Export, Stop> {
    let mut options = ExportOptions::default();
    options.bound = args.bound;
    options.depth = args.depth;
    options.max_states = args.max_states;
    // It draws nothing unless standard error is a terminal.
    let spinner = ProgressBar::new_spinner();
    let progress = |built: usize| {
        spinner.set_message(format!("{} states built", HumanCount(built as u64)));
    };
    let export = document.export(args.to, &options, &Cancel::default(), &progress);
    spinner.finish_and_clear();
    export.map_err(|why| Stop::Refused(why.to_string()))
}

/// Refuses to write the table over a file of the grammar.
fn spare_the_grammar(document: &Document, symbols: &Path) -> Result<(), Stop> {
    let Ok(target) = fs::canonicalize(symbols) else {
        return Ok(());
    };
    let is_target = |name: &str| fs::canonicalize(name).is_ok_and(|real| real == target);
    if document
        .sources()
        .any(|(_, source)| is_target(source.name()))
    {
        return Err(Stop::Refused(format!(
            "`--symbols` would overwrite {}, which is part of the grammar",
            symbols.display()
        )));
    }
    Ok(())
}
