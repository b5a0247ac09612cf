//! Reads, analyses and parses with phrase-structure grammars.
//!
//! Start from [`Document`]. This crate touches no files and knows nothing of editors.
//!
//! ```
//! use grammar_core::{Cancel, CheckOptions, Code, Document, NoImports, ParseOptions, Source};
//!
//! let text = "
//!     S -> NP 'barks'
//!     NP -> 'Rex' | NP 'too'
//! ";
//! // The ending of the name chooses the notation: here NLTK's.
//! let document = Document::read(Source::new("dog.cfg", text), &NoImports);
//! let cancel = Cancel::default();
//!
//! let report = document.check(&CheckOptions::default(), &cancel).unwrap();
//! assert_eq!(report.diagnostics[0].code, Code::LeftRecursion);
//!
//! let mut parser = document.parser(&ParseOptions::default()).unwrap();
//! let parse = parser.parse("Rex too barks", &cancel).unwrap();
//! assert_eq!(parse.count, "1");
//! assert_eq!(parse.readings[0].tree.as_deref(), Some("(S (NP (NP Rex) too) barks)"));
//! ```
//!
#![doc = include_str!("terms.md")]

mod base;
mod diagnostics;
mod document;
mod export;
mod facts;
mod features;
mod ide;
mod model;
mod notation;
mod parse;
mod readers;
mod report;
mod search;
#[cfg(test)]
mod testing;
mod tree;

pub use base::cancel::{Cancel, Cancelled};
pub use base::edit::Edit;
pub use base::limits::RequestError;
pub use base::source::{FileId, Importer, MAX_GRAMMAR_BYTES, NoImports, Position, Source, Span};
pub use diagnostics::CheckOptions;
pub use diagnostics::fixes::{Fix, sample::BadSample};
pub use diagnostics::{Code, Diagnostic, Related, Severity, Total};
pub use document::UnknownCategory;
pub use document::{Document, languages};
pub use export::{Export, ExportOptions, Format};
pub use facts::recursion::Class;
pub use ide::{
    Completion, CompletionKind, Completions, Definition, Fold, Hint, Occurrence, RenameError, Role,
};
pub use notation::encoding::decode;
pub use notation::format::FormatError;
pub use notation::registry::Language;
pub use parse::failure::{Clash, Failure, Piece};
pub use report::check::CheckReport;
pub use report::explain::{ExplainReport, Hover};
pub use report::fixes::NewSample;
pub use report::format::{FormattedFile, format_file};
pub use report::generate::{GenerateOptions, GenerateReport, Sentences};
pub use report::parse::model::Model;
pub use report::parse::{
    Binding, Choice, Draw, DrawnNode, DrawnProduction, Engine, Input, ParseOptions, ParseReport,
    Parser, Reading, Structure, TraceCell, View,
};
pub use report::samples::{SampleResult, TestReport};
pub use search::ambiguity::{Effort, Verdict};
pub use tree::drawing::{Cell, Matrix, MatrixRow, MatrixValue};
