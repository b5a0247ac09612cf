use super::*;
use crate::base::cancel::Cancel;
use crate::testing::random_grammar;
use crate::{CheckOptions, Effort};

const SLIPS: [&str; 26] = [
    "\n",
    "\r\n",
    "\r",
    " \\\n",
    "\\",
    " | ",
    "\n| 'c'\n",
    " -> ",
    "'",
    "''",
    " 'new' ",
    "'a b'",
    " New ",
    "#",
    "(",
    " [0.5]",
    " @allow(left-recursion)",
    "\n%start B\n",
    "\n%ok a\n",
    "\n%import 'part'\n",
    "\n%extern C\n",
    "\nA -> A 'z'\n",
    "\nLate -> S\n",
    "é",
    "\u{feff}",
    " ; f(A)",
];

struct Part<'a>(&'a str);

impl Importer for Part<'_> {
    fn import(&self, _from: &str, path: &str) -> Result<Source, String> {
        Ok(Source::new(path, self.0))
    }
}

fn edit(text: &mut String, random: &mut fastrand::Rng) {
    let mut place = |from: usize, to: usize| {
        let at = random.usize(from..=to.min(text.len()));
        (at..).find(|&at| text.is_char_boundary(at)).unwrap()
    };
    let start = place(0, usize::MAX);
    let end = place(start, start + 12);
    match random.u8(..8) {
        0 => text.replace_range(start..end, ""),
        1 => text.insert_str(0, &random_grammar(random.u64(..))),
        2 => text.extend_from_within(start..end),
        _ => text.insert_str(start, SLIPS[random.usize(..SLIPS.len())]),
    }
}

/// All that a check says, and all that it rests on.
fn summary(document: &Document) -> String {
    let options = CheckOptions {
        ambiguity: Effort::Off,
        ..CheckOptions::default()
    };
    let report = document.check(&options, &Cancel::default()).unwrap();
    let names = document.map.names(document.grammar());
    format!(
        "{report:?}\n{:?}\n{:?}\n{names:?}",
        document.grammar(),
        document.map.productions
    )
}

#[test]
fn any_run_of_edits_gives_the_diagnostics_of_a_fresh_open() {
    for seed in 0..120 {
        let mut random = fastrand::Rng::with_seed(seed);
        let name = ["g.psg", "g.cfg"][seed as usize % 2];
        let copies = if seed % 10 == 0 { 30 } else { 2 };
        let main: String = (0..copies)
            .map(|_| random_grammar(random.u64(..)))
            .collect();
        let mut texts = [main, random_grammar(random.u64(..))];
        let mut earlier = None;
        for _ in 0..15 {
            let source = || Source::new(name, &texts[0]);
            let edited = Document::read_version(source(), &Part(&texts[1]), earlier.as_ref());
            let fresh = Document::read(source(), &Part(&texts[1]));
            assert_eq!(summary(&edited), summary(&fresh), "{seed} {texts:?}");
            // Blocks must not change what the file says as a whole, either.
            let mut whole = Vec::new();
            fresh
                .map
                .notation(FileId::MAIN)
                .parse(&texts[0], FileId::MAIN, &mut whole);
            let is_found = |span| fresh.map.errors.iter().any(|error| error.span == span);
            assert!(whole.iter().all(|error| is_found(error.span)), "{texts:?}");
            earlier = Some(edited);
            edit(&mut texts[usize::from(random.u8(..5) == 0)], &mut random);
        }
    }
}

#[test]
fn the_plug_ins_list_the_same_languages() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../editors/languages.json");
    let listed: Vec<serde_json::Value> =
        serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let listed = listed
        .iter()
        .map(|it| serde_json::json!([it["id"], it["endings"]]));
    let known = languages().map(|it| serde_json::json!([it.id, it.endings]));
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(known));
}
