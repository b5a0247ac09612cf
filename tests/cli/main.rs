//! Drives the real `paratax` binary as a user would.

mod ambiguity;
mod check;
mod choices;
mod deterministic;
mod dialects;
mod english;
mod explain;
mod export;
mod feature_views;
mod features;
mod files;
mod fmt;
mod generate;
#[cfg(target_os = "linux")]
mod limits;
mod long_sentences;
mod manual;
mod nltk;
mod parse;
mod pictures;
mod samples;
mod support;
mod usage;
