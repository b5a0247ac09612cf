//! Drives the real `paratax lsp` over standard input and output.

mod abilities;
mod annotations;
mod check;
mod completion;
mod demo;
mod diagnostics;
mod editor;
mod endurance;
mod examples;
mod export;
mod fixes;
mod generate;
mod hover;
mod imports;
mod lenses;
mod marked;
mod navigation;
mod parse;
mod prefixes;
mod rename;
mod samples;
mod settings;
mod sync;
mod traps;
