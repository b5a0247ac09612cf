//! The user's settings, from the section `paratax`.

use std::collections::BTreeMap;

use grammar_core::{CheckOptions, Code, Effort};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, NumberOrString};

pub(super) const SECTION: &str = "paratax";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    /// Stands in for the option `bound` of `paratax.parse`.
    pub(super) bound: Option<u32>,
    pub(super) ambiguity: Effort,
    pub(super) hints: bool,
    /// Whether a flag that is no finding keeps its severity, rather than being a hint.
    pub(super) show_all: bool,
    pub(super) example_lenses: bool,
    severity: BTreeMap<Code, Level>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Error,
    Warning,
    Information,
    Hint,
    Off,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            bound: None,
            ambiguity: Effort::Quick,
            hints: true,
            show_all: false,
            example_lenses: false,
            severity: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// These settings with a section's laid over them, and what was wrong with those left out.
    ///
    /// A plug-in keeps settings of its own in the section, so other names are no fault.
    pub(super) fn with(&self, section: &Value) -> (Self, Vec<String>) {
        let (mut new, mut faults) = (self.clone(), Vec::new());
        if let Some(bound) = section.get("bound") {
            new.bound = read("bound", bound, &mut faults);
        }
        new.ambiguity =
            read("ambiguity", &section["ambiguity"], &mut faults).unwrap_or(new.ambiguity);
        for (name, switch) in [
            ("hints", &mut new.hints),
            ("showAll", &mut new.show_all),
            ("exampleLenses", &mut new.example_lenses),
        ] {
            *switch = read(name, &section[name], &mut faults).unwrap_or(*switch);
        }
        // Lua writes an empty table as a list.
        let levels = Some(&section["severity"]).filter(|&all| *all != Value::Array(Vec::new()));
        let levels: Option<BTreeMap<String, Value>> =
            levels.and_then(|all| read("severity", all, &mut faults));
        for (name, level) in levels.unwrap_or_default() {
            let setting = format!("severity.{name}");
            match Code::from_name(&name) {
                Some(code) => {
                    let level = read::<Level>(&setting, &level, &mut faults);
                    new.severity.extend(level.map(|level| (code, level)));
                }
                None => faults.push(ignored(&setting, "there is no such diagnostic code")),
            }
        }
        (new, faults)
    }

    /// Tells the check what is off and what is an error, since that decides which flags lead.
    pub(super) fn steer(&self, options: &mut CheckOptions) {
        let set_to = |wanted| {
            let codes = self.severity.iter().filter(|&(_, &level)| level == wanted);
            codes.map(|(&code, _)| code).collect()
        };
        options.allow = set_to(Level::Off);
        options.deny = set_to(Level::Error);
    }

    /// Gives a diagnostic the severity that the user chose, unless it is a hint, and so no finding.
    /// `false` if it is turned off.
    pub(super) fn grade(&self, diagnostic: &mut Diagnostic) -> bool {
        let Some(NumberOrString::String(name)) = &diagnostic.code else {
            return true;
        };
        let level = Code::from_name(name).and_then(|code| self.severity.get(&code));
        diagnostic.severity = match level {
            Some(Level::Off) => return false,
            None => diagnostic.severity,
            Some(_) if diagnostic.severity == Some(DiagnosticSeverity::HINT) => diagnostic.severity,
            Some(Level::Error) => Some(DiagnosticSeverity::ERROR),
            Some(Level::Warning) => Some(DiagnosticSeverity::WARNING),
            Some(Level::Information) => Some(DiagnosticSeverity::INFORMATION),
            Some(Level::Hint) => Some(DiagnosticSeverity::HINT),
        };
        true
    }
}

/// `None` for null, and for a fault.
fn read<T: DeserializeOwned>(name: &str, value: &Value, faults: &mut Vec<String>) -> Option<T> {
    Option::deserialize(value).unwrap_or_else(|why| {
        faults.push(ignored(name, &why.to_string()));
        None
    })
}

fn ignored(name: &str, why: &str) -> String {
    format!("The setting {SECTION}.{name} is ignored: {why}.")
}
