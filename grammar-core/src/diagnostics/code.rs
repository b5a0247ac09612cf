//! The kinds of diagnostic, with their names and default severities.

/// How much a diagnostic matters. The worst sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
    Information,
}

macro_rules! codes {
    ($($code:ident = $name:literal, $severity:ident;)*) => {
        /// A kind of diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = concat!("`", $name, "`")] $code,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$code),*];

            /// The name that users see, such as `left-recursion`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }

            pub(crate) fn default_severity(self) -> Severity {
                match self {
                    $(Self::$code => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax = "syntax", Error;
    Undefined = "undefined", Error;
    Unsupported = "unsupported", Error;
    SampleFailed = "sample-failed", Error;
    CenterEmbedding = "center-embedding", Warning;
    Ambiguous = "ambiguous", Warning;
    Cycle = "cycle", Warning;
    LeftRecursion = "left-recursion", Information;
    RightRecursion = "right-recursion", Information;
    Unreachable = "unreachable", Warning;
    Unproductive = "unproductive", Warning;
    Duplicate = "duplicate", Warning;
    Probabilities = "probabilities", Warning;
    EmptyWord = "empty-word", Warning;
    SuspiciousWord = "suspicious-word", Warning;
    NotNltk = "not-nltk", Warning;
    AffixConflict = "affix-conflict", Warning;
    UnknownWord = "unknown-word", Information;
    NeverApplies = "never-applies", Warning;
    StartFeatures = "start-features", Warning;
}

impl Code {
    /// The code that users know by this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }
}
