//! Reads, analyses and parses with phrase-structure grammars.
//!
//! Start from [`Document`]. This crate touches no files and knows nothing of editors.

mod analysis;
mod cancel;
mod diagnostics;
mod document;
mod edit;
mod engine;
mod export;
mod generate;
mod grammar;
mod ids;
mod meaning;
mod models;
mod partition;
mod prose;
mod report;
mod source;
mod syntax;
#[cfg(test)]
mod testing;
mod tree;

pub use analysis::failure::{Failure, Piece};
pub use analysis::{ambiguity::Effort, ambiguity::Verdict, recursion::Class};
pub use cancel::{Cancel, Cancelled};
pub use diagnostics::fixes::{Fix, sample::BadSample};
pub use diagnostics::{Code, Diagnostic, Related, Severity, Total};
pub use document::Document;
pub use edit::Edit;
pub use report::check::{CheckOptions, CheckReport};
pub use report::editing::{
    Completion, CompletionKind, Completions, Definition, Fold, Hint, Occurrence, RenameError, Role,
};
pub use report::explain::{ExplainReport, Hover, UnknownCategory};
pub use report::export::{Export, ExportOptions, Format};
pub use report::fixes::NewSample;
pub use report::format::{FormatError, FormattedFile, format_file};
pub use report::generate::{GenerateOptions, GenerateReport, Sentences};
pub use report::parse::model::Model;
pub use report::parse::{
    Binding, Choice, Draw, DrawnNode, DrawnProduction, Engine, Input, ParseOptions, ParseReport,
    Parser, Reading, RequestError, Structure, TraceCell, View,
};
pub use report::samples::{SampleResult, TestReport};
pub use source::{FileId, Importer, MAX_GRAMMAR_BYTES, NoImports, Position, Source, Span, decode};
pub use tree::drawing::Cell;
