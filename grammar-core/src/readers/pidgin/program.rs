//! What a `.pidgin` file says.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::ids::{Interner, Table, define_id};
use crate::base::source::Span;
use crate::model::WordId;

define_id!(pub(crate) NameId);
define_id!(pub(crate) RuleId);

/// The packet that is active while the stack is empty.
pub(crate) const START: &str = "start";
/// How many cells of the buffer a rule can see.
pub(super) const WINDOW: usize = 3;

#[derive(Debug, Default)]
pub(crate) struct Program {
    /// Packets, features, categories and roles, in capitals. A root starts with `*`.
    pub names: Interner<NameId, Box<str>>,
    pub rules: Table<RuleId, Rule>,
    /// The rules of each packet, in file order.
    pub packets: FxHashMap<NameId, Vec<RuleId>>,
    pub lexicon: FxHashMap<WordId, Vec<NameId>>,
    /// What else a word has, if it has this feature.
    pub implied: FxHashMap<NameId, Vec<NameId>>,
    pub cyclic: FxHashSet<NameId>,
    /// In file order.
    pub mentions: Vec<Mention>,
    /// The names in text that could not be read, which may define or activate them.
    pub excused: FxHashSet<NameId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub named: Named,
    pub span: Span,
    pub is_definition: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    Rule(RuleId),
    Packet(NameId),
    Feature(NameId),
    /// A category in `the … above c`.
    Cyclic(NameId),
    Word(WordId),
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: Box<str>,
    pub name_span: Span,
    /// The lowest runs first.
    pub priority: u32,
    pub packets: Vec<NameId>,
    pub pattern: Pattern,
    pub actions: Vec<Action>,
}

/// Tests are sorted, so patterns that differ only in their order are equal.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    /// Whether it is tried from each cell that another rule is about to look at.
    pub shifts_attention: bool,
    pub cells: Vec<Vec<Test>>,
    pub stack: Vec<Test>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Test {
    Has(Path, NameId),
    Lacks(Path, NameId),
    HasAny(Path, Vec<NameId>),
    Empty(usize),
}

/// A way to a node, from one that rules can see.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Path {
    pub origin: Origin,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Origin {
    Cell(usize),
    Current,
    /// The nearest cyclic node above the current one, if it has this category.
    Above(NameId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Step {
    Daughter(NameId),
    Binding,
}

#[derive(Debug)]
pub(crate) struct Action {
    pub condition: Vec<Test>,
    pub effects: Vec<Effect>,
}

#[derive(Debug)]
pub(crate) enum Effect {
    /// With a role, the new node is attached to the current one at once.
    Create {
        category: NameId,
        role: Option<NameId>,
    },
    /// With a source, only the features that it has too.
    Label {
        node: Path,
        features: Vec<NameId>,
        source: Option<Path>,
    },
    Attach {
        cell: usize,
        role: NameId,
    },
    Activate(Vec<NameId>),
    Deactivate(Vec<NameId>),
    Bind(Path, Path),
    Drop,
    Finish,
}

impl From<Origin> for Path {
    fn from(origin: Origin) -> Self {
        let steps = Vec::new();
        Self { origin, steps }
    }
}

impl Program {
    pub fn start(&self) -> Option<NameId> {
        self.names.find(&*START.to_uppercase())
    }

    pub fn rules_in(&self, packet: NameId) -> &[RuleId] {
        self.packets.get(&packet).map_or(&[], Vec::as_slice)
    }

    /// A word's own features, and then those that they imply.
    pub fn features_of(&self, word: WordId) -> Vec<NameId> {
        let own = self.lexicon.get(&word).into_iter().flatten();
        let mut features: IndexSet<_> = own.copied().collect();
        let mut next = 0;
        while let Some(&feature) = features.get_index(next) {
            features.extend(self.implied.get(&feature).into_iter().flatten().copied());
            next += 1;
        }
        features.into_iter().collect()
    }

    /// The name that a cursor is in, or just after.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let after = (self.mentions).partition_point(|one| one.span.start as usize <= offset);
        (self.mentions[..after].last()).filter(|one| offset <= one.span.end as usize)
    }

    pub fn spell(&self, names: &[NameId]) -> String {
        let names: Vec<_> = names.iter().map(|&name| &*self.names[name]).collect();
        names.join(" ")
    }
}

impl Rule {
    pub fn activated(&self) -> impl Iterator<Item = NameId> {
        let effects = self.actions.iter().flat_map(|action| &action.effects);
        let lists = effects.filter_map(|effect| match effect {
            Effect::Activate(packets) => Some(packets),
            _ => None,
        });
        lists.flatten().copied()
    }
}
