//! Tells by its lines that a file is in another tool's notation, so that it gets one message.
//!
//! A sign of the notation is never enough. Its rules must also outnumber the lines that look like
//! ours, and none of its rules is a line that we could read.

use super::arrowed::lexer;
use super::{Notation, RuleEnd};
use crate::base::spelling::is_space;

/// So many of our rules, with none of another's before them, settle the matter.
const ENOUGH_OWN_RULES: usize = 20;

const YACC_DECLARATIONS: [&str; 6] = ["%token", "%left", "%right", "%nonassoc", "%union", "%{"];
const LARK_DECLARATIONS: [&str; 3] = ["%ignore", "%declare", "%import common"];
const GRAMMAR_KIT_MODIFIERS: [&str; 7] = [
    "private", "external", "meta", "left", "inner", "upper", "fake",
];
const GRAMMAR_KIT_ATTRIBUTES: [&str; 12] = [
    "parserClass",
    "parserUtilClass",
    "psiPackage",
    "psiClassPrefix",
    "elementTypeHolderClass",
    "elementType",
    "generate",
    "tokens",
    "extends",
    "mixin",
    "pin",
    "recoverWhile",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Foreign {
    Yacc,
    Antlr,
    Lark,
    GrammarKit,
    /// `1 S NP VP`, as courses hand out.
    WeightFirst,
    Abnf,
    Ebnf,
    Gbnf,
    /// In either of its forms, under an ending that does not say so.
    Srgs,
}

/// What a file's lines look like.
#[derive(Default)]
struct Survey {
    own_rules: usize,
    /// `name : …`
    colon_rules: usize,
    /// `name ::= …`, with no angle brackets.
    bare_rules: usize,
    /// `1 S NP VP`
    weighted_rules: usize,
    /// Lines that are none of these, nor comments.
    other_lines: usize,
    has_equals_sign: bool,
    has_final_semicolon: bool,
    has_start_rule: bool,
    /// Whether the number before some rule is not that of a numbered list.
    has_weight: bool,
    last_number: f64,
    has_srgs_sign: bool,
    has_yacc_sign: bool,
    has_antlr_sign: bool,
    has_lark_sign: bool,
    has_grammar_kit_sign: bool,
}

/// `ending` is in lower case, and `notation` is what the file would be read as.
pub(super) fn recognise(text: &str, ending: &str, notation: &dyn Notation) -> Option<Foreign> {
    let opening = text.trim_start_matches(is_space);
    if opening.starts_with("#JSGF") {
        return None;
    }
    let mut survey = Survey {
        has_srgs_sign: opening.starts_with("#ABNF"),
        ..Survey::default()
    };
    let mut previous = "";
    for line in text.split(['\n', '\r']) {
        let line = line.trim_matches(is_space);
        if line.is_empty() {
            continue;
        }
        if !previous.ends_with('\\') && !line.starts_with('#') && !line.starts_with("//") {
            survey.add(line, notation);
        }
        previous = line;
        let foreign_rules = survey.colon_rules + survey.bare_rules + survey.weighted_rules;
        // These notations have comments of many lines, which may hold anything.
        if (notation.conventions().rule_end != RuleEnd::Line && survey.own_rules > 0)
            || (survey.own_rules >= ENOUGH_OWN_RULES && foreign_rules == 0)
        {
            return None;
        }
    }
    survey.verdict(ending)
}

impl Survey {
    fn add(&mut self, line: &str, notation: &dyn Notation) {
        self.note_signs(line);
        if notation.is_rule_line(line) {
            self.own_rules += 1;
        } else if let Some(name) = bare_rule(line) {
            self.bare_rules += 1;
            let modifier = name.split_once(' ').map(|(first, _)| first);
            self.has_grammar_kit_sign |=
                modifier.is_some_and(|word| GRAMMAR_KIT_MODIFIERS.contains(&word));
        } else if let Some(name) = colon_rule(line) {
            self.colon_rules += 1;
            self.has_start_rule |= name == "start";
            self.has_lark_sign |= name.starts_with(['?', '!']);
        } else if let Some((number, rule)) = weighted_rule(line) {
            self.weighted_rules += 1;
            let has_arrow =
                rule.contains("::=") || lexer::ARROWS.iter().any(|arrow| rule.contains(arrow));
            self.has_weight |= !has_arrow || number.fract() != 0.0 || number == self.last_number;
            self.last_number = number;
        } else {
            self.other_lines += 1;
        }
    }

    fn note_signs(&mut self, line: &str) {
        let opens_with = |openings: &[&str]| openings.iter().any(|one| line.starts_with(one));
        self.has_equals_sign |= line.contains('=');
        self.has_final_semicolon |= line.ends_with(';');
        self.has_yacc_sign |= line.starts_with("%%")
            || opens_with(&YACC_DECLARATIONS)
            || line.contains("$$ =")
            || line.contains("$$=");
        self.has_lark_sign |= opens_with(&LARK_DECLARATIONS);
        self.has_srgs_sign |= line.contains("www.w3.org/2001/06/grammar");
        let header = (line.strip_prefix("lexer ").or(line.strip_prefix("parser "))).unwrap_or(line);
        let name = (header.strip_prefix("grammar ")).and_then(|rest| rest.split_once(';'));
        self.has_antlr_sign |= name.is_some_and(|(name, _)| is_identifier(name.trim()));
        self.has_grammar_kit_sign |= line.split('{').any(|piece| {
            piece.split_once('=').is_some_and(|(left, _)| {
                let attribute = left.split('(').next().unwrap_or(left).trim();
                GRAMMAR_KIT_ATTRIBUTES.contains(&attribute)
            })
        });
    }

    fn verdict(&self, ending: &str) -> Option<Foreign> {
        let has_colon_rules = self.colon_rules > self.own_rules;
        let has_no_own = self.own_rules == 0;
        let is_table = has_no_own && self.has_weight && self.weighted_rules > self.other_lines;
        Some(match ending {
            "y" | "yy" | "ypp" | "yacc" if has_colon_rules => Foreign::Yacc,
            "g4" if has_colon_rules => Foreign::Antlr,
            "lark" if has_colon_rules => Foreign::Lark,
            "abnf" if has_no_own && self.has_equals_sign => Foreign::Abnf,
            "ebnf" if has_no_own && self.has_equals_sign => Foreign::Ebnf,
            "gbnf" if has_no_own && self.has_equals_sign => Foreign::Gbnf,
            _ if has_no_own && self.has_srgs_sign => Foreign::Srgs,
            _ if self.bare_rules > self.own_rules && self.has_grammar_kit_sign => {
                Foreign::GrammarKit
            }
            _ if has_colon_rules && self.has_antlr_sign => Foreign::Antlr,
            _ if has_colon_rules && self.has_yacc_sign => Foreign::Yacc,
            _ if has_colon_rules && self.has_lark_sign => Foreign::Lark,
            _ if has_colon_rules && self.has_start_rule && !self.has_final_semicolon => {
                Foreign::Lark
            }
            _ if is_table => Foreign::WeightFirst,
            _ => return None,
        })
    }
}

/// The left side of `private name ::= …`.
fn bare_rule(line: &str) -> Option<&str> {
    let left = line.split_once("::=")?.0.trim_end();
    left.split_whitespace().all(is_identifier).then_some(left)
}

/// The name of `name : …`. It is empty if the colon starts its line.
fn colon_rule(line: &str) -> Option<&str> {
    let (left, right) = line.split_once(':')?;
    let name = left.strip_prefix("fragment ").unwrap_or(left).trim();
    let is_rule = name.is_empty() || is_identifier(name.trim_start_matches(['?', '!']));
    (is_rule && !right.starts_with([':', '='])).then_some(name)
}

/// The number, and then the rule, of `0.5 S NP VP`.
fn weighted_rule(line: &str) -> Option<(f64, &str)> {
    let (first, rule) = line.split_once(is_space)?;
    let is_number = first.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    // `1. S → NP VP` is from a numbered list.
    let number = first
        .parse()
        .ok()
        .filter(|_| is_number && !first.ends_with('.'))?;
    let is_rule = rule.split_whitespace().nth(1).is_some() && !rule.trim_start().starts_with(':');
    is_rule.then_some((number, rule))
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && (text.chars()).all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'))
}

#[cfg(test)]
mod tests {
    use super::Foreign;
    use crate::base::source::Source;
    use crate::notation::{Unsupported, registry};
    use crate::testing::random_grammar;

    fn foreign(name: &str, text: &str) -> Option<Foreign> {
        match registry::for_reading(&Source::new(name, text)) {
            Err(Unsupported::Foreign(notation)) => Some(notation),
            _ => None,
        }
    }

    #[test]
    fn the_text_decides_under_any_name() {
        use Foreign::{Antlr, GrammarKit, Lark, Srgs, WeightFirst, Yacc};
        let code = "a->next = b;\n".repeat(30);
        for (notation, text) in [
            (Yacc, &*format!("%{{\n{code}%}}\n%%\nsum\n  : sum N\n  ;")),
            (Yacc, "sum : sum '+' N { $$ = $1 + $3; } ;"),
            (Antlr, "/* x */\nlexer grammar L;\r\nWS : ' '\n -> skip ;"),
            (Antlr, "\u{feff}grammar G; // list\nlist\n : A+\n ;"),
            (Lark, "?sum: N\n | sum \"+\" N -> add\n"),
            (Lark, "start: WORD+\nWORD: /[a-z]+/"),
            (Lark, "words: WORD+\n%import common.WORD"),
            (GrammarKit, "{\n parserClass=\"P\"\n}\nfile ::= item*"),
            (GrammarKit, "file ::= item*\nprivate item ::= A\n<<eof>>"),
            (GrammarKit, "call ::= ID '(' ')' {pin=2}"),
            (WeightFirst, "# owls\n1\tROOT\tN V\r0.5 N owls # rare"),
            (Srgs, "<grammar xmlns='http://www.w3.org/2001/06/grammar'>"),
            (WeightFirst, "1.0 S --> NP VP\n0.3 NP --> owls"),
        ] {
            for name in ["g.psg", "g.cfg", "g.bnf", "g.gram", "g.txt", "g"] {
                assert_eq!(foreign(name, text), Some(notation), "{name}: {text}");
            }
        }
    }

    #[test]
    fn the_ending_decides_only_for_text_that_is_not_ours() {
        for (name, text, notation) in [
            ("g.Y", "s : A ;", Foreign::Yacc),
            ("g.g4", "s : A ;", Foreign::Antlr),
            ("g.lark", "s: A", Foreign::Lark),
            ("g.abnf", "s = 1*A", Foreign::Abnf),
            ("g.ebnf", "s = A, {A};", Foreign::Ebnf),
            ("g.gbnf", "root ::= [a-z]", Foreign::Gbnf),
        ] {
            assert_eq!(foreign(name, text), Some(notation));
            assert_eq!(foreign("g.psg", text), None);
            assert_eq!(foreign(name, ""), None);
            for seed in 0..20 {
                assert_eq!(foreign(name, &random_grammar(seed)), None);
            }
        }
    }

    #[test]
    fn our_own_files_and_their_slips_are_read() {
        for (name, text) in [
            ("g.psg", "# start: here\n# %%\nS -> 'a' ':' '$$ ='"),
            ("g.psg", "S -> A\nstart: B\nA -> 'a'"),
            ("g.psg", "S: NP VP\nNP: 'owls'"),
            ("g.psg", "1. S -> NP VP\n2. NP -> 'owls'"),
            ("g.psg", "1 S -> NP VP\n2 NP -> 'owls'"),
            ("g.bnf", "1 <s> ::= <n> <v>\n2 <n> ::= owls"),
            ("g.cfg", "1 -> 2 \\\n 3 4 5\n2 -> 'a'"),
            ("g.cfg", "1 \\\n -> 2 \\\n 3 4 5"),
            ("g.bnf", "(*\n%%\na : b ;\nc : d ;\n*)\n<a> ::= b"),
            ("g.bnf", "sum ::= term\ntokens ::= A"),
            (
                "g.jsgf",
                "/*\nAuthor: me\nDate: now\n*/\ngrammar g;\n<a> = b;",
            ),
            ("g.gram", "#JSGF V1.0;\n/*\nAuthor: me\n*/\ngrammar g;"),
        ] {
            assert_eq!(foreign(name, text), None, "{text}");
        }
    }
}
