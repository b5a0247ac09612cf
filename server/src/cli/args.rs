//! The commands and their flags. The comments on them are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum};
use grammar_core::{Code, Effort, Engine, ExportOptions, GenerateOptions, ParseOptions, View};
use serde::de::DeserializeOwned;

/// Check, explain and parse with phrase-structure grammars (.psg, NLTK's .cfg, .pcfg and .fcfg, JSGF and .bnf), and with .pidgin rules
#[derive(Parser)]
#[command(
    name = "paratax",
    version,
    after_help = "\
Examples:
  paratax demo
  paratax check english.psg
  paratax explain english.psg NP
  paratax parse english.psg \"The child's friend left.\"
  paratax test english.psg

Exit status:
  0  all is well
  1  check found an error, a sentence has no reading, a sample failed, or fmt --check found a change
  2  bad usage, an unreadable file, or a limit was reached"
)]
pub(super) enum Command {
    /// Show what is wrong with grammars, and where they recur or are ambiguous
    #[command(after_help = "\
Examples:
  paratax check english.psg
  paratax check --deny ambiguous --ambiguity thorough commands.psg
  paratax check --format json *.cfg")]
    Check(CheckArgs),
    /// Explain each production's recursion, affix and readjustment, as hover does
    #[command(after_help = "\
Examples:
  paratax explain english.psg NP
  paratax explain english.psg --format json")]
    Explain(ExplainArgs),
    /// Parse sentences and show their readings
    #[command(after_help = "\
Examples:
  paratax parse english.psg \"The child's friend left.\"
  paratax parse english.psg --start NP --view bracket \"the old dog\"
  paratax parse english.psg --choices \"Alice saw Omar with Mei.\"
  paratax parse agreement.fcfg --features \"the owls hoot\"
  paratax parse english.psg --max-readings 0 --format json < sentences.txt")]
    Parse(ParseArgs),
    /// Check a grammar's samples, or a file of test sentences
    #[command(after_help = "\
Examples:
  paratax test english.psg --coverage
  paratax test atis.cfg atis_sentences.txt")]
    Test(TestArgs),
    /// List a grammar's sentences, shortest first or at random
    #[command(after_help = "\
Examples:
  paratax generate english.psg --count 20
  paratax generate english.psg --start NP
  paratax generate english.psg --random --seed 7 --bound 1 --count 1000")]
    Generate(GenerateArgs),
    /// Write a grammar as a finite-state machine, or in another notation
    #[command(after_help = "\
Examples:
  paratax export english.psg --to att --symbols english.syms > english.att
  paratax export commands.psg --to jsgf --depth 1 > commands.gram
  paratax export english.psg --to nltk > english.cfg")]
    Export(ExportArgs),
    /// Align arrows and even out spaces, in place
    #[command(after_help = "\
Examples:
  paratax fmt english.psg lexicon.cfg
  paratax fmt --check *.psg")]
    Fmt(FmtArgs),
    /// Show diagnostics, a hover and a parse on a built-in English grammar
    Demo,
    /// Print a script that completes commands and options in a shell
    #[command(after_help = "\
Examples:
  paratax completions bash > ~/.local/share/bash-completion/completions/paratax
  paratax completions fish > ~/.config/fish/completions/paratax.fish")]
    Completions { shell: clap_complete::Shell },
    /// Run the language server on standard input and output (editors start this)
    Lsp {
        /// Accepted because some editors pass it; it changes nothing
        #[arg(long)]
        stdio: bool,
        /// The editor's process: the server ends when that is gone
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// For people
    Text,
    /// One object per line
    Json,
}

#[derive(Args)]
pub(super) struct CheckArgs {
    /// The grammars
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// How hard to look for a sentence with two trees
    #[arg(long, value_name = "EFFORT", default_value = "quick", value_parser = choice::<Effort>(&[
        ("off", "Do not look"),
        ("quick", "About 0.3 s of work"),
        ("thorough", "About 5 s of work"),
    ]))]
    pub ambiguity: Effort,
    /// Make a code an error; repeatable
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = code())]
    pub deny: Vec<Code>,
    /// Silence a code; repeatable
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = code())]
    pub allow: Vec<Code>,
    /// Show every flag, and not only the first findings of each code
    #[arg(long)]
    pub all: bool,
    /// How to print the results
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub(super) struct FmtArgs {
    /// The grammars
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Write nothing, and exit with 1 if a file would change
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub(super) struct ExplainArgs {
    /// The grammar
    pub file: PathBuf,
    /// The category to explain [default: all]
    pub category: Option<String>,
    /// How to print the results
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub(super) struct ParseArgs {
    /// The grammar
    pub file: PathBuf,
    /// The sentences, each in quotes [default: each line of standard input]
    #[arg(value_name = "SENTENCE")]
    pub sentences: Vec<String>,
    /// Parse a phrase of this category
    #[arg(long, value_name = "CATEGORY")]
    pub start: Option<String>,
    /// Split only at white space, leaving letter case and punctuation alone
    #[arg(long)]
    pub exact: bool,
    /// Read this view of a tree in place of each sentence
    #[arg(long, value_name = "VIEW", value_parser = choice::<grammar_core::Input>(&[
        ("affixed", "An affixed string, which may stand for several trees"),
        ("tape", "What the transducer wrote"),
        ("coordinate", "Brackets with groups and traces"),
    ]))]
    pub from: Option<grammar_core::Input>,
    /// How to show each reading; repeatable [default: tree, affixed, readjusted, phrasing]
    #[arg(long, value_delimiter = ',', value_parser = choice::<View>(&[
        ("tree", "A drawing"),
        ("bracket", "Penn brackets on one line"),
        ("featured", "Brackets with a feature grammar's full labels, as NLTK prints them"),
        ("affixed", "Each label as a prefix or postfix, with no brackets"),
        ("readjusted", "The tree with its left and right embeddings flattened"),
        ("phrasing", "The words, with | where readjustment breaks them"),
        ("coordinate", "Left and right chains as sisters, with traces"),
        ("tape", "What the transducer wrote"),
        ("svg", "A picture; as the only view, a file to save"),
        ("latex", "A tree for forest; as the only view, a document to compile"),
    ]))]
    pub view: Vec<View>,
    /// Which tree the views tree, svg and latex show
    #[arg(long, value_name = "TREE", default_value = "tree", value_parser = choice::<grammar_core::Draw>(&[
        ("tree", "The reading's own"),
        ("readjusted", "With its left and right embeddings flattened"),
        ("coordinate", "With left and right chains as sisters"),
    ]))]
    pub draw: grammar_core::Draw,
    /// Draw each phrase's features in the views tree, svg and latex
    #[arg(long)]
    pub features: bool,
    /// How many readings to list; 0 only counts them
    #[arg(long, value_name = "N", default_value_t = ParseOptions::default().max_readings)]
    pub max_readings: usize,
    /// List the phrases that some readings have and others lack
    #[arg(long)]
    pub choices: bool,
    /// Keep the readings that have this phrase, such as NP:0-2 for the first two words; repeatable
    #[arg(long, value_name = "LABEL:FROM-TO")]
    pub with: Vec<String>,
    /// Keep the readings that lack this phrase; repeatable
    #[arg(long, value_name = "LABEL:FROM-TO")]
    pub without: Vec<String>,
    /// Which parser to run
    #[arg(long, default_value = "auto", value_parser = choice::<Engine>(&[
        ("auto", "The transducer, guided by the chart if need be, and the chart for what it leaves"),
        ("transducer", "Finite-state: only the readings within the bound"),
        ("chart", "Every reading"),
    ]))]
    pub engine: Engine,
    /// The largest zigzag degree that the transducer takes: how often recursion may change between
    /// left and right [default: the grammar's %bound, or 3]
    #[arg(long, value_name = "N")]
    pub bound: Option<u32>,
    /// The largest coordination degree that the transducer takes [default: any]
    #[arg(long, value_name = "N")]
    pub coordination_bound: Option<u32>,
    /// The most states that the transducer may visit for one sentence
    #[arg(long, value_name = "N", default_value_t = ParseOptions::default().max_states)]
    pub max_states: usize,
    /// Run a model of a reader in place of an engine
    #[arg(long, conflicts_with_all = ["engine", "bound", "coordination_bound"], value_parser = choice::<grammar_core::Model>(&[
        ("augmented", "A finite parser with a store for recursion (Langendoen 1975)"),
        ("incremental", "An interpreter that builds meanings word by word, and no tree (Pulman 1985)"),
    ]))]
    pub model: Option<grammar_core::Model>,
    /// The model's memory: strings in its store, or open uses of one production [default: no limit]
    #[arg(long, value_name = "N", requires = "model")]
    pub limit: Option<u32>,
    /// Show the steps that build each reading
    #[arg(long)]
    pub trace: bool,
    /// How to print the results
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub(super) struct TestArgs {
    /// The grammar
    pub file: PathBuf,
    /// A file of lines such as `2 : words`, `true : words` and `false : words` [default: the
    /// grammar's %ok, %bad and %tree samples]
    pub sentences: Option<PathBuf>,
    /// List the productions that no sample uses
    #[arg(long)]
    pub coverage: bool,
    /// How to print the results
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub(super) struct GenerateArgs {
    /// The grammar
    pub file: PathBuf,
    /// How many sentences to give
    #[arg(long, value_name = "N", default_value_t = GenerateOptions::default().count)]
    pub count: usize,
    /// Draw them by the grammar's weights; otherwise each comes once, shortest first
    #[arg(long)]
    pub random: bool,
    /// With `--random`: the same seed gives the same sentences [default: 0]
    #[arg(long, value_name = "N", requires = "random")]
    pub seed: Option<u64>,
    /// Give phrases of this category
    #[arg(long, value_name = "CATEGORY")]
    pub start: Option<String>,
    /// Give only sentences with a reading whose zigzag degree is at most N
    #[arg(long, value_name = "N")]
    pub bound: Option<u32>,
    /// How to print the results
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub(super) struct ExportArgs {
    /// The grammar
    pub file: PathBuf,
    /// What to write
    #[arg(long, value_name = "FORMAT", value_parser = choice::<grammar_core::Format>(&[
        ("att", "The transducer, in OpenFst's text format"),
        ("dot", "The transducer, for Graphviz"),
        ("jsgf", "A speech grammar with repetition, and no recursion"),
        ("nltk", "The grammar in NLTK's notation"),
        ("affix", "The grammar of affixed strings, as .psg"),
        ("coordinate", "The coordinate grammar, as .psg"),
        ("augmented", "The instructions of the augmented finite parser"),
    ]))]
    pub to: grammar_core::Format,
    /// Keep the readings whose zigzag degree is at most N; 0 keeps all but center-embedding
    #[arg(long, value_name = "N", conflicts_with = "depth")]
    pub bound: Option<u32>,
    /// Keep the readings with at most N phrases of any kind inside each other's middles, which takes
    /// fewer states [default: 2]
    #[arg(long, value_name = "N")]
    pub depth: Option<u32>,
    /// The most states or productions to build
    #[arg(long, value_name = "N", default_value_t = ExportOptions::default().max_states)]
    pub max_states: usize,
    /// With `--to att`, write the table of its labels to this file
    #[arg(long, value_name = "FILE")]
    pub symbols: Option<PathBuf>,
    /// How to print the results
    #[arg(long, default_value = "text")]
    pub format: Format,
}

/// One of the library's options, by the name that the language server also takes.
fn choice<T>(values: &[(&'static str, &'static str)]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    let values = values
        .iter()
        .map(|&(name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(|name| serde_json::from_value(name.into()))
}

fn code() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(Code::ALL.iter().map(|code| code.name()))
        .try_map(|name| Code::from_name(&name).ok_or("there is no such code"))
}
